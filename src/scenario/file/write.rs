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
    ron_text::write(&raw(problem, &problem.setup)?, SCENARIO_DEPTH, out)
}

/// `problem` as it stands in a file, with `setup` for its own. An opening trace that `setup` does not allow is left out.
pub fn raw(problem: &Problem, setup: &Setup) -> io::Result<RawScenario> {
    if setup.world.model().code.is_some() {
        return Err(io::Error::other("a plant given as code has no scenario; export it to write its states out"));
    }
    let names = problem.plant().write_names(&problem.opening);
    let mut raw = RawScenario {
        unfinished: problem.unfinished.clone().map(|model| Box::new(RawScenario::of_model(model))),
        title: problem.title.clone(),
        about: problem.about.clone(),
        trace: if setup.world.read_trace(&names).is_ok() { names } else { String::new() },
        lesson: problem.lesson.iter().map(|page| RawPage::of(page, setup)).collect(),
        ..RawScenario::of(setup)
    };
    if !keeps_its_lesson(problem, setup) {
        raw.lesson.clear();
    }
    Ok(raw)
}

/// Whether the lesson can be written beside `setup`. Its pages may name events that an edit has taken away.
pub fn keeps_its_lesson(problem: &Problem, setup: &Setup) -> bool {
    let settings = RawScenario::settings_of(setup);
    problem.lesson.iter().all(|page| settings.page(&RawPage::of(page, setup), setup).is_ok())
}

/// Writes a scenario of `automata`, with default settings.
pub fn write_automata(automata: &[Automaton], out: &mut dyn Write) -> io::Result<()> {
    ron_text::write(&RawScenario::of_automata(automata), SCENARIO_DEPTH, out)
}
