//! A document that is being changed: its edits, undo, and what keeps it from being a plant.

pub mod airspace_edits;
pub mod automata_edits;
mod component_edits;
pub mod draft;
mod edit;
pub mod faults;
mod routes;

#[cfg(test)]
mod rename_tests;
#[cfg(test)]
pub mod tests;

pub use airspace_edits::AirspaceEdit;
pub use automata_edits::AutomataEdit;
pub use component_edits::{ComponentEdit, Edge};
pub use draft::Draft;
pub use edit::{Blank, Edit, PlantEdit};
pub use faults::Spot;
