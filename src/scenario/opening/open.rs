//! Opens a request: a link, a saved run, or files that give a document.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use super::loader::{Loaded, Loader};
use crate::base::diagnostic::{Diagnostic, Hint, Words, option};
use crate::base::text::listed;
use crate::base::text::suggestion;
use crate::formats::{Format, Text};
use crate::plants::automata::{Automaton, Role};
use crate::plants::world::Model;
use crate::scenario::catalogue;
use crate::scenario::document::resolve::{Misfit, Part};
use crate::scenario::document::{Description, Document, Kind};
use crate::scenario::file::saved_run;
use crate::scenario::file::scenario::Scenario;
use crate::scenario::link::Link;
use crate::scenario::problem::{LoadError, Origin, Problem};
use crate::scenario::request::Request;

impl Problem {
    /// A problem from the text of a scenario, a saved run, or a file in any other format that can be read.
    /// Errors and warnings call the text `name`. For several files or other options, see [`Request::with_content`].
    ///
    /// # Errors
    /// When the text is wrong.
    pub fn from_text(name: &str, text: &str) -> Result<Self, LoadError> {
        Request::named(name).with_content(name, text).open()
    }
}

impl Request {
    /// Reads and checks the problem.
    ///
    /// # Errors
    /// When a file or the request is wrong.
    pub fn open(&self) -> Result<Problem, LoadError> {
        Ok(self.open_at_a_start()?)
    }

    pub(crate) fn open_at_a_start(&self) -> Result<Problem, Diagnostic> {
        let mut problem = self.open_with_all_starts()?;
        let guess = problem.choose_start();
        problem.warnings.extend(guess);
        Ok(problem)
    }

    /// As [`open`](Self::open), but no supervisor is asked to choose among several initial states.
    pub(crate) fn open_with_all_starts(&self) -> Result<Problem, Diagnostic> {
        let Some(url) = self.link() else {
            return Ok(Problem { request: Some(self.clone().into()), ..self.open_files()? });
        };
        let follow = || {
            let link = Link::parse(url)?;
            let request = link.request(self)?;
            let mut problem = request.open_files()?;
            problem.request = Some(request.into());
            link.adjust(&mut problem)?;
            problem.bookmark.is_paused = true;
            Ok(problem)
        };
        follow().map_err(|cause: Diagnostic| cause.after("The link can't be opened: "))
    }

    /// The name of each file and each built model, in the order in which they are read.
    fn names(&self) -> impl Iterator<Item = &PathBuf> {
        let built = self.built.iter().map(|(name, _)| name);
        self.problem.iter().chain(built).chain(&self.plants).chain(&self.specs)
    }

    /// The title of a problem whose files give it none.
    fn title(&self) -> String {
        let stem = |path: &PathBuf| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let mut stems = Vec::from_iter(IndexSet::<String>::from_iter(self.names().map(stem)));
        if stems.len() > 3 {
            let others = stems.split_off(2);
            stems.push(format!("{} more", others.len()));
        }
        listed(stems, "and")
    }

    fn open_files(&self) -> Result<Problem, Diagnostic> {
        let Some(first_file) = self.names().next() else {
            let advice = Words::from("name a problem, such as `amended`, or give files with ");
            return Err((advice + option::PLANTS + " and " + option::SPECS).into());
        };
        match self.problem.as_deref().map(|path| self.main_text(path)).transpose()? {
            Some(file) if file.format == Format::Ron && saved_run::is_one(&file.text) => {
                self.open_run(first_file, file)
            }
            main_file => self.resolve(Loader::new(self, first_file).load(main_file)?, first_file),
        }
    }

    /// The text of the built-in scenario or the file that the request names as its problem.
    fn main_text(&self, path: &Path) -> Result<Text, Diagnostic> {
        match path.to_str().and_then(catalogue::text) {
            _ if self.contents.contains_key(path) => Ok(self.read(path)?),
            Some(text) => Ok(Text { format: Format::Ron, text: text.to_owned(), warnings: Vec::new() }),
            None if Format::of(path).is_none() && !path.exists() => Err(unknown_problem(path)),
            None => Ok(self.read(path)?),
        }
    }

    fn open_run(&self, path: &Path, file: Text) -> Result<Problem, Diagnostic> {
        if self.changes_the_problem() {
            return Err(format!("{} is a saved run, whose plant can't be changed", path.display()).into());
        }
        let mut problem = saved_run::parse(&file.text, self.marks_faults).map_err(|error| error.in_file(path))?;
        problem.warnings.extend(file.warnings);
        let origin =
            || Origin { request: self.clone(), commented: None, is_a_saved_run: true, supervisors: Vec::new() };
        Ok(Problem { origin: (!self.files().is_empty()).then(origin), ..problem })
    }

    fn resolve(&self, loaded: Loaded, first_file: &Path) -> Result<Problem, Diagnostic> {
        let Loaded { scenario, mut warnings, imported, commented, is_one_scenario, supervisors } = loaded;
        let Scenario { mut document, unfinished, has_faults } = scenario;
        if document.title.is_empty() {
            document.title = self.title();
        }
        let can_be_drawn = matches!(document.plant.kind, Kind::Automata(_) | Kind::Airspace(_));
        let can_be_mended = self.marks_faults && is_one_scenario && can_be_drawn && unfinished.is_none();
        let mut problem = match Problem::of_document(document.clone(), unfinished) {
            Ok(mut problem) => {
                let is_replaced = |misfit: &Misfit| misfit.part == Part::Supervisor && self.supervisor_follows;
                problem.misfits.retain(|misfit| !is_replaced(misfit));
                if let Some(misfit) = problem.misfits.iter().find(|misfit| !has_faults && self.refuses(misfit)) {
                    return Err(Diagnostic::new(misfit.to_string()).in_file(first_file));
                }
                warnings.extend(problem.plant().warnings().into_iter().chain(problem.faults()));
                problem
            }
            Err(fault) if can_be_mended => {
                warnings.insert(0, fault.in_file(first_file));
                let stand_in = Document { plant: Description::stand_in(), ..document.clone() };
                Problem::of_document(stand_in, Some(document.plant))?
            }
            Err(fault) => return Err(fault.in_file(first_file)),
        };
        problem.warnings.extend(warnings);
        let origin =
            Origin { request: Self { imported, ..self.clone() }, commented, is_a_saved_run: false, supervisors };
        Ok(Problem { origin: (!origin.request.files().is_empty()).then_some(origin), ..problem })
    }

    /// Whether a misfit is the file's mistake, which has to be mended before anything is answered.
    fn refuses(&self, misfit: &Misfit) -> bool {
        let is_of_the_request = self.changes_the_problem() || self.supervisor_follows;
        !(self.marks_faults || (is_of_the_request && matches!(misfit.part, Part::Page(_))))
    }
}

impl Description {
    /// What runs in the place of a plant that has never worked: one state, and no events.
    pub(crate) fn stand_in() -> Self {
        let automaton = Automaton::new("No plant yet", Role::Plant).initial("idle").marked("idle");
        Self::of_model(Model::of_automata([automaton])).expect("one automaton is of one kind")
    }
}

fn unknown_problem(problem: &Path) -> Diagnostic {
    let name = problem.to_string_lossy();
    let near = suggestion(&name, catalogue::all().map(|(name, _)| name));
    let message = format!("`{name}` is neither a built-in scenario{near} nor a file that is there");
    Diagnostic { hints: vec![Hint::ListScenarios], ..Diagnostic::new(message) }
}
