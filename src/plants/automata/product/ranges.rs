//! Variables whose ranges it is illegal to leave, rewritten for a product in which that is impossible.
//!
//! An action that may leave such a range is clamped, so that its move exists, and a condition makes that move illegal.

use std::sync::Arc;

use hashbrown::HashMap;

use super::solver::Solver;
use crate::plants::automata::model::automaton::{Automaton, Transition};
use crate::plants::automata::model::condition::{Condition, ConditionKind};
use crate::plants::automata::model::data::{Clause, Data, Leaving};
use crate::plants::expression::{Builder, Operator};

/// Rewrites the actions on such variables, and adds their conditions to `data`. Whatever has a mistake is left alone,
/// since building the product reports it.
pub fn make_leaving_illegal(automata: &mut [Arc<Automaton>], data: &mut Data) {
    if data.variables.iter().all(|variable| variable.leaving == Leaving::Impossible) {
        return;
    }
    let takes_part = |automaton: &&Arc<Automaton>| automaton.role.takes_part();
    let Ok(solver) = Solver::new(data, automata.iter().filter(takes_part).map(Arc::as_ref)) else { return };
    let mut ranges = HashMap::new();
    for (variable, cell) in data.variables.iter_mut().zip(&solver.store.cells) {
        if std::mem::take(&mut variable.leaving) == Leaving::Illegal {
            ranges.insert(cell.name.as_str(), (cell.low, cell.high));
        }
    }
    for automaton in automata.iter_mut().filter(|automaton| automaton.role.takes_part()) {
        let mut clauses = automaton.clauses.clone();
        for (&transition, own) in &mut clauses {
            let edge = Edge { automaton, transition, solver: &solver };
            own.iter_mut().for_each(|clause| edge.keep_within(&ranges, clause, &mut data.conditions));
        }
        if clauses != automaton.clauses {
            Arc::make_mut(automaton).clauses = clauses;
        }
    }
}

/// That `value` is outside the range.
pub fn is_beyond(value: &Builder, (low, high): (i64, i64)) -> Builder {
    let beyond = |operator, end| value.clone().with(operator, Builder::number(end));
    beyond(Operator::Less, low).or(beyond(Operator::Greater, high))
}

struct Edge<'a> {
    automaton: &'a Automaton,
    transition: Transition,
    solver: &'a Solver,
}

impl Edge<'_> {
    fn keep_within(&self, ranges: &HashMap<&str, (i64, i64)>, clause: &mut Clause, conditions: &mut Vec<Condition>) {
        let actions = clause.actions.each().unwrap_or_default();
        let is_concerned = actions.iter().any(|action| ranges.contains_key(action.variable.as_str()));
        let Some(is_taken) = is_concerned.then(|| self.is_taken(clause)).flatten() else { return };
        let (mut assignments, before) = (Vec::new(), conditions.len());
        for action in actions {
            let mut value = Builder::of(&action.value);
            if let Some(&(low, high)) = ranges.get(action.variable.as_str()) {
                let leaves = is_taken.clone().and(is_beyond(&value, (low, high)));
                if self.solver.can_hold(&leaves) != Some(false) {
                    conditions.push(Condition {
                        kind: ConditionKind::Range,
                        name: action.variable.clone(),
                        component: Some(self.automaton.name.clone()),
                        events: vec![self.automaton.event_name(self.transition.event).to_owned()],
                        holds: leaves.negated().build(),
                        quote: Some(clause.quote.clone().unwrap_or_else(|| clause.actions.to_string())),
                        place: None,
                    });
                    value = value.max(Builder::number(low)).min(Builder::number(high));
                }
            }
            assignments.push((action.variable.clone(), value));
        }
        if conditions.len() > before {
            clause.actions = Builder::actions(assignments);
        }
    }

    /// That the automaton is at the edge's source and its guard holds. A guard that reads next values gives `None`.
    fn is_taken(&self, clause: &Clause) -> Option<Builder> {
        let is_there = self.automaton.is_in(self.transition.source);
        if clause.guard.trim().is_empty() {
            return Some(is_there);
        }
        self.solver.scope.predicate(&clause.guard).ok()?;
        Some(is_there.and(Builder::of(clause.guard.tree().ok()?)))
    }
}
