//! The nodes, each stored once, and a cache of results that may forget any of them.

use super::kind;
use crate::base::limits::filled;
use crate::base::{Monitor, SearchError, budgets};
use crate::platform::{pause_point, reserve};

pub type Level = u32;
pub(super) type Id = u32;

pub(super) const FALSE: Id = 0;
pub(super) const TRUE: Id = 1;
/// The level of the two leaves, below every other.
pub(super) const LEAF: Level = Level::MAX;
const FREE: Node = Node { level: LEAF, low: FALSE, high: FALSE };

const FIRST_SLOTS: usize = 1 << 12;
const MOST_CACHED: usize = 1 << 22;
const STEPS_BETWEEN_CHECKS: u64 = 1 << 12;
/// A key keeps its lowest bits for the kind of operation, beside the number of a node.
const MOST_NODES: usize = 1 << 27;

/// Why diagrams gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    TooManySteps,
    TooManyNodes,
    OutOfMemory,
    Cancelled,
    /// The plant has something that only the explicit search can settle, such as a division by zero that may be met.
    Unsuited,
}

pub type Outcome<T> = Result<T, Halt>;

/// How much a piece of work may take. Steps are counted and not timed, so a question always gets the same answer.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    pub steps: u64,
    pub nodes: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Node {
    pub level: Level,
    pub low: Id,
    pub high: Id,
}

/// An operation and its three operands. No operation has the number 0, which marks an empty entry.
pub(super) type Key = [u32; 4];

#[derive(Clone, Copy, Default)]
struct Entry {
    key: Key,
    result: Id,
}

pub(super) struct Table {
    nodes: Vec<Node>,
    /// An open hash table of the nodes, in which `FALSE` marks an empty slot.
    slots: Vec<Id>,
    free: Vec<Id>,
    cache: Vec<Entry>,
    pub steps: u64,
    /// The count of `steps` at which work halts.
    pub last_step: u64,
    pub most_nodes: usize,
    pub monitor: Monitor,
}

#[inline]
fn hash([first, second, third, fourth]: Key) -> usize {
    let pair = |low: u32, high: u32| u64::from(low) | u64::from(high) << 32;
    let mixed = pair(first, second).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29) ^ pair(third, fourth);
    (mixed.wrapping_mul(0xD6E8_FEB8_6659_FD93) >> 36) as usize
}

impl Node {
    #[inline]
    fn hash(self) -> usize {
        hash([self.low, self.high, self.level, 0])
    }
}

impl Table {
    pub fn new() -> Self {
        Self {
            nodes: vec![FREE, Node { level: LEAF, low: TRUE, high: TRUE }],
            slots: vec![FALSE; FIRST_SLOTS],
            free: Vec::new(),
            cache: vec![Entry::default(); FIRST_SLOTS],
            steps: 0,
            last_step: u64::MAX,
            most_nodes: MOST_NODES,
            monitor: Monitor::default(),
        }
    }

    #[inline]
    pub fn get(&self, id: Id) -> Node {
        self.nodes[id as usize]
    }

    #[inline]
    pub fn level(&self, id: Id) -> Level {
        self.get(id).level
    }

    /// What `id` becomes when `level`, which is not below its own, is false and when it is true.
    #[inline]
    pub fn branches(&self, id: Id, level: Level) -> (Id, Id) {
        let node = self.get(id);
        if node.level == level { (node.low, node.high) } else { (id, id) }
    }

    pub fn len(&self) -> usize {
        self.nodes.len() - self.free.len()
    }

    pub fn cache_size(&self) -> usize {
        self.cache.len()
    }

    #[inline]
    pub fn node(&mut self, level: Level, low: Id, high: Id) -> Outcome<Id> {
        if low == high {
            return Ok(low);
        }
        let (node, mask) = (Node { level, low, high }, self.slots.len() - 1);
        let mut slot = node.hash() & mask;
        while self.slots[slot] != FALSE {
            if self.get(self.slots[slot]) == node {
                return Ok(self.slots[slot]);
            }
            slot = (slot + 1) & mask;
        }
        self.add(node, slot)
    }

