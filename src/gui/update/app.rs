//! The window's state, as its parts. No view sees it whole.

use crate::gui::background::jobs::Studies;
use crate::gui::background::results::Insight;
use crate::gui::background::worker::Scout;
use crate::gui::files::transfers::Files;
use crate::gui::state::alarm::Alarm;
use crate::gui::state::guide::Guide;
use crate::gui::state::notice::Notice;
use crate::gui::state::playback::Playback;
use crate::gui::state::preferences::Preferences;
use crate::gui::state::session::Session;
use crate::gui::state::view_context::Shown;
use crate::gui::state::view_state::Looking;

pub struct App {
    pub context: egui::Context,
    pub now: f64,
    pub preferences: Preferences,
    pub session: Session,
    /// The run that the last branch, reset or opening replaced.
    pub previous: Option<Session>,
    pub playback: Playback,
    pub looking: Looking,
    pub scout: Scout,
    pub insight: Insight,
    pub studies: Studies,
    pub files: Files,
    pub notice: Option<Notice>,
    pub alarm: Option<Alarm>,
    pub guide: Guide,
}

impl App {
    pub fn shown(&self) -> Shown<'_> {
        let glide_seconds = (0.7 / self.preferences.speed).min(0.45);
        let progress = |began: f64| ((self.now - began) as f32 / glide_seconds).clamp(0.0, 1.0);
        Shown {
            session: &self.session,
            insight: &self.insight,
            looking: &self.looking,
            playback: &self.playback,
            glide_progress: progress(self.looking.glide.began),
            growth_progress: self.insight.outgrown.as_ref().map_or(1.0, |outgrown| progress(outgrown.since)),
            slow_search: self.scout.slow_search(self.now).filter(|_| !self.insight.is_complete),
        }
    }

    pub fn inform(&mut self, text: String) {
        self.notice = Some(Notice::news(text, self.now));
    }

    pub fn report_failure(&mut self, text: String) {
        self.notice = Some(Notice::failure(text));
    }
}
