//! The work behind the Requirements tab: dead events, each requirement's cost, the guards, and the check of a supervisor.

use std::sync::Arc;

use super::job::{Job, Start};
use crate::analysis::outline::Outline;
use crate::analysis::{WideCount, guards, verification};
use crate::base::{Event, Limits, Monitor, SearchError, budgets};
use crate::explain::conflict::Conflict;
use crate::explain::findings::Finding;
use crate::explain::requirements::{self, Cost, Requirements};
use crate::explain::verdicts;
use crate::plants::automata::Automaton;
use crate::plants::world::World;
use crate::scenario::Problem;
use crate::symbolic::{Basis, Guards};

/// One answer that is worked out in the background.
#[derive(Default)]
pub enum Answer<T> {
    #[default]
    Unasked,
    Working(Job<T>),
    Known(T),
    /// It was cancelled, or it failed for this cause.
    Stopped(String),
}

impl<T: Send + 'static> Answer<T> {
    pub fn known(&self) -> Option<&T> {
        if let Self::Known(answer) = self { Some(answer) } else { None }
    }

    /// Starts `work`, unless that is under way, or has been tried and is not asked for again.
    fn ask(&mut self, asking: Asking, work: impl FnOnce(&Limits) -> Result<T, SearchError> + Send + 'static) {
        if matches!((&*self, asking.start), (Self::Unasked, _) | (Self::Stopped(_), Start::OnRequest)) {
            let budget = asking.budget();
            let work = move |limits: Limits| work(&limits.with_budget(budget)).map_err(|error| error.to_string());
            *self = Self::Working(Job::start(asking.context, work));
        }
    }
}

/// What can be done to an [`Answer`] of any type.
trait Pending {
    fn poll(&mut self);
    fn cancel(&mut self);
    fn is_working(&self) -> bool;
}

impl<T: Send + 'static> Pending for Answer<T> {
    fn poll(&mut self) {
        if let Self::Working(job) = self
            && let Some(outcome) = job.outcome()
        {
            *self = outcome.map_or_else(Self::Stopped, Self::Known);
        }
    }

    fn cancel(&mut self) {
        if self.is_working() {
            *self = Self::Stopped("it was cancelled".to_owned());
        }
    }

    fn is_working(&self) -> bool {
        matches!(self, Self::Working(_))
    }
}

#[derive(Clone, Copy)]
pub struct Asking<'a> {
    context: &'a egui::Context,
    start: Start,
    /// The most that the user allows.
    budget: u64,
    /// The most for work that the user has not asked for.
    unasked_budget: u64,
}

impl<'a> Asking<'a> {
    /// `budget` is the user's own, if there is one.
    pub fn new(context: &'a egui::Context, start: Start, world: &World, budget: Option<u64>) -> Self {
        Self {
            context,
            start,
            budget: budget.unwrap_or(world.info().state_budget),
            unasked_budget: budgets::UNASKED_DIAGNOSIS,
        }
    }

    fn budget(self) -> u64 {
        if self.start == Start::Unasked { self.budget.min(self.unasked_budget) } else { self.budget }
    }
}

/// The offline supervisor with every requirement that is in force.
pub enum Standing {
    Supervised { states: WideCount, dead_events: Vec<Event> },
    Hopeless(Conflict),
}

pub struct Verified {
    pub states: WideCount,
    pub findings: [Finding; 4],
}

/// All that is known about one plant.
pub struct Diagnosis {
    world: Arc<World>,
    supervisors: Vec<Arc<Automaton>>,
    pub requirements: Arc<Requirements>,
    pub has_supervisors: bool,
    pub standing: Answer<Standing>,
    pub costs: Answer<Vec<Cost>>,
    /// Counts the requirements whose costs have been found.
    pub costed: Monitor,
    pub guards: Answer<Guards>,
    pub verified: Answer<Verified>,
    /// Whether the user has asked for the answers, so that the costs get the whole budget when their turn comes.
    start: Start,
}

