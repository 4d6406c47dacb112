//! A plant's states written out as a graph, and the backward passes over it. VLP-S and the analysis share this.

mod backward;
mod explore;
mod refutation;
mod table;

pub use backward::{Predecessors, SettleDepths, Supremal};
pub use explore::{Edge, Flags, Graph, Hop, STATE_BUDGET};
pub use refutation::{losing_line, refute};
pub use table::{StateId, StateTable};
