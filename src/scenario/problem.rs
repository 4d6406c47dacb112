//! A problem that has been checked and is ready to run, and the ways to make one in code.

use std::path::PathBuf;
use std::sync::Arc;

use super::lesson::Page;
use super::request::Request;
use crate::base::{Event, Plant};
use crate::formats::FileError;
use crate::plants::automata::Automaton;
use crate::plants::world::{Model, World};
use crate::sim::{History, Setup};

/// A plant, with the settings of its supervisor, its traffic and its dispatcher, and an opening trace.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) title: String,
    /// A sentence or two about the problem.
    pub(crate) about: String,
    pub(crate) setup: Setup,
    /// The legal trace after which runs begin.
    pub(crate) opening: Vec<Event>,
    /// Whether the start was picked to suit the supervisor, so that another supervisor may pick another.
    pub(crate) has_guessed_start: bool,
    pub(crate) lesson: Vec<Page>,
    /// The recorded ticks, if the problem was opened from a saved run.
    pub(crate) history: Option<History>,
    pub(crate) warnings: Vec<String>,
    /// The files on disk that the problem was read from, unless there are none or it is a saved run.
    pub(crate) origin: Option<Origin>,
    pub(crate) bookmark: Bookmark,
    /// A drawing that is not a plant yet. The setup holds the last plant that it was.
    pub(crate) unfinished: Option<Model>,
}

/// Where in a problem the window opens. Only a link sets it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bookmark {
    /// The index of the lesson's page.
    pub page: usize,
    /// The tick of the recorded run, unless it is the last.
    pub tick: Option<usize>,
    pub is_presenting: bool,
    pub is_editing: bool,
    /// Whether the plant is a drawing that has not been saved.
    pub is_unsaved: bool,
}

/// The files that a problem came from, and what they said before anything was changed.
#[derive(Clone, Debug)]
pub struct Origin {
    pub request: Request,
    pub setup: Setup,
    pub trace: String,
}

/// Why a problem could not be opened or built.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// A file can't be read, or is wrong.
    #[error(transparent)]
    File(#[from] FileError),
    /// The request names no problem, or names a rule or an event that does not exist.
    #[error("{0}")]
    Request(String),
    /// A [`Model`] that was built in code is wrong.
    #[error("{0}")]
    Model(String),
}

impl Problem {
    /// A problem for any plant, with the default settings: optimistic VLP at N = 12, and random traffic.
    ///
    /// The plant must be `Send` and `Sync` because searches run on other threads. `examples/own_plant.rs` defines one.
    pub fn new(plant: impl Plant<State: Send + Sync + 'static> + Send + Sync + 'static) -> Self {
        Self::of_world(World::of_plant(plant))
    }

    /// A problem for automata or a net that were built in code, with the same defaults as [`new`](Self::new).
    ///
    /// # Errors
    /// When the model is empty, an expression in it is wrong, or it names something that it does not have.
    pub fn from_model(model: Model) -> Result<Self, LoadError> {
        if model.automata.is_empty() && model.net.is_none() {
            return Err(LoadError::Model("a model needs at least one automaton, or a net".to_owned()));
        }
        World::of(model).map(Self::of_world).map_err(LoadError::Model)
    }

    fn of_world(world: World) -> Self {
        let mut problem = Self { warnings: world.warnings(), ..Self::of_setup("Your plant", Setup::of(world)) };
        let guess = problem.choose_start();
        problem.warnings.extend(guess);
        problem
    }

    /// A problem with no opening trace and no lesson, that came from no file.
    pub(crate) fn of_setup(title: &str, setup: Setup) -> Self {
        Self {
            title: title.to_owned(),
            about: String::new(),
            setup,
            opening: Vec::new(),
            has_guessed_start: false,
            lesson: Vec::new(),
            history: None,
            warnings: Vec::new(),
            origin: None,
            bookmark: Bookmark::default(),
            unfinished: None,
        }
    }

    /// With the name that the window and saved files give it.
    #[must_use]
    pub fn with_title(self, title: &str) -> Self {
        Self { title: title.to_owned(), ..self }
    }

    /// The plant, for a supervisor of your own.
    pub fn plant(&self) -> &World {
        &self.setup.world
    }

    /// The automata that the plant is the product of. It is empty for any other kind of plant.
    pub fn automata(&self) -> Vec<Automaton> {
        self.plant().model().automata.into_iter().map(Arc::unwrap_or_clone).collect()
    }

    /// What was dropped or guessed in reading the problem, and what is probably a mistake in it.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The files that the problem was read from, which nothing may overwrite.
    pub(crate) fn files(&self) -> Vec<PathBuf> {
        self.origin.as_ref().map_or(Vec::new(), |origin| origin.request.files())
    }
}
