//! Variables, guarded transitions and predicates as they stand in a RON file.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{self, SeqAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::base::text::excerpt;
use crate::plants::automata::model::data::{Clause, Leaving, Range, Variable};
use crate::plants::expression::Expression;
use crate::plants::petri::PetriNet;

/// A number, or an expression in quotes.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a whole number, or an expression in quotes")]
pub enum Term {
    Number(i64),
    Text(Expression),
}

impl From<Term> for Expression {
    fn from(term: Term) -> Self {
        match term {
            Term::Number(number) => number.to_string().into(),
            Term::Text(expression) => expression,
        }
    }
}

impl From<&Expression> for Term {
    fn from(expression: &Expression) -> Self {
        let number = expression.parse::<i64>().ok().filter(|number| number.to_string() == expression.text());
        number.map_or_else(|| Self::Text(expression.clone()), Self::Number)
    }
}

/// An expression, or for a net one marking.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = r#"expected an expression in quotes, or a marking such as {"place": 1}"#)]
pub enum Predicate {
    Text(Expression),
    Marking(BTreeMap<String, u32>),
}

impl Predicate {
    pub fn expression(self, net: Option<&PetriNet>) -> Result<Expression, String> {
        match self {
            Self::Text(expression) => Ok(expression),
            Self::Marking(marking) => {
                net.ok_or("only a net has markings; write an expression")?.predicate_for(&marking)
            }
        }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename = "Variable", default, deny_unknown_fields)]
pub struct RawVariable {
    name: String,
    /// The name of a size, for one copy of the variable for each `i` from 1 to that.
    #[serde(skip_serializing_if = "Option::is_none")]
    each: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    range: Option<(Term, Term)>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    values: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    initial: Option<Term>,
    #[serde(skip_serializing_if = "Option::is_none")]
    marked: Option<Expression>,
    #[serde(skip_serializing_if = "is_default")]
    leaving: Leaving,
}

pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl RawVariable {
    pub fn of(variable: &Variable) -> Self {
        let Variable { name, range, initial, marked, leaving, each } = variable.clone();
        let (range, values) = match range {
            Range::Numbers(low, high) => (Some((Term::from(&low), Term::from(&high))), Vec::new()),
            Range::Symbols(values) => (None, values),
        };
        Self { name, each, range, values, initial: initial.as_ref().map(Term::from), marked, leaving }
    }

    pub fn variable(self) -> Result<Variable, String> {
        let Self { name, each, range, values, initial, marked, leaving } = self;
        let range = match (range, values.is_empty()) {
            _ if name.is_empty() => return Err("a variable needs a `name`".to_owned()),
            (Some((low, high)), true) => Range::Numbers(low.into(), high.into()),
            (None, false) => Range::Symbols(values),
            _ => return Err(format!("variable `{}` needs either a `range` or `values`", excerpt(&name))),
        };
        Ok(Variable { name, range, initial: initial.map(Expression::from), marked, leaving, each })
    }
}

/// A source, an event and a target, and perhaps a guard, then actions, and then the author's own words for them.
#[derive(Clone, Debug)]
pub struct RawTransition(pub [String; 3], pub Clause);

impl Serialize for RawTransition {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut words = Vec::from_iter(
            self.0
                .iter()
                .map(String::as_str)
                .chain([self.1.guard.text(), self.1.actions.text()])
                .chain(self.1.quote.as_deref()),
        );
        while words.len() > 3 && words.pop_if(|word| word.is_empty()).is_some() {}
        let mut tuple = serializer.serialize_tuple(words.len())?;
        words.into_iter().try_for_each(|word| tuple.serialize_element(word))?;
        tuple.end()
    }
}

impl<'de> Deserialize<'de> for RawTransition {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        crate::platform::pause_point();
        deserializer.deserialize_tuple(6, Words)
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
        if !(3..=6).contains(&found.len()) {
            return Err(de::Error::invalid_length(found.len(), &self));
        }
        let mut found = found.into_iter();
        let [source, event, target, guard, actions, quote] = std::array::from_fn(|_| found.next().unwrap_or_default());
        let quote = Some(quote).filter(|quote| !quote.is_empty());
        Ok(RawTransition([source, event, target], Clause { guard: guard.into(), actions: actions.into(), quote }))
    }
}
