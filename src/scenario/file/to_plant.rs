//! Between a scenario's raw form and its plant.

use std::borrow::Borrow;
use std::sync::Arc;

use indexmap::IndexSet;

use super::automaton::{RawAutomaton, filled_in, with_sizes};
use super::data::Predicate;
use super::scenario::RawScenario;
use crate::base::text::excerpt;
use crate::base::{Control, Visibility};
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::automata::model::flags::{self, set_flags};
use crate::plants::automata::product::change::Change;
use crate::plants::automata::{Automaton, MAX_COMPONENTS, Role};
use crate::plants::world::{Model, World};

impl RawScenario {
    /// The scenario's own automata, variables or net, with their copies made. Flags and predicates are added later.
    pub fn own_model(&self) -> Result<Model, String> {
        let mut automata = Vec::new();
        self.automata.iter().try_for_each(|raw| raw.expand(&self.sizes, &mut automata))?;
        let (net, layout) = (self.net.clone().map(Arc::new), self.airspace.clone().map(Arc::new));
        let mut model = Model { net, layout, ..Model::of_automata(automata) };
        let sized = |text: &str| with_sizes(text, &self.sizes);
        model.data.constants = self.constants.iter().map(|(name, term)| (name.clone(), sized(&term.text()))).collect();
        model.data.conditions = self.conditions.clone();
        model.data.conditions.iter_mut().for_each(|condition| condition.holds = sized(&condition.holds));
        model.data.cost = self.cost.as_deref().map(sized);
        model.data.start = self.start.as_deref().map(sized);
        for raw in &self.variables {
            let unknown = |size: &str| {
                format!("variable `{}`: `{}` is not one of the scenario's `sizes`", excerpt(&raw.name), excerpt(size))
            };
            let copies =
                raw.each.as_ref().map_or(Ok(1), |size| self.sizes.get(size).copied().ok_or_else(|| unknown(size)))?;
            for i in 1..=copies {
                let fill = |text: &str| if raw.each.is_some() { filled_in(&sized(text), i) } else { sized(text) };
                model.data.variables.push(raw.build(fill)?);
            }
        }
        Ok(model)
    }

    /// Sets the scenario's flags on the automata.
    pub fn flag(&self, model: &mut Model) -> Result<(), String> {
        let known = model.event_names();
        if let Some(both) = self.controllable.iter().find(|name| self.uncontrollable.contains(name)) {
            return Err(format!("`{}` is given as both controllable and uncontrollable", excerpt(both)));
        }
        let mut flag = |field: &str, names: &[String], change: fn(&mut EventFlags)| {
            let names =
                if model.automata.is_empty() { Vec::new() } else { self.expanded(names, |name| known.contains(name)) };
            names
                .iter()
                .try_for_each(|name| set_flags(&mut model.automata, name, change))
                .map_err(|cause| format!("`{field}`: {cause}"))
        };
        flag("controllable", &self.controllable, |flags| flags.control = Some(Control::Controllable))?;
        flag("uncontrollable", &self.uncontrollable, |flags| flags.control = Some(Control::Uncontrollable))?;
        flag("unobservable", &self.unobservable, |flags| flags.visibility = Some(Visibility::Unobservable))
    }

    /// Builds the plant of `model`, whose automata must have their flags by now. An empty model is the airspace.
    pub fn world(&self, model: Model) -> Result<World, String> {
        self.completed(model).and_then(World::of)
    }

