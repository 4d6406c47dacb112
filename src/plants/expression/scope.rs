//! What the names in expressions mean.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::formula::Slot;
use super::syntax::Mistake;
use crate::base::text::{excerpt, suggestion};

/// What a slot can hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Values {
    Numbers {
        low: i64,
        high: i64,
    },
    /// Named values. The slot holds an index into the list.
    Symbols(Vec<String>),
    /// The states of a component. They are like `Symbols`, but can't be assigned, and can be compared only with their
    /// own names.
    States(Vec<String>),
}

#[derive(Clone, Debug)]
pub(super) enum Meaning {
    Constant(i64),
    Number(Slot),
    Symbol { slot: Slot, symbols: Arc<[i64]>, is_a_component: bool },
}

#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub(super) names: IndexMap<String, Meaning>,
    pub(super) symbols: IndexSet<String>,
}

impl Scope {
    /// Gives `name` to a slot, and returns whether the name was free. A name that was taken keeps its meaning.
    pub fn declare(&mut self, name: &str, slot: Slot, values: &Values) -> bool {
        let meaning = match values {
            Values::Numbers { .. } => Meaning::Number(slot),
            Values::Symbols(names) | Values::States(names) => {
                let symbols = names.iter().map(|name| self.symbols.insert_full(name.clone()).0 as i64).collect();
                Meaning::Symbol { slot, symbols, is_a_component: matches!(values, Values::States(_)) }
            }
        };
        let is_free = !self.names.contains_key(name);
        self.names.entry(name.to_owned()).or_insert(meaning);
        is_free
    }

    pub fn define(&mut self, name: &str, value: i64) {
        self.names.insert(name.to_owned(), Meaning::Constant(value));
    }

    pub(super) fn meaning(&self, at: usize, name: &str) -> Result<&Meaning, Mistake> {
        self.names.get(name).ok_or_else(|| {
            let near = suggestion(name, self.names.keys().chain(&self.symbols).map(String::as_str));
            (at, format!("`{}` is not known{near}", excerpt(name)))
        })
    }
}
