//! What one tick does, and who does it.

use serde::Serialize;

use crate::base::{Event, Limits, SearchError};
use crate::plants::world::{Situation, World};
use crate::supervisors::Supervise;

/// Who made an event happen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Actor {
    /// Chance, or the adversary.
    Traffic,
    /// The dispatcher, among the enabled moves.
    Dispatcher,
    /// The fallback, which moves after an error and outside the supervisor.
    Fallback,
    /// The user.
    User,
    /// The user, with an event that the supervisor had disabled.
    Overrule,
    /// The scenario, with a change to the plant.
    Change,
    /// Nobody: the event is part of a trace that was given, not played.
    Opening,
}

/// What one tick does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Step {
    /// An event happens.
    Event(Event, Actor),
    /// Nothing happens.
    Idle,
    /// The plant goes back to its start.
    Clear,
}

impl Step {
    /// The situation after this step, or `None` for an event that is not active.
    pub(crate) fn applied_to(self, world: &World, situation: &Situation) -> Option<Situation> {
        match self {
            Self::Event(event, _) => situation.after(world, event),
            Self::Idle => Some(situation.clone()),
            Self::Clear => Some(Situation::start(world)),
        }
    }

    /// Tells `supervisor` what this step does.
    pub(crate) fn tell(
        self,
        supervisor: &mut dyn Supervise<World>,
        world: &World,
        limits: &Limits,
    ) -> Result<(), SearchError> {
        match self {
            Self::Event(event, _) => supervisor.observe(world, event, limits)?,
            Self::Clear => supervisor.restart(world),
            Self::Idle => {}
        }
        Ok(())
    }

    /// The event, if one happens.
    pub fn event(self) -> Option<Event> {
        if let Self::Event(event, _) = self { Some(event) } else { None }
    }
}
