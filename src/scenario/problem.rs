//! A problem that has been checked and is ready to run, and the ways to make one in code.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use super::document::resolve::{Misfit, Part, Resolved};
use super::document::{Description, Document};
use super::lesson::Page;
use super::request::Request;

use super::warnings::Warnings;
use crate::base::diagnostic::option;
use crate::base::text::counted;
use crate::base::{Diagnostic, Event, Plant};
use crate::formats::FileError;
use crate::plants::automata::Automaton;
use crate::plants::world::{Model, World};
use crate::practice::ExerciseKind;
use crate::sim::{History, Setup, starts};

/// A plant, with the settings of its supervisor, its traffic and its dispatcher, and an opening trace.
#[derive(Clone, Debug)]
pub struct Problem {
    /// What the author wrote. The fields down to `stated` are resolved from it.
    pub(crate) document: Arc<Document>,
    /// The plant that runs while the document's own is unfinished.
    pub(crate) last_plant: Option<Arc<Description>>,
    pub(crate) lesson: Vec<Page>,
    pub(crate) misfits: Vec<Misfit>,
    /// The index in the document of the page that the problem is on.
    pub(crate) page: Option<usize>,
    /// The setup that the document gives there.
    pub(crate) stated: Setup,
    /// The setup with the changes that have been made since, by flags, a link, a program or the window's controls.
    pub(crate) setup: Setup,
    /// The legal trace after which runs begin.
    pub(crate) opening: Vec<Event>,
    /// Whether the start was picked to suit the supervisor, so that another supervisor may pick another.
    pub(crate) has_guessed_start: bool,
    /// The recorded ticks, if the problem was opened from a saved run.
    pub(crate) history: Option<History>,
    pub(crate) warnings: Warnings,
    /// The files on disk that the problem was read from, unless there are none or it is a saved run.
    pub(crate) origin: Option<Origin>,
    /// What the problem was opened by, unless it was built in code. It may have been changed since.
    pub(crate) request: Option<Arc<Request>>,
    pub(crate) bookmark: Bookmark,
}

/// How the window opens on a problem.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bookmark {
    /// The tick of the recorded run, unless it is the last.
    pub tick: Option<usize>,
    pub is_lesson_closed: bool,
    /// Whether the problem was opened for its position, which the run must then not leave unasked.
    pub is_paused: bool,
    pub is_presenting: bool,
    pub is_editing: bool,
    /// Whether the plant is a drawing that has not been saved.
    pub is_unsaved: bool,
    pub exercise: Option<ExerciseBookmark>,
}

/// The question or the game to open with.
#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ExerciseBookmark {
    #[serde(rename = "ask")]
    pub kind: ExerciseKind,
    /// How many of its parts have been answered.
    pub answered: usize,
}

impl ExerciseBookmark {
    pub fn of(kind: ExerciseKind) -> Self {
        Self { kind, answered: 0 }
    }
}

/// The files that a problem came from.
#[derive(Clone, Debug)]
pub struct Origin {
    pub request: Request,
    /// The scenario among them that has comments, which the document does not keep.
    pub commented: Option<PathBuf>,
    /// Whether the one file is a saved run, which is neither watched for changes nor replaced by a drawing.
    pub is_a_saved_run: bool,
    /// The supervisors that were given for a plant that is no product of automata, whose document can't hold them.
    pub supervisors: Vec<Arc<Automaton>>,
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

impl From<Diagnostic> for LoadError {
    fn from(diagnostic: Diagnostic) -> Self {
        FileError::of(&diagnostic).map_or_else(|| Self::Request(diagnostic.to_string()), Self::File)
    }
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
        World::of(model).map(Self::of_world).map_err(|cause| LoadError::Model(cause.to_string()))
    }

    fn of_world(world: World) -> Self {
        let mut problem = Self::of_setup("Your plant", Setup::of(world));
        problem.warnings.extend(problem.plant().warnings());
        let guess = problem.choose_start();
        problem.warnings.extend(guess);
        problem
    }

    /// A problem with no opening trace and no lesson, that came from no file.
    pub(crate) fn of_setup(title: &str, setup: Setup) -> Self {
        let document = Document::of(title, Description::of_world(&setup.world));
        Self { setup: setup.clone(), ..Self::resolved(Arc::new(document), None, setup.world) }
    }

    /// Resolves `document`. If there is an `unfinished` plant, that is the document's own, and the other only runs.
    pub(crate) fn of_document(mut document: Document, unfinished: Option<Description>) -> Result<Self, Diagnostic> {
        let world = Arc::new(document.plant.world()?);
        let last_plant = unfinished.map(|own| Arc::new(std::mem::replace(&mut document.plant, own)));
        Ok(Self::resolved(Arc::new(document), last_plant, world))
    }

    /// `world` is the `last_plant` if there is one, and otherwise the document's.
    pub(crate) fn resolved(document: Arc<Document>, last_plant: Option<Arc<Description>>, world: Arc<World>) -> Self {
        let world = starts::fitting_trace(world, &document.trace);
        let Resolved { setup, opening, lesson, misfits } =
            runnable(&document, last_plant.as_deref()).resolved_on(world);
        Self {
            document,
            last_plant,
            lesson,
            misfits,
            page: None,
            stated: setup.clone(),
            setup,
            opening,
            has_guessed_start: false,
            history: None,
            warnings: Warnings::default(),
            origin: None,
            request: None,
            bookmark: Bookmark::default(),
        }
    }

