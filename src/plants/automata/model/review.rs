//! Notices what is probably a mistake in a set of automata.

use std::sync::Arc;

use super::automaton::{Automaton, EventFlags};
use super::flags::event_flags;
use crate::base::diagnostic::{Diagnostic, Words, option};
use crate::base::text::{excerpt, listed, near_match};
use crate::base::{Control, Plant, Visibility};
use crate::plants::automata::product::modular::Modular;

/// Where the automata disagree about a flag that the user has not `overruled`.
pub fn conflicts(automata: &[Arc<Automaton>], overruled: &dyn Fn(&str) -> EventFlags) -> Vec<String> {
    let control = |value| if value == Control::Controllable { "controllable" } else { "uncontrollable" };
    let visibility = |value| if value == Visibility::Observable { "observable" } else { "unobservable" };
    let mut conflicts = Vec::new();
    for (name, verdict) in event_flags(automata) {
        conflicts.extend(verdict.control.conflict(name, control).filter(|_| overruled(name).control.is_none()));
        conflicts
            .extend(verdict.visibility.conflict(name, visibility).filter(|_| overruled(name).visibility.is_none()));
    }
    conflicts
}

/// What is allowed in a problem, but seldom meant.
pub fn warnings(plant: &Modular) -> Vec<Diagnostic> {
    const MAX_STRAYS: usize = 20;
    let verdicts = event_flags(plant.automata());
    let plant_events = || verdicts.iter().filter(|(_, verdict)| verdict.in_a_plant).map(|(&name, _)| name);
    let mut strays = verdicts.iter().filter(|(_, verdict)| !verdict.in_a_plant);
    let mut warnings: Vec<Diagnostic> = (strays.by_ref().take(MAX_STRAYS))
        .map(|(name, verdict)| {
            let spec = verdict.first_seen_in;
            let near = near_match(name, plant_events().filter(|event| !spec.events.contains_key(*event)));
            let hint = near.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
            format!("event `{name}` is only in the specification `{}`, so no plant restricts it{hint}", spec.name)
                .into()
        })
        .collect();
    if let more @ 1.. = strays.count() {
        warnings.push(format!("{more} more events are only in specifications").into());
    }
    let has_initial_conditions =
        plant.extension.as_ref().is_some_and(|extension| !extension.conditions.initial.is_empty());
    if has_initial_conditions && plant.starts.iter().all(|start| !plant.is_legal(start)) {
        warnings.push("no legal state meets the initial conditions and the invariants, so K↑ is empty".into());
    }
    let alphabet = plant.alphabet();
    if !alphabet.events().any(|event| alphabet.is_controllable(event)) {
        let warning = Diagnostic::new("no event is controllable, so nothing can be disabled");
        warnings.push(warning.with_advice(Words::from("name some with ") + option::CONTROLLABLE));
    }
    for automaton in plant.automata() {
        if !automaton.chances.is_empty() && automaton.has_two_targets() {
            let name = excerpt(&automaton.name);
            warnings.push(format!(
                "an event of `{name}` with several outcomes keeps only its last probability, which they share equally"
            ).into());
        }
        let given = automaton.chances.keys().filter_map(|&(_, event)| alphabet.find(automaton.event_name(event)));
        if given.into_iter().any(|event| alphabet.is_controllable(event)) {
            let name = excerpt(&automaton.name);
            warnings.push(format!("`{name}` gives probabilities to controllable events; those are the dispatcher's to choose, so they are not used").into());
        }
    }
    let mut names = plant.automata().iter().map(|automaton| automaton.name()).chain(verdicts.keys().copied());
    if let Some(name) = names.find(|name| ["{i}", "{i-1}", "{i+1}"].iter().any(|index| name.contains(index))) {
        warnings.push(format!("`{}` keeps its braces, since its automaton has no `each`", excerpt(name)).into());
    }
    let unmarked: Vec<_> = (plant.automata().iter())
        .filter(|automaton| automaton.role.takes_part() && !automaton.states.values().any(|state| state.marked))
        .map(|automaton| format!("`{}`", excerpt(&automaton.name)))
        .collect();
    if !unmarked.is_empty() {
        let warning = Diagnostic::new(format!("no marked state in {}, so K↑ is empty", listed(unmarked, "and")));
        warnings.push(warning.with_advice(option::MARK_ALL + " marks every state, for safety alone"));
    }
    // A component that comes and goes need never be marked itself.
    let stays = |automaton: &&Arc<Automaton>| automaton.role.takes_part() && plant.changes.is_empty();
    let stuck = (plant.automata().iter().filter(stays))
        .find(|own| own.states.values().any(|state| state.marked) && !own.has_a_way_to_a_marked_state());
    warnings.extend(stuck.map(|stuck| format!("{}, so K↑ is empty", never_marked(stuck)).into()));
    warnings
}

/// The clause that says that `automaton` has no way to a marked state.
pub fn never_marked(automaton: &Automaton) -> String {
    let mut marked = automaton.states.iter().filter(|(_, state)| state.marked).map(|(name, _)| name);
    let goal = match (marked.next(), marked.next()) {
        (Some(only), None) => format!("its marked state `{}`", excerpt(only)),
        _ => "a marked state".to_owned(),
    };
    format!("`{}` never gets to {goal}", excerpt(&automaton.name))
}
