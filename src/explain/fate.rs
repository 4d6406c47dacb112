//! Which attitudes keep a string of the lookahead tree.

use crate::base::{Attitude, Cost, Meter, Plant, SearchError};
use crate::plants::world::{State, World};
use crate::supervisors::Oracle;

/// What the conservative keeps, the optimist keeps too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    KeptByBoth,
    /// Only the optimistic attitude keeps the string.
    KeptOnTrust,
    PrunedByBoth,
    /// The budget ran out before the string was labelled.
    NotWorkedOut,
}

impl Fate {
    /// The fate of a string, where `cost` is the worst of its own and its prefixes'.
    pub fn of(cost: Cost) -> Self {
        match cost {
            Cost::Zero => Self::KeptByBoth,
            Cost::Undecided => Self::KeptOnTrust,
            Cost::Infinite => Self::PrunedByBoth,
        }
    }

    pub fn is_kept_by(self, attitude: Attitude) -> bool {
        self == Self::KeptByBoth || (self == Self::KeptOnTrust && attitude == Attitude::Optimistic)
    }
}

/// Labels nodes until its budget is spent.
pub struct Labeller<'a, 'b> {
    pub oracle: &'a mut Oracle<'b, World>,
    pub meter: Meter<'a>,
    pub window: u16,
    pub has_given_up: bool,
}

impl Labeller<'_, '_> {
    /// The fate of a string, given its parent's. A string is kept only if its prefixes are.
    pub fn fate(&mut self, state: &State, depth: u16, of_parent: Fate) -> Result<Fate, SearchError> {
        if !self.oracle.plant.is_legal(state) {
            return Ok(Fate::PrunedByBoth);
        }
        let levels = self.window - depth;
        let mut accepts = |attitude| self.oracle.accepts(state, levels, attitude, &mut self.meter);
        let mut find = || match of_parent {
            Fate::PrunedByBoth | Fate::NotWorkedOut => Ok(of_parent),
            _ if !accepts(Attitude::Optimistic)? => Ok(Fate::PrunedByBoth),
            Fate::KeptByBoth if accepts(Attitude::Conservative)? => Ok(Fate::KeptByBoth),
            Fate::KeptByBoth | Fate::KeptOnTrust => Ok(Fate::KeptOnTrust),
        };
        match find() {
            Err(SearchError::OverBudget { .. }) => {
                self.has_given_up = true;
                Ok(Fate::NotWorkedOut)
            }
            found => found,
        }
    }
}
