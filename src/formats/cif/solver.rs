//! Whether a condition can hold at all, by the ranges of the model's variables.

use std::cell::Cell;

use super::terms::Text;
use crate::plants::automata::Automaton;
use crate::plants::automata::model::data::Data;
use crate::plants::automata::product::store::Store;
use crate::plants::automata::product::tuple::{Layout, Tuple};
use crate::plants::expression::Scope;

/// The most questions about one model. Later ones get no answer, which every caller can live with.
const MOST_QUESTIONS: usize = 20_000;

pub struct Solver {
    store: Store,
    scope: Scope,
    blank: Tuple,
    questions: Cell<usize>,
}

impl Solver {
    /// The `automata` need their states, and nothing more.
    pub fn new(data: &Data, automata: &[Automaton]) -> Result<Self, String> {
        let mut layout = Layout::default();
        let components =
            Vec::from_iter(automata.iter().map(|automaton| (automaton, layout.field(automaton.states.len()))));
        let (store, scope) = Store::new(data, &components, &mut layout)?;
        Ok(Self { store, scope, blank: layout.zeros(), questions: Cell::new(0) })
    }

    /// It is `None` if a short search does not tell.
    pub fn can_hold(&self, condition: &Text) -> Option<bool> {
        if let Some(value) = condition.constant {
            return Some(value != 0);
        }
        self.questions.set(self.questions.get() + 1);
        if self.questions.get() > MOST_QUESTIONS {
            return None;
        }
        self.store.is_satisfiable(&self.scope.predicate(&condition.text).ok()?, self.blank.clone())
    }
}
