//! The traffic's settings.

use serde::{Deserialize, Serialize};

use crate::base::text::excerpt;
use crate::plants::world::Stream;
use crate::supervisors::SettingError;

/// The chance of something on one tick.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Rate(f64);

impl Rate {
    /// `None` unless `chance` is from 0 to 1.
    pub fn new(chance: f64) -> Option<Self> {
        (0.0..=1.0).contains(&chance).then_some(Self(chance))
    }

    pub(crate) fn clamped(chance: f64) -> Self {
        Self(if chance.is_nan() { 0.0 } else { chance.clamp(0.0, 1.0) })
    }

    /// The chance, from 0 to 1.
    pub fn chance(self) -> f64 {
        self.0
    }
}

impl std::str::FromStr for Rate {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        let rate = text.parse().ok().and_then(Self::new);
        rate.ok_or_else(|| SettingError(format!("a rate is a chance from 0 to 1, not {text}")))
    }
}

impl<'de> Deserialize<'de> for Rate {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        f64::deserialize(deserializer)?.to_string().parse().map_err(serde::de::Error::custom)
    }
}

/// How uncontrollable events are chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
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

/// How uncontrollable events come.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Traffic {
    /// Whether they come by chance or are chosen to hurt.
    pub kind: TrafficKind,
    /// In the airspace, the chance of an arrival on each tick.
    pub arrivals: Rate,
    /// In the airspace, the chance of a departure on each tick.
    pub departures: Rate,
    /// In any other plant, the chance on each tick that one of the active uncontrollable events comes.
    pub uncontrollable: Rate,
    /// Whether to pass over the probabilities that the automata's transitions carry.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) ignore_probabilities: bool,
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
    pub(crate) fn rate(&self, stream: Stream) -> Rate {
        match stream {
            Stream::Arrivals => self.arrivals,
            Stream::Departures => self.departures,
            Stream::Uncontrollable => self.uncontrollable,
        }
    }

    pub(crate) fn set_rate(&mut self, stream: Stream, rate: Rate) {
        match stream {
            Stream::Arrivals => self.arrivals = rate,
            Stream::Departures => self.departures = rate,
            Stream::Uncontrollable => self.uncontrollable = rate,
        }
    }
}

impl std::str::FromStr for TrafficKind {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        match text.trim().to_lowercase().as_str() {
            "random" => Ok(Self::Random),
            "adversarial" => Ok(Self::Adversarial),
            _ => Err(SettingError(format!("traffic is random or adversarial, not `{}`", excerpt(text)))),
        }
    }
}
