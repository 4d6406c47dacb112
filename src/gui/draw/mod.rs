//! Pictures as plain data, so that the screen and a file show the same thing.

pub mod airspace;
pub mod arrow;
pub mod automaton;
pub mod band;
pub mod deciding_lines;
pub mod deck;
pub mod diagram;
pub mod estimates;
pub mod figure;
pub mod key;
pub mod labels;
pub mod marker;
pub mod net;
pub mod occupancy;
pub mod page;
pub mod plot;
pub mod reasoning;
pub mod signal;
pub mod sketch;
pub mod springs;
pub mod stages;
pub mod text;
pub mod theme;
pub mod tree;

pub use figure::{Figure, Pen};
pub use signal::Signal;
pub use text::{SMALL, shortened, text_width};
