//! Everything about a run that a user can set.

use std::sync::Arc;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use crate::explain::why::{Basis, Case};
use crate::plant::Event;
use crate::supervisor::{Attitude, Decision, Window};
use crate::world::{Situation, World};

#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    pub world: Arc<World>,
    pub supervision: Supervision,
    pub traffic: Traffic,
    pub seed: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Supervision {
    pub algorithm: Algorithm,
    pub attitude: Attitude,
    pub window: Window,
    /// For VLP-PO.
    pub priority: Vec<Event>,
}

impl Supervision {
    pub fn take_stance(&mut self, stance: Stance) {
        match stance {
            Stance::Optimistic => self.attitude = Attitude::Optimistic,
            Stance::Conservative => self.attitude = Attitude::Conservative,
            Stance::Offline => (self.algorithm, self.window) = (Algorithm::VlpS, Window::UNBOUNDED),
        }
    }

    pub fn is_offline(&self) -> bool {
        self.algorithm == Algorithm::VlpS && self.window == Window::UNBOUNDED
    }

    pub fn basis(&self) -> Basis {
        match self.algorithm {
            Algorithm::Tree | Algorithm::Recursive | Algorithm::Vlp => Basis::Tree,
            Algorithm::VlpS => Basis::StateGraph,
            Algorithm::VlpPo => Basis::Estimate,
        }
    }

    /// Sets out one of this supervisor's decisions to be explained.
    pub fn case<'a>(&self, situation: &'a Situation, decision: &'a Decision) -> Case<'a> {
        Case { situation, decision, basis: self.basis(), attitude: self.attitude, window: self.depth() }
    }

    /// N, where the decisions are those of the lookahead tree.
    pub fn tree_depth(&self) -> Option<u16> {
        self.depth().filter(|_| self.basis() == Basis::Tree)
    }

    /// N, where there is one.
    pub fn depth(&self) -> Option<u16> {
        self.window.events().filter(|_| self.algorithm != Algorithm::VlpPo)
    }
}

impl std::fmt::Display for Supervision {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.algorithm {
            Algorithm::VlpPo => f.write_str("vlp-po, for safety alone: it ignores marking"),
            _ if self.is_offline() => f.write_str("offline (vlp-s, unbounded)"),
            algorithm => write!(f, "{}, {}, N = {}", algorithm.name(), self.attitude, self.window),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum Algorithm {
    /// Algorithm 1, literally: builds the whole tree
    Tree,
    /// Algorithm 2: backward over the layers, reusing the last tree
    Recursive,
    /// Algorithm 3, with a record for each state: the same answers, fast
    #[default]
    Vlp,
    /// Algorithms 4 and 5: on the state graph, so it recognises cycles
    VlpS,
    /// Partial observation, for safety alone: it ignores marking
    VlpPo,
}

impl Algorithm {
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    pub fn summary(self) -> String {
        self.to_possible_value().and_then(|value| value.get_help().map(ToString::to_string)).unwrap_or_default()
    }

    pub fn needs_bounded_window(self) -> bool {
        matches!(self, Self::Tree | Self::Recursive)
    }
}

/// An attitude as users name it, which includes having no need of one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Stance {
    /// Pending strings will turn out well
    #[default]
    #[serde(alias = "Optimistic")]
    Optimistic,
    /// Pending strings will turn out badly
    #[serde(alias = "Conservative")]
    Conservative,
    /// The supremal supervisor, which takes no window
    #[serde(alias = "Offline")]
    Offline,
}

impl From<Attitude> for Stance {
    fn from(attitude: Attitude) -> Self {
        if attitude == Attitude::Optimistic { Self::Optimistic } else { Self::Conservative }
    }
}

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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum TrafficKind {
    /// Uncontrollable events come by chance, at the set rates
    #[default]
    #[serde(alias = "Random")]
    Random,
    /// They are chosen to hurt, by looking deeper than the supervisor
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
}

impl Default for Traffic {
    fn default() -> Self {
        Self { kind: TrafficKind::Random, arrivals: Rate(0.15), departures: Rate(0.06), uncontrollable: Rate(0.5) }
    }
}
