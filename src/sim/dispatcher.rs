//! Chooses which action to take.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::Setup;
use crate::atc::geometry::Move;
use crate::explain::{HORIZON, Oracle};
use crate::limits::SearchError;
use crate::plant::{Event, Plant};
use crate::world::{Situation, State, World};

/// One of the most urgent of the `enabled` actions.
pub fn choose(world: &World, situation: &Situation, enabled: &[Event], dice: &mut impl Rng) -> Option<Event> {
    let urgency = |event: Event| {
        let Some((airspace, sky)) = world.airspace().zip(situation.sky()) else { return 0 };
        let is_overdue = sky.departure().is_some_and(|(_, delay)| delay >= airspace.rules().max_departure_delay / 2);
        match Move::of(event) {
            Move::Enter(_) => 4,
            Move::TakeOff if is_overdue => 3,
            Move::Land | Move::Leave(_) => 2,
            Move::Hold => 0,
            _ => 1,
        }
    };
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
