//! The window, driven by its accessible names with no display.

mod drawing;
mod driver;
mod first_minute;
mod flow;
mod run;
