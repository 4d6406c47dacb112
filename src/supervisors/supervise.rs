//! The one trait for anything that supervises.

use super::decision::{Decision, Subject};
use super::evidence::Evidence;
use super::picture::Picture;
use crate::base::{Attitude, Event, Limits, Plant, Position, SearchError, Window};
use crate::plants::automata::Automaton;

/// A supervisor that follows one run of one plant. `examples/own_supervisor.rs` writes one.
///
/// Every call is given the same plant. If that changes, [`reset`](Self::reset) comes first.
pub trait Supervise<P: Plant> {
    /// Begins a new run, in which it must answer as a new supervisor would.
    fn reset(&mut self, plant: &P);

    /// Takes note that `event` happened, even if it was disabled. Unobservable events are passed on too: a supervisor
    /// that models partial observation must not let them change its decisions.
    ///
    /// # Errors
    /// When a search is cancelled or exceeds `limits`.
    fn observe(&mut self, plant: &P, event: Event, limits: &Limits) -> Result<(), SearchError>;

    /// The control action after the events observed.
    ///
    /// # Errors
    /// When the search is cancelled or exceeds `limits`. The supervisor stays usable.
    fn decide(&mut self, plant: &P, limits: &Limits) -> Result<Decision, SearchError>;

    /// The grounds for the latest decision's verdict on `subject`. Asking must change no later decision.
    ///
    /// # Errors
    /// When a search is cancelled or exceeds `limits`.
    fn evidence(&mut self, plant: &P, subject: Subject, limits: &Limits) -> Result<Evidence<P::State>, SearchError>;

    /// Takes note that the plant is back at its start, within the same run. A supervisor that learns keeps what it has
    /// learnt.
    fn restart(&mut self, plant: &P) {
        self.reset(plant);
    }

    /// The states that the plant may be in, for a supervisor that can't be sure.
    fn estimate(&self) -> Option<Vec<P::State>> {
        None
    }

    /// Sentences about whatever is special to this supervisor at its latest decision.
    fn notes(&self, _plant: &P) -> Vec<String> {
        Vec::new()
    }

    /// The reasoning behind the latest decision, as a picture whose first moves are marked as that decision has them.
    /// Plain lookahead has none, since its picture is the lookahead tree itself. Asking must change no later decision.
    ///
    /// # Errors
    /// When a search is cancelled or exceeds `limits`.
    fn picture(&mut self, _plant: &P, _limits: &Limits) -> Result<Option<Picture<P::State>>, SearchError> {
        Ok(None)
    }

    /// The automaton that the supervisor has made of the plant, if it learns one.
    fn learnt_model(&self) -> Option<Automaton> {
        None
    }

    /// A short cut for a supervisor that needs only the present state: moves to `position` as if it had observed the
    /// way there. Returns whether it did.
    fn jump_to(&mut self, _position: &Position<P::State>) -> bool {
        false
    }

    /// A short cut for a supervisor whose records serve any attitude and window: takes these instead of its own.
    /// Returns whether it did.
    fn retune(&mut self, _attitude: Attitude, _window: Window) -> bool {
        false
    }
}
