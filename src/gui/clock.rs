//! Time: when the run ticks, when a line being played goes on, and when the window next needs a frame.

use std::time::Duration;

use super::app::{App, Preview};
use super::message::Dispatch;
use crate::plant::Event;
use crate::sim::{Actor, Status, Step};

const SECONDS_PER_LINE_STEP: f64 = 1.0;

impl App {
    pub fn start_preview(&mut self, events: Vec<Event>) {
        let situations = self.session.situation().along(self.session.world(), &events);
        let events = events[..situations.len() - 1].to_vec();
        self.preview =
            Some(Preview { events, situations, step: 0, next_at: Some(self.now + SECONDS_PER_LINE_STEP / 2.0) });
    }

    /// Whether manual mode is waiting for the user to choose a move.
    pub fn awaits_the_user(&self) -> bool {
        let is_a_choice = |step| matches!(step, Step::Event(_, Actor::Dispatcher | Actor::Fallback));
        self.dispatch == Dispatch::Manual
            && !self.session.can_replay()
            && self
                .insight
                .outlook()
                .is_some_and(|outlook| is_a_choice(outlook.next) || outlook.status == Status::Gridlock)
    }

    fn next_tick_at(&self) -> f64 {
        self.last_tick_at + 1.0 / f64::from(self.preferences.speed)
    }

    /// Lets time pass: for the line being played, and for the run.
    pub fn advance(&mut self) {
        if let Some(preview) = self.preview.as_mut().filter(|preview| preview.next_at.is_some_and(|at| at <= self.now))
        {
            preview.step = (preview.step + 1).min(preview.events.len());
            preview.next_at = (preview.step < preview.events.len()).then_some(self.now + SECONDS_PER_LINE_STEP);
        }
        if let Some(Err(_)) = self.insight.verdict.fresh() {
            (self.is_playing, self.steps_owed) = (false, 0);
        }
        let Some(outlook) = self.insight.outlook() else { return };
        let cursor = self.session.cursor();
        let is_new_incident = outlook.status.incident(self.session.history().status_before(cursor)).is_some();
        if is_new_incident && self.preferences.pauses_on_incidents && self.acknowledged != Some(cursor) {
            self.is_playing = false;
        }
        // Each tick's tree is worth a short wait, but not a long one.
        let is_drawn = self.insight.picture.fresh().is_some() || self.slow_search().is_some();
        let is_due = self.is_playing && is_drawn && self.now >= self.next_tick_at() && !self.awaits_the_user();
        if self.steps_owed > 0 || is_due {
            self.steps_owed = self.steps_owed.saturating_sub(1);
            self.tick(outlook.next);
        }
    }

    /// Asks for a frame only when something is due. Answers from other threads ask for their own.
    pub fn schedule_wake_up(&self) {
        const PROGRESS_SECONDS: f64 = 0.2;
        let is_ticking = self.is_playing && !self.awaits_the_user() && self.next_tick_at() > self.now;
        let due = [
            (self.glide_progress() < 1.0).then_some(self.now),
            is_ticking.then(|| self.next_tick_at()),
            self.preview.as_ref().and_then(|preview| preview.next_at),
            self.notice.as_ref().and_then(|notice| notice.expires),
            (self.studies.are_running() || !self.insight.is_complete).then_some(self.now + PROGRESS_SECONDS),
        ];
        if let Some(soonest) = due.into_iter().flatten().min_by(f64::total_cmp) {
            self.context.request_repaint_after(Duration::from_secs_f64((soonest - self.now).max(0.0)));
        }
    }
}
