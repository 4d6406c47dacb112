//! Other tools' files: libFAUDES `.gen`, UMDES `.fsm`, IDES `.xmd`, Nadzoru `.xml`, TCT `.ads`, Supremica `.xml` and
//! `.wmod`, and PNML.
//!
//! `docs/files.md` says what each reader accepts, refuses and warns about.

pub(crate) mod ads;
pub(crate) mod disk;
pub(crate) mod dot;
pub(crate) mod faudes;
mod faudes_tokens;
mod fault;
mod format;
mod found;
pub(crate) mod fsm;
mod ides;
mod markup;
mod pnml;
mod read;
pub(crate) mod spelling;
mod supremica;
mod waters;
mod waters_data;
mod xml;

#[cfg(test)]
mod tests;

pub use fault::FileError;
pub(crate) use fault::{Fault, MOST_STATES};
pub(crate) use format::Format;
pub use found::Import;
pub(crate) use found::Nondeterminism;
pub(crate) use read::Text;
pub use read::import;
