//! Other tools' files: libFAUDES `.gen`, UMDES `.fsm`, IDES `.xmd`, and Supremica `.xml` and `.wmod`.
//!
//! `docs/files.md` says what each reader accepts, refuses and warns about.

pub(crate) mod disk;
pub(crate) mod dot;
pub(crate) mod faudes;
mod faudes_tokens;
mod fault;
mod found;
pub(crate) mod fsm;
mod ides;
mod markup;
mod read;
pub(crate) mod spelling;
mod supremica;
mod waters;
mod xml;

#[cfg(test)]
mod tests;

pub use fault::FileError;
pub(crate) use fault::{Fault, MOST_STATES};
pub use found::Import;
pub(crate) use read::Format;
pub use read::import;