    fn add(&mut self, node: Node, slot: usize) -> Outcome<Id> {
        if self.len() >= self.most_nodes.min(MOST_NODES) {
            return Err(Halt::TooManyNodes);
        }
        if 2 * self.len() >= self.slots.len() {
            self.index_the_nodes(2 * self.slots.len())?;
            return self.node(node.level, node.low, node.high);
        }
        let id = match self.free.pop() {
            Some(id) => id,
            None => {
                reserve(&mut self.nodes, 1).map_err(|_| Halt::OutOfMemory)?;
                self.nodes.push(FREE);
                self.nodes.len() as Id - 1
            }
        };
        (self.nodes[id as usize], self.slots[slot]) = (node, id);
        Ok(id)
    }

    fn index_the_nodes(&mut self, count: usize) -> Outcome<()> {
        let mut slots = filled(FALSE, count).map_err(|_| Halt::OutOfMemory)?;
        for (id, node) in (0..).zip(&self.nodes).filter(|(_, node)| node.level != LEAF) {
            pause_point();
            let mut slot = node.hash() & (count - 1);
            while slots[slot] != FALSE {
                slot = (slot + 1) & (count - 1);
            }
            slots[slot] = id;
        }
        self.slots = slots;
        Ok(())
    }

    #[inline]
    pub fn cached(&self, key: Key) -> Option<Id> {
        let entry = &self.cache[hash(key) & (self.cache.len() - 1)];
        (entry.key == key).then_some(entry.result)
    }

    #[inline]
    pub fn remember(&mut self, key: Key, result: Id) -> Outcome<Id> {
        let index = hash(key) & (self.cache.len() - 1);
        self.cache[index] = Entry { key, result };
        self.step().map(|()| result)
    }

    /// Counts one result that had to be worked out.
    #[inline]
    pub fn step(&mut self) -> Outcome<()> {
        pause_point();
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_BETWEEN_CHECKS) { self.check() } else { Ok(()) }
    }

    #[cold]
    fn check(&mut self) -> Outcome<()> {
        self.monitor
            .advance(STEPS_BETWEEN_CHECKS / budgets::DIAGRAM_STEPS_PER_STATE)
            .map_err(|_: SearchError| Halt::Cancelled)?;
        if self.steps > self.last_step {
            return Err(Halt::TooManySteps);
        }
        // Saturation that forgets too much repeats itself without end, so the cache grows with the work as well.
        let is_small = self.cache.len() < self.len() || self.steps > 16 * self.cache.len() as u64;
        if is_small && self.cache.len() < MOST_CACHED {
            let mut cache = filled(Entry::default(), 2 * self.cache.len()).map_err(|_| Halt::OutOfMemory)?;
            for entry in self.cache.iter().filter(|entry| entry.key[0] != 0) {
                pause_point();
                cache[hash(entry.key) & (2 * self.cache.len() - 1)] = *entry;
            }
            self.cache = cache;
        }
        Ok(())
    }

    /// Frees every node that no root leads to, and forgets the results that name one. The others keep their numbers.
    pub fn collect(&mut self, mut roots: Vec<Id>) -> Outcome<()> {
        let mut is_used = filled(false, self.nodes.len()).map_err(|_| Halt::OutOfMemory)?;
        while let Some(id) = roots.pop() {
            pause_point();
            if !std::mem::replace(&mut is_used[id as usize], true) {
                roots.extend([self.get(id).low, self.get(id).high]);
            }
        }
        self.free.clear();
        for id in (2..self.nodes.len()).rev().filter(|&id| !is_used[id]) {
            pause_point();
            self.nodes[id] = FREE;
            self.free.push(id as Id);
        }
        for entries in self.cache.chunks_mut(FIRST_SLOTS) {
            pause_point();
            let is_kept = |Entry { key: [first, operands @ ..], result }: &Entry| {
                operands.iter().chain([result]).chain(&kind::operand_in(*first)).all(|&id| is_used[id as usize])
            };
            entries.iter_mut().filter(|entry| !is_kept(entry)).for_each(|entry| *entry = Entry::default());
        }
        self.index_the_nodes(self.slots.len())
    }
}
