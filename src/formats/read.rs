//! From a file to its reader.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::error::{FileError, ParseError};
use super::format::Format;
use super::import::{Import, Nondeterminism};
use super::pnml::reader;
use super::{ads, cif, disk, faudes, fsm, ides, supremica, waters, xml};
use crate::base::Diagnostic;
use crate::plants::automata::Automaton;
use crate::plants::automata::product::component::Choices;
use crate::platform::HOST;

/// The name under which a supervisor is exported.
pub(crate) const SUPERVISOR: &str = "supervisor";

/// A file's text, and its format.
pub(crate) struct Text {
    pub format: Format,
    pub text: String,
    pub warnings: Vec<Diagnostic>,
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
            let format = Format::in_text(&text, named)?.or(named).ok_or_else(|| Format::unknown(&text))?;
            Ok(Self { format, text, warnings: in_file(path, warnings) })
        };
        read().map_err(|error: ParseError| error.in_file(path))
    }

    /// Reads the text, which must be in another tool's format.
    pub fn import(self, path: &Path, nondeterminism: Nondeterminism) -> Result<Import, FileError> {
        if self.format == Format::Cif {
            return import_cif(vec![(path.to_owned(), self)], Roles::default(), &BTreeMap::new());
        }
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let import = parse(self.format, &stem, &self.text, nondeterminism).map_err(|error| error.in_file(path))?;
        Ok(Import { diagnostics: [self.warnings, import.diagnostics].concat(), ..import })
    }
}

/// The CIF files that were given a role.
#[derive(Clone, Copy, Default)]
pub(crate) struct Roles<'a> {
    pub specs: &'a [PathBuf],
    pub supervisors: &'a [PathBuf],
}

/// Reads CIF files as one specification. What they import is looked for among the files `in_memory`, and then on disk.
pub(crate) fn import_cif(
    files: Vec<(PathBuf, Text)>,
    given: Roles,
    in_memory: &BTreeMap<PathBuf, Arc<[u8]>>,
) -> Result<Import, FileError> {
    let mut warnings = Vec::from_iter(files.iter().flat_map(|(_, file)| file.warnings.clone()));
    let mut imported = Vec::new();
    let mut fetch = |wanted: &Path| {
        // A browser gives files their names and no folders.
        let has_its_name =
            |path: &&PathBuf| path.file_name().zip(wanted.file_name()).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b));
        let (path, bytes) = match in_memory
            .get_key_value(wanted)
            .or_else(|| in_memory.iter().find(|(path, _)| has_its_name(path)))
        {
            Some((path, bytes)) => (path.clone(), bytes.to_vec()),
            None if !HOST.has_a_disk => return Err("open it together with this file".to_owned()),
            None => {
                let path = cif::sources::ignoring_case(wanted).filter(|path| path.is_file());
                let path = path.ok_or_else(|| format!("there is no file {}", wanted.display()))?;
                imported.push(path.clone());
                (path.clone(), disk::read(&path, disk::MODEL_BYTES).map_err(|error| error.in_file(&path).to_string())?)
            }
        };
        let mut own = Vec::new();
        let text = disk::decode(&bytes, &mut own).map_err(|error| error.in_file(&path).to_string())?;
        warnings
            .extend(in_file(&path, own).into_iter().filter(|warning| !warnings.contains(warning)).collect::<Vec<_>>());
        Ok((path, text))
    };
    let named = files.into_iter().map(|(path, file)| (path, file.text)).collect();
    let mut sources = cif::sources::Sources::read(named, &mut fetch)?;
    given.specs.iter().for_each(|path| sources.take_as_a_specification(path));
    given.supervisors.iter().try_for_each(|path| sources.take_as_a_supervisor(path))?;
    let import = cif::reader::read(&sources)?;
    Ok(Import { diagnostics: [warnings, import.diagnostics].concat(), imported, ..import })
}

fn in_file(path: &Path, warnings: Vec<String>) -> Vec<Diagnostic> {
    warnings.into_iter().map(|warning| Diagnostic::new(warning).in_file(path)).collect()
}

/// Reads the plain automata in the file at `path`. For variables and nets, open it as a
/// [`Request`](crate::problem::Request).
///
/// # Errors
/// When the file can't be read, is larger than 64 MiB, is malformed, or holds something that is not a plain
/// deterministic automaton.
pub fn import(path: &Path) -> Result<Import, FileError> {
    let mut import = Text::read(path)?.import(path, Nondeterminism::Refuse)?;
    if import.net.is_some() || import.has_data() {
        return Err(ParseError::new("it has variables, guards or a net, which plain automata don't have").in_file(path));
    }
    let mut taking_part = import.automata.iter().filter(|automaton| automaton.role.takes_part());
    taking_part
        .try_for_each(|automaton| automaton.check(Choices::Refused))
        .map_err(|cause| ParseError::new(cause).in_file(path))?;
    import.warnings = import.take_warnings(path).into_iter().map(String::from).collect();
    import.automata = import.automata.into_iter().map(Automaton::for_programs).collect();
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
        Format::Cif => return Err(ParseError::new("a CIF model is read together with its imports")),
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
        import.diagnostics.push("the supervisor has no states, so no string is legal".into());
        automaton.forbid_everything();
    }
    let is_strict = nondeterminism == Nondeterminism::Refuse && !import.has_data();
    let choices = if is_strict { Choices::Refused } else { Choices::Allowed };
    let mut taking_part = import.automata.iter().filter(|automaton| automaton.role.takes_part());
    taking_part.try_for_each(|automaton| automaton.check(choices)).map_err(ParseError::new)?;
    Ok(import)
}
