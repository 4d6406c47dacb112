//! Attitudes, costs and windows.

use std::fmt;

use serde::Serialize;

/// What to assume about strings that are still pending at the edge of the window.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Attitude {
    /// Pending strings are assumed to turn out well.
    Optimistic,
    /// Pending strings are assumed to turn out badly.
    Conservative,
}

impl Attitude {
    pub(crate) const BOTH: [Self; 2] = [Self::Optimistic, Self::Conservative];

    pub(crate) fn other(self) -> Self {
        if self == Self::Optimistic { Self::Conservative } else { Self::Optimistic }
    }

    /// Whether a node of this cost is kept.
    pub fn accepts(self, cost: Cost) -> bool {
        match self {
            Self::Optimistic => cost != Cost::Infinite,
            Self::Conservative => cost == Cost::Zero,
        }
    }
}

impl fmt::Display for Attitude {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimistic => "optimistic",
            Self::Conservative => "conservative",
        })
    }
}

/// A node's cost-to-go, which gives both attitudes' labels at once. Ordered 0 < U < ∞.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Cost {
    /// Proved safe within the window.
    Zero,
    /// The window is too short to tell.
    Undecided,
    /// Proved lost within the window.
    Infinite,
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Zero => "0",
            Self::Undecided => "U",
            Self::Infinite => "∞",
        })
    }
}

/// How many events ahead a supervisor looks: N.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Window(Option<u16>);

impl Window {
    /// The largest bounded window.
    pub const MAX: u16 = 10_000;

    /// A window that reaches as far as it takes, within the budget.
    pub const UNBOUNDED: Self = Self(None);

    /// A window of `events`, or `None` unless that is from 1 to [`MAX`](Self::MAX).
    pub const fn new(events: u16) -> Option<Self> {
        if events >= 1 && events <= Self::MAX { Some(Self(Some(events))) } else { None }
    }

    /// N, unless the window is unbounded.
    pub const fn events(self) -> Option<u16> {
        self.0
    }

    pub(crate) fn clamped(events: u16) -> Self {
        Self(Some(events.clamp(1, Self::MAX)))
    }
}

impl fmt::Display for Window {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(events) => events.fmt(f),
            None => f.pad("unbounded"),
        }
    }
}

impl std::str::FromStr for Window {
    type Err = BadWindow;

    fn from_str(text: &str) -> Result<Self, BadWindow> {
        match text.trim() {
            "unbounded" | "inf" | "∞" => Ok(Self::UNBOUNDED),
            number => {
                number.parse().ok().and_then(Self::new).ok_or_else(|| BadWindow(crate::base::text::excerpt(text)))
            }
        }
    }
}

/// Text that is not a [`Window`].
#[derive(Clone, Debug, thiserror::Error)]
#[error("a window is a whole number from 1 to {max}, or `unbounded`, not `{0}`", max = Window::MAX)]
pub struct BadWindow(String);
