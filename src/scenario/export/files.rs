//! A problem and its offline supervisor, written for other tools.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::flatten::{Part, flat, outcomes_in};
use super::guarded;
use super::losses::{losses, losses_with_guards};
use crate::analysis::ClosedLoop;
use crate::analysis::Solved;
use crate::base::diagnostic::{Diagnostic, option};
use crate::base::text::{excerpt, listed};
use crate::base::{Event, Limits, Plant, SearchError, Visibility, budgets};
use crate::formats::cif::write_model::Written;
use crate::formats::spelling::spelled_with;
use crate::formats::{FileError, ParseError, ads, cif, disk, dot, faudes, fsm};
use crate::plants::automata::model::automaton::Transition;
use crate::plants::automata::{Automaton, Role};
use crate::plants::world::{Domain, State, with_domain};
use crate::scenario::file::write;
use crate::scenario::problem::Problem;
use crate::supervisors::survey::strings::{Strings, WithoutStrings};

/// A format that a problem can be exported in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// libFAUDES
    Gen,
    /// UMDES, DESUMA and DESops
    Fsm,
    /// Graphviz
    Dot,
    /// This program's own scenarios
    Ron,
    /// TCT
    Ads,
    /// ESCET
    Cif,
}

impl Target {
    /// Each with its name, which is also its files' extension.
    pub(crate) const ALL: [(Self, &str); 6] = [
        (Self::Gen, "gen"),
        (Self::Fsm, "fsm"),
        (Self::Dot, "dot"),
        (Self::Ron, "ron"),
        (Self::Ads, "ads"),
        (Self::Cif, "cif"),
    ];

    fn extension(self) -> &'static str {
        Self::ALL.into_iter().find(|&(known, _)| known == self).map_or("", |(_, name)| name)
    }
}

/// Why a problem could not be exported.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// Its supervisor could not be found.
    #[error(transparent)]
    Search(#[from] SearchError),
    /// A file could not be written.
    #[error(transparent)]
    File(#[from] FileError),
}

impl Problem {
    /// Writes the problem and its offline supervisor into `folder`. Returns the files, and any warnings.
    ///
    /// # Errors
    /// When the plant exceeds `limits`, or a file can't be written.
    pub fn export(
        &self,
        format: Target,
        folder: &Path,
        limits: &Limits,
    ) -> Result<(Vec<PathBuf>, Vec<String>), ExportError> {
        let mut warnings = Vec::new();
        let files = Export::of(self, format, Shape::AsGiven, limits)?.write(folder, &self.files(), &mut warnings)?;
        Ok((files, warnings.into_iter().map(String::from).collect()))
    }

    /// The offline supervisor as an automaton: what is reachable under K↑. It has no states if K↑ is empty.
    ///
    /// # Errors
    /// When the plant exceeds `limits`.
    pub fn offline_supervisor(&self, limits: &Limits) -> Result<Automaton, SearchError> {
        solve(self, Shape::AsGiven, limits).map(|(_, supervisor)| supervisor)
    }
}

/// How a problem's plant is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// As its scenario or its components, where the format can hold those.
    AsGiven,
    /// As one plant and one specification.
    Flat,
    /// As it was written, with its variables, and with guards for a supervisor. Only CIF has this form.
    Guarded,
}

