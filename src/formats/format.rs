//! Which format a file is in, by what it holds.

use std::path::Path;

use super::error::ParseError;
use crate::base::text::excerpt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Ron,
    Faudes,
    Fsm,
    /// IDES's format, and Nadzoru's, which grew out of it.
    Ides,
    Supremica,
    Waters,
    Pnml,
    Ads,
    Cif,
}

impl Format {
    pub const EXTENSIONS: [(&str, Self); 9] = [
        ("ron", Self::Ron),
        ("gen", Self::Faudes),
        ("fsm", Self::Fsm),
        ("xmd", Self::Ides),
        ("xml", Self::Supremica),
        ("wmod", Self::Waters),
        ("pnml", Self::Pnml),
        ("ads", Self::Ads),
        ("cif", Self::Cif),
    ];

    /// The format that a file's name suggests. It counts only where the content says nothing.
    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::EXTENSIONS.into_iter().find(|(name, _)| extension.eq_ignore_ascii_case(name)).map(|(_, format)| format)
    }

    /// The format that `text` is in, or `None` if it does not show. Its file's name suggests the format `named`.
    pub fn in_text(text: &str, named: Option<Self>) -> Result<Option<Self>, ParseError> {
        let is_comment = |line: &&str| line.is_empty() || line.starts_with(['%', '#']) || line.starts_with("//");
        let mut lines = text.lines().map(str::trim).filter(|line| !is_comment(line));
        let Some(first) = lines.clone().next() else { return Ok(None) };
        let begins = |word: &str| {
            first.strip_prefix(word).is_some_and(|rest| rest.is_empty() || rest.trim_start().starts_with('('))
        };
        if first.starts_with('<') {
            return Self::with_root(root_name(&text[first.as_ptr() as usize - text.as_ptr() as usize..]));
        }
        if first.starts_with('(') || begins("Run") || begins("Scenario") {
            return Ok(Some(Self::Ron));
        }
        if named != Some(Self::Cif)
            && lines.clone().take(2).any(|line| line.to_lowercase().replace('\u{a0}', " ").starts_with("state size"))
        {
            return Ok(Some(Self::Ads));
        }
        let is_cif = |line: &str| {
            let words = ["automaton ", "plant ", "requirement ", "supervisor ", "group "];
            line.starts_with("import \"") || (words.iter().any(|word| line.starts_with(word)) && line.contains(':'))
        };
        if first.bytes().all(|byte| byte.is_ascii_digit()) {
            Ok(Some(Self::Fsm))
        } else if lines.clone().any(|line| line.starts_with("data_")) && lines.clone().any(is_a_crystallographic_tag) {
            Err(ParseError::new("this is a Crystallographic Information File, and not a model in ESCET's CIF"))
        } else if lines.any(is_cif) {
            Ok(Some(Self::Cif))
        } else {
            // A comment of this kind may begin a scenario, or a part of a CIF model that has no automaton.
            Ok((first.starts_with("/*") && named != Some(Self::Cif)).then_some(Self::Ron))
        }
    }

    fn with_root(name: &str) -> Result<Option<Self>, ParseError> {
        match name {
            "model" => Ok(Some(Self::Ides)),
            "Automata" => Ok(Some(Self::Supremica)),
            "Module" => Ok(Some(Self::Waters)),
            "pnml" => Ok(Some(Self::Pnml)),
            "structure" => {
                Err(ParseError::new("this is a JFLAP file, which can't be read: it has no controllable events"))
            }
            "nta" => Err(ParseError::new("this is an UPPAAL model of timed automata, which can't be read")),
            _ if name.ends_with("Generator") => Ok(Some(Self::Faudes)),
            _ => Ok(None),
        }
    }

    /// Refuses a file that its bytes or its name show to be in a format that can't be read.
    pub fn refuse_foreign(path: &Path, bytes: &[u8]) -> Result<(), ParseError> {
        let head = &bytes[..bytes.len().min(512)];
        let is_named = |extension: &str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension));
        let is_signed = head.windows(7).any(|word| word == b"Z8^0L;1");
        if is_signed || (is_named("des") && !head.trim_ascii_start().starts_with(b"#")) {
            return Err(ParseError::new("this is TCT's binary .des, which can't be read; have TCT write it as .ads"));
        }
        let signatures: [(&[u8], &str); 6] = [
            (b"\x89PNG", "a PNG picture, and not a model"),
            (b"\xff\xd8\xff", "a JPEG picture, and not a model"),
            (b"GIF8", "a GIF picture, and not a model"),
            (b"%PDF-", "a PDF document, and not a model"),
            (b"PK\x03\x04", "a zip archive; unpack it, and open the files in it"),
            (b"\x1f\x8b", "compressed with gzip; unpack it first"),
        ];
        match signatures.into_iter().find(|(signature, _)| head.starts_with(signature)) {
            Some((_, kind)) => Err(ParseError::new(format!("this is {kind}"))),
            None => Ok(()),
        }
    }

    pub fn unknown(text: &str) -> ParseError {
        match text.trim() {
            "" => ParseError::new("the file is empty"),
            text if text.chars().take(512).any(|c| c.is_control() && !c.is_whitespace()) => {
                ParseError::new("it is in no format that can be read: it is not text")
            }
            text => ParseError::new(format!("it is in no format that can be read: it begins `{}`", excerpt(text))),
        }
    }
}

fn is_a_crystallographic_tag(line: &str) -> bool {
    line == "loop_" || (line.starts_with('_') && !line.ends_with(';'))
}

/// The name of the first XML element in `text`, with no namespace prefix.
fn root_name(mut text: &str) -> &str {
    while let Some((_, rest)) = text.split_once('<') {
        text =
            rest.strip_prefix("!--").map_or(rest, |comment| comment.split_once("-->").map_or("", |(_, after)| after));
        if rest.starts_with(char::is_alphabetic) {
            let name = rest.split(|c: char| c.is_whitespace() || c == '>' || c == '/').next().unwrap_or_default();
            return name.rsplit(':').next().unwrap_or(name);
        }
    }
    ""
}
