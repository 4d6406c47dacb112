//! The Boolean operations.

use super::kind::{AND, EXISTS, MINUS, OR, XOR};
use super::table::{FALSE, Id, Outcome, TRUE, Table};

impl Table {
    #[inline]
    pub fn and(&mut self, one: Id, other: Id) -> Outcome<Id> {
        self.apply::<AND>(one, other)
    }

    #[inline]
    pub fn or(&mut self, one: Id, other: Id) -> Outcome<Id> {
        self.apply::<OR>(one, other)
    }

    #[inline]
    pub fn apply<const KIND: u32>(&mut self, one: Id, other: Id) -> Outcome<Id> {
        let (one, other) = if KIND == MINUS { (one, other) } else { (one.min(other), one.max(other)) };
        match (KIND, one, other) {
            (AND | OR, ..) if one == other => Ok(one),
            (MINUS | XOR, ..) if one == other => Ok(FALSE),
            (AND | MINUS, FALSE, _) | (MINUS, _, TRUE) => Ok(FALSE),
            (OR, TRUE, _) => Ok(TRUE),
            (AND, TRUE, _) | (OR | XOR, FALSE, _) => Ok(other),
            (MINUS, _, FALSE) => Ok(one),
            _ => self.apply_to_branches::<KIND>(one, other),
        }
    }

    fn apply_to_branches<const KIND: u32>(&mut self, one: Id, other: Id) -> Outcome<Id> {
        let key = [KIND, one, other, 0];
        if let Some(result) = self.cached(key) {
            return Ok(result);
        }
        let level = self.level(one).min(self.level(other));
        let (ones, others) = (self.branches(one, level), self.branches(other, level));
        let branches = (self.apply::<KIND>(ones.0, others.0)?, self.apply::<KIND>(ones.1, others.1)?);
        // Most results are one of their operands, which saves a look in the table.
        let result = match branches {
            _ if branches == ones => one,
            _ if branches == others => other,
            (low, high) => self.node(level, low, high)?,
        };
        self.remember(key, result)
    }

    /// `id` for some value of each level in `levels`, which is their conjunction.
    pub fn exists(&mut self, id: Id, mut levels: Id) -> Outcome<Id> {
        let node = self.get(id);
        while self.level(levels) < node.level {
            levels = self.get(levels).high;
        }
        if levels == TRUE {
            return Ok(id);
        }
        let key = [EXISTS, id, levels, 0];
        if let Some(result) = self.cached(key) {
            return Ok(result);
        }
        let (low, high) = (self.exists(node.low, levels)?, self.exists(node.high, levels)?);
        let result =
            if self.level(levels) == node.level { self.or(low, high)? } else { self.node(node.level, low, high)? };
        self.remember(key, result)
    }
}
