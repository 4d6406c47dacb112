//! “Another like this”: a new position for a question, from a seed.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::instance::Instance;
use super::kind::ExerciseKind;
use super::{stages, to_an_error};
use crate::base::{Attitude, Limits, Plant, SearchError, budgets, plant};
use crate::explain::stage::Stage;
use crate::plants::world::World;
use crate::supervisors::Oracle;

const TRIES: usize = 150;
const LONGEST_WALK: usize = 16;

/// How much a question has to teach.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Worth {
    Nothing,
    Little,
    Much,
}

/// A question like `last` on the same plant, or `None` if none was found. A plant has only one least valid window for each
/// attitude, so that question is followed by one about a position.
pub fn like(
    kind: ExerciseKind,
    last: &Instance,
    seed: u64,
    limits: &Limits,
) -> Result<Option<(ExerciseKind, Instance)>, SearchError> {
    let kind = if kind == ExerciseKind::LeastWindow { ExerciseKind::LeastWindowHere } else { kind };
    let (mut dice, mut best) = (ChaCha8Rng::seed_from_u64(seed), None);
    let is_the_last = |own: &Instance| {
        let has_a_window = kind != ExerciseKind::LeastWindowHere;
        (own.situation().state(), own.attitude) == (last.situation().state(), last.attitude)
            && (own.window == last.window || !has_a_window)
    };
    last.with_an_oracle(&limits.or_budget(budgets::ANOTHER_QUESTION), |oracle| {
        for _ in 0..TRIES {
            match candidate(kind, last, &mut dice, oracle) {
                Ok((Worth::Nothing, _)) => {}
                Ok((_, own)) if is_the_last(&own) => {}
                Ok((Worth::Much, own)) => return Ok(Some((kind, own))),
                Ok((Worth::Little, own)) => _ = best.get_or_insert((kind, own)),
                Err(error) if error.is_for_lack_of_room() => {}
                Err(error) => return Err(error),
            }
        }
        Ok(best)
    })
}

/// A random position that the optimist allows, at a window near the last one.
fn candidate(
    kind: ExerciseKind,
    last: &Instance,
    dice: &mut ChaCha8Rng,
    oracle: &mut Oracle<World>,
) -> Result<(Worth, Instance), SearchError> {
    let window = dice.random_range(last.window.saturating_sub(1).max(1)..=(last.window + 1).min(last.window.max(5)));
    let mut own = Instance { trace: Vec::new(), attitude: Attitude::Optimistic, window, world: last.world.clone() };
    let (world, mut state) = (&*last.world, last.world.start());
    for _ in 0..dice.random_range(0..=LONGEST_WALK) {
        let (enabled, mut steps) = (own.enabled_in(&state, oracle)?.unwrap_or_default(), plant::steps(world, &state));
        // Uncontrollable events are often the more numerous, and would fill the plant before anything had moved.
        let moves_next = !enabled.is_empty() && dice.random_bool(0.5);
        steps.retain(|(event, target)| {
            world.is_legal(target) && (enabled.contains(event) || !(moves_next || world.is_controllable(*event)))
        });
        let Some((event, target)) = steps.choose(dice) else { break };
        own.trace.push(*event);
        state = target.clone();
    }
    own.attitude = last.attitude;
    Ok((worth(kind, &mut own, oracle)?, own))
}

/// It lowers the window of a tree that is too large to label.
fn worth(kind: ExerciseKind, own: &mut Instance, oracle: &mut Oracle<World>) -> Result<Worth, SearchError> {
    let (world, state) = (own.world.clone(), own.situation().state().clone());
    let judged = |is_askable: bool, is_good: bool| match (is_askable, is_good) {
        (false, _) => Worth::Nothing,
        (true, false) => Worth::Little,
        (true, true) => Worth::Much,
    };
    Ok(match kind {
        ExerciseKind::Enabled => {
            let moves = Vec::from_iter(
                world.listed_steps(&state).into_iter().filter(|&(event, _)| world.is_controllable(event)),
            );
            let enabled = own.enabled_in(&state, oracle)?.unwrap_or_default();
            // Above N = 1, some move should take lookahead to judge.
            let is_telling =
                |(event, target): &(_, _)| !enabled.contains(event) && (own.window == 1 || world.is_legal(target));
            judged(!moves.is_empty(), !enabled.is_empty() && moves.iter().any(is_telling))
        }
        ExerciseKind::Stages => {
            let Some(tree) = stages::Tree::of(own, oracle.limits)? else { return Ok(Worth::Nothing) };
            let is_busy =
                [Stage::Legality, Stage::Supremal, Stage::Action].iter().all(|&stage| !tree.key(stage).is_empty());
            own.window = tree.instance.window;
            judged(tree.strings().len() > 1, is_busy && tree.strings().len() <= 25)
        }
        ExerciseKind::LeastWindow | ExerciseKind::LeastWindowHere => {
            // A good question turns on a verdict that is settled within a few events, but not at once.
            let (mut is_good, is_optimistic) = (false, own.attitude == Attitude::Optimistic);
            for (_, target) in world.listed_steps(&state).iter().filter(|&&(event, _)| world.is_controllable(event)) {
                let levels = if is_optimistic { oracle.lost_at(target, 5)? } else { oracle.won_at(target, 5)? };
                is_good |= levels.is_some_and(|levels| levels > 0);
            }
            judged(true, is_good && oracle.lost_at(&state, 8)?.is_none())
        }
        ExerciseKind::TraceToError => {
            let way =
                to_an_error::shortest(own, &state, &|_, enabled| enabled, budgets::ANOTHER_WAY_TO_AN_ERROR, oracle)?;
            judged(way != Some(Vec::new()), way.is_some_and(|way| (2..=6).contains(&way.len())))
        }
        ExerciseKind::Neighbours | ExerciseKind::Supervisor => Worth::Nothing,
    })
}
