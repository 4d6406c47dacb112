//! The dispatchers that look ahead in the supervisor's closed loop.

mod closed_loop;
mod planner;
mod prices;
mod ranks;
mod values;
mod whole;

#[cfg(test)]
mod tests;

pub use planner::Planner;
