//! A string of events that shows something.

use crate::plant::Event;

/// How a [`Line`] ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// Its last event breaks a rule.
    Illegal,
    /// In a state that is not marked and has no event.
    DeadEnd,
    /// In a state from which no marked state can be reached safely, though events can go on.
    Blocking,
    /// At the edge of the window, unsettled.
    Pending,
    /// In a marked state with no uncontrollable event, where the supervisor can stop.
    Safe,
}

/// Best play on both sides: the string that shows why a position has the cost that it has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// The events, in order.
    pub events: Vec<Event>,
    /// Where they lead.
    pub ending: Ending,
}
