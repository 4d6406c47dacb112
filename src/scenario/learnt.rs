//! What a supervisor has learnt, as a problem of its own.

use std::sync::Arc;

use super::problem::Problem;
use crate::base::SearchError;
use crate::plants::automata::Automaton;
use crate::plants::world::{Model, World};
use crate::supervisors::survey::diagnosis::FAULTS;
use crate::supervisors::{SupervisorSettings, VLP};

impl Problem {
    /// The problem of a `learnt` automaton, with this problem's settings as far as they fit it, and plain lookahead.
    pub(crate) fn of_what_was_learnt(&self, learnt: Result<Option<Automaton>, SearchError>) -> Result<Self, String> {
        let automaton = learnt.map_err(|error| error.to_string())?;
        let automaton =
            automaton.ok_or("no automaton has been learnt: only `black-box` learns one, at a depth below N")?;
        let mut setup = self.setup.clone().carried_to(Arc::new(World::of(Model::of_automata([automaton]))?));
        // No window shows a fault, so the automaton has none.
        setup.supervision =
            setup.supervision.with(&SupervisorSettings::of_kind(&VLP).and(&FAULTS, FAULTS.default.clone()));
        let about = "An automaton that was learnt from windows. A state whose name ends in ? was on the frontier.";
        Ok(Self { about: about.to_owned(), ..Self::of_setup(&format!("{}, as learnt", self.title), setup) })
    }
}
