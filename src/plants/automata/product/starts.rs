//! The initial states of a product in which a component or a variable has several.

use super::modular::Modular;
use super::solutions::{Candidates, Solutions};
use super::store::Store;
use super::tuple::Tuple;
use crate::base::diagnostic::{Diagnostic, option};
use crate::base::text::{excerpt, grouped};
use crate::plants::expression::Formula;

/// The most initial states that are all listed. Of more than that, only the first few are.
pub const MAX_STARTS: usize = 1_000_000;
const FIRST_STARTS: usize = 1_000;
/// The most values that are tried in looking for the initial states.
const MAX_TRIED: usize = 20_000_000;

impl Modular {
    /// Lists every initial state that meets the model's own `conditions` and the predicate `start` in `store`. Earlier components
    /// and variables vary more slowly. If the conditions leave none, there is one in which a rule is broken already.
    pub(crate) fn find_starts(&mut self, store: &Store, conditions: &[Formula]) -> Result<(), Diagnostic> {
        let components = (store.initial.len()..).zip(self.components.iter().map(|component| &component.initial));
        let all = components.chain(store.initial.iter().enumerate());
        let choices = Vec::from_iter(
            all.filter(|(_, values)| values.len() > 1).map(|(slot, values)| (slot, Candidates::Listed(values))),
        );
        let formulas = Vec::from_iter(store.start.iter().chain(conditions));
        let is_free = |slot: &usize| formulas.iter().all(|formula| !formula.reads.contains(slot));
        let free = choices.iter().filter(|(slot, _)| is_free(slot));
        let fewest = free.fold(1_usize, |product, (_, values)| product.saturating_mul(values.len()));
        let most = if fewest > MAX_STARTS { FIRST_STARTS } else { MAX_STARTS };
        let (mut first, mut starts) = (self.first_values(|component| component.initial[0]), Vec::new());
        let keep = |state: &Tuple| {
            starts.push(self.judged(state.clone()));
            starts.len() <= most
        };
        let ending = store.solve(&formulas, &choices, first.clone(), MAX_TRIED, keep);
        let ending = ending.map_err(|cause| format!("`start` meets {cause}"))?;
        match (ending, store.start.first()) {
            (Solutions::CutShort, _) if starts.is_empty() => {
                let cause = format!("no initial state was found in {} tries", grouped(MAX_TRIED));
                return Err(Diagnostic::new(cause).with_advice(option::START + " narrows the search down"));
            }
            (Solutions::CutShort, _) => starts.truncate(FIRST_STARTS),
            _ if !starts.is_empty() => {}
            (_, Some(start)) => return Err(format!("no initial state meets `{}`", excerpt(&start.text)).into()),
            (_, None) => {
                self.break_rule(&mut first);
                starts.push(first);
                self.has_no_start = true;
            }
        }
        self.start_conditions = formulas.into_iter().cloned().collect();
        (self.starts, self.has_unlisted_starts) = (starts.into(), ending == Solutions::CutShort);
        Ok(())
    }
}
