//! What a model of automata requires, and where it may start, each in one form however its file has put it.

use hashbrown::HashMap;

use super::model::Model;
use crate::plants::automata::Role;
use crate::plants::automata::model::condition::ConditionKind;
use crate::plants::automata::model::data::{Range, Variable};
use crate::plants::expression::{Builder, Expression, Operator};

impl Model {
    /// A distinct name for each requirement: a specification, the forbidden states of a plant, a condition, or a
    /// predicate that forbids. It is made of the requirement's own words, so it stays when others come and go.
    pub(crate) fn requirement_names(&self) -> Vec<String> {
        let of_automata = self.automata.iter().filter_map(|automaton| match automaton.role {
            Role::Spec => Some(automaton.name.clone()),
            Role::Plant if automaton.states.values().any(|state| state.forbidden) => {
                Some(format!("the forbidden states of {}", automaton.name))
            }
            _ => None,
        });
        // A condition that has its automaton's name only repeats that automaton's guards.
        let required = self.data.conditions.iter().filter(|condition| {
            condition.kind == ConditionKind::Requirement && condition.component.as_ref() != Some(&condition.name)
        });
        let of_conditions = required.map(|condition| match condition.name.as_str() {
            // A condition with no name of its own is called after the group that it is in, which has a blank.
            name if name.is_empty() || name.contains(' ') => {
                format!("{} {name}", condition.quote.as_deref().unwrap_or(&condition.holds)).trim_end().to_owned()
            }
            name => name.to_owned(),
        });
        let of_predicates = self.data.forbidden.iter().map(|predicate| format!("never {predicate}"));
        let mut counts = HashMap::<String, usize>::new();
        let distinct = |name: String| match *counts.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
            1 => name,
            count => format!("{name} ({count})"),
        };
        of_automata.chain(of_conditions).chain(of_predicates).map(distinct).collect()
    }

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
