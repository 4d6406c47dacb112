//! What a model has besides its automata, as it states it: constants, variables, and predicates on the whole state.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::condition::Condition;
use crate::base::text::excerpt;
use crate::plants::expression::syntax::Tree;
use crate::plants::expression::{Actions, Expression, Operator, Scope, Values};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Data {
    /// Named numbers, as expressions. Each may use the others.
    pub constants: BTreeMap<String, Expression>,
    pub variables: Vec<Variable>,
    /// Predicates, of which a marked state must meet one if there are any.
    pub marked: Vec<Expression>,
    /// Predicates that make a state illegal.
    pub forbidden: Vec<Expression>,
    /// An expression for what each event costs, which reads the state that the event leads to.
    pub cost: Option<Expression>,
    /// A predicate that narrows down the initial states.
    pub start: Option<Expression>,
    /// Invariants and the like, which all hold at once.
    pub conditions: Vec<Condition>,
}

/// A variable that guards read and actions change.
#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub(crate) name: String,
    pub(crate) range: Range,
    /// The value at the start, or a predicate that each value at the start meets. With neither, it is the first value.
    pub(crate) initial: Option<Expression>,
    /// A predicate that the variable meets in a marked state. With none, every value will do.
    pub(crate) marked: Option<Expression>,
    pub(crate) leaving: Leaving,
    /// In a document, the size that says how many copies of it there are. A model has the copies themselves.
    pub(crate) each: Option<String>,
}

/// What becomes of a move that would take a variable out of its range.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Leaving {
    /// The move can't happen, as in Supremica.
    #[default]
    Impossible,
    /// The move can happen and is illegal, as in CIF.
    Illegal,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Range {
    /// The lowest and the highest value, as expressions.
    Numbers(Expression, Expression),
    Symbols(Vec<String>),
}

/// What a transition needs and does. Either may be empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Clause {
    pub guard: Expression,
    pub actions: Actions,
    /// The edge in its author's own words, if those are in another language. A reason quotes them.
    pub quote: Option<String>,
}

impl Clause {
    pub const fn new(guard: Expression, actions: Actions) -> Self {
        Self { guard, actions, quote: None }
    }

    /// The parts of the guard that are no actions, and each variable that is assigned with its value.
    pub fn taken_apart(&self) -> (Vec<&Tree>, Vec<(&str, &Tree)>) {
        let parts = self.guard.tree().map(Tree::conjuncts).unwrap_or_default();
        let written =
            self.actions.each().unwrap_or_default().iter().map(|action| (action.variable.as_str(), &action.value));
        let actions = written
            .chain(parts.iter().filter_map(|part| part.as_an_action()).map(|(_, name, value)| (name, value)))
            .collect();
        (parts.into_iter().filter(|part| part.as_an_action().is_none()).collect(), actions)
    }
}

impl Range {
    /// The numbers 0 and 1, which are shown as `false` and `true`.
    pub fn truth() -> Self {
        Self::Numbers("false".into(), "true".into())
    }
}

impl Data {
    /// Whether there are no variables, no cost, no conditions, and no predicates for marked or forbidden states.
    pub fn is_plain(&self) -> bool {
        let has_predicates = !(self.marked.is_empty() && self.forbidden.is_empty() && self.conditions.is_empty());
        self.variables.is_empty() && !has_predicates && self.cost.is_none()
    }

    /// Makes the initial states meet `predicate` too, if there is one.
    pub fn narrow_start(&mut self, predicate: Option<Expression>) {
        self.start = self
            .start
            .take()
            .into_iter()
            .chain(predicate)
            .reduce(|one, other| Expression::joining(Operator::And, [&one, &other]));
    }

    /// Lets `change` work on each expression. It is told the variable, for one that may be just a value of that.
    pub fn change_expressions(&mut self, change: &dyn Fn(&Expression, Option<&str>) -> Expression) {
        let of_conditions = self.conditions.iter_mut().map(|condition| &mut condition.holds);
        let predicates = self.marked.iter_mut().chain(&mut self.forbidden).chain(&mut self.start).chain(of_conditions);
        self.constants.values_mut().chain(&mut self.cost).chain(predicates).for_each(|own| *own = change(own, None));
        self.variables.iter_mut().for_each(|variable| variable.change_expressions(change));
    }

    /// A scope that holds the constants' values.
    pub fn scope(&self) -> Result<Scope, String> {
        const MAX_ROUNDS: usize = 64;
        let mut scope = Scope::default();
        let mut waiting = Vec::from_iter(&self.constants);
        for _ in 0..MAX_ROUNDS {
            // A constant that uses one not yet defined waits for the next round.
            for (name, text) in std::mem::take(&mut waiting) {
                match scope.constant(text) {
                    Ok(value) => scope.define(name, value),
                    Err(_) => waiting.push((name, text)),
                }
            }
        }
        for (name, text) in waiting {
            let value = scope.constant(text).map_err(|cause| format!("constant `{}`: {cause}", excerpt(name)))?;
            scope.define(name, value);
        }
        Ok(scope)
    }
}

impl Variable {
    /// A whole number in `range`, which starts at the lowest.
    pub fn integer(name: &str, range: RangeInclusive<i64>) -> Self {
        Self::of(name, Range::Numbers(range.start().to_string().into(), range.end().to_string().into()))
    }

    /// One of some named `values`, which starts at the first.
    pub fn one_of(name: &str, values: &[&str]) -> Self {
        Self::of(name, Range::Symbols(values.iter().map(|&value| value.to_owned()).collect()))
    }

    pub(crate) fn of(name: &str, range: Range) -> Self {
        Self { name: name.to_owned(), range, initial: None, marked: None, leaving: Leaving::default(), each: None }
    }

    /// Starts at `value` instead.
    #[must_use]
    pub fn initial(self, value: impl ToString) -> Self {
        Self { initial: Some(value.to_string().into()), ..self }
    }

    /// Lets a state be marked only where `predicate` holds.
    #[must_use]
    pub fn marked(self, predicate: &str) -> Self {
        Self { marked: Some(predicate.into()), ..self }
    }

    pub(crate) fn change_expressions(&mut self, change: &dyn Fn(&Expression, Option<&str>) -> Expression) {
        if let Range::Numbers(low, high) = &mut self.range {
            (*low, *high) = (change(low, None), change(high, None));
        }
        self.initial = self.initial.as_ref().map(|initial| change(initial, Some(&self.name)));
        self.marked = self.marked.as_ref().map(|marked| change(marked, None));
    }

    pub(crate) fn values(&self, scope: &Scope) -> Result<Values, String> {
        match &self.range {
            Range::Symbols(names) if names.is_empty() => Err("it has no values".to_owned()),
            Range::Symbols(names) => Ok(Values::Symbols(names.clone())),
            Range::Numbers(low, high) => match (scope.constant(low)?, scope.constant(high)?) {
                (low, high) if low > high => Err(format!("its range {low}..{high} is empty")),
                (low, high) if high.abs_diff(low) > u32::MAX.into() => {
                    Err("its range has more than 2³² values".to_owned())
                }
                (low, high) => Ok(Values::Numbers { low, high }),
            },
        }
    }
}
