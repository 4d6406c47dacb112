//! The ways in which a model uses text: as a constant, a predicate, an initial value, or an edge's guard and actions.

use std::sync::Arc;

use super::compiler::Compiler;
use super::formula::{Assignment, Formula, Slot};
use super::scope::{Meaning, Scope, Values};
use super::syntax::{self, Expression, Form, Mistake, Operator, pointing};
use crate::base::text::excerpt;

impl Scope {
    pub fn constant(&self, text: &str) -> Result<i64, String> {
        let formula = self.predicate(text)?;
        if formula.reads.is_empty() {
            formula.value(&|_| 0)
        } else {
            Err(format!("`{}` is not constant", excerpt(text)))
        }
    }

    pub fn predicate(&self, text: &str) -> Result<Formula, String> {
        let compile = |expression| Compiler::new(self, None).formula(text, &expression, None);
        syntax::expression(text).and_then(compile).map_err(|mistake| pointing(text, mistake))
    }

    /// Compiles a list of predicates. An error names the list as `field`.
    pub fn predicates(&self, field: &str, texts: &[String]) -> Result<Vec<Formula>, String> {
        texts.iter().map(|text| self.predicate(text).map_err(|cause| format!("`{field}`: {cause}"))).collect()
    }

    /// A predicate as the conditions that `&` joins in it, so that each can be tried as soon as its values are known.
    pub fn conditions(&self, text: &str) -> Result<Vec<Formula>, String> {
        let shared = Arc::<str>::from(text);
        let compile = |whole: Expression| {
            let part = |each| Compiler::new(self, None).formula(shared.clone(), each, None);
            conjuncts(&whole).into_iter().map(part).collect()
        };
        syntax::expression(text).and_then(compile).map_err(|mistake| pointing(text, mistake))
    }

    /// The values that the variable `name` may hold at the start. `text` is one value, or a predicate on the variable.
    pub fn initial(&self, name: &str, slot: Slot, values: &Values, text: &str) -> Result<Vec<i64>, String> {
        const MAX_TRIED: i64 = 10_000_000;
        let (low, high) = match values {
            Values::Numbers { low, high } => (*low, *high),
            Values::Symbols(names) | Values::States(names) => match names.iter().position(|name| name == text.trim()) {
                Some(index) => return Ok(vec![index as i64]),
                None => (0, names.len() as i64 - 1),
            },
        };
        let formula = self.predicate(text)?;
        let pinned = match formula.reads[..] {
            [] if matches!(values, Values::Numbers { .. }) => Some(formula.value(&|_| 0)?),
            [own] if own == slot => formula.pins(slot),
            _ => return Err(format!("`{}` must be a value, or a predicate on it alone", excerpt(text))),
        };
        let mut found = Vec::from_iter(pinned.filter(|value| (low..=high).contains(value)));
        if pinned.is_none() && high - low > MAX_TRIED {
            return Err(format!("with so wide a range, write it as `{} == VALUE`", excerpt(name)));
        }
        for value in (low..=high).take_while(|_| pinned.is_none()) {
            if formula.holds(&|_| value)? {
                found.push(value);
            }
        }
        if found.is_empty() { Err(format!("no value in its range fits `{}`", excerpt(text))) } else { Ok(found) }
    }

    /// An edge's condition, if it has one, and its assignments. A conjunct `x' == e` of the guard is an assignment.
    pub fn edge(&self, guard: &str, actions: &str) -> Result<(Option<Formula>, Vec<Assignment>), String> {
        let in_guard = |mistake| pointing(guard, mistake);
        let in_actions = |mistake| pointing(actions, mistake);
        let mut assignments = Vec::new();
        for (at, name, value) in syntax::actions(actions).map_err(in_actions)? {
            assignments.push(self.assignment(actions, at, &name, &value).map_err(in_actions)?);
        }
        if guard.trim().is_empty() {
            return Ok((None, assignments));
        }
        let whole = syntax::expression(guard).map_err(in_guard)?;
        for (at, name, value) in conjuncts(&whole).into_iter().filter_map(as_an_assignment) {
            // One such as `x' == y'` is only a condition. Any real mistake in it is found with the whole guard.
            assignments.extend(self.assignment(guard, at, name, value).ok());
        }
        let condition = Compiler::new(self, Some(&assignments)).formula(guard, &whole, None).map_err(in_guard)?;
        Ok((Some(condition), assignments))
    }

    fn assignment(&self, text: &str, at: usize, name: &str, value: &Expression) -> Result<Assignment, Mistake> {
        let (slot, symbols) = match self.meaning(at, name)? {
            Meaning::Number(slot) => (*slot, None),
            Meaning::Symbol { slot, symbols, is_a_component: false } => (*slot, Some(symbols.clone())),
            _ => return Err((at, format!("`{}` is not a variable, so it can't be assigned", excerpt(name)))),
        };
        let value = Compiler::new(self, None).formula(text, value, symbols.as_ref().map(|_| name))?;
        Ok(Assignment { slot, value, symbols })
    }
}

fn conjuncts(expression: &Expression) -> Vec<&Expression> {
    match &expression.form {
        Form::Chain(first, others) if others[0].0 == Operator::And => {
            std::iter::once(&**first).chain(others.iter().map(|(.., other)| other)).flat_map(conjuncts).collect()
        }
        _ => vec![expression],
    }
}

fn as_an_assignment(conjunct: &Expression) -> Option<(usize, &str, &Expression)> {
    let Form::Chain(left, others) = &conjunct.form else { return None };
    let [(Operator::Equal, _, right)] = &others[..] else { return None };
    match (&left.form, &right.form) {
        (Form::Next(name), _) => Some((left.at, name, right)),
        (_, Form::Next(name)) => Some((right.at, name, left)),
        _ => None,
    }
}
