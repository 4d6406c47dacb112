//! Reading a file's bytes and decoding them, and writing a file safely. Models, scenarios and exports all go through
//! here. The command line's batch input is streamed, so it only borrows [`evident_encoding`].

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::{FileError, ParseError};

pub const MODEL_BYTES: u64 = 64 << 20;
/// The largest RON file. It is more than a model's limit, since the file may be the saved run of a whole day.
pub const RON_BYTES: u64 = 256 << 20;

pub fn read(path: &Path, most: u64) -> Result<Vec<u8>, ParseError> {
    let too_large = || ParseError::new(format!("the file is larger than the limit of {} MiB", most >> 20));
    let file = File::open(path).map_err(ParseError::new)?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > most) {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    file.take(most + 1).read_to_end(&mut bytes).map_err(ParseError::new)?;
    if bytes.len() as u64 > most { Err(too_large()) } else { Ok(bytes) }
}

/// The encoding that a byte-order mark gives, or that the zero bytes of UTF-16 betray, and the mark's length.
pub fn evident_encoding(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or(match bytes {
        [1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    })
}

/// Decodes by the byte-order mark, or else by the XML declaration, or else as UTF-8, or else as Windows-1252. Line ends
/// become `\n`.
pub fn decode(bytes: &[u8], warnings: &mut Vec<String>) -> Result<String, ParseError> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(ParseError::new("the file is in UTF-32; save it as UTF-8"));
    }
    let (encoding, mark) = match (evident_encoding(bytes), declared_encoding(bytes)?) {
        (Some(evident), _) => evident,
        (None, Some(declared)) => (declared, 0),
        (None, None) if str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        (None, None) => {
            warnings.push("the file is not UTF-8 and names no encoding, so it is read as Windows-1252".to_owned());
            (WINDOWS_1252, 0)
        }
    };
    let (text, is_malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if is_malformed {
        let line = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default().matches('\n').count() + 1;
        return Err(ParseError::at(line, format!("the file says that it is in {}, but this is not", encoding.name())));
    }
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\x1a', '\0']);
    let mut unified = String::with_capacity(text.len());
    let mut pieces = text.split('\r');
    unified.extend(pieces.next());
    for piece in pieces {
        crate::platform::pause_point();
        unified.extend(["\n", piece.strip_prefix('\n').unwrap_or(piece)]);
    }
    Ok(unified)
}

fn declared_encoding(bytes: &[u8]) -> Result<Option<&'static Encoding>, ParseError> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = head.trim_start().strip_prefix("<?xml").and_then(|rest| rest.split_once("?>"));
    let Some(label) = declaration.and_then(|(inside, _)| inside.split_once("encoding")?.1.split(['"', '\'']).nth(1))
    else {
        return Ok(None);
    };
    // Text that could be read this far is not UTF-16, whatever it says.
    let encoding = Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding::output_encoding);
    encoding.map(Some).ok_or_else(|| ParseError::at(1, format!("the declared encoding `{label}` is not known")))
}

/// Refuses a destination that is one of the `inputs`, is read-only, or has no folder. It changes nothing.
pub fn check_destination(path: &Path, inputs: &[PathBuf]) -> Result<(), FileError> {
    let (existing, real) = (path.metadata().ok(), path.canonicalize().ok());
    let cause = if real.is_some() && inputs.iter().any(|input| input.canonicalize().ok() == real) {
        "it is one of the problem's own files"
    } else if existing.as_ref().is_some_and(|metadata| metadata.permissions().readonly()) {
        "it is read-only"
    } else if existing.is_some_and(|metadata| metadata.is_dir()) {
        "it is a folder"
    } else if !folder_of(path).is_dir() {
        "there is no such folder"
    } else {
        return Ok(());
    };
    Err(ParseError::new(format!("can't be written: {cause}")).in_file(path))
}

/// Whether two destinations, which need not exist yet, are one file.
pub fn is_the_same_destination(one: &Path, other: &Path) -> bool {
    let real = |path: &Path| {
        path.canonicalize().ok().or_else(|| Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?)))
    };
    real(one).is_some_and(|one| real(other) == Some(one))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Writes beside `path` and then renames, so that a failure leaves what was there.
pub fn write(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), FileError> {
    write_boxed(path, Box::new(content))
}

type Content<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

fn write_boxed(path: &Path, content: Content) -> Result<(), FileError> {
    check_destination(path, &[])?;
    let attempt = || {
        let existing = path.metadata().ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            // A device or a pipe must be written to, not replaced.
            return content(&mut File::options().write(true).open(path)?);
        }
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        // Created like any other file, since a temporary one would be private to its owner.
        let draft = tempfile::Builder::new().make_in(folder_of(&path), |name| File::create_new(name))?;
        let mut writer = BufWriter::new(draft.as_file());
        content(&mut writer)?;
        writer.into_inner()?.sync_all()?;
        existing.map_or(Ok(()), |metadata| draft.as_file().set_permissions(metadata.permissions()))?;
        draft.persist(path).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| ParseError::new(format!("can't be written: {error}")).in_file(path))
}

/// A writer at which a page may suspend the work that writes to it.
pub struct Pausing<W>(pub W);

impl<W: Write> Write for Pausing<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        crate::platform::pause_point();
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
