//! Why a command gave no answer.

use std::io;
use std::path::PathBuf;

use crate::base::SearchError;
use crate::base::diagnostic::{Diagnostic, Wording};
use crate::base::text::{capitalised, counted, listed};
use crate::explain::advice;
use crate::formats::FileError;
use crate::plants::world::TraceError;
use crate::supervisors::SettingError;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    Input(String),
    #[error("{0}{advice}", advice = if matches!(.0, SearchError::OverBudget { .. }) { "; raise it with --budget" } else { "" })]
    Search(#[from] SearchError),
    /// A search of the whole plant is over budget.
    #[error("{0}; raise it with --budget. {advice}", advice = capitalised(advice::WITHOUT_THE_WHOLE_PLANT))]
    TooLarge(SearchError),
    #[error("can't write the answer: {0}")]
    Output(#[from] io::Error),
    /// An experiment was stopped when it had written so many rows.
    #[error("interrupted, with {} finished and written", counted(.0, "row"))]
    Interrupted(usize),
    #[error("{0}")]
    Other(String),
}

impl Failure {
    /// The same failure, of a search that needs the whole plant if `is_exact`.
    pub fn of_search(self, is_exact: bool) -> Self {
        match self {
            Self::Search(error @ SearchError::OverBudget { .. }) if is_exact => Self::TooLarge(error),
            other => other,
        }
    }

    /// Turns a mistake that a search has found in a problem into bad input, in the problem's `files` if it has any.
    pub fn blaming(self, files: &[PathBuf]) -> Self {
        match self {
            Self::Search(error @ SearchError::NeedsDiscount) => Self::Input(error.to_string()),
            Self::Search(SearchError::BadModel(cause)) if files.is_empty() => Self::Input(cause),
            Self::Search(SearchError::BadModel(cause)) => {
                Self::Input(format!("{}: {cause}", listed(files.iter().map(|file| file.display()), "and")))
            }
            other => other,
        }
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self::Input(error.worded(Wording::Program))
    }
}

/// Only a file being written fails on its own: one being read fails as a [`Diagnostic`].
impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        Self::Other(error.to_string())
    }
}

impl From<SettingError> for Failure {
    fn from(error: SettingError) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<TraceError> for Failure {
    fn from(error: TraceError) -> Self {
        Self::Input(error.to_string())
    }
}
