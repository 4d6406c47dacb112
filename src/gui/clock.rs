//! Time: when the run ticks, when a line being played goes on, and when the window next needs a frame.

use std::time::Duration;

use super::app::App;
use super::looking::Preview;
use crate::plant::Event;

const SECONDS_PER_LINE_STEP: f64 = 1.0;

impl App {
    pub fn start_preview(&mut self, events: Vec<Event>) {
        let situations = self.session.situation().along(self.session.world(), &events);
        let events = events[..situations.len() - 1].to_vec();
        self.looking.preview =
            Some(Preview { events, situations, step: 0, next_at: Some(self.now + SECONDS_PER_LINE_STEP / 2.0) });
    }

    fn next_tick_at(&self) -> f64 {
        self.playback.last_tick_at + 1.0 / f64::from(self.preferences.speed)
    }

    /// Lets time pass: for the line being played, and for the run.
    pub fn advance(&mut self) {
        if let Some(preview) =
            self.looking.preview.as_mut().filter(|preview| preview.next_at.is_some_and(|at| at <= self.now))
        {
            preview.step = (preview.step + 1).min(preview.events.len());
            preview.next_at = (preview.step < preview.events.len()).then_some(self.now + SECONDS_PER_LINE_STEP);
        }
        if let Some(Err(_)) = self.insight.verdict.fresh() {
            (self.playback.is_playing, self.playback.steps_owed) = (false, 0);
        }
        let Some(outlook) = self.insight.outlook() else { return };
        let cursor = self.session.cursor();
        let is_new_incident = outlook.status.incident(self.session.history().status_before(cursor)).is_some();
        if is_new_incident && self.preferences.pauses_on_incidents && self.playback.acknowledged != Some(cursor) {
            self.playback.is_playing = false;
        }
        // Each tick's tree is worth a short wait, but not a long one.
        let is_drawn = self.insight.picture.fresh().is_some() || self.shown().slow_search.is_some();
        let is_due =
            self.playback.is_playing && is_drawn && self.now >= self.next_tick_at() && !self.shown().awaits_the_user();
        if self.playback.steps_owed > 0 || is_due {
            self.playback.steps_owed = self.playback.steps_owed.saturating_sub(1);
            self.tick(outlook.next);
        }
    }

    /// Asks for a frame only when something is due. Answers from other threads ask for their own.
    pub fn schedule_wake_up(&self) {
        const PROGRESS_SECONDS: f64 = 0.2;
        let is_ticking = self.playback.is_playing && !self.shown().awaits_the_user() && self.next_tick_at() > self.now;
        let due = [
            (self.shown().glide_progress < 1.0).then_some(self.now),
            is_ticking.then(|| self.next_tick_at()),
            self.looking.preview.as_ref().and_then(|preview| preview.next_at),
            self.notice.as_ref().and_then(|notice| notice.expires),
            (self.studies.are_running() || !self.insight.is_complete).then_some(self.now + PROGRESS_SECONDS),
        ];
        if let Some(soonest) = due.into_iter().flatten().min_by(f64::total_cmp) {
            self.context.request_repaint_after(Duration::from_secs_f64((soonest - self.now).max(0.0)));
        }
    }
}
