//! The sweep behind the Compare tab.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use super::job::{Job, Start};
use crate::base::{Attitude, Event, Window, budgets};
use crate::sim::sweep::{Point, Sweep};
use crate::sim::{Dispatcher, Setup};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// Both attitudes, against N.
    Window,
    /// Some dispatchers, against H.
    Horizon,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SweepPlan {
    pub axis: Axis,
    pub largest_window: u16,
    pub largest_horizon: u16,
    pub dispatchers: BTreeSet<Dispatcher>,
    pub seeds: u64,
    pub ticks: u64,
}

impl Default for SweepPlan {
    fn default() -> Self {
        let dispatchers = [Dispatcher::Urgent, Dispatcher::Expected, Dispatcher::Optimum].into();
        Self { axis: Axis::Window, largest_window: 24, largest_horizon: 8, dispatchers, seeds: 4, ticks: 500 }
    }
}

impl SweepPlan {
    fn of(&self, setup: &Setup, opening: &[Event]) -> Sweep {
        let mut sweep = Sweep::of(setup, opening, self.seeds, self.ticks);
        match self.axis {
            Axis::Window => {
                // A planner would see past the supervisor, and hide what N does.
                sweep.dispatchers = vec![Dispatcher::Urgent];
                sweep.attitudes = Attitude::BOTH.to_vec();
                let smallest = setup.supervision.smallest_window();
                sweep.windows = (smallest..=self.largest_window.max(smallest)).map(Window::clamped).collect();
            }
            Axis::Horizon => {
                sweep.dispatchers = self.dispatchers.iter().copied().collect();
                sweep.horizons = (1..=self.largest_horizon).collect();
            }
        }
        sweep
    }
}

#[derive(Default)]
pub struct Sweeps {
    pub plan: SweepPlan,
    pub job: Option<Job<()>>,
    /// The sweep that the points belong to.
    pub latest: Option<(Axis, Sweep)>,
    pub failure: Option<String>,
    start: Start,
    points: Arc<Mutex<Vec<Point>>>,
}

impl Sweeps {
    /// Cancels and forgets a sweep of anything but `setup` and `opening`.
    pub fn keep_only_that_of(&mut self, setup: &Setup, opening: &[Event]) {
        let is_stale =
            |(axis, sweep): &(Axis, Sweep)| *axis != self.plan.axis || !sweep.is_like(&self.plan.of(setup, opening));
        if self.latest.as_ref().is_some_and(is_stale) {
            *self = Self { plan: self.plan.clone(), ..Self::default() };
        }
    }

    /// Starts a sweep, unless there has been one. A decision that is not cheap ends it.
    pub fn start_unless_swept(&mut self, context: &egui::Context, setup: &Setup, opening: &[Event]) {
        if self.latest.is_none() {
            self.start(context, setup, opening, Start::Unasked);
        }
    }

    pub fn start(&mut self, context: &egui::Context, setup: &Setup, opening: &[Event], start: Start) {
        let sweep = self.plan.of(setup, opening);
        self.latest = Some((self.plan.axis, sweep.clone()));
        self.points = Arc::default();
        self.start = start;
        self.failure = None;
        let points = self.points.clone();
        self.job = Some(Job::start(context, move |limits| {
            let limits =
                if start == Start::Unasked { limits.with_budget(budgets::UNASKED_SWEEP_DECISION) } else { limits };
            let report = |point: &Point| points.lock().iter_mut().for_each(|points| points.push(point.clone()));
            sweep.run(&limits, report).map(drop).map_err(|error| error.to_string())
        }));
    }

    /// The points that are finished so far, in order.
    pub fn points(&self) -> Vec<Point> {
        let mut points = self.points.lock().map(|points| points.clone()).unwrap_or_default();
        points.sort_by_key(Point::order);
        points
    }

    /// Returns a failure, if the user asked for the sweep.
    pub fn poll(&mut self) -> Option<String> {
        let cause = self.failure.insert(Job::poll(&mut self.job)?.err()?);
        (self.start == Start::OnRequest).then(|| format!("The sweep stopped: {cause}."))
    }
}