/// The problem as plain automata, and its offline supervisor. Forbidden strings are illegal in both.
fn solve(problem: &Problem, shape: Shape, limits: &Limits) -> Result<(Vec<Automaton>, Automaton), SearchError> {
    fn flattened<P: Plant>(
        plant: &P,
        name: impl Fn(&P::State) -> String,
        limits: &Limits,
    ) -> Result<(Vec<Automaton>, Automaton), SearchError> {
        let solved = ClosedLoop::from(Solved::new(plant, limits)?);
        let outcomes = outcomes_in(plant, &solved);
        let part = |part| flat(plant, &solved, &outcomes, part, &name);
        Ok((vec![part(Part::Plant), part(Part::Spec)], part(Part::Supervisor)))
    }
    let (world, limits) = (problem.plant(), &limits.or_budget(budgets::EXPORT));
    let strings = Strings::of(world, problem.setup.supervision.settings()).map_err(SearchError::BadModel)?;
    if !strings.is_empty() {
        let name = |(state, recent): &(State, Vec<Event>)| match &recent[..] {
            [] => world.state_name(state),
            _ => format!("{}|after {}", world.state_name(state), world.write_names(recent)),
        };
        return flattened(&WithoutStrings { plant: world, strings: &strings }, name, limits);
    }
    with_domain!(world, domain => {
        let (plant, name) = (domain.plant(), |state: &_| domain.state_name(state));
        match domain.portable_components().filter(|_| shape == Shape::AsGiven) {
            Some(components) => {
                let closed_loop = ClosedLoop::of(plant, vec![plant.start()], limits)?;
                Ok((components, flat(plant, &closed_loop, &[], Part::Supervisor, &name)))
            }
            None => flattened(plant, name, limits),
        }
    })
}

