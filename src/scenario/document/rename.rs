//! Gives a thing a new name wherever the document mentions it.

use std::sync::Arc;

use super::description::{Automata, Description, Kind};
use super::event_lists::Events;
use super::sizes::{around_the_index, index_in, is_copy_of};
use super::whole::Document;
use crate::plants::automata::model::data::{Clause, Range};
use crate::plants::automata::model::names::{self, EventRenaming};
use crate::plants::expression::{Mention, Renaming};

/// A name and what it becomes. From `M{i}` to `Robot{i}`, `M2` and `M{i+1}` change too.
#[derive(Clone, Copy)]
pub struct NameChange<'a> {
    pub old: &'a str,
    pub new: &'a str,
}

impl NameChange<'_> {
    /// What `name` becomes, if it changes.
    pub fn of(self, name: &str) -> Option<String> {
        let of_a_copy = || {
            let ((before, after), index) = (around_the_index(self.new)?, index_in(name, self.old)?);
            (index_in(self.old, self.old) == index_in(self.new, self.new)).then(|| format!("{before}{index}{after}"))
        };
        if name == self.old { Some(self.new.to_owned()) } else { of_a_copy() }
    }

    fn apply(self, name: &mut String) {
        if let Some(new) = self.of(name) {
            *name = new;
        }
    }
}

/// The change of a variable's, a constant's or a component's name, or else of one of the values of `owner`.
struct InExpressions<'a> {
    automata: &'a Automata,
    owner: Option<&'a str>,
    change: NameChange<'a>,
}

impl InExpressions<'_> {
    /// The named values of the variable or the component that `name` means, as they are written.
    fn values_of(&self, name: &str) -> Vec<&String> {
        let variable = self.automata.data.variables.iter().find(|variable| is_copy_of(name, &variable.name));
        let mut automata = self.automata.components.iter().map(|component| &component.automaton);
        match (variable.map(|variable| &variable.range), automata.find(|own| is_copy_of(name, &own.name))) {
            (Some(Range::Symbols(values)), _) => values.iter().collect(),
            (None, Some(automaton)) => automaton.states.keys().collect(),
            _ => Vec::new(),
        }
    }
}

impl Renaming for InExpressions<'_> {
    fn has_values(&self, name: &str) -> bool {
        !self.values_of(name).is_empty()
    }

    fn has_value(&self, owner: &str, value: &str) -> bool {
        self.values_of(owner).into_iter().any(|own| is_copy_of(value, own))
    }

    fn new_name(&self, mention: Mention) -> Option<String> {
        match (mention, self.owner) {
            (Mention::Thing(name), None) => self.change.of(name),
            (Mention::Value { owner, value }, Some(own)) if is_copy_of(owner, own) => self.change.of(value),
            _ => None,
        }
    }
}

impl Automata {
    /// Changes the mentions in every expression: those of a thing, or else those of one of the values of `owner`. Call
    /// it before the thing itself changes.
    pub fn rename_mentions(&mut self, owner: Option<&str>, change: NameChange) {
        let before = self.clone();
        let renaming = InExpressions { automata: &before, owner, change };
        self.data.change_expressions(&|expression, of| match of.filter(|&of| Some(of) == owner) {
            // An initial value may be a name that has blanks and no quotes.
            Some(_) if expression.trim() == change.old => change.new.into(),
            _ => expression.renamed_as_value_of(of, &renaming),
        });
        for (condition, earlier) in self.data.conditions.iter_mut().zip(&before.data.conditions) {
            // The author's own words would go on using the old name.
            condition.quote.take_if(|_| condition.holds != earlier.holds);
        }
        for component in &mut self.components {
            let mut clauses = component.automaton.clauses.clone();
            for Clause { guard, actions, .. } in clauses.values_mut().flatten() {
                (*guard, *actions) = (guard.renamed(&renaming), actions.renamed(&renaming));
            }
            if clauses != component.automaton.clauses {
                component.edited().clauses = clauses;
                component.edited().drop_quotes();
            }
        }
    }

    /// Renames a variable, a constant or a component.
    pub fn rename_thing(&mut self, change: NameChange) {
        self.rename_mentions(None, change);
        self.data.variables.iter_mut().for_each(|variable| change.apply(&mut variable.name));
        let constants = std::mem::take(&mut self.data.constants).into_iter();
        self.data.constants = constants.map(|(name, value)| (change.of(&name).unwrap_or(name), value)).collect();
        for component in self.components.iter_mut().filter(|own| change.of(&own.automaton.name).is_some()) {
            change.apply(&mut component.edited().name);
        }
        for condition in &mut self.data.conditions {
            if condition.component.as_ref() == Some(&condition.name) {
                change.apply(&mut condition.name);
            }
            condition.component.iter_mut().for_each(|name| change.apply(name));
        }
        self.lists_of_components().flatten().for_each(|name| change.apply(name));
    }
}

