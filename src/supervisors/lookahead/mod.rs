//! Algorithms 1 to 3, which label the lookahead tree.

pub mod children;
pub mod descriptors;
pub mod follower;
pub mod oracle;
pub mod projected;
pub mod records;
pub mod recursive;
pub mod tree;
pub mod vlp;
