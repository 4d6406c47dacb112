//! What the results depend on. They are compared with it after every change, so nothing has to remember to clear them.

use super::app::App;
use crate::base::Plant;
use crate::gui::background::key::{Key, Picture};
use crate::gui::background::results::Results;
use crate::gui::state::view_state::{Hover, Tab};

impl App {
    fn key(&self) -> Key {
        let (session, view) = (&self.session, &self.view);
        Key {
            moment: session.moment(),
            setup: session.setup().clone(),
            depth: view.depth,
            picture: Picture {
                leads_with_the_whole_tree: view.shows_the_whole_tree(),
                zoom: view.zoom.clone(),
                focus: view.focus,
                rows: view.rows,
                folding: view.folding.clone(),
                wants_stages: view.stage.is_some(),
                wants_past_horizon: session.shows().has_the_horizon(),
                wants_exact_count: view.wants_exact_count,
            },
            wants_appraisal: view.tab == Tab::Dispatcher,
            rival: (view.tab == Tab::Compare).then(|| view.rival.clone()),
        }
    }

    pub fn drop_stale_results(&mut self) {
        // Stale answers may stay on show, but not those whose events and states are another plant's.
        let revision = self.session.world().revision();
        if self.results.revision != revision {
            self.results = Results { revision, ..Results::default() };
            self.view.hover = Hover::Nothing;
            self.view.animation = Default::default();
        }
        if self.results.change_key(self.key()) {
            self.worker.abandon();
        }
        self.jobs.keep_only_those_of(self.session.problem(), self.session.opening());
    }
}
