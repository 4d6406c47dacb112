//! The position and the supervisor that an exercise is about.

use std::sync::Arc;

use super::kind::ExerciseKind;
use crate::base::{Attitude, Ending, Event, Limits, Line, Plant, SearchError, Unit, budgets, plant};
use crate::explain::findings::Exhibit;
use crate::plants::world::{Situation, State, World};
use crate::sim::Setup;
use crate::supervisors::Oracle;
use crate::supervisors::lookahead::vlp::Vlp;

/// A position under plain lookahead. Exercises are about no other supervisor.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    pub world: Arc<World>,
    /// The legal trace that leads to the position.
    pub trace: Vec<Event>,
    pub attitude: Attitude,
    pub window: u16,
}

impl Instance {
    /// The position after `trace`, with the attitude and N of `setup`. `depth` is N if the supervisor has none. A game is
    /// always against the optimist, and “be the neighbours” begins at the plant's start.
    pub(crate) fn of(kind: ExerciseKind, setup: &Setup, trace: &[Event], depth: Option<u16>) -> Self {
        const USUAL_WINDOW: u16 = 3;
        Self {
            world: setup.world.clone(),
            trace: if kind == ExerciseKind::Neighbours { Vec::new() } else { trace.to_vec() },
            attitude: if kind.is_a_game() { Attitude::Optimistic } else { setup.supervision.settings().attitude() },
            window: setup.supervision.depth().or(depth).unwrap_or(USUAL_WINDOW),
        }
    }

    pub(crate) fn situation(&self) -> Situation {
        let start = Situation::start(&self.world);
        start.along(&self.world, &self.trace).pop().unwrap_or(start)
    }

    /// Does `search` with records of its own.
    pub(super) fn with_an_oracle<T>(&self, limits: &Limits, search: impl FnOnce(&mut Oracle<World>) -> T) -> T {
        let vlp = &mut Vlp::with_memory_cap(budgets::RECORD_BYTES);
        search(&mut Oracle { plant: &*self.world, vlp, limits })
    }

    /// The moves that the supervisor enables in `state`, or `None` if it has an error there.
    pub(super) fn enabled_in(
        &self,
        state: &State,
        oracle: &mut Oracle<World>,
    ) -> Result<Option<Vec<Event>>, SearchError> {
        let meter = &mut oracle.limits.meter(budgets::VLP_DECISION, Unit::States);
        if !oracle.accepts(state, self.window, self.attitude, meter)? {
            return Ok(None);
        }
        let mut enabled = Vec::new();
        for (event, target) in plant::steps(&*self.world, state) {
            if self.world.is_controllable(event) && oracle.accepts(&target, self.window - 1, self.attitude, meter)? {
                enabled.push(event);
            }
        }
        Ok(Some(enabled))
    }

    /// The position after `events` more, with `line` played from there and its first event explained.
    pub(super) fn exhibit(&self, events: &[Event], line: Vec<Event>) -> Exhibit {
        let start = self.world.initial_states().iter().position(|state| *state == self.world.start());
        Exhibit {
            start: start.unwrap_or_default(),
            trace: [&self.trace, events].concat(),
            focus: line.first().copied().filter(|&event| self.world.is_controllable(event)),
            attitude: self.attitude,
            window: Some(self.window.into()),
            line,
        }
    }
}

/// How `line` ends when it is played from `from`, as a clause.
pub(super) fn ending_in_words(world: &World, from: &Situation, line: &Line) -> String {
    match (line.ending, world.root_cause(from, &line.events)) {
        (Ending::Illegal, Some(violation)) => format!("ends in a breach: {}", violation.clause),
        (Ending::Illegal, None) => "ends in a breach".to_owned(),
        (Ending::DeadEnd, _) => "ends where the plant is not marked and has no move".to_owned(),
        (Ending::Blocking, _) => "never comes to a marked state".to_owned(),
        (Ending::Pending, _) => "reaches the horizon with nothing settled".to_owned(),
        (Ending::Safe, _) => "ends where the plant can safely rest".to_owned(),
    }
}
