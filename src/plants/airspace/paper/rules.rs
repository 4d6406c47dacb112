//! The airspace's parameters.

use serde::{Deserialize, Serialize};

use crate::base::in_range::in_range;
use crate::plants::airspace::layout::Marking;
use crate::plants::airspace::layout_rules::{CommonRules, number, values_around};

/// The rules of the airspace. Times count actions. Every value of these types fits the packed state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Rules {
    /// How many actions an arrival may wait at its gate.
    #[serde(deserialize_with = "in_range")]
    pub max_arrival_delay: u8,
    /// How many actions a departure may wait on the runway.
    #[serde(deserialize_with = "in_range")]
    pub max_departure_delay: u8,
    /// The separation of departures that leave by the same gate.
    #[serde(deserialize_with = "in_range")]
    pub exit_gap: u8,
    /// The separation of arrivals at the same gate.
    #[serde(deserialize_with = "in_range")]
    pub arrival_gap: u8,
    /// The separation of take-offs.
    #[serde(deserialize_with = "in_range")]
    pub departure_gap: u8,
    /// No notification comes once this many aircraft are airborne or waiting.
    #[serde(deserialize_with = "in_range")]
    pub max_aircraft: Option<u8>,
    /// Whether there is an action in which nobody moves.
    pub hold: bool,
    /// Where the airspace may rest.
    pub marking: Marking,
    /// For each of the [requirements](Self::REQUIREMENTS), whether it is left out. A scenario says so in its `without`.
    #[serde(skip)]
    pub(crate) waived: [bool; 3],
}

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
        waived: [false; 3],
    };

    /// The rules that the tower must keep. The others are kept by its neighbours.
    pub(crate) const REQUIREMENTS: [&str; 3] = ["max_arrival_delay", "max_departure_delay", "exit_gap"];

    /// The names of those requirements in the layout of the same airspace, each with its index.
    pub(crate) const AS_DRAWN: [(usize, &str); 4] =
        [(0, "arrivals.wait"), (1, "departures.wait"), (2, "Exit1.gap"), (2, "Exit3.gap")];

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

    /// The waits and the gaps, in the order of the names.
    fn figures(&mut self) -> [&mut u8; 5] {
        [
            &mut self.max_arrival_delay,
            &mut self.max_departure_delay,
            &mut self.exit_gap,
            &mut self.arrival_gap,
            &mut self.departure_gap,
        ]
    }

    /// Each rule with its value, as [`set`](Self::set) takes them.
    pub(crate) fn values(mut self) -> Vec<(&'static str, String)> {
        let most = self.max_aircraft.map_or("none".to_owned(), |most| most.to_string());
        let common =
            [most, self.hold.to_string(), if self.marking == Marking::Empty { "empty" } else { "served" }.to_owned()];
        Self::NAMES.into_iter().zip(self.figures().map(|value| value.to_string()).into_iter().chain(common)).collect()
    }

    /// Each rule with its other values, the nearest first.
    pub(crate) fn other_values(mut self) -> Vec<(String, Vec<String>)> {
        let common = CommonRules::other_values(self.max_aircraft, self.hold, self.marking);
        let values = self.figures().map(|value| values_around(*value)).into_iter().chain(common);
        Self::NAMES.map(str::to_owned).into_iter().zip(values).collect()
    }

    /// Sets the field called `rule` from text.
    ///
    /// # Errors
    /// When there is no such rule, or `value` is not one that it takes.
    pub fn set(&mut self, rule: &str, value: &str) -> Result<(), BadRule> {
        if let Some((_, figure)) = Self::NAMES.into_iter().zip(self.figures()).find(|(name, _)| *name == rule) {
            *figure = number(rule, value).map_err(BadRule)?;
            return Ok(());
        }
        let common =
            CommonRules { max_aircraft: &mut self.max_aircraft, hold: &mut self.hold, marking: &mut self.marking };
        common.set(rule, value, &Self::NAMES).map_err(BadRule)
    }
}
