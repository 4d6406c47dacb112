//! A saved run as text that fits in a URL: gzip, and then base64.

use std::io::{self, BufWriter, Read, Write};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;

use crate::formats::disk::Pausing;
use crate::platform::pause_point;

/// The most that a link may unpack to. A few kilobytes of gzip could otherwise stand for gigabytes.
const MAX_UNPACKED_BYTES: usize = 32 << 20;

pub fn pack(content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<String> {
    let mut writer = BufWriter::new(GzEncoder::new(Vec::new(), Compression::default()));
    content(&mut Pausing(&mut writer))?;
    let compressed = writer.into_inner().map_err(io::IntoInnerError::into_error)?.finish()?;
    // gzip ends with the length of what it holds.
    if compressed.last_chunk().is_some_and(|&length| u32::from_le_bytes(length) as usize > MAX_UNPACKED_BYTES) {
        return Err(io::Error::other(format!(
            "the run is larger than a link's limit of {} MiB",
            MAX_UNPACKED_BYTES >> 20
        )));
    }
    Ok(URL_SAFE_NO_PAD.encode(compressed))
}

pub fn unpack(packed: &str) -> Result<Vec<u8>, String> {
    let damaged = || "it has been cut short or changed; ask for it again, or for the saved file".to_owned();
    let compressed = URL_SAFE_NO_PAD.decode(packed).map_err(|_| damaged())?;
    let (mut decoder, mut bytes) = (GzDecoder::new(&compressed[..]), Vec::new());
    while decoder.by_ref().take(1 << 14).read_to_end(&mut bytes).map_err(|_| damaged())? > 0 {
        if bytes.len() > MAX_UNPACKED_BYTES {
            return Err(format!("it unpacks to more than the limit of {} MiB", MAX_UNPACKED_BYTES >> 20));
        }
        pause_point();
    }
    Ok(bytes)
}
