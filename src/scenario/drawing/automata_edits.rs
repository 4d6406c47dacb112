//! The edits of automata.

use std::sync::Arc;

use crate::base::text::excerpt;
use crate::base::{Control, Visibility};
use crate::plants::automata::model::automaton::{EventFlags, StateFlags, Transition};
use crate::plants::automata::model::data::{Clause, Data};
use crate::plants::automata::model::flags::{event_flags, set_flags};
use crate::plants::automata::{Automaton, Role};
use crate::plants::world::Model;

/// One drawn edge, by names.
#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    pub source: String,
    pub event: String,
    pub target: String,
    pub clause: Clause,
}

#[derive(Clone, Debug, PartialEq)]
pub enum AutomataEdit {
    AddComponent,
    RemoveComponent(usize),
    RenameComponent(usize, String),
    Component(usize, ComponentEdit),
    /// Changes an event in every component that has it.
    Flags(String, EventFlags),
    /// Replaces the variables and the predicates.
    Data(Data),
}

/// States and edges are named by their indices.
#[derive(Clone, Debug, PartialEq)]
pub enum ComponentEdit {
    Role(Role),
    /// Puts every state where it is given. A position beyond the last state adds one.
    Arrange(Vec<[f32; 2]>),
    RenameState(usize, String),
    FlagState(usize, StateFlags),
    RemoveState(usize),
    /// Adds an edge from one state to another, with a new event.
    Connect(usize, usize),
    ChangeEdge(usize, Edge),
    RemoveEdge(usize),
    /// Takes an event that is on no edge out of the alphabet.
    RemoveEvent(String),
}

impl Edge {
    pub fn all_of(automaton: &Automaton) -> Vec<Self> {
        let named = |(transition, clause): (Transition, &Clause)| Self {
            source: automaton.state_name(transition.source).to_owned(),
            event: automaton.event_name(transition.event).to_owned(),
            target: automaton.state_name(transition.target).to_owned(),
            clause: clause.clone(),
        };
        automaton.edges().map(named).collect()
    }
}

/// An event's flags as the whole model settles them, if any component has the event.
pub fn flags_of(model: &Model, event: &str) -> Option<EventFlags> {
    let having = Vec::from_iter(model.automata.iter().map(|own| &**own).filter(|own| own.events.contains_key(event)));
    let settled = event_flags(&having)
        .get(event)
        .map(|verdict| EventFlags { control: Some(verdict.control.value), visibility: Some(verdict.visibility.value) });
    settled.or_else(|| Some(having.first()?.events[event]))
}

fn fresh(stem: &str, first: usize, is_taken: impl Fn(&str) -> bool) -> String {
    (first..).map(|number| format!("{stem}{number}")).find(|name| !is_taken(name)).unwrap_or_default()
}

fn checked(name: &str, is_taken: bool) -> Result<String, String> {
    match name {
        "" => Err("a name can't be empty".to_owned()),
        _ if is_taken => Err(format!("the name `{}` is taken", excerpt(name))),
        _ => Ok(name.to_owned()),
    }
}

impl AutomataEdit {
    pub fn applied_to(self, before: &Model) -> Result<Model, String> {
        let mut model = before.clone();
        let index_of = |name: &str| before.automata.iter().position(|automaton| automaton.name() == name);
        match self {
            Self::AddComponent => {
                model
                    .automata
                    .push(Arc::new(Automaton::new(&fresh("M", 1, |name| index_of(name).is_some()), Role::Plant)));
            }
            Self::RemoveComponent(_) if model.automata.len() == 1 => return Err("a plant needs a component".to_owned()),
            Self::RemoveComponent(index) => {
                let gone = model.automata.remove(index);
                lists_of_components(&mut model).for_each(|list| list.retain(|name| name != gone.name()));
                model.changes.retain(|change| !(change.add.is_empty() && change.drop.is_empty()));
            }
            Self::RenameComponent(index, name) => {
                let name = checked(name.trim(), index_of(name.trim()).is_some_and(|other| other != index))?;
                let old = std::mem::replace(&mut Arc::make_mut(&mut model.automata[index]).name, name.clone());
                lists_of_components(&mut model)
                    .flatten()
                    .filter(|own| **own == old)
                    .for_each(|own| own.clone_from(&name));
            }
            Self::Component(index, edit) => edit.apply(Arc::make_mut(&mut model.automata[index]), before)?,
            Self::Flags(event, flags) => set_flags(&mut model.automata, &event, |own| own.overrule(flags))?,
            Self::Data(data) => model.data = data,
        }
        if model != *before {
            // The number of the chosen start means the same only among the same initial states.
            model.chosen_start = None;
            let is_uncontrollable = |name: &&String| {
                flags_of(&model, name).is_some_and(|flags| flags.control != Some(Control::Controllable))
            };
            model.optional = model.optional.iter().filter(is_uncontrollable).cloned().collect();
        }
        Ok(model)
    }
}

