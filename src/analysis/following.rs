//! Following one choice of event from state to state, until it stops or comes round.

use std::hash::Hash;

use hashbrown::HashMap;

use crate::base::{Ending, Event, Line, budgets};

/// What it means for a line to end in each way.
pub(super) struct Endings {
    pub at_a_stop: Ending,
    pub in_a_loop: Ending,
}

/// The line from `state` along the steps that `choose` gives, which is told what states have been passed. It is `None` if
/// that goes on for very long without a loop.
pub(super) fn follow<S: Clone + Eq + Hash>(
    mut state: S,
    endings: Endings,
    choose: impl Fn(&S, &dyn Fn(&S) -> bool) -> Option<(Event, S)>,
) -> Option<Line> {
    let (mut events, mut indices) = (Vec::new(), HashMap::new());
    while events.len() < budgets::LONGEST_LINE {
        if let Some(index) = indices.insert(state.clone(), events.len()) {
            return Some(Line { loop_from: Some(index), ..Line::new(events, endings.in_a_loop) });
        }
        let Some((event, next)) = choose(&state, &|state| indices.contains_key(state)) else {
            return Some(Line::new(events, endings.at_a_stop));
        };
        events.push(event);
        state = next;
    }
    None
}
