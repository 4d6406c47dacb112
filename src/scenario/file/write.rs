//! Writing a scenario.

use std::io::{self, Write};

use super::ron_text;
use super::scenario::{RawPage, RawScenario};
use crate::plants::automata::Automaton;
use crate::scenario::problem::Problem;
use crate::sim::Setup;

/// Deep enough for a line a transition.
const SCENARIO_DEPTH: usize = 4;

/// Writes all of `problem` but its recorded ticks.
pub fn write(problem: &Problem, out: &mut dyn Write) -> io::Result<()> {
    let setup = &problem.setup;
    check_writable(setup).map_err(io::Error::other)?;
    let scenario = RawScenario {
        title: problem.title.clone(),
        about: problem.about.clone(),
        trace: setup.world.write_names(&problem.opening),
        lesson: problem.lesson.iter().map(|page| RawPage::of(page, setup)).collect(),
        ..RawScenario::of(setup)
    };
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
