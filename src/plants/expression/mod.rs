//! Guards, actions and predicates: parsed or built as trees, checked once, and then quick to evaluate.

mod bounds;
mod builder;
pub mod compiler;
pub mod formula;
mod mentions;
mod printing;
pub mod scope;
pub mod syntax;
pub mod uses;
mod written;

#[cfg(test)]
mod tests;

pub use bounds::Bounds;
pub use builder::Builder;
pub use formula::{Assignment, Formula, PRIMED, Slot};
pub use mentions::{Mention, Renaming};
pub use scope::{Scope, Values};
pub use syntax::{Operator, spelled};
pub use written::{Actions, Expression, Grammar, Written};
