//! Algorithms 4 and 5, which work on the state graph. With no window they are the offline supervisor.

pub mod descriptors;
mod exact;
pub mod follower;
mod surroundings;
pub mod vlp_s;
