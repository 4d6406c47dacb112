//! An error or a breach, kept in sight for long enough to read while the run goes on.

use crate::gui::background::results::Fix;
use crate::sim::Status;

const SECONDS: f64 = 6.0;

pub struct Alarm {
    /// The tick at which the incident began.
    pub tick: usize,
    pub status: Status,
    /// What was at risk, or what was broken.
    pub root_cause: String,
    /// The way out that was on offer then.
    pub fix: Option<Fix>,
    pub expires: f64,
}

impl Alarm {
    pub fn new(tick: usize, status: Status, root_cause: String, fix: Option<Fix>, now: f64) -> Self {
        Self { tick, status, root_cause, fix, expires: now + SECONDS }
    }
}
