//! Searches that run off the drawing thread, and their results.

pub mod diagnosis;
pub mod job;
pub mod jobs;
pub mod key;
mod pictures;
pub mod practice;
pub mod queries;
pub mod question;
pub mod reasoning;
pub mod remedies;
pub mod results;
pub mod still;
pub mod strips;
pub mod sweeps;
pub mod topic;
pub mod worker;
