//! One tick: ask the supervisor, then the traffic, then the dispatcher.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::{Actor, Setup, Status, Step, Supervisors, dispatcher, traffic};
use crate::explain::Oracle;
use crate::limits::{Limits, SearchError};
use crate::plant::{self, Event, Plant};
use crate::supervisor::{ControlError, Decision, Vlp};
use crate::world::{Situation, State, World};

#[derive(Default)]
pub struct Tower {
    pub supervisors: Supervisors,
    /// For everyone but the supervisor, so that its work counters are its own.
    pub foresight: Vlp<World>,
}

/// What the supervisor says about a situation, and what the next tick will do unless the user does something.
#[derive(Clone, Debug)]
pub struct Outlook {
    pub decision: Decision,
    pub status: Status,
    /// The active controllable events, in the plant's order.
    pub moves: Vec<Event>,
    pub next: Step,
}

impl Outlook {
    pub fn enables(&self, event: Event) -> bool {
        self.decision.enabled.contains(&event)
    }
}

impl Status {
    pub fn of(world: &World, state: &State, decision: &Decision) -> Self {
        let active = plant::steps(world, state);
        let has = |test: &dyn Fn(Event) -> bool| active.iter().any(|&(event, _)| test(event));
        let can_act = has(&|event| world.is_controllable(event) && decision.enabled.contains(&event));
        match decision.error {
            _ if !world.is_legal(state) => Self::Breach,
            Some(ControlError::Starting) => Self::StartingError,
            Some(ControlError::RunTime) => Self::RunTimeError,
            None if active.is_empty() && world.is_marked(state) => Self::Finished,
            None if !can_act && !has(&|event| !world.is_controllable(event)) => Self::Gridlock,
            None if !can_act && has(&|event| world.is_controllable(event)) => Self::Holding,
            None => Self::Running,
        }
    }
}

impl Tower {
    /// With half the usual records. A run revisits few states, so it loses little, and its memory soon stops growing.
    pub fn for_a_long_run() -> Self {
        const MEMORY_CAP: usize = 20 << 20;
        let mut tower = Self { foresight: Vlp::with_memory_cap(MEMORY_CAP), ..Self::default() };
        tower.supervisors.vlp = Vlp::with_memory_cap(MEMORY_CAP);
        tower
    }
    pub fn act_on(
        &mut self,
        decision: Decision,
        setup: &Setup,
        situation: &Situation,
        tick: u64,
        limits: &Limits,
    ) -> Result<Outlook, SearchError> {
        let (world, state) = (&*setup.world, situation.state());
        let status = Status::of(world, state, &decision);
        let active = if status == Status::Breach { Vec::new() } else { plant::steps(world, state) };
        let (moves, notifications): (Vec<_>, Vec<_>) =
            active.into_iter().partition(|&(event, _)| world.is_controllable(event));

        // Each tick has its own dice, so a run that is rewound and left alone repeats itself.
        let mut dice = ChaCha8Rng::seed_from_u64(setup.seed);
        dice.set_stream(tick);
        let mut oracle = Oracle { plant: world, vlp: &mut self.foresight, limits };
        let next = if status == Status::Gridlock || (moves.is_empty() && notifications.is_empty()) {
            Step::Clear
        } else if let Some(event) = traffic::send(setup, &notifications, &mut oracle, &mut dice)? {
            Step::Event(event, Actor::Traffic)
        } else if status.is_error() {
            let may_wait = world.airspace().is_none() && !notifications.is_empty();
            let choice = dispatcher::fallback(setup, &moves, may_wait, &mut oracle)?;
            choice.map_or(Step::Idle, |event| Step::Event(event, Actor::Fallback))
        } else {
            let enabled: Vec<Event> =
                moves.iter().map(|&(event, _)| event).filter(|e| decision.enabled.contains(e)).collect();
            dispatcher::choose(world, situation, &enabled, &mut dice)
                .map_or(Step::Idle, |event| Step::Event(event, Actor::Dispatcher))
        };
        Ok(Outlook { decision, status, moves: moves.into_iter().map(|(event, _)| event).collect(), next })
    }
}
