//! The pages of a lesson.

use serde::{Deserialize, Serialize};

use crate::base::{Event, Limits, budgets};
use crate::practice::ExerciseKind;
use crate::sim::{History, Run, Setup};

/// One page of a lesson.
#[derive(Clone, Debug)]
pub struct Page {
    /// Its index in the document, where there may be pages that have been left out here.
    pub index: usize,
    pub title: String,
    pub caption: String,
    pub try_this: String,
    pub setup: Setup,
    pub opening: Vec<Event>,
    /// The move to explain.
    pub focus: Option<Event>,
    pub shows: Shows,
    /// How many ticks have been played when the page opens.
    pub ticks: u16,
    /// The events that are on record after the opening, for Step and Play to go through.
    pub then: Vec<Event>,
    pub ask: Option<ExerciseKind>,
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

/// What a page opens on. The first lessons leave out what has not been taught yet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Shows {
    /// The plant alone.
    Plant,
    /// The plant, and the reason for each verdict.
    Reasons,
    /// The tree of the attitude in charge, and nothing past its horizon.
    OneTree,
    /// The tree of the attitude in charge, and what lies past its horizon.
    Horizon,
    #[default]
    Tree,
    Lines,
    /// The whole tree, with each move's cost at every N under it.
    Strip,
    /// The dispatcher's tab, instead of the tree.
    Dispatcher,
    /// Algorithm 1's stages, instead of the tree.
    Stages,
    /// The analysis, instead of the tree.
    Analysis,
    /// The Compare view, instead of the tree. With a dispatcher that plans, it plots the reward against H.
    Compare,
    /// The editor, instead of the plant.
    Editor,
}

impl Shows {
    pub fn has_reasons(self) -> bool {
        self != Self::Plant
    }

    pub fn has_a_tree(self) -> bool {
        !matches!(self, Self::Plant | Self::Reasons)
    }

    pub fn has_the_horizon(self) -> bool {
        self.has_a_tree() && self != Self::OneTree
    }

    /// Whether both attitudes are on show, and with them all of the rest.
    pub fn has_everything(self) -> bool {
        self.has_the_horizon() && self != Self::Horizon
    }
}