    /// `model`, with the scenario's rules, goal, predicates and changes.
    fn completed(&self, mut model: Model) -> Result<Model, String> {
        let known = model.event_names();
        let events = |names: &[String]| self.expanded(names, |name| known.contains(name));
        let flags = |names: &[String]| if model.automata.is_empty() { events(names) } else { Vec::new() };
        let components =
            |names: &[String]| self.expanded(names, |name| model.automata.iter().any(|other| other.name == name));
        let change =
            |change: &Change| Change { add: components(&change.add), drop: components(&change.drop), ..change.clone() };
        let texts = |field: &str, predicates: &[Predicate]| {
            let text = |predicate: &Predicate| Ok(with_sizes(&predicate.text(model.net.as_deref())?, &self.sizes));
            predicates
                .iter()
                .map(text)
                .collect::<Result<Vec<_>, String>>()
                .map_err(|cause| format!("`{field}`: {cause}"))
        };
        let marked = texts("marked", &self.marked)?;
        if model.net.is_some() && !marked.is_empty() {
            // What the scenario or the request marks takes the place of the final marking in the net's file.
            model.data.marked.clear();
        }
        model.data.marked.extend(marked);
        let controllable = flags(&self.controllable);
        let by_the_file = model.uncontrollable.iter().filter(|&name| !controllable.contains(name)).cloned();
        let uncontrollable = by_the_file.chain(flags(&self.uncontrollable)).collect();
        model.data.forbidden.extend(texts("forbidden", &self.forbidden)?);
        Ok(Model {
            rules: self.rules,
            controllable,
            uncontrollable,
            unobservable: flags(&self.unobservable),
            goal: self.goal,
            optional: events(&self.optional),
            absent: components(&self.absent),
            changes: self.changes.iter().map(change).collect(),
            chosen_start: self.chosen_start.map(|number| number.get() - 1),
            ..model
        })
    }

    /// The whole model of a scenario that needs no other file. It may not be a plant.
    pub fn whole_model(&self) -> Result<Model, String> {
        let mut model = self.own_model()?;
        self.flag(&mut model).and_then(|()| self.completed(model))
    }

    /// Builds the plant of a scenario that needs no other file.
    pub fn own_world(&self) -> Result<World, String> {
        self.whole_model().and_then(World::of)
    }

    /// `names` with the sizes filled in. One with `{i}` stands for every copy that `exists`; if there is none it is left
    /// as it is, to be refused.
    pub fn expanded(&self, names: &[String], exists: impl Fn(&str) -> bool) -> Vec<String> {
        let most_copies = self.sizes.values().copied().max().unwrap_or(0).min(MAX_COMPONENTS as u16);
        let expand = |name: &String| {
            let sized = with_sizes(name, &self.sizes);
            let copies = (1..=most_copies).map(|i| filled_in(&sized, i)).filter(|copy| *copy != sized && exists(copy));
            match copies.collect::<Vec<_>>() {
                copies if !copies.is_empty() => copies,
                _ if exists(&sized) => vec![sized],
                _ => vec![name.clone()],
            }
        };
        names.iter().flat_map(expand).collect()
    }

    pub fn of_automata(automata: &[impl Borrow<Automaton>]) -> Self {
        let verdicts = flags::event_flags(automata);
        let settled = verdicts.iter().map(|(&name, verdict)| (name, verdict.control.value, verdict.visibility.value));
        // Kept too, in case that automaton is given a role later.
        let only_ignored = (automata.iter().map(Borrow::borrow).filter(|automaton| automaton.role == Role::Ignored))
            .flat_map(|automaton| &automaton.events)
            .filter(|(name, _)| !verdicts.contains_key(name.as_str()))
            .map(|(name, flags)| {
                (
                    name.as_str(),
                    flags.control.unwrap_or(Control::Uncontrollable),
                    flags.visibility.unwrap_or(Visibility::Observable),
                )
            });
        let mut controllable = IndexSet::new();
        let mut unobservable = IndexSet::new();
        for (name, control, visibility) in settled.chain(only_ignored) {
            if control == Control::Controllable {
                controllable.insert(name.to_owned());
            }
            if visibility == Visibility::Unobservable {
                unobservable.insert(name.to_owned());
            }
        }
        Self {
            controllable: controllable.into_iter().collect(),
            unobservable: unobservable.into_iter().collect(),
            automata: automata.iter().map(|automaton| RawAutomaton::of(automaton.borrow())).collect(),
            ..Self::default()
        }
    }
}
