//! How likely a breach is, by following every future of the run with its chance.

use indexmap::IndexMap;

use super::dispatchers::settings::Dispatcher;
use super::tick::{DispatchContext, TickOptions};
use crate::base::{Plant, SearchError, Unit, budgets};
use crate::plants::world::{Situation, State};
use crate::supervisors::Decision;

/// Within the next H ticks, the first of which is under `decision`.
pub fn of_a_breach(
    context: &mut DispatchContext,
    situation: &Situation,
    decision: &Decision,
    tick: usize,
) -> Result<f64, SearchError> {
    let (setup, world) = (context.setup, &*context.setup.world);
    if !world.is_legal(situation.state()) {
        return Ok(1.0);
    }
    // Futures that meet are followed as one. Only `fair` can tell them apart, by who has waited longest.
    let key = |situation: &Situation| -> (State, Vec<usize>) {
        let queue = situation.waits.0.iter().filter(|_| setup.dispatching.dispatcher == Dispatcher::Fair);
        (situation.state().clone(), queue.map(|&(part, _)| part).collect())
    };
    let mut meter = context.oracle.limits.meter(budgets::EXACT_RISK, Unit::States);
    let mut futures = IndexMap::from([(key(situation), (situation.clone(), 1.0))]);
    let mut risk = 0.0;
    for ahead in 0..usize::from(setup.dispatching.horizon) {
        for (situation, chance) in std::mem::take(&mut futures).into_values() {
            meter.examine()?;
            let decision = if ahead == 0 { decision.clone() } else { context.decide(situation.state())? };
            for (step, odds) in TickOptions::new(world, &situation, &decision, tick + ahead).odds(context)? {
                let next = step.applied_to(world, &situation).ok_or(SearchError::NotActive)?;
                if world.is_legal(next.state()) {
                    futures.entry(key(&next)).or_insert((next, 0.0)).1 += chance * odds;
                } else {
                    risk += chance * odds;
                }
            }
        }
    }
    Ok(f64::min(risk, 1.0))
}

/// As a percentage with two or three figures, which is 0 or 100 only if it is exactly that.
pub fn in_words(risk: f64) -> String {
    match 100.0 * risk {
        0.0 => "0%".to_owned(),
        percent if percent < 0.01 => "under 0.01%".to_owned(),
        percent if percent < 1.0 => format!("{percent:.2}%"),
        percent if percent > 99.9 && risk < 1.0 - 1e-12 => "over 99.9%".to_owned(),
        percent => format!("{percent:.1}%"),
    }
}
