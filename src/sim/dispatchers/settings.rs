//! The list of dispatchers, and their settings.

use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::base::text::{excerpt, listed, suggestion};
use crate::supervisors::SettingError;

/// Who chooses among the enabled moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Dispatcher {
    /// A rule of thumb, with no lookahead.
    #[default]
    Urgent,
    /// Serves whichever part has been away from rest longest.
    Fair,
    /// Takes the most reward that it can guarantee within its horizon.
    #[serde(alias = "worst-case")]
    WorstCase,
    /// Takes the most expected reward within its horizon.
    Expected,
    /// As `Expected`, with chances and rewards that it learns as it goes.
    Learning,
    /// Takes the most expected reward with no horizon. It needs the whole closed loop.
    Optimum,
}

impl Dispatcher {
    pub(crate) const ALL: [Self; 6] =
        [Self::Urgent, Self::Fair, Self::WorstCase, Self::Expected, Self::Learning, Self::Optimum];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Urgent => "urgent",
            Self::Fair => "fair",
            Self::WorstCase => "worst-case",
            Self::Expected => "expected",
            Self::Learning => "learning",
            Self::Optimum => "optimum",
        }
    }

    pub(crate) fn summary(self) -> &'static str {
        match self {
            Self::Urgent => "A rule of thumb, with no lookahead",
            Self::Fair => "Serves whichever part has been away from rest longest",
            Self::WorstCase => "The most reward that it can guarantee over H events",
            Self::Expected => "The most expected reward over H ticks, under the traffic's own chances",
            Self::Learning => "The same, under chances and rewards that it learns as it goes",
            Self::Optimum => "The Markov optimum: the most expected reward with no horizon, by value iteration",
        }
    }

    /// The name of the figure that this dispatcher gives each move.
    pub(crate) fn measure(self) -> &'static str {
        match self {
            Self::Urgent => "urgency",
            Self::Fair => "events to rest",
            Self::WorstCase => "guaranteed reward",
            Self::Expected | Self::Learning | Self::Optimum => "expected reward",
        }
    }

    pub(crate) fn has_a_horizon(self) -> bool {
        matches!(self, Self::WorstCase | Self::Expected | Self::Learning)
    }
}

impl std::str::FromStr for Dispatcher {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        let wanted = text.trim().to_lowercase().replace('_', "-");
        let names = Self::ALL.map(Self::name);
        Self::ALL.into_iter().find(|dispatcher| dispatcher.name() == wanted).ok_or_else(|| {
            SettingError(format!(
                "there is no dispatcher `{}`{}; they are {}",
                excerpt(text),
                suggestion(text, names),
                listed(names, "and")
            ))
        })
    }
}

/// A dispatcher with its settings.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DispatcherSettings {
    /// Who chooses.
    pub dispatcher: Dispatcher,
    /// H: how many ticks ahead the dispatcher plans and risk is reckoned, from 1 to 1,000.
    pub horizon: u16,
    /// The weight that [`Dispatcher::Learning`] gives to each new tick: above 0, and at most 1.
    pub learning_rate: f64,
}

impl From<Dispatcher> for DispatcherSettings {
    fn from(dispatcher: Dispatcher) -> Self {
        Self { dispatcher, ..Self::default() }
    }
}

impl Dispatcher {
    /// This dispatcher, planning `horizon` ticks ahead.
    pub fn with_horizon(self, horizon: u16) -> DispatcherSettings {
        DispatcherSettings { horizon, ..self.into() }
    }
}

impl Default for DispatcherSettings {
    fn default() -> Self {
        Self { dispatcher: Dispatcher::Urgent, horizon: 10, learning_rate: 0.01 }
    }
}

impl DispatcherSettings {
    pub(crate) const HORIZONS: RangeInclusive<u16> = 1..=1000;

    /// H, if the dispatcher heeds it.
    pub(crate) fn heeded_horizon(self) -> Option<u16> {
        self.dispatcher.has_a_horizon().then_some(self.horizon)
    }

    pub(crate) fn check(self) -> Result<(), SettingError> {
        let refuse = |cause| Err(SettingError(cause));
        if !Self::HORIZONS.contains(&self.horizon) {
            return refuse(format!("`horizon` is from 1 to {}, not {}", Self::HORIZONS.end(), self.horizon));
        }
        if !(self.learning_rate > 0.0 && self.learning_rate <= 1.0) {
            return refuse(format!("`learning_rate` is above 0 and at most 1, not {}", self.learning_rate));
        }
        Ok(())
    }
}

impl fmt::Display for DispatcherSettings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.dispatcher.name())?;
        self.heeded_horizon().map_or(Ok(()), |horizon| write!(f, ", H = {horizon}"))
    }
}
