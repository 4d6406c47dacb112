//! The graph itself, written out breadth first.

use super::table::{StateId, StateTable};
use crate::base::alphabet::Event;
use crate::base::limits::{Meter, SearchError, Unit};
use crate::base::plant::{self, Plant};
use crate::base::recurrence::{self, EventClass};
use crate::platform::{pause_point, reserve};

/// A budget of states also allows this many transitions for each, which bounds the memory of a bushy plant.
const TRANSITIONS_PER_STATE: u64 = 10;

/// The most states that a graph can number, since an edge keeps two flags in the same word as its state.
const MAX_STATES: usize = 1 << 30;

/// An edge's target, with whether its event is uncontrollable in the top bit.
#[derive(Clone, Copy)]
pub struct Edge(u32);

impl Edge {
    const UNCONTROLLABLE: u32 = 1 << 31;

    pub fn target(self) -> StateId {
        (self.0 & !Self::UNCONTROLLABLE) as usize
    }

    pub fn is_uncontrollable(self) -> bool {
        self.0 & Self::UNCONTROLLABLE != 0
    }
}

/// What is known of one state, a bit for each fact.
#[derive(Clone, Copy)]
pub struct Flags(u8);

impl Flags {
    const LEGAL: u8 = 1;
    const MARKED: u8 = 2;
    const EXPANDED: u8 = 4;
    const HAS_UNCONTROLLABLE: u8 = 8;
    const HAS_CERTAIN: u8 = 16;

    pub fn is_legal(self) -> bool {
        self.0 & Self::LEGAL != 0
    }

    pub fn is_marked(self) -> bool {
        self.0 & Self::MARKED != 0
    }

    pub fn is_expanded(self) -> bool {
        self.0 & Self::EXPANDED != 0
    }

    fn has_uncontrollable(self) -> bool {
        self.0 & Self::HAS_UNCONTROLLABLE != 0
    }

    pub fn has_certain(self) -> bool {
        self.0 & Self::HAS_CERTAIN != 0
    }

    pub fn needs_a_move(self) -> bool {
        recurrence::needs_a_move(self.has_certain(), || self.is_marked())
    }

    /// Whether the supervisor can stop here: the state is marked, and has no uncontrollable event.
    pub fn can_stop(self) -> bool {
        self.is_marked() && !self.has_uncontrollable()
    }
}

/// Transitions by source, in the plant's order. Events are not stored: [`Graph::events_along`] asks the plant again.
pub struct Graph {
    pub flags: Vec<Flags>,
    first_edge: Vec<u32>,
    pub(super) edges: Vec<Edge>,
    /// For each distance from the roots, how many states are at that distance or nearer.
    within: Vec<usize>,
}

/// Where a state stands in an exploration, for deciding whether to go on from it.
#[derive(Clone, Copy)]
pub struct Reached {
    pub id: StateId,
    pub distance: usize,
}

/// A graph that is being written out, and can be left and taken up again.
pub struct Exploration<S> {
    graph: Graph,
    table: StateTable<S>,
    /// How many of the states have been counted against the budget.
    charged: usize,
}

impl<S: Clone + Eq + std::hash::Hash> Exploration<S> {
    pub fn new(roots: Vec<S>) -> Result<Self, SearchError> {
        let mut table = StateTable::default();
        for root in roots {
            pause_point();
            table.insert(root)?;
        }
        let graph = Graph { flags: Vec::new(), first_edge: vec![0], edges: Vec::new(), within: vec![table.len()] };
        Ok(Self { graph, table, charged: 0 })
    }

    pub fn transitions(&self) -> u64 {
        self.graph.edges.len() as u64
    }

    /// A low estimate of the finished graph's transitions. The states that are still waiting are taken to be like the
    /// others.
    pub fn foreseen_transitions(&self) -> u64 {
        self.transitions() * self.table.len() as u64 / self.graph.len().max(1) as u64
    }

    pub fn is_finished(&self) -> bool {
        self.graph.len() == self.table.len()
    }

