//! A scenario as it stands in a RON file, field by field.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::automaton::RawAutomaton;
use super::data::{Predicate, RawVariable, Term, is_default};
use super::ron_text::Version;
use super::settings::{self, WithSettings};
use crate::base::Goal;
use crate::base::in_range::in_range;
use crate::plants::airspace::{Layout, Rules};
use crate::plants::automata::model::condition::Condition;
use crate::plants::automata::product::change::Change;
use crate::plants::expression::Expression;
use crate::plants::petri::PetriNet;
use crate::scenario::document::LessonPage;
use crate::scenario::overrides::Overrides;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(remote = "Self", rename = "Scenario", default, deny_unknown_fields)]
pub struct Record {
    pub version: Version,
    pub title: String,
    pub about: String,
    pub rules: Option<Rules>,
    pub airspace: Option<Layout>,
    #[serde(deserialize_with = "in_range")]
    pub sizes: BTreeMap<String, u16>,
    pub controllable: Vec<String>,
    pub uncontrollable: Vec<String>,
    pub unobservable: Vec<String>,
    pub goal: Goal,
    pub optional: Vec<String>,
    pub without: Vec<String>,
    pub absent: Vec<String>,
    pub changes: Vec<Change>,
    #[serde(skip)]
    pub settings: Overrides,
    pub trace: String,
    pub constants: BTreeMap<String, Term>,
    pub variables: Vec<RawVariable>,
    pub marked: Vec<Predicate>,
    pub forbidden: Vec<Predicate>,
    pub conditions: Vec<Condition>,
    pub cost: Option<Expression>,
    pub start: Option<Expression>,
    /// The number of the initial state in which runs begin.
    pub chosen_start: Option<NonZeroUsize>,
    pub automata: Vec<RawAutomaton>,
    pub net: Option<PetriNet>,
    /// A drawing that was saved before it was a plant. The plant above is the last one that worked.
    pub unfinished: Option<Box<Record>>,
    /// Whether it was saved with settings, a trace or pages that do not fit its plant. They are then not refused.
    pub has_faults: bool,
    pub lesson_is_closed: bool,
    pub lesson: Vec<LessonPage>,
}

macro_rules! with_settings {
    ($($record:ident as $name:literal),*) => {$(
        impl WithSettings for $record {
            const NAME: &'static str = $name;

            fn read_own<'de, D: Deserializer<'de>>(fields: D) -> Result<Self, D::Error> {
                // The derived reader, which `remote = "Self"` makes an inherent function.
                Self::deserialize(fields)
            }

            fn settings_mut(&mut self) -> &mut Overrides {
                &mut self.settings
            }
        }

        impl<'de> Deserialize<'de> for $record {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                settings::read(deserializer)
            }
        }
    )*};
}
with_settings!(Record as "Scenario", LessonPage as "Page");

/// Writes those of the fields that are not empty.
macro_rules! unless_empty {
    ($record:ident, $from:ident: $($field:ident),*) => {$(
        if !$from.$field.is_empty() {
            $record.serialize_field(stringify!($field), &$from.$field)?;
        }
    )*};
}

/// Writes those of the optional fields that have a value.
macro_rules! if_given {
    ($record:ident, $from:ident: $($field:ident),*) => {$(
        if let Some(given) = &$from.$field {
            $record.serialize_field(stringify!($field), given)?;
        }
    )*};
}

/// Writes those of the fields that are not at their defaults.
macro_rules! unless_default {
    ($record:ident, $from:ident: $($field:ident),*) => {$(
        if !is_default(&$from.$field) {
            $record.serialize_field(stringify!($field), &$from.$field)?;
        }
    )*};
}

impl Serialize for LessonPage {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_struct(Self::NAME, 1)?;
        unless_empty!(record, self: title, caption, try_this);
        settings::write(&self.settings, &mut record)?;
        if_given!(record, self: goal, rules, trace, focus, ask);
        unless_empty!(record, self: then);
        unless_default!(record, self: ticks, shows);
        record.end()
    }
}

impl Serialize for Record {
    /// The fields are written through a trait object. RON's writer would otherwise be compiled again for each of their
    /// types, which is a twentieth of the first build.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        erased_serde::serialize(&Fields(self) as &dyn erased_serde::Serialize, serializer)
    }
}

struct Fields<'a>(&'a Record);

impl Serialize for Fields<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut record, own) = (serializer.serialize_struct(Record::NAME, 1)?, self.0);
        record.serialize_field("version", &own.version)?;
        unless_empty!(record, own: title, about);
        if_given!(record, own: rules, airspace);
        unless_empty!(record, own: sizes, controllable, uncontrollable, unobservable);
        unless_default!(record, own: goal);
        unless_empty!(record, own: optional, without, absent, changes);
        settings::write(&own.settings, &mut record)?;
        unless_empty!(record, own: trace, constants, variables, marked, forbidden, conditions, automata);
        if_given!(record, own: cost, start, chosen_start, net, unfinished);
        unless_default!(record, own: has_faults, lesson_is_closed);
        unless_empty!(record, own: lesson);
        record.end()
    }
}
