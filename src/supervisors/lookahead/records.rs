//! What the forward search remembers about each state, within a memory cap.

use std::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::base::SearchError;

/// The two things that a search can prove about a node. As depth grows, each turns from false to true at most once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    /// The node's cost is ∞.
    Lost,
    /// The node's cost is 0.
    Won,
}

/// Whether a claim holds at the depth asked, and how far that carries to other depths.
#[derive(Clone, Copy, Debug)]
pub enum Finding {
    HoldsFrom(u16),
    FailsThrough(u16),
}

impl Finding {
    pub const NEVER: Self = Self::FailsThrough(u16::MAX);

    pub fn holds(self) -> bool {
        matches!(self, Self::HoldsFrom(_))
    }

    /// The same finding, as seen from the parent node.
    pub fn one_level_up(self) -> Self {
        match self {
            Self::HoldsFrom(depth) => Self::HoldsFrom(depth.saturating_add(1)),
            Self::FailsThrough(depth) => Self::FailsThrough(depth.saturating_add(1)),
        }
    }
}

/// What is known of one claim about one state: the deepest depth at which it is false, and the shallowest at which it
/// is true.
#[derive(Clone, Copy)]
struct Bounds {
    fails_through: u16,
    holds_from: u16,
}

/// The bounds of both claims, indexed by [`Claim`].
type Record = [Bounds; 2];

const BLANK: Record = [Bounds { fails_through: 0, holds_from: u16::MAX }; 2];

/// Two generations of records. When the young one fills it becomes the old one, and what the old one held is dropped
/// unless it was used in the meantime. A record is only ever a short cut, so losing one changes no answer.
pub struct Records<S> {
    young: HashTable<(S, Record)>,
    old: HashTable<(S, Record)>,
    /// One hasher for both generations, so that a state is hashed once.
    hasher: DefaultHashBuilder,
    per_generation: usize,
}

impl<S: Clone + Eq + Hash> Records<S> {
    pub fn new(memory_cap: usize, heap_bytes_per_state: usize) -> Self {
        let bucket_bytes = size_of::<(S, Record)>() + 1 + heap_bytes_per_state;
        // A table has a power of two of buckets, and fills seven eighths of them.
        let buckets = 1_usize << (memory_cap / 2 / bucket_bytes).max(2).ilog2();
        let per_generation = buckets - buckets.div_ceil(8);
        Self { young: HashTable::new(), old: HashTable::new(), hasher: DefaultHashBuilder::default(), per_generation }
    }

    pub fn len(&self) -> usize {
        self.young.len() + self.old.len()
    }

    #[inline]
    pub fn recall(&mut self, state: &S, claim: Claim, depth: u16) -> Result<Option<Finding>, SearchError> {
        let hash = self.hasher.hash_one(state);
        let is_it = |(other, _): &(S, Record)| other == state;
        let record = match self.young.find(hash, is_it) {
            Some(&(_, record)) => record,
            None if self.old.find(hash, is_it).is_some() => *self.young_record(state, hash)?,
            None => return Ok(None),
        };
        let Bounds { fails_through, holds_from } = record[claim as usize];
        Ok(if depth >= holds_from {
            Some(Finding::HoldsFrom(holds_from))
        } else {
            (depth <= fails_through).then_some(Finding::FailsThrough(fails_through))
        })
    }

    pub fn remember(&mut self, state: &S, claim: Claim, finding: Finding) -> Result<(), SearchError> {
        let record = self.young_record(state, self.hasher.hash_one(state))?;
        let bounds = &mut record[claim as usize];
        match finding {
            Finding::FailsThrough(depth) => bounds.fails_through = bounds.fails_through.max(depth),
            Finding::HoldsFrom(depth) => {
                bounds.holds_from = bounds.holds_from.min(depth);
                record[1 - claim as usize].fails_through = u16::MAX;
            }
        }
        Ok(())
    }

    fn young_record(&mut self, state: &S, hash: u64) -> Result<&mut Record, SearchError> {
        if self.young.len() >= self.per_generation {
            std::mem::swap(&mut self.young, &mut self.old);
            self.young.clear();
        }
        let is_it = |(other, _): &(S, Record)| other == state;
        let rehash = |(state, _): &(S, Record)| self.hasher.hash_one(state);
        self.young.try_reserve(1, rehash).map_err(|_| SearchError::OutOfMemory)?;
        let inherited = || (state.clone(), self.old.find(hash, is_it).map_or(BLANK, |&(_, record)| record));
        Ok(&mut self.young.entry(hash, is_it, rehash).or_insert_with(inherited).into_mut().1)
    }
}
