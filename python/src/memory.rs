//! What is remembered of a Python plant, so that a search compares and expands states with no call into Python.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock, Weak};

use foldhash::HashMap;
use llp_tower::Event;
use pyo3::prelude::*;

/// The successors of at least so many states are remembered, and of at most twice as many.
const STATES_PER_GENERATION: usize = 100_000;

/// A Python value. Equal values have the same `Known`, for as long as anything holds it.
#[derive(Clone)]
pub struct Known(pub Arc<Answers>);

pub struct Answers {
    pub value: Py<PyAny>,
    hash: isize,
    pub is_legal: OnceLock<bool>,
    pub is_marked: OnceLock<bool>,
    pub description: OnceLock<String>,
}

impl PartialEq for Known {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Known {}

impl Hash for Known {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_isize(self.0.hash);
    }
}

/// Finds the [`Known`] of a value, and keeps none alive.
#[derive(Default)]
pub struct Interner {
    by_hash: HashMap<isize, Vec<Weak<Answers>>>,
    /// How many more values may be added before those that nothing holds are swept out.
    until_a_sweep: usize,
}

impl Interner {
    pub fn known(&mut self, value: Bound<PyAny>, hash: isize) -> PyResult<Known> {
        for other in self.by_hash.get(&hash).into_iter().flatten().filter_map(Weak::upgrade) {
            if value.is(&other.value) || value.eq(&other.value)? {
                return Ok(Known(other));
            }
        }
        if self.until_a_sweep == 0 {
            self.by_hash.retain(|_, alike| {
                alike.retain(|answers| answers.strong_count() > 0);
                !alike.is_empty()
            });
            self.until_a_sweep = self.by_hash.len().max(1024);
        }
        self.until_a_sweep -= 1;
        let (is_legal, is_marked, description) = Default::default();
        let answers = Arc::new(Answers { value: value.unbind(), hash, is_legal, is_marked, description });
        self.by_hash.entry(hash).or_insert_with(|| Vec::with_capacity(1)).push(Arc::downgrade(&answers));
        Ok(Known(answers))
    }
}

pub type Steps = Arc<[(Event, Known)]>;

/// The successors of recent states. A state does not hold its own, or the start would keep every other alive.
#[derive(Default)]
pub struct Successors {
    young: HashMap<Known, Steps>,
    old: HashMap<Known, Steps>,
}

impl Successors {
    pub fn of(&mut self, state: &Known) -> Option<Steps> {
        if let Some(steps) = self.young.get(state) {
            return Some(steps.clone());
        }
        let steps = self.old.remove(state)?;
        self.remember(state, &steps);
        Some(steps)
    }

    pub fn remember(&mut self, state: &Known, steps: &Steps) {
        if self.young.len() >= STATES_PER_GENERATION {
            self.old = std::mem::take(&mut self.young);
        }
        self.young.insert(state.clone(), steps.clone());
    }
}
