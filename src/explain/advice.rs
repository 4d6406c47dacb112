//! What to do about a starting error. Every remedy is found by search.

use std::sync::Arc;

use super::{HORIZON, Oracle};
use crate::limits::SearchError;
use crate::plant::Plant;
use crate::supervisor::{Attitude, Cost, Vlp};
use crate::world::World;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remedy {
    Window(u16),
    /// Another problem, in which the same attitude starts at this window.
    Open {
        name: &'static str,
        window: u16,
    },
    BeOptimistic,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Advice {
    pub sentence: String,
    pub remedy: Option<Remedy>,
}

/// `None` if there is no starting error at `window`. The `alternatives` are tried in order.
pub fn for_the_start(
    oracle: &mut Oracle<World>,
    attitude: Attitude,
    window: u16,
    alternatives: &[(&'static str, Arc<World>)],
) -> Result<Option<Advice>, SearchError> {
    let start = oracle.plant.start();
    let horizon = window.max(HORIZON);
    if attitude == Attitude::Optimistic && oracle.lost_at(&start, window)?.is_none() {
        return Ok(None);
    }
    let turn = oracle.turn(&start, horizon)?;
    let diagnosis = match turn {
        Some(turn) if turn.cost == Cost::Zero => {
            let sentence = format!("Conservative needs N ≥ {} here.", turn.levels);
            return Ok((turn.levels > window).then_some(Advice { sentence, remedy: Some(Remedy::Window(turn.levels)) }));
        }
        Some(turn) => format!("No supervisor exists for this plant, as any N ≥ {} shows", turn.levels.max(1)),
        None => format!("No N up to {horizon} works with this marking"),
    };
    for (name, plant) in alternatives.iter().map(|(name, plant)| (*name, &**plant)) {
        let mut there = Oracle { plant, vlp: &mut Vlp::default(), limits: oracle.limits };
        let starts_at = match attitude {
            Attitude::Optimistic => there.lost_at(&plant.start(), window)?.is_none().then_some(window),
            Attitude::Conservative => there.won_at(&plant.start(), horizon)?.map(|least| least.max(window)),
        };
        if let Some(window) = starts_at {
            return Ok(Some(Advice {
                sentence: format!("{diagnosis}: open {name}."),
                remedy: Some(Remedy::Open { name, window }),
            }));
        }
    }
    Ok(Some(Advice { sentence: format!("{diagnosis}."), remedy: turn.is_none().then_some(Remedy::BeOptimistic) }))
}
