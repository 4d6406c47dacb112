//! The settings of the traffic and the dispatcher, each declared once. The supervisors declare their own.

use super::figure::Slot;
use super::usage::{Cause, Usage};
use crate::plants::world::Stream;

pub struct RunSetting {
    /// Its name as a flag, in a link and in Python.
    pub name: &'static str,
    /// Its field in a file. One with none is part of the record `traffic`, which is always stated as a whole.
    pub field: Option<&'static str>,
    /// How the command line offers it. One with none can't be typed.
    pub flag: Option<Flag>,
    pub slot: Slot,
    /// Why it can have no effect.
    pub ignored: fn(&Usage) -> Cause,
}

pub struct Flag {
    pub heading: &'static str,
    pub value_name: &'static str,
    pub help: &'static str,
}

const fn flag(heading: &'static str, value_name: &'static str, help: &'static str) -> Option<Flag> {
    Some(Flag { heading, value_name, help })
}

pub const IGNORE_PROBABILITIES: &str = "ignore-probabilities";

pub static RUN_SETTINGS: [RunSetting; 14] = [
    RunSetting {
        name: "traffic",
        field: None,
        flag: flag("Traffic", "KIND", "Whether uncontrollable events come by chance, or are chosen to hurt"),
        slot: Slot::Kind(|setup| &mut setup.traffic.kind),
        ignored: |usage| usage.ignores_traffic(),
    },
    RunSetting {
        name: "arrivals",
        field: None,
        flag: flag("Traffic", "P", "The chance of an arrival on each tick"),
        slot: Slot::Rate(|setup| &mut setup.traffic.arrivals),
        ignored: |usage| usage.ignores_stream(Stream::Arrivals),
    },
    RunSetting {
        name: "departures",
        field: None,
        flag: flag("Traffic", "P", "The chance of a departure on each tick"),
        slot: Slot::Rate(|setup| &mut setup.traffic.departures),
        ignored: |usage| usage.ignores_stream(Stream::Departures),
    },
    RunSetting {
        name: "rate",
        field: None,
        flag: flag("Traffic", "P", "For automata, the chance of an uncontrollable event on each tick"),
        slot: Slot::Rate(|setup| &mut setup.traffic.uncontrollable),
        ignored: |usage| usage.ignores_stream(Stream::Uncontrollable),
    },
    RunSetting {
        name: IGNORE_PROBABILITIES,
        field: None,
        flag: None,
        slot: Slot::Switch(|setup| &mut setup.traffic.ignore_probabilities),
        ignored: |_| None,
    },
    RunSetting {
        name: "chance",
        field: Some("chances"),
        flag: flag(
            "Traffic",
            "EVENT=P",
            "One uncontrollable event's own chance, on each tick on which it is active (repeatable)",
        ),
        slot: Slot::ByEvent(|setup| &mut setup.chances),
        ignored: |usage| usage.ignores_chances(),
    },
    RunSetting {
        name: "seed",
        field: Some("seed"),
        flag: flag("Traffic", "S", "One seed gives one output"),
        slot: Slot::Seed(|setup| &mut setup.seed),
        ignored: |usage| usage.ignores_dice(),
    },
    RunSetting {
        name: "dispatcher",
        field: Some("dispatcher"),
        flag: flag(
            "Dispatcher",
            "NAME",
            "Who chooses among the enabled moves [default: the scenario's, which is usually urgent]",
        ),
        slot: Slot::Dispatcher(|setup| &mut setup.dispatching.dispatcher),
        ignored: |_| None,
    },
    RunSetting {
        name: "horizon",
        field: Some("horizon"),
        flag: flag("Dispatcher", "H", "How far the dispatcher plans, and how far risk is reckoned [default: 10]"),
        slot: Slot::Horizon(|setup| &mut setup.dispatching.horizon),
        ignored: |usage| usage.ignores_horizon(),
    },
    RunSetting {
        name: "learning-rate",
        field: Some("learning_rate"),
        flag: flag("Dispatcher", "RATE", "The weight that `learning` gives to each new tick [default: 0.01]"),
        slot: Slot::Number(|setup| &mut setup.dispatching.learning_rate),
        ignored: |usage| usage.ignores_learning(),
    },
    RunSetting {
        name: "reward",
        field: Some("rewards"),
        flag: flag(
            "Dispatcher",
            "EVENT=R",
            "What an event earns (repeatable). With none given, each flight or action earns 1",
        ),
        slot: Slot::ByEvent(|setup| &mut setup.rewards.by_event),
        ignored: |usage| usage.ignores_rewards(),
    },
    RunSetting {
        name: "waiting-cost",
        field: Some("waiting_cost"),
        flag: flag("Dispatcher", "COST", "What each part that is away from rest costs on each tick [default: 0.02]"),
        slot: Slot::Number(|setup| &mut setup.rewards.waiting_cost),
        ignored: |usage| usage.ignores_rewards(),
    },
    RunSetting {
        name: "penalty",
        field: Some("penalty"),
        flag: flag("Dispatcher", "COST", "What an error, a breach or a gridlock costs [default: 20]"),
        slot: Slot::Number(|setup| &mut setup.rewards.penalty),
        ignored: |usage| usage.ignores_rewards(),
    },
    RunSetting {
        name: "discount",
        field: Some("discount"),
        flag: flag("Dispatcher", "FACTOR", "What a reward is worth if it comes a tick later [default: 0.98]"),
        slot: Slot::Number(|setup| &mut setup.rewards.discount),
        ignored: |usage| usage.ignores_discount(),
    },
];
