//! The settings that belong to the user, and not to a run.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

/// The range of speeds, in ticks a second.
pub const SPEEDS: RangeInclusive<f32> = 0.5..=30.0;

/// The user's preferences, which are remembered from one launch to the next.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub version: u32,
    pub is_dark: bool,
    pub zoom: f32,
    pub speed: f32,
    pub pauses_on_incidents: bool,
    pub has_motion: bool,
}

impl Default for Preferences {
    fn default() -> Self {
        Self { version: 1, is_dark: true, zoom: 1.0, speed: 1.0, pauses_on_incidents: false, has_motion: true }
    }
}
