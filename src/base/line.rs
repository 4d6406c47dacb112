//! A line: a string of events that shows why a position is won or lost.

use serde::Serialize;

use super::alphabet::Event;

/// How a [`Line`] ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ending {
    /// The last event breaks a rule.
    Illegal,
    /// The line ends in a state that is not marked, and has no event but optional ones.
    DeadEnd,
    /// The line ends in a state from which no marked state can be reached safely, though events can go on.
    Blocking,
    /// The line ends at the edge of the window, unsettled.
    Pending,
    /// The line ends in a marked state with no uncontrollable event, where the supervisor can stop.
    Safe,
}

/// Best play on both sides: the string that shows why a position has the cost that it has.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Line {
    /// The events, in order.
    pub events: Vec<Event>,
    /// Where they lead.
    pub ending: Ending,
    /// Set if the line ends in a loop. The events from this index on return to the state before them, and can repeat
    /// for ever.
    pub loop_from: Option<usize>,
    /// Under the orbital goal, the part that is never at rest in that loop.
    pub starving: Option<usize>,
}

impl Line {
    /// A line that stops.
    pub fn new(events: Vec<Event>, ending: Ending) -> Self {
        Self { events, ending, loop_from: None, starving: None }
    }

    /// A livelock: `stem`, and then `cycle` again and again.
    pub fn looping(stem: &[Event], cycle: &[Event]) -> Self {
        Self { events: [stem, cycle].concat(), ending: Ending::Blocking, loop_from: Some(stem.len()), starving: None }
    }

    /// The line's events, with any loop repeated often enough for a viewer to see that it is one.
    pub(crate) fn unrolled(&self) -> Vec<Event> {
        let cycle = self.loop_from.and_then(|index| self.events.get(index..)).unwrap_or_default();
        [&self.events, cycle, cycle].concat()
    }

    /// The same line, begun one event earlier if there is a `first`.
    pub(crate) fn after(mut self, first: Option<Event>) -> Self {
        if let Some(first) = first {
            self.events.insert(0, first);
            self.loop_from = self.loop_from.map(|index| index + 1);
        }
        self
    }
}
