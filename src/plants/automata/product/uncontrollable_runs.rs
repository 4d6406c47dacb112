//! How long a run of uncontrollable events can be in a product, from its components alone. After Minhas and Wonham.

use super::modular::Modular;
use crate::base::Plant;
use crate::base::text::excerpt;
use crate::plants::automata::model::automaton::{Automaton, Role};
use crate::plants::automata::model::cycles::longest_run;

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
