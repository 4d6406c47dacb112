//! The initial states of a product in which a component or a variable has several.

use super::modular::Modular;
use super::store::Store;
use super::tuple::{Field, Tuple};
use crate::base::text::{excerpt, grouped};
use crate::plants::expression::Formula;

pub const MAX_STARTS: usize = 10_000;
/// The most values that are tried in looking for the states that meet the `start` predicate.
const MAX_TRIED: usize = 5_000_000;

impl Modular {
    /// Every initial state that meets the conditions in `store`. Earlier components and variables vary more slowly.
    pub(crate) fn find_starts(&self, store: &Store) -> Result<Vec<Tuple>, String> {
        let components = self.components.iter().map(|component| (component.field, &component.initial[..]));
        let variables = store.cells.iter().zip(&store.initial).map(|(cell, values)| (cell.field, &values[..]));
        let choices: Vec<(Field, &[u32])> =
            components.chain(variables).filter(|(_, values)| values.len() > 1).collect();
        // A condition is tried as soon as the last choice that it reads has been made.
        let mut conditions: Vec<Vec<&Formula>> = vec![Vec::new(); choices.len() + 1];
        for condition in &store.start {
            let is_read =
                |(field, _): &(Field, _)| condition.reads.iter().any(|&slot| store.cells[slot].field == *field);
            conditions[choices.iter().rposition(is_read).map_or(0, |index| index + 1)].push(condition);
        }
        let fits = |state: &Tuple, made: usize| {
            let holds = |all, condition: &&Formula| Ok(all && condition.holds(&store.reader(state))?);
            conditions[made].iter().try_fold(true, holds).map_err(|cause: String| format!("`start` meets {cause}"))
        };

        let (mut state, mut starts) = (self.first_values(|component| component.initial[0]), Vec::new());
        // For each choice that has been made, the index of its value.
        let mut made: Vec<usize> = Vec::new();
        for _ in 0..MAX_TRIED {
            let has_fitted = fits(&state, made.len())?;
            if has_fitted && made.len() < choices.len() {
                made.push(0);
            } else {
                starts.extend(has_fitted.then(|| self.judged(state.clone())));
                while made.last().is_some_and(|&index| index + 1 == choices[made.len() - 1].1.len()) {
                    made.pop();
                }
                match made.last_mut() {
                    _ if starts.len() > MAX_STARTS => break,
                    Some(index) => *index += 1,
                    None if starts.is_empty() => {
                        return Err(format!("no initial state meets `{}`", excerpt(&store.start[0].text)));
                    }
                    None => return Ok(starts),
                }
            }
            let (field, values) = choices[made.len() - 1];
            state.set(field, values[made[made.len() - 1]]);
        }
        Err(format!(
            "there are too many initial states: the limit is {}; the option `start` narrows them down",
            grouped(MAX_STARTS)
        ))
    }
}
