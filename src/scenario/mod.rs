//! Problems: how they are loaded, checked, saved and exported.

pub mod bundled;
pub mod catalogue;
pub mod export;
pub mod file;
pub mod gather;
pub mod lesson;
pub mod load;
pub mod named_settings;
pub mod problem;
pub mod request;

#[cfg(test)]
mod data_tests;
#[cfg(test)]
mod lesson_tests;
#[cfg(test)]
mod tests;

pub use file::supervisor::RawWindow;
pub use file::write::write;
pub use lesson::{Page, Scenario, Shows};
pub use load::LoadError;
pub use problem::{ExportError, Origin, Problem};
pub use request::{Request, SpecAlphabet};
