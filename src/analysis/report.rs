//! What an analysis finds.

use serde::Serialize;

use super::solved::Size;
use super::wide::{WideCount, WideCounts};
use super::windows::LeastWindow;
use crate::base::{Attitude, Line, SearchError};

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
    /// The least window at which the optimistic attitude has no starting or run-time error, from the starts that no window
    /// shows to be lost. It is `None` if there is no such start. It can exist where no window is valid, since a livelock
    /// raises no error.
    pub least_error_free_window: Option<u32>,
    /// The counts above, however large they are.
    pub wide: WideCounts,
    /// Whether there is a supervisor, and controllable events of which none ever happens under it.
    #[serde(skip)]
    pub(crate) is_idle: bool,
    /// The figures that were over budget, whose fields mean nothing. A report that the library hands out has none.
    #[serde(skip)]
    pub(crate) unsettled: Vec<(Figure, SearchError)>,
    pub(super) optimistic: LeastWindow,
    pub(super) conservative: LeastWindow,
}

/// A part of a report that is found apart from the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Figure {
    Legal,
    /// The attitude's least valid window and its starting error. With the optimistic goes the reason why K↑ is empty.
    Window(Attitude),
    ErrorFreeWindow,
}

impl Report {
    /// A report with these counts, and nothing else yet.
    pub(super) fn counting(wide: WideCounts) -> Self {
        let narrow = |count: &WideCount| usize::try_from(count.saturated()).unwrap_or(usize::MAX);
        Self {
            starts: narrow(&wide.starts),
            safe_starts: narrow(&wide.safe_starts),
            legal: wide.legal.saturated(),
            supervisor: wide.supervisor.saturated(),
            why_empty: None,
            optimistic_starting_error_from: None,
            conservative_starts_from: None,
            conservative_language_from: None,
            most_events_to_rest: None,
            least_error_free_window: None,
            wide,
            is_idle: false,
            unsettled: Vec::new(),
            optimistic: LeastWindow::NoSupervisor,
            conservative: LeastWindow::NoSupervisor,
        }
    }

    /// Why `figure` is not known, if it is not.
    pub(crate) fn lacks(&self, figure: Figure) -> Option<&SearchError> {
        self.unsettled.iter().find(|(own, _)| *own == figure).map(|(_, cause)| cause)
    }

    /// As [`least_window`](Self::least_window), unless that was over budget.
    pub(crate) fn known_window(&self, attitude: Attitude) -> Option<&LeastWindow> {
        self.lacks(Figure::Window(attitude)).is_none().then(|| self.least_window(attitude))
    }

    /// The least window at which `attitude` has no starting error and its closed loop equals the closure of K↑.
    pub fn least_window(&self, attitude: Attitude) -> &LeastWindow {
        match attitude {
            Attitude::Optimistic => &self.optimistic,
            Attitude::Conservative => &self.conservative,
        }
    }
}
