//! Our own RON files, field by field, and their conversion to and from a checked problem.

pub mod automaton;
pub mod data;
pub mod event_figures;
pub mod ron_text;
pub mod saved_run;
pub mod scenario;
pub mod supervisor;
pub mod to_plant;
pub mod to_setup;
pub mod write;
