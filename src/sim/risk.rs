//! How likely a breach is under the supervisor in charge: exactly where every future can be followed, and otherwise
//! from sampled runs.

use std::fmt;

use indexmap::IndexMap;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde::Serialize;

use super::dispatchers::estimates::Estimates;
use super::dispatchers::settings::Dispatcher;
use super::step::Step;
use super::tick::{DispatchContext, TickOptions};
use crate::base::text::grouped;
use crate::base::{Event, Plant, SearchError, Unit, budgets};
use crate::plants::world::{Situation, State};
use crate::supervisors::Decision;
use crate::supervisors::fork::BoxedSupervisor;

/// How many runs are sampled if the budget allows, and the fewest that are worth reporting.
const MOST_RUNS: u32 = 2_000;
const FEWEST_RUNS: u32 = 30;

/// The chance that a rule is broken within H ticks.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Risk {
    /// The chance. If there is a `sample`, it is the share of the sampled runs that breached.
    pub chance: f64,
    /// The runs that were sampled, if the chance is not exact.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sample: Option<Sample>,
}

/// Sampled runs, and the 95% Wilson interval that they give for a chance.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Sample {
    /// How many runs were played.
    pub runs: u32,
    /// The lower end of the interval.
    pub low: f64,
    /// The upper end of the interval.
    pub high: f64,
}

/// One way in which the run may go on.
pub struct Future {
    pub situation: Situation,
    pub estimates: Estimates,
    /// The supervisor as it is here, unless it goes by the state alone.
    pub supervisor: Option<BoxedSupervisor>,
    /// The supervisor's answer here, if it has been asked.
    pub decision: Option<Decision>,
}

/// The risk within the next H ticks of a run that is at `now`, on the tick with the number `tick`.
pub fn of_a_breach(context: &mut DispatchContext, now: &Future, tick: usize) -> Result<Risk, SearchError> {
    if !context.setup.world.is_legal(now.situation.state()) {
        return Ok(Risk { chance: 1.0, sample: None });
    }
    match exact(context, now, tick) {
        Err(SearchError::OverBudget { .. }) => sampled(context, now, tick),
        found => found.map(|chance| Risk { chance, sample: None }),
    }
}

/// Follows every future with its chance.
fn exact(context: &mut DispatchContext, now: &Future, tick: usize) -> Result<f64, SearchError> {
    let (setup, world) = (context.setup, &*context.setup.world);
    let dispatcher = setup.dispatching.dispatcher;
    let past_matters = now.supervisor.is_some() || dispatcher == Dispatcher::Learning;
    // Futures that meet are followed as one, unless somebody can tell them apart: `fair` by who has waited longest, and
    // `learning` or the supervisor by the steps that led there.
    let key = |future: &Future, steps: Vec<Option<Event>>| -> (State, Vec<usize>, _) {
        let queue = future.situation.waits.0.iter().filter(|_| dispatcher == Dispatcher::Fair);
        (future.situation.state().clone(), queue.map(|&(part, _)| part).collect(), steps)
    };
    let mut work = Work::allowed(context, past_matters);
    let mut futures = IndexMap::from([(key(now, Vec::new()), (now.fork(), 1.0))]);
    let (mut risk, horizon) = (0.0, usize::from(setup.dispatching.horizon));
    for ahead in 0..horizon {
        for ((.., steps), (mut future, chance)) in std::mem::take(&mut futures) {
            let decision = future.decide(context, &mut work)?;
            let options = TickOptions::new(world, &future.situation, &decision, tick + ahead);
            for (step, odds) in options.odds(&mut context.knowing(&future.estimates))? {
                let Some(next) = future.fork().after(step, options.after(world, step)?, context)? else {
                    risk += chance * odds;
                    continue;
                };
                let mut steps = steps.clone();
                match step {
                    _ if !past_matters => {}
                    Step::Event(event, _) => steps.push(Some(event)),
                    // Only `learning` learns from a tick on which nothing happens.
                    Step::Idle if dispatcher != Dispatcher::Learning => {}
                    Step::Idle | Step::Clear => steps.push(None),
                }
                futures.entry(key(&next, steps)).or_insert((next, 0.0)).1 += chance * odds;
            }
            // Each future of the next tick will cost a decision, so there is no use in finding more than can be paid for.
            if ahead + 1 < horizon {
                work.can_afford(futures.len() as u64)?;
            }
            if past_matters && futures.len() > budgets::FORKED_FUTURES {
                return Err(SearchError::OverBudget { budget: budgets::FORKED_FUTURES as u64, unit: Unit::States });
            }
        }
    }
    Ok(f64::min(risk, 1.0))
}

