//! How long a run of uncontrollable events can be in a product, from its components alone. After Minhas and Wonham.

use super::modular::Modular;
use crate::base::text::excerpt;
use crate::base::{Plant, reach};
use crate::plants::automata::model::automaton::{Automaton, Role};

impl Modular {
    /// The sum of the plants' N_u, which is at least the product's. The error is a clause that says why there is no
    /// bound.
    pub(crate) fn longest_uncontrollable_run(&self) -> Result<u32, String> {
        let alphabet = self.alphabet();
        let is_forced = |name: &str| alphabet.find(name).is_some_and(|event| !alphabet.is_controllable(event));
        let with_role = |role| self.automata().iter().filter(move |automaton| automaton.role == role);
        let mut of_specs = with_role(Role::Spec).flat_map(|spec| spec.events.keys());
        if let Some(free) = of_specs
            .find(|&name| is_forced(name) && with_role(Role::Plant).all(|plant| !plant.events.contains_key(name)))
        {
            return Err(format!("no plant restricts the uncontrollable {}", excerpt(free)));
        }
        let longest = |plant: &Automaton| {
            longest_run(plant, is_forced)
                .ok_or_else(|| format!("“{}” has a cycle of uncontrollable events", excerpt(plant.name())))
        };
        with_role(Role::Plant).map(|plant| longest(plant)).sum()
    }
}

/// The longest run of uncontrollable events among the reachable states of `automaton`. `None` if there is a cycle of
/// them.
fn longest_run(automaton: &Automaton, is_forced: impl Fn(&str) -> bool) -> Option<u32> {
    let mut onward = vec![Vec::new(); automaton.states.len()];
    for transition in &automaton.transitions {
        onward[transition.source as usize]
            .push((is_forced(automaton.event_name(transition.event)), transition.target as usize));
    }
    let initial = (0..onward.len()).filter(|&state| automaton.states[state].initial);
    let is_reached = reach::reachable(onward.len(), initial, |state| onward[state].iter().map(|&(_, target)| target));
    let reached = || (0..onward.len()).filter(|&state| is_reached[state]);

    // States are taken in topological order: one is ready once no uncontrollable transition into it is awaited.
    let mut awaited = vec![0; onward.len()];
    for &(is_forced, target) in reached().flat_map(|state| &onward[state]) {
        awaited[target] += u32::from(is_forced);
    }
    let mut ready = Vec::from_iter(reached().filter(|&state| awaited[state] == 0));
    let mut longest = vec![0; onward.len()];
    while let Some(state) = ready.pop() {
        for &(_, target) in onward[state].iter().filter(|&&(is_forced, _)| is_forced) {
            longest[target] = longest[target].max(longest[state] + 1);
            awaited[target] -= 1;
            if awaited[target] == 0 {
                ready.push(target);
            }
        }
    }
    awaited.iter().all(|&left| left == 0).then(|| longest.into_iter().max().unwrap_or(0))
}
