//! A scenario as it stands in a RON file, not yet checked.

use std::collections::BTreeMap;
use std::io::{self, Write};

use ron::extensions::Extensions;
use serde::de::{self, DeserializeOwned};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::raw_automaton::RawAutomaton;
use crate::atc::Rules;
use crate::formats::Fault;
use crate::sim::{Algorithm, Stance, Traffic};
use crate::supervisor::Window;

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

/// A number, or the string `"unbounded"`.
#[derive(Clone, Copy, Debug)]
pub struct RawWindow(pub Window);

impl Serialize for RawWindow {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.events() {
            Some(events) => serializer.serialize_u16(events),
            None => serializer.collect_str(&self.0),
        }
    }
}

impl<'de> Deserialize<'de> for RawWindow {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;

        impl de::Visitor<'_> for Visitor {
            type Value = RawWindow;

            fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str("a window: a whole number, or \"unbounded\" in quotes")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<RawWindow, E> {
                text.parse().map(RawWindow).map_err(E::custom)
            }

            /// Spreadsheets and data frames write 12 as 12.0.
            fn visit_f64<E: de::Error>(self, events: f64) -> Result<RawWindow, E> {
                self.visit_str(&events.to_string())
            }

            fn visit_u64<E: de::Error>(self, events: u64) -> Result<RawWindow, E> {
                self.visit_str(&events.to_string())
            }
        }

        deserializer.deserialize_any(Visitor)
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename = "Scenario", default, deny_unknown_fields)]
pub struct RawScenario {
    pub version: Version,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub title: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub about: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rules: Option<Rules>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub sizes: BTreeMap<String, u16>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub controllable: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unobservable: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub priority: Vec<String>,
    pub algorithm: Algorithm,
    pub attitude: Stance,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub window: Option<RawWindow>,
    pub traffic: Traffic,
    pub seed: u64,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub trace: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub automata: Vec<RawAutomaton>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lesson: Vec<RawPage>,
}

/// One page of a lesson. What it leaves out is as in the scenario.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename = "Page", default, deny_unknown_fields)]
pub struct RawPage {
    pub caption: String,
    pub try_this: String,
    pub rules: Option<Rules>,
    pub attitude: Option<Stance>,
    pub window: Option<RawWindow>,
    pub trace: Option<String>,
    /// The move to explain.
    pub focus: Option<String>,
}

fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Fault> {
    if text.trim().is_empty() {
        return Err(Fault::new("the file is empty"));
    }
    options().from_str(text).map_err(|error| {
        let (line, column) = (error.span.end.line, error.span.end.col);
        let hint = if !text.trim_end().ends_with(')') && line >= text.trim_end().lines().count() {
            "; the file ends too soon"
        } else if text.lines().nth(line.saturating_sub(1)).is_some_and(|line| line.contains(['\u{a0}', '“', '”'])) {
            "; the line has a non-breaking space or curly quotes, which are allowed only inside a string"
        } else {
            ""
        };
        Fault::at(line, format!("{} (column {column}){hint}", error.code))
    })
}

/// Whatever is nested deeper than `depth` stays on one line.
pub fn write(value: &impl Serialize, depth: usize, out: &mut dyn Write) -> io::Result<()> {
    let layout = ron::ser::PrettyConfig::new().depth_limit(depth).new_line("\n");
    options().to_io_writer_pretty(&mut *out, value, layout).map_err(io::Error::other)?;
    writeln!(out)
}