/// What is to be written.
pub struct Export<'a> {
    target: Target,
    /// The problem, if it is written as a whole scenario and not as `automata`.
    scenario: Option<&'a Problem>,
    automata: Vec<Automaton>,
    /// It is `None` only beside a scenario, which is worth having even if its supervisor is too large.
    supervisor: Option<Automaton>,
    /// The two files of the guarded form, which has no `automata`.
    texts: Option<[String; 2]>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Export<'a> {
    pub fn of(problem: &'a Problem, target: Target, shape: Shape, limits: &Limits) -> Result<Self, SearchError> {
        let is_whole = target == Target::Ron && shape == Shape::AsGiven && problem.plant().model().code.is_none();
        let mut export = Self {
            target,
            scenario: is_whole.then_some(problem),
            automata: Vec::new(),
            supervisor: None,
            texts: None,
            warnings: Vec::new(),
        };
        if shape == Shape::Guarded {
            let Written { problem: model, supervisor, respelled } = guarded::of(problem, limits)?;
            export.warnings.extend(respelled.iter().map(|(name, spelling)| respelling(name, spelling)));
            export.warnings.extend(losses_with_guards(problem).into_iter().map(Diagnostic::new));
            return Ok(Self { texts: Some([model, supervisor]), ..export });
        }
        match solve(problem, shape, limits) {
            Ok((automata, supervisor)) => {
                export.automata = automata;
                export.supervisor = Some(supervisor);
            }
            Err(error @ SearchError::OverBudget { .. }) if is_whole => {
                export.warnings.push(format!("the offline supervisor is not written: {error}").into());
            }
            Err(error) => return Err(error),
        }
        if let Some(outcome) = export
            .supervisor
            .iter()
            .flat_map(|supervisor| supervisor.events.keys())
            .nth(problem.plant().alphabet().events().len())
        {
            export.warnings.push(
                format!("in plain automata each outcome is an uncontrollable event of its own, such as `{outcome}`")
                    .into(),
            );
        }
        if problem.plant().initial_states().len() > 1 {
            let what = if is_whole { "supervisor is" } else { "automata are" };
            let warning = Diagnostic::new(format!("the {what} for one of the plant's initial states"));
            export.warnings.push(warning.with_advice(option::START + " picks it"));
        }
        if problem.is_unfinished() {
            export
                .warnings
                .push("the drawing is unfinished, so the plant that is solved is the last one that worked".into());
        }
        if !is_whole {
            let has_probabilities = export.automata.iter().any(|automaton| !automaton.chances.is_empty());
            export.warnings.extend(losses(problem, target == Target::Fsm && has_probabilities).map(Diagnostic::new));
        } else if let Some(file) = problem.origin.as_ref().and_then(|origin| origin.commented.as_ref()) {
            export.warnings.push(Diagnostic::new("its comments are not in the export").in_file(file));
        }
        Ok(export)
    }

    /// Writes into `folder`, and returns the files. Nothing is written if any of them is among the `inputs`.
    pub fn write(
        mut self,
        folder: &Path,
        inputs: &[PathBuf],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<PathBuf>, FileError> {
        self.settle(warnings).map_err(|cause| ParseError::new(cause).in_file(folder))?;
        std::fs::create_dir_all(folder).map_err(|error| ParseError::new(error).in_file(folder))?;
        let files = self.files();
        let paths = Vec::from_iter(files.iter().map(|(name, _)| folder.join(name)));
        paths.iter().try_for_each(|path| disk::check_destination(path, inputs))?;
        for (index, (path, (_, automata))) in paths.iter().zip(files).enumerate() {
            disk::write(path, |out| self.write_file(index, automata, out))?;
        }
        let stems: &[&str] =
            if matches!(self.target, Target::Ron | Target::Cif) { &["supervisor."] } else { &["plant", "spec"] };
        warnings.extend(leftovers(folder, stems, self.target.extension(), &paths).map(Diagnostic::new));
        Ok(paths)
    }

    /// The same files as one zip archive, for a platform that has no folders.
    #[cfg(feature = "gui")]
    pub fn zipped(mut self, warnings: &mut Vec<Diagnostic>) -> io::Result<Vec<u8>> {
        self.settle(warnings).map_err(io::Error::other)?;
        let mut archive = zip::ZipWriter::new(io::Cursor::new(Vec::new()));
        for (index, (name, automata)) in self.files().into_iter().enumerate() {
            archive.start_file(name, zip::write::SimpleFileOptions::default())?;
            self.write_file(index, automata, &mut disk::Pausing(&mut archive))?;
        }
        Ok(archive.finish()?.into_inner())
    }

    /// Makes the automata fit the target, and adds every warning to `warnings`.
    fn settle(&mut self, warnings: &mut Vec<Diagnostic>) -> Result<(), String> {
        warnings.append(&mut self.warnings);
        if let Some(supervisor) = self.supervisor.as_mut().filter(|supervisor| supervisor.states.is_empty()) {
            warnings.push("K↑ is empty, so the supervisor has no states".into());
            if self.target == Target::Ron {
                supervisor.forbid_everything();
            }
        }
        self.fit(warnings)
    }

    /// Writes the file that has this `index` among the [`files`](Self::files).
    fn write_file(&self, index: usize, automata: &[Automaton], out: &mut dyn Write) -> io::Result<()> {
        match self.target {
            Target::Gen => faudes::write(&automata[0], out),
            Target::Fsm => fsm::write(&automata[0], out),
            Target::Dot => dot::automaton(&automata[0], out),
            Target::Ads => ads::write(&automata[0], out),
            Target::Cif if let Some(texts) = &self.texts => out.write_all(texts[index].as_bytes()),
            Target::Cif => cif::write::write(automata, out),
            Target::Ron => match self.scenario.filter(|_| index == 0) {
                Some(problem) => write::write(&problem.at_its_position(), out),
                None => write::write_automata(automata, out),
            },
        }
    }

    /// Each file's name, and what goes in it.
    fn files(&self) -> Vec<(String, &[Automaton])> {
        let stem = |index: usize, automaton: &Automaton| {
            let role = if automaton.role == Role::Plant { "plant" } else { "spec" };
            let name: String =
                automaton.name.chars().take(40).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
            let is_alone = self.automata.iter().filter(|other| other.role == automaton.role).count() == 1;
            if is_alone { role.to_owned() } else { format!("{role}-{:03}-{name}", index + 1) }
        };
        let mut files = match self.target {
            Target::Ron | Target::Cif => vec![("problem".to_owned(), &self.automata[..])],
            _ => self.automata.chunks(1).enumerate().map(|(index, one)| (stem(index, &one[0]), one)).collect(),
        };
        files.extend(
            self.supervisor.iter().map(|supervisor| ("supervisor".to_owned(), std::slice::from_ref(supervisor))),
        );
        files.extend(self.texts.iter().map(|_| ("supervisor".to_owned(), &[][..])));
        files.into_iter().map(|(stem, automata)| (format!("{stem}.{}", self.target.extension()), automata)).collect()
    }

    /// Changes the names that `target` can't hold, an event's alike in every file, and says what else it will lose.
    fn fit(&mut self, warnings: &mut Vec<Diagnostic>) -> Result<(), String> {
        let (target, Some(supervisor)) = (self.target, &mut self.supervisor) else { return Ok(()) };
        // The supervisor has the whole alphabet.
        let names = supervisor.events.clone();
        if target == Target::Ads {
            let specs = self.automata.iter_mut().filter(|automaton| automaton.role == Role::Spec);
            specs.for_each(|spec| add_self_loops(spec, supervisor));
        }
        let respelled = match target {
            Target::Gen => faudes::respelled,
            Target::Cif => cif::write::respelled,
            _ => fsm::respelled,
        };
        let spellings = match target {
            Target::Dot | Target::Ron => return Ok(()),
            Target::Gen | Target::Fsm | Target::Cif => spelled_with(names.keys().map(String::as_str), respelled),
            Target::Ads => ads::event_numbers(supervisor)?,
        };
        for (name, spelling) in names.keys().zip(&spellings).filter(|(name, spelling)| name != spelling) {
            warnings.push(respelling(name, spelling));
        }
        if matches!(target, Target::Ads | Target::Cif)
            && names.values().any(|flags| flags.visibility == Some(Visibility::Unobservable))
        {
            warnings.push("the format can't say that an event is unobservable".into());
        }

        for automaton in self.automata.iter_mut().chain([supervisor]) {
            let spelling = |name: String| names.get_index_of(&name).map_or(name, |index| spellings[index].clone());
            automaton.events = automaton.events.drain(..).map(|(name, flags)| (spelling(name), flags)).collect();
            if let Some(state) =
                automaton.states.keys().find(|state| target != Target::Ads && respelled(state) != **state)
            {
                let (state, name) = (excerpt(state), excerpt(&automaton.name));
                warnings.push(
                    format!("the format can't hold state names of `{name}` such as `{state}`, so they are respelled")
                        .into(),
                );
            }
        }
        Ok(())
    }
}

