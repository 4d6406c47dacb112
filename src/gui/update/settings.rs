//! Changing the plant, the supervisor or the dispatcher of the open run.

use super::app::App;
use crate::base::text::grouped;
use crate::gui::state::view_state::Tab;
use crate::plants::world::{AfterAnEdit, World};
use crate::platform::IS_A_PAGE;
use crate::sim::{DispatcherSettings, Setup};
use crate::supervisors::SupervisorConfig;

impl App {
    pub fn change_world(&mut self, world: World) {
        // A drawing has its own undo.
        if world.info().after_an_edit == AfterAnEdit::NewRun && self.session.draft.is_none() {
            self.keep_for_restoring();
        }
        self.note_branch();
        self.session.warnings = world.warnings();
        self.view.rival = self.view.rival.clone().carried_to(&world);
        let outcome = self.session.change_world(world);
        self.jobs.abandon_analysis();
        if self.recorded(outcome) == Some(false) && self.view.editor.is_none() {
            self.inform("The trace is not legal after this change, so it stops at its last legal event.".to_owned());
        }
    }

    pub fn set_budget(&mut self, budget: u64) {
        let most = self.session.world().info().state_budget;
        if IS_A_PAGE && budget > most {
            self.report_failure(format!(
                "A web page has too little memory for a budget of {} states: its limit for this kind of plant is {}. \
                 The desktop program has no such limit.",
                grouped(budget),
                grouped(most)
            ));
        } else {
            self.jobs.budget = Some(budget);
        }
    }

    pub fn dispatch_by(&mut self, dispatching: DispatcherSettings) {
        let is_another = dispatching.dispatcher != self.session.setup().dispatching.dispatcher;
        self.adjust(|setup| {
            setup.dispatching = dispatching;
            setup.traffic.ignore_probabilities &= !is_another;
        });
        if is_another && self.view.tab == Tab::Tree {
            self.view.tab = Tab::Dispatcher;
        }
    }

    pub fn supervise(&mut self, change: impl FnOnce(&SupervisorConfig) -> SupervisorConfig) {
        self.adjust(|setup| setup.supervision = change(&setup.supervision));
    }

    pub fn adjust(&mut self, change: impl FnOnce(&mut Setup)) {
        let before = self.session.setup().clone();
        self.session.adjust(change);
        if *self.session.setup() != before {
            self.playback.acknowledged = None;
            self.question_changed();
        }
    }
}
