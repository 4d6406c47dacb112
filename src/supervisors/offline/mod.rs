//! Algorithms 4 and 5, which work on the state graph. With no window they are the offline supervisor.

pub mod descriptors;
pub mod follower;
pub mod vlp_s;
