//! What is wrong with a file, and where.

use std::path::Path;

use crate::base::text::grouped;

/// The most states that a file may declare for one automaton.
pub(crate) const MAX_STATES: u64 = 1_000_000;

/// A file that can't be read or written, with the place and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{file}{}: {}", .error.place(), .error.cause)]
pub struct FileError {
    file: String,
    error: ParseError,
}

impl FileError {
    /// The file, as it was named.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line that is wrong, counted from 1, where there is one.
    pub fn line(&self) -> Option<usize> {
        self.error.line
    }
}

/// What is wrong with some text, before it is known which file that came from.
#[derive(Clone, Debug)]
pub(crate) struct ParseError {
    line: Option<usize>,
    column: Option<usize>,
    cause: String,
}

impl ParseError {
    pub fn new(cause: impl ToString) -> Self {
        Self { line: None, column: None, cause: cause.to_string() }
    }

    pub fn at(line: usize, cause: impl ToString) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    pub fn in_column(self, column: usize) -> Self {
        Self { column: Some(column), ..self }
    }

    fn place(&self) -> String {
        let parts = [("line", self.line), ("column", self.column)].into_iter();
        parts.filter_map(|(word, number)| Some(format!(", {word} {}", number?))).collect()
    }

    pub fn in_file(self, path: &Path) -> FileError {
        FileError { file: path.display().to_string(), error: self }
    }

    pub fn too_many_states(line: usize) -> Self {
        Self::at(line, format!("an automaton may have at most {} states", grouped(MAX_STATES)))
    }
}
