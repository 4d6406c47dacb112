//! The totals of a run.

use serde::Serialize;

use super::{Actor, Incident, Status, Step};
use crate::plant::{self, Plant};
use crate::supervisor::Decision;
use crate::world::{Service, Situation, World};

/// The totals of a run.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Tally {
    /// Ticks played.
    pub ticks: u64,
    /// Aircraft that landed or left.
    pub flights: u64,
    /// Stretches of ticks in error, starting errors included.
    pub run_time_errors: u64,
    /// Rules broken.
    pub breaches: u64,
    /// Gridlocks and dead ends.
    pub gridlocks: u64,
    /// The stretches of error that began on the empty trace.
    pub starting_errors: u64,
    /// Ticks in any error.
    pub ticks_in_error: u64,
    /// Ticks spent holding.
    pub ticks_holding: u64,
    /// Decisions on which an unbounded search gave up.
    pub undecided: u64,
    /// Controllable events taken.
    pub actions: u64,
    /// Actions taken outside the supervisor.
    pub fallback_actions: u64,
    /// Active moves, summed over ticks.
    pub moves_active: u64,
    /// The enabled ones among them.
    pub moves_enabled: u64,
    /// Aircraft let in or cleared for take-off.
    pub admissions: u64,
    /// The actions that those waited.
    pub total_delay: u64,
    /// The supervisor's work.
    pub states_examined: u64,
    #[serde(skip)]
    previous: Option<Status>,
}

impl Tally {
    /// Counts a tick that takes `step` from `situation`.
    pub(crate) fn add(&mut self, world: &World, situation: &Situation, decision: &Decision, step: Step) {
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
        if active.iter().any(|(other, target)| *other == event && world.is_legal(target)) {
            match world.service(situation.state(), event) {
                Service::Admission { waited } => {
                    self.admissions += 1;
                    self.total_delay += u64::from(waited);
                }
                Service::Completion => self.flights += 1,
                Service::Nothing => {}
            }
        }
    }

    /// What follows belongs to another run.
    pub(crate) fn start_again(&mut self) {
        self.previous = None;
    }
}