    /// The document with the plant that runs.
    pub(crate) fn runnable(&self) -> Cow<'_, Document> {
        runnable(&self.document, self.last_plant.as_deref())
    }

    pub(crate) fn is_unfinished(&self) -> bool {
        self.last_plant.is_some()
    }

    pub(crate) fn has_an_unfit_supervisor(&self) -> bool {
        self.misfits.iter().any(|misfit| misfit.part == Part::Supervisor)
    }

    /// A warning for each part of the document that is not in use. What fits an unfinished plant is not known yet.
    pub(crate) fn faults(&self) -> Vec<Diagnostic> {
        let unfinished = "its drawing is unfinished, so the plant is the last one that worked; Edit goes on with it";
        match self.is_unfinished() {
            true => vec![unfinished.into()],
            false => self
                .misfits
                .iter()
                .map(|misfit| misfit.warning().into())
                .chain(self.document.plant.unknown_left_out())
                .collect(),
        }
    }

    /// Takes the settings and the trace of the page with this index in the document.
    pub(crate) fn turn_to(&mut self, index: usize) -> Result<(), String> {
        let Some(page) = self.lesson.iter().find(|page| page.index == index) else {
            let misfit = self.misfits.iter().find(|misfit| misfit.part == Part::Page(index));
            let pages = counted(self.document.lesson.len(), "page");
            return Err(
                misfit.map_or(format!("there is no page {}: its lesson has {pages}", index + 1), Misfit::warning)
            );
        };
        (self.page, self.stated, self.setup) = (Some(index), page.setup.clone(), page.setup.clone());
        self.opening = page.opening.clone();
        Ok(())
    }

    /// Turns to the first page, unless the problem has a position of its own.
    pub(crate) fn open_its_lesson(&mut self) {
        let is_closed = self.bookmark.is_lesson_closed || self.document.lesson_is_closed;
        if let Some(first) = self.lesson.first().filter(|_| self.page.is_none() && self.history.is_none() && !is_closed)
        {
            _ = self.turn_to(first.index);
        }
    }

    /// Begins runs in the first initial state that the supervisor accepts, unless the problem says where they begin.
    /// Returns a warning if there was a choice.
    pub(crate) fn choose_start(&mut self) -> Option<Diagnostic> {
        let world = self.setup.world.clone();
        let count = world.initial_states().len();
        if count == 1 || !self.opening.is_empty() || (world.model().chosen_start.is_some() && !self.has_guessed_start) {
            return None;
        }
        let accepted = starts::first_accepted(&world, &self.setup.supervision);
        let index = accepted.unwrap_or(0);
        self.setup.world = Arc::new(world.starting_at(index));
        self.has_guessed_start = true;
        let which = match (accepted, world.has_unlisted_starts()) {
            (Some(_), _) => "that the supervisor accepts".to_owned(),
            (None, false) => "though the supervisor accepts none".to_owned(),
            (None, true) => format!("though the supervisor accepts none of the first {}", counted(count, "state")),
        };
        let all = if world.has_unlisted_starts() {
            "too many initial states to list".to_owned()
        } else {
            counted(count, "initial state")
        };
        let first = world.start_in_words(index);
        let warning = Diagnostic::new(format!("there are {all}, and this begins in the first {which}: {first}"));
        Some(warning.with_advice(option::START + " picks another"))
    }

    /// The index of a start from which `trace` is legal, if it is not from the one that was guessed.
    pub(crate) fn other_start_for(&self, trace: &str) -> Option<usize> {
        let is_misguessed = self.has_guessed_start && self.plant().read_trace(trace).is_err();
        is_misguessed.then(|| starts::first_fitting(self.plant(), trace))?
    }

    #[cfg(feature = "gui")]
    pub(crate) fn is_from_a_saved_run(&self) -> bool {
        self.origin.as_ref().is_some_and(|origin| origin.is_a_saved_run)
    }

    /// With the name that the window and saved files give it.
    #[must_use]
    pub fn with_title(mut self, title: &str) -> Self {
        title.clone_into(&mut Arc::make_mut(&mut self.document).title);
        self
    }

    /// The plant, for a supervisor of your own.
    pub fn plant(&self) -> &World {
        &self.setup.world
    }

    /// The automata that the plant is the product of. It is empty for any other kind of plant.
    pub fn automata(&self) -> Vec<Automaton> {
        self.plant().model().automata.into_iter().map(Arc::unwrap_or_clone).map(Automaton::for_programs).collect()
    }

    /// What was dropped or guessed in reading the problem, and what is probably a mistake in it.
    pub fn warnings(&self) -> &[String] {
        self.warnings.in_words()
    }

    /// The supervisors to check that the plant itself does not hold.
    pub(crate) fn supervisors_apart(&self) -> &[Arc<Automaton>] {
        self.origin.as_ref().map_or(&[], |origin| &origin.supervisors)
    }

    /// The files that the problem was read from, which nothing may overwrite.
    pub(crate) fn files(&self) -> Vec<PathBuf> {
        self.origin.as_ref().map_or(Vec::new(), |origin| origin.request.files())
    }
}

fn runnable<'a>(document: &'a Document, last_plant: Option<&Description>) -> Cow<'a, Document> {
    last_plant
        .map_or(Cow::Borrowed(document), |plant| Cow::Owned(Document { plant: plant.clone(), ..document.clone() }))
}
