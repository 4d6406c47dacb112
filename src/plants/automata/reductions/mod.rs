//! Ways to search less of a product. None of them changes an answer.

pub mod confluence;
pub mod heuristic;
pub mod independent_events;
pub mod independent_moves;
pub mod influence;
pub mod projections;
pub mod symmetry;
