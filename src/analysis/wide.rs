//! Counts that may not fit in 64 bits.

use std::fmt;

use num_bigint::BigUint;
use serde::Serialize;

use super::solved::Size;

/// A whole number of any size. It is displayed, and serialised as a string, with every digit.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct WideCount(pub(super) BigUint);

impl WideCount {
    /// The count, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }

    pub(super) fn saturated(&self) -> u64 {
        self.to_u64().unwrap_or(u64::MAX)
    }
}

impl From<u64> for WideCount {
    fn from(count: u64) -> Self {
        Self(count.into())
    }
}

impl fmt::Display for WideCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Serialize for WideCount {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A [`Size`] with counts of any size.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct WideSize {
    /// The number of states.
    pub states: WideCount,
    /// The number of transitions.
    pub transitions: WideCount,
}

impl WideSize {
    pub(super) fn saturated(&self) -> Size {
        Size { states: self.states.saturated(), transitions: self.transitions.saturated() }
    }
}

impl From<Size> for WideSize {
    fn from(size: Size) -> Self {
        Self { states: size.states.into(), transitions: size.transitions.into() }
    }
}

/// The counts of a [`Report`](super::Report), in full. Its own fields of these names stop at the largest number that they hold.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct WideCounts {
    /// How many initial states there are.
    pub starts: WideCount,
    /// How many of them K↑ keeps.
    pub safe_starts: WideCount,
    /// What legal strings reach.
    pub legal: WideSize,
    /// What is reachable under the supervisor.
    pub supervisor: WideSize,
}
