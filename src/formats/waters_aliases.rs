//! A Waters constant may stand for a named value, where ours are numbers. Such a constant is written out wherever it is used.

use std::collections::BTreeMap;

use crate::plants::automata::Automaton;
use crate::plants::automata::model::data::{Clause, Data, Range};
use crate::plants::expression::{Mention, Renaming};

/// The value that each such constant stands for.
struct Aliases(BTreeMap<String, String>);

impl Renaming for Aliases {
    fn has_values(&self, _: &str) -> bool {
        false
    }

    fn has_value(&self, _: &str, _: &str) -> bool {
        false
    }

    fn new_name(&self, mention: Mention) -> Option<String> {
        let Mention::Thing(name) = mention else { return None };
        self.0.get(name).cloned()
    }
}

pub fn write_out(data: &mut Data, automata: &mut [Automaton]) {
    let is_a_value = |name: &str| {
        let has_it =
            |range: &Range| matches!(range, Range::Symbols(values) if values.iter().any(|value| value == name));
        data.variables.iter().any(|variable| has_it(&variable.range))
            || automata.iter().any(|automaton| automaton.states.contains_key(name))
    };
    let alias = |constant: &String| {
        // Constants may name each other, and even in a circle.
        let chain =
            std::iter::successors(Some(constant.as_str()), |&name| data.constants.get(name)?.tree().ok()?.name());
        let last = chain.take(data.constants.len() + 1).last()?;
        let is_an_alias = !data.constants.contains_key(last) && (is_a_value(last) || is_a_value(constant));
        is_an_alias.then(|| (constant.clone(), last.to_owned()))
    };
    let aliases = Aliases(data.constants.keys().filter_map(alias).collect());
    if aliases.0.is_empty() {
        return;
    }
    data.constants.retain(|name, _| !aliases.0.contains_key(name));
    data.change_expressions(&|expression, _| expression.renamed(&aliases));
    for variable in &mut data.variables {
        if let Range::Symbols(values) = &mut variable.range {
            values.iter_mut().for_each(|value| *value = aliases.0.get(value).unwrap_or(value).clone());
        }
    }
    for Clause { guard, actions, .. } in automata.iter_mut().flat_map(|own| own.clauses.values_mut().flatten()) {
        (*guard, *actions) = (guard.renamed(&aliases), actions.renamed(&aliases));
    }
}
