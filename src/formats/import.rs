//! What a reader finds in a file.

use super::markup::Element;
use crate::base::text::excerpt;
use crate::plants::automata::model::data::Data;
use crate::plants::automata::{Automaton, DETERMINISE, Role};
use crate::plants::petri::PetriNet;

/// The automata of one file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Import {
    /// The automata. Each is a plant, unless the format gives roles.
    pub automata: Vec<Automaton>,
    /// What was dropped, or read in one of several possible ways.
    pub warnings: Vec<String>,
    pub(crate) data: Data,
    pub(crate) net: Option<PetriNet>,
    /// The transitions of the net that the file says can't be disabled.
    pub(crate) uncontrollable: Vec<String>,
    pub(crate) nondeterminism: Nondeterminism,
    /// The names of the automata that the file calls supervisors.
    pub(crate) supervisors: Vec<String>,
    /// The other files on disk that were read for it.
    pub(crate) imported: Vec<std::path::PathBuf>,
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
            || self.automata.iter().any(|automaton| automaton.role != Role::Ignored && !automaton.clauses.is_empty())
    }

    /// Refuses an empty-string move, unless it is to be determinised.
    pub(crate) fn allow_silence(&self, name: &str) -> Result<(), String> {
        match self.nondeterminism {
            Nondeterminism::Determinise => Ok(()),
            Nondeterminism::Refuse | Nondeterminism::Choose => {
                Err(format!("an empty-string move makes `{}` nondeterministic; {DETERMINISE}", excerpt(name)))
            }
        }
    }

    pub(crate) fn warn(&mut self, warning: String) {
        const MOST: usize = 50;
        if self.warnings.len() < MOST && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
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
        match kind.to_lowercase().as_str() {
            "plant" => Some(Role::Plant),
            "spec" | "specification" => Some(Role::Spec),
            kind @ ("supervisor" | "property") => {
                self.warn(format!("`{}` is a {kind}, and is left out", excerpt(name)));
                if kind == "supervisor" {
                    self.supervisors.push(name.to_owned());
                }
                Some(Role::Ignored)
            }
            _ => None,
        }
    }
}
