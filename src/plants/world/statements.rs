//! Where a model of automata may start, in one form however its file has put it.

use super::model::Model;

use crate::plants::automata::model::condition::ConditionKind;
use crate::plants::automata::model::data::{Range, Variable};
use crate::plants::expression::{Builder, Expression, Operator};

impl Model {
    /// The predicate that holds in the initial states and in no others.
    pub(crate) fn initial_predicate(&self) -> Expression {
        let of_automata = self.automata.iter().filter(|automaton| automaton.role.takes_part()).map(|automaton| {
            if self.absent.contains(&automaton.name) {
                return equals(&automaton.name, Builder::name("absent")).build();
            }
            let initial = (0..).zip(automaton.states.values()).filter(|(_, state)| state.initial);
            Builder::any(initial.map(|(index, _)| automaton.is_in(index))).build()
        });
        let conditions = self.data.conditions.iter().filter(|condition| {
            matches!(condition.kind, ConditionKind::Initial | ConditionKind::Plant) && condition.events.is_empty()
        });
        let stated = self.data.start.iter().chain(conditions.map(|condition| &condition.holds)).cloned();
        let parts = Vec::from_iter(of_automata.chain(self.data.variables.iter().map(initial_values)).chain(stated));
        Expression::joining(Operator::And, &parts)
    }
}

fn equals(name: &str, value: Builder) -> Builder {
    Builder::name(name).with(Operator::Equal, value)
}

/// A variable's `initial` is a predicate if it mentions the variable, and otherwise a value.
fn initial_values(variable: &Variable) -> Expression {
    let value = match (&variable.initial, &variable.range) {
        (Some(text), Range::Symbols(values)) if values.iter().any(|value| value == text.trim()) => {
            Builder::name(text.trim())
        }
        (None, Range::Symbols(values)) => Builder::name(values.first().map_or("", String::as_str)),
        (Some(text), _) | (None, Range::Numbers(text, _)) => match text.tree() {
            Ok(tree) if !tree.mentions(&variable.name) => Builder::of(tree),
            _ => return text.clone(),
        },
    };
    equals(&variable.name, value).build()
}
