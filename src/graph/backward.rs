//! Backward passes: the depth at which each cost leaves U, and the supremal controllable sublanguage.

use super::{Flags, Graph, StateId};
use crate::limits::{Monitor, SearchError, filled};

/// Transitions by target.
pub struct Predecessors {
    first: Vec<u32>,
    sources: Vec<u32>,
}

impl Predecessors {
    /// Marks a controllable edge beside an uncontrollable one. The recurrence never looks along it.
    const BYSTANDER: u32 = 1 << 31;

    pub fn of(graph: &Graph) -> Result<Self, SearchError> {
        let mut first = filled(0_u32, graph.len() + 2)?;
        for edge in &graph.edges {
            first[edge.target() + 2] += 1;
        }
        for place in 2..first.len() {
            first[place] += first[place - 1];
        }
        let mut sources = filled(0, graph.edges.len())?;
        for source in graph.states() {
            let controllable_mark = if graph.flags[source].has_uncontrollable() { Self::BYSTANDER } else { 0 };
            for edge in graph.edges(source) {
                let next = &mut first[edge.target() + 1];
                sources[*next as usize] = source as u32 | if edge.is_uncontrollable() { 0 } else { controllable_mark };
                *next += 1;
            }
        }
        Ok(Self { first, sources })
    }

    fn of_state(&self, state: StateId) -> &[u32] {
        &self.sources[self.first[state] as usize..self.first[state + 1] as usize]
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
        queue.extend((0..len).filter(|&state| is_goal(state)).map(|state| state as u32));
        for &goal in &queue {
            reached[goal as usize] = true;
        }
        let mut head = 0;
        while head < queue.len() {
            let end = queue.len();
            // In order of number, a layer reads the edge lists front to back instead of at random.
            queue[head..end].sort_unstable();
            for place in head..end {
                for &source in self.of_state(queue[place] as usize) {
                    let source = (source & !Self::BYSTANDER) as usize;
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

/// For each state, the least number of levels at which its cost is ∞ (or, separately, 0).
pub struct SettleDepths {
    depth: Vec<u32>,
    /// How many more children must settle before the state does. Zero once it has, or if it never can.
    awaited: Vec<u32>,
}

impl SettleDepths {
    const NEVER: u32 = u32::MAX;

    /// When cost becomes ∞. A legal state that was not expanded is lost from the outset unless `edge_is_good`.
    pub fn losing(
        graph: &Graph,
        predecessors: &Predecessors,
        edge_is_good: impl Fn(StateId) -> bool,
    ) -> Result<Self, SearchError> {
        let mut depths = Self::unsettled(graph)?;
        let (mut illegal, mut dead_ends) = (Vec::new(), Vec::new());
        for state in graph.states() {
            let flags = graph.flags[state];
            if !flags.is_legal() || !flags.is_expanded() {
                if !flags.is_legal() || !edge_is_good(state) {
                    illegal.push(state as u32);
                }
            } else if flags.has_uncontrollable() {
                depths.awaited[state] = 1;
            } else if !flags.is_marked() {
                depths.awaited[state] = graph.edges(state).len() as u32;
                if graph.edges(state).is_empty() {
                    dead_ends.push(state as u32);
                }
            }
        }
        depths.spread(predecessors, illegal, dead_ends);
        Ok(depths)
    }

    /// When cost becomes 0, on a graph whose legal states are all expanded.
    pub fn winning(graph: &Graph, predecessors: &Predecessors) -> Result<Self, SearchError> {
        let mut depths = Self::unsettled(graph)?;
        let mut havens = Vec::new();
        for state in graph.states() {
            if graph.flags[state].is_haven() {
                havens.push(state as u32);
            } else {
                let uncontrollable = graph.edges(state).iter().filter(|edge| edge.is_uncontrollable()).count();
                depths.awaited[state] = uncontrollable.max(1) as u32;
            }
        }
        depths.spread(predecessors, Vec::new(), havens);
        Ok(depths)
    }

    pub fn get(&self, state: StateId) -> Option<u32> {
        Some(self.depth[state]).filter(|&depth| depth != Self::NEVER)
    }

    fn unsettled(graph: &Graph) -> Result<Self, SearchError> {
        Ok(Self { depth: filled(Self::NEVER, graph.len())?, awaited: filled(0, graph.len())? })
    }

    /// Settles `layer` at depth 0, `next` at depth 1, and whatever follows from them.
    fn spread(&mut self, predecessors: &Predecessors, mut layer: Vec<u32>, mut next: Vec<u32>) {
        let mut depth = 0;
        while !(layer.is_empty() && next.is_empty()) {
            layer.sort_unstable();
            for state in layer.drain(..) {
                self.depth[state as usize] = depth;
                for &source in predecessors.of_state(state as usize) {
                    if source & Predecessors::BYSTANDER == 0 && self.awaited[source as usize] > 0 {
                        self.awaited[source as usize] -= 1;
                        if self.awaited[source as usize] == 0 {
                            next.push(source);
                        }
                    }
                }
            }
            std::mem::swap(&mut layer, &mut next);
            depth += 1;
        }
    }
}

/// The fixed point of K↑, which is also Algorithm 5: drop what can be forced out, then what blocks, and repeat.
pub struct Supremal {
    /// The states of cost 0, reachable under control or not.
    pub kept: Vec<bool>,
    /// The order in which states were dropped that no lookahead tree shows to be lost. Those that could reach no marked
    /// state at the same moment share a number. Empty if there were none.
    pub dropped_at: Vec<u32>,
}

impl Supremal {
    /// Starts from the states that `losing` has already ruled out. States not expanded count as marked.
    pub fn of(
        graph: &Graph,
        predecessors: &Predecessors,
        losing: &SettleDepths,
        monitor: &Monitor,
    ) -> Result<Self, SearchError> {
        let mut kept = filled(false, graph.len())?;
        for state in graph.states() {
            kept[state] = losing.get(state).is_none();
        }
        let (mut dropped_at, mut moment) = (Vec::new(), 0);
        let may_rest = |flags: Flags| flags.is_marked() || !flags.is_expanded();
        loop {
            monitor.check()?;
            let live =
                predecessors.reaching(|state| kept[state] && may_rest(graph.flags[state]), |state| kept[state])?;
            let mut dropped: Vec<StateId> = graph.states().filter(|&state| kept[state] && !live[state]).collect();
            if dropped.is_empty() {
                return Ok(Self { kept, dropped_at });
            }
            if dropped_at.is_empty() {
                dropped_at = filled(0, graph.len())?;
            }
            moment += 1;
            for &state in &dropped {
                kept[state] = false;
                dropped_at[state] = moment;
            }
            while let Some(state) = dropped.pop() {
                for &source in predecessors.of_state(state).iter().filter(|&&s| s & Predecessors::BYSTANDER == 0) {
                    let source = source as usize;
                    let flags = graph.flags[source];
                    let cornered = || !flags.is_marked() && graph.edges(source).iter().all(|edge| !kept[edge.target()]);
                    if kept[source] && (flags.has_uncontrollable() || cornered()) {
                        kept[source] = false;
                        moment += 1;
                        dropped_at[source] = moment;
                        dropped.push(source);
                    }
                }
            }
        }
    }
}
