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

const MAX_LINE_BYTES: usize = 16 << 20;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Question {
    trace: Option<String>,
    /// What has happened since the line before.
    event: Option<String>,
    attitude: Option<String>,
    window: Option<RawWindow>,
    /// A file of questions may carry its expected answers.
    #[serde(rename = "error")]
    _error: Option<IgnoredAny>,
    #[serde(rename = "enabled")]
    _enabled: Option<IgnoredAny>,
}

/// Lines that end in LF, CR or both. A line is given as soon as its first end has come, since its writer may be waiting.
struct Lines<R> {
    text: R,
    last_end: Option<u8>,
}

impl<R: BufRead> Lines<R> {
    /// Reads the next line into `line`, and says whether there was one. A line that is too long is cut one byte past the
    /// limit, so that the caller can tell.
    fn read(&mut self, line: &mut Vec<u8>) -> io::Result<bool> {
        line.clear();
        for byte in self.text.by_ref().bytes() {
            match (self.last_end.take(), byte?) {
                (Some(b'\r'), b'\n') => {}
                (_, end @ (b'\r' | b'\n')) => {
                    self.last_end = Some(end);
                    return Ok(true);
                }
                (_, byte) if line.len() <= MAX_LINE_BYTES => line.push(byte),
                _ => {}
            }
        }
        Ok(!line.is_empty())
    }
}

pub fn answer_all(source: &Path, answerer: &mut Answerer, out: &mut dyn Write) -> Result<(), Failure> {
    let unreadable = |error: io::Error| Failure::Input(format!("{}: {error}", source.display()));
    let bytes: Box<dyn Read> =
        if source == "-" { Box::new(io::stdin()) } else { Box::new(File::open(source).map_err(unreadable)?) };
    let mut bytes = BufReader::new(bytes);
    let encoding = disk::evident_encoding(bytes.fill_buf().map_err(unreadable)?).map(|(encoding, _)| encoding);
    let text = BufReader::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(bytes));
    let mut lines = Lines { text, last_end: None };
    let mut line = Vec::new();
    for number in 1_u64.. {
        if !lines.read(&mut line).map_err(unreadable)? {
            break;
        }
        let is_too_long = line.len() > MAX_LINE_BYTES;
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
        let answer = question.and_then(|Question { trace, event, attitude, window, .. }| {
            if let Some(event) = event {
                return match (trace, attitude, window) {
                    (None, None, None) => answerer.go_on(&event).map_err(|failure| failure.to_string()),
                    _ => Err("`event` goes on from the line before, so it takes no `trace`, `attitude` or `window`"
                        .to_owned()),
                };
            }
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
    }
    Ok(())
}
