//! Scenarios, lessons and saved runs: our own RON files, read in a raw form and checked once into a valid one.

pub mod bundled;
mod check;
pub mod export;
mod load;
mod raw;
mod raw_automaton;
pub mod saved_run;

#[cfg(test)]
mod lesson_tests;
#[cfg(test)]
mod tests;

pub use check::set_flags;
pub use load::{LoadError, Opened, Request, SpecAlphabet};
pub use raw::RawWindow;

use std::io::{self, Write};

use crate::automata::Automaton;
use crate::plant::Event;
use crate::sim::Setup;
use raw::RawScenario;

#[derive(Clone, Debug)]
pub struct Scenario {
    pub title: String,
    pub about: String,
    pub setup: Setup,
    /// A legal trace.
    pub opening: Vec<Event>,
    pub lesson: Vec<Page>,
}

/// One page of a lesson.
#[derive(Clone, Debug)]
pub struct Page {
    pub caption: String,
    pub try_this: String,
    pub setup: Setup,
    pub opening: Vec<Event>,
    /// The move to explain.
    pub focus: Option<Event>,
}

/// Deep enough for a line a transition.
const SCENARIO_DEPTH: usize = 4;

/// Writes a scenario that begins with `opening`.
pub fn write(title: &str, setup: &Setup, opening: &[Event], out: &mut dyn Write) -> io::Result<()> {
    let scenario =
        RawScenario { title: title.to_owned(), trace: setup.world.write_names(opening), ..RawScenario::of(setup) };
    raw::write(&scenario, SCENARIO_DEPTH, out)
}

/// Writes a scenario of `automata`, with default settings.
fn write_automata(automata: &[Automaton], out: &mut dyn Write) -> io::Result<()> {
    raw::write(&RawScenario::of_automata(automata), SCENARIO_DEPTH, out)
}
