//! The other supervisors that the paper surveys.

pub mod and_or_search;
pub mod black_box;
pub mod decentralised;
pub mod diagnosis;
pub mod ell;
pub mod fault_tolerant;
pub mod gu;
pub mod rll;
pub mod sites;
pub mod strings;
