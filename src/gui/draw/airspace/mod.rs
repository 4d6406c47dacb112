//! An airspace as a figure. A square of the grid is 100 units wide.

pub mod aircraft;
pub mod geometry;
pub mod scene;

pub use scene::{Arrow, EntryStatus, Scene, Signal};
