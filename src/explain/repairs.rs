//! What would make it work: a requirement to leave out, or the smallest change to a rule, that gives a problem a supervisor.

use super::conflict::Conflict;
use super::requirements::{Requirements, has_a_supervisor, if_affordable, losing_line_at_a_glance};
use crate::analysis::Solved;
use crate::base::{Limits, SearchError};
use crate::plants::world::{Domain, World, with_domain};

/// The most values of one rule to write out in full, to no avail, before giving that rule up.
const MAX_FULL_TRIALS: usize = 3;

#[derive(Clone)]
pub enum Repair {
    /// The requirements that are to blame. It comes first, unless it is over budget.
    Conflict(Conflict),
    /// There is a supervisor without the requirement that has this name.
    Without(String),
    /// There is a supervisor with `setting`, which is written `RULE=VALUE`, and with no nearer value of that rule.
    Works { setting: String },
    /// No nearer value works, and this one was left untried for lack of time or memory.
    Unsettled { setting: String },
}

/// Tells `report` what it finds about each requirement, and then about each rule, the smaller changes first.
pub fn search(
    world: &World,
    requirements: &Requirements,
    limits: &Limits,
    report: &mut dyn FnMut(Repair),
) -> Result<(), SearchError> {
    let limits = &limits.or_budget(world.info().state_budget * 3 / 4);
    let conflict = if_affordable(Conflict::of(world, requirements, limits))?;
    // Without any other requirement, the conflict would still be there.
    let suspects = conflict.as_ref().map_or_else(|| requirements.kept(), |conflict| conflict.names.clone());
    conflict.into_iter().for_each(|conflict| report(Repair::Conflict(conflict)));
    for name in suspects {
        match if_affordable(has_a_supervisor(&requirements.without(std::slice::from_ref(&name))?, limits))? {
            Some(true) => report(Repair::Without(name)),
            Some(false) => {}
            None => report(Repair::Unsettled { setting: format!("without {name}") }),
        }
    }
    with_domain!(world, domain => search_in(domain, limits, report))
}

fn search_in<D: Domain>(domain: &D, limits: &Limits, report: &mut dyn FnMut(Repair)) -> Result<(), SearchError> {
    let mut rules: Vec<_> = domain.variations().into_iter().map(|values| (values.into_iter(), 0)).collect();
    while !rules.is_empty() {
        let mut open = Vec::new();
        for (mut values, trials) in rules {
            let Some(variation) = values.next() else { continue };
            let (setting, plant) = (variation.setting, variation.plant.plant());
            if losing_line_at_a_glance(plant, limits)?.is_some() {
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
