//! The game “be the neighbours”: the player sends the uncontrollable events, and wins by forcing a run-time error.

use std::sync::Arc;

use super::instance::Instance;
use super::{least_window, to_an_error};
use crate::analysis::{Figure, Report};
use crate::base::{Attitude, Event, Limits, Plant, SearchError, Unit, budgets};
use crate::explain::HORIZON;
use crate::plants::world::{State, World};
use crate::sim::dispatchers::rule_of_thumb::most_urgent;
use crate::supervisors::Oracle;

/// After so many windows in a row that give no new level, the game goes on to its last.
const PATIENCE: usize = 4;

/// One window of the game, which is played from the plant's start against the optimist.
#[derive(Clone, Debug, PartialEq)]
pub struct Level {
    pub window: u16,
    /// A shortest string that wins, or else a sentence on why none does. A level that can't be won is the last.
    pub solution: Result<Vec<Event>, String>,
}

/// Whether the player also picks among the enabled moves. Only an airspace's dispatcher has a rule of thumb, and on any
/// other plant one that always took the first move would leave most of it unvisited.
pub fn player_picks_the_moves(world: &World) -> bool {
    world.chart().is_none()
}

/// Those of the `enabled` moves that may come next. No dice are thrown, so that a win is forced and par is exact.
pub fn next_moves(world: &World, state: &State, enabled: Vec<Event>) -> Vec<Event> {
    if player_picks_the_moves(world) {
        enabled
    } else {
        Vec::from_iter(most_urgent(world, state, &enabled).into_iter().min())
    }
}

fn way_to_win(
    instance: &Instance,
    from: &State,
    oracle: &mut Oracle<World>,
) -> Result<Option<Vec<Event>>, SearchError> {
    let choice = |state: &State, enabled| next_moves(&instance.world, state, enabled);
    to_an_error::shortest(instance, from, &choice, budgets::WAY_TO_AN_ERROR, oracle)
}

/// A shortest way to win from the instance's position, if there is any.
pub fn hint(instance: &Instance, limits: &Limits) -> Result<Option<Vec<Event>>, SearchError> {
    instance.with_an_oracle(limits, |oracle| way_to_win(instance, instance.situation().state(), oracle))
}

impl Level {
    /// The first level with at least this `window`, leaving out any that has the solution `known`.
    pub fn first_from(world: &Arc<World>, window: u16, known: &[Event], limits: &Limits) -> Result<Self, SearchError> {
        let at = |window| Instance { world: world.clone(), trace: Vec::new(), attitude: Attitude::Optimistic, window };
        // The first window at which every way of playing has been tried in vain.
        let mut unwinnable = None;
        let found = at(window).with_an_oracle(limits, |oracle| {
            for window in (window..=HORIZON.max(window)).take(PATIENCE) {
                match way_to_win(&at(window), &world.start(), oracle) {
                    Ok(Some(way)) if way.is_empty() => return Ok(Some(Self::lost_from_the_start(window))),
                    Ok(Some(way)) if way != known => return Ok(Some(Self { window, solution: Ok(way) })),
                    Ok(Some(_)) => {}
                    Ok(None) => unwinnable = unwinnable.or(Some(window)),
                    Err(error) if error.is_for_lack_of_room() => break,
                    Err(error) => return Err(error),
                }
            }
            Ok(None)
        })?;
        if let Some(level) = found {
            return Ok(level);
        }
        let analysed = least_window::exact(world, limits).map(|exact| Self::last_by(&exact.report, window));
        let tried = |window| Self {
            window,
            solution: Err(format!(
                "Every way of playing at N = {window} has been tried, and none leads to an error. \
                 Whether that window is valid is not known, since the plant is too large to analyse."
            )),
        };
        match (analysed, unwinnable) {
            (Ok(Some(level)), _) => Ok(level),
            (Err(error), _) if !error.is_for_lack_of_room() => Err(error),
            (_, Some(window)) => Ok(tried(window)),
            (Err(error), None) => Err(error),
            (Ok(None), None) => Err(SearchError::OverBudget { budget: budgets::WAY_TO_AN_ERROR, unit: Unit::States }),
        }
    }

    fn lost_from_the_start(window: u16) -> Self {
        let why = format!(
            "At N = {window} the supervisor sees that it is lost before you have sent anything. That is a starting error: \
             no supervisor exists from this start, so no window is valid."
        );
        Self { window, solution: Err(why) }
    }

    /// The last level, with at least the window `least`, if the report settles which that is.
    fn last_by(report: &Report, least: u16) -> Option<Self> {
        let from = |window: u32| u16::try_from(window).ok().map(|window| window.max(least));
        if let Some(valid) =
            report.known_window(Attitude::Optimistic)?.window().filter(|_| report.safe_starts == report.starts)
        {
            let why = format!(
                "From N = {valid} the window is valid: the supervisor allows just what the offline one does. That never \
                 leaves you a way to force a failure, so there is no error, whatever you send (Theorem 3)."
            );
            return Some(Self { window: from(valid)?, solution: Err(why) });
        }
        if let Some(window) = report.optimistic_starting_error_from {
            return Some(Self::lost_from_the_start(from(window)?));
        }
        let is_known = report.lacks(Figure::ErrorFreeWindow).is_none();
        let window = from(report.least_error_free_window.filter(|_| is_known)?)?;
        let why = format!(
            "At N = {window} the supervisor disables every move after which a failure can be forced, so there is no error, \
             whatever you send. A window can be free of errors and still not be valid."
        );
        Some(Self { window, solution: Err(why) })
    }
}
