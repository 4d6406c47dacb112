//! A plant's states written out as a graph, and the backward passes over it. VLP-S and the analysis share this.

mod backward;
mod explore;
mod lazy;
mod predecessors;
mod refutation;
mod supremal;
mod table;

pub use backward::SettleDepths;
pub use explore::{Edge, Flags, Graph, Hop, STATE_BUDGET};
pub use lazy::Lazy;
pub use predecessors::Predecessors;
pub use refutation::{losing_line, refute};
pub use supremal::{Objective, Supremal};
pub use table::{StateId, StateTable};
