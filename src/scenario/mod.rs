//! Scenarios, lessons and saved runs: our own RON files, read in a raw form and checked once into a valid one.

pub mod bundled;
mod check;
mod checked;
pub mod export;
mod figures;
mod gather;
mod library;
mod load;
mod opened;
mod raw;
mod raw_automaton;
mod raw_choices;
mod raw_data;
mod raw_plant;
mod request;
mod ron_text;
pub mod saved_run;
mod set;
mod write;

#[cfg(test)]
mod data_tests;
#[cfg(test)]
mod lesson_tests;
#[cfg(test)]
mod tests;

pub use checked::{Page, Scenario, Shows};
pub use load::LoadError;
pub use opened::{ExportError, Origin, Problem};
pub use raw_choices::RawWindow;
pub use request::{Request, SpecAlphabet};
pub use write::write;
