//! Appraises moves for any dispatcher, keeping what it has worked out in bounded memory.

use super::appraisal::{Appraisal, Appraised};
use super::closed_loop::ClosedLoop;
use super::estimates::Estimates;
use super::finite_horizon::FiniteHorizon;
use super::mdp::{Mdp, StepModels};
use super::ranks::Ranks;
use super::settings::Dispatcher;
use super::value_iteration::ValueIteration;
use super::{rule_of_thumb, trials};
use crate::base::plant::Shift;
use crate::base::{Event, Limits, Plant, SearchError, budgets};
use crate::plants::world::{Situation, State, World};
use crate::sim::setup::Setup;
use crate::supervisors::{Decision, Oracle};

/// The longest horizon for which values are worked out on demand. Beyond it, futures cover so much of the closed loop
/// that it is cheaper to sweep it whole.
const LONGEST_ON_DEMAND: u16 = 24;
/// How far `fair` looks under a supervisor that has no window.
const WITHOUT_A_WINDOW: u16 = 24;
/// Values that are closer than this tie.
const NEGLIGIBLE: f64 = 1e-9;

pub struct Planner {
    /// The setup that everything below was worked out for.
    setup: Setup,
    estimates: Estimates,
    graph: ClosedLoop,
    values: FiniteHorizon,
    ranks: Ranks,
    whole: ValueIteration,
    models: StepModels,
    /// The bytes that the first choice needed, since everything was last dropped. At least twice that much is kept.
    bytes_for_one: Option<usize>,
}

impl Planner {
    pub fn new(setup: &Setup) -> Self {
        let (estimates, values, ranks, whole, models) = Default::default();
        Self {
            setup: setup.clone(),
            estimates,
            graph: ClosedLoop::new(setup),
            values,
            ranks,
            whole,
            models,
            bytes_for_one: None,
        }
    }

    /// The closed loop's control action, in any state.
    pub fn decide(&mut self, setup: &Setup, state: &State, limits: &Limits) -> Result<Decision, SearchError> {
        self.take_up(setup);
        self.graph.decide(state, limits)
    }

    pub fn appraise(
        &mut self,
        (setup, estimates): (&Setup, &Estimates),
        situation: &Situation,
        enabled: &[(Event, State)],
        oracle: &mut Oracle<World>,
    ) -> Result<Appraisal, SearchError> {
        self.take_up(setup);
        self.make_room(oracle.limits);
        if self.estimates != *estimates {
            self.estimates.clone_from(estimates);
            self.values.forget();
            self.models.clear();
        }
        let world = &*setup.world;
        let state = situation.state();
        let dispatcher = setup.dispatching.dispatcher;
        let mut appraisal = match dispatcher {
            Dispatcher::Urgent => {
                let appraised = |&(event, _): &(Event, State)| Appraised {
                    event,
                    value: world.urgency(state, event).into(),
                    at_once: 0.0,
                };
                highest(dispatcher, enabled.iter().map(appraised).collect())
            }
            Dispatcher::Fair => self.fairest(situation, enabled, oracle)?,
            Dispatcher::Learning => {
                // Hope alone is not enough, since a plan can put the trial off to the end of every horizon.
                let moves = self.worths(state, enabled, oracle)?;
                let trials = trials::first_moves((setup, estimates), enabled, &mut self.graph, oracle)?;
                let untried = Vec::from_iter(moves.iter().copied().filter(|each| trials.contains(&each.event)));
                match untried.is_empty() {
                    true => highest(dispatcher, moves),
                    false => Appraisal { moves, is_a_trial: true, ..highest(dispatcher, untried) },
                }
            }
            Dispatcher::WorstCase | Dispatcher::Expected | Dispatcher::Optimum => {
                highest(dispatcher, self.worths(state, enabled, oracle)?)
            }
        };
        appraisal.best = rule_of_thumb::most_urgent(world, state, &appraisal.best);
        self.bytes_for_one = self.bytes_for_one.or(Some(self.bytes()));
        Ok(appraisal)
    }

