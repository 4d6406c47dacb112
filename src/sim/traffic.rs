//! Sends the uncontrollable events and the changes to the plant, and says how likely each is.

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};

use super::setup::Setup;
use super::traffic_settings::TrafficKind;
use crate::base::{Event, Plant, SearchError};
use crate::plants::automata::product::change::Timing;
use crate::plants::world::{State, World};
use crate::supervisors::Oracle;

/// How much further than the supervisor the adversary looks. It looks at least `MIN_DEPTH` events ahead.
const ADVANTAGE: u16 = 4;
const MIN_DEPTH: u16 = 24;
/// How often the adversary adds traffic when it has no win yet, since crowds are where supervisors go wrong.
const PRESSURE: f64 = 0.5;

/// Which of the `possible` events comes on this tick, if any.
pub fn send(
    setup: &Setup,
    state: &State,
    possible: &[(Event, State)],
    oracle: &mut Oracle<World>,
    dice: &mut impl Rng,
) -> Result<Option<Event>, SearchError> {
    if setup.traffic.kind == TrafficKind::Adversarial
        && let Some(event) = most_hurtful(setup, possible, oracle)?
    {
        return Ok(Some(event));
    }
    let steps = Vec::from_iter(possible.iter().map(|&(step, _)| step));
    if steps.iter().all(|step| step.outcome().is_none()) {
        return Ok(draw_event(setup, state, &steps, dice));
    }
    let events = events_of(&steps);
    let event =
        if is_under_way(&setup.world, &events) { Some(events[0]) } else { draw_event(setup, state, &events, dice) };
    let outcomes = Vec::from_iter(steps.into_iter().filter(|step| Some(step.without_outcome()) == event));
    Ok(outcomes.choose(dice).copied())
}

/// The events of `steps`, each once however many outcomes it has.
fn events_of(steps: &[Event]) -> Vec<Event> {
    let mut events = Vec::from_iter(steps.iter().map(|step| step.without_outcome()));
    events.dedup();
    events
}

/// Whether a move has been made and its outcome is still to come, given the `events` of the uncontrollable steps.
fn is_under_way(world: &World, events: &[Event]) -> bool {
    events.first().is_some_and(|&event| world.is_controllable(event))
}

/// The chance of each of the uncontrollable `steps`, given a way to find the chances of their events. An event's
/// outcomes share its chance equally, and the outcome of a move is sure to come on the next tick.
pub fn by_outcome(world: &World, steps: &[Event], chances_of: impl FnOnce(&[Event]) -> Vec<f64>) -> Vec<f64> {
    let events = events_of(steps);
    let chances = if is_under_way(world, &events) { vec![1.0] } else { chances_of(&events) };
    let outcomes = steps.chunk_by(|one, other| one.index() == other.index()).map(<[Event]>::len);
    outcomes.zip(chances).flat_map(|(count, chance)| std::iter::repeat_n(chance / count as f64, count)).collect()
}

/// Which of the uncontrollable `events` comes by chance, if any.
fn draw_event(setup: &Setup, state: &State, events: &[Event], dice: &mut impl Rng) -> Option<Event> {
    if setup.traffic.kind == TrafficKind::Adversarial {
        let &event = events.choose(dice)?;
        return dice.random_bool(PRESSURE).then_some(event);
    }
    let (own, others) = by_source(setup, state, events.iter().copied());
    if let Some(event) = draw(&own, dice) {
        return Some(event);
    }
    // Every stream throws its die, even one with no event to send, so that a seed gives the same run in every release.
    let mut sending = Vec::new();
    for (events, rate) in streams(setup, &others) {
        if dice.random_bool(rate) && !events.is_empty() {
            sending.push(events);
        }
    }
    sending.choose(dice).and_then(|events| events.choose(dice)).copied()
}

/// The chance that [`send`] sends each of the `possible` events, in their order.
pub fn chances(
    setup: &Setup,
    state: &State,
    possible: &[(Event, State)],
    oracle: &mut Oracle<World>,
) -> Result<Vec<f64>, SearchError> {
    let events: Vec<Event> = possible.iter().map(|&(event, _)| event).collect();
    if setup.traffic.kind == TrafficKind::Random {
        return Ok(random_chances(setup, state, &events));
    }
    Ok(match most_hurtful(setup, possible, oracle)? {
        Some(sure) => events.iter().map(|&event| f64::from(event == sure)).collect(),
        None => by_outcome(&setup.world, &events, |events| vec![PRESSURE / events.len() as f64; events.len()]),
    })
}

