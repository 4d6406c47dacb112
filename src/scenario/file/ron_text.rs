//! RON text in and out, and its format version.

use std::io::{self, Write};

use ron::extensions::Extensions;
use serde::de::{self, DeserializeOwned};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::formats::ParseError;

/// The format version of scenarios and saved runs. A file without one is version 1.
#[derive(Clone, Copy, Debug, Default)]
pub struct Version;

impl Version {
    const CURRENT: u32 = 1;
}

impl Serialize for Version {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u32(Self::CURRENT)
    }
}

impl<'de> Deserialize<'de> for Version {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match u32::deserialize(deserializer)? {
            Self::CURRENT => Ok(Self),
            other => Err(de::Error::custom(format!(
                "the file is in format version {other}, and this llp-tower reads version {}",
                Self::CURRENT
            ))),
        }
    }
}

fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T, ParseError> {
    if text.trim().is_empty() {
        return Err(ParseError::new("the file is empty"));
    }
    options().from_str(text).map_err(|error| {
        let (line, column) = (error.span.end.line, error.span.end.col);
        let is_unclosed = !text.trim_end().ends_with(')') || text.matches('(').count() > text.matches(')').count();
        let hint = if is_unclosed && line >= text.trim_end().lines().count() {
            "; the file ends too soon"
        } else if text.lines().nth(line.saturating_sub(1)).is_some_and(|line| line.contains(['\u{a0}', '“', '”'])) {
            "; the line has a non-breaking space or curly quotes, which are allowed only inside a string"
        } else {
            ""
        };
        ParseError::at(line, format!("{} (column {column}){hint}", error.code))
    })
}

/// Whatever is nested deeper than `depth` stays on one line.
pub fn write(value: &impl Serialize, depth: usize, out: &mut dyn Write) -> io::Result<()> {
    let layout = ron::ser::PrettyConfig::new().depth_limit(depth).new_line("\n");
    options().to_io_writer_pretty(&mut *out, value, layout).map_err(io::Error::other)?;
    writeln!(out)
}
