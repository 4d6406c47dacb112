//! Writing a scenario.

use std::io::{self, Write};

use super::record::Record;
use super::ron_text;
use super::scenario::Scenario;
use crate::plants::automata::Automaton;
use crate::plants::world::Model;
use crate::scenario::document::{Description, Document};
use crate::scenario::problem::Problem;

/// Deep enough for a line a transition.
const SCENARIO_DEPTH: usize = 4;

/// Writes the problem's document, with the changes that have been made to its settings.
pub fn write(problem: &Problem, out: &mut dyn Write) -> io::Result<()> {
    ron_text::write(&record(&problem.as_it_will_open())?, SCENARIO_DEPTH, out)
}

/// The record of a problem [as it will open](Problem::as_it_will_open).
pub(super) fn record(problem: &Problem) -> io::Result<Record> {
    let scenario = Scenario {
        document: problem.runnable().into_owned(),
        unfinished: problem.is_unfinished().then(|| problem.document.plant.clone()),
        has_faults: !problem.misfits.is_empty(),
    };
    Record::of(scenario).map_err(io::Error::other)
}

/// Writes a scenario of `automata`, with default settings.
pub fn write_automata(automata: &[Automaton], out: &mut dyn Write) -> io::Result<()> {
    let plant = Description::of_model(Model::of_automata(automata.iter().cloned())).map_err(io::Error::other)?;
    let scenario = Scenario { document: Document::of("", plant), ..Scenario::default() };
    ron_text::write(&Record::of(scenario).map_err(io::Error::other)?, SCENARIO_DEPTH, out)
}
