//! The offline supervisor by itself, with no need of every legal state.

use super::vlp_s::VlpS;
use crate::analysis::Size;
use crate::base::graph::StateTable;
use crate::base::{Attitude, Event, Limits, Plant, Position, SearchError, Unit, Window, budgets, plant};

/// What is reachable under K↑. The starts that K↑ keeps come first.
pub(crate) struct ClosedLoop<S> {
    pub states: StateTable<S>,
    pub transitions: Vec<(u32, Event, u32)>,
}

impl<S: Clone + Eq + std::hash::Hash> ClosedLoop<S> {
    pub fn of(plant: &impl Plant<State = S>, starts: Vec<S>, limits: &Limits) -> Result<Self, SearchError> {
        let mut offline = VlpS::with_max_states(usize::MAX);
        let mut meter = limits.meter(budgets::STATE_GRAPH, Unit::States);
        let mut decide = |state: &S| {
            offline.decide_on_same_plant(
                plant,
                &Position::at(state.clone()),
                Attitude::Optimistic,
                Window::UNBOUNDED,
                limits,
            )
        };
        let mut found = Self { states: StateTable::default(), transitions: Vec::new() };
        for start in starts {
            if decide(&start)?.error.is_none() {
                found.states.insert(start)?;
            }
        }
        let mut next = 0;
        while next < found.states.len() {
            meter.examine()?;
            let decision = decide(found.states.state(next))?;
            for (event, target) in
                plant::steps(plant, found.states.state(next)).into_iter().filter(|(event, _)| decision.enables(*event))
            {
                found.transitions.try_reserve(1)?;
                found.transitions.push((next as u32, event, found.states.insert(target)? as u32));
            }
            next += 1;
        }
        Ok(found)
    }

    pub fn size(&self) -> Size {
        Size { states: self.states.len() as u64, transitions: self.transitions.len() as u64 }
    }
}