/// The chance of each of the uncontrollable `steps` under random traffic.
pub fn random_chances(setup: &Setup, state: &State, steps: &[Event]) -> Vec<f64> {
    by_outcome(&setup.world, steps, |events| chances_of_events(setup, state, events))
}

fn chances_of_events(setup: &Setup, state: &State, possible: &[Event]) -> Vec<f64> {
    let (mut found, others) = by_source(setup, state, possible.iter().copied());
    let left = (1.0 - found.iter().map(|(_, chance)| chance).sum::<f64>()).max(0.0);
    let mut streams = streams(setup, &others);
    streams.retain(|(events, _)| !events.is_empty());
    // Each stream throws its own die, and those that come up share the tick equally.
    let mut shares = vec![0.0; streams.len()];
    for thrown in 1_u32..1 << streams.len() {
        let came_up = |index: usize| thrown & (1 << index) != 0;
        let each = streams.iter().enumerate().map(|(index, (_, rate))| if came_up(index) { *rate } else { 1.0 - rate });
        let share = each.product::<f64>() / f64::from(thrown.count_ones());
        (0..streams.len()).filter(|&index| came_up(index)).for_each(|index| shares[index] += share);
    }
    for ((events, _), share) in streams.iter().zip(shares) {
        found.extend(events.iter().map(|&event| (event, left * share / events.len() as f64)));
    }
    let chance = |event: &Event| found.iter().find(|(other, _)| other == event).map_or(0.0, |&(_, chance)| chance);
    possible.iter().map(chance).collect()
}

/// The chance of `event` on a tick, if the scenario or else the automata give it one.
pub fn own_chance(setup: &Setup, state: &State, event: Event) -> Option<f64> {
    let of_the_model = || setup.world.own_chance(state, event).filter(|_| !setup.traffic.ignore_probabilities);
    setup.chances.get(setup.world.alphabet().name(event)).copied().or_else(of_the_model)
}

/// The changes to the plant that may take this tick, each with its chance.
pub fn changes(world: &World, state: &State, tick: usize) -> Vec<(Event, f64)> {
    let mut chances = Vec::new();
    for (event, timing) in world.changes(state, tick) {
        match timing {
            Timing::Now => return vec![(event, 1.0)],
            Timing::ByChance(chance) => chances.push((event, chance)),
        }
    }
    at_most_certain(chances)
}

/// Draws one of some events that exclude each other, or none. With no events, no die is thrown.
pub fn draw(chances: &[(Event, f64)], dice: &mut impl Rng) -> Option<Event> {
    if chances.is_empty() {
        return None;
    }
    let mut throw: f64 = dice.random();
    for &(event, chance) in chances {
        throw -= chance;
        if throw < 0.0 {
            return Some(event);
        }
    }
    None
}

/// Scales `chances` down if they add up to more than 1.
pub fn at_most_certain(mut chances: Vec<(Event, f64)>) -> Vec<(Event, f64)> {
    let total = chances.iter().map(|(_, chance)| chance).sum::<f64>().max(1.0);
    chances.iter_mut().for_each(|(_, chance)| *chance /= total);
    chances
}

/// Splits `events` into those that have a chance of their own, with that chance, and the others.
fn by_source(setup: &Setup, state: &State, events: impl Iterator<Item = Event>) -> (Vec<(Event, f64)>, Vec<Event>) {
    let (mut own, mut others) = (Vec::new(), Vec::new());
    for event in events {
        match own_chance(setup, state, event) {
            Some(chance) => own.push((event, chance)),
            None => others.push(event),
        }
    }
    (at_most_certain(own), others)
}

/// Each stream's share of `events`, and its rate.
fn streams(setup: &Setup, events: &[Event]) -> Vec<(Vec<Event>, f64)> {
    let members = |stream| events.iter().copied().filter(|&event| setup.world.stream(event) == stream).collect();
    setup.world.info().streams.iter().map(|&stream| (members(stream), setup.traffic.rate(stream).chance())).collect()
}

/// The event that forces a breach soonest, if any forces one.
pub fn most_hurtful(
    setup: &Setup,
    possible: &[(Event, State)],
    oracle: &mut Oracle<World>,
) -> Result<Option<Event>, SearchError> {
    let depth = (setup.supervision.depth().unwrap_or(0) + ADVANTAGE).max(MIN_DEPTH);
    let mut quickest = None;
    for (event, target) in possible {
        if let Some(needed) = oracle.lost_at(target, depth)?
            && quickest.is_none_or(|(_, least)| needed < least)
        {
            quickest = Some((*event, needed));
        }
    }
    Ok(quickest.map(|(event, _)| event))
}
