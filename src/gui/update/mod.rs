//! The window's main loop, and everything that changes its state.

pub mod app;
pub mod apply;
pub mod clock;
pub mod drawing;
mod exercise_findings;
mod exercise_input;
mod exercises;
pub mod frame;
mod games;
pub mod layout;
pub mod open_save;
pub mod sessions;
pub mod settings;
pub mod share;
pub mod staleness;
pub mod stepping;
mod view;
