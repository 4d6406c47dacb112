//! Whether a condition can hold at all, by the ranges of the model's variables.

use std::cell::Cell;

use super::store::Store;
use super::tuple::{Layout, Tuple};
use crate::plants::automata::model::automaton::Automaton;
use crate::plants::automata::model::data::Data;
use crate::plants::expression::{Builder, Scope};

/// The most questions about one model. Later ones get no answer, which every caller can live with.
const MOST_QUESTIONS: usize = 20_000;

pub struct Solver {
    pub store: Store,
    pub scope: Scope,
    blank: Tuple,
    questions: Cell<usize>,
}

impl Solver {
    /// The `automata` need their states, and nothing more.
    pub fn new<'a>(data: &Data, automata: impl Iterator<Item = &'a Automaton>) -> Result<Self, String> {
        let mut layout = Layout::default();
        let components =
            Vec::from_iter(automata.map(|automaton| (automaton, layout.field(automaton.states.len().max(1)))));
        let (store, scope) = Store::new(data, &components, &mut layout)?;
        Ok(Self { store, scope, blank: layout.zeros(), questions: Cell::new(0) })
    }

    /// It is `None` if a short search does not tell.
    pub fn can_hold(&self, condition: &Builder) -> Option<bool> {
        if let Some(value) = condition.constant() {
            return Some(value != 0);
        }
        self.questions.set(self.questions.get() + 1);
        if self.questions.get() > MOST_QUESTIONS {
            return None;
        }
        self.store.is_satisfiable(&self.scope.predicate(&condition.clone().build()).ok()?, self.blank.clone())
    }
}
