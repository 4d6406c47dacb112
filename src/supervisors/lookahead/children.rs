//! How the findings of a node's children add up to its own.

use super::records::{Claim, Finding};

/// Which of a node's children a claim must hold for, and what the children heard so far have shown.
#[derive(Clone, Copy)]
pub enum Children {
    /// The claim must hold for every child. It has held for each so far, from this depth on.
    EveryChild { holds_from: u16 },
    /// The claim must hold for some child. It has failed for each so far, through this depth.
    AnyChild { fails_through: u16 },
}

impl Children {
    const EVERY_CHILD: Self = Self::EveryChild { holds_from: 1 };
    const ANY_CHILD: Self = Self::AnyChild { fails_through: u16::MAX };

    /// Where the plant picks the child, one loss is enough and every child must be won.
    pub fn of_worst_child(claim: Claim) -> Self {
        if claim == Claim::Won { Self::EVERY_CHILD } else { Self::ANY_CHILD }
    }

    /// Where the supervisor picks the child, one win is enough and every child must be lost.
    pub fn of_best_child(claim: Claim) -> Self {
        if claim == Claim::Won { Self::ANY_CHILD } else { Self::EVERY_CHILD }
    }

    /// Takes in a child's finding, and returns the node's own if that settles it.
    pub fn absorb(&mut self, child: Finding) -> Option<Finding> {
        self.take_in(child.one_level_up())
    }

    fn take_in(&mut self, finding: Finding) -> Option<Finding> {
        match (self, finding) {
            (Self::EveryChild { holds_from }, Finding::HoldsFrom(depth)) => *holds_from = depth.max(*holds_from),
            (Self::AnyChild { fails_through }, Finding::FailsThrough(depth)) => {
                *fails_through = depth.min(*fails_through);
            }
            (_, settling) => return Some(settling),
        }
        None
    }

    /// The finding of a node that has heard its uncontrollable children to the end, given that of its best move.
    pub fn with_best_move(mut self, best_move: Finding) -> Finding {
        self.take_in(best_move).unwrap_or(self.in_the_end())
    }

    /// The node's finding once every child has been heard, and none has settled it.
    pub fn in_the_end(self) -> Finding {
        match self {
            Self::EveryChild { holds_from } => Finding::HoldsFrom(holds_from),
            Self::AnyChild { fails_through } => Finding::FailsThrough(fails_through),
        }
    }
}
