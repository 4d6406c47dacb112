//! Chooses between the explicit search and decision diagrams.
//!
//! Nothing short of trying shows which suits a plant, so they take turns, with more allowed each time. Work is counted and
//! not timed, so one question always gets the same witnesses.

use crate::base::{Engine, Limits, Plant, SearchError, Unit, budgets};
use crate::plants::automata::Modular;
use crate::plants::world::{State, World};
use crate::platform::with_a_deep_stack;
use crate::symbolic::{Allowance, Halt, Outcome, Solution, Solver, System};

/// What work on diagrams may take.
pub struct Effort<'a> {
    allowance: Allowance,
    limits: &'a Limits,
    /// Whether nothing will be tried after this, so that a part of an answer is better than none.
    is_last: bool,
}

impl<'a> Effort<'a> {
    /// All that `limits` allow. They must have a budget.
    pub fn full(limits: &'a Limits) -> Self {
        let for_each_state =
            |amount: u64| limits.budget.unwrap_or(budgets::AUTOMATA_STATE_GRAPH).saturating_mul(amount);
        let nodes = usize::try_from(for_each_state(budgets::DIAGRAM_NODES_PER_STATE)).unwrap_or(usize::MAX);
        Self {
            allowance: Allowance { steps: for_each_state(budgets::DIAGRAM_STEPS_PER_STATE), nodes },
            limits,
            is_last: true,
        }
    }

    /// Gives the work that comes next the whole allowance, unless the other engine is waiting for its turn.
    pub fn renew(&self, system: &System) {
        if self.is_last {
            self.allow(system);
        }
    }

    fn allow(&self, system: &System) {
        system.diagrams().allow(self.allowance, &self.limits.monitor);
    }

    /// The cause to give for leaving a figure out, unless the whole answer should be given up.
    pub(super) fn excuse(&self, halt: Halt) -> Outcome<SearchError> {
        if self.is_last && halt != Halt::Cancelled { Ok(self.in_words(halt)) } else { Err(halt) }
    }

    fn in_words(&self, halt: Halt) -> SearchError {
        match halt {
            Halt::TooManySteps => SearchError::OverBudget { budget: self.allowance.steps, unit: Unit::DiagramSteps },
            Halt::TooManyNodes => {
                SearchError::OverBudget { budget: self.allowance.nodes as u64, unit: Unit::DiagramNodes }
            }
            Halt::OutOfMemory => SearchError::OutOfMemory,
            Halt::Cancelled => SearchError::Cancelled,
            Halt::Unsuited => SearchError::BadModel(UNSUITED.to_owned()),
        }
    }
}

const UNSUITED: &str = "decision diagrams can't be used on this plant. They are for automata and bounded nets that never divide by zero or overflow";

/// One exact question, with a way to answer it for each engine.
pub struct ExactSearch<'a, T> {
    pub world: &'a World,
    /// The state that it is about, unless it is about the plant's starts.
    pub state: Option<&'a State>,
    /// Another plant with the same variables, which the diagrams will also be asked about.
    pub beside: Option<&'a Modular>,
    pub explicit: &'a mut dyn FnMut(&Limits) -> Result<T, SearchError>,
    pub symbolic: &'a (dyn Fn(Solution, &Effort) -> Outcome<T> + Sync),
}

impl<T: Send> ExactSearch<'_, T> {
    /// `limits` must have a budget.
    pub fn answer(self, limits: &Limits) -> Result<T, SearchError> {
        let Self { world, state, beside, explicit, symbolic } = self;
        let full = Effort::full(limits);
        let by_diagrams = |solver: &mut Solver, effort: &Effort| {
            with_a_deep_stack(|| {
                let solution = solver.solve(effort.allowance)?;
                effort.allow(&solution.system);
                symbolic(solution, effort)
            })
        };
        match (limits.engine, Solver::suits(world)) {
            (Engine::Explicit, _) | (Engine::Auto, false) => return explicit(limits),
            (Engine::Symbolic, _) => {
                let solver = Solver::new(world, beside, state, &limits.monitor).ok_or(Halt::Unsuited);
                return solver
                    .and_then(|mut solver| by_diagrams(&mut solver, &full))
                    .map_err(|halt| full.in_words(halt));
            }
            (Engine::Auto, true) => {}
        }
        let budget = limits.budget.unwrap_or(budgets::AUTOMATA_STATE_GRAPH);
        let glance = budgets::FIRST_EXPLICIT_TRIES / world.alphabet().events().len().max(1) as u64;
        let second = match world.product().is_some_and(Modular::has_data) {
            true => budgets::SECOND_EXPLICIT_STATES_WITH_DATA,
            false => budgets::SECOND_EXPLICIT_STATES,
        };
        let mut states = [glance, second.max(glance)].map(|states| states.clamp(1, budget)).to_vec();
        states.push(budget);
        states.dedup();
        let (mut solver, mut is_unsuited) = (None, false);
        for (turn, states) in states.into_iter().enumerate() {
            let is_last = states == budget;
            if is_unsuited && !is_last {
                continue;
            }
            let refusal = match explicit(&limits.clone().with_budget(states)) {
                Err(refusal) if refusal.is_for_lack_of_room() => refusal,
                answer => return answer,
            };
            let solver = solver.get_or_insert_with(|| Solver::new(world, beside, state, &limits.monitor));
            if let Some(solver) = solver.as_mut().filter(|_| !is_unsuited) {
                let steps = match turn {
                    _ if is_last => u64::MAX,
                    0 => (solver.bits().pow(2) * budgets::FIRST_STEPS_PER_SQUARE_BIT)
                        .clamp(budgets::FEWEST_FIRST_STEPS, budgets::SECOND_DIAGRAM_STEPS),
                    _ => budgets::SECOND_DIAGRAM_STEPS,
                };
                let allowance = Allowance { steps: steps.min(full.allowance.steps), ..full.allowance };
                match by_diagrams(solver, &Effort { allowance, limits, is_last }) {
                    Ok(answer) => return Ok(answer),
                    Err(Halt::Cancelled) => return Err(SearchError::Cancelled),
                    Err(halt) => is_unsuited = halt == Halt::Unsuited,
                }
            }
            if is_last {
                return Err(refusal);
            }
        }
        unreachable!("the last turn has the whole budget")
    }
}
