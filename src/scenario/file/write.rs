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
    let scenario =
        RawScenario { title: title.to_owned(), trace: setup.world.write_names(opening), ..RawScenario::of(setup) };
    ron_text::write(&scenario, SCENARIO_DEPTH, out)
}

/// Writes a scenario of `automata`, with default settings.
pub fn write_automata(automata: &[Automaton], out: &mut dyn Write) -> io::Result<()> {
    ron_text::write(&RawScenario::of_automata(automata), SCENARIO_DEPTH, out)
}
