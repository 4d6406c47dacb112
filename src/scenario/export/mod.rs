//! A problem and its offline supervisor, written for other tools.

pub mod files;
pub mod flatten;
mod guarded;
mod losses;
