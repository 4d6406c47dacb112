//! Sends the uncontrollable events.

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};

use super::{Setup, TrafficKind};
use crate::explain::Oracle;
use crate::limits::SearchError;
use crate::plant::Event;
use crate::world::{State, World};

/// The adversary looks this much further than the supervisor, and at least `LEAST_DEPTH`.
const ADVANTAGE: u16 = 4;
const LEAST_DEPTH: u16 = 24;
/// How often it adds traffic when it has no win yet, since crowds are where supervisors go wrong.
const PRESSURE: f64 = 0.5;

/// Which of the `possible` events comes on this tick, if any.
pub fn send(
    setup: &Setup,
    possible: &[(Event, State)],
    oracle: &mut Oracle<World>,
    dice: &mut impl Rng,
) -> Result<Option<Event>, SearchError> {
    match setup.traffic.kind {
        TrafficKind::Random => Ok(at_random(setup, possible, dice)),
        TrafficKind::Adversarial => to_hurt(setup, possible, oracle, dice),
    }
}

fn at_random(setup: &Setup, possible: &[(Event, State)], dice: &mut impl Rng) -> Option<Event> {
    let of_stream = |stream| -> Vec<Event> {
        possible.iter().map(|&(event, _)| event).filter(|&event| setup.world.stream(event) == stream).collect()
    };
    let streams = setup.world.traits().streams.iter();
    let mut groups: Vec<_> = streams.map(|&stream| (of_stream(stream), setup.traffic.rate(stream))).collect();
    groups.retain(|(events, rate)| dice.random_bool(rate.chance()) && !events.is_empty());
    groups.choose(dice)?.0.choose(dice).copied()
}

/// The event that forces a breach soonest, if any forces one.
fn to_hurt(
    setup: &Setup,
    possible: &[(Event, State)],
    oracle: &mut Oracle<World>,
    dice: &mut impl Rng,
) -> Result<Option<Event>, SearchError> {
    let depth = (setup.supervision.depth().unwrap_or(0) + ADVANTAGE).max(LEAST_DEPTH);
    let mut quickest = None;
    for (event, target) in possible {
        if let Some(needed) = oracle.lost_at(target, depth)?
            && quickest.is_none_or(|(_, least)| needed < least)
        {
            quickest = Some((*event, needed));
        }
    }
    let crowding = || possible.choose(dice).map(|&(event, _)| event).filter(|_| dice.random_bool(PRESSURE));
    Ok(quickest.map(|(event, _)| event).or_else(crowding))
}
