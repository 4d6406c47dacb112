//! Problems: how they are opened, set, run, edited, saved and exported.
//!
//! A `Request` names files. Reading them gives one `Document`, which is what the author wrote. Resolving that gives a
//! [`Problem`], which can be run.

pub mod arguments;
pub mod bundled;
pub mod catalogue;
pub mod document;
pub mod drawing;
pub mod export;
pub mod file;
mod learnt;
pub mod lesson;
pub mod link;
mod opening;
pub mod overrides;
pub mod problem;
pub mod request;
mod revising;
pub mod running;

pub mod typed_settings;
mod warnings;

#[cfg(test)]
mod data_tests;
#[cfg(test)]
mod lesson_tests;
#[cfg(test)]
mod tests;

pub use export::files::ExportError;
pub use file::settings::RawWindow;
pub use file::write::write;
pub use lesson::{Page, Shows};
pub use overrides::Overrides;
pub use problem::{Bookmark, ExerciseBookmark, LoadError, Origin, Problem};
pub use request::{Request, SpecAlphabet};
