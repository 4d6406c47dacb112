//! The offline supervisor. It is VLP-S with no window for as long as that is quick, and otherwise asks decision diagrams.

use super::follower::StateLookahead;
use super::surroundings;
use crate::analysis::engines::{Effort, ExactSearch};
use crate::base::{
    Attitude, Cost, Ending, Event, Limits, Plant, Position, Revision, SearchError, Window, Work, budgets,
};
use crate::plants::world::{State, World};
use crate::platform::with_a_deep_stack;
use crate::supervisors::decision::{Decision, Subject};
use crate::supervisors::evidence::{Evidence, Reason};
use crate::supervisors::fork::{BoxedSupervisor, Fork};
use crate::supervisors::picture::Picture;
use crate::supervisors::supervise::Supervise;
use crate::symbolic::{Halt, Solution, Verdicts};

pub struct Offline {
    revision: Revision,
    /// It keeps the position, whichever engine answers.
    explicit: StateLookahead<World>,
    /// Whether the diagrams have lost to the explicit search, so that they are not tried again.
    stays_explicit: bool,
    symbolic: Option<Box<(Solution, Verdicts)>>,
}

enum Found {
    Decision(Decision),
    Solution(Box<(Solution, Verdicts)>),
}

impl Offline {
    pub fn new(world: &World) -> Self {
        let explicit = StateLookahead::new(world, Attitude::Optimistic, Window::UNBOUNDED);
        Self {
            revision: world.revision(),
            explicit: explicit.with_default_budget(world.info().state_budget),
            stays_explicit: false,
            symbolic: None,
        }
    }

    /// The verdicts of the diagrams, if they know the present state.
    fn verdicts<'a>(&'a self, world: &'a World) -> Option<impl Fn(&State) -> bool + 'a> {
        let (_, verdicts) = &**self.symbolic.as_ref()?;
        let state = self.explicit.position().state();
        (!world.is_legal(state) || verdicts.of(state).is_some())
            .then_some(|state: &State| world.is_legal(state) && verdicts.of(state) == Some(true))
    }

    /// Has either engine settle the present state. The diagrams begin with all that the plant's starts lead to.
    fn settle(&mut self, world: &World, limits: &Limits) -> Result<Found, SearchError> {
        let (limits, state) = (&limits.or_budget(world.info().state_budget), &self.explicit.position().state().clone());
        if self.stays_explicit || !world.is_legal(state) || world.revision().is_anonymous() {
            return self.explicit.decide(world, limits).map(Found::Decision);
        }
        // A turn that has run out has examined its whole budget.
        let mut in_earlier_turns = 0;
        let explicit = &mut |within: &Limits| {
            let decided = self.explicit.decide(world, within);
            let mut decision = decided.inspect_err(|_| in_earlier_turns += within.budget.unwrap_or(0))?;
            decision.work.examined += in_earlier_turns;
            self.stays_explicit = within.budget == limits.budget;
            Ok(Found::Decision(decision))
        };
        let symbolic = &|solution: Solution, _: &Effort| {
            let verdicts = solution.verdicts();
            Ok(Found::Solution(Box::new((solution, verdicts))))
        };
        let state = self.symbolic.is_some().then_some(state);
        ExactSearch { world, state, beside: None, explicit, symbolic }.answer(limits)
    }
}

impl Supervise<World> for Offline {
    fn reset(&mut self, world: &World) {
        if std::mem::replace(&mut self.revision, world.revision()) != world.revision() {
            (self.symbolic, self.stays_explicit) = (None, false);
        }
        self.explicit.reset(world);
    }

    fn observe(&mut self, world: &World, event: Event, limits: &Limits) -> Result<(), SearchError> {
        self.explicit.observe(world, event, limits)
    }

    fn decide(&mut self, world: &World, limits: &Limits) -> Result<Decision, SearchError> {
        loop {
            if let Some(accepts) = self.verdicts(world) {
                let mut work = Work { reused: 1, ..Work::default() };
                let decision = Decision::from_verdicts(
                    world,
                    self.explicit.position(),
                    accepts(self.explicit.position().state()),
                    |_, next| {
                        work.reused += 1;
                        Ok(accepts(next))
                    },
                )?;
                return Ok(Decision { work, ..decision });
            }
            match self.settle(world, limits)? {
                Found::Decision(decision) => return Ok(decision),
                Found::Solution(known) => self.symbolic = Some(known),
            }
        }
    }

    fn evidence(&mut self, world: &World, subject: Subject, limits: &Limits) -> Result<Evidence<State>, SearchError> {
        let is_in_error = self.decide(world, limits)?.error.is_some();
        let (first, state) = (subject.event(), self.explicit.position().state_after(world, subject.event())?);
        let verdict = self.verdicts(world).map(|accepts| accepts(&state));
        let (Some(is_accepted), Some((solution, verdicts))) = (verdict, self.symbolic.as_deref_mut()) else {
            return self.explicit.evidence(world, subject, limits);
        };
        if is_accepted || (world.is_legal(&state) && verdicts.of(&state).is_none()) {
            return Ok(Evidence::new(if is_in_error { Reason::PositionInError } else { Reason::AllowedOffline }));
        }
        let limits = limits.clone().with_budget(budgets::OFFLINE_LINE);
        Effort::full(&limits).renew(&solution.system);
        let line = match with_a_deep_stack(move || solution.losing_line(world, &state)) {
            Err(Halt::Cancelled) => return Err(SearchError::Cancelled),
            line => line.ok().map(|line| line.after(first)),
        };
        let is_forced = line.as_ref().is_some_and(|line| line.ending != Ending::Blocking);
        Ok(Evidence { line, ..Evidence::new(if is_forced { Reason::ProvablyLoses } else { Reason::Blocks }) })
    }

    fn picture(&mut self, world: &World, limits: &Limits) -> Result<Option<Picture<State>>, SearchError> {
        self.decide(world, limits)?;
        if let Some(accepts) = self.verdicts(world) {
            let cost_of = &mut |state: &State| Ok(if accepts(state) { Cost::Zero } else { Cost::Infinite });
            return surroundings::picture(world, self.explicit.position().state(), Attitude::Optimistic, None, cost_of)
                .map(Some);
        }
        self.explicit.picture(world, limits)
    }

    fn jump_to(&mut self, position: &Position<State>) -> bool {
        self.explicit.jump_to(position)
    }
}

impl Fork for Offline {
    fn fork(&self) -> Option<BoxedSupervisor> {
        None
    }
}
