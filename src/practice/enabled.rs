//! The question “which moves are enabled here?”

use std::collections::BTreeSet;

use super::instance::{Instance, ending_in_words};
use super::mark::{Grade, Mark};
use crate::base::text::listed;
use crate::base::{Event, Limits, SearchError};
use crate::explain::findings::Exhibit;
use crate::plants::world::{Situation, World};
use crate::supervisors::Oracle;

pub fn key(instance: &Instance, limits: &Limits) -> Result<BTreeSet<Event>, SearchError> {
    let enabled =
        instance.with_an_oracle(limits, |oracle| instance.enabled_in(instance.situation().state(), oracle))?;
    Ok(enabled.into_iter().flatten().collect())
}

pub fn mark(instance: &Instance, answer: Option<&BTreeSet<Event>>, limits: &Limits) -> Result<Mark, SearchError> {
    let (key, situation) = (key(instance, limits)?, instance.situation());
    let words = |&event: &Event| format!("“{}”", instance.world.label(&situation, event).words);
    let all = match key.len() {
        0 => format!("In that position, N = {} enables no move.", instance.window),
        _ => format!("In that position, N = {} enables {}.", instance.window, listed(key.iter().map(words), "and")),
    };
    // Enabling a move that loses is the graver mistake, so it is the one to show.
    let mistake = answer.and_then(|answer| answer.difference(&key).chain(key.difference(answer)).next());
    let Some(&event) = mistake else {
        return Ok(Mark { grade: Grade::of(answer, &key), sentence: all, exhibit: None });
    };
    let (why, exhibit) = instance.with_an_oracle(limits, |oracle| verdict(instance, &[], &situation, event, oracle))?;
    Ok(Mark { grade: Grade::Wrong, sentence: format!("{why} {all}"), exhibit: Some(exhibit) })
}

/// Why the move `event` is enabled or disabled in `situation`, to which `events` lead, and the line that shows it.
pub(super) fn verdict(
    instance: &Instance,
    events: &[Event],
    situation: &Situation,
    event: Event,
    oracle: &mut Oracle<World>,
) -> Result<(String, Exhibit), SearchError> {
    let world = &*instance.world;
    let (words, enabled) = (world.label(situation, event).words, instance.enabled_in(situation.state(), oracle)?);
    let target = situation.after(world, event).ok_or(SearchError::NotActive)?;
    let line = match enabled {
        Some(_) => oracle.line(target.state(), instance.window - 1)?.after(Some(event)),
        None => oracle.line(situation.state(), instance.window)?,
    };
    let verdict = match enabled {
        Some(enabled) if enabled.contains(&event) => "is enabled. With best play on both sides, its line",
        Some(_) => "is disabled. With best play on both sides, its line",
        None => "is disabled, since the position is an error. With best play on both sides, the line from here",
    };
    let sentence = format!("“{words}” {verdict} {}.", ending_in_words(world, situation, &line));
    Ok((sentence, Exhibit { focus: Some(event), ..instance.exhibit(events, line.events) }))
}