impl Diagnosis {
    pub fn of(problem: &Problem) -> Self {
        let supervisors = problem.supervisors_apart().to_vec();
        Self {
            world: problem.setup.world.clone(),
            requirements: Arc::new(problem.requirements()),
            has_supervisors: !supervisors.is_empty() || verification::has_supervisors(problem.plant()),
            supervisors,
            standing: Answer::Unasked,
            costs: Answer::Unasked,
            costed: Monitor::default(),
            guards: Answer::Unasked,
            verified: Answer::Unasked,
            start: Start::Unasked,
        }
    }

    pub fn is_of(&self, problem: &Problem) -> bool {
        let plant = problem.last_plant.as_deref().unwrap_or(&problem.document.plant);
        self.world == problem.setup.world
            && self.supervisors == problem.supervisors_apart()
            && self.requirements.left_out == plant.without
    }

    pub fn dead_events(&self) -> &[Event] {
        if let Some(Standing::Supervised { dead_events, .. }) = self.standing.known() { dead_events } else { &[] }
    }

    pub fn ask_for_guards(&mut self, asking: Asking) {
        let world = self.world.clone();
        if guards::why_none(&world).is_none() {
            self.guards.ask(asking, move |limits| guards::of(&world, Basis::PlantsAndRequirements, limits));
        }
    }

    pub fn ask_for_a_verification(&mut self, asking: Asking) {
        let (world, supervisors) = (self.world.clone(), self.supervisors.clone());
        self.verified.ask(asking, move |limits| {
            let found = verification::verify(&world, &supervisors, limits)?;
            Ok(Verified { findings: verdicts::findings(&world, &found), states: found.states })
        });
    }

    /// The costs wait for the standing, so this is to be called again until they have begun.
    pub fn ask_for_everything(&mut self, asking: Asking) {
        let (world, requirements) = (self.world.clone(), self.requirements.clone());
        let unasked_budget = if world.has_rules() { budgets::UNASKED_AIRSPACE_ANALYSIS } else { asking.unasked_budget };
        self.standing.ask(Asking { unasked_budget, ..asking }, move |limits| {
            if !requirements::has_a_supervisor(&world, limits)? {
                return Conflict::of(&world, &requirements, limits).map(Standing::Hopeless);
            }
            let states = Outline::of(&world, limits)?.size.states;
            Ok(Standing::Supervised { states, dead_events: requirements::dead_events(&world, limits)? })
        });
        self.ask_for_guards(asking);
        if self.has_supervisors {
            self.ask_for_a_verification(asking);
        }
        if asking.start == Start::OnRequest {
            self.start = Start::OnRequest;
            if self.lacks_a_cost() {
                self.costs = Answer::Unasked;
            }
        }
        if let (Some(standing), Answer::Unasked) = (self.standing.known(), &self.costs) {
            let conflict =
                if let Standing::Hopeless(conflict) = standing { Some(conflict.names.clone()) } else { None };
            self.costed = Monitor::default();
            let (requirements, done) = (self.requirements.clone(), self.costed.clone());
            self.costs.ask(Asking { start: self.start, ..asking }, move |limits| {
                requirements.costs(conflict.as_deref(), limits, &done)
            });
        }
    }

    pub fn lacks_a_cost(&self) -> bool {
        let is_open = |cost: &Cost| cost.states_without.is_none() || cost.is_redundant.is_none();
        matches!(self.costs, Answer::Stopped(_)) || self.costs.known().is_some_and(|costs| costs.iter().any(is_open))
    }

    fn answers(&mut self) -> [&mut dyn Pending; 4] {
        [&mut self.standing, &mut self.costs, &mut self.guards, &mut self.verified]
    }

    pub fn poll(&mut self) {
        self.answers().into_iter().for_each(Pending::poll);
    }

    pub fn cancel(&mut self) {
        self.answers().into_iter().for_each(Pending::cancel);
    }

    pub fn is_working(&self) -> bool {
        self.standing.is_working() || self.costs.is_working() || self.guards.is_working() || self.verified.is_working()
    }
}
