//! Copies of a supervisor in the middle of a run, so that several futures can be followed from there.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::supervise::Supervise;
use crate::plants::world::World;

pub type BoxedSupervisor = Box<dyn Fork>;

pub trait Fork: Supervise<World> + Send {
    /// A supervisor that has this one's past, and goes on independently. It is `None` for one that goes by the present
    /// state alone, since any other of its kind then gives the same answers.
    fn fork(&self) -> Option<BoxedSupervisor>;
}

impl<S: Supervise<World> + Clone + Send + 'static> Fork for S {
    fn fork(&self) -> Option<BoxedSupervisor> {
        Some(Box::new(self.clone()))
    }
}

/// Something that a supervisor and its forks have in common, such as records that hold whatever the past is.
#[derive(Default)]
pub struct Shared<T>(Arc<Mutex<T>>);

impl<T> Shared<T> {
    pub fn new(value: T) -> Self {
        Self(Arc::new(Mutex::new(value)))
    }

    pub fn lock(&self) -> MutexGuard<'_, T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}
