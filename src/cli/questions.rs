//! Answers questions about one problem, keeping its records from one to the next.

use std::cell::OnceCell;
use std::time::Instant;

use super::answer::{Answer, Choice, Outcome, RiskWithin, TreeSize, Why};
use super::args::ExtraArgs;
use super::failure::Failure;
use super::output::names;
use crate::analysis::guards;
use crate::base::{Limits, budgets};
use crate::explain::{advice, count};
use crate::plants::world::{OwnState, with_plant};
use crate::scenario::{Problem, bundled};
use crate::sim::{Actor, Setup, Simulator, Status, Step};
use crate::supervisors::{Decision, Subject, SupervisorSettings};
use crate::symbolic::{Basis, Guards};

pub struct Answerer {
    problem: Problem,
    simulator: Simulator,
    extras: ExtraArgs,
    limits: Limits,
    /// Whether the simulator stands where the last question left it.
    has_begun: bool,
    /// The offline supervisor's guards, once a reason has looked for them. They are left out where they would take long.
    guards: OnceCell<Option<Guards>>,
}

impl Answerer {
    pub fn new(problem: Problem, extras: ExtraArgs, limits: Limits) -> Self {
        Self {
            simulator: Simulator::new(&problem.setup),
            problem,
            extras,
            limits,
            has_begun: false,
            guards: OnceCell::new(),
        }
    }

    /// Answers one question. The settings in `asked` outrank the problem's.
    pub fn answer(&mut self, trace: Option<&str>, asked: &SupervisorSettings) -> Result<Answer, Failure> {
        let base = &self.problem.setup;
        let mut setup = Setup { supervision: base.supervision.with_typed(asked, &base.world)?, ..base.clone() };
        let trace = trace.map_or_else(|| base.world.write_names(&self.problem.opening), str::to_owned);
        let mut note = None;
        if let Some(index) = self.problem.other_start_for(&trace) {
            setup.world = base.world.starting_at(index).into();
            note = Some(format!(
                "The trace needs another initial state, so it begins in: {}.",
                base.world.start_in_words(index)
            ));
        }
        let (events, _) = setup.world.read_trace(&trace)?;
        self.has_begun = false;
        self.simulator.begin(&setup, &events, &self.limits)?;
        self.has_begun = true;
        let mut answer = self.here()?;
        answer.notes.extend(note);
        Ok(answer)
    }

    /// Answers after one more event than the last question had, or than the problem's own trace. The work does not grow
    /// with the trace.
    pub fn go_on(&mut self, event: &str) -> Result<Answer, Failure> {
        if !self.has_begun {
            self.simulator.begin(&self.problem.setup, &self.problem.opening, &self.limits)?;
            self.has_begun = true;
        }
        let (events, _) = self.simulator.setup().world.read_trace_from(self.simulator.situation().clone(), event)?;
        events
            .into_iter()
            .try_for_each(|event| self.simulator.take(Step::Event(event, Actor::Opening), &self.limits))?;
        self.here()
    }

    fn here(&mut self) -> Result<Answer, Failure> {
        let mut answer =
            Question { simulator: &mut self.simulator, extras: self.extras, limits: &self.limits }.answer()?;
        let (Setup { world, supervision, .. }, state) = (self.simulator.setup(), self.simulator.situation().state());
        for why in answer.explanations.iter_mut().flatten().filter(|_| supervision.is_offline() && !answer.error) {
            let limits = || self.limits.or_budget(budgets::UNASKED_DIAGNOSIS);
            let guards = self.guards.get_or_init(|| guards::of(world, Basis::PlantsAndRequirements, &limits()).ok());
            let event = why.event.as_ref().and_then(|name| world.find_event(name));
            why.guard = guards.as_ref().zip(event).and_then(|(guards, event)| guards.false_in(state, event)).cloned();
        }
        Ok(answer)
    }
}

/// What is asked about the position at which a simulator stands.
pub struct Question<'a> {
    pub simulator: &'a mut Simulator,
    pub extras: ExtraArgs,
    pub limits: &'a Limits,
}

