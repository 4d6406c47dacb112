//! Whether one kind of failure can be forced by itself. A lost position only proves that a breach or a dead end can.

use crate::base::{Alphabet, Cost, Ending, Event, Goal, Limits, Plant, SearchError, budgets, plant, recurrence};
use crate::plants::world::{State, World};
use crate::supervisors::Vlp;

/// Whether `ending` can be forced from `state` within so many `events`, whichever moves are made. It is also `false`
/// if finding out would take long.
pub fn is_forced(
    world: &World,
    state: &State,
    ending: Ending,
    events: usize,
    limits: &Limits,
) -> Result<bool, SearchError> {
    // A dead end shows only to a search that looks one event further.
    let levels = u16::try_from(events + usize::from(ending == Ending::DeadEnd)).unwrap_or(u16::MAX);
    let limits = &limits.clone().with_budget(budgets::ONE_KIND_OF_FAILURE);
    match Vlp::default().cost(&OnlyOneFailure { world, ending }, state, levels, limits) {
        Err(SearchError::OverBudget { .. }) => Ok(false),
        cost => Ok(cost? == Cost::Infinite),
    }
}

/// A plant in which only `ending` is a failure. Where the other kind would happen, the plant comes to rest instead.
struct OnlyOneFailure<'a> {
    world: &'a World,
    ending: Ending,
}

impl OnlyOneFailure<'_> {
    fn is_dead_end(&self, state: &State) -> bool {
        let events = Vec::from_iter(plant::steps(self.world, state).into_iter().map(|(event, _)| event));
        !events.iter().any(|&event| self.world.is_controllable(event))
            && recurrence::needs_a_move_in(self.world, state, events)
    }
}

impl Plant for OnlyOneFailure<'_> {
    type State = State;

    fn alphabet(&self) -> &Alphabet {
        self.world.alphabet()
    }

    fn start(&self) -> State {
        self.world.start()
    }

    fn successors(&self, state: &State, visit: impl FnMut(Event, State)) {
        if self.world.is_legal(state) {
            self.world.successors(state, visit);
        }
    }

    fn is_legal(&self, state: &State) -> bool {
        self.ending != Ending::Illegal || self.world.is_legal(state)
    }

    fn is_marked(&self, state: &State) -> bool {
        !self.world.is_legal(state)
            || self.world.is_marked(state)
            || (self.ending == Ending::Illegal && self.is_dead_end(state))
    }

    fn goal(&self) -> Goal {
        self.world.goal()
    }
}
