//! Exact answers about a plant that is described by data, from sets of states kept as binary decision diagrams.

mod closed_loop;
mod coding;
mod cover;
mod formulas;
mod guards;
mod kernel;
mod layers;
mod lines;
mod of_automata;
mod of_event;
mod of_net;
mod order;
mod paths;
mod solver;
mod source;
mod synthesis;
mod system;
mod words;

pub use closed_loop::{Checked, Lapse};
pub use guards::{Basis, Guards};
pub use kernel::{Allowance, Halt, Outcome, Set};
pub use layers::Layers;
pub use solver::Solver;
pub use synthesis::{Solution, Verdicts};
pub use system::{Events, System};
