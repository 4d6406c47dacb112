//! A scenario as it stands in a RON file, not yet checked.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::automaton::RawAutomaton;
use super::data::{Predicate, RawVariable, Term};
use super::event_figures;
use super::ron_text::Version;
use super::supervisor::{self, WithChoices};
use crate::base::Goal;
use crate::plants::airspace::{Layout, Rules};
use crate::plants::automata::model::condition::Condition;
use crate::plants::automata::product::change::Change;
use crate::plants::petri::PetriNet;
use crate::scenario::lesson::Shows;
use crate::sim::{Dispatcher, Traffic};
use crate::supervisors::SupervisorSettings;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(remote = "Self", rename = "Scenario", default, deny_unknown_fields)]
pub struct RawScenario {
    pub version: Version,
    pub title: String,
    pub about: String,
    pub rules: Option<Rules>,
    pub airspace: Option<Layout>,
    pub sizes: BTreeMap<String, u16>,
    pub controllable: Vec<String>,
    pub uncontrollable: Vec<String>,
    pub unobservable: Vec<String>,
    pub goal: Goal,
    pub optional: Vec<String>,
    pub absent: Vec<String>,
    pub changes: Vec<Change>,
    #[serde(skip)]
    pub choices: SupervisorSettings,
    pub traffic: Traffic,
    #[serde(deserialize_with = "event_figures::by_event")]
    pub chances: BTreeMap<String, f64>,
    #[serde(deserialize_with = "event_figures::by_event")]
    pub rewards: BTreeMap<String, f64>,
    pub waiting_cost: Option<f64>,
    pub penalty: Option<f64>,
    pub discount: Option<f64>,
    pub dispatcher: Option<Dispatcher>,
    pub horizon: Option<u16>,
    pub learning_rate: Option<f64>,
    pub seed: u64,
    pub trace: String,
    pub constants: BTreeMap<String, Term>,
    pub variables: Vec<RawVariable>,
    pub marked: Vec<Predicate>,
    pub forbidden: Vec<Predicate>,
    pub conditions: Vec<Condition>,
    pub cost: Option<String>,
    pub start: Option<String>,
    /// The number of the initial state in which runs begin.
    pub chosen_start: Option<NonZeroUsize>,
    pub automata: Vec<RawAutomaton>,
    pub net: Option<PetriNet>,
    /// A drawing that was saved before it was a plant. The fields above hold the last plant that it was.
    pub unfinished: Option<Box<RawScenario>>,
    pub lesson: Vec<RawPage>,
}

/// One page of a lesson. What it leaves out is as in the scenario.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(remote = "Self", rename = "Page", default, deny_unknown_fields)]
pub struct RawPage {
    pub caption: String,
    pub try_this: String,
    pub goal: Option<Goal>,
    pub rules: Option<Rules>,
    #[serde(skip)]
    pub choices: SupervisorSettings,
    pub traffic: Option<Traffic>,
    pub dispatcher: Option<Dispatcher>,
    pub horizon: Option<u16>,
    pub learning_rate: Option<f64>,
    pub trace: Option<String>,
    /// How many ticks have been played when it opens.
    pub ticks: u16,
    /// The move to explain.
    pub focus: Option<String>,
    pub shows: Shows,
}

macro_rules! with_choices {
    ($($record:ident as $name:literal),*) => {$(
        impl WithChoices for $record {
            const NAME: &'static str = $name;

            fn read_own<'de, D: Deserializer<'de>>(fields: D) -> Result<Self, D::Error> {
                // The derived reader, which `remote = "Self"` makes an inherent function.
                Self::deserialize(fields)
            }

            fn choices_mut(&mut self) -> &mut SupervisorSettings {
                &mut self.choices
            }
        }

        impl<'de> Deserialize<'de> for $record {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                supervisor::read(deserializer)
            }
        }
    )*};
}
with_choices!(RawScenario as "Scenario", RawPage as "Page");

/// Writes those of the fields that are not empty.
macro_rules! unless_empty {
    ($record:ident: $($field:ident),*) => {$(
        if !$field.is_empty() {
            $record.serialize_field(stringify!($field), $field)?;
        }
    )*};
}

/// Writes those of the optional fields that have a value.
macro_rules! if_given {
    ($record:ident: $($field:ident),*) => {$(
        if let Some(given) = $field {
            $record.serialize_field(stringify!($field), given)?;
        }
    )*};
}

impl Serialize for RawPage {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_struct(Self::NAME, 1)?;
        let Self {
            caption,
            try_this,
            goal,
            rules,
            choices,
            traffic,
            dispatcher,
            horizon,
            learning_rate,
            trace,
            ticks,
            focus,
            shows,
        } = self;
        unless_empty!(record: caption, try_this);
        supervisor::write(choices, &mut record)?;
        if_given!(record: goal, rules, traffic, dispatcher, horizon, learning_rate, trace, focus);
        record.serialize_field("ticks", ticks)?;
        record.serialize_field("shows", shows)?;
        record.end()
    }
}

impl Serialize for RawScenario {
    /// Leaves out what is empty.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_struct(Self::NAME, 1)?;
        let Self {
            version,
            title,
            about,
            rules,
            airspace,
            unfinished,
            sizes,
            controllable,
            uncontrollable,
            unobservable,
            goal,
            optional,
            absent,
            changes,
            choices,
            traffic,
            chances,
            rewards,
            waiting_cost,
            penalty,
            discount,
            dispatcher,
            horizon,
            learning_rate,
            seed,
            trace,
            constants,
            variables,
            marked,
            forbidden,
            conditions,
            cost,
            start,
            chosen_start,
            automata,
            net,
            lesson,
        } = self;
        record.serialize_field("version", version)?;
        unless_empty!(record: title, about);
        if_given!(record: rules, airspace);
        unless_empty!(record: sizes, controllable, uncontrollable, unobservable);
        if *goal != Goal::default() {
            record.serialize_field("goal", goal)?;
        }
        unless_empty!(record: optional, absent, changes);
        supervisor::write(choices, &mut record)?;
        record.serialize_field("traffic", traffic)?;
        unless_empty!(record: chances, rewards);
        if_given!(record: waiting_cost, penalty, discount, dispatcher, horizon, learning_rate);
        record.serialize_field("seed", seed)?;
        unless_empty!(record: trace, constants, variables, marked, forbidden, conditions, automata);
        if_given!(record: cost, start, chosen_start, net, unfinished);
        unless_empty!(record: lesson);
        record.end()
    }
}
