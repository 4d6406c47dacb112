//! The text of a link: `#v1/NAME?option=value&option`.

use percent_encoding::percent_decode_str;

use super::packing;
use crate::base::text::{excerpt, grouped, suggestion};
use crate::scenario::catalogue;

/// What a link that this release writes begins with. A link with no version is of version 1.
pub const PREFIX: &str = "#v1/";
/// The longest link that is read. Browsers hold about 5 MB for a reload.
pub const MAX_LENGTH: usize = 5_000_000;
/// The option that holds a packed run. It is written last, so that a cut link is always found out.
pub const RUN: &str = "run";

pub enum Source {
    BuiltIn(String),
    /// The text of a saved run or a scenario.
    Packed(Vec<u8>),
}

pub struct Link {
    pub source: Source,
    /// Each name with its value, in the order given.
    pub options: Vec<(String, String)>,
}

/// Whether `text` is meant as a link: a URL, or a fragment alone.
pub fn is_one(text: &str) -> bool {
    let text = text.trim_start().trim_start_matches('<');
    ["#", "http://", "https://", "file://"].iter().any(|start| text.starts_with(start))
}

impl Link {
    /// Reads the fragment of `url`. What comes before it is never visited.
    pub fn parse(url: &str) -> Result<Self, String> {
        if url.len() > MAX_LENGTH {
            return Err(format!("it is longer than the limit of {} characters", grouped(MAX_LENGTH)));
        }
        let (_, fragment) = url.trim().trim_end_matches('>').split_once('#').ok_or("it has no part after a `#`")?;
        let (path, query) = fragment.split_once('?').unwrap_or((fragment, ""));
        let name = match path.split_once('/') {
            Some(("v1", name)) => name,
            Some((version, _)) if version.strip_prefix('v').is_some_and(|number| number.parse::<u64>().is_ok()) => {
                return Err(format!("it is of version {}, and this llp-tower reads version 1", &version[1..]));
            }
            _ => path,
        };
        let option = |text: &str| {
            let (name, value) = text.split_once('=').unwrap_or((text, ""));
            (decoded(name), decoded(value))
        };
        let mut options: Vec<_> = query.split('&').filter(|text| !text.is_empty()).map(option).collect();
        let runs: Vec<_> = options.extract_if(.., |(name, _)| name == RUN).collect();
        let source = match (decoded(name), &runs[..]) {
            (name, []) if name.is_empty() => {
                return Err("it names no problem, so it may have been cut short".to_owned());
            }
            (name, []) if catalogue::text(&name).is_some() => Source::BuiltIn(name),
            (name, []) => {
                let near = suggestion(&name, catalogue::all().map(|(name, _)| name));
                return Err(format!("`{}` is not a built-in scenario{near}", excerpt(&name)));
            }
            // Mail programs break long lines.
            (name, [(_, packed)]) if name.is_empty() => {
                Source::Packed(packing::unpack(&packed.replace(char::is_whitespace, ""))?)
            }
            _ => return Err("it has more than one problem in it".to_owned()),
        };
        Ok(Self { source, options })
    }
}

fn decoded(text: &str) -> String {
    percent_decode_str(&text.replace('+', " ")).decode_utf8_lossy().into_owned()
}
