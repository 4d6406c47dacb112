//! A graph's edges, listed by target.

use super::explore::Graph;
use super::table::StateId;
use crate::base::limits::{SearchError, filled};
use crate::platform::{HOST, pause_point};

/// The state that an edge comes from, and whether the recurrence looks along it.
#[derive(Clone, Copy)]
pub struct Source(u32);

impl Source {
    const UNCONTROLLABLE: u32 = 1 << 31;
    const NEEDED_MOVE: u32 = 1 << 30;

    pub fn state(self) -> StateId {
        (self.0 & !(Self::UNCONTROLLABLE | Self::NEEDED_MOVE)) as usize
    }

    pub fn is_uncontrollable(self) -> bool {
        self.0 & Self::UNCONTROLLABLE != 0
    }

    /// Whether the edge is a move from a state that needs one.
    pub fn is_a_needed_move(self) -> bool {
        self.0 & Self::NEEDED_MOVE != 0
    }
}

/// The edges into each state. Those of state `s` are `sources[first[s]..first[s + 1]]`.
pub struct Predecessors {
    first: Vec<u32>,
    sources: Vec<Source>,
}

impl Predecessors {
    pub fn of(graph: &Graph) -> Result<Self, SearchError> {
        // A counting sort. The counts are shifted by two, so that filling `sources` moves each offset into its final
        // slot.
        let mut first = filled(0_u32, graph.len() + 2)?;
        for edge in &graph.edges {
            pause_point();
            first[edge.target() + 2] += 1;
        }
        for index in 2..first.len() {
            pause_point();
            first[index] += first[index - 1];
        }
        let mut sources = filled(Source(0), graph.edges.len())?;
        for source in graph.states() {
            let controllable_mark = if graph.flags[source].needs_a_move() { Source::NEEDED_MOVE } else { 0 };
            for edge in graph.edges(source) {
                let next = &mut first[edge.target() + 1];
                sources[*next as usize] = Source(
                    source as u32 | if edge.is_uncontrollable() { Source::UNCONTROLLABLE } else { controllable_mark },
                );
                *next += 1;
            }
        }
        Ok(Self { first, sources })
    }

    /// The edges into `state`. An illegal state can have millions, so a page may pause at each.
    #[inline]
    pub fn of_state(&self, state: StateId) -> impl Iterator<Item = Source> {
        pause_point();
        let sources = &self.sources[self.first[state] as usize..self.first[state + 1] as usize];
        sources.iter().copied().inspect(|_| pause_point())
    }

    /// The goals, and the states from which one can be reached through states that `allow` accepts.
    pub fn reaching(
        &self,
        is_goal: impl Fn(StateId) -> bool,
        allow: impl Fn(StateId) -> bool,
    ) -> Result<Vec<bool>, SearchError> {
        let len = self.first.len() - 2;
        let mut reached = filled(false, len)?;
        let mut queue: Vec<u32> = Vec::new();
        queue.try_reserve_exact(len)?;
        for goal in (0..len).inspect(|_| pause_point()).filter(|&state| is_goal(state)) {
            reached[goal] = true;
            queue.push(goal as u32);
        }
        let mut head = 0;
        while head < queue.len() {
            let end = queue.len();
            sort_for_reading(&mut queue[head..end]);
            for index in head..end {
                for source in self.of_state(queue[index] as usize) {
                    let source = source.state();
                    if !reached[source] && allow(source) {
                        reached[source] = true;
                        queue.push(source as u32);
                    }
                }
            }
            head = end;
        }
        Ok(reached)
    }
}

/// Sorts a layer of states, so that their edge lists are read front to back instead of at random. No answer depends on
/// the order, so a page sorts only short pieces, and can pause between them.
pub(super) fn sort_for_reading(layer: &mut [u32]) {
    for piece in layer.chunks_mut(HOST.items_between_pauses) {
        piece.sort_unstable();
        pause_point();
    }
}
