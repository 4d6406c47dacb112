//! The supervisor that disables nothing, to show what happens without one.

use super::decision::{Decision, Subject};
use super::evidence::{Evidence, Reason};
use super::supervise::Supervise;
use crate::base::{Event, Limits, Plant, SearchError, plant};

/// It holds the state that the plant is in.
#[derive(Clone)]
pub struct Unsupervised<S>(pub S);

impl<P: Plant> Supervise<P> for Unsupervised<P::State> {
    fn reset(&mut self, plant: &P) {
        self.0 = plant.start();
    }

    fn observe(&mut self, plant: &P, event: Event, _: &Limits) -> Result<(), SearchError> {
        self.0 = plant::target(plant, &self.0, event).ok_or(SearchError::NotActive)?;
        Ok(())
    }

    fn decide(&mut self, plant: &P, _: &Limits) -> Result<Decision, SearchError> {
        let active = plant::steps(plant, &self.0).into_iter().map(|(event, _)| event);
        Ok(Decision::new(plant.alphabet(), active, |_| true))
    }

    fn evidence(&mut self, _: &P, _: Subject, _: &Limits) -> Result<Evidence<P::State>, SearchError> {
        Ok(Evidence::new(Reason::OwnRule).with_remark("there is no supervisor"))
    }
}
