//! What the user names: a built-in scenario, files, and changes to them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::catalogue;
use crate::base::Goal;
use crate::formats::{FileError, Text};
use crate::plants::world::Model;

/// What a specification says about an event that it never mentions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SpecAlphabet {
    /// The event is free to happen.
    #[default]
    Own,
    /// The event is forbidden.
    Plant,
}

/// A problem to be opened, as the command line or the window's dialog names it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// A built-in name, a link, or a file that holds a whole problem or a saved run.
    pub problem: Option<PathBuf>,
    /// Files of plant automata.
    pub plants: Vec<PathBuf>,
    /// Files of specifications.
    pub specs: Vec<PathBuf>,
    /// Rules of the airspace or sizes of the scenario, each as `NAME=VALUE`.
    pub settings: Vec<String>,
    /// Lists of events that can be disabled, on top of the files' flags.
    pub controllable: Vec<String>,
    /// Lists of events that can't be disabled, on top of the files' flags.
    pub uncontrollable: Vec<String>,
    /// Lists of events that can't be seen, on top of the files' flags.
    pub unobservable: Vec<String>,
    /// The goal, in place of the scenario's.
    pub goal: Option<Goal>,
    /// Lists of uncontrollable events that may never come, on top of the scenario's.
    pub optional: Vec<String>,
    /// What a specification says about an event that it never mentions.
    pub spec_alphabet: SpecAlphabet,
    /// Predicates, of which a marked state must meet one. For a net they replace the initial marking.
    pub marked: Vec<String>,
    /// Predicates that make a state illegal.
    pub forbidden: Vec<String>,
    /// A predicate that narrows down the initial states, where there are several.
    pub start: Option<String>,
    /// Whether every state counts as marked.
    pub mark_all: bool,
    /// Whether nondeterministic automata are determinised, which means that their outcomes are not seen.
    pub determinise: bool,
    /// Whether the supervisors saved in a file count as specifications.
    pub with_supervisors: bool,
    /// Files of supervisors. They take no part, unless they count as specifications.
    pub supervisors: Vec<PathBuf>,
    /// The names of requirements to leave out.
    pub without: Vec<String>,
    /// Whether the caller will check the supervisors, so that there is no need to warn that they take no part.
    pub(crate) verifies: bool,
    /// Whether the caller will change the supervisor next, so that the scenario's own need not fit the plant.
    pub(crate) supervisor_follows: bool,
    /// Whether the window will show the problem, so that a scenario's faults are marked there and not refused.
    pub(crate) marks_faults: bool,
    /// Files that are in memory, by name.
    pub(crate) contents: BTreeMap<PathBuf, Arc<[u8]>>,
    /// The files on disk that the named ones have been found to import.
    pub(crate) imported: Vec<PathBuf>,
    /// A model that was built in code, with the name that messages give it. It is read as a file would be.
    pub(crate) built: Option<(PathBuf, Box<Model>)>,
}

impl Request {
    /// A request for a built-in name, or for a file that holds a whole problem.
    pub fn named(problem: impl Into<PathBuf>) -> Self {
        Self { problem: Some(problem.into()), ..Self::default() }
    }

    /// Makes `name` stand for `content` wherever the request names it as a file. The disk is then not looked at.
    #[must_use]
    pub fn with_content(mut self, name: impl Into<PathBuf>, content: impl AsRef<[u8]>) -> Self {
        self.contents.insert(name.into(), content.as_ref().into());
        self
    }

    /// The text of a file that the request names, from memory or else from disk.
    pub(crate) fn read(&self, path: &Path) -> Result<Text, FileError> {
        self.contents.get(path).map_or_else(|| Text::read(path), |bytes| Text::decode(path, bytes))
    }

    /// Whether the request does more than name a problem.
    pub(crate) fn changes_the_problem(&self) -> bool {
        let Self { problem, contents, supervisor_follows, marks_faults, verifies, .. } = self.clone();
        *self != Self { problem, contents, supervisor_follows, marks_faults, verifies, ..Self::default() }
    }

    pub(crate) fn names_nothing(&self) -> bool {
        self.problem.is_none() && self.plants.is_empty() && self.specs.is_empty()
    }

    /// The request's problem, if that is a link and not the name of a file.
    pub(crate) fn link(&self) -> Option<&str> {
        let problem = self.problem.as_ref().filter(|name| !self.contents.contains_key(*name))?;
        problem.to_str().filter(|text| super::link::is_one(text) && !problem.is_file())
    }

    /// Every file on disk that the request reads.
    pub(crate) fn files(&self) -> Vec<PathBuf> {
        let is_a_file = |name: &&PathBuf| name.to_str().and_then(catalogue::text).is_none() && self.link().is_none();
        let own = self.problem.iter().filter(is_a_file);
        own.chain(&self.plants)
            .chain(&self.specs)
            .chain(&self.supervisors)
            .chain(&self.imported)
            .filter(|path| !self.contents.contains_key(*path))
            .cloned()
            .collect()
    }
}
