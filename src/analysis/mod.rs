//! Answers about a whole finite plant: K↑, the least valid windows, and the paper's measures.

mod alone;
mod bounds;
mod longest;
mod measures;
mod report;
mod solved;
mod whole;
mod windows;

pub use crate::line::{Ending, Line};
pub(crate) use alone::ClosedLoop;
pub use bounds::{Premise, TheoremBound};
pub use longest::Measure;
pub use measures::Measures;
pub use report::Report;
pub use solved::Size;
pub(crate) use solved::Solved;
pub use whole::{Analysis, analyze};
pub use windows::{LeastWindow, Witness};
