//! Other tools' files: libFAUDES `.gen`, UMDES `.fsm`, IDES `.xmd`, Nadzoru `.xml`, TCT `.ads`, Supremica `.xml` and
//! `.wmod`, ESCET `.cif`, and PNML.
//!
//! `docs/files.md` says what each reader accepts, refuses and warns about.

pub(crate) mod ads;
pub(crate) mod cif;
pub(crate) mod disk;
pub(crate) mod dot;
pub(crate) mod error;
pub(crate) mod faudes;
pub(crate) mod faudes_tokens;
pub(crate) mod format;
pub(crate) mod fsm;
pub(crate) mod ides;
pub(crate) mod image;
pub(crate) mod import;
pub(crate) mod markup;
pub(crate) mod pnml;
pub(crate) mod read;
pub(crate) mod spelling;
pub(crate) mod supremica;
pub(crate) mod tex;
pub(crate) mod waters;
pub(crate) mod waters_aliases;
mod waters_data;
pub(crate) mod xml;

#[cfg(test)]
mod tests;

pub use error::FileError;
pub(crate) use error::ParseError;
pub(crate) use format::Format;
pub use import::Import;
pub(crate) use import::Nondeterminism;
pub(crate) use read::Text;
pub use read::import;
