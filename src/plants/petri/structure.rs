//! A net as data, which is also how it stands in a RON file.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::base::in_range::in_range;
use crate::base::text::{excerpt, suggestion};
use crate::plants::expression::{Builder, Expression, Operator};

/// The largest marking, weight or capacity that a file may state.
pub const MAX_TOKENS: u32 = 1_000_000_000;

/// A place/transition net. It is checked when it becomes part of a [`Problem`](crate::problem::Problem).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Net", default, deny_unknown_fields)]
pub struct PetriNet {
    pub(crate) places: Vec<Place>,
    pub(crate) transitions: Vec<Transition>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Place {
    pub name: String,
    /// The id that the file gives the place, if that is not its name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    #[serde(deserialize_with = "in_range")]
    pub tokens: u32,
    #[serde(skip_serializing_if = "Option::is_none", deserialize_with = "in_range")]
    pub capacity: Option<u32>,
    /// Where the place is drawn, with y downward.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<(f32, f32)>,
}

/// A transition. Its arcs are by place, with their weights.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Transition {
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// What an observer sees, if that is not the transition's name. Several transitions may share a label.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    #[serde(deserialize_with = "in_range")]
    pub takes: BTreeMap<String, u32>,
    #[serde(deserialize_with = "in_range")]
    pub gives: BTreeMap<String, u32>,
    /// The transition can't fire while one of these places has this many tokens, or more.
    #[serde(skip_serializing_if = "BTreeMap::is_empty", deserialize_with = "in_range")]
    pub inhibitors: BTreeMap<String, u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<(f32, f32)>,
}

impl PetriNet {
    /// Adds a place that begins with `tokens`.
    #[must_use]
    pub fn place(mut self, name: &str, tokens: u32) -> Self {
        self.places.push(Place { name: name.to_owned(), tokens, ..Place::default() });
        self
    }

    /// Adds a place that never holds more than `capacity`.
    #[must_use]
    pub fn bounded_place(mut self, name: &str, tokens: u32, capacity: u32) -> Self {
        self.places.push(Place { name: name.to_owned(), tokens, capacity: Some(capacity), ..Place::default() });
        self
    }

    /// Adds a transition, with the tokens that it takes from some places and gives to others.
    #[must_use]
    pub fn transition(self, name: &str, takes: &[(&str, u32)], gives: &[(&str, u32)]) -> Self {
        self.inhibited_transition(name, takes, gives, &[])
    }

    /// Adds a transition that can't fire while one of the `inhibitors` has so many tokens, or more.
    #[must_use]
    pub fn inhibited_transition(
        mut self,
        name: &str,
        takes: &[(&str, u32)],
        gives: &[(&str, u32)],
        inhibitors: &[(&str, u32)],
    ) -> Self {
        let summed = |arcs: &[(&str, u32)]| {
            let mut weights = BTreeMap::<String, u32>::new();
            for &(place, weight) in arcs {
                let total = weights.entry(place.to_owned()).or_default();
                *total = total.saturating_add(weight);
            }
            weights
        };
        self.transitions.push(Transition {
            name: name.to_owned(),
            takes: summed(takes),
            gives: summed(gives),
            inhibitors: inhibitors.iter().map(|&(place, weight)| (place.to_owned(), weight)).collect(),
            ..Transition::default()
        });
        self
    }
    pub(crate) fn unknown_place(&self, name: &str) -> String {
        format!(
            "`{}` is not a place{}",
            excerpt(name),
            suggestion(name, self.places.iter().map(|place| place.name.as_str()))
        )
    }

    /// A predicate that holds in just `marking`. Places that it leaves out are empty.
    pub(crate) fn predicate_for(&self, marking: &BTreeMap<String, u32>) -> Result<Expression, String> {
        if let Some(name) = marking.keys().find(|&name| self.places.iter().all(|place| place.name != *name)) {
            return Err(self.unknown_place(name));
        }
        let count = |place: &Place| Builder::number(marking.get(&place.name).map_or(0, |&count| count.into()));
        let holds = |place: &Place| Builder::name(&place.name).with(Operator::Equal, count(place));
        Ok(Builder::all(self.places.iter().map(holds)).build())
    }
}
