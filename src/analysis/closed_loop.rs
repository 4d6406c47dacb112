//! The offline supervisor by itself, which often has no need of every legal state.

use super::solved::{Size, Solved, size_of_part};
use crate::base::graph::{Graph, OnDemand, Race, Reached, StateTable};
use crate::base::plant::unless_too_large;
use crate::base::{Goal, Limits, Plant, SearchError, Unit, budgets};

/// The steps that it takes to write out one state of the closed loop and to look its verdict up.
const EFFORT_PER_STATE: u64 = 12;

/// A graph that holds all that is reachable under K↑, and perhaps more.
pub(crate) struct ClosedLoop<S> {
    pub graph: Graph,
    pub table: StateTable<S>,
    /// For each state, whether it is reachable under K↑.
    pub supervised: Vec<bool>,
}

impl<S> From<Solved<S>> for ClosedLoop<S> {
    fn from(Solved { graph, table, supervised, .. }: Solved<S>) -> Self {
        Self { graph, table, supervised }
    }
}

impl<S: Clone + Eq + std::hash::Hash> ClosedLoop<S> {
    pub fn of(plant: &impl Plant<State = S>, starts: Vec<S>, limits: &Limits) -> Result<Self, SearchError> {
        unless_too_large(plant, &plant.start(), limits, |limits| Self::search(plant, starts, limits))
    }

    fn search(plant: &impl Plant<State = S>, starts: Vec<S>, limits: &Limits) -> Result<Self, SearchError> {
        let is_legal = |state: &S, _: Reached| plant.is_legal(state);
        let mut search = OnDemand::default();
        let mut race = Race::new(&search, starts.clone(), 0, limits);
        if plant.goal() == Goal::Nonblocking {
            let mut meter = limits.meter(budgets::STATE_GRAPH, Unit::States);
            // Once the search has failed or given way to the whole graph, nothing more is expanded.
            let mut going_on: Result<bool, SearchError> = Ok(true);
            let is_kept = |state: &S, _| {
                if going_on != Ok(true) || !plant.is_legal(state) {
                    return false;
                }
                race.other_effort += EFFORT_PER_STATE;
                let search_meter = &mut limits.meter(budgets::STATE_GRAPH, Unit::States);
                let verdict = race.settle(&mut search, plant, state, is_legal, search_meter);
                let is_kept = verdict == Ok(Some(true));
                let counted = if is_kept { meter.examine() } else { Ok(()) };
                going_on = counted.and(verdict).map(|verdict| verdict.is_some());
                is_kept
            };
            // The budget is for the states that are kept, and each of those has a few around it that are not.
            let larger_limits =
                limits.clone().with_budget(limits.budget().unwrap_or(budgets::STATE_GRAPH).saturating_mul(8));
            let (graph, table) = Graph::explore(plant, starts, is_kept, &mut larger_limits.meter(0, Unit::States))?;
            if going_on? {
                let supervised = graph.flags.iter().map(|flags| flags.is_expanded()).collect();
                return Ok(Self { graph, table, supervised });
            }
        }
        let (solved, ()) = Solved::of_graph(plant, race.finish(plant, is_legal)?, limits, |_, _| Ok(()))?;
        Ok(solved.into())
    }

    pub fn size(&self) -> Size {
        size_of_part(&self.graph, |state| self.supervised[state])
    }
}
