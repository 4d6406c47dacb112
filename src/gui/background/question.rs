//! What the window asks of the search thread.

use crate::base::Event;
use crate::explain::deciding_lines::Folding;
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
    /// Whether the whole tree is on show, and so is worked out first. Otherwise the deciding lines are.
    pub leads_with_the_whole_tree: bool,
    pub zoom: Vec<Event>,
    pub rows: u16,
    pub folding: Folding,
    pub wants_appraisal: bool,
    pub wants_stages: bool,
    pub wants_past_horizon: bool,
    pub wants_exact_count: bool,
    /// The same moment under the second supervisor, while that is on show.
    pub rival: Option<Snapshot>,
}
