//! Variables, guarded transitions and predicates as they stand in a RON file.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{self, SeqAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::base::text::excerpt;
use crate::plants::automata::model::data::{Clause, Range, Variable};
use crate::plants::petri::PetriNet;

/// A number, or an expression in quotes.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a whole number, or an expression in quotes")]
pub enum Term {
    Number(i64),
    Text(String),
}

impl Term {
    pub fn text(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Text(text) => text.clone(),
        }
    }

    pub fn of(text: &str) -> Self {
        text.parse().map_or_else(|_| Self::Text(text.to_owned()), Self::Number)
    }
}

/// An expression, or for a net one marking.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = r#"expected an expression in quotes, or a marking such as {"place": 1}"#)]
pub enum Predicate {
    Text(String),
    Marking(BTreeMap<String, u32>),
}

impl Predicate {
    pub fn text(&self, net: Option<&PetriNet>) -> Result<String, String> {
        match self {
            Self::Text(text) => Ok(text.clone()),
            Self::Marking(marking) => net.ok_or("only a net has markings; write an expression")?.predicate_for(marking),
        }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename = "Variable", default, deny_unknown_fields)]
pub struct RawVariable {
    pub name: String,
    /// The name of a size, for one copy of the variable for each `i` from 1 to that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub each: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    range: Option<(Term, Term)>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    values: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    initial: Option<Term>,
    #[serde(skip_serializing_if = "Option::is_none")]
    marked: Option<String>,
}

impl RawVariable {
    pub fn of(variable: &Variable) -> Self {
        let (range, values) = match &variable.range {
            Range::Numbers(low, high) => (Some((Term::of(low), Term::of(high))), Vec::new()),
            Range::Symbols(values) => (None, values.clone()),
        };
        let name = variable.name.clone();
        let initial = variable.initial.as_deref().map(Term::of);
        let marked = variable.marked.clone();
        Self { name, each: None, range, values, initial, marked }
    }

    pub fn build(&self, fill: impl Fn(&str) -> String) -> Result<Variable, String> {
        let range = match (&self.range, &self.values[..]) {
            _ if self.name.is_empty() => return Err("a variable needs a `name`".to_owned()),
            (Some((low, high)), []) => Range::Numbers(fill(&low.text()), fill(&high.text())),
            (None, values @ [_, ..]) => Range::Symbols(values.to_vec()),
            _ => return Err(format!("variable `{}` needs either a `range` or `values`", excerpt(&self.name))),
        };
        let initial = self.initial.as_ref().map(|term| fill(&term.text()));
        let marked = self.marked.as_deref().map(&fill);
        Ok(Variable { name: fill(&self.name), range, initial, marked })
    }
}

/// A source, an event and a target, and perhaps a guard and then actions.
#[derive(Clone, Debug)]
pub struct RawTransition(pub [String; 3], pub Clause);

impl Serialize for RawTransition {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut words = Vec::from_iter(self.0.iter().chain([&self.1.guard, &self.1.actions]));
        while words.len() > 3 && words.pop_if(|word| word.is_empty()).is_some() {}
        let mut tuple = serializer.serialize_tuple(words.len())?;
        words.into_iter().try_for_each(|word| tuple.serialize_element(word))?;
        tuple.end()
    }
}

impl<'de> Deserialize<'de> for RawTransition {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        crate::platform::pause_point();
        deserializer.deserialize_tuple(5, Words)
    }
}

struct Words;

impl<'de> Visitor<'de> for Words {
    type Value = RawTransition;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a source, an event and a target, and perhaps a guard and actions")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut words: A) -> Result<RawTransition, A::Error> {
        let mut found: Vec<String> = Vec::new();
        while let Some(word) = words.next_element()? {
            found.push(word);
        }
        if !(3..=5).contains(&found.len()) {
            return Err(de::Error::invalid_length(found.len(), &self));
        }
        let mut found = found.into_iter();
        let [source, event, target, guard, actions] = std::array::from_fn(|_| found.next().unwrap_or_default());
        Ok(RawTransition([source, event, target], Clause { guard, actions }))
    }
}
