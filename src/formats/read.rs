//! From a file to its reader.

use std::path::Path;

use super::error::{FileError, ParseError};
use super::format::Format;
use super::import::{Import, Nondeterminism};
use super::pnml::reader;
use super::{ads, disk, faudes, fsm, ides, supremica, waters, xml};
use crate::plants::automata::product::component::Choices;
use crate::plants::automata::{Automaton, Role};

/// The name under which a supervisor is exported.
pub(crate) const SUPERVISOR: &str = "supervisor";

/// A file's text, and its format.
pub(crate) struct Text {
    pub format: Format,
    pub text: String,
    pub warnings: Vec<String>,
}

impl Text {
    pub fn read(path: &Path) -> Result<Self, FileError> {
        let most = if Format::of(path).is_none_or(|format| format == Format::Ron) {
            disk::RON_BYTES
        } else {
            disk::MODEL_BYTES
        };
        Self::decode(path, &disk::read(path, most).map_err(|error| error.in_file(path))?)
    }

    /// The text of a file called `path` that holds `bytes`.
    pub fn decode(path: &Path, bytes: &[u8]) -> Result<Self, FileError> {
        let named = Format::of(path);
        let read = || {
            Format::refuse_foreign(path, bytes)?;
            let mut warnings = Vec::new();
            let text = disk::decode(bytes, &mut warnings)?;
            let format = Format::in_text(&text)?.or(named).ok_or_else(|| Format::unknown(&text))?;
            Ok(Self { format, text, warnings: in_file(path, warnings) })
        };
        read().map_err(|error: ParseError| error.in_file(path))
    }

    /// Reads the text, which must be in another tool's format.
    pub fn import(self, path: &Path, nondeterminism: Nondeterminism) -> Result<Import, FileError> {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let import = parse(self.format, &stem, &self.text, nondeterminism).map_err(|error| error.in_file(path))?;
        Ok(Import { warnings: [self.warnings, in_file(path, import.warnings)].concat(), ..import })
    }
}

fn in_file(path: &Path, warnings: Vec<String>) -> Vec<String> {
    warnings.iter().map(|warning| format!("{}: {warning}", path.display())).collect()
}

/// Reads the plain automata in the file at `path`. For variables and nets, open it as a
/// [`Request`](crate::problem::Request).
///
/// # Errors
/// When the file can't be read, is larger than 64 MiB, is malformed, or holds something that is not a plain
/// deterministic automaton.
pub fn import(path: &Path) -> Result<Import, FileError> {
    let import = Text::read(path)?.import(path, Nondeterminism::Refuse)?;
    if import.net.is_some() || import.has_data() {
        return Err(ParseError::new("it has variables, guards or a net, which plain automata don't have").in_file(path));
    }
    Ok(import)
}

pub(super) fn parse(
    format: Format,
    stem: &str,
    text: &str,
    nondeterminism: Nondeterminism,
) -> Result<Import, ParseError> {
    let mut import = Import { nondeterminism, ..Import::default() };
    import.automata = match format {
        Format::Ron => return Err(ParseError::new("this is a scenario or a saved run, and not another tool's file")),
        Format::Faudes => vec![faudes::read(text, stem, &mut import)?],
        Format::Fsm => fsm::read(text, stem, &mut import)?,
        Format::Ads => vec![ads::read(text, stem, &mut import)?],
        Format::Ides | Format::Supremica | Format::Waters | Format::Pnml => match xml::parse(text)? {
            root if root.name == "model" => vec![ides::read(&root, stem, &mut import)?],
            root if root.name == "Automata" => supremica::read(&root, &mut import)?,
            root if root.name == "Module" => waters::read(&root, &mut import)?,
            root if root.name == "pnml" => {
                return Ok(Import { net: Some(reader::read(&root, &mut import)?), ..import });
            }
            root => return Err(root.error("is not a root that can be read: <Automata>, <Module>, <model> or <pnml>")),
        },
    };
    // That is how `export` writes a supervisor that does not exist. Any other empty automaton is taken for a mistake.
    let is_no_supervisor = |automaton: &&mut Automaton| automaton.states.is_empty() && automaton.name == SUPERVISOR;
    for automaton in import.automata.iter_mut().filter(is_no_supervisor) {
        import.warnings.push("the supervisor has no states, so no string is legal".to_owned());
        automaton.forbid_everything();
    }
    let is_strict = nondeterminism == Nondeterminism::Refuse && !import.has_data();
    let choices = if is_strict { Choices::Refused } else { Choices::Allowed };
    let mut taking_part = import.automata.iter().filter(|automaton| automaton.role != Role::Ignored);
    taking_part.try_for_each(|automaton| automaton.check(choices)).map_err(ParseError::new)?;
    Ok(import)
}
