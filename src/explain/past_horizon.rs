//! What lies just past the horizon: the losses that this window can't see.

use super::HORIZON;
use crate::base::sorting::sort_by_key;
use crate::base::{Event, Line, Plant, SearchError};
use crate::plants::world::{Situation, World};
use crate::supervisors::Oracle;

#[derive(Clone, Debug)]
pub struct PastHorizon {
    pub situation: Situation,
    pub window: u16,
    /// The losses beyond the window, the nearest first.
    pub threats: Vec<Threat>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Threat {
    /// The move that the optimist allows, and should not. `None` if the position itself is already lost.
    pub event: Option<Event>,
    /// The least window that shows the loss.
    pub seen_from: u16,
    pub line: Line,
}

impl PastHorizon {
    pub fn of(oracle: &mut Oracle<World>, situation: &Situation, window: u16) -> Result<Self, SearchError> {
        let world = oracle.plant;
        let state = situation.state();
        let horizon = HORIZON.max(window);
        let mut threats = Vec::new();
        if oracle.lost_at(state, window)?.is_none() {
            let moves = world.listed_steps(state).into_iter();
            let moves = moves.filter(|(event, target)| world.is_controllable(*event) && world.is_legal(target));
            for (event, target) in
                std::iter::once((None, state.clone())).chain(moves.map(|(e, target)| (Some(e), target)))
            {
                let above = u16::from(event.is_some());
                if let Some(levels) = oracle.lost_at(&target, horizon - above)?.filter(|levels| levels + above > window)
                {
                    threats.push(Threat {
                        event,
                        seen_from: levels + above,
                        line: oracle.line(&target, levels)?.after(event),
                    });
                }
            }
        }
        sort_by_key(&mut threats, |threat| (threat.seen_from, threat.event.is_none()));
        Ok(Self { situation: situation.clone(), window, threats })
    }

    pub fn threat_of(&self, event: Event) -> Option<&Threat> {
        self.threats.iter().find(|threat| threat.event == Some(event))
    }
}

impl Threat {
    pub fn caption(&self) -> String {
        let now = if self.event.is_some() { "allowed now; loses" } else { "no error now; lost" };
        format!("{now} at N = {}", self.seen_from)
    }
}
