//! Reading, writing and watching files, and making links, off the drawing thread.

pub mod content;
pub mod links;
pub mod transfers;
pub mod watch;
