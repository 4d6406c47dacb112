//! Where a trace has brought a plant.

use super::alphabet::Event;
use super::limits::SearchError;
use super::plant::{self, Plant};

/// Where a trace has brought a plant. It tells the empty trace from a return to the first state, since only the
/// former can have a starting error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position<S> {
    state: S,
    is_start: bool,
}

impl<S> Position<S> {
    /// The position after the empty trace.
    pub fn start(plant: &impl Plant<State = S>) -> Self {
        Self { state: plant.start(), is_start: true }
    }

    /// The position in `state`, after some trace that is not empty.
    pub fn at(state: S) -> Self {
        Self { state, is_start: false }
    }

    /// The position after `trace`, or `None` if the plant can't generate it.
    pub fn of_trace(plant: &impl Plant<State = S>, trace: &[Event]) -> Option<Self> {
        trace.iter().try_fold(Self::start(plant), |position, &event| position.after(plant, event))
    }

    /// The position one event on, or `None` if `event` is not active.
    pub fn after(&self, plant: &impl Plant<State = S>, event: Event) -> Option<Self> {
        plant::target(plant, &self.state, event).map(Self::at)
    }

    /// Moves one event on.
    pub(crate) fn advance(&mut self, plant: &impl Plant<State = S>, event: Event) -> Result<(), SearchError> {
        *self = self.after(plant, event).ok_or(SearchError::NotActive)?;
        Ok(())
    }

    /// The state after `event`, or the present state if there is no event.
    pub(crate) fn state_after(&self, plant: &impl Plant<State = S>, event: Option<Event>) -> Result<S, SearchError>
    where
        S: Clone,
    {
        match event {
            Some(event) => plant::target(plant, &self.state, event).ok_or(SearchError::NotActive),
            None => Ok(self.state.clone()),
        }
    }

    /// The plant's state.
    pub fn state(&self) -> &S {
        &self.state
    }

    /// Whether the trace is empty.
    pub fn is_start(&self) -> bool {
        self.is_start
    }
}
