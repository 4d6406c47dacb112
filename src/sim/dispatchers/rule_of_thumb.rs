//! The choices that need no plan: the rule of thumb, and the fallback.

use crate::base::{Event, Plant, SearchError};
use crate::explain::HORIZON;
use crate::plants::world::{State, World};
use crate::sim::setup::Setup;
use crate::supervisors::Oracle;

/// The rule of thumb, which also breaks every other dispatcher's ties.
pub fn most_urgent(world: &World, state: &State, moves: &[Event]) -> Vec<Event> {
    let highest = moves.iter().map(|&event| world.urgency(state, event)).max();
    moves.iter().copied().filter(|&event| Some(world.urgency(state, event)) == highest).collect()
}

/// The move to make after an error: the one that survives longest. If no move is legal it is an illegal one, unless
/// `may_wait`.
pub fn fallback(
    setup: &Setup,
    moves: &[(Event, State)],
    may_wait: bool,
    oracle: &mut Oracle<World>,
) -> Result<Option<Event>, SearchError> {
    const WITHOUT_A_WINDOW: u16 = 12;
    let horizon = setup.supervision.depth().unwrap_or(WITHOUT_A_WINDOW).min(HORIZON);
    let mut best = None;
    for (event, target) in moves.iter().filter(|(_, target)| !may_wait || setup.world.is_legal(target)) {
        let survives = oracle.lost_at(target, horizon)?.unwrap_or(u16::MAX);
        if best.is_none_or(|(_, longest)| survives > longest) {
            best = Some((*event, survives));
        }
    }
    Ok(best.map(|(event, _)| event))
}
