//! `decide --batch`: a JSON question a line in, an answer a line out, each at once.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::json;

use super::failure::Failure;
use super::output::write_json;
use super::questions::Answerer;
use crate::formats::disk;
use crate::scenario::RawWindow;
use crate::supervisors::{ATTITUDE, SupervisorSettings};

const MAX_LINE_BYTES: u64 = 16 << 20;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Question {
    trace: Option<String>,
    attitude: Option<String>,
    window: Option<RawWindow>,
    /// A file of questions may carry its expected answers.
    #[serde(rename = "error")]
    _error: Option<IgnoredAny>,
    #[serde(rename = "enabled")]
    _enabled: Option<IgnoredAny>,
}

pub fn answer_all(source: &Path, answerer: &mut Answerer, out: &mut dyn Write) -> Result<(), Failure> {
    let unreadable = |error: io::Error| Failure::Input(format!("{}: {error}", source.display()));
    let bytes: Box<dyn Read> =
        if source == "-" { Box::new(io::stdin()) } else { Box::new(File::open(source).map_err(unreadable)?) };
    let mut bytes = BufReader::new(bytes);
    let encoding = disk::evident_encoding(bytes.fill_buf().map_err(unreadable)?).map(|(encoding, _)| encoding);
    let mut lines = BufReader::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(bytes));
    let mut line = Vec::new();
    for number in 1_u64.. {
        line.clear();
        if lines.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut line).map_err(unreadable)? == 0 {
            break;
        }
        let is_too_long = line.len() as u64 == MAX_LINE_BYTES && !line.ends_with(b"\n");
        let question = match str::from_utf8(&line)
            .map(|text| text.trim_matches(|c: char| c.is_whitespace() || "\u{feff}\x1a".contains(c)))
        {
            _ if is_too_long => Err(format!("it is longer than the limit of {} MiB", MAX_LINE_BYTES >> 20)),
            Ok("") => continue,
            Ok(text) if !text.starts_with('{') => Err("a question is a JSON object".to_owned()),
            Ok(text) => {
                serde_json::from_str(text).map_err(|error| error.to_string().replace("at line 1 column", "at column"))
            }
            Err(_) => Err("it is not UTF-8".to_owned()),
        };
        let answer = question.and_then(|Question { trace, attitude, window, .. }| {
            let mut asked =
                window.map_or_else(SupervisorSettings::default, |raw| SupervisorSettings::default().with_window(raw.0));
            if let Some(name) = attitude {
                asked = asked.and(&ATTITUDE, ATTITUDE.parse(&name).map_err(|error| error.to_string())?);
            }
            answerer.answer(trace.as_deref(), &asked).map_err(|failure| failure.to_string())
        });
        match answer {
            Ok(answer) => write_json(out, &answer),
            Err(why) => write_json(out, &json!({ "invalid": format!("line {number}: {why}") })),
        }?;
        out.flush()?;
        if is_too_long {
            lines.skip_until(b'\n').map_err(unreadable)?;
        }
    }
    Ok(())
}
