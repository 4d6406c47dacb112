//! What is wrong with a file, and where.

use std::path::Path;

use crate::base::diagnostic::{Diagnostic, Hint, Place, Words};
use crate::base::text::grouped;

/// The most states that a file may declare for one automaton.
pub(crate) const MAX_STATES: u64 = 1_000_000;

/// A file that can't be read or written, with the place and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{diagnostic}")]
pub struct FileError {
    file: String,
    diagnostic: Box<Diagnostic>,
}

impl FileError {
    /// `diagnostic` as the error of a file, if it is placed in one.
    pub(crate) fn of(diagnostic: &Diagnostic) -> Option<Self> {
        let file = diagnostic.place.as_ref()?.file.display().to_string();
        Some(Self { file, diagnostic: Box::new(diagnostic.clone()) })
    }

    /// The file, as it was named.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line that is wrong, counted from 1, where there is one.
    pub fn line(&self) -> Option<usize> {
        self.diagnostic.place.as_ref()?.line
    }
}

impl From<FileError> for Diagnostic {
    fn from(error: FileError) -> Self {
        *error.diagnostic
    }
}

/// What is wrong with some text, before it is known which file that came from.
#[derive(Clone, Debug)]
pub(crate) struct ParseError {
    line: Option<usize>,
    column: Option<usize>,
    cause: String,
    hints: Vec<Hint>,
}

impl ParseError {
    pub fn new(cause: impl ToString) -> Self {
        Self { line: None, column: None, cause: cause.to_string(), hints: Vec::new() }
    }

    pub fn at(line: usize, cause: impl ToString) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    pub fn in_column(self, column: usize) -> Self {
        Self { column: Some(column), ..self }
    }

    pub fn with_advice(mut self, advice: Words) -> Self {
        self.hints.push(Hint::Advice(advice));
        self
    }

    pub fn in_file(self, path: &Path) -> FileError {
        let place = Some(Place { file: path.to_owned(), line: self.line, column: self.column });
        let diagnostic = Box::new(Diagnostic { place, message: self.cause.into(), hints: self.hints });
        FileError { file: path.display().to_string(), diagnostic }
    }

    pub fn too_many_states(line: usize) -> Self {
        Self::at(line, format!("an automaton may have at most {} states", grouped(MAX_STATES)))
    }
}
