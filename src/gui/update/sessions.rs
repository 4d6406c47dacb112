//! Putting another problem in the window.

use super::app::App;
use crate::base::text::counted;
use crate::experiment::measure::Measure;
use crate::explain::HORIZON;
use crate::explain::stage::Stage;
use crate::gui::background::job::Job;
use crate::gui::background::sweeps::{Axis, SweepForm};
use crate::gui::state::notice::Notice;
use crate::gui::state::playback::{Dispatch, Playback};
use crate::gui::state::session::Session;
use crate::gui::state::view_state::{Pane, Tab, TreeView};
use crate::platform::HOST;
use crate::scenario::{Bookmark, Page, Problem, Shows};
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
        if (bookmark.is_editing || self.session.problem().is_unfinished())
            && self.session.exercise_under_way().is_none()
        {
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
        self.pause_and_reset_the_view();
        let other_attitude = SupervisorSettings::of_kind(&VLP)
            .with_attitude(self.session.setup().supervision.settings().attitude().other());
        self.view.rival = SupervisorConfig::default().with(&other_attitude).at_window(self.view.depth.min(HORIZON));
        let page = self.session.open_page();
        let unplayed = page.filter(|_| self.session.awaits_its_ticks).cloned();
        self.jobs.page_ticks = unplayed.map(|page| Job::start(&self.context, move |_| Ok(page.history())));
        self.playback.is_playing = !stays_paused && page.is_none() && self.session.exercise.is_none();
        self.playback.last_tick_at += if self.playback.is_playing { FIRST_LOOK_SECONDS } else { 0.0 };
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
        self.links.note_an_edit(self.now);
        self.session.awaits_its_ticks = false;
    }

    /// Pauses, and forgets how the last run was being looked at. A page or an exercise also gets the usual panes and
    /// controls back, since its text counts on them.
    pub fn pause_and_reset_the_view(&mut self) {
        self.position_changed();
        self.view.reset();
        (self.notice, self.alarm, self.jobs.practice) = Default::default();
        self.view.panes.remove(&Pane::Strips);
        let has_a_text = self.session.open_page().is_some() || self.session.exercise.is_some();
        if has_a_text {
            self.view.panes.clear();
        }
        let dispatch = if has_a_text { Dispatch::Automatic } else { self.playback.dispatch };
        self.playback = Playback { dispatch, last_tick_at: self.now, ..Playback::default() };
        self.show_what_the_page_shows();
    }

    pub fn show_what_the_page_shows(&mut self) {
        let (shows, is_under_way) = (self.session.shows(), self.session.exercise_under_way().is_some());
        let page = self.session.open_page().filter(|_| !is_under_way);
        let is_at_its_position = |page: &&Page| page.opening == self.session.history().trace_at(self.session.cursor());
        self.view.focus = page.filter(is_at_its_position).and_then(|page| page.focus);
        self.view.tree_view = if shows == Shows::Lines { TreeView::Lines } else { TreeView::Whole };
        self.view.stage = (shows == Shows::Stages).then_some(Stage::Project);
        self.view.panes.extend((shows == Shows::Strip).then_some((Pane::Strips, true)));
        self.view.panes.extend(page.filter(|page| !page.then.is_empty()).map(|_| (Pane::Timeline, true)));
        let plans = self.session.setup().dispatching.dispatcher != Dispatcher::Urgent;
        self.view.tab = match shows {
            Shows::Dispatcher => Tab::Dispatcher,
            Shows::Analysis => Tab::Analysis,
            Shows::Compare => Tab::Compare,
            _ if plans && page.is_none() && self.session.exercise.is_none() => Tab::Dispatcher,
            _ => Tab::Tree,
        };
        if shows == Shows::Compare {
            let (axis, measure) =
                if plans { (Axis::Horizon, Measure::Reward) } else { (Axis::Window, Measure::RunTimeErrors) };
            (self.jobs.sweeps.form, self.jobs.sweeps.measure) = (SweepForm { axis, ..SweepForm::default() }, measure);
        }
        if shows == Shows::Editor {
            self.begin_editing();
        }
    }
}
