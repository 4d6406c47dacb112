//! A saved run gone through again, with the supervisor asked afresh.

use std::fmt;

use serde::Serialize;

use super::history::{Entry, History};
use super::simulator::Simulator;
use super::status::Status;
use super::step::{Actor, Step};
use super::tally::Tally;
use crate::base::{Limits, Plant, SearchError};
use crate::plants::world::World;
use crate::supervisors::Decision;

/// What going through a saved run again finds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Replay {
    /// The run's totals.
    pub tally: Tally,
    /// The first tick that this supervisor would not have had as it was recorded.
    pub first_difference: Option<Difference>,
}

/// A tick at which a recorded run and the supervisor disagree.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// The tick.
    pub tick: usize,
    what: String,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at tick {} {}", self.tick, self.what)
    }
}

pub fn go_through(history: &History, limits: &Limits) -> Result<Replay, SearchError> {
    let mut simulator = Simulator::for_a_long_run(history.setup_at(0), None);
    simulator.begin(history.setup_at(0), &[], limits)?;
    let mut found = Replay { tally: Tally::default(), first_difference: None };
    for (tick, entry) in history.entries().iter().enumerate() {
        if history.setup_changes_at(tick) {
            simulator.keep_up(history, tick, limits)?;
        }
        if !matches!(entry.step, Step::Event(_, Actor::Opening)) {
            let decision = simulator.decide(limits)?.clone();
            let world = &simulator.setup().world;
            let situation = simulator.situation();
            if found.first_difference.is_none() {
                let status = Status::of(world, situation.state(), &decision);
                found.first_difference =
                    difference(world, entry, status, &decision).map(|what| Difference { tick, what });
            }
            simulator.count(&mut found.tally, entry.step, limits)?;
        }
        simulator.take(entry.step, limits)?;
    }
    Ok(found)
}

fn difference(world: &World, entry: &Entry, status: Status, decision: &Decision) -> Option<String> {
    if let Some(recorded) = entry.status.filter(|&recorded| recorded != status) {
        let (now, then) = (status.name(), recorded.name());
        return Some(format!("the supervisor's answer is not the one recorded: {now}, where the record has {then}"));
    }
    let Step::Event(event, actor) = entry.step else { return None };
    let name = world.alphabet().name_in_trace(event);
    let is_enabled = decision.enables(event);
    match actor {
        Actor::Dispatcher if !is_enabled => {
            Some(format!("the dispatcher took `{name}`, which this supervisor disables"))
        }
        Actor::Traffic if !is_enabled => Some(format!("the traffic sent `{name}`, which this supervisor disables")),
        Actor::Fallback if !status.is_error() => Some(format!("the fallback took `{name}`, but there is no error")),
        _ => None,
    }
}
