//! From the description of a plant to its model: sizes filled in, copies made, and flags given to the events.

use std::sync::Arc;

use super::description::{Automata, Description, Kind};
use super::event_lists::{EventLists, Events, Names};
use super::sizes::Sizes;
use crate::base::text::{excerpt, grouped, suggestion};
use crate::base::{Control, Diagnostic, Visibility};
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::automata::model::data::Data;
use crate::plants::automata::product::change::Change;
use crate::plants::automata::{Automaton, MAX_COMPONENTS};
use crate::plants::world::{Model, World};

impl Description {
    /// Builds the plant.
    pub fn world(&self) -> Result<World, Diagnostic> {
        if self.automata().is_some() && self.components().iter().all(|own| !own.automaton.role.takes_part()) {
            return Err("there is no plant or specification in it".into());
        }
        World::of(self.model()?.without(&self.without))
    }

    /// The model with all its requirements. It has not been checked yet.
    pub fn model(&self) -> Result<Model, String> {
        let known = self.event_names();
        let lists = self.events.expanded(Events { sizes: &self.sizes, known: &known });
        let listed = |names: &Names| names.iter().cloned().collect();
        let shared = Model { goal: self.goal, optional: listed(&lists.optional), ..Model::default() };
        let flagged = Model {
            controllable: listed(&lists.controllable),
            uncontrollable: listed(&lists.uncontrollable),
            unobservable: listed(&lists.unobservable),
            ..shared.clone()
        };
        Ok(match &self.kind {
            Kind::Paper(rules) => Model { rules: Some(*rules), ..flagged },
            Kind::Airspace(layout) => Model { layout: Some(layout.clone()), ..flagged },
            Kind::Code(plant) => Model { code: Some(plant.clone()), ..flagged },
            Kind::Net(net, data) => Model { net: Some(net.clone()), data: filled(data, &self.sizes)?, ..flagged },
            Kind::Automata(own) => {
                let mut automata = copies(own, &self.sizes)?;
                check_names(&lists, &known)?;
                automata.iter_mut().for_each(|automaton| give_flags(automaton, &lists));
                let exists = |name: &str| automata.iter().any(|automaton| automaton.name == name);
                let components =
                    |names: &[String]| names.iter().flat_map(|name| self.sizes.expanded(name, &exists)).collect();
                let change =
                    |own: &Change| Change { add: components(&own.add), drop: components(&own.drop), ..own.clone() };
                Model {
                    data: filled(&own.data, &self.sizes)?,
                    absent: components(&own.absent),
                    changes: own.changes.iter().map(change).collect(),
                    chosen_start: own.chosen_start,
                    automata,
                    ..shared
                }
            }
        })
    }

    /// A warning for each name in `without` that no requirement has.
    pub fn unknown_left_out(&self) -> Vec<Diagnostic> {
        let model = (!self.without.is_empty()).then(|| self.model().ok()).flatten();
        let known = model.map(|model| model.requirements()).unwrap_or_default();
        let unknown = self.without.iter().filter(|&name| known.iter().all(|own| own.name != *name));
        unknown.map(|name| format!("`without` names `{}`, which is no requirement", excerpt(name)).into()).collect()
    }

    /// The same plant with no sizes, in which each copy is a component of its own.
    pub fn written_out(&self) -> Result<Self, String> {
        Ok(Self { without: self.without.clone(), ..Self::of_model(self.model()?)? })
    }
}

fn copies(own: &Automata, sizes: &Sizes) -> Result<Vec<Arc<Automaton>>, String> {
    let mut automata = Vec::new();
    for component in &own.components {
        let about = |cause: String| format!("automaton `{}`: {cause}", excerpt(&component.automaton.name));
        let fillings = sizes.copies(component.each.as_deref()).map_err(about)?;
        if automata.len() + fillings.len() > MAX_COMPONENTS {
            return Err(about(format!("a plant may have at most {} components", grouped(MAX_COMPONENTS))));
        }
        for fill in fillings {
            automata.push(component.copy(fill).map_err(about)?);
        }
    }
    Ok(automata)
}

fn filled(written: &Data, sizes: &Sizes) -> Result<Data, String> {
    let mut data = Data { variables: Vec::new(), ..written.clone() };
    data.change_expressions(&|expression, _| sizes.outside_copies().expression(expression));
    for variable in &written.variables {
        let about = |cause: String| format!("variable `{}`: {cause}", excerpt(&variable.name));
        for fill in sizes.copies(variable.each.as_deref()).map_err(about)? {
            let mut copy = variable.clone();
            (copy.name, copy.each) = (fill.name(&variable.name), None);
            copy.change_expressions(&|expression, _| fill.expression(expression));
            data.variables.push(copy);
        }
    }
    Ok(data)
}

fn check_names(lists: &EventLists, known: &Names) -> Result<(), String> {
    let EventLists { controllable, uncontrollable, unobservable, .. } = lists;
    for (field, list) in
        [("controllable", controllable), ("uncontrollable", uncontrollable), ("unobservable", unobservable)]
    {
        if let Some(name) = list.iter().find(|name| !known.contains(*name)) {
            return Err(format!("`{field}`: {}", no_such_event(name, known)));
        }
    }
    Ok(())
}

pub fn no_such_event(name: &str, known: &Names) -> String {
    format!(
        "`{}` is not an event of any automaton{}",
        excerpt(name),
        suggestion(name, known.iter().map(String::as_str))
    )
}

/// Makes the automaton say what the lists do. Where they say nothing, a flag that it states becomes the default. A large
/// automaton that agrees with them already is not copied.
fn give_flags(automaton: &mut Arc<Automaton>, lists: &EventLists) {
    for index in 0..automaton.events.len() {
        let (own, listed) = (automaton.events[index], lists.flags_of(automaton.event_name(index as u32)));
        let wanted = EventFlags {
            control: listed.control.or(own.control.map(|_| Control::Uncontrollable)),
            visibility: listed.visibility.or(own.visibility.map(|_| Visibility::Observable)),
        };
        if wanted != own {
            Arc::make_mut(automaton).events[index] = wanted;
        }
    }
}
