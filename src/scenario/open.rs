//! From what the user names (a built-in scenario, files, overrides) to a checked problem.

use std::path::Path;
use std::sync::Arc;

use super::catalogue;
use super::file::data::{Predicate, Term};
use super::file::saved_run;
use super::file::scenario::RawScenario;
use super::link::Link;
use super::loader::Loader;
use super::problem::{LoadError, Origin, Problem};
use super::request::Request;
use crate::base::text::{excerpt, listed, suggestion};
use crate::base::{Control, Goal, Visibility};
use crate::formats::{Format, ParseError, Text};
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::automata::model::condition::ConditionKind;
use crate::plants::automata::model::flags::set_flags;
use crate::plants::automata::model::{names, review};
use crate::plants::world::Model;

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
        let mut problem = self.open_with_all_starts()?;
        let guess = problem.choose_start();
        problem.warnings.extend(guess);
        Ok(problem)
    }

    /// As [`open`](Self::open), but no supervisor is asked to choose among several initial states.
    pub(crate) fn open_with_all_starts(&self) -> Result<Problem, LoadError> {
        let Some(url) = self.link() else { return self.open_files() };
        let follow = || {
            let link = Link::parse(url)?;
            let mut problem = link.request(self)?.open_files().map_err(|error| error.to_string())?;
            link.adjust(&mut problem).map(|()| problem)
        };
        follow().map_err(|cause: String| LoadError::Request(format!("The link can't be opened: {cause}")))
    }

    fn open_files(&self) -> Result<Problem, LoadError> {
        let built = self.built.iter().map(|(name, _)| name);
        let Some(first_file) = self.problem.iter().chain(built).chain(&self.plants).chain(&self.specs).next() else {
            let advice =
                "name a problem, such as `amended`, or give files with the option `plants` and the option `specs`";
            return Err(LoadError::Request(advice.to_owned()));
        };
        let mut loader = Loader::new(self, first_file);
        let main_file = self.problem.as_deref().map(|path| self.main_text(path)).transpose()?;
        let (mut raw, foreign_file) = match main_file {
            Some(file) if file.format != Format::Ron => (RawScenario::default(), Some(file)),
            Some(file) if saved_run::is_one(&file.text) => return self.open_run(first_file, file),
            Some(file) => (loader.parse_scenario(file)?, None),
            None => (RawScenario::default(), None),
        };
        self.apply_settings(&mut raw, foreign_file.is_some())?;
        loader.read_files(&mut raw, foreign_file)?;
        let Loader { model, warnings, imported, .. } = loader;
        Self { imported, ..self.clone() }.check(raw, model, warnings, first_file)
    }

    /// The text of the built-in scenario or the file that the request names as its problem.
    fn main_text(&self, path: &Path) -> Result<Text, LoadError> {
        if self.contents.contains_key(path) {
            return Ok(self.read(path)?);
        }
        match path.to_str().and_then(catalogue::text) {
            Some(text) => Ok(Text { format: Format::Ron, text: text.to_owned(), warnings: Vec::new() }),
            None if Format::of(path).is_none() && !path.exists() => Err(unknown_problem(path)),
            None => Ok(self.read(path)?),
        }
    }

    fn open_run(&self, path: &Path, file: Text) -> Result<Problem, LoadError> {
        if self.changes_the_problem() {
            return Err(LoadError::Request(format!("{} is a saved run, whose plant can't be changed", path.display())));
        }
        let (problem, history) = saved_run::parse(&file.text).map_err(|error| error.in_file(path))?;
        Ok(Problem { history: Some(history), warnings: file.warnings, ..problem })
    }

    /// Changes the scenario's rules, sizes and constants. A scenario that is given no other plant is of the airspace.
    fn apply_settings(&self, raw: &mut RawScenario, has_a_foreign_file: bool) -> Result<(), LoadError> {
        let has_files = has_a_foreign_file || self.built.is_some() || !self.plants.is_empty() || !self.specs.is_empty();
        if raw.automata.is_empty() && raw.net.is_none() && raw.airspace.is_none() && !has_files {
            raw.rules.get_or_insert_default();
        }
        self.settings.iter().try_for_each(|setting| apply(setting, raw)).map_err(LoadError::Request)
    }

    /// Sets the scenario's flags and then the request's, builds the plant, and checks the settings against it.
    fn check(
        &self,
        mut raw: RawScenario,
        mut model: Model,
        mut warnings: Vec<String>,
        first_file: &Path,
    ) -> Result<Problem, LoadError> {
        let in_problem = |cause: String| ParseError::new(cause).in_file(first_file);
        raw.flag(&mut model).map_err(in_problem)?;
        self.override_flags(&mut model, &mut raw).map_err(LoadError::Request)?;
        self.override_marking(&mut model, &mut raw);
        model.data.narrow_start(self.start.clone());
        raw.chosen_start.take_if(|_| self.start.is_some());
        warnings.extend(review::conflicts(&model.automata));

        let world = raw.world(model).map_err(in_problem)?;
        warnings.extend(world.warnings());
        if !self.optional.is_empty() && raw.goal == Goal::Nonblocking {
            warnings.push("the option `optional` changes no decision without the option `goal: orbital`".to_owned());
        }
        if raw.title.is_empty() {
            raw.title = first_file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        }

        let problem = raw.checked(world, self).map_err(in_problem)?;
        warnings.extend(problem.warnings.iter().cloned());
        let origin = Origin { request: self.clone(), setup: problem.setup.clone(), trace: raw.trace };
        Ok(Problem { warnings, origin: (!self.files().is_empty()).then_some(origin), ..problem })
    }

    fn override_marking(&self, model: &mut Model, raw: &mut RawScenario) {
        if self.mark_all {
            model
                .automata
                .iter_mut()
                .flat_map(|automaton| Arc::make_mut(automaton).states.values_mut())
                .for_each(|state| state.marked = true);
            model.data.variables.iter_mut().for_each(|variable| variable.marked = None);
            model.data.conditions.retain(|condition| condition.kind != ConditionKind::Marked);
            raw.marked = Vec::from_iter(model.automata.is_empty().then(|| Predicate::Text("true".to_owned())));
        }
        if !self.marked.is_empty() {
            raw.marked = self.marked.iter().cloned().map(Predicate::Text).collect();
        }
        raw.forbidden.extend(self.forbidden.iter().cloned().map(Predicate::Text));
    }

    fn override_flags(&self, model: &mut Model, raw: &mut RawScenario) -> Result<(), String> {
        let (known, automata) = (model.event_names(), &mut model.automata);
        let split = |lists: &[String]| -> Vec<String> {
            let typed = lists.iter().flat_map(|list| names::split(list, known.iter().map(String::as_str)));
            let in_full =
                |name: &String| known.get(name).or_else(|| known.iter().find(|full| names::readable(full) == *name));
            typed.map(|name| in_full(&name).cloned().unwrap_or(name)).collect()
        };
        raw.goal = self.goal.unwrap_or(raw.goal);
        raw.optional.extend(split(&self.optional));
        let controllable = split(&self.controllable);
        let uncontrollable = split(&self.uncontrollable);
        if let Some(both) = controllable.iter().find(|name| uncontrollable.contains(name)) {
            return Err(format!("`{}` is given as both controllable and uncontrollable", excerpt(both)));
        }
        if automata.is_empty() {
            raw.uncontrollable.retain(|name| !controllable.contains(name));
            raw.controllable.extend(controllable);
            raw.uncontrollable.extend(uncontrollable);
            raw.unobservable.extend(split(&self.unobservable));
            return Ok(());
        }
        let mut set = |flag: &str, lists: &[String], change: fn(&mut EventFlags)| {
            split(lists)
                .iter()
                .try_for_each(|name| set_flags(automata, name, change))
                .map_err(|cause| format!("the option `{flag}`: {cause}"))
        };
        set("controllable", &self.controllable, |flags| flags.control = Some(Control::Controllable))?;
        set("uncontrollable", &self.uncontrollable, |flags| flags.control = Some(Control::Uncontrollable))?;
        set("unobservable", &self.unobservable, |flags| flags.visibility = Some(Visibility::Unobservable))
    }
}

