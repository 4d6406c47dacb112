//! The kinds of plant, and `World`, which is one type for all of them.

pub mod airspace;
pub mod automata;
pub mod code;
pub mod expression;
pub mod petri;
pub mod violation;
pub mod world;
