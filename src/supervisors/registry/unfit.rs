//! Stands in for a supervisor that does not fit its plant, and says why whenever it is asked.

use crate::base::{Event, Limits, SearchError};
use crate::plants::world::{State, World};
use crate::supervisors::decision::{Decision, Subject};
use crate::supervisors::evidence::Evidence;
use crate::supervisors::supervise::Supervise;

#[derive(Clone)]
pub struct Unfit(pub String);

impl Supervise<World> for Unfit {
    fn reset(&mut self, _: &World) {}

    fn observe(&mut self, _: &World, _: Event, _: &Limits) -> Result<(), SearchError> {
        Ok(())
    }

    fn decide(&mut self, _: &World, _: &Limits) -> Result<Decision, SearchError> {
        Err(SearchError::BadModel(self.0.clone()))
    }

    fn evidence(&mut self, _: &World, _: Subject, _: &Limits) -> Result<Evidence<State>, SearchError> {
        Err(SearchError::BadModel(self.0.clone()))
    }
}
