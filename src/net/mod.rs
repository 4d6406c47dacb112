//! Place/transition nets, with weights, capacities and inhibitor arcs.

mod firing;
mod structure;

pub use firing::{Net, Tokens};
pub use structure::{MOST_TOKENS, Place, Structure, Transition};
