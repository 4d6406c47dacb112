//! Everything that the answers about the position on show depend on.

use crate::base::{Event, Revision};
use crate::explain::deciding_lines::Folding;
use crate::explain::whole_tree::Zoom;
use crate::sim::Setup;
use crate::supervisors::SupervisorConfig;

#[derive(Clone, PartialEq)]
pub struct Key {
    /// Every answer depends on this field and the next two.
    pub moment: Revision,
    pub setup: Setup,
    /// The depth of the tree to draw.
    pub depth: u16,
    pub picture: Picture,
    pub extras: Extras,
    /// The second supervisor, while that is on show.
    pub rival: Option<SupervisorConfig>,
}

/// What only the pictures of the tree depend on.
#[derive(Clone, PartialEq)]
pub struct Picture {
    /// Whether the whole tree is on show, and so is worked out first. Otherwise the deciding lines are.
    pub leads_with_the_whole_tree: bool,
    pub zoom: Zoom,
    /// The move whose deciding line the user has asked for.
    pub focus: Option<Event>,
    pub rows: u16,
    pub folding: Folding,
    pub wants_stages: bool,
}

/// The answers that are worked out only while they are wanted.
#[derive(Clone, Copy, PartialEq)]
pub struct Extras {
    pub wants_appraisal: bool,
    pub wants_past_horizon: bool,
    pub wants_exact_count: bool,
}
