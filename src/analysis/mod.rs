//! Answers about a whole finite plant: K↑, the least valid windows, and the paper's measures.

mod bounds;
mod longest;
mod measures;
mod windows;

pub use bounds::{Premise, TheoremBound};
pub use longest::Measure;
pub use measures::Measures;
pub use windows::{LeastWindow, Witness};

use crate::graph::{Graph, Hop, Predecessors, STATE_BUDGET, SettleDepths, StateId, StateTable, Supremal};
use crate::limits::{Limits, SearchError, Unit, filled};
use crate::plant::{Event, Plant};
use crate::supervisor::Attitude;

/// The size of an automaton, not minimised.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// Its states.
    pub states: u64,
    /// Its transitions.
    pub transitions: u64,
}

/// How a [`Line`] ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// Its last event breaks a rule.
    Illegal,
    /// In a state that is not marked and has no event.
    DeadEnd,
    /// In a state from which no marked state can be reached safely, though events can go on.
    Blocking,
    /// At the edge of the window, unsettled.
    Pending,
    /// In a marked state with no uncontrollable event, where the supervisor can stop.
    Safe,
}

/// Best play on both sides: the string that shows why a position has the cost that it has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// The events, in order.
    pub events: Vec<Event>,
    /// Where they lead.
    pub ending: Ending,
}

/// What [`analyze`] finds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// What legal strings reach.
    pub legal: Size,
    /// What is reachable under K↑.
    pub supervisor: Size,
    /// If K↑ is empty, how the start is lost.
    pub why_empty: Option<Line>,
    /// The least window from which the optimistic attitude has a starting error.
    pub optimistic_starting_error_from: Option<u32>,
    /// The least window from which the conservative attitude has none.
    pub conservative_starts_from: Option<u32>,
    /// The least window at which the conservative closed loop equals the closure of K↑, errors or not. It is below
    /// the least valid window only when a starting error happens to disable nothing.
    pub conservative_language_from: Option<u32>,
    optimistic: LeastWindow,
    conservative: LeastWindow,
}

impl Report {
    /// The least window at which `attitude` has no starting error and its closed loop equals the closure of K↑.
    pub fn least_window(&self, attitude: Attitude) -> &LeastWindow {
        match attitude {
            Attitude::Optimistic => &self.optimistic,
            Attitude::Conservative => &self.conservative,
        }
    }
}

/// A plant's legal states with K↑ marked on them.
pub struct Analysis<S> {
    solved: Solved<S>,
    report: Report,
}

/// The graph and its K↑, which is all that an export needs.
pub(crate) struct Solved<S> {
    pub graph: Graph,
    pub table: StateTable<S>,
    predecessors: Predecessors,
    losing: SettleDepths,
    supremal: Supremal,
    /// Reachable under K↑.
    pub supervised: Vec<bool>,
}

/// Explores every legal state of `plant`, and finds K↑ and each attitude's least valid window.
///
/// # Errors
/// When there are more states than the budget (20,000,000 by default) or ten times as many transitions, or the
/// search is cancelled.
pub fn analyze<P: Plant>(plant: &P, limits: &Limits) -> Result<Analysis<P::State>, SearchError> {
    let (solved, winning) = Solved::alongside(plant, limits, SettleDepths::winning)?;
    let graph = &solved.graph;
    limits.monitor.check()?;
    let needs = windows::Needs::of(&solved, &winning);
    let report = Report {
        legal: size_of_part(graph, |state| graph.flags[state].is_legal()),
        supervisor: size_of_part(graph, |state| solved.supervised[state]),
        why_empty: if solved.supremal.kept[0] { None } else { Some(solved.losing_line(plant)?) },
        optimistic_starting_error_from: solved.losing.get(0).map(|depth| depth.max(1)),
        conservative_starts_from: winning.get(0),
        conservative_language_from: needs.conservative_language(),
        optimistic: needs.least_window(plant, Attitude::Optimistic)?,
        conservative: needs.least_window(plant, Attitude::Conservative)?,
    };
    Ok(Analysis { solved, report })
}

