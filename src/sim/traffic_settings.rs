//! The traffic's settings.

use serde::{Deserialize, Serialize};

use crate::base::text::excerpt;
use crate::plants::world::Stream;

/// The chance of something on one tick.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Rate(f64);

impl Rate {
    pub fn clamped(chance: f64) -> Self {
        Self(if chance.is_nan() { 0.0 } else { chance.clamp(0.0, 1.0) })
    }

    pub fn chance(self) -> f64 {
        self.0
    }
}

impl std::str::FromStr for Rate {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let chance = text.parse().ok().filter(|chance| (0.0..=1.0).contains(chance));
        chance.map(Self).ok_or_else(|| format!("a rate is a chance from 0 to 1, not {text}"))
    }
}

impl<'de> Deserialize<'de> for Rate {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        f64::deserialize(deserializer)?.to_string().parse().map_err(serde::de::Error::custom)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum TrafficKind {
    /// Uncontrollable events come by chance, at the set rates.
    #[default]
    #[serde(alias = "Random")]
    Random,
    /// They are chosen to hurt, by looking deeper than the supervisor.
    #[serde(alias = "Adversarial")]
    Adversarial,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Traffic {
    pub kind: TrafficKind,
    pub arrivals: Rate,
    pub departures: Rate,
    /// For a plant made of automata: the chance that one of its uncontrollable events comes.
    pub uncontrollable: Rate,
    /// Whether to pass over the probabilities that the automata's transitions carry.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub ignore_probabilities: bool,
}

impl Default for Traffic {
    fn default() -> Self {
        Self {
            kind: TrafficKind::Random,
            arrivals: Rate(0.15),
            departures: Rate(0.06),
            uncontrollable: Rate(0.5),
            ignore_probabilities: false,
        }
    }
}

impl Traffic {
    pub fn rate(&self, stream: Stream) -> Rate {
        match stream {
            Stream::Arrivals => self.arrivals,
            Stream::Departures => self.departures,
            Stream::Uncontrollable => self.uncontrollable,
        }
    }

    pub fn set_rate(&mut self, stream: Stream, rate: Rate) {
        match stream {
            Stream::Arrivals => self.arrivals = rate,
            Stream::Departures => self.departures = rate,
            Stream::Uncontrollable => self.uncontrollable = rate,
        }
    }
}

impl std::str::FromStr for TrafficKind {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().to_lowercase().as_str() {
            "random" => Ok(Self::Random),
            "adversarial" => Ok(Self::Adversarial),
            _ => Err(format!("traffic is random or adversarial, not `{}`", excerpt(text))),
        }
    }
}
