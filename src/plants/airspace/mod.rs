//! The paper's air-traffic problem: a ring of eight cells around a field. `docs/model.md` states it in full.

pub mod geometry;
pub mod notation;
pub mod roster;
pub mod rules;
pub mod sky;
pub mod stepping;
pub mod violations;

pub use rules::{BadRule, Marking, Rules};
pub use sky::Sky;
pub use stepping::Airspace;
