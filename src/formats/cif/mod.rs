//! CIF, the language of Eclipse ESCET, as its data-based synthesis reads it.
//!
//! Files and their imports (`sources`) are parsed (`grammar`) into `syntax`. Definitions are instantiated as `scopes`.
//! Expressions are then `evaluate`d into `terms` of our own language, from which `reader` makes automata, variables and conditions.

mod arguments;
mod cases;
mod edges;
mod evaluate;
mod grammar;
pub mod reader;
mod resolved;
mod scopes;
pub mod sources;
mod syntax;
mod terms;
pub mod write;
pub mod write_model;
mod written_names;
mod written_terms;

#[cfg(test)]
mod tests;