impl Description {
    /// The events of the changes, such as `+Crane`.
    fn names_of_changes(&self) -> Vec<String> {
        let has_changes = self.automata().is_some_and(|automata| !automata.changes.is_empty());
        let model = has_changes.then(|| self.model().ok()).flatten();
        model.iter().flat_map(|model| &model.changes).map(|change| change.name()).collect()
    }
}

impl Document {
    /// Renames a variable, a constant or a component.
    pub fn rename_thing(&mut self, change: NameChange) {
        let before = self.plant.clone();
        if let Kind::Automata(automata) = &mut self.plant.kind {
            automata.rename_thing(change);
        }
        self.plant.without.iter_mut().for_each(|name| change.apply(name));
        self.all_settings().for_each(|settings| settings.supervisor.rename_in_models(&|name| change.of(name)));
        let changes = Vec::from_iter(before.names_of_changes().into_iter().zip(self.plant.names_of_changes()));
        let new_name = |name: &str| changes.iter().find(|(old, _)| old == name).map_or(name, |(_, new)| new).to_owned();
        self.rename_events_of(&before, &|name| Some(new_name(name)));
    }

    /// Renames an event of automata.
    pub fn rename_event(&mut self, change: NameChange) {
        let before = self.plant.clone();
        for component in self.plant.components_mut() {
            if component.automaton.events.keys().any(|name| change.of(name).is_some()) {
                let automaton = Arc::make_mut(&mut component.automaton);
                automaton.drop_quotes();
                let events = std::mem::take(&mut automaton.events).into_iter();
                automaton.events = events.map(|(name, flags)| (change.of(&name).unwrap_or(name), flags)).collect();
            }
        }
        // An event with LaTeX in its name may be mentioned as it is shown.
        let (shown, known) = (names::readable(change.old), before.event_names());
        let is_shown = |name: &str| name == shown && !known.contains(name);
        let new_name = |name: &str| change.of(if is_shown(name) { change.old } else { name });
        self.rename_events_of(&before, &|name| Some(new_name(name).unwrap_or_else(|| name.to_owned())));
    }

    /// Leaves out of every list the events that the plant had `before` and has no longer.
    pub fn forget_lost_events(&mut self, before: &Description) {
        let (old, new, sizes) = (before.event_names(), self.plant.event_names(), self.plant.sizes.clone());
        let is_in = |known, name: &str| {
            let events = Events { sizes: &sizes, known };
            events.named(name).iter().any(|event| known.contains(event))
        };
        if !old.is_subset(&new) {
            self.rename_events_of(before, &|name| (is_in(&new, name) || !is_in(&old, name)).then(|| name.to_owned()));
        }
    }

    /// Gives each mention of an event of the plant from `before` its `new_name`, or leaves it out if it has none.
    pub fn rename_events_of(&mut self, before: &Description, new_name: &dyn Fn(&str) -> Option<String>) {
        let mut known = before.event_names();
        known.extend(before.names_of_changes());
        self.rename_events(&EventRenaming {
            split: &|list| names::split(list, known.iter().map(String::as_str)),
            new_name,
        });
    }

    pub fn rename_events(&mut self, renaming: &EventRenaming) {
        let new_name = renaming.new_name;
        for list in self.plant.events.all_mut() {
            *list = list.iter().filter_map(|name| new_name(name)).collect();
        }
        if let Ok(data) = self.plant.data_mut() {
            data.conditions.retain_mut(|condition| {
                let before = std::mem::take(&mut condition.events);
                condition.events = before.iter().filter_map(|name| new_name(name)).collect();
                condition.quote.take_if(|_| condition.events != before);
                before.is_empty() || !condition.events.is_empty()
            });
        }
        self.all_settings().for_each(|settings| settings.rename_events(renaming));
        self.trace = renaming.trace(&self.trace);
        for page in &mut self.lesson {
            page.trace = page.trace.as_ref().map(|trace| renaming.trace(trace));
            page.then = renaming.trace(&page.then);
            page.focus = page.focus.as_deref().and_then(new_name);
        }
    }
}