    fn worths(
        &mut self,
        state: &State,
        enabled: &[(Event, State)],
        oracle: &mut Oracle<World>,
    ) -> Result<Vec<Appraised>, SearchError> {
        let ids = enabled.iter().map(|(_, target)| self.graph.id(target.clone())).collect::<Result<Vec<_>, _>>()?;
        let Self { setup, estimates, graph, models, .. } = self;
        let mdp = &mut Mdp { setup, estimates, oracle, graph, models };
        let dispatching = setup.dispatching;
        let mut moves = Vec::new();
        for ((event, target), id) in enabled.iter().zip(ids) {
            let later = match dispatching.heeded_horizon() {
                // What is learnt changes on every tick, so a whole sweep would serve only once.
                Some(horizon) if horizon <= LONGEST_ON_DEMAND || dispatching.dispatcher == Dispatcher::Learning => {
                    self.values.of(mdp, id, horizon - 1)?
                }
                horizon => self.whole.of(mdp, id, horizon.map(|horizon| horizon - 1))?,
            };
            let at_once = mdp.reward(state, *event, setup.world.is_legal(target)) - setup.world.cost(target);
            moves.push(Appraised { event: *event, value: at_once + mdp.discount() * later, at_once });
        }
        Ok(moves)
    }

    /// The quickest moves for the part that has waited longest. The next longest breaks a tie, and so on.
    fn fairest(
        &mut self,
        situation: &Situation,
        enabled: &[(Event, State)],
        oracle: &mut Oracle<World>,
    ) -> Result<Appraisal, SearchError> {
        let most = self.setup.supervision.depth().unwrap_or(WITHOUT_A_WINDOW) - 1;
        let unranked = |&(event, _): &(Event, State)| Appraised { event, value: f64::INFINITY, at_once: 0.0 };
        let (mut moves, mut serves): (Vec<Appraised>, _) = (enabled.iter().map(unranked).collect(), None);
        let mut best: Vec<usize> = (0..enabled.len()).collect();
        for &(part, _) in &situation.waits.0 {
            if serves.is_some() && best.len() == 1 {
                break;
            }
            let mut ranks = Vec::new();
            for &index in &best {
                let id = self.graph.id(enabled[index].1.clone())?;
                let moved = Shift::follow(self.setup.world.shift(enabled[index].0), part);
                ranks.push((index, self.ranks.of(&mut self.graph, id, moved, most, oracle)?));
            }
            let Some(least) = ranks.iter().filter_map(|&(_, rank)| rank).min() else { continue };
            if *serves.get_or_insert(part) == part {
                for &(index, rank) in &ranks {
                    moves[index].value = rank.map_or(f64::INFINITY, |rank| f64::from(rank + 1));
                }
            }
            best = ranks.into_iter().filter(|&(_, rank)| rank == Some(least)).map(|(index, _)| index).collect();
        }
        let best = best.into_iter().map(|index| enabled[index].0).collect();
        Ok(Appraisal { moves, best, stand_in: None, is_a_trial: false, dispatcher: Dispatcher::Fair, serves })
    }

    /// Drops whatever does not hold under `setup`.
    fn take_up(&mut self, setup: &Setup) {
        self.setup.seed = setup.seed;
        if !self.graph.holds_for(setup) {
            *self = Self::new(setup);
        } else if self.setup != *setup {
            self.setup = setup.clone();
            self.values = Default::default();
            self.whole = Default::default();
            self.models = Default::default();
            self.bytes_for_one = Default::default();
        }
    }

    fn bytes(&self) -> usize {
        self.graph.bytes() + self.values.bytes() + self.ranks.bytes()
    }

    fn make_room(&mut self, limits: &Limits) {
        if !self.whole.is_in_use() && self.bytes() > budgets::PLANNER_BYTES.max(2 * self.bytes_for_one.unwrap_or(0)) {
            self.graph.clear();
            self.values = Default::default();
            self.ranks = Default::default();
            self.models = Default::default();
            self.bytes_for_one = Default::default();
        }
        // What is kept from earlier choices does not count against this one.
        self.graph.allow(limits.budget.unwrap_or(self.setup.world.info().state_budget * 2 / 5));
    }
}

fn highest(dispatcher: Dispatcher, moves: Vec<Appraised>) -> Appraisal {
    let most = moves.iter().map(|m| m.value).fold(f64::MIN, f64::max);
    let best = moves.iter().filter(|m| m.value >= most - NEGLIGIBLE * most.abs().max(1.0)).map(|m| m.event).collect();
    Appraisal { moves, best, stand_in: None, is_a_trial: false, dispatcher, serves: None }
}
