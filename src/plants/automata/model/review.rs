//! Notices what is probably a mistake in a set of automata.

use std::sync::Arc;

use super::automaton::{Automaton, Role};
use super::flags::event_flags;
use crate::base::text::{excerpt, listed, near_match};
use crate::base::{Control, Plant, Visibility};
use crate::plants::automata::product::modular::Modular;

/// Where the automata disagree about an event's flags.
pub fn conflicts(automata: &[Arc<Automaton>]) -> Vec<String> {
    let control = |value| if value == Control::Controllable { "controllable" } else { "uncontrollable" };
    let visibility = |value| if value == Visibility::Observable { "observable" } else { "unobservable" };
    (event_flags(automata).into_iter())
        .flat_map(|(name, verdict)| {
            [verdict.control.conflict(name, control), verdict.visibility.conflict(name, visibility)]
        })
        .flatten()
        .collect()
}

/// What is allowed in a problem, but seldom meant.
pub fn warnings(plant: &Modular) -> Vec<String> {
    const MAX_STRAYS: usize = 20;
    let verdicts = event_flags(plant.automata());
    let plant_events = || verdicts.iter().filter(|(_, verdict)| verdict.in_a_plant).map(|(&name, _)| name);
    let mut strays = verdicts.iter().filter(|(_, verdict)| !verdict.in_a_plant);
    let mut warnings: Vec<String> = (strays.by_ref().take(MAX_STRAYS))
        .map(|(name, verdict)| {
            let spec = verdict.first_seen_in;
            let near = near_match(name, plant_events().filter(|event| !spec.events.contains_key(*event)));
            let hint = near.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
            format!("event `{name}` is only in the specification `{}`, so no plant restricts it{hint}", spec.name)
        })
        .collect();
    if let more @ 1.. = strays.count() {
        warnings.push(format!("{more} more events are only in specifications"));
    }
    let has_initial_conditions =
        plant.extension.as_ref().is_some_and(|extension| !extension.conditions.initial.is_empty());
    if has_initial_conditions && plant.starts.iter().all(|start| !plant.is_legal(start)) {
        warnings.push("no legal state meets the initial conditions and the invariants, so K↑ is empty".to_owned());
    }
    let alphabet = plant.alphabet();
    if !alphabet.events().any(|event| alphabet.is_controllable(event)) {
        warnings.push(
            "no event is controllable, so nothing can be disabled; name some with the option `controllable`".to_owned(),
        );
    }
    for automaton in plant.automata() {
        if !automaton.chances.is_empty() && automaton.has_two_targets() {
            let name = excerpt(&automaton.name);
            warnings.push(format!(
                "an event of `{name}` with several outcomes keeps only its last probability, which they share equally"
            ));
        }
        let given = automaton.chances.keys().filter_map(|&(_, event)| alphabet.find(automaton.event_name(event)));
        if given.into_iter().any(|event| alphabet.is_controllable(event)) {
            let name = excerpt(&automaton.name);
            warnings.push(format!("`{name}` gives probabilities to controllable events; those are the dispatcher's to choose, so they are not used"));
        }
    }
    let mut names = plant.automata().iter().map(|automaton| automaton.name()).chain(verdicts.keys().copied());
    if let Some(name) = names.find(|name| ["{i}", "{i-1}", "{i+1}"].iter().any(|index| name.contains(index))) {
        warnings.push(format!("`{}` keeps its braces, since its automaton has no `each`", excerpt(name)));
    }
    let unmarked: Vec<_> = (plant.automata().iter())
        .filter(|automaton| automaton.role != Role::Ignored && !automaton.states.values().any(|state| state.marked))
        .map(|automaton| format!("`{}`", excerpt(&automaton.name)))
        .collect();
    if !unmarked.is_empty() {
        warnings.push(format!(
            "no marked state in {}, so K↑ is empty; the option `mark_all` marks every state, for safety alone",
            listed(unmarked, "and")
        ));
    }
    warnings
}
