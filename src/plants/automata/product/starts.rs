//! The initial states of a product in which a component or a variable has several.

use super::modular::Modular;
use super::solutions::{Candidates, Solutions};
use super::store::Store;
use super::tuple::Tuple;
use crate::base::diagnostic::{Diagnostic, option};
use crate::base::text::{excerpt, grouped};
use crate::plants::expression::Formula;

pub const MAX_STARTS: usize = 1_000_000;
/// The most values that are tried in looking for the initial states.
const MAX_TRIED: usize = 20_000_000;

impl Modular {
    /// Every initial state that meets the model's own `conditions` and the predicate `start` in `store`. Earlier components
    /// and variables vary more slowly. If the conditions leave none, there is one in which a rule is broken already.
    pub(crate) fn find_starts(&self, store: &Store, conditions: &[Formula]) -> Result<Vec<Tuple>, Diagnostic> {
        let components = (store.initial.len()..).zip(self.components.iter().map(|component| &component.initial));
        let all = components.chain(store.initial.iter().enumerate());
        let choices = Vec::from_iter(
            all.filter(|(_, values)| values.len() > 1).map(|(slot, values)| (slot, Candidates::Listed(values))),
        );
        let (mut first, mut starts) = (self.first_values(|component| component.initial[0]), Vec::new());
        let keep = |state: &Tuple| {
            starts.push(self.judged(state.clone()));
            starts.len() <= MAX_STARTS
        };
        let formulas = Vec::from_iter(store.start.iter().chain(conditions));
        let ending = store.solve(&formulas, &choices, first.clone(), MAX_TRIED, keep);
        match (ending.map_err(|cause| format!("`start` meets {cause}"))?, store.start.first()) {
            (Solutions::CutShort, _) => {
                let cause = format!("there are too many initial states: the limit is {}", grouped(MAX_STARTS));
                Err(Diagnostic::new(cause).with_advice(option::START + " narrows them down"))
            }
            _ if !starts.is_empty() => Ok(starts),
            (_, Some(start)) => Err(format!("no initial state meets `{}`", excerpt(&start.text)).into()),
            (_, None) => {
                self.break_rule(&mut first);
                Ok(vec![first])
            }
        }
    }
}
