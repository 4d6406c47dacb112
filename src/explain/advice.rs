//! What to do about an error. Every remedy is found by search, and holds for the position that is in error.

use std::sync::Arc;

use super::HORIZON;
use crate::base::{Attitude, Cost, Plant, Position, SearchError};
use crate::plants::world::{State, World};
use crate::supervisors::lookahead::projected::note_on_endless_events;
use crate::supervisors::{Oracle, Vlp};

/// What to tell somebody whose unbounded search has given up.
pub const WHEN_UNDECIDED: &str = "No tree settles a loop that can go on for ever, but the state graph does";

/// What to tell somebody whose exact search is over budget.
pub const WITHOUT_THE_WHOLE_PLANT: &str =
    "decisions, reasons, runs and sweeps with a bounded window do not need the whole plant, and can still be asked for";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remedy {
    Window(u16),
    /// Open another problem, in which the same attitude starts at this window.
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

/// What would make the supervisor accept `position`. It is `None` if the position is accepted already, or is lost so
/// that only going back can help. The `alternatives` are tried in order, and only at the start.
pub fn for_an_error(
    oracle: &mut Oracle<World>,
    position: &Position<State>,
    attitude: Attitude,
    window: u16,
    alternatives: &[(&'static str, Arc<World>)],
) -> Result<Option<Advice>, SearchError> {
    let horizon = window.max(HORIZON);
    if attitude == Attitude::Optimistic && oracle.lost_at(position.state(), window)?.is_none() {
        return Ok(None);
    }
    let settling = oracle.settling(position.state(), horizon)?;
    let diagnosis = match settling {
        Some(settling) if settling.cost == Cost::Zero => {
            let sentence = format!("Conservative needs N ≥ {} here.", settling.levels);
            return Ok((settling.levels > window)
                .then_some(Advice { sentence, remedy: Some(Remedy::Window(settling.levels)) }));
        }
        Some(_) if !position.is_start() => return Ok(None),
        Some(settling) => {
            let lost =
                if oracle.plant.initial_states().len() > 1 { "can save this start" } else { "exists for this plant" };
            format!("No supervisor {lost}, as any N ≥ {} shows", settling.levels.max(1))
        }
        None if note_on_endless_events(oracle.plant, position.state()).is_some() => {
            "No N works, since uncontrollable events never stop".to_owned()
        }
        None => format!("No N up to {horizon} works with this marking"),
    };
    for (name, plant) in alternatives.iter().filter(|_| position.is_start()) {
        let mut there = Oracle { plant: &**plant, vlp: &mut Vlp::default(), limits: oracle.limits };
        if let Some(window) = window_to_accept(&mut there, &plant.start(), attitude, window)? {
            let remedy = Some(Remedy::Open { name, window });
            return Ok(Some(Advice { sentence: format!("{diagnosis}: open {name}."), remedy }));
        }
    }
    Ok(Some(Advice { sentence: format!("{diagnosis}."), remedy: settling.is_none().then_some(Remedy::BeOptimistic) }))
}

/// The least window, from `least` on, at which `attitude` accepts `state`.
pub fn window_to_accept(
    oracle: &mut Oracle<World>,
    state: &State,
    attitude: Attitude,
    least: u16,
) -> Result<Option<u16>, SearchError> {
    Ok(match attitude {
        Attitude::Optimistic => oracle.lost_at(state, least)?.is_none().then_some(least),
        Attitude::Conservative => oracle.won_at(state, least.max(HORIZON))?.map(|needed| needed.max(least)),
    })
}
