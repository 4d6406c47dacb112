//! Reads a set of automata together: settles their events' flags, and notices what is probably a mistake.

use std::borrow::Borrow;

use indexmap::IndexMap;

use super::Modular;
use super::automaton::{Automaton, Role};
use crate::plant::{Control, Plant, Visibility};
use crate::text::{excerpt, listed, near_match};

/// One flag of one event, after hearing every automaton.
#[derive(Clone, Copy)]
pub struct Settled<'a, T> {
    pub value: T,
    by: Option<&'a Automaton>,
    against: Option<&'a Automaton>,
}

impl<'a, T: Copy + PartialEq> Settled<'a, T> {
    /// A plant outranks a specification. Between equals the flag that someone had to set outranks the `default`.
    fn hear(&mut self, stated: Option<T>, automaton: &'a Automaton, default: T) {
        let Some(stated) = stated else { return };
        let rank = |automaton: &Automaton, value: T| (automaton.role == Role::Plant, value != default);
        match self.by {
            Some(by) if rank(by, self.value) >= rank(automaton, stated) => {
                self.against = self.against.or((stated != self.value).then_some(automaton));
            }
            by => {
                let against = if stated == self.value { self.against } else { by };
                *self = Self { value: stated, by: Some(automaton), against };
            }
        }
    }

    fn conflict(&self, event: &str, word: impl Fn(T) -> &'static str) -> Option<String> {
        let (by, against, value) = (&self.by?.name, &self.against?.name, word(self.value));
        Some(format!("flags conflict: `{event}` is {value} in `{by}` but not in `{against}`; it is taken as {value}"))
    }
}

pub struct Verdict<'a> {
    pub control: Settled<'a, Control>,
    pub visibility: Settled<'a, Visibility>,
    in_a_plant: bool,
    first_seen_in: &'a Automaton,
}

pub fn event_flags(automata: &[impl Borrow<Automaton>]) -> IndexMap<&str, Verdict<'_>> {
    let mut verdicts = IndexMap::new();
    for automaton in automata.iter().map(Borrow::borrow).filter(|automaton| automaton.role != Role::Ignored) {
        for (name, flags) in &automaton.events {
            let verdict = verdicts.entry(name.as_str()).or_insert(Verdict {
                control: Settled { value: Control::Uncontrollable, by: None, against: None },
                visibility: Settled { value: Visibility::Observable, by: None, against: None },
                in_a_plant: false,
                first_seen_in: automaton,
            });
            verdict.control.hear(flags.control, automaton, Control::Uncontrollable);
            verdict.visibility.hear(flags.visibility, automaton, Visibility::Observable);
            verdict.in_a_plant |= automaton.role == Role::Plant;
        }
    }
    verdicts
}

/// Where the automata disagree about an event's flags.
pub fn conflicts(automata: &[Automaton]) -> Vec<String> {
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
    const MOST_STRAYS: usize = 20;
    let verdicts = event_flags(plant.automata());
    let plant_events = || verdicts.iter().filter(|(_, verdict)| verdict.in_a_plant).map(|(&name, _)| name);
    let mut strays = verdicts.iter().filter(|(_, verdict)| !verdict.in_a_plant);
    let mut warnings: Vec<String> = (strays.by_ref().take(MOST_STRAYS))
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
    let alphabet = plant.alphabet();
    if !alphabet.events().any(|event| alphabet.is_controllable(event)) {
        warnings.push("no event is controllable, so nothing can be disabled; name some with --controllable".to_owned());
    }
    let unmarked: Vec<_> = (plant.automata().iter())
        .filter(|automaton| automaton.role != Role::Ignored && !automaton.states.values().any(|state| state.marked))
        .map(|automaton| format!("`{}`", excerpt(&automaton.name)))
        .collect();
    if !unmarked.is_empty() {
        warnings.push(format!(
            "no marked state in {}, so K↑ is empty; only vlp-po ignores marking",
            listed(unmarked, "and")
        ));
    }
    warnings
}
