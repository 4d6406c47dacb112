//! The long jobs behind the tabs: an analysis, a search for repairs, a diagnosis of the requirements, and a sweep.

use std::sync::{Arc, Mutex};

use super::diagnosis::{Asking, Diagnosis};
use super::job::{Job, Start};
use super::practice::Practice;
use super::sweeps::Sweeps;
use crate::analysis::Report;
use crate::analysis::exact::Verdicts;
use crate::base::{Event, Limits, SearchError, budgets};
use crate::explain::findings::Finding;
use crate::explain::repairs::{self, Repair};
use crate::explain::study::{Extras, Study};
use crate::plants::world::World;
use crate::platform;
use crate::scenario::Problem;
use crate::sim::{History, Setup};
use crate::supervisors::SupervisorConfig;

pub struct Analysed {
    pub world: Arc<World>,
    pub report: Report,
    /// The cause, if K↑ would be empty with no requirements too.
    pub plant_blocks: Option<String>,
    pub findings: Vec<Finding>,
    /// Whether the offline supervisor accepts a state.
    pub accepts: Verdicts,
}

/// The last analysis that was started, with what it depends on.
pub struct Attempt {
    world: Arc<World>,
    supervision: SupervisorConfig,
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
    pub diagnosis: Option<Diagnosis>,
    /// The ticks that a lesson's page opens with.
    pub page_ticks: Option<Job<History>>,
    pub practice: Practice,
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
    pub fn analyse_if_cheap(&mut self, context: &egui::Context, problem: &Problem) {
        let (setup, world) = (&problem.setup, &problem.setup.world);
        if self.analysis_of(world).is_none() && self.attempt_on(world).is_none() {
            let cheap =
                if world.has_rules() { budgets::UNASKED_AIRSPACE_ANALYSIS } else { world.info().state_budget / 8 };
            self.start_analysis(context, setup, self.budget.unwrap_or(cheap).min(cheap), Start::Unasked);
        }
        if self.analysis_of(world).is_some_and(|analysed| analysed.report.supervisor.states == 0) {
            self.repair(context, problem);
        }
    }

    /// Lets `ask` start work on the diagnosis of `problem`.
    pub fn diagnose(
        &mut self,
        context: &egui::Context,
        problem: &Problem,
        start: Start,
        ask: fn(&mut Diagnosis, Asking),
    ) {
        let asking = Asking::new(context, start, problem.plant(), self.budget);
        ask(self.diagnosis.get_or_insert_with(|| Diagnosis::of(problem)), asking);
    }

    pub fn attempt_on(&self, world: &World) -> Option<&Attempt> {
        self.attempt.as_ref().filter(|attempt| *attempt.world == *world)
    }

    /// Cancels and forgets every job and result that is about anything but `problem` and `opening`.
    pub fn keep_only_those_of(&mut self, problem: &Problem, opening: &[Event]) {
        let setup = &problem.setup;
        self.diagnosis.take_if(|diagnosis| !diagnosis.is_of(problem));
        let is_stale = |attempt: &mut Attempt| {
            attempt.world != setup.world || !attempt.supervision.is_analysed_as(&setup.supervision)
        };
        if self.attempt.take_if(is_stale).is_some() {
            self.analysing = None;
            // Freeing millions of states is no work for the drawing thread.
            self.analysed.take().into_iter().for_each(|earlier| _ = platform::spawn(move || drop(earlier)));
        }
        self.repairs.take_if(|repairs| repairs.world != setup.world);
        self.sweeps.keep_only_that_of(setup, opening);
    }

    fn start_analysis(&mut self, context: &egui::Context, setup: &Setup, budget: u64, start: Start) {
        let world = setup.world.clone();
        let supervision = setup.supervision.clone();
        let earlier = self.analysed.take();
        self.attempt =
            Some(Attempt { world: world.clone(), supervision: supervision.clone(), budget, start, failure: None });
        self.analysing = Some(Job::start(context, move |limits| {
            drop(earlier);
            analyse(world, &supervision, &limits, budget).map_err(|error| error.to_string())
        }));
    }

    /// Starts the search for rules that give a supervisor, unless it is under way or done.
    pub fn repair(&mut self, context: &egui::Context, problem: &Problem) {
        let world = &problem.setup.world;
        if self.repairs.as_ref().is_some_and(|repairs| repairs.world == *world) {
            return;
        }
        let found: Arc<Mutex<Vec<Repair>>> = Arc::default();
        let (searched, requirements) = (world.clone(), problem.requirements());
        let shared = found.clone();
        let waker = context.clone();
        let job = Job::start(context, move |limits| {
            let mut report = |repair: Repair| {
                shared.lock().iter_mut().for_each(|found| found.push(repair.clone()));
                waker.request_repaint();
            };
            repairs::search(&searched, &requirements, &limits, &mut report).map_err(|error| error.to_string())
        });
        self.repairs = Some(Repairs { world: world.clone(), job: Some(job), found });
    }

    /// Takes in what has finished. Returns a failure, if there was one in something that the user asked for.
    pub fn poll(&mut self) -> Option<String> {
        self.diagnosis.iter_mut().for_each(Diagnosis::poll);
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
        let failure = repaired.and_then(Result::err).map(|cause| format!("The search for repairs stopped: {cause}."));
        failure.or_else(|| self.sweeps.poll())
    }

    pub fn are_running(&self) -> bool {
        self.analysing.is_some()
            || self.page_ticks.is_some()
            || self.practice.is_busy()
            || self.diagnosis.as_ref().is_some_and(Diagnosis::is_working)
            || self.sweeps.job.is_some()
            || self.sweeps.sequel.is_some()
            || self.repairs.as_ref().is_some_and(|repairs| repairs.job.is_some())
    }
}

fn analyse(
    world: Arc<World>,
    supervision: &SupervisorConfig,
    limits: &Limits,
    budget: u64,
) -> Result<Analysed, SearchError> {
    let study = Study::of(&world, Extras { measures: true, facts_of: Some(supervision) }, budget, limits)?;
    Ok(Analysed {
        findings: study.findings(&world),
        report: study.report,
        plant_blocks: study.plant_blocks,
        accepts: study.accepts,
        world,
    })
}
