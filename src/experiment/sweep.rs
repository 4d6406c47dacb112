//! Many runs: supervisors and dispatchers against each other, over several seeds, on every core.

use std::collections::BTreeMap;
use std::ops::Range;

use super::grid::Variant;
use super::interval::Estimate;
use super::measure::Measure;
use super::plan::Plan;
use crate::base::sorting::sort_by_key;
use crate::base::text::grouped;
use crate::base::{Attitude, Cost, Limits, Monitor, Plant, SearchError};
use crate::plants::world::Output;
use crate::platform;
use crate::scenario::{Bookmark, Problem};
use crate::sim::{Dispatcher, Run, Setup, Tally, starts};
use crate::supervisors::fork::Shared;

/// The most rows of one sweep, not counting those of single seeds.
const MOST_ROWS: usize = 100_000;

pub struct Sweep {
    pub problem: Problem,
    pub plan: Plan,
    pub variants: Vec<Variant>,
    /// In the order of the output: by variant, optimistic first, and then by window, dispatcher and horizon.
    pub cases: Vec<Case>,
    /// The indices of the cases, in the order in which they are run.
    schedule: Vec<usize>,
}

/// One supervisor with one dispatcher, on one variant of the problem.
pub struct Case {
    pub variant: usize,
    pub setup: Setup,
}

/// What the runs of one case came to.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// The index of the case.
    pub case: usize,
    /// One for each seed, in order.
    pub runs: Vec<Tally>,
    /// The optimistic errors that began where a window shorter by one would have seen nothing wrong.
    pub errors_newly_seen: u64,
    /// The gridlocks in which moves were disabled in a marked state.
    pub gridlocks_at_rest: u64,
}

impl Sweep {
    pub fn of(problem: &Problem, plan: Plan) -> Result<Self, String> {
        let variants = plan.grid.variants(problem)?;
        let mut cases = Vec::new();
        for (index, variant) in variants.iter().enumerate() {
            let setups = plan.setups(&variant.problem.setup);
            if setups.len() * variants.len() > MOST_ROWS {
                let rows = grouped(setups.len() * variants.len());
                return Err(format!("that is {rows} rows, and the limit is {}", grouped(MOST_ROWS)));
            }
            if let Some(widest) = setups.last().filter(|setup| setup.supervision.depth().is_some()) {
                widest.supervision.clone().checked_against(&widest.world).map_err(|error| error.to_string())?;
            }
            cases.extend(setups.into_iter().enumerate().map(|(turn, setup)| (turn, Case { variant: index, setup })));
        }
        sort_by_key(&mut cases, |(_, Case { variant, setup: Setup { supervision, dispatching, .. } })| {
            let is_conservative = supervision.attitude() == Some(Attitude::Conservative);
            (*variant, is_conservative, supervision.depth(), dispatching.dispatcher, dispatching.heeded_horizon())
        });
        let schedule =
            BTreeMap::from_iter(cases.iter().enumerate().map(|(index, (turn, case))| ((case.variant, *turn), index)));
        let cases = cases.into_iter().map(|(_, case)| case).collect();
        Ok(Self { problem: problem.clone(), plan, variants, cases, schedule: schedule.into_values().collect() })
    }

    pub fn output(&self) -> Output {
        self.problem.plant().info().output
    }

    pub fn count_of_runs(&self) -> u64 {
        (self.cases.len() as u64).saturating_mul(self.plan.seeds)
    }

    /// The seed with this index.
    pub fn seed(&self, index: u64) -> u64 {
        self.problem.setup.seed.wrapping_add(index)
    }

    /// Each seed's own value of `measure`.
    fn sample(&self, row: &Row, measure: Measure) -> Vec<f64> {
        row.runs.chunks(1).map(|run| measure.of(run, self.output())).collect()
    }

    pub fn estimate(&self, row: &Row, measure: Measure) -> Estimate {
        Estimate::of(&self.sample(row, measure))
    }

    /// Tells `report` each row as it is finished, which is in no fixed order, and counts the runs in `done`.
    pub fn run(&self, limits: &Limits, done: &Monitor, report: &(dyn Fn(Row) + Sync)) -> Result<(), SearchError> {
        let jobs = Vec::from_iter(
            self.schedule.iter().flat_map(|&case| self.shares_of(case).into_iter().map(move |seeds| (case, seeds))),
        );
        let begun = Shared::new(BTreeMap::<usize, BTreeMap<u64, Row>>::new());
        let job = |(case, seeds): (usize, Range<u64>)| {
            let share = self.run_seeds(case, seeds.clone(), limits, done)?;
            let mut begun = begun.lock();
            let shares = begun.entry(case).or_default();
            shares.insert(seeds.start, share);
            if shares.values().map(|share| share.runs.len() as u64).sum::<u64>() == self.plan.seeds {
                begun.remove(&case).and_then(|shares| shares.into_values().reduce(Row::joined)).map(report);
            }
            Ok(())
        };
        platform::map_on_own_pool(jobs, job).map(drop)
    }

