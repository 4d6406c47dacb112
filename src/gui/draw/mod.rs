//! Pictures as plain data, so that the screen and an SVG file show the same thing.

pub mod airspace;
pub mod automaton;
pub mod deciding_lines;
pub mod deck;
pub mod depth_axis;
pub mod diagram;
pub mod estimates;
pub mod figure;
pub mod net;
pub mod pruning;
pub mod reasoning;
pub mod sketch;
pub mod springs;
pub mod svg;
pub mod theme;
pub mod whole_tree;

pub use figure::{Figure, Pen, shortened, text_width};
