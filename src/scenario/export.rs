//! A problem and its offline supervisor, written for other tools.

use std::path::{Path, PathBuf};

use crate::analysis::Solved;
use crate::automata::flatten::{Part, flat};
use crate::automata::{Automaton, Role};
use crate::formats::spelling::spelled_with;
use crate::formats::{Fault, FileError, disk, dot, faudes, fsm};
use crate::limits::{Limits, SearchError};
use crate::plant::Plant;
use crate::world::{Domain, World, with_domain};

/// Lower than an analysis's, since every state is written out by name.
const STATE_BUDGET: u64 = 1_000_000;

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
}

impl Target {
    /// Each with its name, which is also its files' extension.
    pub(crate) const ALL: [(Self, &str); 4] =
        [(Self::Gen, "gen"), (Self::Fsm, "fsm"), (Self::Dot, "dot"), (Self::Ron, "ron")];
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
            let solved = Solved::new(plant, limits)?;
            let part = |part| flat(plant, &solved, part, &name);
            Ok(Export {
                problem: parts.unwrap_or_else(|| vec![part(Part::Plant), part(Part::Spec)]),
                supervisor: part(Part::Supervisor),
            })
        }
        let limits = &limits.or_budget(STATE_BUDGET);
        with_domain!(world, domain => {
            let components = if flatten { None } else { domain.portable_components() };
            solve(domain.plant(), components, |state| domain.state_name(state), limits)
        })
    }

    /// Writes into `folder`, and returns the files. An event that must be renamed is renamed alike in all of them.
    pub fn write(
        mut self,
        target: Target,
        folder: &Path,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<PathBuf>, FileError> {
        if self.supervisor.states.is_empty() {
            warnings.push("K↑ is empty, so the supervisor has no states".to_owned());
        }
        std::fs::create_dir_all(folder).map_err(|error| Fault::new(error).in_file(folder))?;
        let (extension, writer): (_, fn(&Automaton, &mut dyn std::io::Write) -> _) = match target {
            Target::Gen => ("gen", faudes::write),
            Target::Fsm => ("fsm", fsm::write),
            Target::Dot => ("dot", dot::automaton),
            Target::Ron => return self.write_ron(folder),
        };
        match target {
            Target::Gen => self.respell_events(faudes::allows, warnings),
            Target::Fsm => self.respell_events(fsm::allows, warnings),
            Target::Dot | Target::Ron => {}
        }
        let stem = |(place, automaton): (usize, &Automaton)| {
            let role = if automaton.role == Role::Plant { "plant" } else { "spec" };
            let name: String =
                automaton.name.chars().take(40).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
            let is_alone = self.problem.iter().filter(|other| other.role == automaton.role).count() == 1;
            if is_alone { role.to_owned() } else { format!("{role}-{:03}-{name}", place + 1) }
        };
        let stems = self.problem.iter().enumerate().map(stem).chain(["supervisor".to_owned()]);
        (stems.zip(self.problem.iter().chain([&self.supervisor])))
            .map(|(stem, automaton)| {
                let path = folder.join(format!("{stem}.{extension}"));
                disk::write(&path, |out| writer(automaton, out)).map(|()| path)
            })
            .collect()
    }

    fn write_ron(&self, folder: &Path) -> Result<Vec<PathBuf>, FileError> {
        [("problem.ron", &self.problem[..]), ("supervisor.ron", std::slice::from_ref(&self.supervisor))]
            .into_iter()
            .map(|(name, automata)| {
                let path = folder.join(name);
                disk::write(&path, |out| super::write::write_automata(automata, out)).map(|()| path)
            })
            .collect()
    }

    fn respell_events(&mut self, allows: fn(char) -> bool, warnings: &mut Vec<String>) {
        // The supervisor has the whole alphabet.
        let names = self.supervisor.events.clone();
        let spellings = spelled_with(names.keys().map(String::as_str), allows);
        for (name, spelling) in names.keys().zip(&spellings).filter(|(name, spelling)| name != spelling) {
            warnings.push(format!("the format can't hold the event name `{name}`; it is written as `{spelling}`"));
        }
        for automaton in self.problem.iter_mut().chain([&mut self.supervisor]) {
            let respelled = |name: String| names.get_index_of(&name).map_or(name, |place| spellings[place].clone());
            automaton.events = automaton.events.drain(..).map(|(name, flags)| (respelled(name), flags)).collect();
        }
    }
}