fn lists_of_components(model: &mut Model) -> impl Iterator<Item = &mut Vec<String>> {
    model.changes.iter_mut().flat_map(|change| [&mut change.add, &mut change.drop]).chain([&mut model.absent])
}

impl ComponentEdit {
    /// Edits `automaton`, which is a copy of a component of `model`.
    fn apply(self, automaton: &mut Automaton, model: &Model) -> Result<(), String> {
        match self {
            Self::Role(role) => automaton.role = role,
            Self::Arrange(positions) => arrange(automaton, &positions),
            Self::RenameState(state, name) => {
                let name = checked(
                    name.trim(),
                    automaton.states.get_index_of(name.trim()).is_some_and(|other| other != state),
                )?;
                _ = automaton.states.replace_index(state, name);
            }
            Self::FlagState(state, flags) => automaton.states[state] = flags,
            Self::RemoveState(state) => rewire(automaton, |automaton, edges| {
                let gone = automaton.states.shift_remove_index(state).map(|(name, _)| name).unwrap_or_default();
                edges.retain(|edge| edge.source != gone && edge.target != gone);
            }),
            Self::Connect(source, target) => {
                let event = automaton.event_index(&fresh("e", 1, |name| flags_of(model, name).is_some()));
                automaton.events[event as usize] =
                    EventFlags { control: Some(Control::Controllable), visibility: Some(Visibility::Observable) };
                automaton
                    .add_edge(Transition { source: source as u32, event, target: target as u32 }, Clause::default());
            }
            Self::ChangeEdge(index, edge) => {
                let event = checked(edge.event.trim(), false)?;
                rewire(automaton, |automaton, edges| {
                    // An event that is known keeps its flags, and a new one takes those of the event that it replaces.
                    let flags = flags_of(model, &event).or_else(|| flags_of(model, &edges[index].event));
                    automaton.events.entry(event.clone()).or_insert(flags.unwrap_or_default());
                    edges[index] = Edge { event, ..edge };
                });
            }
            Self::RemoveEdge(index) => rewire(automaton, |_, edges| _ = edges.remove(index)),
            Self::RemoveEvent(event) => rewire(automaton, |automaton, edges| {
                automaton.events.shift_remove(&event);
                edges.retain(|edge| edge.event != event);
            }),
        }
        Ok(())
    }
}

/// The first state of a component is initial and marked, since most components have such a state.
fn arrange(automaton: &mut Automaton, positions: &[[f32; 2]]) {
    for (index, &position) in positions.iter().enumerate() {
        if index == automaton.states.len() {
            let name = fresh("s", 0, |name| automaton.states.contains_key(name));
            automaton.add_state(&name, StateFlags { initial: index == 0, marked: index == 0, ..StateFlags::default() });
        }
        automaton.states[index].position = Some(position.map(f32::round));
    }
}

/// Lets `change` work on the edges by name, and numbers them again. An event that loses its last edge leaves the
/// alphabet, where it would otherwise block that event in every other component.
fn rewire(automaton: &mut Automaton, change: impl FnOnce(&mut Automaton, &mut Vec<Edge>)) {
    let before = automaton.clone();
    let mut edges = Edge::all_of(automaton);
    change(automaton, &mut edges);
    let was_used = |name: &str| before.named_transitions().any(|(_, event, _)| event == name);
    automaton.events.retain(|name, _| edges.iter().any(|edge| edge.event == *name) || !was_used(name));
    automaton.transitions.clear();
    automaton.clauses.clear();
    automaton.chances.clear();
    for Edge { source: from, event: name, target, clause } in edges {
        let (source, event) = (automaton.state_index(&from), automaton.event_index(&name));
        let target = automaton.state_index(&target);
        automaton.add_edge(Transition { source, event, target }, clause);
        let chance = before.states.get_index_of(&from).and_then(|state| before.chance(state as u32, &name));
        automaton.chances.extend(chance.map(|chance| ((source, event), chance)));
    }
}
