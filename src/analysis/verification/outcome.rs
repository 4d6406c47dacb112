//! What a verification finds.

use std::hash::Hash;

use hashbrown::HashMap;

use crate::analysis::wide::WideCount;
use crate::base::{Ending, Event, Line, Plant, budgets, plant};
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
pub(super) fn onward<P: Plant<State: Hash>>(closed_loop: &P, mut state: P::State) -> Option<Line> {
    let (mut events, mut indices) = (Vec::new(), HashMap::new());
    while events.len() < budgets::LONGEST_LINE {
        if let Some(index) = indices.insert(state.clone(), events.len()) {
            return Some(Line::looping(&events[..index], &events[index..]));
        }
        let legal = plant::steps(closed_loop, &state).into_iter().filter(|(_, next)| closed_loop.is_legal(next));
        let Some((event, next)) = legal.min_by_key(|(_, next)| !indices.contains_key(next)) else {
            return Some(Line::new(events, Ending::DeadEnd));
        };
        events.push(event);
        state = next;
    }
    None
}
