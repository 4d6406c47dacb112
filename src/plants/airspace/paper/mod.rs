//! The paper's air-traffic problem: a ring of eight cells around a field.
//!
//! It keeps a state of its own because its analysis holds 8.6 million of them, which a drawn airspace keeps on the heap.

pub mod geometry;
pub mod latex_input;
pub mod notation;
pub mod ring;
pub mod rules;
pub mod sky;
pub mod stepping;

pub use rules::{BadRule, Rules};
pub use sky::Sky;
pub use stepping::Airspace;
