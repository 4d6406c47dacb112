//! Backward passes over a graph, which find the depth at which each state's cost stops being undecided.

use super::explore::Graph;
use super::predecessors::{Predecessors, Source, sort_for_reading};
use super::table::StateId;
use crate::base::limits::{SearchError, filled};

/// For each state, the least number of levels at which its cost is ∞ (or, separately, 0).
pub struct SettleDepths(Vec<u32>);

/// What a state is waiting for before it is won: a count of uncontrollable children, and in the top bit whether it also
/// needs one good move.
#[derive(Clone, Copy, Default)]
pub struct Awaited(u32);

impl Awaited {
    const A_MOVE: u32 = 1 << 31;

    pub fn new(uncontrollable: usize, a_move: bool) -> Self {
        Self(uncontrollable as u32 | if a_move { Self::A_MOVE } else { 0 })
    }

    pub fn is_nothing(self) -> bool {
        self.0 == 0
    }

    /// Takes note of a child that is won. Returns whether that was the last thing awaited.
    #[inline]
    pub fn hear(&mut self, edge: Source) -> bool {
        let before = self.0;
        if edge.is_uncontrollable() && before != 0 {
            self.0 -= 1;
        } else if edge.is_a_needed_move() {
            self.0 &= !Self::A_MOVE;
        }
        before != 0 && self.0 == 0
    }
}

/// A backward breadth-first pass. It calls `settle` with the states of `layer` at depth 0, and with those of `next` at
/// depth 1. It then calls `hear` for each edge into a settled state, and settles the edge's source one level up if that
/// returns true.
pub fn spread(
    predecessors: &Predecessors,
    (mut layer, mut next): (Vec<u32>, Vec<u32>),
    mut settle: impl FnMut(StateId, u32),
    mut hear: impl FnMut(Source) -> bool,
) {
    let mut depth = 0;
    while !(layer.is_empty() && next.is_empty()) {
        sort_for_reading(&mut layer);
        for state in layer.drain(..) {
            settle(state as usize, depth);
            for source in predecessors.of_state(state as usize) {
                if hear(source) {
                    next.push(source.state() as u32);
                }
            }
        }
        std::mem::swap(&mut layer, &mut next);
        depth += 1;
    }
}

impl SettleDepths {
    const NEVER: u32 = u32::MAX;

    /// The depth at which each state's cost becomes ∞. A legal state that was not expanded is lost from depth 0, unless
    /// `edge_is_good` accepts it.
    pub fn losing(
        graph: &Graph,
        predecessors: &Predecessors,
        edge_is_good: &dyn Fn(StateId) -> bool,
    ) -> Result<Self, SearchError> {
        // How many more of its moves must be lost. Zero once the state is.
        let mut moves_left = filled(0_u32, graph.len())?;
        let (mut illegal, mut dead_ends) = (Vec::new(), Vec::new());
        for state in graph.states() {
            let flags = graph.flags[state];
            if !flags.is_legal() || !flags.is_expanded() {
                if !flags.is_legal() || !edge_is_good(state) {
                    illegal.push(state as u32);
                }
            } else if flags.needs_a_move() {
                moves_left[state] = graph.edges(state).iter().filter(|edge| !edge.is_uncontrollable()).count() as u32;
                if moves_left[state] == 0 {
                    dead_ends.push(state as u32);
                }
            } else {
                moves_left[state] = 1;
            }
        }
        let mut depths = filled(Self::NEVER, graph.len())?;
        // A source is lost as soon as one uncontrollable child is, or when its last move is if it needs one.
        let hear = |source: Source| {
            if !source.is_uncontrollable() && !source.is_a_needed_move() {
                return false;
            }
            let left = &mut moves_left[source.state()];
            let before = *left;
            *left = if source.is_uncontrollable() { 0 } else { before.saturating_sub(1) };
            before > 0 && *left == 0
        };
        spread(predecessors, (illegal, dead_ends), |state, depth| depths[state] = depth, hear);
        Ok(Self(depths))
    }

    /// The depth at which each state's cost becomes 0. Every legal state of `graph` must be expanded.
    pub fn winning(graph: &Graph, predecessors: &Predecessors) -> Result<Self, SearchError> {
        let mut awaited = filled(Awaited::default(), graph.len())?;
        let mut stops = Vec::new();
        for state in graph.states() {
            let uncontrollable = graph.edges(state).iter().filter(|edge| edge.is_uncontrollable()).count();
            awaited[state] = Awaited::new(uncontrollable, graph.flags[state].needs_a_move());
            if awaited[state].is_nothing() {
                stops.push(state as u32);
            }
        }
        let mut depths = filled(Self::NEVER, graph.len())?;
        let hear = |source: Source| awaited[source.state()].hear(source);
        spread(predecessors, (Vec::new(), stops), |state, depth| depths[state] = depth, hear);
        Ok(Self(depths))
    }

    pub fn get(&self, state: StateId) -> Option<u32> {
        Some(self.0[state]).filter(|&depth| depth != Self::NEVER)
    }
}
