//! Every change that the window can make to a document.

use std::sync::Arc;

use super::airspace_edits::AirspaceEdit;
use super::automata_edits::AutomataEdit;
use crate::base::{Control, Goal};
use crate::plants::airspace::Layout;
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::automata::{Automaton, Role};
use crate::plants::expression::Expression;
use crate::scenario::bundled;
use crate::scenario::document::{Automata, Description, Document, Events, Kind};

const NEW_TITLE: &str = "Your drawing";

#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    Airspace(AirspaceEdit),
    Automata(AutomataEdit),
    Plant(PlantEdit),
    Title(String),
    /// Begins a new document, which keeps nothing of this one.
    New(Blank),
}

/// The edits that several kinds of plant have. An event's name may stand for all its copies.
#[derive(Clone, Debug, PartialEq)]
pub enum PlantEdit {
    Goal(Goal),
    Flags(String, EventFlags),
    Optional(String, bool),
    Predicates {
        marked: Vec<Expression>,
        forbidden: Vec<Expression>,
    },
    /// Keeps the requirement with this name, or else leaves it out.
    Required(String, bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blank {
    Airspace,
    Automata,
}

impl Blank {
    pub fn document(self) -> Document {
        let kind = match self {
            Self::Airspace => Kind::Airspace(Arc::new(Layout { max_aircraft: Some(3), ..Layout::default() })),
            Self::Automata => {
                let components = vec![Arc::new(Automaton::new("M1", Role::Plant)).into()];
                Kind::Automata(Automata { components, ..Automata::default() })
            }
        };
        Document::of(NEW_TITLE, Description { kind, ..Description::default() })
    }
}

impl Edit {
    /// The document after this edit, which is made to the plant as it is on the page with this index.
    pub fn applied_to(self, before: &Document, page: Option<usize>) -> Result<Document, String> {
        let mut document = Document { plant: before.plant_on(page).into_owned(), ..before.clone() };
        match self {
            Self::Airspace(edit) => edit.apply(&mut document)?,
            Self::Automata(edit) => edit.apply(&mut document)?,
            Self::Plant(edit) => edit.apply(&mut document.plant)?,
            Self::Title(title) if title.trim().is_empty() => return Err("a title can't be empty".to_owned()),
            Self::Title(title) => title.trim().clone_into(&mut document.title),
            Self::New(blank) => return Ok(blank.document()),
        }
        let edited = std::mem::replace(&mut document.plant, before.plant.clone());
        document.set_plant_on(page, edited);
        Ok(document)
    }
}

impl Document {
    /// A built-in scenario's title and its sentence are no longer true once it has been drawn on. With a lesson they
    /// belong to the lesson.
    pub(super) fn disown_the_built_in_title(&mut self) {
        if self.lesson.is_empty() && bundled::INDEX.iter().any(|entry| entry.title == self.title) {
            (self.title, self.about) = (NEW_TITLE.to_owned(), String::new());
        }
    }
}

impl PlantEdit {
    fn apply(self, plant: &mut Description) -> Result<(), String> {
        let known = plant.event_names();
        let events = Events { sizes: &plant.sizes, known: &known };
        match self {
            Self::Goal(goal) => plant.goal = goal,
            Self::Required(name, is_kept) => {
                plant.without.retain(|own| *own != name);
                plant.without.extend((!is_kept).then_some(name));
            }
            Self::Flags(name, flags) => {
                plant.events.set(&name, flags, events);
                if flags.control == Some(Control::Controllable) {
                    events.set(&mut plant.events.optional, &name, false);
                }
            }
            Self::Optional(name, is_optional) => events.set(&mut plant.events.optional, &name, is_optional),
            Self::Predicates { marked, forbidden } => {
                let data = plant.data_mut()?;
                (data.marked, data.forbidden) = (marked, forbidden);
            }
        }
        Ok(())
    }
}
