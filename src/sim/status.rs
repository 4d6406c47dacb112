//! How things stand between two ticks, and which of those moments are incidents.

use serde::{Deserialize, Serialize};

use crate::base::{Event, Plant, plant};
use crate::plants::world::{State, World};
use crate::supervisors::{ControlError, Decision};

/// How things stand between two ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// There is no error, and a move is enabled or none is active.
    Running,
    /// Every action is disabled, with no error, and an uncontrollable event can still come.
    Holding,
    /// Every action is disabled, with no error, and no uncontrollable event can come.
    Gridlock,
    /// The plant has come to rest in a marked state with no events.
    Finished,
    /// The supervisor does not accept the position.
    RunTimeError,
    /// The supervisor does not accept the position, and the trace is empty.
    StartingError,
    /// A rule has been broken.
    Breach,
}

impl Status {
    pub(crate) fn of(world: &World, state: &State, decision: &Decision) -> Self {
        Self::among(&plant::steps(world, state), world, state, decision)
    }

    /// As [`of`](Self::of), with the state's `active` events at hand.
    pub(crate) fn among(active: &[(Event, State)], world: &World, state: &State, decision: &Decision) -> Self {
        let has = |test: &dyn Fn(Event) -> bool| active.iter().any(|&(event, _)| test(event));
        let can_act = has(&|event| world.is_controllable(event) && decision.enables(event));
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

    /// The status as it is shown.
    pub fn name(self) -> &'static str {
        match self {
            Self::Running => "running",
            Self::Holding => "holding",
            Self::Gridlock => "gridlock",
            Self::Finished => "finished",
            Self::RunTimeError => "run-time error",
            Self::StartingError => "starting error",
            Self::Breach => "breach",
        }
    }

    /// Whether it is a run-time error or a starting error.
    pub fn is_error(self) -> bool {
        matches!(self, Self::RunTimeError | Self::StartingError)
    }

    /// The incident that begins here, given the status a tick earlier.
    pub(crate) fn incident(self, previous: Option<Self>) -> Option<Incident> {
        match self {
            Self::Breach => Some(Incident::Breach),
            Self::Gridlock => Some(Incident::Gridlock),
            _ => (self.is_error() && !previous.is_some_and(Self::is_error)).then_some(Incident::Error),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Incident {
    /// The first of a stretch of ticks in error.
    Error,
    Breach,
    Gridlock,
}
