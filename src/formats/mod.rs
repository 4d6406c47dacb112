//! Other tools' files: libFAUDES `.gen`, UMDES `.fsm`, IDES `.xmd`, and Supremica `.xml` and `.wmod`.
//!
//! `docs/files.md` says what each reader accepts, refuses and warns about.

pub(crate) mod disk;
pub(crate) mod dot;
pub(crate) mod faudes;
mod faudes_tokens;
pub(crate) mod fsm;
mod ides;
mod markup;
pub(crate) mod spelling;
mod supremica;
pub(crate) mod table;
pub(crate) mod tikz;
mod waters;
mod xml;

#[cfg(test)]
mod tests;

use std::path::Path;

use crate::automata::{Automaton, Role};
use crate::text::{excerpt, grouped};

/// The most states that a file may declare for one automaton.
const MOST_STATES: u64 = 1_000_000;

/// A file that can't be read or written, with the place and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{file}{}: {}", .fault.line.map(|line| format!(", line {line}")).unwrap_or_default(), .fault.cause)]
pub struct FileError {
    file: String,
    fault: Fault,
}

/// What is wrong with some text, before it is known which file that came from.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    line: Option<usize>,
    cause: String,
}

impl Fault {
    pub fn new(cause: impl ToString) -> Self {
        Self { line: None, cause: cause.to_string() }
    }

    pub fn at(line: usize, cause: impl ToString) -> Self {
        Self { line: Some(line), cause: cause.to_string() }
    }

    pub fn in_file(self, path: &Path) -> FileError {
        FileError { file: path.display().to_string(), fault: self }
    }

    fn too_many_states(line: usize) -> Self {
        Self::at(line, format!("an automaton may have at most {} states", grouped(MOST_STATES)))
    }
}

/// The automata of one file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Import {
    /// Each is a plant, unless the format gives roles.
    pub automata: Vec<Automaton>,
    /// What was dropped, or read in one of several possible ways.
    pub warnings: Vec<String>,
}

impl Import {
    fn warn(&mut self, warning: String) {
        const MOST: usize = 50;
        if self.warnings.len() < MOST && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// The role for a component that a Supremica file calls `kind`.
    fn role(&mut self, name: &str, kind: &str) -> Option<Role> {
        match kind.to_lowercase().as_str() {
            "plant" => Some(Role::Plant),
            "spec" | "specification" => Some(Role::Spec),
            kind @ ("supervisor" | "property") => {
                self.warn(format!("`{}` is a {kind}, and is left out", excerpt(name)));
                Some(Role::Ignored)
            }
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Ron,
    Faudes,
    Fsm,
    Ides,
    Supremica,
    Waters,
}

impl Format {
    pub const EXTENSIONS: [(&str, Self); 6] = [
        ("ron", Self::Ron),
        ("gen", Self::Faudes),
        ("fsm", Self::Fsm),
        ("xmd", Self::Ides),
        ("xml", Self::Supremica),
        ("wmod", Self::Waters),
    ];

    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::EXTENSIONS.into_iter().find(|(name, _)| extension.eq_ignore_ascii_case(name)).map(|(_, format)| format)
    }
}

/// Reads the automata in the file at `path`, whose extension gives its format.
///
/// # Errors
/// When the file can't be read, is larger than 64 MiB, is malformed, or holds something that is not a plain
/// deterministic automaton.
pub fn import(path: &Path) -> Result<Import, FileError> {
    let read = || {
        let format = Format::of(path).filter(|&format| format != Format::Ron);
        let format = format.ok_or_else(|| Fault::new("the name should end in .gen, .fsm, .xmd, .xml or .wmod"))?;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        parse(format, &stem, &disk::read(path, disk::MODEL_BYTES)?)
    };
    let mut import = read().map_err(|fault: Fault| fault.in_file(path))?;
    import.warnings.iter_mut().for_each(|warning| *warning = format!("{}: {warning}", path.display()));
    Ok(import)
}

fn parse(format: Format, stem: &str, bytes: &[u8]) -> Result<Import, Fault> {
    let mut import = Import::default();
    let text = disk::decode(bytes, &mut import.warnings)?;
    let automata = match format {
        Format::Faudes => vec![faudes::read(&text, stem, &mut import)?],
        Format::Fsm => vec![fsm::read(&text, stem, &mut import)?],
        Format::Ides => vec![ides::read(&xml::parse(&text)?, stem, &mut import)?],
        Format::Supremica | Format::Waters | Format::Ron => match xml::parse(&text)? {
            root if root.name == "Automata" => supremica::read(&root, &mut import)?,
            root if root.name == "Module" => waters::read(&root, &mut import)?,
            root => return Err(root.fault("is not the root of a Supremica file, which is <Automata> or <Module>")),
        },
    };
    automata
        .iter()
        .filter(|automaton| automaton.role != Role::Ignored)
        .try_for_each(Automaton::check)
        .map_err(Fault::new)?;
    Ok(Import { automata, ..import })
}
