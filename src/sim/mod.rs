//! A seeded run. The *supervisor* enables and disables, the *traffic* sends uncontrollable events, and the
//! *dispatcher* takes one of the enabled actions.

mod dispatcher;
mod history;
mod run;
mod setup;
mod supervisors;
pub mod sweep;
pub mod table;
mod tally;
mod tower;
mod traffic;

#[cfg(test)]
mod tests;

pub use history::{History, MOST_TICKS, Unrecordable};
pub use run::{Run, replay};
pub use setup::{Algorithm, Rate, Setup, Stance, Supervision, Traffic, TrafficKind};
pub use supervisors::Supervisors;
pub use tally::Tally;
pub use tower::{Outlook, Tower};

use serde::{Deserialize, Serialize};

use crate::plant::Event;
use crate::world::{Situation, World};

/// How things stand between two ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Running,
    /// Every action is disabled, with no error, and an uncontrollable event can still come.
    Holding,
    /// The same, but none can.
    Gridlock,
    /// The plant has come to rest in a marked state with no events.
    Finished,
    RunTimeError,
    StartingError,
    /// A rule has been broken.
    Breach,
}

impl Status {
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

    pub fn is_error(self) -> bool {
        matches!(self, Self::RunTimeError | Self::StartingError)
    }

    /// The incident that begins here, given the status a tick earlier.
    pub fn incident(self, previous: Option<Self>) -> Option<Incident> {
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

/// Who made an event happen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Actor {
    Traffic,
    Dispatcher,
    /// After an error, outside the supervisor.
    Fallback,
    User,
    /// The user, with an event that the supervisor had disabled.
    Overrule,
    /// Part of a trace that was given, not played.
    Opening,
}

/// What one tick does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Event(Event, Actor),
    Idle,
    /// Back to the plant's start.
    Clear,
}

impl Step {
    /// `None` for an event that is not active.
    pub fn applied_to(self, world: &World, situation: &Situation) -> Option<Situation> {
        match self {
            Self::Event(event, _) => situation.after(world, event),
            Self::Idle => Some(situation.clone()),
            Self::Clear => Some(Situation::start(world)),
        }
    }

    pub fn event(self) -> Option<Event> {
        if let Self::Event(event, _) = self { Some(event) } else { None }
    }
}
