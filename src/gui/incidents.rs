//! What has gone wrong at the tick on show, and where the other incidents are.

use super::app::{App, Preview};
use crate::atc::trouble::Trouble;
use crate::plant::{Event, Plant};
use crate::world::Situation;

impl App {
    /// If what is on show is a breach: the situation before it, and the event.
    pub fn before_breach(&self) -> Option<(Situation, Event)> {
        let session = &self.session;
        if session.world().is_legal(self.shown_situation().state()) {
            return None;
        }
        match &self.preview {
            Some(Preview { situations, events, step, .. }) => {
                step.checked_sub(1).map(|last| (situations[last].clone(), events[last]))
            }
            None => {
                session.last_step()?.event().map(|event| (session.history().situation_at(session.cursor() - 1), event))
            }
        }
    }

    pub fn breach(&self) -> Option<Trouble> {
        self.before_breach().and_then(|(before, event)| self.session.world().breach(&before, event))
    }

    /// What to show in red: a breach, the trap that a line being played has reached, or what an error puts at risk.
    pub fn at_risk(&self) -> Option<Trouble> {
        let situation = self.shown_situation();
        if self.preview.is_some() {
            return self
                .breach()
                .or_else(|| self.session.world().airspace()?.blocked_gate(situation.sky()?, &situation.roster));
        }
        let is_in_error = self.insight.verdict_on(situation).is_some_and(|verdict| verdict.outlook.status.is_error());
        let threat =
            || Some(self.insight.reasons_on(situation).filter(|_| is_in_error)?.position.as_ref()?.at_risk.clone());
        self.breach().or_else(threat)
    }

    /// The tick of the last incident before the one on show.
    pub fn incident_before(&self) -> Option<usize> {
        let incidents = self.session.history().incidents();
        Some(incidents[..incidents.partition_point(|&(tick, _)| tick < self.session.cursor())].last()?.0)
    }

    pub fn incident_after(&self) -> Option<usize> {
        let incidents = self.session.history().incidents();
        Some(incidents.get(incidents.partition_point(|&(tick, _)| tick <= self.session.cursor()))?.0)
    }
}
