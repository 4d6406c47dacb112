//! A scenario that has been checked, and the pages of its lesson.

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
}
