//! A scenario that has been checked, and the pages of its lesson.

use serde::Deserialize;

use crate::plant::Event;
use crate::sim::Setup;

#[derive(Clone, Debug)]
pub struct Scenario {
    pub title: String,
    pub about: String,
    pub setup: Setup,
    /// A legal trace.
    pub opening: Vec<Event>,
    pub lesson: Vec<Page>,
}

/// One page of a lesson.
#[derive(Clone, Debug)]
pub struct Page {
    pub caption: String,
    pub try_this: String,
    pub setup: Setup,
    pub opening: Vec<Event>,
    /// The move to explain.
    pub focus: Option<Event>,
    pub shows: Shows,
}

/// The view of the tree that a page opens on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Shows {
    #[default]
    Tree,
    Lines,
    /// The whole tree, with each move's cost at every N under it.
    Strip,
}
