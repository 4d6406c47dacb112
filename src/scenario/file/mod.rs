//! Our own RON files, field by field. Outside this folder a file is a `Document`.

mod automaton;
pub mod comments;
mod data;
mod event_figures;
pub mod record;
pub mod ron_text;
pub mod saved_run;
pub mod scenario;
pub mod settings;
pub mod write;