/// How the message ends when a request's problem is nowhere to be found.
pub const NO_SUCH_FILE: &str = "nor a file that is there";

fn unknown_problem(problem: &Path) -> LoadError {
    let name = problem.to_string_lossy();
    let near = suggestion(&name, catalogue::all().map(|(name, _)| name));
    LoadError::Request(format!("`{name}` is neither a built-in scenario{near} {NO_SUCH_FILE}"))
}

fn apply(setting: &str, raw: &mut RawScenario) -> Result<(), String> {
    let refusal = |cause: String| format!("the option `settings` {}: {cause}", excerpt(setting));
    let (name, value) = setting.split_once('=').ok_or_else(|| refusal("write it as RULE=VALUE".to_owned()))?;
    let (name, value) = (name.trim(), value.trim());
    if let Some(rules) = &mut raw.rules {
        return rules.set(name, value).map_err(|error| refusal(error.to_string()));
    }
    if let Some(layout) = &mut raw.airspace {
        return layout.set(name, value).map_err(refusal);
    }
    if let Some(constant) = raw.constants.get_mut(name) {
        *constant = Term::of(value);
        return Ok(());
    }
    let known = format!(
        "this problem has no such size; it has {}",
        listed(raw.sizes.keys().chain(raw.constants.keys()), "and")
    );
    let size = raw.sizes.get_mut(name).ok_or_else(|| refusal(known))?;
    *size = value
        .parse()
        .ok()
        .filter(|&size| size > 0)
        .ok_or_else(|| refusal(format!("a size is a whole number from 1 to {}", u16::MAX)))?;
    Ok(())
}
