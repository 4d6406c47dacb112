//! Plants and their supervisors as plain automata, for tools that know nothing of illegal states.

use std::hash::Hash;

use super::Modular;
use super::automaton::{Automaton, EventFlags, Role, StateFlags, Transition};
use crate::analysis::{ClosedLoop, Solved};
use crate::graph::StateId;
use crate::plant::{self, Alphabet, Control, Event, Plant, Visibility};

/// The name under which a supervisor is written.
pub const SUPERVISOR: &str = "supervisor";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    /// The legal states, and one sink for every illegal event.
    Plant,
    /// The legal states alone.
    Spec,
    /// The states reachable under K↑.
    Supervisor,
}

fn flags_in(alphabet: &Alphabet, event: Event) -> EventFlags {
    EventFlags {
        control: Some(Control::of(alphabet.is_controllable(event))),
        visibility: Some(Visibility::of(alphabet.is_observable(event))),
    }
}

/// One `part` of a solved problem, over the whole alphabet.
pub fn flat<S: Clone + Eq + Hash>(
    plant: &impl Plant<State = S>,
    solved: &Solved<S>,
    part: Part,
    state_name: impl Fn(&S) -> String,
) -> Automaton {
    let (graph, alphabet) = (&solved.graph, plant.alphabet());
    let automaton = match part {
        Part::Plant => Automaton::new("plant", Role::Plant),
        Part::Spec => Automaton::new("spec", Role::Spec),
        Part::Supervisor => Automaton::new(SUPERVISOR, Role::Plant),
    };
    let mut automaton = over_the_alphabet(automaton, alphabet);
    let includes =
        |id: StateId| if part == Part::Supervisor { solved.supervised[id] } else { graph.flags[id].is_legal() };
    let mut places: Vec<Option<u32>> = (graph.states())
        .map(|id| {
            let flags = StateFlags { initial: id == 0, marked: graph.flags[id].is_marked(), ..StateFlags::default() };
            includes(id).then(|| automaton.add_state(&state_name(solved.table.state(id)), flags))
        })
        .collect();
    if part == Part::Plant && places.contains(&None) {
        let sink = automaton.add_state("illegal", StateFlags { initial: !includes(0), ..StateFlags::default() });
        places.iter_mut().for_each(|place| *place = place.or(Some(sink)));
    }
    for (id, source) in graph.states().filter(|&id| includes(id)).filter_map(|id| Some((id, places[id]?))) {
        for ((event, _), edge) in plant::steps(plant, solved.table.state(id)).into_iter().zip(graph.edges(id)) {
            let transition =
                places[edge.target()].map(|target| Transition { source, event: event.index() as u32, target });
            automaton.transitions.extend(transition);
        }
    }
    automaton
}

/// The same supervisor, found with no other part.
pub fn supervisor<S: Clone + Eq + Hash>(
    plant: &impl Plant<State = S>,
    closed_loop: &ClosedLoop<S>,
    state_name: impl Fn(&S) -> String,
) -> Automaton {
    let mut automaton = over_the_alphabet(Automaton::new(SUPERVISOR, Role::Plant), plant.alphabet());
    for (id, state) in (0..closed_loop.states.len()).map(|id| (id, closed_loop.states.state(id))) {
        automaton.add_state(
            &state_name(state),
            StateFlags { initial: id == 0, marked: plant.is_marked(state), ..StateFlags::default() },
        );
    }
    let transition =
        |&(source, event, target): &(u32, Event, u32)| Transition { source, event: event.index() as u32, target };
    automaton.transitions = closed_loop.transitions.iter().map(transition).collect();
    automaton
}

fn over_the_alphabet(automaton: Automaton, alphabet: &Alphabet) -> Automaton {
    Automaton {
        events: alphabet.events().map(|event| (alphabet.name(event).to_owned(), flags_in(alphabet, event))).collect(),
        ..automaton
    }
}

/// The components of `plant`, reworded so that a plain synchronous product of each role means the same. Every event
/// carries its settled flags and is in some plant, and forbidden states become a specification that lacks them.
pub fn portable_components(plant: &Modular) -> Vec<Automaton> {
    let alphabet = plant.alphabet();
    let mut components = Vec::new();
    for automaton in plant.automata().iter().filter(|automaton| automaton.role != Role::Ignored) {
        let mut automaton = Automaton::clone(automaton);
        for (name, flags) in &mut automaton.events {
            *flags = alphabet.find(name).map_or(*flags, |event| flags_in(alphabet, event));
        }
        if automaton.states.values().any(|state| state.forbidden) {
            let mut avoiding =
                Automaton { name: format!("{} (legal part)", automaton.name), role: Role::Spec, ..automaton.clone() };
            let is_forbidden = |state: u32| automaton.states[state as usize].forbidden;
            avoiding
                .transitions
                .retain(|transition| !is_forbidden(transition.source) && !is_forbidden(transition.target));
            for state in avoiding.states.values_mut() {
                state.marked &= !std::mem::take(&mut state.forbidden);
            }
            automaton.states.values_mut().for_each(|state| state.forbidden = false);
            if automaton.role == Role::Plant {
                components.push(automaton);
            }
            components.push(avoiding);
        } else {
            components.push(automaton);
        }
    }
    let mut free = Automaton::new("free events", Role::Plant).initial("any").marked("any");
    for event in alphabet.events() {
        let name = alphabet.name(event);
        let owners = || components.iter().filter(|component| component.events.contains_key(name));
        if owners().next().is_some() && owners().all(|owner| owner.role != Role::Plant) {
            free.events.insert(name.to_owned(), flags_in(alphabet, event));
            free.connect("any", name, "any");
        }
    }
    if !free.events.is_empty() {
        components.push(free);
    }
    components
}
