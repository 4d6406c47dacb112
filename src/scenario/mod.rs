//! Problems: how they are loaded, set, run, saved and exported.
//!
//! A problem takes three forms. Its RON text is read into a `RawScenario`. That and any other files give a `Model`, which
//! describes the plant. Checking those gives a [`Problem`], which can be run.

pub mod bundled;
pub mod catalogue;
pub mod drawing;
pub mod export;
pub mod file;
mod learnt;
pub mod lesson;
pub mod link;
pub mod loader;
pub mod named_settings;
pub mod open;
pub mod problem;
pub mod request;
pub mod running;
mod starts;
pub mod typed_settings;

#[cfg(test)]
mod data_tests;
#[cfg(test)]
mod lesson_tests;
#[cfg(test)]
mod tests;

pub use export::files::ExportError;
pub use file::supervisor::RawWindow;
pub use file::write::write;
pub use lesson::{Page, Shows};
pub use problem::{Bookmark, LoadError, Origin, Problem};
pub use request::{Request, SpecAlphabet};
