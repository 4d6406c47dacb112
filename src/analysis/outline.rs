//! The offline supervisor in a few figures, which often have no need of every legal state.

use hashbrown::HashSet;

use super::by_diagrams;
use super::closed_loop::ClosedLoop;
use super::engines::{Effort, ExactSearch};
use super::whole_plant::all_starts;
use super::wide::{WideCount, WideSize};
use crate::base::{Event, Limits, SearchError, plant};
use crate::plants::world::{World, with_plant};
use crate::symbolic::Solution;

/// What is reachable under the supervisor. If one supervisor's graph is part of another's, the two are the same just when
/// their outlines are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outline {
    pub size: WideSize,
    starts: WideCount,
    marked: WideCount,
}

impl Outline {
    pub fn of(world: &World, limits: &Limits) -> Result<Self, SearchError> {
        let explicit = &mut |limits: &Limits| {
            with_plant!(world, plant => {
                let found = ClosedLoop::of(plant, all_starts(plant)?, limits)?;
                let count = |is_one: &dyn Fn(usize) -> bool| {
                    (found.graph.states().filter(|&id| found.supervised[id] && is_one(id)).count() as u64).into()
                };
                Ok(Self {
                    size: found.size().into(),
                    starts: count(&|id| found.graph.roots().contains(&id)),
                    marked: count(&|id| found.graph.flags[id].is_marked()),
                })
            })
        };
        let symbolic = &|solution: Solution, _: &Effort| {
            let (system, supervised) = (&solution.system, solution.supervised()?);
            let count = |set| system.count(&system.diagrams().and(set, &supervised)?).map(WideCount);
            Ok(Self {
                size: by_diagrams::size(system, &supervised)?,
                starts: count(&system.starts)?,
                marked: count(&system.marked)?,
            })
        };
        ExactSearch { world, state: None, beside: None, explicit, symbolic }
            .answer(&limits.or_budget(world.info().state_budget))
    }

    pub fn is_empty(&self) -> bool {
        self.starts == WideCount::default()
    }
}

/// The events that happen somewhere under the offline supervisor.
pub fn live_events(world: &World, limits: &Limits) -> Result<HashSet<Event>, SearchError> {
    let explicit = &mut |limits: &Limits| {
        with_plant!(world, plant => {
            let ClosedLoop { graph, table, supervised } = ClosedLoop::of(plant, all_starts(plant)?, limits)?;
            let mut live = HashSet::new();
            for id in graph.states().filter(|&id| supervised[id]) {
                let steps = plant::steps(plant, table.state(id)).into_iter().zip(graph.edges(id));
                live.extend(steps.filter(|(_, edge)| supervised[edge.target()]).map(|((event, _), _)| event.without_outcome()));
            }
            Ok(live)
        })
    };
    let symbolic = &|solution: Solution, _: &Effort| {
        Ok(HashSet::from_iter(solution.system.events_within(&solution.supervised()?)?))
    };
    ExactSearch { world, state: None, beside: None, explicit, symbolic }
        .answer(&limits.or_budget(world.info().state_budget))
}
