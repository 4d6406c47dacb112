//! Components that come and go during a run.
//!
//! Such a component gains a state in which it is absent, so that the plant's states and all that is known of them stay
//! valid. An absent plant's events can't happen, and an absent specification allows everything.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::modular::Modular;
use crate::base::Diagnostic;
use crate::base::text::{excerpt, listed, suggestion};
use crate::base::{Event, Plant};
use crate::plants::automata::model::automaton::{Automaton, Role, StateFlags, Transition};
use crate::plants::automata::model::data::Data;

/// One change to the plant, as a scenario states it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Change {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub add: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub drop: Vec<String>,
    /// The tick at which the change is made.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<u64>,
    /// The chance on each tick that the change is made, if it has no tick of its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub chance: Option<f64>,
    /// Whether it is put off while a component to be dropped is not marked.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub only_at_rest: bool,
}

/// When a change that can be made is made.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timing {
    Now,
    /// The change is made with this chance on each tick, or when the user asks.
    ByChance(f64),
}

impl Change {
    /// When this change is made, as seen on `tick`. It is `None` if the change belongs to another tick. One whose tick
    /// has passed stays due until a later one among `all` takes its components over, so that it outlasts a fresh start.
    pub fn timing(&self, tick: u64, all: &[Self]) -> Option<Timing> {
        let Some(at) = self.at else { return Some(Timing::ByChance(self.chance.unwrap_or(0.0))) };
        let takes_over = |other: &Self| {
            other.at.is_none_or(|later| at < later && later <= tick)
                && other.components().any(|name| self.components().any(|own| own == name))
        };
        (at == tick || (at < tick && !all.iter().any(takes_over))).then_some(Timing::Now)
    }

    pub fn components(&self) -> impl Iterator<Item = &String> {
        self.add.iter().chain(&self.drop)
    }

    /// The name of the change's event: `+Crane`, or `+New&-Old`.
    pub fn name(&self) -> String {
        let signed =
            self.add.iter().map(|name| format!("+{name}")).chain(self.drop.iter().map(|name| format!("-{name}")));
        signed.collect::<Vec<_>>().join("&")
    }

    pub fn in_words(&self) -> String {
        let clause = |names: &[String], one: &str, many: &str| match names.len() {
            0 => None,
            count => Some(format!("{} {}", listed(names, "and"), if count == 1 { one } else { many })),
        };
        listed(clause(&self.add, "joins", "join").into_iter().chain(clause(&self.drop, "leaves", "leave")), "and")
    }

    fn check(&self, earlier: &[Self]) -> Result<(), String> {
        match (self.at, self.chance) {
            _ if self.add.is_empty() && self.drop.is_empty() => Err("it needs `add` or `drop`".to_owned()),
            _ if self.add.iter().any(|name| self.drop.contains(name)) => {
                Err("it both adds and drops a component".to_owned())
            }
            (Some(_), Some(_)) => Err("it takes `at` or `chance`, not both".to_owned()),
            (Some(tick), _) if earlier.iter().any(|other| other.at == self.at) => {
                Err(format!("tick {tick} already has a change; one change may add and drop several components"))
            }
            (_, Some(chance)) if !(0.0..=1.0).contains(&chance) => {
                Err(format!("a chance is from 0 to 1, not {chance}"))
            }
            _ => Ok(()),
        }
    }
}

/// Builds the plant of `automata`, without those that are `absent` at the start. Also returns each change's event.
pub fn changing(
    mut automata: Vec<Arc<Automaton>>,
    data: &Data,
    absent: &[String],
    changes: &[Change],
) -> Result<(Modular, Vec<Event>), Diagnostic> {
    // Each that can come and go, with its absent state and the state in which it joins.
    let mut movable: Vec<(&str, u32, u32)> = Vec::new();
    for (number, change) in changes.iter().enumerate() {
        change.check(&changes[..number]).map_err(|cause| format!("change {}: {cause}", number + 1))?;
    }
    for name in absent.iter().chain(changes.iter().flat_map(Change::components)) {
        if movable.iter().any(|(known, ..)| known == name) {
            continue;
        }
        let near = suggestion(name, automata.iter().map(|automaton| automaton.name()));
        let unknown = || format!("`{}`, which is to come or go, is not a component{near}", excerpt(name));
        let automaton = automata.iter_mut().find(|automaton| automaton.name == *name).ok_or_else(unknown)?;
        if automaton.has_several_starts() {
            return Err(format!("`{}` is to come or go, so it can have only one initial state", excerpt(name)).into());
        }
        let initial = automaton.states.values().position(|state| state.initial).unwrap_or(0) as u32;
        movable.push((name, allow_absence(Arc::make_mut(automaton), absent.contains(name)), initial));
    }
    let mut plant = Modular::with_data(automata, data)?;
    let mut events: Vec<Event> = Vec::new();
    for change in changes {
        let jumps: Vec<_> = (movable.iter())
            .filter_map(|&(name, absent, initial)| {
                let is_in = |names: &[String]| names.iter().any(|other| other == name);
                (is_in(&change.add).then_some(initial).or(is_in(&change.drop).then_some(absent)))
                    .map(|to| (name, absent, to))
            })
            .collect();
        events.push(match plant.alphabet().find(&change.name()) {
            Some(event) if events.contains(&event) => event,
            Some(_) => return Err(format!("the change `{}` has the name of an event", excerpt(&change.name())).into()),
            None => plant.add_change(&change.name(), &jumps),
        });
    }
    Ok((plant, events))
}

/// Adds the state in which `automaton` is absent, and returns it.
fn allow_absence(automaton: &mut Automaton, at_the_start: bool) -> u32 {
    if at_the_start {
        automaton.states.values_mut().for_each(|state| state.initial = false);
    }
    let absent =
        automaton.add_state("absent", StateFlags { initial: at_the_start, marked: true, ..StateFlags::default() });
    if automaton.role == Role::Spec {
        let loops =
            (0..automaton.events.len() as u32).map(|event| Transition { source: absent, event, target: absent });
        automaton.transitions.extend(loops);
    }
    absent
}
