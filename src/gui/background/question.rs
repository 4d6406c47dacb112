//! What the window asks of the search thread.

use super::key::{Finished, Picture};
use crate::base::Event;
use crate::plants::world::Situation;
use crate::sim::Snapshot;

pub struct Question {
    pub snapshot: Snapshot,
    /// The last events with their ticks, and the situation before them.
    pub recent: (Situation, Vec<(usize, Event)>),
    /// The trace that a reset goes back to.
    pub opening: Vec<Event>,

    /// The depth of the tree to draw.
    pub depth: u16,
    pub picture: Picture,
    pub wants_appraisal: bool,
    /// The same moment under the second supervisor, while that is on show.
    pub rival: Option<Snapshot>,
    pub finished: Finished,
}
