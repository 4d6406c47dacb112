//! Reduced ordered binary decision diagrams, with saturation.
//!
//! Bit `i` of a state has the level `2i`, and its value after an event has the level `2i + 1`. Level 0 is at the top.

mod counting;
mod diagrams;
mod frozen;
mod images;
mod kind;
mod logic;
mod table;

#[cfg(test)]
mod tests;

pub use diagrams::{Diagrams, Family, Relation, Set};
pub use frozen::Frozen;
pub use images::Direction;
pub use table::{Allowance, Halt, Level, Outcome};
