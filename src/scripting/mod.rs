//! What the Python package is built on: the command line's flags and answers, for a problem that stays open.

mod call;
mod decisions;
mod episodes;
pub mod exports;
mod flags;
mod opened;
mod runs;
