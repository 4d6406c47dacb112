//! Pictures as plain data, so that the screen and an SVG file show the same thing.

pub mod airspace;
pub mod arrow;
pub mod automaton;
pub mod deciding_lines;
pub mod deck;
pub mod diagram;
pub mod estimates;
pub mod figure;
pub mod key;
pub mod labels;
pub mod net;
pub mod occupancy;
pub mod reasoning;
pub mod signal;
pub mod sketch;
pub mod springs;
pub mod stages;
pub mod svg;
pub mod text;
pub mod theme;
pub mod tree;

pub use figure::{Figure, Pen};
pub use signal::Signal;
pub use text::{SMALL, shortened, text_width};
