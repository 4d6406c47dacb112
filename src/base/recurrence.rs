//! The recurrence's rule, which every algorithm shares.
//!
//! A legal node with levels below it costs the worst of its uncontrollable children. If it also needs a move, its best
//! controllable child counts as one more of those, and with no such child it costs ∞.

use super::alphabet::Event;
use super::plant::{Goal, Plant};

/// What an event is to the supervisor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventClass {
    /// A controllable event.
    Move,
    /// An uncontrollable event that can be counted on: if nothing else happens first, one such event will come.
    Certain,
    /// An uncontrollable event that may never come.
    Optional,
}

impl EventClass {
    #[inline]
    pub fn of<P: Plant>(plant: &P, event: Event) -> Self {
        if plant.alphabet().is_controllable(event) {
            Self::Move
        } else if plant.goal() == Goal::Orbital && plant.alphabet().is_optional(event) {
            Self::Optional
        } else {
            Self::Certain
        }
    }
}

/// Whether the supervisor must have a move to make: it may neither rest here, nor count on something happening.
#[inline]
pub fn needs_a_move(has_a_certain_event: bool, is_marked: impl FnOnce() -> bool) -> bool {
    !has_a_certain_event && !is_marked()
}

/// [`needs_a_move`] for a state whose active `events` are at hand.
pub fn needs_a_move_in<P: Plant>(plant: &P, state: &P::State, events: impl IntoIterator<Item = Event>) -> bool {
    needs_a_move(events.into_iter().any(|event| EventClass::of(plant, event) == EventClass::Certain), || {
        plant.is_marked(state)
    })
}
