//! Chooses which action to take.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::Setup;
use crate::explain::{HORIZON, Oracle};
use crate::limits::SearchError;
use crate::plant::{Event, Plant};
use crate::world::{State, World};

/// One of the most urgent of the `enabled` actions.
pub fn choose(world: &World, state: &State, enabled: &[Event], dice: &mut impl Rng) -> Option<Event> {
    let urgency = |event: Event| world.urgency(state, event);
    let highest = enabled.iter().map(|&event| urgency(event)).max()?;
    let candidates: Vec<Event> = enabled.iter().copied().filter(|&event| urgency(event) == highest).collect();
    candidates.choose(dice).copied()
}

/// After an error: the move that survives longest. With no legal move that is an illegal one, unless `may_wait`.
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
