//! From what the user names (a built-in scenario, files, overrides) to a checked problem.

use std::path::Path;
use std::sync::Arc;

use super::catalogue;
use super::file::data::{Predicate, Term};
use super::file::scenario::RawScenario;
use super::file::{ron_text, saved_run};
use super::gather::Gathered;
use super::problem::{Origin, Problem};
use super::request::Request;
use crate::base::text::{excerpt, listed, suggestion};
use crate::base::{Control, Goal, Visibility};
use crate::formats::{FileError, Format, ParseError, Text};
use crate::plants::automata::Role;
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::automata::model::flags::set_flags;
use crate::plants::automata::model::{names, review};
use crate::plants::world::Model;

/// Why a problem could not be opened.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// A file can't be read, or is wrong.
    #[error(transparent)]
    File(#[from] FileError),
    /// The request itself is: it names no problem, or a rule or an event that there is not.
    #[error("{0}")]
    Request(String),
}

impl Request {
    /// Reads and checks the problem.
    ///
    /// # Errors
    /// When a file or the request is at fault.
    pub fn open(&self) -> Result<Problem, LoadError> {
        let Some(first_file) = self.problem.iter().chain(&self.plants).chain(&self.specs).next() else {
            return Err(LoadError::Request(
                "name a problem, such as `amended`, or give files with the option `plants` and the option `specs`"
                    .to_owned(),
            ));
        };
        let in_problem = |cause: String| LoadError::from(ParseError::new(cause).in_file(first_file));
        let mut warnings = Vec::new();
        let (mut raw, mut whole_file) = (RawScenario::default(), None);
        if let Some(problem) = &self.problem {
            match text_of(problem)? {
                file if file.format != Format::Ron => whole_file = Some((problem, file)),
                file if saved_run::is_one(&file.text) => return self.open_run(problem, &file.text, file.warnings),
                file => {
                    (raw, warnings) =
                        (ron_text::parse(&file.text).map_err(|error| error.in_file(problem))?, file.warnings)
                }
            }
        }
        let has_files = whole_file.is_some() || !self.plants.is_empty() || !self.specs.is_empty();
        if raw.automata.is_empty() && raw.net.is_none() && !has_files {
            raw.rules.get_or_insert_default();
        }
        self.settings.iter().try_for_each(|setting| apply(setting, &mut raw)).map_err(LoadError::Request)?;

        let mut gathered = Gathered::new(self, raw.own_model().map_err(in_problem)?, warnings);
        let from_files = gathered.model.automata.len()..;
        whole_file.into_iter().try_for_each(|(path, file)| gathered.add(path, file, None))?;
        for (paths, role) in [(&self.plants, Role::Plant), (&self.specs, Role::Spec)] {
            paths.iter().try_for_each(|path| gathered.add(path, Text::read(path)?, Some(role)))?;
        }
        let (mut model, mut warnings) = gathered.finish().map_err(in_problem)?;
        if raw.rules.is_none()
            && model.net.is_none()
            && model.automata.iter().all(|automaton| automaton.role == Role::Ignored)
        {
            return Err(in_problem("there is no plant or specification in it".to_owned()));
        }
        // Released seeds gave their runs without these, so they count only once a dispatcher is named.
        let has_probabilities = model.automata[from_files].iter().any(|automaton| !automaton.chances.is_empty());
        raw.traffic.ignore_probabilities |= has_probabilities && raw.dispatcher.is_none();
        raw.flag(&mut model).map_err(in_problem)?;
        self.override_flags(&mut model, &mut raw).map_err(LoadError::Request)?;
        self.override_marking(&mut model, &mut raw);
        warnings.extend(review::conflicts(&model.automata));

        let world = raw.world(model).map_err(in_problem)?;
        warnings.extend(world.warnings());
        if !self.optional.is_empty() && raw.goal == Goal::Nonblocking {
            warnings.push("the option `optional` changes no decision without the option `goal: orbital`".to_owned());
        }
        if raw.title.is_empty() {
            raw.title = first_file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        }
        let scenario = raw.checked(world).map_err(in_problem)?;
        let origin = Origin { request: self.clone(), setup: scenario.setup.clone(), trace: raw.trace };
        Ok(Problem { scenario, history: None, warnings, origin: (!self.files().is_empty()).then_some(origin) })
    }

    fn open_run(&self, path: &Path, text: &str, warnings: Vec<String>) -> Result<Problem, LoadError> {
        if *self != Self::named(path) {
            return Err(LoadError::Request(format!("{} is a saved run, whose plant can't be changed", path.display())));
        }
        let (scenario, history) = saved_run::parse(text).map_err(|error| error.in_file(path))?;
        Ok(Problem { scenario, history: Some(history), warnings, origin: None })
    }

    fn override_marking(&self, model: &mut Model, raw: &mut RawScenario) {
        if self.mark_all {
            model
                .automata
                .iter_mut()
                .flat_map(|automaton| Arc::make_mut(automaton).states.values_mut())
                .for_each(|state| state.marked = true);
            model.data.variables.iter_mut().for_each(|variable| variable.marked = None);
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

fn text_of(problem: &Path) -> Result<Text, LoadError> {
    match problem.to_str().and_then(catalogue::text) {
        Some(text) => Ok(Text { format: Format::Ron, text: text.to_owned(), warnings: Vec::new() }),
        None if Format::of(problem).is_none() && !problem.exists() => Err(unknown_problem(problem)),
        None => Ok(Text::read(problem)?),
    }
}

fn unknown_problem(problem: &Path) -> LoadError {
    let name = problem.to_string_lossy();
    let near = suggestion(&name, catalogue::all().map(|(name, _)| name));
    LoadError::Request(format!("`{name}` is neither a built-in scenario{near} nor a file that is there"))
}

fn apply(setting: &str, raw: &mut RawScenario) -> Result<(), String> {
    let refusal = |cause: String| format!("the option `settings` {}: {cause}", excerpt(setting));
    let (name, value) = setting.split_once('=').ok_or_else(|| refusal("write it as RULE=VALUE".to_owned()))?;
    let (name, value) = (name.trim(), value.trim());
    if let Some(rules) = &mut raw.rules {
        return rules.set(name, value).map_err(|error| refusal(error.to_string()));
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
