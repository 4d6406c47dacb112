//! An error or a breach, kept in sight for long enough to read while the run goes on.

use crate::sim::Status;

const SECONDS: f64 = 6.0;

pub struct Alarm {
    /// The tick at which the incident began.
    pub tick: usize,
    pub status: Status,
    /// What was at risk, or what was broken.
    pub root_cause: String,
    pub expires: f64,
}

impl Alarm {
    pub fn new(tick: usize, status: Status, root_cause: String, now: f64) -> Self {
        Self { tick, status, root_cause, expires: now + SECONDS }
    }
}
