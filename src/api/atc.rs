//! The paper's air-traffic problem: a ring of eight cells around a field. `docs/model.md` states it in full.

pub use crate::plants::airspace::{Airspace, BadRule, Marking, Rules, Sky};
