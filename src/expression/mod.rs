//! Guards, actions and predicates: read from text, checked once, and then quick to evaluate.

mod compiler;
mod formula;
mod scope;
mod syntax;
mod uses;

#[cfg(test)]
mod tests;

pub use formula::{Assignment, Formula, Slot};
pub use scope::{Scope, Values};
pub use syntax::{Operator, spelled};
