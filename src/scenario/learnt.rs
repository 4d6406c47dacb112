//! What a supervisor has learnt, as a problem of its own.

use super::document::{Description, Document};
use super::overrides::Overrides;
use super::problem::Problem;
use crate::base::SearchError;
use crate::plants::automata::Automaton;
use crate::plants::world::Model;
use crate::sim::Setup;
use crate::supervisors::VLP;
use crate::supervisors::survey::diagnosis::FAULTS;

impl Problem {
    /// The problem of a `learnt` automaton, with this problem's settings as far as they fit it, and plain lookahead.
    pub(crate) fn of_what_was_learnt(&self, learnt: Result<Option<Automaton>, SearchError>) -> Result<Self, String> {
        let automaton = learnt.map_err(|error| error.to_string())?;
        let automaton =
            automaton.ok_or("no automaton has been learnt: only `black-box` learns one, at a depth below N")?;
        let plant = Description::of_model(Model::of_automata([automaton]))?;
        let mut settings = Overrides::between(&Setup::of(self.setup.world.clone()), &self.setup);
        settings.keep_events(&plant.event_names());
        // No window shows a fault, so the automaton has none.
        settings.supervisor.kind = Some(&VLP);
        settings.supervisor.settings.unset(&FAULTS);
        let about = "An automaton that was learnt from windows. A state whose name ends in ? was on the frontier.";
        let title = format!("{}, as learnt", self.document.title);
        Ok(Self::of_document(Document { about: about.to_owned(), settings, ..Document::of(&title, plant) }, None)?)
    }
}
