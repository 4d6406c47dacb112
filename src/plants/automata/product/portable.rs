//! A product's components in the form that other tools expect.

use super::modular::Modular;
use crate::base::{Alphabet, Control, Event, Plant, Visibility};
use crate::plants::automata::model::automaton::{Automaton, EventFlags, Role};

pub fn flags_in(alphabet: &Alphabet, event: Event) -> EventFlags {
    EventFlags {
        control: Some(Control::of(alphabet.is_controllable(event))),
        visibility: Some(Visibility::of(alphabet.is_observable(event))),
    }
}

/// The components of `plant`, reworded so that a plain synchronous product of each role means the same. Every event
/// carries its settled flags and is in some plant, and forbidden states become a specification that lacks them.
pub fn portable_components(plant: &Modular) -> Vec<Automaton> {
    let alphabet = plant.alphabet();
    let mut components = Vec::new();
    for automaton in plant.automata().iter().filter(|automaton| automaton.role.takes_part()) {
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
