//! The ways in which a model uses an expression: as a constant, a predicate, an initial value, or an edge's guard and actions.

use super::compiler::Compiler;
use super::formula::{Assignment, Formula, Slot};
use super::scope::{Meaning, Scope, Values};
use super::syntax::{Mistake, Tree, pointing};
use super::written::{Actions, Expression, Written};
use crate::base::text::excerpt;

impl Scope {
    pub fn constant(&self, text: &Expression) -> Result<i64, String> {
        let formula = self.predicate(text)?;
        if formula.reads.is_empty() {
            formula.value(&|_| 0)
        } else {
            Err(format!("`{}` is not constant", excerpt(text)))
        }
    }

    pub fn predicate(&self, text: &Expression) -> Result<Formula, String> {
        self.part_of(text, text.tree()?)
    }

    fn part_of(&self, text: &Expression, part: &Tree) -> Result<Formula, String> {
        Compiler::new(self, None).formula(text.shared_text(), part, None).map_err(|mistake| pointing(text, mistake))
    }

    /// Compiles a list of predicates. An error names the list as `field`.
    pub fn predicates(&self, field: &str, texts: &[Expression]) -> Result<Vec<Formula>, String> {
        texts.iter().map(|text| self.predicate(text).map_err(|cause| format!("`{field}`: {cause}"))).collect()
    }

    /// A predicate as the conditions that `&` joins in it, so that each can be tried as soon as its values are known.
    pub fn conditions(&self, text: &Expression) -> Result<Vec<Formula>, String> {
        text.tree()?.conjuncts().into_iter().map(|part| self.part_of(text, part)).collect()
    }

    /// The values that the variable `name` may hold at the start. `text` is one value, or a predicate on the variable.
    pub fn initial(&self, name: &str, slot: Slot, values: &Values, text: &Expression) -> Result<Vec<i64>, String> {
        const MAX_TRIED: i64 = 10_000_000;
        let (low, high) = match values {
            Values::Numbers { low, high } => (*low, *high),
            Values::Symbols(names) | Values::States(names) => match names
                .iter()
                .position(|name| name == text.trim() || text.tree().is_ok_and(|tree| tree.name() == Some(name)))
            {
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
    pub fn edge(&self, guard: &Expression, actions: &Actions) -> Result<(Option<Formula>, Vec<Assignment>), String> {
        let in_guard = |mistake| pointing(guard, mistake);
        let in_actions = |mistake| pointing(actions, mistake);
        let mut assignments = Vec::new();
        for action in actions.each()? {
            assignments.push(self.assignment(actions, action.at, &action.variable, &action.value).map_err(in_actions)?);
        }
        if guard.trim().is_empty() {
            return Ok((None, assignments));
        }
        let whole = guard.tree()?;
        for (at, name, value) in whole.conjuncts().into_iter().filter_map(Tree::as_an_action) {
            // One such as `x' == y'` is only a condition. Any real mistake in it is found with the whole guard.
            assignments.extend(self.assignment(guard, at, name, value).ok());
        }
        let condition =
            Compiler::new(self, Some(&assignments)).formula(guard.shared_text(), whole, None).map_err(in_guard)?;
        Ok((Some(condition), assignments))
    }

    fn assignment<T>(&self, text: &Written<T>, at: usize, name: &str, value: &Tree) -> Result<Assignment, Mistake> {
        let (slot, symbols) = match self.meaning(at, name)? {
            Meaning::Number(slot) => (*slot, None),
            Meaning::Symbol { slot, symbols, is_a_component: false } => (*slot, Some(symbols.clone())),
            _ => return Err((at, format!("`{}` is not a variable, so it can't be assigned", excerpt(name)))),
        };
        let value = Compiler::new(self, None).formula(text.shared_text(), value, symbols.as_ref().map(|_| name))?;
        Ok(Assignment { slot, value, symbols })
    }
}
