//! What a reader finds in a file.

use crate::automata::{Automaton, Role};
use crate::text::excerpt;

/// The automata of one file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Import {
    /// Each is a plant, unless the format gives roles.
    pub automata: Vec<Automaton>,
    /// What was dropped, or read in one of several possible ways.
    pub warnings: Vec<String>,
}

impl Import {
    pub(super) fn warn(&mut self, warning: String) {
        const MOST: usize = 50;
        if self.warnings.len() < MOST && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// The role for a component that a Supremica file calls `kind`.
    pub(super) fn role(&mut self, name: &str, kind: &str) -> Option<Role> {
        match kind.to_lowercase().as_str() {
            "plant" => Some(Role::Plant),
            "spec" | "specification" => Some(Role::Spec),
            kind @ ("supervisor" | "property") => {
                self.warn(format!("`{}` is a {kind}, and is left out", excerpt(name)));
                Some(Role::Ignored)
            }
            _ => None,
        }
    }
}