impl Question<'_> {
    pub fn answer(&mut self) -> Result<Answer, Failure> {
        let setup = self.simulator.setup().clone();
        let world = &*setup.world;
        let began = Instant::now();
        let decision = self.simulator.decide(self.limits).cloned();
        let decision = decision.map_err(|error| Failure::from(error).of_search(setup.supervision.is_offline()))?;
        Ok(Answer {
            milliseconds: self.extras.timings.then(|| began.elapsed().as_secs_f64() * 1e3),
            error: decision.error.is_some(),
            enabled: names(world, &decision.enabled),
            disabled: names(world, &decision.disabled),
            outcomes: Outcome::all_in(world, self.simulator.situation().state()),
            status: Status::of(world, self.simulator.situation().state(), &decision),
            undecided: decision.undecided_at.is_some(),
            undecided_at: decision.undecided_at.and_then(|window| window.events()),
            examined: decision.work.examined,
            reused: decision.work.reused,
            possible_states: self.simulator.estimate().map(|states| states.len()),
            notes: self.simulator.notes(),
            tree: self.extras.count.then(|| self.count()).transpose()?,
            explanations: self.extras.explain.then(|| self.explanations()).transpose()?,
            advice: self.advice(&decision)?,
            dispatcher: self.extras.values.then(|| self.choice()).transpose()?,
            risk: self.risk(&decision)?,
            supervisor: setup.supervision.to_string(),
        })
    }

    fn choice(&mut self) -> Result<Choice, Failure> {
        let appraisal = self.simulator.appraise(self.limits)?;
        Ok(Choice::new(&self.simulator.setup().world, self.simulator.situation(), &appraisal))
    }

    fn risk(&mut self, decision: &Decision) -> Result<Option<RiskWithin>, Failure> {
        let risk = if self.extras.risk {
            Some(self.simulator.risk(self.limits)?)
        } else if self.extras.explain && decision.error.is_some() {
            self.simulator.risk(&self.limits.or_budget(budgets::UNASKED_RISK)).ok()
        } else {
            None
        };
        Ok(risk.map(|risk| RiskWithin { ticks: self.simulator.setup().dispatching.horizon, risk }))
    }

    fn count(&self) -> Result<TreeSize, Failure> {
        let Setup { world, supervision, .. } = self.simulator.setup();
        let levels = supervision.depth().ok_or_else(|| Failure::Input("--count needs a bounded window".to_owned()))?;
        let budget = self.limits.budget.unwrap_or(world.info().state_budget / 2) as usize;
        let root = self.simulator.situation().state();
        let (size, _) =
            with_plant!(world, plant => count::count(plant, (OwnState::of(root), levels), &[], budget, self.limits)?);
        Ok(TreeSize {
            nodes: size.nodes.to_string(),
            exact: size.is_exact,
            estimate: size.estimated().map(|(digits, power)| format!("{digits:.1}e{power}")),
            in_words: size.in_words(),
        })
    }

    fn explanations(&mut self) -> Result<Vec<Why>, Failure> {
        let mut explainer = self.simulator.explainer(self.limits)?;
        let world = explainer.world;
        let situation = explainer.situation;
        let decision = explainer.decision;
        let mut whys = Vec::from_iter(explainer.of_stoppage()?.map(|found| Why::new(world, situation, None, found)));
        for &event in &decision.disabled {
            whys.push(Why::new(world, situation, Some(event), explainer.of(Subject::Event(event))?));
        }
        Ok(whys)
    }

    fn advice(&mut self, decision: &Decision) -> Result<Option<String>, Failure> {
        if decision.undecided_at.is_some() {
            return Ok(Some(format!(
                "{}: use --algorithm vlp-s --window unbounded, or --attitude offline.",
                advice::WHEN_UNDECIDED
            )));
        }
        let setup = self.simulator.setup().clone();
        let position = self.simulator.situation().position.clone();
        let lookahead = setup.supervision.attitude().zip(setup.supervision.tree_depth());
        let Some((attitude, window)) = lookahead.filter(|_| self.extras.explain && decision.error.is_some()) else {
            return Ok(None);
        };
        let oracle = &mut self.simulator.oracle(&setup.world, self.limits);
        let others = bundled::alternatives_to(&setup.world);
        Ok(advice::for_an_error(oracle, &position, attitude, window, &others)?.map(|advice| advice.sentence))
    }
}
