//! The two long jobs that the user starts: an analysis and a sweep.

use std::sync::{Arc, Mutex};

use super::job::Job;
use crate::analysis::{self, Report};
use crate::explain::findings::{self, Finding};
use crate::limits::{Limits, SearchError};
use crate::plant::Event;
use crate::sim::Setup;
use crate::sim::sweep::{Point, Sweep};
use crate::supervisor::Attitude;
use crate::world::{OwnState, State, World, with_plant};

type Verdicts = Box<dyn Fn(&State) -> Option<bool> + Send>;

pub struct Analysed {
    pub world: Arc<World>,
    pub report: Report,
    pub findings: Vec<Finding>,
    /// Whether the offline supervisor accepts a state.
    pub accepts: Verdicts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SweepSize {
    pub largest_window: u16,
    pub seeds: u64,
    pub ticks: u64,
}

impl Default for SweepSize {
    fn default() -> Self {
        Self { largest_window: 24, seeds: 8, ticks: 1000 }
    }
}

#[derive(Default)]
pub struct Studies {
    pub analysing: Option<Job<Analysed>>,
    analysed: Option<Analysed>,
    /// `None` for the default.
    pub budget: Option<u64>,
    pub sweeping: Option<Job<()>>,
    pub sweep_size: SweepSize,
    /// What the points are of.
    pub sweep: Option<Sweep>,
    points: Arc<Mutex<Vec<Point>>>,
}

impl Studies {
    pub fn analysis_of(&self, world: &World) -> Option<&Analysed> {
        self.analysed.as_ref().filter(|analysed| *analysed.world == *world)
    }

    pub fn analyse(&mut self, context: &egui::Context, world: Arc<World>) {
        let (budget, earlier) = (self.budget.unwrap_or(world.traits().state_budget), self.analysed.take());
        self.analysing = Some(Job::start(context, move |limits| {
            // Freeing millions of states is no work for the drawing thread.
            drop(earlier);
            analyse(world, &limits, budget).map_err(|error| error.to_string())
        }));
    }

    pub fn start_sweep(&mut self, context: &egui::Context, setup: &Setup, opening: &[Event]) {
        let SweepSize { largest_window, seeds, ticks } = self.sweep_size;
        let sweep = Sweep {
            setup: setup.clone(),
            opening: opening.to_vec(),
            attitudes: Attitude::BOTH.to_vec(),
            windows: 1..=largest_window,
            seeds,
            ticks,
        };
        (self.sweep, self.points) = (Some(sweep.clone()), Arc::default());
        let points = self.points.clone();
        self.sweeping = Some(Job::start(context, move |limits| {
            let report = |point: &Point| points.lock().iter_mut().for_each(|points| points.push(point.clone()));
            sweep.run(&limits, report).map(drop).map_err(|error| error.to_string())
        }));
    }

    /// Those finished so far, in order.
    pub fn points(&self) -> Vec<Point> {
        let mut points = self.points.lock().map(|points| points.clone()).unwrap_or_default();
        points.sort_by_key(Point::order);
        points
    }

    /// Takes in what has finished. Returns a failure, if there was one.
    pub fn poll(&mut self) -> Option<String> {
        match Job::poll(&mut self.analysing) {
            Some(Ok(analysed)) => self.analysed = Some(analysed),
            Some(Err(cause)) => return Some(format!("The analysis stopped: {cause}.")),
            None => {}
        }
        Job::poll(&mut self.sweeping)?.err().map(|cause| format!("The sweep stopped: {cause}."))
    }

    pub fn are_running(&self) -> bool {
        self.analysing.is_some() || self.sweeping.is_some()
    }
}

fn analyse(world: Arc<World>, limits: &Limits, budget: u64) -> Result<Analysed, SearchError> {
    let (report, measures, accepts) = with_plant!(&*world, plant => {
        let analysis = analysis::analyze(plant, &limits.or_budget(budget))?;
        let (report, measures) = (analysis.report().clone(), analysis.measures(plant, limits)?);
        let verdicts = analysis.into_verdicts();
        (report, measures, Box::new(move |state: &State| verdicts(OwnState::within(state)?)) as Verdicts)
    });
    let findings = findings::of_report(&world, &report)
        .into_iter()
        .chain(findings::of_measures(&world, &report, &measures))
        .collect();
    Ok(Analysed { world, report, findings, accepts })
}
