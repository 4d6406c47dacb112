//! Which of the lessons' questions and games the user has solved. It is remembered from one launch to the next.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Progress {
    version: u32,
    /// Each by its lesson's title and its page's index.
    solved: BTreeSet<(String, usize)>,
}

impl Default for Progress {
    fn default() -> Self {
        Self { version: 1, solved: BTreeSet::new() }
    }
}

impl Progress {
    pub fn has(&self, lesson: &str, page: usize) -> bool {
        self.solved.contains(&(lesson.to_owned(), page))
    }

    pub fn add(&mut self, lesson: &str, page: usize) {
        self.solved.insert((lesson.to_owned(), page));
    }

    /// Takes in what another window or tab has stored.
    pub fn merge(&mut self, other: Self) {
        self.solved.extend(other.solved);
    }
}
