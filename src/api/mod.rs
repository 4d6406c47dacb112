//! The library's public modules. They hold no code, so the other folders can be rearranged without breaking a user.

pub mod atc;
pub mod automata;
pub mod language;
pub mod problem;
pub mod supervisor;
