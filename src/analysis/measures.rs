//! N_u, N_mcfc, N_mcmc and K↓, by their definitions. These use the true prefix closure of K: the legal states from
//! which a marked one can be reached.

use std::hash::Hash;

use serde::Serialize;

use super::bounds::{self, Facts, TheoremBound};
use super::longest::{EventsAlong, Measure, Shape};
use super::report::Report;
use super::solved::{Size, Solved, size_of_part};
use crate::base::graph::{Edge, Graph, Predecessors, StateId};
use crate::base::{Alphabet, Event, Limits, Meter, Plant, SearchError, Unit, budgets, plant};

/// The quantities that Theorems 1 and 9 to 12 speak of.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Measures {
    /// The automaton of K↓, the infimal prefix-closed controllable superlanguage. `None` if it is too large to find.
    pub infimal: Option<Size>,
    /// N_u(L(G)): the longest run of uncontrollable events in the plant.
    pub uncontrollable_in_plant: Measure,
    /// N_u(K): the longest in a string of K.
    pub uncontrollable_in_legal: Measure,
    /// N_mcfc: the longest stretch from the start or a string of K_mc to an uncontrollably crossing string.
    pub to_crossing: Measure,
    /// N_mcmc: the longest stretch from the start or a string of K_mc to the next.
    pub to_marked_controllable: Measure,
    /// What each of Theorems 9 to 12 concludes.
    pub bounds: Vec<TheoremBound>,
}

pub(super) fn measure<P: Plant>(
    plant: &P,
    solved: &Solved<P::State>,
    report: &Report,
    limits: &Limits,
) -> Result<Measures, SearchError> {
    let Solved { graph, table, predecessors, .. } = solved;
    let size_beyond = &|escapes: &[StateId]| {
        let roots = escapes.iter().map(|&state| table.state(state).clone());
        let tail = Graph::explore(&Uncontrolled(plant), roots, |_, _| true, &mut wider_meter(graph, limits));
        Ok(within_budget(tail)?.map(|(tail, _)| size_of_part(&tail, |_| true)))
    };
    let of_the_plant = OfThePlant {
        uncontrollable_in_plant: uncontrollable_in_plant(plant, solved, limits)?,
        events_along: &|walk| Graph::events_along(plant, table, walk),
        size_beyond,
    };
    measure_the_graph(graph, predecessors, of_the_plant, report, limits)
}

/// What the measures need that the graph of legal states does not have.
struct OfThePlant<'a> {
    uncontrollable_in_plant: Measure,
    events_along: EventsAlong<'a>,
    size_beyond: SizeBeyond<'a>,
}

/// Gives the size of all that uncontrollable events reach from some states, unless that is over budget.
type SizeBeyond<'a> = &'a dyn Fn(&[StateId]) -> Result<Option<Size>, SearchError>;

