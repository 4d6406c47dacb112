//! The supervisors that users can name, each with its settings. The command line, RON, the window and sweeps all
//! read these descriptors, so a new supervisor needs no change in any of them.

pub mod config;
pub mod descriptor;
pub mod fact;
pub mod list;
pub mod renaming;
pub mod setting;
pub mod typed;
pub mod unfit;