/// Plays runs with dice of their own, for as long as the budget lasts.
fn sampled(context: &mut DispatchContext, now: &Future, tick: usize) -> Result<Risk, SearchError> {
    let (setup, mut work) = (context.setup, Work::allowed(context, true));
    // The run's own dice have a stream for each tick, so the last stream is free.
    let mut dice = ChaCha8Rng::seed_from_u64(setup.seed);
    dice.set_stream(u64::MAX);
    let mut breaches_in_a_run = || {
        let mut future = now.fork();
        for ahead in 0..usize::from(setup.dispatching.horizon) {
            let decision = future.decide(context, &mut work)?;
            let options = TickOptions::new(&setup.world, &future.situation, &decision, tick + ahead);
            let step = options.play(&mut context.knowing(&future.estimates), &mut dice)?;
            let situation = options.after(&setup.world, step)?;
            let Some(next) = future.after(step, situation, context)? else { return Ok(true) };
            future = next;
        }
        Ok(false)
    };
    let (mut runs, mut breaches) = (0, 0);
    while runs < MOST_RUNS {
        match breaches_in_a_run() {
            Ok(has_breached) => breaches += u32::from(has_breached),
            Err(SearchError::OverBudget { .. }) if runs >= FEWEST_RUNS => break,
            Err(error) => return Err(error),
        }
        runs += 1;
    }
    let chance = f64::from(breaches) / f64::from(runs);
    Ok(Risk { chance, sample: Some(Sample::wilson(chance, runs)) })
}

/// What one pass over the futures has spent of its budget.
struct Work {
    spent: u64,
    budget: u64,
    /// Whether the states that decisions examine count too. They do where futures are not merged, so that the same
    /// decision can be paid for again and again.
    counts_searches: bool,
}

impl Work {
    fn allowed(context: &DispatchContext, counts_searches: bool) -> Self {
        Self { spent: 0, budget: context.oracle.limits.budget.unwrap_or(budgets::RISK), counts_searches }
    }

    fn add(&mut self, decision: &Decision) -> Result<(), SearchError> {
        self.spent += 1 + if self.counts_searches { decision.work.examined } else { 0 };
        self.can_afford(0)
    }

    fn can_afford(&self, more: u64) -> Result<(), SearchError> {
        if self.spent + more > self.budget {
            return Err(SearchError::OverBudget { budget: self.budget, unit: Unit::States });
        }
        Ok(())
    }
}

impl Future {
    fn fork(&self) -> Self {
        Self {
            situation: self.situation.clone(),
            estimates: self.estimates.clone(),
            supervisor: self.supervisor.as_ref().and_then(|supervisor| supervisor.fork()),
            decision: self.decision.clone(),
        }
    }

    fn decide(&mut self, context: &mut DispatchContext, work: &mut Work) -> Result<Decision, SearchError> {
        let limits = context.oracle.limits;
        limits.monitor.advance(1)?;
        let decision = match (self.decision.take(), &mut self.supervisor) {
            (Some(decision), _) => return Ok(decision),
            (None, Some(supervisor)) => supervisor.decide(&context.setup.world, limits)?,
            (None, None) => context.decide(self.situation.state())?,
        };
        work.add(&decision)?;
        Ok(decision)
    }

    /// This future once `step` has led to `situation`, or `None` if that breaks a rule.
    fn after(
        mut self,
        step: Step,
        situation: Situation,
        context: &DispatchContext,
    ) -> Result<Option<Self>, SearchError> {
        let world = &*context.setup.world;
        if !world.is_legal(situation.state()) {
            return Ok(None);
        }
        if let Some(supervisor) = &mut self.supervisor {
            step.tell(&mut **supervisor, world, context.oracle.limits)?;
        }
        self.estimates.learn(context.setup, self.situation.state(), step);
        Ok(Some(Self { situation, ..self }))
    }
}

impl Sample {
    fn wilson(share: f64, runs: u32) -> Self {
        const Z: f64 = 1.96;
        let (n, prior) = (f64::from(runs), Z * Z / f64::from(runs));
        let centre = (share + prior / 2.0) / (1.0 + prior);
        let reach = Z * (share * (1.0 - share) / n + prior / (4.0 * n)).sqrt() / (1.0 + prior);
        Self { runs, low: (centre - reach).clamp(0.0, share), high: (centre + reach).clamp(share, 1.0) }
    }
}

impl fmt::Display for Risk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(Sample { runs, low, high }) = self.sample else { return f.write_str(&in_words(self.chance)) };
        let [chance, low, high] = [self.chance, low, high].map(|chance| 100.0 * chance);
        write!(f, "about {chance:.1}% ({low:.1}% to {high:.1}%, from {} sampled runs)", grouped(runs))
    }
}

/// An exact chance as a percentage with two or three figures, which is 0 or 100 only if it is exactly that.
fn in_words(risk: f64) -> String {
    match 100.0 * risk {
        0.0 => "0%".to_owned(),
        percent if percent < 0.01 => "under 0.01%".to_owned(),
        percent if percent < 1.0 => format!("{percent:.2}%"),
        percent if percent > 99.9 && risk < 1.0 - 1e-12 => "over 99.9%".to_owned(),
        percent => format!("{percent:.1}%"),
    }
}
