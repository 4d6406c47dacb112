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
    /// Whether the dispatcher's view of the moves is on show.
    pub wants_appraisal: bool,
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
    /// Whether the line that is drawn may be one that lies past the horizon.
    pub wants_past_horizon: bool,
    pub wants_exact_count: bool,
}

/// Which results have been worked out in full, and still stand. A new question leaves those alone.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finished {
    #[default]
    Nothing,
    /// Those that depend only on the moment, the setup and the depth.
    Position,
    /// Those, and the ones that depend on the [`Picture`] too.
    PositionAndPictures,
}
