//! A problem and its offline supervisor, written for other tools.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::flatten::{Part, flat, supervisor};
use crate::analysis::Solved;
use crate::base::text::{excerpt, listed};
use crate::base::{Limits, Plant, SearchError, Visibility, budgets};
use crate::formats::spelling::spelled_with;
use crate::formats::{FileError, ParseError, ads, disk, dot, faudes, fsm};
use crate::plants::automata::{Automaton, Role};
use crate::plants::world::{Domain, World, with_domain};
use crate::scenario::problem::Problem;
use crate::supervisors::offline::closed_loop::ClosedLoop;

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
}

impl Target {
    /// Each with its name, which is also its files' extension.
    pub(crate) const ALL: [(Self, &str); 5] =
        [(Self::Gen, "gen"), (Self::Fsm, "fsm"), (Self::Dot, "dot"), (Self::Ron, "ron"), (Self::Ads, "ads")];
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
        Ok((Export::of(self.plant(), false, limits)?.write(format, folder, &self.files(), &mut warnings)?, warnings))
    }

    /// The offline supervisor as an automaton: what is reachable under K↑. It has no states if K↑ is empty.
    ///
    /// # Errors
    /// When the plant exceeds `limits`.
    pub fn offline_supervisor(&self, limits: &Limits) -> Result<Automaton, SearchError> {
        Export::of(self.plant(), false, limits).map(|export| export.supervisor)
    }
}

/// The automata to be written.
pub struct Export {
    pub problem: Vec<Automaton>,
    pub supervisor: Automaton,
}

impl Export {
    /// With `flatten`, and always for the airspace, the problem is one plant and one specification.
    pub fn of(world: &World, flatten: bool, limits: &Limits) -> Result<Self, SearchError> {
        fn solve<P: Plant>(
            plant: &P,
            parts: Option<Vec<Automaton>>,
            name: impl Fn(&P::State) -> String,
            limits: &Limits,
        ) -> Result<Export, SearchError> {
            if let Some(problem) = parts {
                return Ok(Export { problem, supervisor: supervisor(plant, &ClosedLoop::of(plant, limits)?, name) });
            }
            let solved = Solved::new(plant, limits)?;
            let part = |part| flat(plant, &solved, part, &name);
            Ok(Export { problem: vec![part(Part::Plant), part(Part::Spec)], supervisor: part(Part::Supervisor) })
        }
        let limits = &limits.or_budget(budgets::EXPORT);
        with_domain!(world, domain => {
            let components = if flatten { None } else { domain.portable_components() };
            solve(domain.plant(), components, |state| domain.state_name(state), limits)
        })
    }

    /// Writes into `folder`, and returns the files. Nothing is written if any of them is among the `inputs`.
    pub fn write(
        mut self,
        target: Target,
        folder: &Path,
        inputs: &[PathBuf],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<PathBuf>, FileError> {
        if self.supervisor.states.is_empty() {
            warnings.push("K↑ is empty, so the supervisor has no states".to_owned());
            if target == Target::Ron {
                self.supervisor.forbid_everything();
            }
        }
        self.fit(target, warnings).map_err(|cause| ParseError::new(cause).in_file(folder))?;
        std::fs::create_dir_all(folder).map_err(|error| ParseError::new(error).in_file(folder))?;
        let extension = Target::ALL.into_iter().find(|&(known, _)| known == target).map_or("", |(_, name)| name);
        let (paths, contents): (Vec<_>, Vec<_>) = self
            .files(target)
            .into_iter()
            .map(|(stem, automata)| (folder.join(format!("{stem}.{extension}")), automata))
            .unzip();
        paths.iter().try_for_each(|path| disk::check_destination(path, inputs))?;
        for (path, automata) in paths.iter().zip(contents) {
            disk::write(path, |out| match target {
                Target::Gen => faudes::write(&automata[0], out),
                Target::Fsm => fsm::write(&automata[0], out),
                Target::Dot => dot::automaton(&automata[0], out),
                Target::Ads => ads::write(&automata[0], out),
                Target::Ron => crate::scenario::file::write::write_automata(automata, out),
            })?;
        }
        warnings.extend(leftovers(folder, extension, &paths).filter(|_| target != Target::Ron));
        Ok(paths)
    }

    /// Each file's stem, and what goes in it.
    fn files(&self, target: Target) -> Vec<(String, &[Automaton])> {
        let stem = |index: usize, automaton: &Automaton| {
            let role = if automaton.role == Role::Plant { "plant" } else { "spec" };
            let name: String =
                automaton.name.chars().take(40).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
            let is_alone = self.problem.iter().filter(|other| other.role == automaton.role).count() == 1;
            if is_alone { role.to_owned() } else { format!("{role}-{:03}-{name}", index + 1) }
        };
        let mut files = match target {
            Target::Ron => vec![("problem".to_owned(), &self.problem[..])],
            _ => self.problem.chunks(1).enumerate().map(|(index, one)| (stem(index, &one[0]), one)).collect(),
        };
        files.push(("supervisor".to_owned(), std::slice::from_ref(&self.supervisor)));
        files
    }

    /// Changes the names that `target` can't hold, an event's alike in every file, and says what else it will lose.
    fn fit(&mut self, target: Target, warnings: &mut Vec<String>) -> Result<(), String> {
        // The supervisor has the whole alphabet.
        let names = self.supervisor.events.clone();
        let respelled = if target == Target::Gen { faudes::respelled } else { fsm::respelled };
        let spellings = match target {
            Target::Dot | Target::Ron => return Ok(()),
            Target::Gen | Target::Fsm => spelled_with(names.keys().map(String::as_str), respelled),
            Target::Ads => ads::event_numbers(&self.supervisor)?,
        };
        for (name, spelling) in names.keys().zip(&spellings).filter(|(name, spelling)| name != spelling) {
            warnings.push(format!("the format can't hold the event name `{name}`; it is written as `{spelling}`"));
        }
        if target == Target::Ads && names.values().any(|flags| flags.visibility == Some(Visibility::Unobservable)) {
            warnings.push("the format can't say that an event is unobservable".to_owned());
        }
        if target != Target::Fsm && self.problem.iter().any(|automaton| !automaton.chances.is_empty()) {
            warnings.push("the format can't hold probabilities, so they are left out".to_owned());
        }
        for automaton in self.problem.iter_mut().chain([&mut self.supervisor]) {
            let spelling = |name: String| names.get_index_of(&name).map_or(name, |index| spellings[index].clone());
            automaton.events = automaton.events.drain(..).map(|(name, flags)| (spelling(name), flags)).collect();
            if let Some(state) =
                automaton.states.keys().find(|state| target != Target::Ads && respelled(state) != **state)
            {
                let (state, name) = (excerpt(state), excerpt(&automaton.name));
                warnings.push(format!(
                    "the format can't hold state names of `{name}` such as `{state}`, so they are respelled"
                ));
            }
        }
        Ok(())
    }
}

/// Files in `folder` that look like part of this export, and are not.
fn leftovers(folder: &Path, extension: &str, written: &[PathBuf]) -> Option<String> {
    let paths = std::fs::read_dir(folder).ok()?.filter_map(|entry| Some(entry.ok()?.path()));
    let others = paths.filter(|path| path.extension().is_some_and(|own| own == extension) && !written.contains(path));
    let names = others.filter_map(|path| Some(path.file_name()?.to_str()?.to_owned()));
    let stale = BTreeSet::from_iter(names.filter(|name| name.starts_with("plant") || name.starts_with("spec")));
    (!stale.is_empty())
        .then(|| format!("{} also holds {}, which this export did not write", folder.display(), listed(&stale, "and")))
}
