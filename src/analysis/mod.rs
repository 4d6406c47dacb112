//! Answers about a whole finite plant: K↑, the least valid windows, and the paper's measures.

pub(crate) mod bounds;
mod by_diagrams;
pub(crate) mod closed_loop;
pub(crate) mod engines;
pub(crate) mod exact;
mod following;
pub(crate) mod guards;
mod longest;
pub(crate) mod measures;
pub(crate) mod outline;
pub(crate) mod report;
pub(crate) mod solved;
mod unproved;
pub(crate) mod verification;
pub(crate) mod whole_plant;
mod wide;
pub(crate) mod windows;

pub use bounds::{Premise, TheoremBound};
pub use longest::Measure;
pub use measures::Measures;
pub(crate) use report::Figure;
pub use report::Report;
pub use solved::Size;
pub(crate) use solved::Solved;
pub use whole_plant::{Analysis, analyze};
pub use wide::{WideCount, WideCounts, WideSize};
pub use windows::{LeastWindow, Witness};

pub use crate::base::{Ending, Line};

pub(crate) use closed_loop::ClosedLoop;
