//! The long jobs behind the tabs: an analysis, a search for other rules, and a sweep.

use std::sync::{Arc, Mutex};

use super::job::{Job, Start};
use super::sweeps::Sweeps;
use crate::analysis::{self, Report};
use crate::base::{Limits, SearchError, budgets};
use crate::explain::findings::{self, Finding};
use crate::explain::repairs::{self, Repair};
use crate::plants::world::{OwnState, State, World, with_plant};
use crate::sim::{History, Setup};
use crate::supervisors::{Fact, SupervisorConfig};

type Verdicts = Box<dyn Fn(&State) -> Option<bool> + Send>;

pub struct Analysed {
    pub world: Arc<World>,
    pub report: Report,
    pub findings: Vec<Finding>,
    /// Whether the offline supervisor accepts a state.
    pub accepts: Verdicts,
}

/// The last analysis that was started.
pub struct Attempt {
    world: Arc<World>,
    pub budget: u64,
    start: Start,
    pub failure: Option<String>,
}

/// The search for rules under which a problem would have a supervisor.
pub struct Repairs {
    world: Arc<World>,
    pub job: Option<Job<()>>,
    found: Arc<Mutex<Vec<Repair>>>,
}

impl Repairs {
    pub fn found(&self) -> Vec<Repair> {
        self.found.lock().map(|found| found.clone()).unwrap_or_default()
    }
}

#[derive(Default)]
pub struct Jobs {
    attempt: Option<Attempt>,
    pub analysing: Option<Job<Analysed>>,
    analysed: Option<Analysed>,
    /// The budget that the user has set for an analysis, or `None` for the default.
    pub budget: Option<u64>,
    pub sweeps: Sweeps,
    pub repairs: Option<Repairs>,
    /// The ticks that a lesson's page opens with.
    pub page_ticks: Option<Job<History>>,
}

impl Jobs {
    pub fn analysis_of(&self, world: &World) -> Option<&Analysed> {
        self.analysed.as_ref().filter(|analysed| *analysed.world == *world)
    }

    pub fn analyse(&mut self, context: &egui::Context, setup: &Setup) {
        self.start_analysis(context, setup, self.budget.unwrap_or(setup.world.info().state_budget), Start::OnRequest);
    }

    /// Starts an analysis once for each plant, with a budget that runs out in a few seconds. For an airspace it is enough
    /// for the one that the window opens on, with a cell or two more.
    pub fn analyse_if_cheap(&mut self, context: &egui::Context, setup: &Setup) {
        let world = &setup.world;
        if self.analysis_of(world).is_none() && self.attempt_on(world).is_none() {
            let cheap =
                if world.has_rules() { budgets::UNASKED_AIRSPACE_ANALYSIS } else { world.info().state_budget / 8 };
            self.start_analysis(context, setup, self.budget.unwrap_or(cheap).min(cheap), Start::Unasked);
        }
        if self.analysis_of(world).is_some_and(|analysed| analysed.report.supervisor.states == 0) && world.has_rules() {
            self.repair(context, world);
        }
    }

    pub fn attempt_on(&self, world: &World) -> Option<&Attempt> {
        self.attempt.as_ref().filter(|attempt| *attempt.world == *world)
    }

    /// Cancels and forgets the analysis, for when the plant has changed.
    pub fn abandon_analysis(&mut self) {
        self.analysing = None;
        self.attempt = None;
        self.repairs = None;
    }

    fn start_analysis(&mut self, context: &egui::Context, setup: &Setup, budget: u64, start: Start) {
        let world = setup.world.clone();
        let supervision = setup.supervision.clone();
        let earlier = self.analysed.take();
        self.attempt = Some(Attempt { world: world.clone(), budget, start, failure: None });
        self.analysing = Some(Job::start(context, move |limits| {
            // Freeing millions of states is no work for the drawing thread.
            drop(earlier);
            analyse(world, &supervision, &limits, budget).map_err(|error| error.to_string())
        }));
    }

    /// Starts the search for rules that give a supervisor, unless it is under way or done.
    pub fn repair(&mut self, context: &egui::Context, world: &Arc<World>) {
        if self.repairs.as_ref().is_some_and(|repairs| repairs.world == *world) {
            return;
        }
        let found: Arc<Mutex<Vec<Repair>>> = Arc::default();
        let searched = world.clone();
        let shared = found.clone();
        let waker = context.clone();
        let job = Job::start(context, move |limits| {
            let mut report = |repair: Repair| {
                shared.lock().iter_mut().for_each(|found| found.push(repair.clone()));
                waker.request_repaint();
            };
            repairs::search(&searched, &limits, &mut report).map_err(|error| error.to_string())
        });
        self.repairs = Some(Repairs { world: world.clone(), job: Some(job), found });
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
        let repaired = self.repairs.as_mut().and_then(|repairs| Job::poll(&mut repairs.job));
        let failure =
            repaired.and_then(Result::err).map(|cause| format!("The search for other rules stopped: {cause}."));
        failure.or_else(|| self.sweeps.poll())
    }

    pub fn are_running(&self) -> bool {
        self.analysing.is_some()
            || self.page_ticks.is_some()
            || self.sweeps.job.is_some()
            || self.repairs.as_ref().is_some_and(|repairs| repairs.job.is_some())
    }
}

fn analyse(
    world: Arc<World>,
    supervision: &SupervisorConfig,
    limits: &Limits,
    budget: u64,
) -> Result<Analysed, SearchError> {
    let (report, measures, accepts) = with_plant!(&*world, plant => {
        let analysis = analysis::analyze(plant, &limits.or_budget(budget))?;
        let report = analysis.report().clone();
        let measures = (report.starts == 1).then(|| analysis.measures(plant, limits)).transpose()?;
        let verdicts = analysis.into_verdicts();
        (report, measures, Box::new(move |state: &State| verdicts(OwnState::within(state)?)) as Verdicts)
    });
    let facts = Fact::modular_window(&world).into_iter().chain(supervision.facts(&world, limits).unwrap_or_default());
    let findings = findings::of_report(&world, &report)
        .into_iter()
        .chain(measures.iter().flat_map(|measures| findings::of_measures(&world, &report, measures)))
        .chain(facts.map(|fact| Finding { topic: fact.topic.to_owned(), text: fact.sentence, exhibit: None }))
        .collect();
    Ok(Analysed { world, report, findings, accepts })
}
