//! Answers to "why?" and "what if?", drawn from the records of a forward search.

pub mod advice;
mod blocking_plant;
pub mod conflict;
pub mod count;
pub mod deciding_lines;
pub mod deciding_lines_dot;
pub mod fate;
pub mod findings;
pub mod first_rows;
pub mod forcing;
pub mod futures;
pub mod last_choice;
mod needless_events;
pub mod past_horizon;
pub mod repairs;
pub mod requirements;
#[doc(hidden)]
pub mod stage;
pub mod study;
pub mod verdicts;
pub mod whole_tree;
pub mod why;

#[cfg(test)]
mod tests;
#[cfg(test)]
mod whole_tree_tests;

/// The largest window that the slider offers, and how far to look when none is given.
pub const HORIZON: u16 = 64;
