//! From what the user names (a built-in scenario, files, overrides) to a checked problem.

use std::path::Path;

use indexmap::IndexSet;

use super::raw::RawScenario;
use super::{Origin, Problem, Request, SpecAlphabet, library, ron_text, saved_run};
use crate::automata::automaton::EventFlags;
use crate::automata::flags::set_flags;
use crate::automata::{Automaton, Role, names, review};
use crate::formats::{self, Fault, FileError, Format, disk};
use crate::plant::{Control, Goal, Visibility};
use crate::text::{excerpt, listed, suggestion};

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

fn read_ron(path: &Path, warnings: &mut Vec<String>) -> Result<String, FileError> {
    let mut own = Vec::new();
    let text = disk::read(path, disk::RON_BYTES).and_then(|bytes| disk::decode(&bytes, &mut own));
    warnings.extend(own.iter().map(|warning| format!("{}: {warning}", path.display())));
    text.map_err(|fault| fault.in_file(path))
}

impl Request {
    /// Reads and checks the problem.
    ///
    /// # Errors
    /// When a file or the request is at fault.
    pub fn open(&self) -> Result<Problem, LoadError> {
        let Some(first_file) = self.problem.iter().chain(&self.plants).chain(&self.specs).next() else {
            return Err(LoadError::Request(
                "name a problem, such as `amended`, or give --plant and --spec files".to_owned(),
            ));
        };
        let in_problem = |cause: String| LoadError::from(Fault::new(cause).in_file(first_file));
        let mut warnings = Vec::new();
        let mut files: Vec<(&Path, Option<Role>)> = Vec::new();
        let mut raw = RawScenario::default();
        if let Some(problem) = &self.problem {
            let text = match (problem.to_str().and_then(library::text), Format::of(problem)) {
                (Some(text), _) => Some(text.to_owned()),
                (None, Some(Format::Ron)) => Some(read_ron(problem, &mut warnings)?),
                (None, Some(_)) => None,
                (None, None) => return Err(unknown_problem(problem)),
            };
            match text {
                Some(text) if saved_run::is_one(&text) => return self.open_run(problem, &text, warnings),
                Some(text) => {
                    raw = ron_text::parse(&text).map_err(|fault| fault.in_file(problem))?;
                    raw.rules = raw.rules.or(raw.automata.is_empty().then(Default::default));
                }
                None => files.push((problem, None)),
            }
        }
        files.extend(self.plants.iter().map(|path| (&**path, Some(Role::Plant))));
        files.extend(self.specs.iter().map(|path| (&**path, Some(Role::Spec))));
        self.settings.iter().try_for_each(|setting| apply(setting, &mut raw)).map_err(LoadError::Request)?;

        let mut automata = raw.built_automata().map_err(in_problem)?;
        let (mut fsm_specs, from_files) = (Vec::new(), automata.len()..);
        for (path, role) in files {
            let first = automata.len();
            add_file(path, role, &mut automata, &mut warnings)?;
            if role == Some(Role::Spec) && Format::of(path) == Some(Format::Fsm) {
                fsm_specs.push(first);
            }
        }
        if raw.rules.is_none() && automata.iter().all(|automaton| automaton.role == Role::Ignored) {
            return Err(in_problem("there is no plant or specification in it".to_owned()));
        }
        // Released seeds gave their runs without these, so they count only once a dispatcher is named.
        let has_probabilities = automata[from_files].iter().any(|automaton| !automaton.chances.is_empty());
        raw.traffic.ignore_probabilities |= has_probabilities && raw.dispatcher.is_none();
        self.settle_spec_alphabets(&mut automata, &fsm_specs, &mut warnings);
        self.override_flags(&mut automata, &mut raw).map_err(LoadError::Request)?;
        warnings.extend(review::conflicts(&automata));

        let world = raw.world(automata).map_err(in_problem)?;
        warnings.extend(world.warnings());
        if !self.optional.is_empty() && raw.goal == Goal::Nonblocking {
            warnings.push("--optional changes no decision without --goal orbital".to_owned());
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
        let (scenario, history) = saved_run::parse(text).map_err(|fault| fault.in_file(path))?;
        Ok(Problem { scenario, history: Some(history), warnings, origin: None })
    }

    fn settle_spec_alphabets(&self, automata: &mut [Automaton], fsm_specs: &[usize], warnings: &mut Vec<String>) {
        let plants = automata.iter().filter(|automaton| automaton.role == Role::Plant);
        let plant_events: IndexSet<String> = plants.flat_map(|plant| plant.events.keys().cloned()).collect();
        for (place, spec) in automata.iter_mut().enumerate().filter(|(_, automaton)| automaton.role == Role::Spec) {
            let lacking: Vec<&String> = plant_events.iter().filter(|&event| !spec.events.contains_key(event)).collect();
            if self.spec_alphabet == SpecAlphabet::Plant {
                lacking.into_iter().for_each(|event| _ = spec.event_place(event));
            } else if fsm_specs.contains(&place) && !lacking.is_empty() {
                warnings.push(format!(
                    "the specification `{}` never mentions {}, so it leaves that free; a .fsm file has no alphabet, and if it is \
                     meant to forbid what it lacks, use --spec-alphabet plant",
                    spec.name,
                    listed(lacking, "or"),
                ));
            }
        }
    }

    fn override_flags(&self, automata: &mut [Automaton], raw: &mut RawScenario) -> Result<(), String> {
        let known: IndexSet<String> = automata.iter().flat_map(|automaton| automaton.events.keys().cloned()).collect();
        let split = |lists: &[String]| -> Vec<String> {
            let typed = lists.iter().flat_map(|list| names::split(list, known.iter().map(String::as_str)));
            let in_full =
                |name: &String| known.get(name).or_else(|| known.iter().find(|full| names::readable(full) == *name));
            typed.map(|name| in_full(&name).cloned().unwrap_or(name)).collect()
        };
        raw.goal = self.goal.unwrap_or(raw.goal);
        raw.optional.extend(split(&self.optional));
        if automata.is_empty() {
            raw.controllable.extend(split(&self.controllable));
            raw.unobservable.extend(split(&self.unobservable));
            return Ok(());
        }
        let mut set = |flag: &str, lists: &[String], change: fn(&mut EventFlags)| {
            split(lists)
                .iter()
                .try_for_each(|name| set_flags(automata, name, change))
                .map_err(|cause| format!("{flag}: {cause}"))
        };
        set("--controllable", &self.controllable, |flags| flags.control = Some(Control::Controllable))?;
        set("--unobservable", &self.unobservable, |flags| flags.visibility = Some(Visibility::Unobservable))
    }
}

fn unknown_problem(problem: &Path) -> LoadError {
    let name = problem.to_string_lossy();
    let near = suggestion(&name, library::ALL.iter().map(|&(name, _)| name));
    let extensions = listed(Format::EXTENSIONS.map(|(extension, _)| format!(".{extension}")), "or");
    LoadError::Request(format!(
        "`{name}` is neither a built-in scenario{near} nor a file that ends in {extensions}; see `llp-tower list`"
    ))
}

fn apply(setting: &str, raw: &mut RawScenario) -> Result<(), String> {
    let refusal = |cause: String| format!("--set {}: {cause}", excerpt(setting));
    let (name, value) = setting.split_once('=').ok_or_else(|| refusal("write it as RULE=VALUE".to_owned()))?;
    let (name, value) = (name.trim(), value.trim());
    if let Some(rules) = &mut raw.rules {
        return rules.set(name, value).map_err(|error| refusal(error.to_string()));
    }
    let known = format!("this problem has no such size; it has {}", listed(raw.sizes.keys(), "and"));
    let size = raw.sizes.get_mut(name).ok_or_else(|| refusal(known))?;
    *size = value
        .parse()
        .ok()
        .filter(|&size| size > 0)
        .ok_or_else(|| refusal(format!("a size is a whole number from 1 to {}", u16::MAX)))?;
    Ok(())
}

/// With `role`, every automaton that takes part is given it.
fn add_file(
    path: &Path,
    role: Option<Role>,
    automata: &mut Vec<Automaton>,
    warnings: &mut Vec<String>,
) -> Result<(), FileError> {
    let found = if Format::of(path) == Some(Format::Ron) {
        let build = |raw: RawScenario| {
            let found = raw.built_automata().map_err(Fault::new)?;
            found
                .iter()
                .filter(|found| found.role != Role::Ignored)
                .try_for_each(Automaton::check)
                .map_err(Fault::new)?;
            Ok(found)
        };
        ron_text::parse(&read_ron(path, warnings)?).and_then(build).map_err(|fault| fault.in_file(path))?
    } else {
        let import = formats::import(path)?;
        warnings.extend(import.warnings);
        import.automata
    };
    if found.is_empty() {
        return Err(Fault::new("there is no automaton in it").in_file(path));
    }
    for mut automaton in found.into_iter().take(crate::automata::MOST_COMPONENTS + 1) {
        automaton.role = role.filter(|_| automaton.role != Role::Ignored).unwrap_or(automaton.role);
        while automata.iter().any(|other| other.name == automaton.name) {
            automaton.name = format!("{} ({})", automaton.name, automata.len() + 1);
        }
        automata.push(automaton);
    }
    Ok(())
}
