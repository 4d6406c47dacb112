//! Place/transition nets, with weights, capacities and inhibitor arcs.

pub mod firing;
pub mod structure;

pub use firing::{Net, Tokens};
pub use structure::{MAX_TOKENS, PetriNet, Place, Transition};
