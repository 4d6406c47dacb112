//! The dispatchers, which choose one of the moves that the supervisor enables.

pub mod appraisal;
pub mod closed_loop;
pub mod estimates;
pub mod finite_horizon;
pub mod mdp;
pub mod planner;
pub mod ranks;
pub mod rule_of_thumb;
pub mod settings;
pub mod trials;
pub mod value_iteration;

#[cfg(test)]
mod tests;