    /// The indices of the seeds, in as many shares as keep every core busy. A share has a supervisor and a dispatcher of its
    /// own, so those that solve the whole plant are not split.
    fn shares_of(&self, case: usize) -> Vec<Range<u64>> {
        let (setup, seeds) = (&self.cases[case].setup, self.plan.seeds);
        let is_light = setup.supervision.depth().is_some() && setup.dispatching.dispatcher != Dispatcher::Optimum;
        let count = if is_light { platform::cores().div_ceil(self.cases.len()) } else { 1 };
        let size = seeds.div_ceil(count as u64);
        (0..seeds.div_ceil(size)).map(|share| share * size..(share + 1).saturating_mul(size).min(seeds)).collect()
    }

    /// The problem of one case. Where it has to guess its start, it does so as a single run would.
    fn problem_of(&self, case: usize) -> Problem {
        let Case { variant, setup } = &self.cases[case];
        let mut problem = Problem { setup: setup.clone(), history: None, ..self.variants[*variant].problem.clone() };
        if problem.has_guessed_start && problem.opening.is_empty() {
            let index = starts::first_accepted(&setup.world, &setup.supervision).unwrap_or(0);
            problem.setup.world = setup.world.starting_at(index).into();
        }
        problem
    }

    fn run_seeds(&self, case: usize, seeds: Range<u64>, limits: &Limits, done: &Monitor) -> Result<Row, SearchError> {
        let Problem { mut setup, opening, .. } = self.problem_of(case);
        let (mut row, mut run) = (Row { case, ..Row::default() }, Run::new(&setup, &[], None, limits)?);
        for index in seeds {
            setup.seed = self.seed(index);
            run.begin_again(&setup, &opening)?;
            let mut was_in_error = false;
            for _ in 0..self.plan.ticks {
                row.note_causes(&mut run, &setup, was_in_error)?;
                was_in_error = run.tick()?.status.is_error();
            }
            row.runs.push(run.take_tally());
            done.advance(1)?;
        }
        Ok(row)
    }

    /// The run of `row` that is nearest to its mean, as a saved run that opens at the first incident which `measure` counts.
    /// If some runs have such an incident, it is one of those.
    pub fn typical_run(&self, row: &Row, measure: Measure, limits: &Limits) -> Result<Problem, SearchError> {
        let (sample, mean) = (self.sample(row, measure), self.estimate(row, measure).mean);
        let oddness = |index: usize| {
            let lacks_it = measure.incident().is_some() && sample[index] == 0.0;
            (lacks_it, (sample[index] - mean).abs().to_bits())
        };
        let mut problem = self.problem_of(row.case);
        problem.setup.seed = self.seed((0..sample.len()).min_by_key(|&index| oddness(index)).unwrap_or(0) as u64);
        let mut run = problem.record(limits)?;
        (0..self.plan.ticks).try_for_each(|_| run.tick().map(drop))?;
        let incidents = run.recording.iter().flat_map(|history| history.incidents());
        let first = incidents.copied().find(|&(_, incident)| Some(incident) == measure.incident());
        let tick = first.map_or(problem.opening.len(), |(tick, _)| tick);
        let bookmark = Bookmark { tick: Some(tick), is_lesson_closed: true, ..Bookmark::default() };
        Ok(Problem { history: run.recording, bookmark, ..problem })
    }
}

impl Row {
    fn joined(mut self, later: Self) -> Self {
        self.runs.extend(later.runs);
        self.errors_newly_seen += later.errors_newly_seen;
        self.gridlocks_at_rest += later.gridlocks_at_rest;
        self
    }

    /// Looks into the error or the gridlock that the next tick of `run` will count, if there is one.
    fn note_causes(&mut self, run: &mut Run, setup: &Setup, was_in_error: bool) -> Result<(), SearchError> {
        let (world, supervision, decision) = (&*setup.world, &setup.supervision, run.decide()?);
        let (is_in_error, is_stopped) =
            (decision.error.is_some(), decision.enabled.is_empty() && !decision.disabled.is_empty());
        self.gridlocks_at_rest += u64::from(!is_in_error && is_stopped && world.is_marked(run.state()));
        let is_optimistic =
            supervision.kind().is_plain_lookahead() && supervision.attitude() == Some(Attitude::Optimistic);
        if let Some(window @ 2..) = supervision.depth().filter(|_| is_optimistic && is_in_error && !was_in_error) {
            let state = run.state().clone();
            let shorter = run.simulator.oracle(world, &run.limits).cost(&state, window - 1);
            self.errors_newly_seen +=
                u64::from(world.is_legal(&state) && shorter.is_ok_and(|cost| cost != Cost::Infinite));
        }
        Ok(())
    }
}
