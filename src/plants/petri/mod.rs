//! Place/transition nets, with weights, capacities and inhibitor arcs.

pub mod firing;
pub mod marking;
pub mod review;
pub mod structure;

pub use firing::Net;
pub use marking::Tokens;
pub use structure::{MAX_TOKENS, PetriNet, Place, Transition};
