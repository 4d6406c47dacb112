//! Putting another problem in the window.

use super::app::App;
use crate::base::text::counted;
use crate::explain::HORIZON;
use crate::gui::background::job::Job;
use crate::gui::state::notice::Notice;
use crate::gui::state::session::Session;
use crate::gui::state::view_state::{Pane, Tab, TreeView};
use crate::platform::HOST;
use crate::scenario::{Bookmark, Problem, Shows};
use crate::sim::Dispatcher;
use crate::supervisors::{SupervisorConfig, SupervisorSettings, VLP};

/// How long a run that has just been opened stands still.
const FIRST_LOOK_SECONDS: f64 = 2.0;

impl App {
    pub fn adopt(&mut self, opened: Problem) {
        let (is_saved_run, bookmark) = (opened.history.is_some(), opened.bookmark);
        self.replace_session(Session::new(opened), is_saved_run);
        self.open_at(bookmark);
    }

    /// Opens the view that a link asks for.
    pub fn open_at(&mut self, bookmark: Bookmark) {
        self.view.is_presenting = bookmark.is_presenting;
        self.playback.is_playing &= !bookmark.is_paused;
        if bookmark.is_editing || self.session.problem().is_unfinished() {
            self.begin_editing();
        }
    }

    pub fn replace_session(&mut self, session: Session, stays_paused: bool) {
        // What is varied names a part of the problem, so it stays only with a run of the same one.
        self.jobs.sweeps.form.variation.take_if(|_| session.title() != self.session.title());
        self.previous = Some(std::mem::replace(&mut self.session, session));
        self.files.watch(&self.context, self.session.problem().origin.as_ref());
        // A budget that suited the last plant may be more than a page can afford for this one.
        self.jobs.budget.take_if(|_| HOST.has_little_memory);
        self.begin_session(stays_paused);
    }

    pub fn begin_session(&mut self, stays_paused: bool) {
        self.position_changed();
        self.view.reset();
        self.notice = None;
        let other_attitude = SupervisorSettings::of_kind(&VLP)
            .with_attitude(self.session.setup().supervision.settings().attitude().other());
        self.view.rival = SupervisorConfig::default().with(&other_attitude).at_window(self.view.depth.min(HORIZON));
        let page = self.session.open_page();
        self.view.focus = page.and_then(|page| page.focus);
        let shows = self.session.shows();
        let unplayed = page.filter(|_| self.session.awaits_its_ticks).cloned();
        self.jobs.page_ticks = unplayed.map(|page| Job::start(&self.context, move |_| Ok(page.history())));
        self.view.tree_view = if shows == Shows::Lines { TreeView::Lines } else { TreeView::Whole };
        self.view.panes.remove(&Pane::Strips);
        self.view.panes.extend((shows == Shows::Strip).then_some((Pane::Strips, true)));
        let plans = self.session.setup().dispatching.dispatcher != Dispatcher::Urgent;
        if shows == Shows::Dispatcher || (plans && page.is_none()) {
            self.view.tab = Tab::Dispatcher;
        }

        self.alarm = None;

        self.playback.is_playing = !stays_paused && page.is_none();
        self.playback.steps_owed = 0;
        self.playback.acknowledged = None;
        self.playback.last_tick_at = self.now + FIRST_LOOK_SECONDS;
        if let warnings @ 1.. = self.session.warnings().len() {
            self.playback.is_playing = false;
            let (first, tab) = (self.session.warnings().next().unwrap_or_default(), self.session.world().info().editor);
            let text = match warnings {
                1 => format!("Opened with 1 warning: {first}."),
                _ => format!(
                    "Opened with {}, which Views ▸ {tab} lists. The first: {first}.",
                    counted(warnings, "warning")
                ),
            };
            self.notice = Some(Notice::warning(text));
        }
        if shows == Shows::Editor {
            self.begin_editing();
        }
        self.links.note_an_edit(self.now);
        self.session.awaits_its_ticks = false;
    }
}
