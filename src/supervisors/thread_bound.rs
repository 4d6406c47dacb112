//! Lets a supervisor that is not `Send` be part of a run, which is.

use send_wrapper::SendWrapper;

use super::decision::{Decision, Subject};
use super::evidence::Evidence;
use super::picture::Picture;
use super::supervise::Supervise;
use crate::base::{Event, Limits, Position, SearchError};
use crate::plants::automata::Automaton;
use crate::plants::world::{State, World};

/// A supervisor that answers only on the thread on which it was made.
pub struct ThreadBound<S>(Option<SendWrapper<S>>);

impl<S> ThreadBound<S> {
    pub fn new(supervisor: S) -> Self {
        Self(Some(SendWrapper::new(supervisor)))
    }

    fn get(&self) -> Option<&S> {
        self.0.as_ref().filter(|wrapper| wrapper.valid()).map(|wrapper| &**wrapper)
    }

    fn get_mut(&mut self) -> Result<&mut S, SearchError> {
        let wrapper = self.0.as_mut().filter(|wrapper| wrapper.valid());
        wrapper.map(|wrapper| &mut **wrapper).ok_or(SearchError::WrongThread)
    }
}

impl<S> Drop for ThreadBound<S> {
    /// On another thread the supervisor is leaked, since dropping it there would panic.
    fn drop(&mut self) {
        std::mem::forget(self.0.take_if(|wrapper| !wrapper.valid()));
    }
}

impl<S: Supervise<World>> Supervise<World> for ThreadBound<S> {
    fn reset(&mut self, world: &World) {
        if let Ok(supervisor) = self.get_mut() {
            supervisor.reset(world);
        }
    }

    fn restart(&mut self, world: &World) {
        if let Ok(supervisor) = self.get_mut() {
            supervisor.restart(world);
        }
    }

    fn observe(&mut self, world: &World, event: Event, limits: &Limits) -> Result<(), SearchError> {
        self.get_mut()?.observe(world, event, limits)
    }

    fn decide(&mut self, world: &World, limits: &Limits) -> Result<Decision, SearchError> {
        self.get_mut()?.decide(world, limits)
    }

    fn evidence(&mut self, world: &World, subject: Subject, limits: &Limits) -> Result<Evidence<State>, SearchError> {
        self.get_mut()?.evidence(world, subject, limits)
    }

    fn estimate(&self) -> Option<Vec<State>> {
        self.get()?.estimate()
    }

    fn notes(&self, world: &World) -> Vec<String> {
        self.get().map_or(Vec::new(), |supervisor| supervisor.notes(world))
    }

    fn picture(&mut self, world: &World, limits: &Limits) -> Result<Option<Picture<State>>, SearchError> {
        self.get_mut()?.picture(world, limits)
    }

    fn learnt_model(&self) -> Option<Automaton> {
        self.get()?.learnt_model()
    }

    fn jump_to(&mut self, position: &Position<State>) -> bool {
        self.get_mut().is_ok_and(|supervisor| supervisor.jump_to(position))
    }
}
