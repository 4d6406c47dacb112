//! Writing a scenario.

use std::io::{self, Write};

use super::ron_text;
use super::scenario::RawScenario;
use crate::base::Event;
use crate::plants::automata::Automaton;
use crate::sim::Setup;

/// Deep enough for a line a transition.
const SCENARIO_DEPTH: usize = 4;

/// Writes a scenario that begins with `opening`.
pub fn write(title: &str, setup: &Setup, opening: &[Event], out: &mut dyn Write) -> io::Result<()> {
    check_writable(setup).map_err(io::Error::other)?;
    let scenario =
        RawScenario { title: title.to_owned(), trace: setup.world.write_names(opening), ..RawScenario::of(setup) };
    ron_text::write(&scenario, SCENARIO_DEPTH, out)
}

/// Writes a scenario of `automata`, with default settings.
pub fn write_automata(automata: &[Automaton], out: &mut dyn Write) -> io::Result<()> {
    ron_text::write(&RawScenario::of_automata(automata), SCENARIO_DEPTH, out)
}

/// Refuses a setup whose plant no scenario can describe.
pub fn check_writable(setup: &Setup) -> Result<(), &'static str> {
    match setup.world.model().code {
        Some(_) => Err("a plant given as code has no scenario; export it to write its states out"),
        None => Ok(()),
    }
}
