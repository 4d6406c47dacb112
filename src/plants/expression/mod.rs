//! Guards, actions and predicates: read from text, checked once, and then quick to evaluate.

mod bounds;
pub mod compiler;
pub mod formula;
pub mod scope;
pub mod syntax;
pub mod uses;

#[cfg(test)]
mod tests;

pub use bounds::Bounds;
pub use formula::{Assignment, Formula, PRIMED, Slot};
pub use scope::{Scope, Values};
pub use syntax::{Operator, spelled};
