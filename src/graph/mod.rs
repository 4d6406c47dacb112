//! A plant's states written out as a graph, and the backward passes over it. VLP-S and the analysis share this.

mod backward;
mod explore;
mod table;

pub use backward::{Predecessors, SettleDepths, Supremal};
pub use explore::{Edge, Flags, Graph, Hop, STATE_BUDGET};
pub use table::{StateId, StateTable};
