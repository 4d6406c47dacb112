//! Every legal state, with K↑ marked on them.

use serde::Serialize;

use crate::base::graph::{Graph, Objective, Predecessors, SettleDepths, StateId, StateTable, Supremal, losing_line};
use crate::base::limits::filled;
use crate::base::plant::unless_too_large;
use crate::base::{Limits, Line, Plant, SearchError, Unit, budgets};

/// The size of an automaton, not minimised.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Size {
    /// The number of states.
    pub states: u64,
    /// The number of transitions.
    pub transitions: u64,
}

/// The graph and its K↑, which is all that an export needs.
pub(crate) struct Solved<S> {
    pub graph: Graph,
    pub table: StateTable<S>,
    pub(super) predecessors: Predecessors,
    pub(super) losing: SettleDepths,
    pub(super) supremal: Supremal,
    /// For each state, whether it is reachable under K↑.
    pub supervised: Vec<bool>,
}

/// A second pass over a graph, for another core to make while K↑ is found.
type OtherWork<T> = fn(&Graph, &Predecessors) -> Result<T, SearchError>;

impl<S: Clone + Eq + std::hash::Hash> Solved<S> {
    /// Solves from the plant's one chosen start.
    pub fn new(plant: &impl Plant<State = S>, limits: &Limits) -> Result<Self, SearchError> {
        Self::alongside(plant, vec![plant.start()], limits, |_, _| Ok(())).map(|(solved, ())| solved)
    }

    /// Solves on one core while `other` works on the same graph on another.
    pub(super) fn alongside<T: Send>(
        plant: &impl Plant<State = S>,
        starts: Vec<S>,
        limits: &Limits,
        other: OtherWork<T>,
    ) -> Result<(Self, T), SearchError> {
        let write_out = |limits: &Limits| {
            Graph::of_legal_states(plant, starts, &mut limits.meter(budgets::STATE_GRAPH, Unit::States))
        };
        let (graph, table) = unless_too_large(plant, &plant.start(), limits, write_out)?;
        Self::of_graph(plant, (graph, table), limits, other)
    }

    /// As [`alongside`](Self::alongside), for a graph of every legal state that has been written out already.
    pub(super) fn of_graph<T: Send>(
        plant: &impl Plant<State = S>,
        (graph, table): (Graph, StateTable<S>),
        limits: &Limits,
        other: OtherWork<T>,
    ) -> Result<(Self, T), SearchError> {
        let predecessors = Predecessors::of(&graph)?;
        let objective = Objective::of(plant, &graph, &table)?;
        let ((losing, supremal, supervised), other) = solve(&graph, &predecessors, &objective, limits, other)?;
        Ok((Self { graph, table, predecessors, losing, supremal, supervised }, other))
    }

    /// Under the orbital goal, the greatest rank that the supervisor can meet.
    pub(super) fn most_events_to_rest(&self) -> Option<u32> {
        self.supremal
            .ranks
            .iter()
            .zip(&self.supervised)
            .filter(|&(_, &is_reached)| is_reached)
            .map(|(&rank, _)| rank)
            .max()
    }

    /// Whether K↑ is not empty, and has no controllable event.
    pub(super) fn never_moves(&self) -> bool {
        let mut edges = self.graph.states().filter(|&id| self.supervised[id]).flat_map(|id| self.graph.edges(id));
        self.safe_starts().next().is_some()
            && edges.all(|edge| edge.is_uncontrollable() || !self.supervised[edge.target()])
    }

    /// The initial states that K↑ keeps.
    pub(super) fn safe_starts(&self) -> impl Iterator<Item = StateId> {
        self.graph.roots().filter(|&root| self.supremal.kept[root])
    }

    /// How the first start is lost, if they all are.
    pub(super) fn why_empty(&self, plant: &impl Plant<State = S>) -> Option<Line> {
        self.safe_starts()
            .next()
            .is_none()
            .then(|| losing_line(plant, &self.graph, &self.table, 0, &self.losing, &self.supremal))
    }
}

/// The depths at which states are lost, K↑, and what is reachable under it.
type Solution = (SettleDepths, Supremal, Vec<bool>);

fn solve<T: Send>(
    graph: &Graph,
    predecessors: &Predecessors,
    objective: &Objective,
    limits: &Limits,
    other: OtherWork<T>,
) -> Result<(Solution, T), SearchError> {
    let solve = || {
        let losing = SettleDepths::losing(graph, predecessors, &|_| false)?;
        let supremal = Supremal::of(graph, predecessors, &losing, objective, &limits.monitor)?;
        let supervised = reachable_within(graph, &supremal.kept)?;
        Ok::<_, SearchError>((losing, supremal, supervised))
    };
    let (solution, other) = crate::platform::join(solve, || other(graph, predecessors));
    Ok((solution?, other?))
}

pub(super) fn reachable_within(graph: &Graph, kept: &[bool]) -> Result<Vec<bool>, SearchError> {
    let mut reached = filled(false, graph.len())?;
    reached[graph.roots()].copy_from_slice(&kept[graph.roots()]);
    // States are in breadth-first order, so one sweep finds most, and only those behind it need the stack.
    let mut behind = Vec::new();
    for front in graph.states() {
        if reached[front] {
            behind.push(front);
        }
        while let Some(state) = behind.pop() {
            for target in graph.edges(state).iter().map(|edge| edge.target()) {
                if kept[target] && !std::mem::replace(&mut reached[target], true) && target < front {
                    behind.push(target);
                }
            }
        }
    }
    Ok(reached)
}

pub(super) fn size_of_part(graph: &Graph, includes: impl Fn(StateId) -> bool) -> Size {
    let mut size = Size::default();
    for state in graph.states().filter(|&state| includes(state)) {
        size.states += 1;
        size.transitions += graph.edges(state).iter().filter(|edge| includes(edge.target())).count() as u64;
    }
    size
}
