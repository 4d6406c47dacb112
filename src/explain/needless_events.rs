//! Uncontrollable events that stand in a losing line only because the supervisor may wait for them.
//!
//! A move is forced only where no uncontrollable event can come, so the line has them all before its next move. A reader
//! then looks for their part in the breach, and there is none.

use crate::base::{Ending, Event, Line, Plant};
use crate::plants::world::{Situation, World};

/// The longest line that is tried without each of its events.
const LONGEST: usize = 64;

/// Says why `line` has such events, and gives it without them. It is `None` if it has none.
pub fn aside(world: &World, from: &Situation, line: &Line) -> Option<String> {
    if line.ending != Ending::Illegal || line.events.len() > LONGEST {
        return None;
    }
    let breach = |events: &[Event]| {
        let (&last, before) = events.split_last()?;
        world.breach(from.along(world, before).last()?, last).map(|violation| violation.clause)
    };
    let (own_breach, mut events) = (breach(&line.events), line.events.clone());
    for index in (0..events.len()).rev() {
        let Some((&event, later)) = events.get(index..).and_then(<[Event]>::split_first) else { continue };
        if !world.is_controllable(event) && later.iter().any(|&event| world.is_controllable(event)) {
            let shorter = up_to_a_breach(world, from, events[..index].iter().chain(later));
            events = shorter.filter(|shorter| breach(shorter) == own_breach).unwrap_or(events);
        }
    }
    (events != line.events).then(|| {
        format!(
            "No move is forced while another {} can come, so the line lets each come first. Without those that play no \
             part, the same breach follows: {}",
            world.info().uncontrollable_event,
            world.write_trace(from, &events)
        )
    })
}

/// Those of `events` that are active in their turn, up to the first breach. It is `None` if there is no breach.
fn up_to_a_breach<'a>(world: &World, from: &Situation, events: impl Iterator<Item = &'a Event>) -> Option<Vec<Event>> {
    let (mut position, mut taken) = (from.position.clone(), Vec::new());
    for &event in events {
        let Some(next) = position.after(world, event) else { continue };
        taken.push(event);
        if !world.is_legal(next.state()) {
            return Some(taken);
        }
        position = next;
    }
    None
}
