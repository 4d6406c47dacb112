//! The game “be the supervisor”: the player makes the moves for one shift, with the verdicts hidden.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::instance::{Instance, ending_in_words};
use crate::base::text::counted;
use crate::base::{Event, Limits, SearchError, budgets};
use crate::explain::HORIZON;
use crate::explain::last_choice::last_choice;
use crate::plants::world::{Situation, World};
use crate::supervisors::Oracle;

/// How many events a shift lasts, unless a rule is broken first.
pub const EVENTS: usize = 30;
/// How far ahead the neighbours look for a way to force a failure.
const NEIGHBOURS_WINDOW: u16 = 12;
const CHANCE_OF_A_CALL: f64 = 0.45;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Player {
    /// The player will move next, unless something happens first.
    MayMove,
    /// The player disables every move, and waits for something to happen.
    Holds,
}

/// The uncontrollable event that comes next in the instance's position, if one does. It is a random one, until the player
/// has slipped. From then on it is the one that forces a failure soonest.
pub fn call(instance: &Instance, player: Player, seed: u64, limits: &Limits) -> Result<Option<Event>, SearchError> {
    let (world, situation) = (&*instance.world, instance.situation());
    let active = world.listed_steps(situation.state()).into_iter().map(|(event, _)| event);
    let (moves, calls): (Vec<_>, Vec<_>) = active.partition(|&event| world.is_controllable(event));
    let forcing = instance.with_an_oracle(&limits.or_budget(budgets::WINDOW_LABELS), |oracle| {
        let levels = oracle.lost_at(situation.state(), NEIGHBOURS_WINDOW)?;
        levels.map(|levels| oracle.line(situation.state(), levels)).transpose()
    });
    // On a plant that is too large to look so far into, the neighbours only throw dice.
    let forcing = forcing.or_else(|error| if error.is_for_lack_of_room() { Ok(None) } else { Err(error) })?;
    let forcing = forcing.and_then(|line| line.events.first().copied()).filter(|event| calls.contains(event));
    let mut dice = ChaCha8Rng::seed_from_u64(seed);
    dice.set_stream(instance.trace.len() as u64);
    let comes = dice.random_bool(CHANCE_OF_A_CALL) || moves.is_empty() || player == Player::Holds;
    Ok(forcing.or(calls.choose(&mut dice).copied().filter(|_| comes)))
}

/// The first move of a shift that lost for certain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slip {
    /// How many events of the shift came before it.
    pub index: usize,
    pub event: Event,
    /// The least window at which the optimist disables it.
    pub window: u16,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Review {
    pub slip: Option<Slip>,
    pub sentence: String,
}

/// Looks back over the `events` that were played from the instance's position, as far ahead as the budget allows.
pub fn review(instance: &Instance, events: &[Event], limits: &Limits) -> Result<Review, SearchError> {
    let situations = instance.situation().along(&instance.world, events);
    instance.with_an_oracle(&limits.or_budget(budgets::WINDOW_LABELS), |oracle| {
        let mut depth = HORIZON;
        loop {
            match review_to(depth, &situations, events, oracle) {
                Err(error) if error.is_for_lack_of_room() && depth > 4 => depth /= 4,
                review => return review,
            }
        }
    })
}

fn review_to(
    depth: u16,
    situations: &[Situation],
    events: &[Event],
    oracle: &mut Oracle<World>,
) -> Result<Review, SearchError> {
    let (world, states) = (oracle.plant, Vec::from_iter(situations.iter().map(|own| own.state().clone())));
    for (played, state) in states.iter().enumerate() {
        if oracle.lost_at(state, depth)?.is_none() {
            continue;
        }
        let blame = last_choice(oracle, &states[..=played], &events[..played], depth)?;
        let Some((index, window)) = blame.and_then(|blame| Some((blame.index, blame.window?))) else {
            let sentence = "The shift was lost before you began: no supervisor could have saved it.".to_owned();
            return Ok(Review { slip: None, sentence });
        };
        let (event, before) = (events[index], &situations[index]);
        let line = oracle.line(&states[index + 1], window - 1)?.after(Some(event));
        let sentence = format!(
            "Event {} of the shift, “{}”, was the first move that lost for certain. N = {window} would have seen it: its line {}.",
            index + 1,
            world.label(before, event).words,
            ending_in_words(world, before, &line)
        );
        return Ok(Review { slip: Some(Slip { index, event, window }), sentence });
    }
    let moves = counted(events.iter().filter(|&&event| world.is_controllable(event)).count(), "move");
    Ok(Review {
        slip: None,
        sentence: format!("You made {moves}, and an optimist with N = {depth} would have enabled each."),
    })
}
