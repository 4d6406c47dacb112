//! What would make it work: the smallest change to each rule that gives a problem a supervisor.

use super::HORIZON;
use crate::analysis::Solved;
use crate::base::{Limits, Plant, SearchError, budgets};
use crate::plants::world::{Domain, World, with_domain};
use crate::supervisors::{Oracle, Vlp};

/// The most values of one rule to write out in full, to no avail, before giving that rule up.
const MAX_FULL_TRIALS: usize = 3;

#[derive(Clone, Debug)]
pub enum Repair {
    /// There is a supervisor with `setting`, which is written `RULE=VALUE`, and with no nearer value of that rule.
    Works { setting: String },
    /// No nearer value works, and this one was left untried for lack of time or memory.
    Unsettled { setting: String },
}

/// Tells `report` what it finds about each rule, the smaller changes first.
pub fn search(world: &World, limits: &Limits, report: &mut dyn FnMut(Repair)) -> Result<(), SearchError> {
    let limits = &limits.or_budget(world.info().state_budget * 3 / 4);
    with_domain!(world, domain => search_in(domain, limits, report))
}

fn search_in<D: Domain>(domain: &D, limits: &Limits, report: &mut dyn FnMut(Repair)) -> Result<(), SearchError> {
    let mut rules: Vec<_> = domain.variations().into_iter().map(|values| (values.into_iter(), 0)).collect();
    while !rules.is_empty() {
        let mut open = Vec::new();
        for (mut values, trials) in rules {
            let Some(variation) = values.next() else { continue };
            let (setting, plant) = (variation.setting, variation.plant.plant());
            if is_lost_at_a_glance(plant, limits)? {
                open.push((values, trials));
                continue;
            }
            let exists =
                (trials < MAX_FULL_TRIALS).then(|| Solved::new(plant, limits).map(|solved| solved.supervised[0]));
            match exists {
                Some(Ok(true)) => report(Repair::Works { setting }),
                Some(Ok(false)) => open.push((values, trials + 1)),
                None | Some(Err(SearchError::OverBudget { .. } | SearchError::OutOfMemory)) => {
                    report(Repair::Unsettled { setting })
                }
                Some(Err(error)) => return Err(error),
            }
        }
        rules = open;
    }
    Ok(())
}

fn is_lost_at_a_glance<P: Plant>(plant: &P, limits: &Limits) -> Result<bool, SearchError> {
    let limits = &limits.clone().with_budget(budgets::REPAIR_QUICK_CHECK);
    match (Oracle { plant, vlp: &mut Vlp::default(), limits }).lost_at(&plant.start(), HORIZON) {
        Err(SearchError::OverBudget { .. }) => Ok(false),
        lost => lost.map(|lost| lost.is_some()),
    }
}
