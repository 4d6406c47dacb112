//! What an analysis finds.

use serde::Serialize;

use super::solved::Size;
use super::windows::LeastWindow;
use crate::base::{Attitude, Line};

/// What [`analyze`](super::analyze) finds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// How many initial states there are.
    pub starts: usize,
    /// How many of them K↑ keeps. The supervisor's size counts what is reachable from these.
    pub safe_starts: usize,
    /// What legal strings reach.
    pub legal: Size,
    /// What is reachable under K↑, or under the orbital goal within the zone.
    pub supervisor: Size,
    /// If K↑ is empty, how the first initial state is lost.
    pub why_empty: Option<Line>,
    /// The least window from which the optimistic attitude has a starting error in every initial state.
    pub optimistic_starting_error_from: Option<u32>,
    /// The least window from which the conservative attitude has none in some initial state.
    pub conservative_starts_from: Option<u32>,
    /// The least window at which the conservative closed loop equals the closure of K↑, errors or not. It is below
    /// the least valid window only when a starting error happens to disable nothing.
    pub conservative_language_from: Option<u32>,
    /// Under the orbital goal, if the zone is not empty: the most events that it can take to bring any one part to rest.
    pub most_events_to_rest: Option<u32>,
    pub(super) optimistic: LeastWindow,
    pub(super) conservative: LeastWindow,
}

impl Report {
    /// The least window at which `attitude` has no starting error and its closed loop equals the closure of K↑.
    pub fn least_window(&self, attitude: Attitude) -> &LeastWindow {
        match attitude {
            Attitude::Optimistic => &self.optimistic,
            Attitude::Conservative => &self.conservative,
        }
    }
}
