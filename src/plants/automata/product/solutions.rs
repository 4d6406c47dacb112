//! The states that meet some formulas, found without trying every combination of values.

use super::store::Store;
use super::tuple::Tuple;
use crate::plants::expression::{Formula, Slot};

/// What a slot's field may hold.
#[derive(Clone, Copy)]
pub(crate) enum Candidates<'a> {
    Listed(&'a [u32]),
    UpTo(u32),
}

impl Candidates<'_> {
    pub fn len(self) -> usize {
        match self {
            Self::Listed(values) => values.len(),
            Self::UpTo(last) => last as usize + 1,
        }
    }

    fn get(self, index: usize) -> Option<u32> {
        match self {
            Self::Listed(values) => values.get(index).copied(),
            Self::UpTo(last) => u32::try_from(index).ok().filter(|&value| value <= last),
        }
    }
}

/// How a search for solutions has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Solutions {
    AllFound,
    /// It has found more than were wanted, or has tried as many values as it may.
    CutShort,
}

impl Store {
    /// Gives `found` each state that meets all the `formulas`, and that differs from `state` only as `choices` allow, for as
    /// long as it returns true. Earlier choices vary more slowly. A choice is given up as soon as the bounds of the values
    /// still open show that a formula is false.
    pub fn solve(
        &self,
        formulas: &[&Formula],
        choices: &[(Slot, Candidates)],
        mut state: Tuple,
        most_tried: usize,
        mut found: impl FnMut(&Tuple) -> bool,
    ) -> Result<Solutions, String> {
        let mut order = vec![None; self.cells.len()];
        choices.iter().enumerate().for_each(|(index, &(slot, _))| order[slot] = Some(index));
        // For each count of choices made, the formulas that the last one bears on, and whether it settles them.
        let mut due: Vec<Vec<(&Formula, bool)>> = vec![Vec::new(); choices.len() + 1];
        for &formula in formulas {
            let counts = Vec::from_iter(formula.reads.iter().filter_map(|&slot| Some(order[slot]? + 1)).chain([0]));
            counts.iter().for_each(|&count| due[count].push((formula, counts.iter().all(|&other| other <= count))));
        }
        let fits = |state: &Tuple, made: usize| {
            let bounds = |slot: Slot| match order[slot] {
                Some(index) if index >= made => (self.cells[slot].low, self.cells[slot].high),
                _ => (self.reader(state)(slot), self.reader(state)(slot)),
            };
            due[made].iter().try_fold(true, |all, &(formula, is_settled)| {
                Ok::<_, String>(
                    all && if is_settled {
                        formula.holds(&self.reader(state))?
                    } else {
                        formula.truth_within(&bounds) != Some(false)
                    },
                )
            })
        };

        // For each choice that has been made, the index of its value.
        let mut made: Vec<usize> = Vec::new();
        for _ in 0..most_tried {
            crate::platform::pause_point();
            let has_fitted = fits(&state, made.len())?;
            if has_fitted && made.len() < choices.len() {
                made.push(0);
            } else {
                if has_fitted && !found(&state) {
                    break;
                }
                while made.last().is_some_and(|&index| choices[made.len() - 1].1.get(index + 1).is_none()) {
                    made.pop();
                }
                let Some(index) = made.last_mut() else { return Ok(Solutions::AllFound) };
                *index += 1;
            }
            let (slot, candidates) = choices[made.len() - 1];
            state.set(self.cells[slot].field, candidates.get(made[made.len() - 1]).unwrap_or_default());
        }
        Ok(Solutions::CutShort)
    }

    /// Whether `formula` holds in any state at all, reachable or not. `None` if a short search does not tell.
    pub fn is_satisfiable(&self, formula: &Formula, blank: Tuple) -> Option<bool> {
        const MOST_TRIED: usize = 20_000;
        let all_of = |&slot: &Slot| (slot, Candidates::UpTo((self.cells[slot].high - self.cells[slot].low) as u32));
        let (choices, mut holds) = (Vec::from_iter(formula.reads.iter().map(all_of)), false);
        let first_will_do = |_: &Tuple| {
            holds = true;
            false
        };
        let ending = self.solve(&[formula], &choices, blank, MOST_TRIED, first_will_do).ok()?;
        (holds || ending == Solutions::AllFound).then_some(holds)
    }
}
