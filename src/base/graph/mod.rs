//! A plant's states written out as a graph, and the passes over it. VLP-S and the analysis share them.

pub mod backward;
pub mod explore;
mod moving_parts;
pub mod on_demand;
pub mod predecessors;
mod race;
pub mod refutation;
pub mod supremal;
pub mod table;

pub use backward::SettleDepths;
pub use explore::{Edge, Graph, Hop, Reached};
pub use on_demand::OnDemand;
pub use predecessors::Predecessors;
pub use refutation::{losing_line, refute};
pub use supremal::{Objective, Supremal};
pub use table::{StateId, StateTable};

pub use race::Race;
