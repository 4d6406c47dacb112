//! A supervisor for a plant that nobody knows, after Dai and Lin.
//!
//! Only `viewer` has the plant. It hands the `learner` windows as [`trees`] of event names, and neither of those two
//! files can name a state.

mod depth;
mod descriptor;
mod learner;
mod supervisor;
mod trees;
mod viewer;

pub use descriptor::{BLACK_BOX, DEPTH};
