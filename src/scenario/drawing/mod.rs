//! A model that is being drawn: the edits that change it, undo, and what keeps it from being a plant.

pub mod airspace_edits;
pub mod automata_edits;
pub mod draft;
pub mod faults;
mod routes;

#[cfg(test)]
mod tests;

pub use airspace_edits::AirspaceEdit;
pub use automata_edits::{AutomataEdit, ComponentEdit, Edge};
pub use draft::{Blank, Draft, Edit};
pub use faults::Spot;
