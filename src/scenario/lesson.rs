//! The pages of a lesson.

use serde::{Deserialize, Serialize};

use crate::base::{Event, Limits, budgets};
use crate::sim::{History, Run, Setup};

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
    /// How many ticks have been played when the page opens.
    pub ticks: u16,
}

impl Page {
    /// The run as the page opens: its trace, and as many of its ticks as are cheap to play.
    pub fn history(&self) -> History {
        let opened = History::opening_with(self.setup.clone(), &self.opening);
        let limits = Limits::default().with_budget(budgets::LESSON_DECISION);
        let started = (self.ticks > 0).then(|| Run::new(&self.setup, &self.opening, None, &limits));
        let Some(Ok(mut run)) = started else { return opened };
        run.recording = Some(opened.clone());
        _ = (0..self.ticks).try_for_each(|_| run.tick().map(drop));
        run.recording.unwrap_or(opened)
    }
}

/// The view of the tree that a page opens on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Shows {
    #[default]
    Tree,
    Lines,
    /// The whole tree, with each move's cost at every N under it.
    Strip,
    /// The dispatcher's tab, instead of the tree.
    Dispatcher,
    /// The editor, instead of the plant.
    Editor,
}
