//! Which parts are away from rest under the orbital goal, and their ranks where events move them, as they do aircraft.

use super::explore::Graph;
use super::predecessors::Predecessors;
use super::table::{StateId, StateTable};
use crate::base::limits::{Monitor, SearchError, filled};
use crate::base::plant::{Plant, Shift};
use crate::platform::{pause_point, reserve};

/// For each part, a bit for each state, which is set if the part is away from rest there.
#[derive(Clone)]
pub struct Away(Vec<Vec<u64>>);

impl Away {
    /// Asks `plant`. A state that was not expanded counts as at rest.
    pub fn of<P: Plant>(plant: &P, graph: &Graph, table: &StateTable<P::State>) -> Result<Self, SearchError> {
        let mut away: Vec<Vec<u64>> =
            (0..plant.parts()).map(|_| filled(0, graph.len().div_ceil(64))).collect::<Result<_, _>>()?;
        for state in graph.states().filter(|&state| graph.flags[state].is_legal() && graph.flags[state].is_expanded()) {
            for (part, bits) in away.iter_mut().enumerate() {
                bits[state / 64] |= u64::from(!plant.is_at_rest(table.state(state), part)) << (state % 64);
            }
        }
        Ok(Self(away))
    }

    pub fn parts(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn has(&self, state: StateId, part: usize) -> bool {
        self.0[part][state / 64] >> (state % 64) & 1 == 1
    }

    pub fn parts_in(&self, state: StateId) -> impl Iterator<Item = usize> {
        (0..self.parts()).filter(move |&part| self.has(state, part))
    }

    fn remove(&mut self, state: StateId, part: usize) {
        self.0[part][state / 64] &= !(1 << (state % 64));
    }
}

/// The part that each edge of a graph moves.
pub struct Shifts {
    of_event: Vec<Option<Shift>>,
    /// The index of each edge's event, in the graph's order of edges.
    events: Vec<u32>,
}

impl Shifts {
    /// `None` if no event of `plant` moves a part.
    pub fn of<P: Plant>(plant: &P, graph: &Graph, table: &StateTable<P::State>) -> Result<Option<Self>, SearchError> {
        let of_event = Vec::from_iter(plant.alphabet().events().map(|event| plant.shift(event)));
        if of_event.iter().all(Option::is_none) {
            return Ok(None);
        }
        let mut events = Vec::new();
        for state in graph.states().filter(|&state| graph.flags[state].is_expanded()) {
            pause_point();
            reserve(&mut events, graph.edges(state).len())?;
            plant.successors(table.state(state), |event, _| events.push(event.index() as u32));
        }
        Ok(Some(Self { of_event, events }))
    }

    /// Raises `ranks` to the greatest rank of a part in each `kept` state. Returns the parts that have no rank, since they
    /// can be kept from rest.
    pub fn rank(
        &self,
        (graph, predecessors): (&Graph, &Predecessors),
        (away, kept): (&Away, &[bool]),
        ranks: &mut [u32],
        monitor: &Monitor,
    ) -> Result<Away, SearchError> {
        let mut unranked = away.clone();
        let mut candidates = Vec::from_iter(graph.states().filter(|&state| kept[state]));
        let mut rank = 0;
        while !candidates.is_empty() {
            monitor.check()?;
            rank += 1;
            let mut found = Vec::new();
            for &state in &candidates {
                pause_point();
                let has_this_rank = |&part: &usize| self.gets_to_ranked(graph, (&unranked, kept), state, part);
                found.extend(unranked.parts_in(state).filter(has_this_rank).map(|part| (state, part)));
            }
            candidates.clear();
            for (state, part) in found {
                unranked.remove(state, part);
                ranks[state] = rank.max(ranks[state]);
                candidates.extend(predecessors.of_state(state).map(|source| source.state()).filter(|&id| kept[id]));
            }
            candidates.sort_unstable();
            candidates.dedup();
        }
        Ok(unranked)
    }

    /// Whether one event, whatever the plant does, can take `part` from `state` to rest or to where it has a rank.
    fn gets_to_ranked(&self, graph: &Graph, (unranked, kept): (&Away, &[bool]), state: StateId, part: usize) -> bool {
        let mut has_its_move = !graph.flags[state].needs_a_move();
        for (edge, &event) in graph.edges(state).iter().zip(&self.events[graph.edge_indices(state)]) {
            let moved = Shift::follow(self.of_event[event as usize], part);
            let is_nearer = kept[edge.target()] && moved.is_none_or(|part| !unranked.has(edge.target(), part));
            if edge.is_uncontrollable() && !is_nearer {
                return false;
            }
            has_its_move |= is_nearer && !edge.is_uncontrollable();
        }
        has_its_move
    }
}
