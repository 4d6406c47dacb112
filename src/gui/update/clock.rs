//! Time: when the run ticks, when a line being played goes on, and when the window next needs a frame.

use std::time::Duration;

use super::app::App;
use crate::base::Event;
use crate::gui::state::alarm::Alarm;
use crate::gui::state::view_state::Preview;
use crate::sim::Status;

const SECONDS_PER_LINE_STEP: f64 = 1.0;
const TICKS_OF_AN_INCIDENT: f64 = 2.5;

impl App {
    pub fn start_preview(&mut self, events: Vec<Event>) {
        let situations = self.session.situation().along(self.session.world(), &events);
        let events = events[..situations.len() - 1].to_vec();
        self.view.preview =
            Some(Preview { events, situations, step: 0, next_at: Some(self.now + SECONDS_PER_LINE_STEP / 2.0) });
    }

    fn next_tick_at(&self) -> f64 {
        // An incident is given a little longer on the screen.
        let before = self.session.history().status_before(self.session.cursor());
        let is_an_incident = self.results.outlook().is_some_and(|outlook| outlook.status.incident(before).is_some());
        self.playback.last_tick_at
            + if is_an_incident { TICKS_OF_AN_INCIDENT } else { 1.0 } / f64::from(self.preferences.speed)
    }

    /// Lets time pass: for the line being played, and for the run.
    pub fn advance(&mut self) {
        self.alarm.take_if(|alarm| alarm.expires <= self.now);
        if let Some(preview) =
            self.view.preview.as_mut().filter(|preview| preview.next_at.is_some_and(|at| at <= self.now))
        {
            preview.step = (preview.step + 1).min(preview.events.len());
            preview.next_at = (preview.step < preview.events.len()).then_some(self.now + SECONDS_PER_LINE_STEP);
        }
        if let Some(Err(_)) = self.results.verdict.fresh() {
            self.playback.is_playing = false;
            self.playback.steps_owed = 0;
        }
        let Some(outlook) = self.results.outlook().filter(|_| self.files.opening.is_none()) else { return };
        if self.session.exercise_under_way().is_some() {
            return self.step_in_the_game(&outlook.clone());
        }
        let cursor = self.session.cursor();
        let is_new_incident = outlook.status.incident(self.session.history().status_before(cursor)).is_some();
        if is_new_incident && self.preferences.pauses_on_incidents && self.playback.acknowledged != Some(cursor) {
            self.playback.is_playing = false;
        }
        // Each tick's tree is worth a short wait, but not a long one.
        let has_its_tree = if self.view.shows_the_whole_tree() {
            self.results.whole_tree.fresh().is_some()
        } else {
            self.results.picture.fresh().is_some()
        };
        let is_drawn = has_its_tree || self.results.is_complete || self.shown().slow_search.is_some();
        let is_due =
            self.playback.is_playing && is_drawn && self.now >= self.next_tick_at() && !self.shown().awaits_the_user();
        if self.playback.steps_owed > 0 || is_due {
            self.playback.steps_owed = self.playback.steps_owed.saturating_sub(1);
            let next = outlook.next;
            if is_due && is_new_incident && outlook.status != Status::Gridlock {
                let root_cause = self.shown().at_risk().map(|violation| violation.clause).unwrap_or_default();
                let fix = self.results.remedies.fresh().and_then(|remedies| remedies.fix.clone());
                self.alarm = Some(Alarm::new(cursor, outlook.status, root_cause, fix, self.now));
            }
            self.tick(next);
        }
    }

    /// Asks for a frame only when something is due. Answers from other threads ask for their own.
    pub fn schedule_wake_up(&self) {
        const PROGRESS_SECONDS: f64 = 0.2;
        let shown = self.shown();
        let is_ticking = self.playback.is_playing && !shown.awaits_the_user() && self.next_tick_at() > self.now;
        let due = [
            (shown.animation_progress.min(shown.growth_progress).min(shown.ghost_progress) < 1.0).then_some(self.now),
            is_ticking.then(|| self.next_tick_at()),
            self.view.preview.as_ref().and_then(|preview| preview.next_at),
            self.next_call_at(),
            self.notice.as_ref().and_then(|notice| notice.expires),
            self.alarm.as_ref().map(|alarm| alarm.expires),
            self.links.keep_at.map(|at| at.max(self.now + PROGRESS_SECONDS / 2.0)),
            (self.jobs.are_running() || !self.results.is_complete).then_some(self.now + PROGRESS_SECONDS),
        ];
        if let Some(soonest) = due.into_iter().flatten().min_by(f64::total_cmp) {
            self.context.request_repaint_after(Duration::from_secs_f64((soonest - self.now).max(0.0)));
        }
    }
}
