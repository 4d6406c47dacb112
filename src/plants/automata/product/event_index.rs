//! Which events are worth trying in a state, for a product with a large alphabet.

use super::tuple::{Field, Tuple};
use crate::base::{Alphabet, Event};
use crate::plants::automata::model::automaton::{Automaton, Role};

/// Each event is listed under one plant: the one that allows it in the smallest share of its states.
#[derive(Clone, Debug)]
pub(crate) struct EventIndex {
    /// For each plant that has events listed under it, and each of its states, those events that it allows there.
    led: Vec<(Field, Vec<Vec<Event>>)>,
    /// The events that only specifications have, which are candidates in every state.
    free: Vec<Event>,
}

impl EventIndex {
    pub fn of(components: &[(&Automaton, Field)], alphabet: &Alphabet) -> Self {
        let own_events =
            |automaton: &Automaton| Vec::from_iter(automaton.events.keys().filter_map(|name| alphabet.find(name)));
        let mut leaders: Vec<Option<(f32, usize)>> = vec![None; alphabet.events().len()];
        for (index, (automaton, _)) in components.iter().enumerate() {
            let mut uses = vec![0.0; automaton.events.len()];
            automaton.transitions.iter().for_each(|transition| uses[transition.event as usize] += 1.0);
            for (event, uses) in own_events(automaton).into_iter().zip(uses) {
                let share =
                    if automaton.role == Role::Plant { uses / automaton.states.len() as f32 } else { f32::INFINITY };
                let leader = &mut leaders[event.index()];
                *leader = leader.filter(|&(least, _)| least <= share).or(Some((share, index)));
            }
        }
        let is_free = |event: &Event| leaders[event.index()].is_some_and(|(share, _)| share.is_infinite());
        let mut led = Vec::new();
        for (index, &(automaton, field)) in
            components.iter().enumerate().filter(|(_, (automaton, _))| automaton.role == Role::Plant)
        {
            let (events, mut by_state) = (own_events(automaton), vec![Vec::new(); automaton.states.len()]);
            for transition in &automaton.transitions {
                let event = events[transition.event as usize];
                if leaders[event.index()].is_some_and(|(_, leader)| leader == index) {
                    by_state[transition.source as usize].push(event);
                }
            }
            if by_state.iter().any(|events| !events.is_empty()) {
                led.push((field, by_state));
            }
        }
        Self { led, free: alphabet.events().filter(is_free).collect() }
    }

    /// The events that may be active in `state`, in alphabet order.
    pub fn candidates(&self, state: &Tuple) -> Vec<Event> {
        let mut events = Vec::with_capacity(self.free.len() + 2 * self.led.len());
        events.extend(&self.free);
        self.led.iter().for_each(|(field, by_state)| events.extend(&by_state[state.get(*field) as usize]));
        events.sort_unstable();
        events.dedup();
        events
    }
}
