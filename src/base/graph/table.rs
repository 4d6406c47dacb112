//! Numbers states in the order in which they are first seen.
//!
//! A general hash table waits for main memory once a lookup. This one takes states in batches and reads all their
//! slots first, so that the waits overlap.

use std::hash::{BuildHasher, Hash};
use std::hint::black_box;

use crate::base::limits::{SearchError, filled};
use crate::platform;
use crate::platform::pause_point;

/// A state's number: its place in breadth-first order, so the root is 0.
pub type StateId = usize;

#[derive(Clone)]
pub struct StateTable<S> {
    states: Vec<S>,
    /// Open addressing. A slot is 0, or a hash's top half beside a state's number plus one.
    slots: Vec<u64>,
    tags: Vec<u32>,
}

impl<S> Default for StateTable<S> {
    fn default() -> Self {
        Self { states: Vec::new(), slots: vec![0; 16], tags: Vec::new() }
    }
}

#[inline]
fn tag_of(state: &impl Hash) -> u32 {
    (foldhash::quality::FixedState::default().hash_one(state) >> 32) as u32
}

/// The slot at which the search for a tag begins. It rises with the tag, so that growing the table reads and writes
/// memory in order.
fn home(tag: u32, slots: usize) -> usize {
    ((u64::from(tag) * slots as u64) >> 32) as usize
}

fn tag_in(slot: u64) -> u32 {
    (slot >> 32) as u32
}

fn id_in(slot: u64) -> StateId {
    slot as u32 as usize - 1
}

impl<S: Eq + Hash> StateTable<S> {
    pub fn len(&self) -> usize {
        self.states.len()
    }

    pub fn state(&self, id: StateId) -> &S {
        &self.states[id]
    }

    pub fn find(&self, state: &S) -> Option<StateId> {
        self.probe(state, tag_of(state)).ok()
    }

    pub fn insert(&mut self, state: S) -> Result<StateId, SearchError> {
        self.reserve(1)?;
        let tag = tag_of(&state);
        Ok(self.find_or_add(state, tag))
    }

    /// Empties `batch` into the table, and tells `numbered` each state's index in the batch and its number.
    pub fn insert_all(
        &mut self,
        batch: &mut Vec<S>,
        mut numbered: impl FnMut(usize, StateId),
    ) -> Result<(), SearchError> {
        self.reserve(batch.len())?;
        self.tags.clear();
        self.tags.extend(batch.iter().map(tag_of));
        black_box(self.tags.iter().fold(0, |sum, &tag| sum ^ self.slots[home(tag, self.slots.len())]));
        for (index, state) in batch.drain(..).enumerate() {
            numbered(index, self.find_or_add(state, self.tags[index]));
        }
        Ok(())
    }

    /// The state's number, or else the free slot where it belongs.
    #[inline]
    fn probe(&self, state: &S, tag: u32) -> Result<StateId, usize> {
        let mut at = home(tag, self.slots.len());
        loop {
            match self.slots[at] {
                0 => return Err(at),
                slot if tag_in(slot) == tag && self.states[id_in(slot)] == *state => return Ok(id_in(slot)),
                _ => at = (at + 1) & (self.slots.len() - 1),
            }
        }
    }

    #[inline]
    fn find_or_add(&mut self, state: S, tag: u32) -> StateId {
        self.probe(&state, tag).unwrap_or_else(|free| {
            self.states.push(state);
            self.slots[free] = u64::from(tag) << 32 | self.states.len() as u64;
            self.states.len() - 1
        })
    }

    fn reserve(&mut self, more: usize) -> Result<(), SearchError> {
        platform::reserve(&mut self.states, more)?;
        let needed = (self.states.len() + more) * 8 / 5;
        if needed < self.slots.len() {
            return Ok(());
        }
        let mut slots = filled(0, (needed + 1).next_power_of_two())?;
        for &slot in self.slots.iter().filter(|&&slot| slot != 0) {
            pause_point();
            let mut at = home(tag_in(slot), slots.len());
            while slots[at] != 0 {
                at = (at + 1) & (slots.len() - 1);
            }
            slots[at] = slot;
        }
        self.slots = slots;
        Ok(())
    }
}
