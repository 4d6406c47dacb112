//! A document that may be half made, with its earlier and later versions.

use std::sync::Arc;

use super::airspace_edits::AirspaceEdit;
use super::edit::Edit;
use super::faults::{self, Fault};
use crate::plants::airspace::Layout;
use crate::plants::world::World;
use crate::scenario::document::{Description, Document};
use crate::scenario::overrides::Overrides;

#[derive(Clone, Debug)]
pub struct Draft {
    document: Arc<Document>,
    /// The index of the lesson's page on which it is drawn.
    page: Option<usize>,
    /// The layout of the plant on that page, if it is an airspace.
    layout: Option<Arc<Layout>>,
    faults: Vec<Fault>,
    earlier: Vec<Arc<Document>>,
    later: Vec<Arc<Document>>,
    /// The document as it was opened or last saved. It is `None` for a drawing that was brought back and never saved.
    pub saved: Option<Arc<Document>>,
    /// The rule that the last edit set. A figure that is dragged through many values is undone as one.
    last_rule: Option<String>,
}

impl Draft {
    pub fn of(document: Arc<Document>, page: Option<usize>) -> Self {
        let mut draft = Self {
            saved: Some(document.clone()),
            document,
            page,
            layout: None,
            faults: Vec::new(),
            earlier: Vec::new(),
            later: Vec::new(),
            last_rule: None,
        };
        draft.build();
        draft
    }

    pub fn document(&self) -> &Arc<Document> {
        &self.document
    }

    pub fn plant(&self) -> &Description {
        &self.document.plant
    }

    pub fn page(&self) -> Option<usize> {
        self.page
    }

    pub fn layout(&self) -> Option<&Layout> {
        self.layout.as_deref()
    }

    /// What kept the document from having a plant when it was last built.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    pub fn is_unsaved(&self) -> bool {
        self.saved.as_ref().is_none_or(|saved| !Arc::ptr_eq(saved, &self.document) && *saved != self.document)
    }

    pub fn can_undo(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.later.is_empty()
    }

    /// Goes on with `document`, which is this version with `changes` to its settings. The other versions get those of
    /// the changes that fit them, so that undoing an edit leaves the settings alone.
    pub fn take_changes(&mut self, document: Arc<Document>, changes: &Overrides) {
        let was_saved = !self.is_unsaved();
        let others = self.earlier.iter_mut().chain(&mut self.later).chain(&mut self.saved);
        for version in others.filter(|_| *changes != Overrides::default()) {
            let mut fitting = changes.clone();
            fitting.keep_events(&version.plant.event_names());
            Arc::make_mut(version).take_changes(self.page, fitting);
        }
        self.saved.iter_mut().filter(|_| was_saved).for_each(|saved| *saved = document.clone());
        self.document = document;
    }

    /// Makes an edit, and returns whether it changed anything. One that is refused changes nothing.
    pub fn apply(&mut self, edit: Edit) -> Result<bool, String> {
        let rule = if let Edit::Airspace(AirspaceEdit::Set { rule, .. }) = &edit { Some(rule.clone()) } else { None };
        let mut document = edit.applied_to(&self.document, self.page)?;
        if document == *self.document {
            return Ok(false);
        }
        document.disown_the_built_in_title();
        let before = std::mem::replace(&mut self.document, Arc::new(document));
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
        self.earlier.pop().map(|version| self.later.push(std::mem::replace(&mut self.document, version))).is_some()
    }

    /// Returns whether there was anything to redo.
    pub fn redo(&mut self) -> bool {
        self.later.pop().map(|version| self.earlier.push(std::mem::replace(&mut self.document, version))).is_some()
    }

    /// The plant outside the lesson, if the document has one. Otherwise [`faults`](Self::faults) says why not.
    pub fn build(&mut self) -> Option<World> {
        self.layout = self.document.plant_on(self.page).layout();
        let built = self.plant().world();
        self.faults =
            built.as_ref().err().map(|cause| faults::of(self.plant(), &cause.to_string())).unwrap_or_default();
        built.ok()
    }
}
