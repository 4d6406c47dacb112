//! The two long jobs behind the tabs: an analysis and a sweep.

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
        Self { largest_window: 24, seeds: 4, ticks: 500 }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Start {
    #[default]
    OnRequest,
    /// Because its tab was opened.
    Unasked,
}

/// The last analysis that was started.
pub struct Attempt {
    world: Arc<World>,
    pub budget: u64,
    start: Start,
    pub failure: Option<String>,
}

#[derive(Default)]
pub struct Studies {
    attempt: Option<Attempt>,
    pub analysing: Option<Job<Analysed>>,
    analysed: Option<Analysed>,
    /// `None` for the default.
    pub budget: Option<u64>,
    pub sweeping: Option<Job<()>>,
    pub sweep_size: SweepSize,
    /// What the points are of.
    pub sweep: Option<Sweep>,
    sweep_start: Start,
    pub sweep_failure: Option<String>,
    points: Arc<Mutex<Vec<Point>>>,
}

impl Studies {
    pub fn analysis_of(&self, world: &World) -> Option<&Analysed> {
        self.analysed.as_ref().filter(|analysed| *analysed.world == *world)
    }

    pub fn analyse(&mut self, context: &egui::Context, world: &Arc<World>) {
        self.start_analysis(context, world, self.budget.unwrap_or(world.traits().state_budget), Start::OnRequest);
    }

    /// Once for each plant, with a budget that runs out in a second or two.
    pub fn analyse_if_cheap(&mut self, context: &egui::Context, world: &Arc<World>) {
        if self.analysis_of(world).is_none() && self.attempt_on(world).is_none() {
            let cheap = world.traits().state_budget / 8;
            self.start_analysis(context, world, self.budget.unwrap_or(cheap).min(cheap), Start::Unasked);
        }
    }

    pub fn attempt_on(&self, world: &World) -> Option<&Attempt> {
        self.attempt.as_ref().filter(|attempt| *attempt.world == *world)
    }

    /// For when the plant has changed.
    pub fn abandon_analysis(&mut self) {
        (self.analysing, self.attempt) = (None, None);
    }

    fn start_analysis(&mut self, context: &egui::Context, world: &Arc<World>, budget: u64, start: Start) {
        let (world, earlier) = (world.clone(), self.analysed.take());
        self.attempt = Some(Attempt { world: world.clone(), budget, start, failure: None });
        self.analysing = Some(Job::start(context, move |limits| {
            // Freeing millions of states is no work for the drawing thread.
            drop(earlier);
            analyse(world, &limits, budget).map_err(|error| error.to_string())
        }));
    }

    pub fn start_sweep(&mut self, context: &egui::Context, setup: &Setup, opening: &[Event]) {
        self.launch_sweep(context, setup, opening, Start::OnRequest);
    }

    /// Unless the last sweep was of the same thing. A decision that is not cheap ends it.
    pub fn sweep_unless_swept(&mut self, context: &egui::Context, setup: &Setup, opening: &[Event]) {
        let is_swept = self.sweep.as_ref().is_some_and(|sweep| sweep.is_of(setup, opening));
        if !is_swept {
            self.launch_sweep(context, setup, opening, Start::Unasked);
        }
    }

    fn launch_sweep(&mut self, context: &egui::Context, setup: &Setup, opening: &[Event], start: Start) {
        const CHEAP_DECISION: u64 = 50_000;
        let SweepSize { largest_window, seeds, ticks } = self.sweep_size;
        let (attitudes, windows) = (Attitude::BOTH.to_vec(), 1..=largest_window);
        let sweep = Sweep { setup: setup.clone(), opening: opening.to_vec(), attitudes, windows, seeds, ticks };
        (self.sweep, self.points) = (Some(sweep.clone()), Arc::default());
        (self.sweep_start, self.sweep_failure) = (start, None);
        let points = self.points.clone();
        self.sweeping = Some(Job::start(context, move |limits| {
            let limits = if start == Start::Unasked { limits.with_budget(CHEAP_DECISION) } else { limits };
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

    /// Takes in what has finished. Returns a failure, if there was one in something that the user asked for.
    pub fn poll(&mut self) -> Option<String> {
        match (Job::poll(&mut self.analysing), &mut self.attempt) {
            (Some(Ok(analysed)), _) => self.analysed = Some(analysed),
            (Some(Err(cause)), Some(attempt)) => {
                let news = format!("The analysis stopped: {cause}.");
                attempt.failure = Some(cause);
                return (attempt.start == Start::OnRequest).then_some(news);
            }
            _ => {}
        }
        let cause = self.sweep_failure.insert(Job::poll(&mut self.sweeping)?.err()?);
        (self.sweep_start == Start::OnRequest).then(|| format!("The sweep stopped: {cause}."))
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
