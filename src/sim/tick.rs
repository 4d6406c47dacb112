//! What happens on one tick: a change to the plant, a fresh start, an uncontrollable event, or else a move.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::dispatchers::appraisal::Appraisal;
use super::dispatchers::estimates::Estimates;
use super::dispatchers::planner::Planner;
use super::dispatchers::rule_of_thumb;
use super::dispatchers::settings::Dispatcher;
use super::setup::Setup;
use super::status::Status;
use super::step::{Actor, Step};
use super::traffic;
use crate::base::{Event, Plant, SearchError, plant};
use crate::plants::world::{Situation, State, WhenCornered, World};
use crate::supervisors::{Decision, Oracle};

/// What the traffic and the dispatcher need in order to choose.
pub struct DispatchContext<'a> {
    pub setup: &'a Setup,
    pub estimates: &'a Estimates,
    pub oracle: Oracle<'a, World>,
    /// The planner, which is made when it is first needed.
    pub planner: &'a mut Option<Planner>,
}

impl DispatchContext<'_> {
    /// The same context for a dispatcher that has learnt `estimates`.
    pub fn knowing<'b>(&'b mut self, estimates: &'b Estimates) -> DispatchContext<'b> {
        let oracle = Oracle { plant: self.oracle.plant, vlp: self.oracle.vlp, limits: self.oracle.limits };
        DispatchContext { setup: self.setup, estimates, oracle, planner: self.planner }
    }

    /// The decision in `state` of a supervisor that goes by the state alone.
    pub fn decide(&mut self, state: &State) -> Result<Decision, SearchError> {
        self.planner.get_or_insert_with(|| Planner::new(self.setup)).decide(self.setup, state, self.oracle.limits)
    }
}

/// What can happen on one tick, once the supervisor has decided.
pub struct TickOptions<'a> {
    situation: &'a Situation,
    decision: &'a Decision,
    tick: usize,
    pub status: Status,
    /// The active controllable events, in the plant's order.
    pub moves: Vec<(Event, State)>,
    uncontrollable: Vec<(Event, State)>,
}

impl<'a> TickOptions<'a> {
    pub fn new(world: &World, situation: &'a Situation, decision: &'a Decision, tick: usize) -> Self {
        let state = situation.state();
        let mut moves = if world.is_legal(state) { plant::steps(world, state) } else { Vec::new() };
        let status = Status::among(&moves, world, state, decision);
        let uncontrollable = moves.extract_if(.., |(event, _)| !world.is_controllable(*event)).collect();
        Self { situation, decision, tick, status, moves, uncontrollable }
    }

    /// The situation after `step`. The plant is not asked again for a target that it has given.
    pub fn after(&self, world: &World, step: Step) -> Result<Situation, SearchError> {
        match self.moves.iter().chain(&self.uncontrollable).find(|(event, _)| step.event() == Some(*event)) {
            Some((event, target)) => Ok(self.situation.arriving(world, *event, target.clone())),
            None => step.applied_to(world, self.situation).ok_or(SearchError::NotActive),
        }
    }

    pub fn play(&self, context: &mut DispatchContext, dice: &mut impl Rng) -> Result<Step, SearchError> {
        let (setup, state) = (context.setup, self.situation.state());
        if let Some(event) = traffic::draw(&self.changes(&setup.world), dice) {
            return Ok(Step::Event(event, Actor::Change));
        }
        if self.starts_afresh() {
            return Ok(Step::Clear);
        }
        if let Some(event) = traffic::send(setup, state, &self.uncontrollable, &mut context.oracle, dice)? {
            return Ok(Step::Event(event, Actor::Traffic));
        }
        Ok(self.choices(context)?.choose(dice).copied().unwrap_or(Step::Idle))
    }

    /// Everything that [`play`](Self::play) may return, with its chance.
    pub fn odds(&self, context: &mut DispatchContext) -> Result<Vec<(Step, f64)>, SearchError> {
        let (setup, state) = (context.setup, self.situation.state());
        let left = |odds: &[(Step, f64)]| (1.0 - odds.iter().map(|(_, chance)| chance).sum::<f64>()).max(0.0);
        let changes = self.changes(&setup.world).into_iter();
        let mut odds: Vec<_> = changes.map(|(event, chance)| (Step::Event(event, Actor::Change), chance)).collect();
        if self.starts_afresh() {
            odds.push((Step::Clear, left(&odds)));
            return Ok(odds);
        }
        let unchanged = left(&odds);
        let chances = traffic::chances(setup, state, &self.uncontrollable, &mut context.oracle)?;
        let uncontrollable = self.uncontrollable.iter().zip(chances);
        odds.extend(
            uncontrollable.map(|(&(event, _), chance)| (Step::Event(event, Actor::Traffic), unchanged * chance)),
        );
        let (quiet, choices) = (left(&odds), self.choices(context)?);
        odds.extend(choices.iter().map(|&step| (step, quiet / choices.len() as f64)));
        if choices.is_empty() {
            odds.push((Step::Idle, quiet));
        }
        odds.retain(|&(_, chance)| chance > 1e-15);
        Ok(odds)
    }

    pub fn appraise(&self, context: &mut DispatchContext) -> Result<Appraisal, SearchError> {
        let enabled: Vec<_> = self.enabled().cloned().collect();
        let planner = context.planner.get_or_insert_with(|| Planner::new(context.setup));
        planner.appraise((context.setup, context.estimates), self.situation, &enabled, &mut context.oracle)
    }

    fn changes(&self, world: &World) -> Vec<(Event, f64)> {
        if self.status == Status::Gridlock {
            Vec::new()
        } else {
            traffic::changes(world, self.situation.state(), self.tick)
        }
    }

    fn starts_afresh(&self) -> bool {
        self.status == Status::Gridlock || (self.moves.is_empty() && self.uncontrollable.is_empty())
    }

    fn enabled(&self) -> impl Iterator<Item = &(Event, State)> {
        self.moves.iter().filter(|(event, _)| self.decision.enables(*event))
    }

    /// The moves that are equally likely if the traffic sends nothing.
    fn choices(&self, context: &mut DispatchContext) -> Result<Vec<Step>, SearchError> {
        let setup = context.setup;
        if self.status.is_error() {
            let may_wait = setup.world.info().when_cornered == WhenCornered::Waits && !self.uncontrollable.is_empty();
            let choice = rule_of_thumb::fallback(setup, &self.moves, may_wait, &mut context.oracle)?;
            return Ok(Vec::from_iter(choice.map(|event| Step::Event(event, Actor::Fallback))));
        }
        let enabled: Vec<Event> = self.enabled().map(|&(event, _)| event).collect();
        let best = if enabled.len() < 2 || setup.dispatching.dispatcher == Dispatcher::Urgent {
            rule_of_thumb::most_urgent(&setup.world, self.situation.state(), &enabled)
        } else {
            self.appraise(context)?.best
        };
        Ok(best.into_iter().map(|event| Step::Event(event, Actor::Dispatcher)).collect())
    }
}
