//! Which format a file is in, and the way to its reader.

use std::path::Path;

use super::{Fault, FileError, Import, disk, faudes, fsm, ides, supremica, waters, xml};
use crate::automata::{Automaton, Role};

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

pub(super) fn parse(format: Format, stem: &str, bytes: &[u8]) -> Result<Import, Fault> {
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
