//! The edits of one component's states and edges.

use crate::base::Control;
use crate::base::text::excerpt;
use crate::plants::automata::model::automaton::{EventFlags, StateFlags, Transition};
use crate::plants::automata::model::condition::{Condition, ConditionKind};
use crate::plants::automata::model::data::Clause;
use crate::plants::automata::{Automaton, Role};
use crate::scenario::document::rename::NameChange;
use crate::scenario::document::sizes::{around_the_index, is_copy_of};
use crate::scenario::document::{Description, Document, Events, Kind};

/// One drawn edge, by names.
#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    pub source: String,
    pub event: String,
    pub target: String,
    pub clause: Clause,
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
    /// An event that is new is a new name for the edge's own, wherever that is mentioned. Any other moves the edge to it.
    ChangeEdge(usize, Edge),
    /// Gives an edge a new event, which no other edge has.
    DetachEdge(usize),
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

pub(super) fn fresh(stem: &str, first: usize, is_taken: impl Fn(&str) -> bool) -> String {
    (first..).map(|number| format!("{stem}{number}")).find(|name| !is_taken(name)).unwrap_or_default()
}

pub(super) fn checked(name: &str, is_taken: bool) -> Result<String, String> {
    match name {
        "" => Err("a name can't be empty".to_owned()),
        _ if is_taken => Err(format!("the name `{}` is taken", excerpt(name))),
        _ => Ok(name.to_owned()),
    }
}

/// Refuses to rename one copy of something that is written once for all, since the others could not keep their name.
pub(super) fn check_it_is_no_copy<'a>(name: &str, mut written: impl Iterator<Item = &'a String>) -> Result<(), String> {
    let is_a_template = |own: &&String| around_the_index(name).is_none() && *own != name && is_copy_of(name, own);
    written.find(is_a_template).map_or(Ok(()), |template| {
        Err(format!("`{}` is one copy of `{}`, so rename that", excerpt(name), excerpt(template)))
    })
}

impl ComponentEdit {
    /// Edits the component with this `index`, and with it each of its copies.
    pub(super) fn apply(self, index: usize, document: &mut Document) -> Result<(), String> {
        let before = document.plant.components()[index].automaton.clone();
        let plant = &mut document.plant;
        match self {
            Self::Role(role) => edited(plant, index).role = role,
            Self::Arrange(positions) => arrange(edited(plant, index), &positions),
            Self::RenameState(state, name) => {
                let is_taken = before.states.get_index_of(name.trim()).is_some_and(|other| other != state);
                let name = checked(name.trim(), is_taken)?;
                if let Kind::Automata(automata) = &mut plant.kind {
                    automata.rename_mentions(
                        Some(&before.name),
                        NameChange { old: before.state_name(state as u32), new: &name },
                    );
                }
                _ = edited(plant, index).states.replace_index(state, name);
            }
            Self::FlagState(state, flags) => edited(plant, index).states[state] = flags,
            Self::RemoveState(state) => rewire(edited(plant, index), |automaton, edges| {
                let gone = automaton.states.shift_remove_index(state).map(|(name, _)| name).unwrap_or_default();
                edges.retain(|edge| edge.source != gone && edge.target != gone);
            }),
            Self::Connect(source, target) => {
                let name =
                    new_event(plant, index, EventFlags { control: Some(Control::Controllable), visibility: None });
                let automaton = edited(plant, index);
                let event = automaton.event_index(&name);
                automaton
                    .add_edge(Transition { source: source as u32, event, target: target as u32 }, Clause::default());
            }
            Self::ChangeEdge(edge, changed) => change_edge(document, index, edge, changed)?,
            Self::DetachEdge(edge) => {
                let event = new_event(plant, index, plant.flags_of(&Edge::all_of(&before)[edge].event));
                rewire(edited(plant, index), |_, edges| edges[edge].event = event);
            }
            Self::RemoveEdge(edge) => rewire(edited(plant, index), |_, edges| _ = edges.remove(edge)),
            Self::RemoveEvent(event) => rewire(edited(plant, index), |automaton, edges| {
                automaton.events.shift_remove(&event);
                edges.retain(|edge| edge.event != event);
            }),
        }
        let component = &mut document.plant.components_mut()[index];
        if Edge::all_of(&before) != Edge::all_of(&component.automaton) {
            component.edited().drop_quotes();
        }
        component.spellings.retain(|name| component.automaton.states.contains_key(name));
        drop_outdated_quotes(&before, index, &mut document.plant);
        Ok(())
    }
}

fn edited(plant: &mut Description, index: usize) -> &mut Automaton {
    plant.components_mut()[index].edited()
}

/// The name of a new event with `flags`. In a component with copies, each copy gets an event of its own.
fn new_event(plant: &mut Description, index: usize, flags: EventFlags) -> String {
    let suffix = if plant.components()[index].each.is_some() { "_{i}" } else { "" };
    let known = plant.event_names();
    let name = fresh("e", 1, |stem| known.contains(stem) || known.contains(&format!("{stem}_1"))) + suffix;
    plant.events.set(&name, flags, Events { sizes: &plant.sizes, known: &known });
    name
}

fn change_edge(document: &mut Document, index: usize, edge: usize, changed: Edge) -> Result<(), String> {
    let (plant, event) = (&document.plant, checked(changed.event.trim(), false)?);
    let old = Edge::all_of(&plant.components()[index].automaton).swap_remove(edge).event;
    let known = plant.event_names();
    let is_known = Events { sizes: &plant.sizes, known: &known }.named(&event).iter().any(|name| known.contains(name));
    if event != old && !is_known {
        check_it_is_no_copy(&old, plant.components().iter().flat_map(|own| own.automaton.events.keys()))?;
        document.rename_event(NameChange { old: &old, new: &event });
    }
    rewire(edited(&mut document.plant, index), |_, edges| edges[edge] = Edge { event, ..changed });
    Ok(())
}

/// A CIF requirement's guards are repeated as conditions, so that a reason can quote their author. Once the edges of
/// an event have changed, its conditions would enforce the old guards, and the automaton needs none.
fn drop_outdated_quotes(before: &Automaton, index: usize, plant: &mut Description) {
    let after = plant.components()[index].automaton.clone();
    let edges = |automaton: &Automaton, event: Option<usize>| {
        let own = automaton.edges().filter(|(transition, _)| Some(transition.event as usize) == event);
        Vec::from_iter(own.map(|(transition, clause)| (transition.source, clause.guard.clone())))
    };
    let is_outdated = |condition: &Condition| {
        let is_changed = |event: &String| {
            // An event that has been renamed keeps its index.
            let now = after.events.get_index_of(event);
            edges(before, before.events.get_index_of(event).or(now)) != edges(&after, now)
        };
        condition.kind == ConditionKind::Requirement
            && (&condition.name, condition.component.as_ref()) == (&after.name, Some(&after.name))
            && (before.role != after.role || condition.events.iter().any(is_changed))
    };
    plant.data_mut().into_iter().for_each(|data| data.conditions.retain(|condition| !is_outdated(condition)));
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