    pub fn finish<P: Plant<State = S>>(
        mut self,
        plant: &P,
        mut expand: impl FnMut(&S, Reached) -> bool,
        meter: &mut Meter,
    ) -> Result<(Graph, StateTable<S>), SearchError> {
        self.advance(plant, u64::MAX, &mut expand, meter)?;
        Ok((self.graph, self.table))
    }

    /// Goes on until there are so many `transitions`, or the graph is finished. It goes on only from the states that
    /// `expand` accepts. That is a trait object, so that this loop is compiled once for a plant and not once for each caller.
    pub fn advance<P: Plant<State = S>>(
        &mut self,
        plant: &P,
        transitions: u64,
        expand: &mut dyn FnMut(&S, Reached) -> bool,
        meter: &mut Meter,
    ) -> Result<(), SearchError> {
        // Small enough that the slots warmed for a batch are still in cache when they are used.
        const BATCH: usize = 512;
        let most_edges = meter.budget().saturating_mul(TRANSITIONS_PER_STATE).min(u64::from(u32::MAX / 2));
        let Self { graph, table, charged } = self;
        let (mut targets, mut controls) = (Vec::new(), Vec::new());
        while graph.len() < table.len() && (graph.edges.len() as u64) < transitions {
            if graph.len() == graph.within[graph.within.len() - 1] {
                graph.within.push(table.len());
            }
            let distance = graph.within.len() - 1;
            while graph.len() < graph.within[distance] && targets.len() < BATCH {
                let id = graph.len();
                let state = table.state(id);
                let mut flags = 0;
                if plant.is_legal(state) {
                    flags |= Flags::LEGAL | if plant.is_marked(state) { Flags::MARKED } else { 0 };
                }
                if expand(state, Reached { id, distance }) {
                    flags |= Flags::EXPANDED;
                    plant.successors(state, |event, target| {
                        let (flag, control) = match EventClass::of(plant, event) {
                            EventClass::Move => (0, 0),
                            EventClass::Optional => (Flags::HAS_UNCONTROLLABLE, Edge::UNCONTROLLABLE),
                            EventClass::Certain => {
                                (Flags::HAS_UNCONTROLLABLE | Flags::HAS_CERTAIN, Edge::UNCONTROLLABLE)
                            }
                        };
                        flags |= flag;
                        controls.push(control);
                        targets.push(target);
                    });
                }
                pause_point();
                reserve(&mut graph.flags, 1)?;
                graph.flags.push(Flags(flags));
                reserve(&mut graph.first_edge, 1)?;
                graph.first_edge.push((graph.edges.len() + targets.len()) as u32);
            }
            reserve(&mut graph.edges, targets.len())?;
            table.insert_all(&mut targets, |index, id| graph.edges.push(Edge(id as u32 | controls[index])))?;
            controls.clear();
            plant.check()?;
            let new_states = std::mem::replace(charged, table.len())..table.len();
            meter.hold(new_states.clone().map(|id| size_of::<S>() + plant.heap_bytes(table.state(id))).sum())?;
            new_states.into_iter().try_for_each(|_| meter.examine())?;
            if graph.edges.len() as u64 > most_edges {
                return Err(SearchError::OverBudget { budget: most_edges, unit: Unit::Transitions });
            }
            if table.len() >= MAX_STATES {
                return Err(SearchError::OutOfMemory);
            }
        }
        Ok(())
    }
}

impl Graph {
    /// Everything that legal strings reach from `starts`. Illegal states are there, with no edges.
    pub fn of_legal_states<P: Plant>(
        plant: &P,
        starts: Vec<P::State>,
        meter: &mut Meter,
    ) -> Result<(Self, StateTable<P::State>), SearchError> {
        Self::explore(plant, starts, |state, _| plant.is_legal(state), meter)
    }

