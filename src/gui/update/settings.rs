//! Changing the plant, the supervisor or the dispatcher of the open run.

use std::sync::Arc;

use super::app::App;
use crate::base::text::grouped;
use crate::gui::state::session::Session;
use crate::gui::state::view_state::Tab;
use crate::plants::world::{AfterAnEdit, World};
use crate::platform::HOST;
use crate::scenario::Problem;
use crate::sim::{DispatcherSettings, Setup, Unrecordable};
use crate::supervisors::SupervisorConfig;

impl App {
    /// Goes on with another version of the problem.
    pub fn revise(&mut self, revised: Problem) {
        // A warning or a failure stays until it is dismissed, and this change may have removed its cause.
        self.notice.take_if(|notice| notice.expires.is_none());
        let world = revised.setup.world.clone();
        self.change_run(&world, |session| session.revise(revised));
    }

    /// Begins in the initial state with this index.
    pub fn start_at(&mut self, index: usize) {
        let world = Arc::new(self.session.world().starting_at(index));
        let setup = Setup { world: world.clone(), ..self.session.setup().clone() };
        self.change_run(&world, |session| session.change_setup(setup));
    }

    /// Makes a `change` after which the plant is `world`. It returns whether the position survived.
    fn change_run(&mut self, world: &World, change: impl FnOnce(&mut Session) -> Result<bool, Unrecordable>) {
        if world != self.session.world() {
            // A drawing has its own undo.
            if world.info().after_an_edit == AfterAnEdit::NewRun && self.session.draft.is_none() {
                self.keep_for_restoring();
            }
            self.note_branch();
        }
        self.view.rival = self.view.rival.clone().carried_to(world);
        let outcome = change(&mut self.session);
        if self.recorded(outcome) == Some(false) && self.view.editor.is_none() {
            self.inform("The trace is not legal after this change, so it stops at its last legal event.".to_owned());
        }
    }

    pub fn set_budget(&mut self, budget: u64) {
        let most = self.session.world().info().state_budget;
        if HOST.has_little_memory && budget > most {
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
        if is_another && matches!(self.view.tab, Tab::Tree | Tab::Settings) {
            self.view.tab = Tab::Dispatcher;
        }
    }

    /// Sets N. A supervisor that was being compared at the same N stays so.
    pub fn set_window(&mut self, depth: u16) {
        if self.view.rival.depth() == Some(self.view.depth) {
            self.view.rival = self.view.rival.at_window(depth);
        }
        self.supervise(|now| now.at_window(depth));
    }

    pub fn supervise(&mut self, change: impl FnOnce(&SupervisorConfig) -> SupervisorConfig) {
        self.adjust(|setup| setup.supervision = change(&setup.supervision));
    }

    pub fn adjust(&mut self, change: impl FnOnce(&mut Setup)) {
        let before = self.session.setup().clone();
        self.session.adjust(change);
        if *self.session.setup() != before {
            self.playback.acknowledged = None;
            self.session.review();
            self.question_changed();
        }
    }
}
