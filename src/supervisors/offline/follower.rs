//! VLP-S, following a run.

use super::surroundings;
use super::vlp_s::VlpS;
use crate::base::graph::refute;
use crate::base::plant;
use crate::base::{Attitude, Cost, Ending, Event, Limits, Plant, Position, SearchError, Window, budgets};
use crate::supervisors::decision::{Decision, Subject};
use crate::supervisors::evidence::{Evidence, Reason};
use crate::supervisors::picture::Picture;
use crate::supervisors::supervise::Supervise;

/// [`VlpS`] with one attitude and one window. Its evidence is drawn from the states that it has found to be lost.
pub struct StateLookahead<P: Plant> {
    attitude: Attitude,
    window: Window,
    budget: u64,
    position: Position<P::State>,
    search: VlpS<P>,
    decided: Option<Decision>,
    has_answered: bool,
}

impl<P: Plant> StateLookahead<P> {
    /// A supervisor at the plant's start. With a bounded window it learns along the run.
    pub fn new(plant: &P, attitude: Attitude, window: Window) -> Self {
        let position = Position::start(plant);
        Self {
            attitude,
            window,
            budget: budgets::STATE_GRAPH,
            position,
            search: VlpS::default(),
            decided: None,
            has_answered: false,
        }
    }

    /// Makes `states` the budget of any call that is given none.
    #[must_use]
    pub fn with_default_budget(self, states: u64) -> Self {
        Self { budget: states, ..self }
    }

    pub(super) fn position(&self) -> &Position<P::State> {
        &self.position
    }

    /// A copy with all that has been learnt. It is `None` with no window, since the past then makes no difference.
    pub(super) fn copy_if_bounded(&self) -> Option<Self> {
        (self.window != Window::UNBOUNDED).then(|| Self {
            position: self.position.clone(),
            search: self.search.copy_of_costs(),
            decided: self.decided.clone(),
            ..*self
        })
    }
}

impl<P: Plant> Supervise<P> for StateLookahead<P> {
    fn reset(&mut self, plant: &P) {
        // Exact verdicts hold in every run of the same plant. A bounded search must not remember an earlier run.
        if self.window != Window::UNBOUNDED || plant.revision().is_anonymous() {
            self.search = VlpS::default();
        }
        self.restart(plant);
    }

    fn restart(&mut self, plant: &P) {
        self.jump_to(&Position::start(plant));
    }

    fn observe(&mut self, plant: &P, event: Event, _: &Limits) -> Result<(), SearchError> {
        self.decided = None;
        self.position.advance(plant, event)
    }

    fn decide(&mut self, plant: &P, limits: &Limits) -> Result<Decision, SearchError> {
        let limits = &limits.or_budget(self.budget);
        let mut decide = |limits: &Limits| {
            self.search.decide_on_same_plant(plant, &self.position, self.attitude, self.window, limits)
        };
        // The check is for a first decision, since one that has been answered shows that the plant is not too large.
        let decision = match self.window == Window::UNBOUNDED && !self.has_answered {
            true => plant::unless_too_large(plant, self.position.state(), limits, decide),
            false => decide(limits),
        }?;
        self.has_answered |= decision.error.is_none();
        Ok(self.decided.insert(decision).clone())
    }

    fn evidence(&mut self, plant: &P, subject: Subject, limits: &Limits) -> Result<Evidence<P::State>, SearchError> {
        let decision = match self.decided.clone() {
            Some(decision) => decision,
            None => self.decide(plant, limits)?,
        };
        let first = subject.event();
        let state = self.position.state_after(plant, first)?;
        let cost_of = |state: &P::State| self.search.known_cost(plant, state);
        let reason = match (cost_of(&state), self.attitude) {
            (Cost::Infinite, _) => {
                let is_lost = |state: &P::State| cost_of(state) == Cost::Infinite;
                // A proof that rests on what one component knows can be far smaller than any line's.
                let budget =
                    if plant.distance_to_marked(&state).is_some() { budgets::OFFLINE_LINE } else { self.budget };
                let line = match refute(plant, &state, is_lost, budget, limits) {
                    Err(SearchError::OverBudget { .. }) => None,
                    found => found?.map(|line| line.after(first)),
                };
                let is_forced = line.as_ref().is_some_and(|line| line.ending != Ending::Blocking);
                return Ok(Evidence {
                    line,
                    ..Evidence::new(if is_forced { Reason::ProvablyLoses } else { Reason::Blocks })
                });
            }
            _ if first.is_some() && decision.error.is_some() => Reason::PositionInError,
            (Cost::Zero, _) => Reason::AllowedOffline,
            (Cost::Undecided, Attitude::Optimistic) => Reason::NotProvedToLose,
            (Cost::Undecided, Attitude::Conservative) => Reason::NotProvedSafe,
        };
        Ok(Evidence::new(reason).within(self.window.events()))
    }

    fn picture(&mut self, plant: &P, limits: &Limits) -> Result<Option<Picture<P::State>>, SearchError> {
        if self.decided.is_none() {
            self.decide(plant, limits)?;
        }
        let (radius, limits) = (self.window.events(), &limits.or_budget(self.budget));
        let (attitude, window, search) = (self.attitude, self.window, &mut self.search);
        let cost_of = &mut |state: &P::State| {
            if radius.is_none() && search.known_cost(plant, state) == Cost::Undecided {
                search.decide_on_same_plant(plant, &Position::at(state.clone()), attitude, window, limits)?;
            }
            Ok(search.known_cost(plant, state))
        };
        surroundings::picture(plant, self.position.state(), attitude, radius, cost_of).map(Some)
    }

    fn jump_to(&mut self, position: &Position<P::State>) -> bool {
        self.position = position.clone();
        self.decided = None;
        true
    }
}
