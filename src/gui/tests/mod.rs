//! The window, driven by its accessible names with no display.

mod compare;
mod documents;
mod drawing;
mod driver;
mod first_minute;
mod flow;
mod fresh_start;
mod lost_work;
mod past;
mod practice;
mod requirements;
mod run;
mod screen;
mod sheet;
mod stale_results;
mod the_paper;
mod true_words;
