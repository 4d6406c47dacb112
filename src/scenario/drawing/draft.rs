//! A model that may be half made, with its earlier and later versions.

use std::sync::Arc;

use super::airspace_edits::{self, AirspaceEdit};
use super::automata_edits::AutomataEdit;
use super::faults::{self, Fault};
use crate::plants::airspace::Layout;
use crate::plants::automata::{Automaton, Role};
use crate::plants::world::{Model, World};

#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    Airspace(AirspaceEdit),
    Automata(AutomataEdit),
    /// Puts another model in the place of the whole.
    Replace(Box<Model>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blank {
    Airspace,
    Automata,
}

impl Blank {
    pub fn model(self) -> Model {
        match self {
            Self::Airspace => Model {
                layout: Some(Arc::new(Layout { max_aircraft: Some(3), ..Layout::default() })),
                ..Model::default()
            },
            Self::Automata => Model::of_automata([Automaton::new("M1", Role::Plant)]),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Draft {
    model: Model,
    /// The model's layout, if it is an airspace. The paper's has one too, though its model has only rules.
    layout: Option<Arc<Layout>>,
    faults: Vec<Fault>,
    earlier: Vec<Model>,
    later: Vec<Model>,
    /// The model as it was opened or last saved. It is `None` for a drawing that was brought back and never saved.
    pub saved: Option<Model>,
    /// The rule that the last edit set. A figure that is dragged through many values is undone as one.
    last_rule: Option<String>,
}

impl Draft {
    pub fn of(model: Model) -> Self {
        let mut draft = Self {
            saved: Some(model.clone()),
            model,
            layout: None,
            faults: Vec::new(),
            earlier: Vec::new(),
            later: Vec::new(),
            last_rule: None,
        };
        draft.build();
        draft
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    pub fn layout(&self) -> Option<&Layout> {
        self.layout.as_deref()
    }

    /// What kept the model from being a plant when it was last built.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    pub fn is_unsaved(&self) -> bool {
        self.saved.as_ref() != Some(&self.model)
    }

    pub fn can_undo(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.later.is_empty()
    }

    /// Makes an edit, and returns whether it changed anything. One that is refused changes nothing.
    pub fn apply(&mut self, edit: Edit) -> Result<bool, String> {
        let rule = if let Edit::Airspace(AirspaceEdit::Set { rule, .. }) = &edit { Some(rule.clone()) } else { None };
        let model = match edit {
            Edit::Airspace(edit) => edit.applied_to(&self.model)?,
            Edit::Automata(edit) => edit.applied_to(&self.model)?,
            Edit::Replace(model) => *model,
        };
        if model == self.model {
            return Ok(false);
        }
        let before = std::mem::replace(&mut self.model, model);
        if rule.is_none() || rule != self.last_rule {
            self.earlier.push(before);
        }
        self.last_rule = rule;
        self.later.clear();
        Ok(true)
    }

    /// Returns whether there was anything to undo.
    pub fn undo(&mut self) -> bool {
        self.last_rule = None;
        self.earlier.pop().map(|model| self.later.push(std::mem::replace(&mut self.model, model))).is_some()
    }

    /// Returns whether there was anything to redo.
    pub fn redo(&mut self) -> bool {
        self.later.pop().map(|model| self.earlier.push(std::mem::replace(&mut self.model, model))).is_some()
    }

    /// The plant, if the model is one. Otherwise [`faults`](Self::faults) says why not.
    pub fn build(&mut self) -> Option<World> {
        self.layout = airspace_edits::layout_of(&self.model);
        let automata = &self.model.automata;
        let built = match !automata.is_empty() && automata.iter().all(|automaton| automaton.role == Role::Ignored) {
            true => Err("every component is left out".to_owned()),
            false => World::of(self.model.clone()),
        };
        self.faults = built.as_ref().err().map(|cause| faults::of(&self.model, cause)).unwrap_or_default();
        built.ok()
    }
}
