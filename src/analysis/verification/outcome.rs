//! What a verification finds.

use crate::analysis::following::{Endings, follow};
use crate::analysis::wide::WideCount;
use crate::base::{Ending, Event, Line, Plant, plant};
use crate::plants::world::State;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    Safe,
    Controllable,
    Nonblocking,
    Maximal,
}

impl Property {
    pub const ALL: [Self; 4] = [Self::Safe, Self::Controllable, Self::Nonblocking, Self::Maximal];

    pub fn name(self) -> &'static str {
        ["safe", "controllable", "nonblocking", "maximal"][self as usize]
    }
}

pub struct Verification {
    /// The closed loop's legal states.
    pub states: WideCount,
    /// For each property, in their order, what shows that it fails.
    pub counterexamples: [Option<Counterexample>; 4],
}

/// A shortest trace of the closed loop after which a property fails.
pub struct Counterexample {
    /// An initial state of the problem without its supervisors.
    pub start: State,
    pub trace: Vec<Event>,
    /// The event that is illegal or refused, unless the state itself is at fault.
    pub event: Option<Event>,
    /// The supervisor that refuses the event.
    pub refuser: Option<String>,
    /// Where the closed loop blocks, its way on to a dead end or round a loop.
    pub onward: Option<Line>,
}

/// A way by legal events from `state` to one that has none, or else round a loop. It is `None` if that is too long.
pub(super) fn onward<P: Plant>(closed_loop: &P, state: P::State) -> Option<Line> {
    follow(state, Endings { at_a_stop: Ending::DeadEnd, in_a_loop: Ending::Blocking }, |state, is_seen| {
        let legal = plant::steps(closed_loop, state).into_iter().filter(|(_, next)| closed_loop.is_legal(next));
        legal.min_by_key(|(_, next)| is_seen(next))
    })
}
