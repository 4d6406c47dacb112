//! The edits of automata. An edit of something that has copies changes them all.

use std::sync::Arc;

use super::component_edits::{ComponentEdit, check_it_is_no_copy, checked, fresh};
use crate::plants::automata::model::data::{Data, Range};
use crate::plants::automata::{Automaton, Role};
use crate::scenario::document::rename::NameChange;
use crate::scenario::document::sizes::is_copy_of;
use crate::scenario::document::{Automata, Description, Document, Kind};

#[derive(Clone, Debug, PartialEq)]
pub enum AutomataEdit {
    AddComponent,
    RemoveComponent(usize),
    RenameComponent(usize, String),
    Component(usize, ComponentEdit),
    RenameVariable(usize, String),
    /// Replaces the variables and the predicates. A named value that takes another's place is a new name for it.
    Data(Data),
}

impl AutomataEdit {
    pub(super) fn apply(self, document: &mut Document) -> Result<(), String> {
        let (before, keeps_the_starts) = (document.plant.clone(), self.keeps_the_starts());
        let names = before.thing_names();
        let automata = own_automata(&mut document.plant)?;
        match self {
            Self::AddComponent => {
                let name = fresh("M", 1, |name| names.iter().any(|own| own == name));
                automata.components.push(Arc::new(Automaton::new(&name, Role::Plant)).into());
            }
            Self::RemoveComponent(_) if automata.components.len() == 1 => {
                return Err("a plant needs a component".to_owned());
            }
            Self::RemoveComponent(index) => remove(automata, index),
            Self::RenameComponent(index, name) => rename(document, &before.components()[index].automaton.name, &name)?,
            Self::Component(index, edit) => edit.apply(index, document)?,
            Self::RenameVariable(index, name) => {
                let old = automata.data.variables[index].name.clone();
                rename(document, &old, &name)?;
            }
            Self::Data(data) => replace_data(automata, data),
        }
        document.forget_lost_events(&before);
        if !keeps_the_starts && document.plant != before {
            // The number of the chosen start means the same only among the same initial states.
            own_automata(&mut document.plant)?.chosen_start = None;
        }
        Ok(())
    }

    fn keeps_the_starts(&self) -> bool {
        use ComponentEdit::{FlagState, RemoveState, Role};
        !matches!(
            self,
            Self::AddComponent
                | Self::RemoveComponent(_)
                | Self::Data(_)
                | Self::Component(_, Role(_) | FlagState(..) | RemoveState(_))
        )
    }
}

fn own_automata(plant: &mut Description) -> Result<&mut Automata, String> {
    if let Kind::Automata(automata) = &mut plant.kind { Ok(automata) } else { Err("these are not automata".to_owned()) }
}

/// Removes a component, with the conditions that were written in it and its part in any change.
fn remove(automata: &mut Automata, index: usize) {
    let gone = automata.components.remove(index).automaton;
    let stays = |name: &String| !is_copy_of(name, &gone.name);
    automata.lists_of_components().for_each(|list| list.retain(stays));
    automata.changes.retain(|change| !(change.add.is_empty() && change.drop.is_empty()));
    automata.data.conditions.retain(|condition| condition.component.as_ref().is_none_or(stays));
}

/// Renames a component or a variable.
fn rename(document: &mut Document, old: &str, new: &str) -> Result<(), String> {
    let distinct = |plant: &Description| hashbrown::HashSet::<String>::from_iter(plant.thing_names()).len();
    let (new, count) = (checked(new.trim(), false)?, distinct(&document.plant));
    check_it_is_no_copy(old, document.plant.components().iter().map(|component| &component.automaton.name))?;
    document.rename_thing(NameChange { old, new: &new });
    checked(&new, distinct(&document.plant) < count).map(drop)
}

fn replace_data(automata: &mut Automata, data: Data) {
    let before = std::mem::replace(&mut automata.data, data).variables;
    for (index, earlier) in before.into_iter().enumerate() {
        let Some(later) = automata.data.variables.get(index).filter(|later| later.name == earlier.name) else {
            continue;
        };
        let (Range::Symbols(old), Range::Symbols(new)) = (&earlier.range, later.range.clone()) else { continue };
        if old.len() == new.len() {
            // Mentions are found by the values from before.
            automata.data.variables[index].range = earlier.range.clone();
            for (was, is) in old.iter().zip(&new).filter(|(was, is)| !new.contains(was) && !old.contains(is)) {
                automata.rename_mentions(Some(&earlier.name), NameChange { old: was, new: is });
            }
            automata.data.variables[index].range = Range::Symbols(new);
        }
    }
}
