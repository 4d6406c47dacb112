//! Experiments: many runs or analyses of one problem, and their tables and plots.
//!
//! A `Plan` says what to try. With a problem it gives a `Sweep`, whose `Row`s are then written as records, a table or a plot.

pub mod grid;
pub mod interval;
pub mod measure;
pub mod notes;
pub mod plan;
pub mod plot;
pub mod plot_tex;
pub mod records;
pub mod source;
pub mod sweep;
pub mod table;

#[cfg(test)]
mod tests;
