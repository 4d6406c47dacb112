//! Airspaces: cells, entries, exits and routes. `docs/model.md` states the paper's, and `docs/drawing.md` any other.
//!
//! A [`Layout`] is an airspace as a file or a drawing has it, and a [`Chart`] is a layout that has been checked and
//! numbered. There are two plants: [`Drawn`] runs any chart, and [`Airspace`] runs the paper's in a state of twelve
//! bytes. Aircraft numbers, words and pictures are written once for both, against [`Charted`].

pub mod chart;
pub mod charted;
pub mod drawn;
pub mod layout;
pub mod layout_faults;
pub mod layout_rules;
pub mod paper;
pub mod roster;
pub mod violations;
pub mod words;

#[cfg(test)]
mod tests;

pub use chart::Chart;
pub use charted::Charted;
pub use drawn::{Drawn, Occupancy};
pub use layout::{Layout, Marking};
pub use paper::{Airspace, BadRule, Rules, Sky};
