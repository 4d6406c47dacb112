//! The totals of a run.

use serde::Serialize;

use super::{Actor, Incident, Status, Step};
use crate::atc::geometry::Move;
use crate::plant;
use crate::supervisor::Decision;
use crate::world::{Situation, World};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Tally {
    pub ticks: u64,
    /// Aircraft that landed or left.
    pub flights: u64,
    /// Stretches of ticks in error, starting errors included.
    pub run_time_errors: u64,
    pub breaches: u64,
    pub gridlocks: u64,
    pub starting_errors: u64,
    pub ticks_in_error: u64,
    pub ticks_holding: u64,
    /// Decisions on which an unbounded search gave up.
    pub undecided: u64,
    pub actions: u64,
    /// Actions taken outside the supervisor.
    pub fallback_actions: u64,
    /// Summed over ticks.
    pub moves_active: u64,
    pub moves_enabled: u64,
    /// Aircraft let in or cleared for take-off, and the actions that they waited.
    pub admissions: u64,
    pub total_delay: u64,
    pub states_examined: u64,
    #[serde(skip)]
    previous: Option<Status>,
}

impl Tally {
    /// Counts a tick that takes `step` from `situation`.
    pub fn add(&mut self, world: &World, situation: &Situation, decision: &Decision, step: Step) {
        let status = Status::of(world, situation.state(), decision);
        match status.incident(self.previous.replace(status)) {
            Some(Incident::Error) => {
                self.run_time_errors += 1;
                self.starting_errors += u64::from(status == Status::StartingError);
            }
            Some(Incident::Breach) => self.breaches += 1,
            Some(Incident::Gridlock) => self.gridlocks += 1,
            None => {}
        }
        self.ticks += 1;
        self.ticks_in_error += u64::from(status.is_error());
        self.ticks_holding += u64::from(status == Status::Holding);
        self.undecided += u64::from(decision.undecided_at.is_some());
        self.states_examined += decision.work.examined;
        let active = plant::steps(world, situation.state());
        // A dead end is a gridlock too, though its status is the error.
        self.gridlocks += u64::from(status.is_error() && active.is_empty());
        for (event, _) in active.iter().filter(|&&(event, _)| status != Status::Breach && world.is_controllable(event))
        {
            self.moves_active += 1;
            self.moves_enabled += u64::from(decision.enabled.contains(event));
        }

        let Step::Event(event, actor) = step else { return };
        self.actions += u64::from(world.is_controllable(event));
        self.fallback_actions += u64::from(actor == Actor::Fallback);
        let Some(sky) = situation.sky().filter(|_| world.breach(situation, event).is_none()) else { return };
        let waited = match Move::of(event) {
            Move::Enter(_) => sky.arrival().map(|(_, delay)| delay),
            Move::TakeOff => sky.departure().map(|(_, delay)| delay),
            other => {
                self.flights += u64::from(matches!(other, Move::Land | Move::Leave(_)));
                None
            }
        };
        self.admissions += u64::from(waited.is_some());
        self.total_delay += u64::from(waited.unwrap_or(0));
    }

    /// What follows belongs to another run.
    pub fn start_again(&mut self) {
        self.previous = None;
    }
}
