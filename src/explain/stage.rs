//! The stages of Algorithm 1, as they are shown and asked about.

use super::deciding_lines::Node;
use crate::base::Attitude;

/// The five steps of Algorithm 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Project,
    Legality,
    Attitude,
    Supremal,
    Action,
}

impl Stage {
    pub const ALL: [Self; 5] = [Self::Project, Self::Legality, Self::Attitude, Self::Supremal, Self::Action];

    pub fn name(self) -> &'static str {
        ["1 Project", "2 Legality", "3 Attitude", "4 Supremal", "5 Action"][self as usize]
    }

    /// Whether `node`, which is of a staged tree, is still there after this stage.
    pub(crate) fn keeps(self, node: &Node) -> bool {
        node.survival.is_none_or(|survival| match self {
            Self::Project | Self::Legality => true,
            Self::Attitude => survival.attitude,
            Self::Supremal => survival.supremal,
            Self::Action => {
                node.path.len() <= 1 && (survival.supremal || (node.path.len() == 1 && !node.by_controllable))
            }
        })
    }

    /// What the stage does, under `attitude`.
    pub fn summary(self, attitude: Attitude) -> &'static str {
        match (self, attitude) {
            (Self::Project, _) => "Write out every string of at most N events that the plant can do next.",
            (Self::Legality, _) => "Find the strings that break a rule. The legal ones of length N are pending.",
            (Self::Attitude, Attitude::Optimistic) => {
                "The optimist keeps the legal marked strings and the pending ones, with their prefixes."
            }
            (Self::Attitude, Attitude::Conservative) => {
                "The conservative keeps the legal marked strings shorter than N, with their prefixes."
            }
            (Self::Supremal, _) => "Drop whatever can leave the kept strings uncontrollably, until nothing can.",
            (Self::Action, _) => {
                "Enable the first events that are left, and uncontrollable ones. Losing “now” is an error."
            }
        }
    }
}
