//! The totals of a run.

use serde::Serialize;

use super::setup::Setup;
use super::status::{Incident, Status};
use super::step::{Actor, Step};
use crate::base::{Plant, plant};
use crate::plants::world::{Service, Situation};
use crate::supervisors::Decision;

/// The totals of a run.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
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
    /// Enabled moves, summed over ticks.
    pub moves_enabled: u64,
    /// Aircraft let in or cleared for take-off.
    pub admissions: u64,
    /// The actions for which those aircraft waited.
    pub total_delay: u64,
    /// The supervisor's work.
    pub states_examined: u64,
    /// The events' rewards, less the costs of waiting and the incidents' penalties. It is not discounted.
    #[serde(serialize_with = "rounded")]
    pub reward: f64,
    /// The most events for which any part was away from rest.
    pub longest_wait: u32,
    /// How often one of the problem's forbidden strings was completed.
    pub forbidden_strings: u64,
    #[serde(skip)]
    pub(crate) ticks_in_gridlock: u64,
    #[serde(skip)]
    previous: Option<Status>,
    /// Whether the latest tick broke a rule. That breach is counted already when the next tick finds it.
    #[serde(skip)]
    has_just_breached: bool,
}

impl Tally {
    /// Counts a tick that takes `step` from `situation`, and returns how things stood before it.
    pub(crate) fn add(&mut self, setup: &Setup, situation: &Situation, decision: &Decision, step: Step) -> Status {
        let world = &*setup.world;
        let rewards = &setup.rewards;
        let incidents_before = self.incidents();
        let active = plant::steps(world, situation.state());
        let status = Status::among(&active, world, situation.state(), decision);
        match status.incident(self.previous.replace(status)) {
            Some(Incident::Error) => {
                self.run_time_errors += 1;
                self.starting_errors += u64::from(status == Status::StartingError);
            }
            Some(Incident::Breach) => self.breaches += u64::from(!self.has_just_breached),
            Some(Incident::Gridlock) => self.gridlocks += 1,
            None => {}
        }
        self.ticks += 1;
        self.ticks_in_error += u64::from(status.is_error());
        self.ticks_holding += u64::from(status == Status::Holding);
        self.ticks_in_gridlock += u64::from(status == Status::Gridlock);
        self.undecided += u64::from(decision.undecided_at.is_some());
        self.states_examined += decision.work.examined;
        // A dead end is a gridlock too, though its status is the error.
        self.gridlocks += u64::from(status.is_error() && active.is_empty());
        for (event, _) in active.iter().filter(|&&(event, _)| status != Status::Breach && world.is_controllable(event))
        {
            self.moves_active += 1;
            self.moves_enabled += u64::from(decision.enables(*event));
        }

        // A change to the plant is not among the active events.
        let target = step.event().and_then(|event| match active.iter().find(|(other, _)| *other == event) {
            Some((_, target)) => Some(target.clone()),
            None => world.after_change(situation.state(), event),
        });
        self.has_just_breached = status != Status::Breach && target.is_some_and(|target| !world.is_legal(&target));
        self.breaches += u64::from(self.has_just_breached);

        self.reward -= rewards.penalty * (self.incidents() - incidents_before) as f64;
        self.reward -= rewards.waiting_cost * situation.waits.0.len() as f64;

        let Step::Event(event, actor) = step else { return status };
        let longest = situation.waits.0.first().map_or(0, |&(_, events)| events.saturating_add(1));
        self.longest_wait = self.longest_wait.max(longest);
        self.actions += u64::from(world.is_controllable(event));
        self.fallback_actions += u64::from(actor == Actor::Fallback);
        if let Some((_, target)) = active.iter().find(|(other, target)| *other == event && world.is_legal(target)) {
            self.reward += rewards.reward(world, situation.state(), event) - world.cost(target);
            match world.service(situation.state(), event) {
                Service::Admission { waited } => {
                    self.admissions += 1;
                    self.total_delay += u64::from(waited);
                }
                Service::Completion => self.flights += 1,
                Service::Nothing => {}
            }
        }
        status
    }

    fn incidents(&self) -> u64 {
        self.run_time_errors + self.breaches + self.gridlocks
    }

    /// Takes note that the next tick belongs to another run.
    pub(crate) fn start_again(&mut self) {
        self.previous = None;
        self.has_just_breached = false;
    }
}

/// Writes an amount without its last digits, which are the noise of a long sum.
fn rounded<S: serde::Serializer>(amount: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_f64((amount * 1e6).round() / 1e6)
}
