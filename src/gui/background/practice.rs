//! The searches behind an exercise. One runs at a time, and is about one moment of the run.

use super::job::Job;
use crate::base::{Event, Limits, Revision, SearchError};
use crate::practice::neighbours::Level;
use crate::practice::shift::Review;
use crate::practice::stages::Tree;
use crate::practice::{ExerciseKind, Instance, Mark};

pub enum Finding {
    /// `None` if the tree is too large to label.
    Tree(Option<Tree>),
    Level(Level),
    /// Another question and its seed, if one was found.
    Another(Option<(ExerciseKind, Instance)>, u64),
    Mark(Mark),
    /// A shortest way to win, if there is any.
    Hint(Option<Vec<Event>>),
    Call(Option<Event>),
    /// What comes while the player holds every move, if anything can.
    CallWhileHolding(Option<Event>),
    Review(Review),
}

/// A job's thread is compiled again for each type of work, so all the searches have this one type.
pub type Search = Box<dyn FnOnce(&Limits) -> Result<Finding, SearchError> + Send>;

#[derive(Default)]
pub struct Practice {
    moment: Revision,
    job: Option<Job<Finding>>,
}

impl Practice {
    pub fn start(&mut self, context: &egui::Context, moment: Revision, search: Search) {
        let job = Job::start(context, move |limits| search(&limits).map_err(|error| error.to_string()));
        *self = Self { moment, job: Some(job) };
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// What has been found about `moment`. A search about any other is cancelled.
    pub fn poll(&mut self, moment: Revision) -> Option<Result<Finding, String>> {
        self.job.take_if(|_| self.moment != moment);
        Job::poll(&mut self.job)
    }
}
