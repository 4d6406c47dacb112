//! Reading, writing and watching files, off the drawing thread.

pub mod documents;
pub mod transfers;
pub mod watch;
