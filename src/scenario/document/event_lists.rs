//! The lists in which a document gives its events their flags.

use std::borrow::Borrow;

use indexmap::IndexSet;

use super::sizes::Sizes;
use crate::base::{Control, Visibility};
use crate::plants::automata::Automaton;
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::automata::model::flags::event_flags;

pub type Names = IndexSet<String>;

/// The names may hold placeholders. An event that is in no list has its plant's default.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct EventLists {
    pub controllable: Names,
    /// It outranks `controllable`.
    pub uncontrollable: Names,
    pub unobservable: Names,
    pub optional: Names,
}

/// What the names in the lists stand for.
#[derive(Clone, Copy)]
pub struct Events<'a> {
    pub sizes: &'a Sizes,
    pub known: &'a Names,
}

impl Events<'_> {
    pub fn named(self, name: &str) -> Vec<String> {
        self.sizes.expanded(name, &|name| self.known.contains(name))
    }

    pub fn listed(self, list: &Names) -> Names {
        list.iter().flat_map(|name| self.named(name)).collect()
    }

    /// Puts the events that `name` stands for in `list`, or takes them out. An entry that stands for others too is
    /// replaced by those others.
    pub fn set(self, list: &mut Names, name: &str, is_in: bool) {
        if is_in {
            list.insert(name.to_owned());
        } else if self.sizes.0.is_empty() {
            list.shift_remove(name);
        } else {
            let gone = self.named(name);
            let rest = |entry: &String| match self.named(entry) {
                own if own.iter().any(|event| gone.contains(event)) => {
                    own.into_iter().filter(|event| !gone.contains(event)).collect()
                }
                _ => vec![entry.clone()],
            };
            *list = list.iter().flat_map(rest).collect();
        }
    }
}

impl EventLists {
    /// The flags that `automata` give their events, where those are not the defaults.
    pub fn of_automata(automata: &[impl Borrow<Automaton>]) -> Self {
        let verdicts = event_flags(automata);
        let settled = verdicts.iter().map(|(&name, verdict)| {
            (name, EventFlags { control: Some(verdict.control.value), visibility: Some(verdict.visibility.value) })
        });
        // An automaton that takes no part gives flags to the other events, in case it is given a role later.
        let all = automata.iter().flat_map(|automaton| &automaton.borrow().events);
        let others = all.map(|(name, &flags)| (name.as_str(), flags)).filter(|(name, _)| !verdicts.contains_key(name));
        let mut lists = Self::default();
        for (name, EventFlags { control, visibility }) in settled.chain(others) {
            lists.controllable.extend((control == Some(Control::Controllable)).then(|| name.to_owned()));
            lists.unobservable.extend((visibility == Some(Visibility::Unobservable)).then(|| name.to_owned()));
        }
        lists
    }

    pub fn all_mut(&mut self) -> [&mut Names; 4] {
        [&mut self.controllable, &mut self.uncontrollable, &mut self.unobservable, &mut self.optional]
    }

    /// The same lists with each event under its own name.
    pub fn expanded(&self, events: Events) -> Self {
        let mut lists = self.clone();
        lists.all_mut().into_iter().for_each(|list| *list = events.listed(list));
        lists.controllable.retain(|name| !lists.uncontrollable.contains(name));
        lists
    }

    /// What the lists say of one event. They must have no placeholders.
    pub fn flags_of(&self, event: &str) -> EventFlags {
        let (is_controllable, is_not) = (self.controllable.contains(event), self.uncontrollable.contains(event));
        EventFlags {
            control: (is_controllable || is_not).then(|| Control::of(!is_not)),
            visibility: self.unobservable.contains(event).then_some(Visibility::Unobservable),
        }
    }

    /// Gives the events that `name` stands for the flags that `flags` has.
    pub fn set(&mut self, name: &str, flags: EventFlags, events: Events) {
        if let Some(control) = flags.control {
            events.set(&mut self.uncontrollable, name, control == Control::Uncontrollable);
            match control {
                Control::Controllable => self.controllable.insert(name.to_owned()),
                Control::Uncontrollable => self.controllable.shift_remove(name),
            };
        }
        if let Some(visibility) = flags.visibility {
            events.set(&mut self.unobservable, name, visibility == Visibility::Unobservable);
        }
    }

    /// Lays `later` over these lists.
    pub fn overlay(&mut self, later: &Self, events: Events) {
        for (list, control) in
            [(&later.controllable, Control::Controllable), (&later.uncontrollable, Control::Uncontrollable)]
        {
            list.iter()
                .for_each(|name| self.set(name, EventFlags { control: Some(control), visibility: None }, events));
        }
        self.unobservable.extend(later.unobservable.iter().cloned());
        self.optional.extend(later.optional.iter().cloned());
    }
}