    /// Breadth-first from `roots`, going on only from the states that `expand` accepts.
    pub fn explore<P: Plant>(
        plant: &P,
        roots: impl IntoIterator<Item = P::State>,
        expand: impl FnMut(&P::State, Reached) -> bool,
        meter: &mut Meter,
    ) -> Result<(Self, StateTable<P::State>), SearchError> {
        Exploration::new(Vec::from_iter(roots))?.finish(plant, expand, meter)
    }

    pub fn len(&self) -> usize {
        self.flags.len()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone + use<> {
        (0..self.len()).inspect(|_| pause_point())
    }

    pub fn roots(&self) -> std::ops::Range<StateId> {
        self.states_within(0)
    }

    /// The states at most `distance` events from the roots.
    pub fn states_within(&self, distance: usize) -> std::ops::Range<StateId> {
        0..self.within.get(distance).copied().unwrap_or(self.len())
    }

    #[inline]
    pub fn edges(&self, state: StateId) -> &[Edge] {
        pause_point();
        &self.edges[self.edge_indices(state)]
    }

    /// Where the edges of `state` stand among all the graph's.
    #[inline]
    pub fn edge_indices(&self, state: StateId) -> std::ops::Range<usize> {
        self.first_edge[state] as usize..self.first_edge[state + 1] as usize
    }

    /// A shortest walk from one of the states in `from`, by edges that `allow` accepts, to the first state that `is_goal` accepts.
    /// The walk is never empty, so with its start as the goal it is a cycle.
    pub fn shortest_walk(
        &self,
        from: &[StateId],
        allow: &dyn Fn(Edge) -> bool,
        is_goal: &dyn Fn(StateId) -> bool,
    ) -> Result<Option<Vec<Hop>>, SearchError> {
        let mut seen = crate::base::limits::filled(false, self.len())?;
        // A queue entry is a state and the place of the entry that it was reached from.
        let mut queue = Vec::from_iter(from.iter().map(|&state| (state as u32, 0_u32)));
        let (sources, mut head) = (queue.len(), 0);
        while let Some(&(state, _)) = queue.get(head) {
            for &edge in self.edges(state as usize).iter().filter(|&&edge| allow(edge)) {
                if std::mem::replace(&mut seen[edge.target()], true) {
                    continue;
                }
                reserve(&mut queue, 1)?;
                queue.push((edge.target() as u32, head as u32));
                if is_goal(edge.target()) {
                    let mut walk = Vec::new();
                    let mut index = queue.len() - 1;
                    while index >= sources {
                        let (target, previous) = queue[index];
                        index = previous as usize;
                        walk.extend(self.hop(queue[index].0 as usize, |e| allow(e) && e.target() == target as usize));
                    }
                    walk.reverse();
                    return Ok(Some(walk));
                }
            }
            head += 1;
        }
        Ok(None)
    }

    /// A shortest walk from the root to `goal`, which is empty if that is the root.
    pub fn walk_to(&self, goal: StateId) -> Result<Vec<Hop>, SearchError> {
        if goal == 0 {
            Ok(Vec::new())
        } else {
            Ok(self.shortest_walk(&[0], &|_| true, &|s| s == goal)?.unwrap_or_default())
        }
    }

    /// The first edge out of `source` that `pick` accepts.
    pub fn hop(&self, source: StateId, pick: impl Fn(Edge) -> bool) -> Option<Hop> {
        self.edges(source).iter().position(|&edge| pick(edge)).map(|index| Hop { source, index })
    }

    pub fn target(&self, hop: Hop) -> StateId {
        self.edges(hop.source)[hop.index].target()
    }

    pub fn events_along<P: Plant>(plant: &P, table: &StateTable<P::State>, walk: &[Hop]) -> Vec<Event> {
        walk.iter().map(|hop| plant::steps(plant, table.state(hop.source))[hop.index].0).collect()
    }
}

/// One edge, named by its source and its index among that source's edges.
#[derive(Clone, Copy, Debug)]
pub struct Hop {
    pub source: StateId,
    pub index: usize,
}
