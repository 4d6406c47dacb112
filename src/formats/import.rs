//! What a reader finds in a file.

use std::path::{Path, PathBuf};

use super::error::ParseError;
use super::markup::Element;
use crate::base::diagnostic::{Diagnostic, option};
use crate::base::text::excerpt;
use crate::plants::automata::model::automaton::StateFlags;
use crate::plants::automata::model::data::Data;
use crate::plants::automata::{Automaton, Role};
use crate::plants::petri::PetriNet;

const MOST_WARNINGS: usize = 50;

/// The automata of one file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Import {
    /// The automata. Each is a plant, unless the format gives roles.
    pub automata: Vec<Automaton>,
    /// What was dropped, or read in one of several possible ways.
    pub warnings: Vec<String>,
    /// The warnings as values, which readers add to.
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) data: Data,
    pub(crate) net: Option<PetriNet>,
    /// The transitions of the net that the file says can't be disabled.
    pub(crate) uncontrollable: Vec<String>,
    pub(crate) nondeterminism: Nondeterminism,
    /// The automata that take no part, by name, each with what the file calls it.
    pub(crate) left_out: Vec<(String, &'static str)>,
    /// The other files on disk that were read for it.
    pub(crate) imported: Vec<PathBuf>,
}

/// What to do with a plain automaton that is nondeterministic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Nondeterminism {
    #[default]
    Refuse,
    /// The plant chooses among its targets and its initial states.
    Choose,
    /// The caller will determinise it, so it may have empty-string moves too.
    Determinise,
}

impl Import {
    pub(crate) fn has_data(&self) -> bool {
        !self.data.is_plain()
            || self.automata.iter().any(|automaton| automaton.role.takes_part() && !automaton.clauses.is_empty())
    }

    /// Refuses an empty-string move, unless it is to be determinised. `placed` says where the move is.
    pub(crate) fn allow_silence(&self, name: &str, placed: impl Fn(String) -> ParseError) -> Result<(), ParseError> {
        match self.nondeterminism {
            Nondeterminism::Determinise => Ok(()),
            Nondeterminism::Refuse | Nondeterminism::Choose => {
                let cause = format!("an empty-string move makes `{}` nondeterministic", excerpt(name));
                Err(placed(cause).with_advice(option::DETERMINISE + " makes it deterministic"))
            }
        }
    }

    pub(crate) fn warn(&mut self, warning: String) {
        let warning = Diagnostic::new(warning);
        if self.diagnostics.len() < MOST_WARNINGS && !self.diagnostics.contains(&warning) {
            self.diagnostics.push(warning);
        }
    }

    /// Every warning, each placed in `file` unless it has a place. They include the automata that still take no part.
    pub(crate) fn take_warnings(&mut self, file: &Path) -> Vec<Diagnostic> {
        let is_taken = |name: &str| self.automata.iter().any(|own| own.name == name && own.role.takes_part());
        let left_out = (self.left_out.iter().filter(|(name, _)| !is_taken(name)).take(MOST_WARNINGS))
            .map(|(name, kind)| Diagnostic::new(format!("`{}` is a {kind}, and is left out", excerpt(name))));
        self.diagnostics.drain(..).chain(left_out).map(|warning| warning.in_file(file)).collect()
    }

    /// Adds a state, and warns if it can't keep its name because another state has it.
    pub(crate) fn add_state(&mut self, automaton: &mut Automaton, name: &str, flags: StateFlags) -> u32 {
        let state = automaton.add_state(name, flags);
        if let Some((given, _)) = automaton.states.get_index(state as usize).filter(|(given, _)| *given != name) {
            let (owner, name, given) = (excerpt(&automaton.name), excerpt(name), excerpt(given));
            self.warn(format!("two states of `{owner}` are called `{name}`; the later one is `{given}` here"));
        }
        state
    }

    /// Warns that `what` is not read, though it may matter.
    pub(crate) fn warn_of_dropping(&mut self, what: &str) {
        self.warn(format!("{what} is dropped, which may change the model's meaning"));
    }

    /// Warns of each attribute and child of `element` that holds something and is not among the `known`.
    pub(crate) fn warn_of_unknown(&mut self, element: &Element, known: &[&str]) {
        let attributes = element.attributes.iter().filter(|(_, value)| !value.trim().is_empty()).map(|(name, _)| name);
        let children = element.children().filter(|child| !child.is_empty()).map(|child| &child.name);
        for name in attributes.chain(children).filter(|name| !known.contains(&name.as_str())) {
            self.warn_of_dropping(&format!("the `{}` of a <{}>", excerpt(name), excerpt(&element.name)));
        }
    }

    /// The role for a component that a Supremica file calls `kind`.
    pub(crate) fn role(&mut self, name: &str, kind: &str) -> Option<Role> {
        let (role, kind) = match kind.to_lowercase().as_str() {
            "plant" => return Some(Role::Plant),
            "spec" | "specification" => return Some(Role::Spec),
            "supervisor" => (Role::Supervisor, "supervisor"),
            "property" => (Role::Ignored, "property"),
            _ => return None,
        };
        self.left_out.push((name.to_owned(), kind));
        Some(role)
    }
}
