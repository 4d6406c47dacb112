//! The window's state, as its parts. No view sees it whole.

use crate::gui::background::jobs::Jobs;
use crate::gui::background::results::Results;
use crate::gui::background::worker::Worker;
use crate::gui::files::links::Links;
use crate::gui::files::transfers::Files;
use crate::gui::state::alarm::Alarm;
use crate::gui::state::guide::Guide;
use crate::gui::state::message::Message;
use crate::gui::state::notice::Notice;
use crate::gui::state::playback::Playback;
use crate::gui::state::preferences::Preferences;
use crate::gui::state::progress::Progress;
use crate::gui::state::session::Session;
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::ViewState;

pub struct App {
    pub context: egui::Context,
    pub now: f64,
    pub preferences: Preferences,
    pub session: Session,
    /// The run that the last branch, reset or opening replaced.
    pub previous: Option<Session>,
    pub playback: Playback,
    pub view: ViewState,
    pub worker: Worker,
    pub results: Results,
    pub jobs: Jobs,
    pub files: Files,
    pub links: Links,
    pub notice: Option<Notice>,
    pub alarm: Option<Alarm>,
    pub guide: Guide,
    pub progress: Progress,
    /// What the views are given while an exercise hides the verdicts, so that none of them can give one away.
    pub no_results: Results,
    /// The zoom that presenting has put in place of the user's own.
    pub presenting_zoom: Option<f32>,
    /// What is waiting for an answer about an unsaved drawing.
    pub held_back: Option<Message>,
    /// Whether the user has agreed to close the window.
    pub is_quitting: bool,
}

impl App {
    pub fn shown(&self) -> ViewContext<'_> {
        const GHOST_SECONDS_PER_EVENT: f32 = 0.6;
        const LONGEST_GHOST_FLIGHT: f32 = 6.0;
        let progress = |began: f64, seconds: f32| {
            if self.preferences.has_motion { ((self.now - began) as f32 / seconds).clamp(0.0, 1.0) } else { 1.0 }
        };
        let tick_seconds = 1.0 / self.preferences.speed;
        let growth = self.results.previous_tree.as_ref().map(|previous| previous.since);
        let mut shown = ViewContext {
            session: &self.session,
            results: if self.session.hides_the_verdicts() { &self.no_results } else { &self.results },
            view: &self.view,
            playback: &self.playback,
            preferences: self.preferences,
            animation_progress: progress(self.view.animation.began, (0.8 * tick_seconds).min(0.8)),
            growth_progress: growth.map_or(1.0, |since| progress(since, (0.6 * tick_seconds).min(0.35))),
            ghost_progress: 1.0,
            diagnosis: self.jobs.diagnosis.as_ref().filter(|_| !self.session.hides_the_verdicts()),
            slow_search: self.worker.slow_search(self.now).filter(|_| !self.results.is_complete),
        };
        if let Some(line) = shown.topic().filter(|topic| topic.is_chosen).and_then(|topic| topic.loss()) {
            let seconds = (GHOST_SECONDS_PER_EVENT * line.events.len() as f32).min(LONGEST_GHOST_FLIGHT);
            shown.ghost_progress = progress(self.view.chosen_at, seconds);
        }
        shown
    }

    pub fn inform(&mut self, text: String) {
        self.notice = Some(Notice::news(text, self.now));
    }

    pub fn report_failure(&mut self, text: String) {
        self.notice = Some(Notice::failure(text));
    }
}
