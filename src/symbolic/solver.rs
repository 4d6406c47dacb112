//! Finds a solution under one of several orders of the variables.
//!
//! The first order is nearly always about as good as any, but a bad one can cost a thousand times more. So the others get
//! a turn before it is given much.

use std::sync::Arc;

use super::coding::{Coding, Domain, Space};
use super::kernel::{Allowance, Diagrams, Halt, Outcome};
use super::of_automata::Product;
use super::order;
use super::source::Source;
use super::synthesis::Solution;
use super::system::{Events, System};
use crate::base::{Goal, Monitor, Plant};
use crate::plants::automata::Modular;
use crate::plants::expression::Slot;
use crate::plants::world::{AnyPlant, Domain as _, State, World};
use crate::platform::HOST;

pub struct Solver {
    source: Arc<dyn Source>,
    goal: Goal,
    domains: Vec<Domain>,
    orders: Vec<Vec<Slot>>,
    monitor: Monitor,
    /// The state to solve from, in the place of the plant's own starts.
    start: Option<State>,
}

/// The steps of the first order's first turn, and of each other order's.
const FIRST_TURNS: [u64; 2] = [6_000_000, 2_000_000];

impl Solver {
    /// Whether the plant is described by automata or a net.
    pub fn suits(world: &World) -> bool {
        matches!(world.0, AnyPlant::Automata(_) | AnyPlant::Net(_))
    }

    /// It is `None` unless that is so. The variables' order also suits the plant `beside`, which has the same ones.
    pub fn new(world: &World, beside: Option<&Modular>, start: Option<&State>, monitor: &Monitor) -> Option<Self> {
        let source: Arc<dyn Source> = match &world.0 {
            AnyPlant::Automata(automata) => Arc::new(Product::of(automata.plant())),
            AnyPlant::Net(net) => Arc::new(net.clone()),
            AnyPlant::Airspace(_) | AnyPlant::Drawn(_) | AnyPlant::Code(_) => return None,
        };
        let beside = beside.map(Product::of);
        let domains = beside.as_ref().map_or_else(|| source.domains(), Source::domains);
        let ties = beside.map_or_else(|| source.ties(), |beside| beside.ties());
        let orders = order::candidates(&Vec::from_iter(domains.iter().map(|domain| domain.width())), &ties);
        Some(Self { source, goal: world.goal(), domains, orders, monitor: monitor.clone(), start: start.cloned() })
    }

    /// The bits of a state.
    pub fn bits(&self) -> u64 {
        self.domains.iter().map(|domain| u64::from(domain.width())).sum()
    }

    pub fn solve(&mut self, allowance: Allowance) -> Outcome<Solution> {
        let (others, mut left, mut halt) = (self.orders.len() as u64 - 1, allowance.steps, Halt::TooManySteps);
        let is_ample = allowance.steps > 2 * (FIRST_TURNS[0] + others * FIRST_TURNS[1]);
        let later_turns = is_ample.then(|| [allowance.steps / 2, allowance.steps / 2 / others.max(1)]);
        for turns in [FIRST_TURNS].into_iter().chain(later_turns) {
            for order in 0..self.orders.len() {
                let steps = turns[order.min(1)].min(left);
                left -= steps;
                match (steps > 0).then(|| self.attempt(order, Allowance { steps, ..allowance })) {
                    Some(Err(cause @ (Halt::TooManySteps | Halt::TooManyNodes))) => halt = cause,
                    Some(done) => return done,
                    None => {}
                }
            }
        }
        Err(halt)
    }

    fn attempt(&mut self, order: usize, mut allowance: Allowance) -> Outcome<Solution> {
        loop {
            let space =
                Space { diagrams: Diagrams::new(), coding: Coding::new(self.domains.clone(), &self.orders[order]) };
            if space.coding.bits() > HOST.deepest_recursion {
                return Err(Halt::Unsuited);
            }
            space.diagrams.allow(allowance, &self.monitor);
            let mut translation = self.source.translate(&space)?;
            if let Some(start) = &self.start {
                let code_of = |slot| self.source.code(start, slot);
                let outgrown =
                    Vec::from_iter((0..self.domains.len()).filter(|&slot| code_of(slot) > self.domains[slot].last));
                if !outgrown.is_empty() {
                    self.domains = self.widened(&outgrown)?;
                    continue;
                }
                translation.starts = space.diagrams.and(&space.state(&code_of)?, &translation.possible)?;
                if translation.starts.is_empty() {
                    return Err(Halt::Unsuited);
                }
            }
            let system = System::new(self.source.clone(), space, &translation)?;
            let (diagrams, flawed) =
                (system.diagrams(), system.diagrams().and(&translation.flawed, &translation.possible)?);
            // Some plants are solved far sooner if what can't be reached is left out from the first, so some turns do that.
            if flawed.is_empty() && translation.overflowing.is_empty() && order % 3 != 2 {
                return Solution::of(system, self.goal, None);
            }
            let reachable = system.reached(&system.starts, Events::All, &system.legal)?;
            if !system.after(&reachable, Events::All, &flawed)?.is_empty()
                || !diagrams.and(&system.starts, &flawed)?.is_empty()
            {
                return Err(Halt::Unsuited);
            }
            let mut outgrown = Vec::new();
            for (slot, states) in &translation.overflowing {
                outgrown.extend((!diagrams.and(states, &reachable)?.is_empty()).then_some(*slot));
            }
            if outgrown.is_empty() {
                return Solution::of(system, self.goal, Some(reachable));
            }
            allowance.steps = allowance.steps.saturating_sub(diagrams.steps());
            self.domains = self.widened(&outgrown)?;
        }
    }

    fn widened(&self, outgrown: &[Slot]) -> Outcome<Vec<Domain>> {
        let mut domains = self.domains.clone();
        for &slot in outgrown {
            domains[slot] = self.source.widened(self.domains[slot]).ok_or(Halt::Unsuited)?;
        }
        Ok(domains)
    }
}
