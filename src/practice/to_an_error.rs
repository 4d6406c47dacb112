//! The question “give a trace that leads to an error”, and the search for a shortest one.

use indexmap::IndexMap;

use super::enabled::verdict;
use super::instance::{Instance, ending_in_words};
use super::mark::{Grade, Mark};
use crate::base::text::counted;
use crate::base::{Event, Limits, SearchError, Unit, budgets, plant};
use crate::plants::world::{State, World};
use crate::supervisors::Oracle;

/// Keeps those of a state's enabled moves that may be made.
pub(super) type Choice<'a> = &'a dyn Fn(&State, Vec<Event>) -> Vec<Event>;

/// A shortest string of the closed loop from `from` to an error, if there is one among `budget` states.
pub(super) fn shortest(
    instance: &Instance,
    from: &State,
    choice: Choice,
    budget: u64,
    oracle: &mut Oracle<World>,
) -> Result<Option<Vec<Event>>, SearchError> {
    let (world, limits) = (&*instance.world, oracle.limits.clone().with_budget(budget));
    let mut meter = limits.meter(budget, Unit::States);
    // Each state that has been reached, with the index of the one before it and the event between them.
    let mut reached = IndexMap::<State, Option<(usize, Event)>, foldhash::fast::FixedState>::default();
    reached.insert(from.clone(), None);
    for index in 0.. {
        let Some(state) = reached.get_index(index).map(|(state, _)| state.clone()) else { break };
        let Some(enabled) = instance.enabled_in(&state, oracle)? else {
            let hops = std::iter::successors(reached[index], |&(before, _)| reached[before]);
            return Ok(Some(Vec::from_iter(hops.map(|(_, event)| event)).into_iter().rev().collect()));
        };
        let moves = choice(&state, enabled);
        for (event, target) in plant::steps(world, &state) {
            if (!world.is_controllable(event) || moves.contains(&event)) && !reached.contains_key(&target) {
                meter.examine()?;
                reached.insert(target, Some((index, event)));
            }
        }
    }
    Ok(None)
}

/// A shortest trace from the position to an error, if there is any.
pub fn key(instance: &Instance, limits: &Limits) -> Result<Option<Vec<Event>>, SearchError> {
    instance.with_an_oracle(limits, |oracle| from(instance, instance.situation().state(), oracle))
}

fn from(instance: &Instance, state: &State, oracle: &mut Oracle<World>) -> Result<Option<Vec<Event>>, SearchError> {
    shortest(instance, state, &|_, enabled| enabled, budgets::WAY_TO_AN_ERROR, oracle)
}

/// An `answer` of `Some(None)` says that no trace leads to an error.
pub fn mark(instance: &Instance, answer: Option<Option<&[Event]>>, limits: &Limits) -> Result<Mark, SearchError> {
    instance.with_an_oracle(limits, |oracle| match answer {
        Some(Some(events)) => mark_a_trace(instance, events, oracle),
        _ => {
            let (situation, is_denied) = (instance.situation(), answer.is_some());
            Ok(match from(instance, situation.state(), oracle)? {
                Some(key) => Mark {
                    grade: if is_denied { Grade::Wrong } else { Grade::Shown },
                    sentence: match key[..] {
                        [] => "This position is an error already, so the empty trace does it.".to_owned(),
                        _ => format!("“{}” leads to an error.", instance.world.write_trace(&situation, &key)),
                    },
                    exhibit: Some(instance.exhibit(&[], key)),
                },
                None => Mark {
                    grade: if is_denied { Grade::Right } else { Grade::Shown },
                    sentence: "No trace that the supervisor allows from here leads to an error.".to_owned(),
                    exhibit: None,
                },
            })
        }
    })
}

fn mark_a_trace(instance: &Instance, events: &[Event], oracle: &mut Oracle<World>) -> Result<Mark, SearchError> {
    let world = &*instance.world;
    let situations = instance.situation().along(world, events);
    for (done, situation) in situations.iter().enumerate() {
        let Some(enabled) = instance.enabled_in(situation.state(), oracle)? else {
            let line = oracle.line(situation.state(), instance.window)?;
            let (ending, after) = (ending_in_words(world, situation, &line), counted(done, "event"));
            let sentence =
                format!("After {after} the supervisor has an error: with best play, the line from there {ending}.");
            return Ok(Mark {
                grade: Grade::Right,
                sentence,
                exhibit: Some(instance.exhibit(&events[..done], Vec::new())),
            });
        };
        if let Some(&event) =
            events.get(done).filter(|&&event| world.is_controllable(event) && !enabled.contains(&event))
        {
            let (why, exhibit) = verdict(instance, &events[..done], situation, event, oracle)?;
            let sentence = format!("The supervisor does not allow event {} of your trace. {why}", done + 1);
            return Ok(Mark { grade: Grade::Wrong, sentence, exhibit: Some(exhibit) });
        }
    }
    let (first, last) = (&situations[0], &situations[situations.len() - 1]);
    let fault = "The supervisor has no error anywhere along your trace.";
    let (sentence, exhibit) = match from(instance, first.state(), oracle)? {
        Some(key) => {
            (format!("{fault} It has one after “{}”.", world.write_trace(first, &key)), instance.exhibit(&[], key))
        }
        None => {
            let line = oracle.line(last.state(), instance.window)?;
            let ending = ending_in_words(world, last, &line);
            let sentence = format!("{fault} At its end the worst line {ending}. In fact no trace leads to an error.");
            (sentence, instance.exhibit(events, line.events))
        }
    };
    Ok(Mark { grade: Grade::Wrong, sentence, exhibit: Some(exhibit) })
}
