//! The whole lookahead tree as a figure, once for each attitude.

pub mod branches;
pub mod layout;
pub mod sheet;
