//! Pictures as plain data, so that the screen and an SVG file show the same thing.

pub mod airspace;
pub mod automaton;
pub mod canopy;
pub mod depth_axis;
pub mod diagram;
mod figure;
pub mod net;
mod pruning;
mod springs;
pub mod svg;
pub mod tree;

pub use figure::{Figure, Pen, shortened, text_width};
