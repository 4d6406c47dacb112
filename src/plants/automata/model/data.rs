//! What a model has besides its automata, as it states it: constants, variables, and predicates on the whole state.

use std::collections::BTreeMap;

use crate::base::text::excerpt;
use crate::plants::expression::{Scope, Values};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Data {
    /// Each may use the others.
    pub constants: BTreeMap<String, String>,
    pub variables: Vec<Variable>,
    /// If there are any, a marked state must meet one of them.
    pub marked: Vec<String>,
    /// A state that meets any of them is illegal.
    pub forbidden: Vec<String>,
    /// What each event costs, by the state that it leads to.
    pub cost: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    pub range: Range,
    /// A value, or a predicate that one value meets. The first value, if there is none.
    pub initial: Option<String>,
    /// Every value, if there is none.
    pub marked: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Range {
    /// Both ends included.
    Numbers(String, String),
    Symbols(Vec<String>),
}

/// What a transition needs and does. Either may be empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Clause {
    pub guard: String,
    pub actions: String,
}

impl Data {
    /// Whether it says nothing about states.
    pub fn is_plain(&self) -> bool {
        self.variables.is_empty() && self.marked.is_empty() && self.forbidden.is_empty() && self.cost.is_none()
    }

    /// With the constants in it.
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
    pub fn values(&self, scope: &Scope) -> Result<Values, String> {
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
