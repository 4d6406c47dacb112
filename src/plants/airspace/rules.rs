//! The airspace's parameters.

use serde::{Deserialize, Deserializer, Serialize};

use crate::base::text::{excerpt, listed, suggestion};

/// Which states of the airspace are marked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Marking {
    /// No aircraft is airborne or waiting.
    #[serde(alias = "Empty")]
    Empty,
    /// No aircraft is waiting.
    #[serde(alias = "Served")]
    Served,
}

/// The rules of the airspace. Times count actions. Every value of these types fits the packed state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Rules {
    /// How many actions an arrival may wait at its gate.
    #[serde(deserialize_with = "byte")]
    pub max_arrival_delay: u8,
    /// How many actions a departure may wait on the runway.
    #[serde(deserialize_with = "byte")]
    pub max_departure_delay: u8,
    /// The separation of departures that leave by the same gate.
    #[serde(deserialize_with = "byte")]
    pub exit_gap: u8,
    /// The separation of arrivals at the same gate.
    #[serde(deserialize_with = "byte")]
    pub arrival_gap: u8,
    /// The separation of take-offs.
    #[serde(deserialize_with = "byte")]
    pub departure_gap: u8,
    /// No notification comes once this many aircraft are airborne or waiting.
    pub max_aircraft: Option<u8>,
    /// Whether there is an action in which nobody moves.
    pub hold: bool,
    /// Where the airspace may rest.
    pub marking: Marking,
}

fn byte<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u8, D::Error> {
    let value = i64::deserialize(deserializer)?;
    u8::try_from(value).map_err(|_| serde::de::Error::custom(format!("a rule takes {RANGE}, not {value}")))
}

const RANGE: &str = "a whole number from 0 to 255";

impl Default for Rules {
    fn default() -> Self {
        Self::MODIFIED
    }
}

/// An unknown rule, or a value that it can't take.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct BadRule(String);

impl Rules {
    /// The paper's first problem, which has no supervisor.
    pub const ORIGINAL: Self = Self { arrival_gap: 0, departure_gap: 0, max_aircraft: None, ..Self::AMENDED };

    /// The first problem with the paper's three added restrictions on the neighbours.
    pub const AMENDED: Self = Self { marking: Marking::Empty, ..Self::MODIFIED };

    /// `AMENDED`, marked whenever nobody is waiting.
    pub const MODIFIED: Self = Self {
        max_arrival_delay: 1,
        max_departure_delay: 10,
        exit_gap: 5,
        arrival_gap: 5,
        departure_gap: 10,
        max_aircraft: Some(5),
        hold: false,
        marking: Marking::Served,
    };

    const NAMES: [&str; 8] = [
        "max_arrival_delay",
        "max_departure_delay",
        "exit_gap",
        "arrival_gap",
        "departure_gap",
        "max_aircraft",
        "hold",
        "marking",
    ];

    /// For each rule, these rules with only that one changed, the least change first. Each comes with its `RULE=VALUE`.
    pub(crate) fn neighbours(self) -> Vec<Vec<(String, Self)>> {
        const FURTHEST: u8 = 12;
        const MAX_AIRCRAFT: u8 = 10;
        let around = |value: u8| -> Vec<String> {
            let both_ways = (1..=FURTHEST).flat_map(|by| [value.checked_add(by), value.checked_sub(by)]);
            both_ways.flatten().map(|value| value.to_string()).collect()
        };
        // With no aircraft at all there is nothing to supervise.
        let fewer =
            (1..self.max_aircraft.unwrap_or(MAX_AIRCRAFT).min(MAX_AIRCRAFT)).rev().map(|limit| limit.to_string());
        let values = [
            around(self.max_arrival_delay),
            around(self.max_departure_delay),
            around(self.exit_gap),
            around(self.arrival_gap),
            around(self.departure_gap),
            fewer.collect(),
            vec![(!self.hold).to_string()],
            vec![if self.marking == Marking::Empty { "served" } else { "empty" }.to_owned()],
        ];
        let changed = |rule: &str, value: String| {
            let mut rules = self;
            rules.set(rule, &value).ok().map(|()| (format!("{rule}={value}"), rules))
        };
        let of_rule =
            |(rule, values): (&str, Vec<String>)| values.into_iter().filter_map(|value| changed(rule, value)).collect();
        Self::NAMES.into_iter().zip(values).map(of_rule).collect()
    }

    /// Sets the field called `rule` from text.
    ///
    /// # Errors
    /// When there is no such rule, or `value` is not one that it takes.
    pub fn set(&mut self, rule: &str, value: &str) -> Result<(), BadRule> {
        let refuse = |takes: &str| BadRule(format!("`{rule}` takes {takes}, not `{}`", excerpt(value)));
        let number = || value.parse::<u8>().map_err(|_| refuse(RANGE));
        match (rule, value.to_lowercase().as_str()) {
            ("max_arrival_delay", _) => self.max_arrival_delay = number()?,
            ("max_departure_delay", _) => self.max_departure_delay = number()?,
            ("exit_gap", _) => self.exit_gap = number()?,
            ("arrival_gap", _) => self.arrival_gap = number()?,
            ("departure_gap", _) => self.departure_gap = number()?,
            ("max_aircraft", "none" | "unlimited") => self.max_aircraft = None,
            ("max_aircraft", _) => {
                self.max_aircraft = Some(number().map_err(|_| refuse(&format!("{RANGE} or `none`")))?)
            }
            ("hold", flag) => self.hold = flag.parse().map_err(|_| refuse("`true` or `false`"))?,
            ("marking", "empty") => self.marking = Marking::Empty,
            ("marking", "served") => self.marking = Marking::Served,
            ("marking", _) => return Err(refuse("`empty` or `served`")),
            _ => {
                let near = suggestion(rule, Self::NAMES);
                let all = listed(Self::NAMES, "and");
                return Err(BadRule(format!("there is no rule `{}`{near}; the rules are {all}", excerpt(rule))));
            }
        }
        Ok(())
    }
}
