//! How many states a set has, and how many transitions stay within it.
//!
//! Every count is over all the bits, also for a node far down. Neither branch of a node depends on its bit, so the node's
//! count is half the sum of theirs.

use hashbrown::HashMap;
use num_bigint::BigUint;

use super::images::{Group, Pairs};
use super::table::{FALSE, Id, Outcome, TRUE, Table};

pub(super) struct Counter<'a> {
    table: &'a mut Table,
    states: HashMap<Id, BigUint>,
    transitions: HashMap<(Id, u32), BigUint>,
    pairs: HashMap<[Id; 4], BigUint>,
}

/// A count takes about as long as this many other steps.
const STEPS_PER_COUNT: usize = 3;

impl<'a> Counter<'a> {
    pub fn new(table: &'a mut Table, bits: u32) -> Self {
        let states = [(FALSE, BigUint::ZERO), (TRUE, BigUint::from(1_u8) << bits)].into();
        Self { table, states, transitions: HashMap::new(), pairs: HashMap::new() }
    }

    fn step(&mut self) -> Outcome<()> {
        // What only saves time must not outgrow the diagrams themselves.
        if self.pairs.len() > self.table.most_nodes / 16 {
            self.pairs.clear();
        }
        (0..STEPS_PER_COUNT).try_for_each(|_| self.table.step())
    }

    pub fn states(&mut self, id: Id) -> Outcome<BigUint> {
        if let Some(count) = self.states.get(&id) {
            return Ok(count.clone());
        }
        self.step()?;
        let node = self.table.get(id);
        let count = (self.states(node.low)? + self.states(node.high)?) >> 1_u8;
        self.states.insert(id, count.clone());
        Ok(count)
    }

    pub fn transitions(&mut self, id: Id, groups: &[Group]) -> Outcome<BigUint> {
        let Some((group, below)) = groups.split_first().filter(|_| id != FALSE) else { return Ok(BigUint::ZERO) };
        if let Some(count) = self.transitions.get(&(id, group.number)) {
            return Ok(count.clone());
        }
        self.step()?;
        let node = self.table.get(id);
        let count = if node.level < group.top {
            (self.transitions(node.low, groups)? + self.transitions(node.high, groups)?) >> 1_u8
        } else {
            let lower = self.transitions(id, below)?;
            group.relations.iter().try_fold(lower, |sum, &relation| Ok(sum + self.pairs(id, relation, id)?))?
        };
        self.transitions.insert((id, group.number), count.clone());
        Ok(count)
    }

    fn pairs(&mut self, from: Id, relation: Pairs, to: Id) -> Outcome<BigUint> {
        let Pairs { pairs, written } = relation;
        if from == FALSE || pairs == FALSE || to == FALSE {
            return Ok(BigUint::ZERO);
        }
        if pairs == TRUE && written == TRUE {
            let both = self.table.and(from, to)?;
            return self.states(both);
        }
        let key = [from, pairs, written, to];
        if let Some(count) = self.pairs.get(&key) {
            return Ok(count.clone());
        }
        self.step()?;
        let level = key.iter().fold(u32::MAX, |top, &id| top.min(self.table.level(id))) & !1;
        let [from, by_value, to] = [from, pairs, to].map(|id| <[Id; 2]>::from(self.table.branches(id, level)));
        let mut sum = BigUint::ZERO;
        for value in 0..2 {
            if self.table.level(written) == level + 1 {
                let (written, by_next) =
                    (self.table.get(written).high, self.table.branches(by_value[value], level + 1));
                sum += self.pairs(from[value], Pairs { pairs: by_next.0, written }, to[0])?;
                sum += self.pairs(from[value], Pairs { pairs: by_next.1, written }, to[1])?;
            } else {
                sum += self.pairs(from[value], Pairs { pairs: by_value[value], written }, to[value])?;
            }
        }
        sum >>= 1_u8;
        self.pairs.insert(key, sum.clone());
        Ok(sum)
    }
}
