//! Bounds what the search on demand can waste, by writing the whole graph out beside it.
//!
//! Nobody knows beforehand which of the two will be quicker. So the search may spend only what the whole
//! graph is seen to cost, and when it wants more, more of the graph is written out. Whichever finishes first gives the
//! answer. Effort is counted in steps and not timed, so the same question always does the same work.

use super::explore::{Exploration, Graph, Reached};
use super::on_demand::{Allowance, OnDemand};
use super::table::StateTable;
use crate::base::budgets;
use crate::base::limits::{Limits, Meter, SearchError, Unit};
use crate::base::plant::Plant;

/// How many transitions are written out at a time.
const STRIDE: u64 = 4_096;
/// The steps that one state may take, with the plant's guidance and without, before the search on demand gives up.
const GUIDED_EFFORT: u64 = 60_000_000;
const BLIND_EFFORT: u64 = 500_000;

pub struct Race<'a, S> {
    /// The graph so far, or why it can't be written out.
    exploration: Result<Exploration<S>, SearchError>,
    /// The work of writing it out, which has a budget of its own.
    pub meter: Meter<'a>,
    /// The most transitions that writing the graph out has foreseen, in this race or an earlier one on the same plant.
    pub foreseen_transitions: u64,
    /// The steps that are allowed before anything is written out.
    free_effort: u64,
    /// The effort that the search had spent before the race.
    earlier_effort: u64,
    /// Work of the caller's own that the whole graph would make needless, in steps.
    pub other_effort: u64,
}

impl<'a, S: Clone + Eq + std::hash::Hash> Race<'a, S> {
    pub fn new(search: &OnDemand<S>, roots: Vec<S>, free_effort: u64, limits: &'a Limits) -> Self {
        let meter = limits.meter(budgets::STATE_GRAPH, Unit::States);
        Self {
            exploration: Exploration::new(roots),
            meter,
            foreseen_transitions: 0,
            free_effort,
            earlier_effort: search.effort(),
            other_effort: 0,
        }
    }

    /// Lets `search` settle `state`, and returns its verdict. That is `None` if the graph should be used instead.
    /// `expand` says which states the graph goes on from.
    pub fn settle<P: Plant<State = S>>(
        &mut self,
        search: &mut OnDemand<S>,
        plant: &P,
        state: &S,
        expand: impl Fn(&S, Reached) -> bool,
        meter: &mut Meter,
    ) -> Result<Option<bool>, SearchError> {
        let before = search.effort();
        let mut extend = |effort: u64, foreseen_transitions: u64| {
            // Asking the plant for guidance is dear, so it is put off until it matters.
            let may_be_guided = effort - before < BLIND_EFFORT || plant.distance_to_marked(state).is_some();
            let most = (before + if may_be_guided { GUIDED_EFFORT } else { 0 }).min(effort + BLIND_EFFORT);
            let spent = effort - self.earlier_effort + self.other_effort;
            while let Ok(exploration) = &mut self.exploration {
                self.foreseen_transitions = self.foreseen_transitions.max(exploration.foreseen_transitions());
                // A step takes less time than writing out and solving a transition, so this much effort costs less than
                // the whole graph.
                let earned = self.foreseen_transitions.max(foreseen_transitions);
                let left = earned.saturating_add(self.free_effort).saturating_sub(spent);
                if exploration.is_finished() {
                    return Ok(0);
                }
                if left > 0 {
                    return Ok(most.min(effort.saturating_add(left)));
                }
                match exploration.advance(plant, exploration.transitions() + STRIDE, &mut &expand, &mut self.meter) {
                    Err(error @ SearchError::OverBudget { .. }) => self.exploration = Err(error),
                    other => other?,
                }
            }
            Ok(most)
        };
        search.settle(plant, state, &mut Allowance::new(&mut extend), meter)
    }

    /// Writes out whatever is left of the graph.
    pub fn finish<P: Plant<State = S>>(
        &mut self,
        plant: &P,
        expand: impl Fn(&S, Reached) -> bool,
    ) -> Result<(Graph, StateTable<S>), SearchError> {
        std::mem::replace(&mut self.exploration, Err(SearchError::Cancelled))?.finish(plant, expand, &mut self.meter)
    }
}