fn respelling(name: &str, spelling: &str) -> Diagnostic {
    format!("the format can't hold the event name `{name}`; it is written as `{spelling}`").into()
}

/// Gives `spec` a loop in every state for each event of `whole` that it does not have. TCT's `supcon` takes a
/// specification to forbid whatever it does not mention.
fn add_self_loops(spec: &mut Automaton, whole: &Automaton) {
    for (name, &flags) in &whole.events {
        if !spec.events.contains_key(name) {
            let event = spec.events.insert_full(name.clone(), flags).0 as u32;
            let loops = (0..spec.states.len() as u32).map(|state| Transition { source: state, event, target: state });
            spec.transitions.extend(loops);
        }
    }
}

/// Files in `folder` whose names begin with one of `stems`, so that they look like part of this export, and are not.
fn leftovers(folder: &Path, stems: &[&str], extension: &str, written: &[PathBuf]) -> Option<String> {
    let paths = std::fs::read_dir(folder).ok()?.filter_map(|entry| Some(entry.ok()?.path()));
    let others = paths.filter(|path| path.extension().is_some_and(|own| own == extension) && !written.contains(path));
    let names = others.filter_map(|path| Some(path.file_name()?.to_str()?.to_owned()));
    let stale = BTreeSet::from_iter(names.filter(|name| stems.iter().any(|stem| name.starts_with(stem))));
    (!stale.is_empty())
        .then(|| format!("{} also holds {}, which this export did not write", folder.display(), listed(&stale, "and")))
}
