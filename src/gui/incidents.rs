//! What has gone wrong at the tick on show, and where the other incidents are.

use super::app::{App, Preview};
use crate::atc::trouble::Trouble;
use crate::plant::Plant;

impl App {
    /// The rule that the last event broke, if it broke one.
    pub fn breach(&self) -> Option<Trouble> {
        let (session, event) = (&self.session, self.session.last_step()?.event()?);
        let is_broken = !session.world().is_legal(session.situation().state());
        is_broken.then(|| session.world().breach(&session.history().situation_at(session.cursor() - 1), event))?
    }

    /// What to show in red: a breach, the trap that a line being played has reached, or what an error puts at risk.
    pub fn at_risk(&self) -> Option<Trouble> {
        let world = self.session.world();
        if let Some(Preview { situations, events, step, .. }) = &self.preview {
            let situation = &situations[*step];
            let trap = || world.airspace()?.blocked_gate(situation.sky()?, &situation.roster);
            return step.checked_sub(1).and_then(|last| world.breach(&situations[last], events[last])).or_else(trap);
        }
        let situation = self.session.situation();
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