fn measure_the_graph(
    graph: &Graph,
    predecessors: &Predecessors,
    OfThePlant { uncontrollable_in_plant, events_along, size_beyond }: OfThePlant,
    report: &Report,
    limits: &Limits,
) -> Result<Measures, SearchError> {
    let in_closure = predecessors.reaching(|state| graph.flags[state].is_marked(), |_| true)?;
    let can_stop = |state: StateId| graph.flags[state].can_stop();
    let leaves_closure = |edge: &&Edge| edge.is_uncontrollable() && !in_closure[edge.target()];
    let crossing: Vec<bool> = graph
        .states()
        .map(|state| in_closure[state] && graph.edges(state).iter().any(|e| leaves_closure(&e)))
        .collect();

    let stretch_to = |is_end: &dyn Fn(StateId) -> bool| {
        limits.monitor.check()?;
        let leads_there = predecessors.reaching(is_end, |state| !can_stop(state))?;
        let is_inner = |state: StateId| leads_there[state] && !is_end(state);
        let is_source = |state: StateId| state == 0 || can_stop(state);
        Shape { is_source, follows: |_| true, is_inner, is_end }.longest(graph, events_along)
    };
    let to_crossing = stretch_to(&|state| crossing[state])?;
    let to_marked_controllable = stretch_to(&can_stop)?;

    let closure = size_of_part(graph, |state| in_closure[state]);
    let escapes: Vec<StateId> = (graph.states().filter(|&state| crossing[state]))
        .flat_map(|state| graph.edges(state).iter().filter(leaves_closure).map(|edge| edge.target()))
        .collect();
    let infimal = size_beyond(&escapes)?.map(|tail| Size {
        states: closure.states + tail.states,
        transitions: closure.transitions + escapes.len() as u64 + tail.transitions,
    });

    let reaches_a_stop = predecessors.reaching(can_stop, |_| true)?;
    let uncontrollable_in_legal = uncontrollable_run(graph, &|state| in_closure[state], events_along)?;
    let facts = Facts {
        uncontrollable_in_plant: uncontrollable_in_plant.value(),
        uncontrollable_in_legal: uncontrollable_in_legal.value(),
        to_crossing: to_crossing.value(),
        to_marked_controllable: to_marked_controllable.value(),
        is_trim: closure.states == report.legal.states,
        is_prefix_closed: graph.states().all(|state| !in_closure[state] || graph.flags[state].is_marked()),
        stops_cover_closure: reaches_a_stop == in_closure,
    };
    let bounds = bounds::of_theorems(&facts, report);
    Ok(Measures {
        infimal,
        uncontrollable_in_plant,
        uncontrollable_in_legal,
        to_crossing,
        to_marked_controllable,
        bounds,
    })
}

fn uncontrollable_in_plant<P: Plant>(
    plant: &P,
    solved: &Solved<P::State>,
    limits: &Limits,
) -> Result<Measure, SearchError> {
    let Solved { graph, table, .. } = solved;
    let goes_on =
        |state: StateId| !graph.flags[state].is_legal() && !plant::steps(plant, table.state(state)).is_empty();
    if !graph.states().any(goes_on) {
        return uncontrollable_run(graph, &|_| true, &|walk| Graph::events_along(plant, table, walk));
    }
    let whole = within_budget(Graph::explore(plant, [plant.start()], |_, _| true, &mut wider_meter(graph, limits)))?;
    whole.map_or(Ok(Measure::OverBudget), |(graph, table)| {
        uncontrollable_run(&graph, &|_| true, &|walk| Graph::events_along(plant, &table, walk))
    })
}

fn uncontrollable_run(
    graph: &Graph,
    within: &dyn Fn(StateId) -> bool,
    events_along: EventsAlong,
) -> Result<Measure, SearchError> {
    let shape = Shape { is_source: within, follows: Edge::is_uncontrollable, is_inner: within, is_end: within };
    shape.longest(graph, events_along)
}

fn wider_meter<'a>(graph: &Graph, limits: &'a Limits) -> Meter<'a> {
    limits.meter(graph.len() as u64 + budgets::BEYOND_LEGAL_STATES, Unit::States)
}

fn within_budget<T>(result: Result<T, SearchError>) -> Result<Option<T>, SearchError> {
    match result {
        Err(SearchError::OverBudget { .. }) => Ok(None),
        result => result.map(Some),
    }
}

/// A plant with every controllable event disabled.
struct Uncontrolled<'a, P>(&'a P);

impl<S: Clone + Eq + Hash, P: Plant<State = S>> Plant for Uncontrolled<'_, P> {
    type State = S;

    fn alphabet(&self) -> &Alphabet {
        self.0.alphabet()
    }

    fn start(&self) -> S {
        self.0.start()
    }

    fn successors(&self, state: &S, mut visit: impl FnMut(Event, S)) {
        self.0.successors(state, |event, target| {
            if !self.alphabet().is_controllable(event) {
                visit(event, target);
            }
        });
    }

    fn is_legal(&self, state: &S) -> bool {
        self.0.is_legal(state)
    }

    fn is_marked(&self, state: &S) -> bool {
        self.0.is_marked(state)
    }
}
