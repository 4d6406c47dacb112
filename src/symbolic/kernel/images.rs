//! Where events lead from a set of states, in one step or in any number, forward or backward.

use super::kind::{BITS, IMAGE, SATURATE, STEP};
use super::table::{FALSE, Id, LEAF, Level, Outcome, TRUE, Table};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// Pairs of a state and the next.
#[derive(Clone, Copy)]
pub(super) struct Pairs {
    pub pairs: Id,
    /// The conjunction of the next levels of the bits that may change. Every other bit keeps its value.
    pub written: Id,
}

/// Relations that read and write nothing above one level, and so can be applied to a node of that level alone.
pub(super) struct Group {
    pub top: Level,
    /// A number that stands for this group and those below it in the cache.
    pub number: u32,
    pub relations: Vec<Pairs>,
}

impl Table {
    /// The states in `within` that `relation` leads to from `states`, or from which it leads to them.
    #[inline]
    fn image(&mut self, direction: Direction, states: Id, relation: Pairs, within: Id) -> Outcome<Id> {
        if states == FALSE || relation.pairs == FALSE || within == FALSE {
            return Ok(FALSE);
        }
        self.image_of_branches(direction, states, relation, within)
    }

    fn image_of_branches(&mut self, direction: Direction, states: Id, relation: Pairs, within: Id) -> Outcome<Id> {
        let Pairs { pairs, mut written } = relation;
        let level = self.level(states).min(self.level(pairs)).min(self.level(within)) & !1;
        while self.level(written) < level {
            written = self.get(written).high;
        }
        if pairs == TRUE && written == TRUE {
            return self.and(states, within);
        }
        let key = [written << BITS | (IMAGE + direction as u32), states, pairs, within];
        if let Some(result) = self.cached(key) {
            return Ok(result);
        }
        let (from, to, by_value) =
            (self.branches(states, level), self.branches(within, level), self.branches(pairs, level));
        let is_written = self.level(written) == level + 1;
        let part = |pairs| Pairs { pairs, written };
        let (low, high) = if is_written {
            let ((stays_low, rises), (falls, stays_high)) =
                (self.branches(by_value.0, level + 1), self.branches(by_value.1, level + 1));
            let (into_low, into_high) = if direction == Direction::Forward { (falls, rises) } else { (rises, falls) };
            let lows = (
                self.image(direction, from.0, part(stays_low), to.0)?,
                self.image(direction, from.1, part(into_low), to.0)?,
            );
            let highs = (
                self.image(direction, from.0, part(into_high), to.1)?,
                self.image(direction, from.1, part(stays_high), to.1)?,
            );
            (self.or(lows.0, lows.1)?, self.or(highs.0, highs.1)?)
        } else {
            (
                self.image(direction, from.0, part(by_value.0), to.0)?,
                self.image(direction, from.1, part(by_value.1), to.1)?,
            )
        };
        let result = self.node(level, low, high)?;
        self.remember(key, result)
    }

    /// The union of the images under all of `groups`, which are in order from the top.
    pub fn one_step(&mut self, direction: Direction, states: Id, groups: &[Group], within: Id) -> Outcome<Id> {
        let Some((group, below)) = groups.split_first().filter(|_| states != FALSE && within != FALSE) else {
            return Ok(FALSE);
        };
        let key = [group.number << BITS | (STEP + direction as u32), states, within, 0];
        if let Some(result) = self.cached(key) {
            return Ok(result);
        }
        let level = self.level(states).min(self.level(within));
        let result = if level < group.top {
            let (from, to) = (self.branches(states, level), self.branches(within, level));
            let (low, high) =
                (self.one_step(direction, from.0, groups, to.0)?, self.one_step(direction, from.1, groups, to.1)?);
            self.node(level, low, high)?
        } else {
            let mut union = self.one_step(direction, states, below, within)?;
            for &relation in &group.relations {
                if union != within {
                    let image = self.image(direction, states, relation, within)?;
                    union = self.or(union, image)?;
                }
            }
            union
        };
        self.remember(key, result)
    }

    /// All that `groups` lead to from `states` without leaving `within`, which holds them. A node is closed under the
    /// groups below it before its own are applied, which keeps the diagrams on the way small.
    pub fn saturate(&mut self, direction: Direction, states: Id, groups: &[Group], within: Id) -> Outcome<Id> {
        let Some((group, below)) = groups.split_first().filter(|_| states != FALSE && states != within) else {
            return Ok(states);
        };
        let key_of = |states| [group.number << BITS | (SATURATE + direction as u32), states, within, 0];
        if let Some(result) = self.cached(key_of(states)) {
            return Ok(result);
        }
        let level = self.level(states).min(self.level(within));
        debug_assert_ne!(level, LEAF);
        let result = if level < group.top {
            let (from, to) = (self.branches(states, level), self.branches(within, level));
            let (low, high) =
                (self.saturate(direction, from.0, groups, to.0)?, self.saturate(direction, from.1, groups, to.1)?);
            self.node(level, low, high)?
        } else {
            let mut reached = self.saturate(direction, states, below, within)?;
            loop {
                let before = reached;
                for &relation in &group.relations {
                    let image = self.image(direction, reached, relation, within)?;
                    reached = self.or(reached, image)?;
                }
                if reached == before {
                    break reached;
                }
                reached = self.saturate(direction, reached, below, within)?;
            }
        };
        if result != states {
            self.remember(key_of(result), result)?;
        }
        self.remember(key_of(states), result)
    }
}
