//! One call from a script: how it is followed and stopped, and what it has to say besides its answer.

use super::flags::in_keywords;
use crate::base::{Monitor, SearchError};
use crate::cli::console::{Console, Kept};
use crate::cli::failure::Failure;
use crate::platform::interruption;
use crate::supervisors::fork::Shared;

/// One call from a script. A clone is the same call.
#[derive(Clone, Default)]
pub struct Call {
    monitor: Monitor,
    kept: Shared<Kept>,
}

/// How far a call has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// So many states have been examined.
    States(u64),
    /// So many ticks or rows are done, out of so many.
    Steps(u64, u64),
}

/// Why a call gave no answer, in words that name keywords and not flags.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// What the script gave is wrong.
    Input(String),
    /// The answer needs more work or memory than it may have.
    OverBudget(String),
    /// Anything else, such as a file that can't be written.
    Other(String),
}

impl Call {
    /// Does `work` on this thread, and asks `must_stop` now and then. Once that says so, every search of the call ends.
    pub fn watched<T>(&self, mut must_stop: impl FnMut(&Self) -> bool + 'static, work: impl FnOnce() -> T) -> T {
        let (call, mut is_stopped) = (self.clone(), false);
        let watcher = move || {
            if !is_stopped && must_stop(&call) {
                is_stopped = true;
                call.monitor.cancel();
            }
            is_stopped
        };
        interruption::watched(Box::new(watcher), work)
    }

    /// How far it has got.
    pub fn progress(&self) -> Progress {
        match &self.kept.lock().steps {
            Some((done, total)) => Progress::Steps(done.progress(), *total),
            None => Progress::States(self.monitor.progress()),
        }
    }

    /// The warnings so far.
    pub fn warnings(&self) -> Vec<String> {
        self.kept.lock().warnings.iter().map(|warning| in_keywords(warning)).collect()
    }

    /// What a command had written when it failed or was stopped.
    pub fn unfinished_output(&self) -> String {
        self.kept.lock().unfinished_output.clone()
    }

    pub(super) fn keep_unfinished_output(&self, output: String) {
        self.kept.lock().unfinished_output = output;
    }

    pub(super) fn limits(&self, budget: Option<u64>) -> crate::base::Limits {
        crate::base::Limits { budget, monitor: self.monitor.clone(), ..Default::default() }
    }

    pub(super) fn console(&self, budget: Option<u64>) -> Console {
        Console { problem: None, limits: self.limits(budget), kept: Some(self.kept.clone()) }
    }
}

impl<E: Into<Failure>> From<E> for Refusal {
    fn from(error: E) -> Self {
        let failure = error.into().blaming(&[]);
        let words = in_keywords(&failure.to_string());
        match failure {
            Failure::Input(_) | Failure::Search(SearchError::NotActive | SearchError::NeedsBoundedWindow) => {
                Self::Input(words)
            }
            Failure::TooLarge(_) | Failure::Search(SearchError::OverBudget { .. } | SearchError::OutOfMemory) => {
                Self::OverBudget(words)
            }
            _ => Self::Other(words),
        }
    }
}
