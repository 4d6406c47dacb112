//! The editor, which takes the place of the plant's pane.

mod airspace;
mod airspace_details;
mod automata;
mod automata_details;
mod fields;
mod pane;
mod variables;

pub use pane::editor_ui;
