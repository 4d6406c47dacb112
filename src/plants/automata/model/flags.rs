//! Settles each event's flags, after hearing every automaton that has it.

use std::borrow::Borrow;
use std::sync::Arc;

use indexmap::IndexMap;

use super::automaton::{Automaton, EventFlags, Role};
use crate::base::text::{excerpt, suggestion};
use crate::base::{Control, Visibility};

/// One flag of one event, with the automaton whose word counted and one that said otherwise.
#[derive(Clone, Copy)]
pub struct Settled<'a, T> {
    pub value: T,
    by: Option<&'a Automaton>,
    against: Option<&'a Automaton>,
}

impl<'a, T: Copy + PartialEq> Settled<'a, T> {
    /// Takes in what `automaton` says. A plant outranks a specification, and between equals a flag that someone had to
    /// set outranks the `default`.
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

    pub fn conflict(&self, event: &str, word: impl Fn(T) -> &'static str) -> Option<String> {
        let by = &self.by?.name;
        let against = &self.against?.name;
        let value = word(self.value);
        Some(format!("flags conflict: `{event}` is {value} in `{by}` but not in `{against}`; it is taken as {value}"))
    }
}

pub struct Verdict<'a> {
    pub control: Settled<'a, Control>,
    pub visibility: Settled<'a, Visibility>,
    pub in_a_plant: bool,
    pub first_seen_in: &'a Automaton,
}

pub fn event_flags(automata: &[impl Borrow<Automaton>]) -> IndexMap<&str, Verdict<'_>> {
    let mut verdicts = IndexMap::new();
    for automaton in automata.iter().map(Borrow::borrow).filter(|automaton| automaton.role.takes_part()) {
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

/// Sets flags in every automaton that has the event, so that they agree.
pub fn set_flags(automata: &mut [Arc<Automaton>], event: &str, change: impl Fn(&mut EventFlags)) -> Result<(), String> {
    let mut is_known = false;
    for automaton in automata.iter_mut().filter(|automaton| automaton.events.contains_key(event)) {
        change(&mut Arc::make_mut(automaton).events[event]);
        is_known = true;
    }
    if is_known {
        return Ok(());
    }
    let known = automata.iter().flat_map(|automaton| automaton.events.keys().map(String::as_str));
    Err(format!("`{}` is not an event of any automaton{}", excerpt(event), suggestion(event, known)))
}
