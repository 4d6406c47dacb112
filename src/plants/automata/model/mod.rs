//! Automata and variables as a file or a program states them.

pub mod automaton;
pub mod condition;
pub mod cycles;
pub mod data;
pub mod determinise;
pub mod flags;
pub mod names;
pub mod reading;
pub mod review;
pub mod supervisors;
