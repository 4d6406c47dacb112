//! Searches that run off the drawing thread, and their results.

pub mod job;
pub mod jobs;
pub mod queries;
pub mod question;
pub mod reasoning;
pub mod remedies;
pub mod results;
pub mod sweeps;
pub mod worker;
