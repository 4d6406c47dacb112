//! Many runs: each attitude at each window, over several seeds, on every core.

use rayon::prelude::*;
use serde::Serialize;

use super::{Run, Setup, Tally, Tower};
use crate::limits::{Limits, SearchError};
use crate::plant::Event;
use crate::supervisor::{Attitude, Window};

#[derive(Clone, Debug)]
pub struct Sweep {
    pub setup: Setup,
    pub opening: Vec<Event>,
    pub attitudes: Vec<Attitude>,
    pub windows: std::ops::RangeInclusive<u16>,
    /// Counting up from the setup's own.
    pub seeds: u64,
    pub ticks: u64,
}

/// One attitude at one window, over all the seeds.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Point {
    #[serde(serialize_with = "as_text")]
    pub attitude: Attitude,
    pub window: u16,
    pub ticks: u64,
    pub flights: u64,
    pub run_time_errors: u64,
    pub breaches: u64,
    pub gridlocks: u64,
    /// The share of ticks in error, on which the fallback was in charge.
    pub share_in_error: f64,
    /// Flights per 100 ticks; for automata, actions.
    pub throughput: f64,
    /// Actions waited per aircraft; for automata, ticks spent holding per action.
    pub mean_delay: f64,
    pub share_enabled: f64,
}

impl Point {
    /// Optimistic first, then by window.
    pub fn order(&self) -> (bool, u16) {
        (self.attitude == Attitude::Conservative, self.window)
    }
}

fn as_text<S: serde::Serializer>(attitude: &Attitude, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(attitude)
}

impl Sweep {
    pub fn points(&self) -> usize {
        self.attitudes.len() * self.windows.len()
    }

    /// Tells `report` each point as it is finished, small windows first, and returns them all in order.
    pub fn run(&self, limits: &Limits, report: impl Fn(&Point) + Sync) -> Result<Vec<Point>, SearchError> {
        let jobs =
            self.windows.clone().flat_map(|window| self.attitudes.iter().map(move |&attitude| (attitude, window)));
        // A pool of its own, so that an analysis never queues behind a sweep.
        let pool = rayon::ThreadPoolBuilder::new().build().map_err(|_| SearchError::OutOfMemory)?;
        let finished = |(attitude, window)| self.point(attitude, window, limits).inspect(&report);
        let mut points = pool.install(|| jobs.par_bridge().map(finished).collect::<Result<Vec<_>, _>>())?;
        points.sort_by_key(Point::order);
        Ok(points)
    }

    fn point(&self, attitude: Attitude, window: u16, limits: &Limits) -> Result<Point, SearchError> {
        let mut setup = self.setup.clone();
        (setup.supervision.attitude, setup.supervision.window) = (attitude, Window::clamped(window));
        let (mut tower, mut tally) = (Tower::for_a_long_run(), Tally::default());
        for offset in 0..self.seeds {
            setup.seed = self.setup.seed.wrapping_add(offset);
            tally.start_again();
            let mut run = Run::new(&setup, &self.opening, &mut tower, limits)?;
            (0..self.ticks).try_for_each(|_| run.tick(&mut tally).map(drop))?;
        }
        let ratio = |part: u64, whole: u64| (part as f64 / whole.max(1) as f64 * 1e6).round() / 1e6;
        let (done, mean_delay) = match setup.world.airspace() {
            Some(_) => (tally.flights, ratio(tally.total_delay, tally.admissions)),
            None => (tally.actions, ratio(tally.ticks_holding, tally.actions)),
        };
        Ok(Point {
            attitude,
            window,
            ticks: tally.ticks,
            flights: tally.flights,
            run_time_errors: tally.run_time_errors,
            breaches: tally.breaches,
            gridlocks: tally.gridlocks,
            share_in_error: ratio(tally.ticks_in_error, tally.ticks),
            throughput: ratio(100 * done, tally.ticks),
            mean_delay,
            share_enabled: ratio(tally.moves_enabled, tally.moves_active),
        })
    }
}