impl<S: Clone + Eq + std::hash::Hash> Analysis<S> {
    /// The findings.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Whether the offline supervisor accepts `state`. `None` unless a legal string, or one event more, leads there.
    pub fn accepts(&self, state: &S) -> Option<bool> {
        self.solved.table.find(state).map(|id| self.solved.supremal.kept[id])
    }

    /// Only [`accepts`](Self::accepts), which takes a third of the memory.
    pub(crate) fn into_verdicts(self) -> impl Fn(&S) -> Option<bool> {
        let (table, kept) = (self.solved.table, self.solved.supremal.kept);
        move |state| table.find(state).map(|id| kept[id])
    }

    /// The paper's measures and the bounds that its theorems draw from them. `plant` must be the one analysed.
    ///
    /// # Errors
    /// When the search is cancelled or memory runs out.
    pub fn measures(&self, plant: &impl Plant<State = S>, limits: &Limits) -> Result<Measures, SearchError> {
        measures::measure(plant, &self.solved, &self.report, limits)
    }
}

impl<S: Clone + Eq + std::hash::Hash> Solved<S> {
    pub fn new(plant: &impl Plant<State = S>, limits: &Limits) -> Result<Self, SearchError> {
        Self::alongside(plant, limits, |_, _| Ok(())).map(|(solved, ())| solved)
    }

    /// Solves on one core while `other` works on the same graph on another.
    fn alongside<T: Send>(
        plant: &impl Plant<State = S>,
        limits: &Limits,
        other: impl FnOnce(&Graph, &Predecessors) -> Result<T, SearchError> + Send,
    ) -> Result<(Self, T), SearchError> {
        let (graph, table) = Graph::of_legal_states(plant, &mut limits.meter(STATE_BUDGET, Unit::States))?;
        let predecessors = Predecessors::of(&graph)?;
        let solve = || {
            let losing = SettleDepths::losing(&graph, &predecessors, |_| false)?;
            let supremal = Supremal::of(&graph, &predecessors, &losing, &limits.monitor)?;
            let supervised = reachable_within(&graph, &supremal.kept)?;
            Ok::<_, SearchError>((losing, supremal, supervised))
        };
        let (solution, other) = rayon::join(solve, || other(&graph, &predecessors));
        let (losing, supremal, supervised) = solution?;
        Ok((Self { graph, table, predecessors, losing, supremal, supervised }, other?))
    }

    fn losing_line(&self, plant: &impl Plant<State = S>) -> Result<Line, SearchError> {
        let graph = &self.graph;
        let mut walk: Vec<Hop> = Vec::new();
        let mut state = 0;
        if self.losing.get(0).is_none() && !self.supremal.blocking[0] {
            let is_settled = |state| self.supremal.blocking[state];
            walk = graph.shortest_walk(0, |edge| edge.is_uncontrollable(), is_settled)?.unwrap_or_default();
            state = walk.last().map_or(0, |&hop| graph.target(hop));
        }
        while let Some(depth) = self.losing.get(state)
            && let Some(hop) = graph.hop(state, |edge| {
                edge.is_uncontrollable() == graph.flags[state].has_uncontrollable()
                    && self.losing.get(edge.target()) == depth.checked_sub(1)
            })
        {
            walk.push(hop);
            state = graph.target(hop);
        }
        let ending = match self.losing.get(state) {
            None => Ending::Blocking,
            Some(0) => Ending::Illegal,
            Some(_) => Ending::DeadEnd,
        };
        Ok(Line { events: Graph::events_along(plant, &self.table, &walk), ending })
    }
}

fn reachable_within(graph: &Graph, kept: &[bool]) -> Result<Vec<bool>, SearchError> {
    let mut reached = filled(false, graph.len())?;
    reached[0] = kept[0];
    // States are in breadth-first order, so one sweep finds most, and only those behind it need the stack.
    let mut behind = Vec::new();
    for front in graph.states() {
        behind.extend(reached[front].then_some(front));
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

fn size_of_part(graph: &Graph, includes: impl Fn(StateId) -> bool) -> Size {
    let mut size = Size::default();
    for state in graph.states().filter(|&state| includes(state)) {
        size.states += 1;
        size.transitions += graph.edges(state).iter().filter(|edge| includes(edge.target())).count() as u64;
    }
    size
}
