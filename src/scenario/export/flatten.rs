//! Plants and their supervisors as plain automata, for tools that know nothing of illegal states.

use std::hash::Hash;

use indexmap::IndexSet;

use crate::analysis::ClosedLoop;
use crate::base::graph::StateId;
use crate::base::{Alphabet, Event, Plant, plant};
use crate::formats::read::SUPERVISOR;
use crate::plants::automata::model::automaton::{StateFlags, Transition};
use crate::plants::automata::product::portable::flags_in;
use crate::plants::automata::{Automaton, Role};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    /// The legal states, and one sink for every illegal event.
    Plant,
    /// The legal states alone.
    Spec,
    /// The states reachable under K↑.
    Supervisor,
}

/// Every outcome that some event has in the graph, each once.
pub fn outcomes_in<S: Clone + Eq + Hash>(plant: &impl Plant<State = S>, solved: &ClosedLoop<S>) -> Vec<Event> {
    let mut outcomes = IndexSet::new();
    for id in solved.graph.states().filter(|&id| solved.graph.edges(id).len() > 1) {
        plant.successors(solved.table.state(id), |event, _| outcomes.extend(event.outcome().map(|_| event)));
    }
    outcomes.into_iter().collect()
}

/// One `part` of a solved problem, over the whole alphabet and the `outcomes`. For any but the supervisor, the graph
/// must have every legal state.
pub fn flat<S: Clone + Eq + Hash>(
    plant: &impl Plant<State = S>,
    solved: &ClosedLoop<S>,
    outcomes: &[Event],
    part: Part,
    state_name: &dyn Fn(&S) -> String,
) -> Automaton {
    let (graph, alphabet) = (&solved.graph, plant.alphabet());
    let automaton = match part {
        Part::Plant => Automaton::new("plant", Role::Plant),
        Part::Spec => Automaton::new("spec", Role::Spec),
        Part::Supervisor => Automaton::new(SUPERVISOR, Role::Plant),
    };
    let mut automaton = over_the_alphabet(automaton, alphabet);
    // Every part has every outcome in its alphabet, so that it forbids those which it leaves out.
    for &outcome in outcomes {
        event_index(&mut automaton, alphabet, outcome);
    }
    let includes =
        |id: StateId| if part == Part::Supervisor { solved.supervised[id] } else { graph.flags[id].is_legal() };
    let mut indices: Vec<Option<u32>> = (graph.states())
        .map(|id| {
            let flags = StateFlags { initial: id == 0, marked: graph.flags[id].is_marked(), ..StateFlags::default() };
            includes(id).then(|| automaton.add_state(&state_name(solved.table.state(id)), flags))
        })
        .collect();
    if part == Part::Plant && indices.contains(&None) {
        let sink = automaton.add_state("illegal", StateFlags { initial: !includes(0), ..StateFlags::default() });
        indices.iter_mut().for_each(|index| *index = index.or(Some(sink)));
    }
    for (id, source) in graph.states().filter(|&id| includes(id)).filter_map(|id| Some((id, indices[id]?))) {
        for ((event, _), edge) in plant::steps(plant, solved.table.state(id)).into_iter().zip(graph.edges(id)) {
            let event = event_index(&mut automaton, alphabet, event);
            automaton.transitions.extend(indices[edge.target()].map(|target| Transition { source, event, target }));
        }
    }
    automaton
}

/// The index of `event` in an automaton that is over `alphabet`. An outcome is added as an event of its own.
fn event_index(automaton: &mut Automaton, alphabet: &Alphabet, event: Event) -> u32 {
    match event.outcome() {
        None => event.index() as u32,
        Some(_) => {
            automaton.events.insert_full(alphabet.name_in_trace(event).into_owned(), flags_in(alphabet, event)).0 as u32
        }
    }
}

fn over_the_alphabet(automaton: Automaton, alphabet: &Alphabet) -> Automaton {
    Automaton {
        events: alphabet.events().map(|event| (alphabet.name(event).to_owned(), flags_in(alphabet, event))).collect(),
        ..automaton
    }
}
