//! A plant that a program gives as its own implementation of `Plant`.

pub mod erased;
pub mod stepping;

pub use erased::{CodeState, SharedPlant};
pub use stepping::CodePlant;
