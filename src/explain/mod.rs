//! Answers to "why?" and "what if?", drawn from the records of a forward search.

pub mod advice;
pub mod beyond;
pub mod blame;
pub mod canopy;
pub mod count;
pub mod findings;
pub mod outline;
pub mod outline_dot;
pub mod outline_tikz;
pub mod repairs;
pub mod why;

#[cfg(test)]
mod canopy_tests;
#[cfg(test)]
mod tests;

pub(crate) use crate::supervisor::{Oracle, Turn};

/// The largest window that the slider offers, and how far to look when none is given.
pub const HORIZON: u16 = 64;
