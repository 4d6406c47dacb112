//! The sweep behind the Compare view, which is the command line's.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::job::{Job, Start};
use crate::base::{Attitude, Event, Monitor, Window, budgets};
use crate::experiment::grid::{Grid, Variation};
use crate::experiment::measure::Measure;
use crate::experiment::plan::Plan;
use crate::experiment::sweep::{Row, Sweep};
use crate::scenario::Problem;
use crate::sim::{Dispatcher, Setup};
use crate::supervisors::fork::Shared;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// Both attitudes, against N.
    Window,
    /// Some dispatchers, against H.
    Horizon,
}

/// What the view's controls are set to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SweepForm {
    pub axis: Axis,
    pub largest_window: u16,
    pub largest_horizon: u16,
    pub dispatchers: BTreeSet<Dispatcher>,
    pub variation: Option<Variation>,
    pub seeds: u64,
    pub ticks: u64,
}

impl Default for SweepForm {
    fn default() -> Self {
        let dispatchers = [Dispatcher::Urgent, Dispatcher::Expected, Dispatcher::Optimum].into();
        Self {
            axis: Axis::Window,
            largest_window: 24,
            largest_horizon: 12,
            dispatchers,
            variation: None,
            seeds: 4,
            ticks: 500,
        }
    }
}

impl SweepForm {
    fn plan(&self, setup: &Setup) -> Plan {
        let grid = Grid::of(Vec::from_iter(self.variation.clone())).unwrap_or_default();
        let mut plan = Plan { grid, ..Plan::of(setup, self.seeds, self.ticks) };
        match self.axis {
            Axis::Window => {
                // A planner would see past the supervisor, and hide what N does.
                plan.dispatchers = vec![Dispatcher::Urgent];
                plan.attitudes = Attitude::BOTH.to_vec();
                let smallest = setup.supervision.smallest_window();
                plan.windows = (smallest..=self.largest_window.max(smallest)).map(Window::clamped).collect();
            }
            Axis::Horizon => {
                plan.dispatchers = self.dispatchers.iter().copied().collect();
                plan.horizons = (1..=self.largest_horizon).collect();
            }
        }
        plan
    }

    fn key(&self, setup: &Setup, opening: &[Event]) -> Key {
        let plan = self.plan(setup);
        Key {
            setup: plan.first_setup(setup),
            opening: opening.to_vec(),
            axis: self.axis,
            dispatchers: plan.dispatchers,
            grid: plan.grid,
        }
    }
}

/// What a sweep is of. Its size and the settings that it sweeps are left out, so that changing those keeps the plot.
#[derive(PartialEq)]
struct Key {
    setup: Setup,
    opening: Vec<Event>,
    axis: Axis,
    dispatchers: Vec<Dispatcher>,
    grid: Grid,
}

/// A sweep once it has been planned, and the rows that are finished, by their case.
type Found = Option<(Arc<Sweep>, BTreeMap<usize, Row>)>;

/// What has been asked of a sweep's rows.
pub enum Sequel {
    Run(Box<Problem>),
    CommandLine(String),
}

pub struct Sweeps {
    pub form: SweepForm,
    /// What is plotted. Every measure is in the rows, so a change needs no new sweep.
    pub measure: Measure,
    pub job: Option<Job<()>>,
    pub sequel: Option<Job<Sequel>>,
    pub failure: Option<String>,
    key: Option<Key>,
    start: Start,
    found: Shared<Found>,
}

impl Default for Sweeps {
    fn default() -> Self {
        Self::idle(SweepForm::default(), Measure::RunTimeErrors)
    }
}

impl Sweeps {
    fn idle(form: SweepForm, measure: Measure) -> Self {
        Self {
            form,
            measure,
            job: None,
            sequel: None,
            failure: None,
            key: None,
            start: Start::default(),
            found: Shared::default(),
        }
    }

    /// Cancels and forgets a sweep of anything but `setup` and `opening`.
    pub fn keep_only_that_of(&mut self, setup: &Setup, opening: &[Event]) {
        if self.key.as_ref().is_some_and(|key| *key != self.form.key(setup, opening)) {
            *self = Self::idle(self.form.clone(), self.measure);
        }
    }

    /// Starts a sweep, unless there has been one. A decision that is not cheap ends it.
    pub fn start_unless_swept(&mut self, context: &egui::Context, problem: &Problem) {
        if self.key.is_none() {
            self.start(context, problem, Start::Unasked);
        }
    }

    pub fn start(&mut self, context: &egui::Context, problem: &Problem, start: Start) {
        let key = Some(self.form.key(&problem.setup, &problem.opening));
        *self = Self { key, start, ..Self::idle(self.form.clone(), self.measure) };
        let (plan, mut problem, found, waker) =
            (self.form.plan(&problem.setup), problem.clone(), self.found.clone(), context.clone());
        self.job = Some(Job::start(context, move |limits| {
            // As on the command line, naming dispatchers makes the probabilities in a plant's files count.
            if plan.names_dispatchers(&problem.setup) {
                problem.setup.traffic.ignore_probabilities = false;
            }
            let sweep = Arc::new(Sweep::of(&problem, plan)?);
            *found.lock() = Some((sweep.clone(), BTreeMap::new()));
            let limits =
                if start == Start::Unasked { limits.with_budget(budgets::UNASKED_SWEEP_DECISION) } else { limits };
            let report = |row: Row| {
                found.lock().iter_mut().for_each(|(_, rows)| _ = rows.insert(row.case, row.clone()));
                waker.request_repaint();
            };
            sweep.run(&limits, &Monitor::default(), &report).map_err(|error| error.to_string())
        }));
    }

    /// The sweep, with the rows that are finished so far, in order.
    pub fn found(&self) -> Option<(Arc<Sweep>, Vec<Row>)> {
        self.found.lock().as_ref().map(|(sweep, rows)| (sweep.clone(), rows.values().cloned().collect()))
    }

    /// Starts to play a typical run of the case with this index.
    pub fn find_a_run(&mut self, context: &egui::Context, case: usize) {
        let Some((sweep, rows)) = self.found() else { return };
        let (row, measure) = (rows.into_iter().find(|row| row.case == case), self.measure);
        self.sequel = row.map(|row| {
            Job::start(context, move |limits| {
                let run = sweep
                    .typical_run(&row, measure, &limits)
                    .map_err(|error| format!("The run was not played: {error}."))?;
                Ok(Sequel::Run(Box::new(run)))
            })
        });
    }

    pub fn find_the_command_line(&mut self, context: &egui::Context) {
        let flags = format!(" --intervals --plot plot.svg --measure {}", self.measure.name());
        self.sequel = self.found().map(|(sweep, _)| {
            Job::start(context, move |_| match sweep.command().line() {
                Ok(line) => Ok(Sequel::CommandLine(line + &flags)),
                Err(cause) => Err(format!("There is no command line: {cause}.")),
            })
        });
    }

    /// Returns a failure, if the user asked for the sweep.
    pub fn poll(&mut self) -> Option<String> {
        let cause = self.failure.insert(Job::poll(&mut self.job)?.err()?);
        (self.start == Start::OnRequest).then(|| format!("The sweep stopped: {cause}."))
    }
}
