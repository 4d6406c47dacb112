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
    /// What is waiting for an answer about an unsaved drawing.
    pub held_back: Option<Message>,
    /// Whether the user has agreed to close the window.
    pub is_quitting: bool,
}

impl App {
    pub fn shown(&self) -> ViewContext<'_> {
        let animation_seconds = (0.7 / self.preferences.speed).min(0.45);
        let progress = |began: f64| ((self.now - began) as f32 / animation_seconds).clamp(0.0, 1.0);
        ViewContext {
            session: &self.session,
            results: &self.results,
            view: &self.view,
            playback: &self.playback,
            animation_progress: progress(self.view.animation.began),
            growth_progress: self
                .results
                .previous_tree
                .as_ref()
                .map_or(1.0, |previous_tree| progress(previous_tree.since)),
            slow_search: self.worker.slow_search(self.now).filter(|_| !self.results.is_complete),
        }
    }

    pub fn inform(&mut self, text: String) {
        self.notice = Some(Notice::news(text, self.now));
    }

    pub fn report_failure(&mut self, text: String) {
        self.notice = Some(Notice::failure(text));
    }
}
