//! The choice of one initial state for runs, where a plant has several.

use std::sync::Arc;

use super::problem::Problem;
use crate::base::text::counted;
use crate::base::{Limits, Plant, Position, budgets};
use crate::plants::world::World;
use crate::supervisors::{Memory, SupervisorConfig};

/// `world`, starting in the first initial state from which `trace` is legal, unless a start has been chosen already.
pub fn fitting_trace(world: World, trace: &str) -> World {
    if trace.trim().is_empty() || world.model().chosen_start.is_some() {
        return world;
    }
    let mut each = (0..world.initial_states().len()).map(|index| world.starting_at(index));
    each.find(|candidate| candidate.read_trace(trace).is_ok()).unwrap_or(world)
}

impl Problem {
    /// Begins runs in the first initial state that the supervisor accepts, unless the problem says where they begin.
    /// Returns a warning if there was a choice.
    pub(crate) fn choose_start(&mut self) -> Option<String> {
        let world = self.setup.world.clone();
        let count = world.initial_states().len();
        if count == 1 || !self.opening.is_empty() || (world.model().chosen_start.is_some() && !self.has_guessed_start) {
            return None;
        }
        let accepted = first_accepted(&world, &self.setup.supervision);
        let index = accepted.unwrap_or(0);
        self.setup.world = Arc::new(world.starting_at(index));
        self.has_guessed_start = true;
        let which =
            if accepted.is_some() { "that the supervisor accepts" } else { "though the supervisor accepts none" };
        Some(format!(
            "there are {}, and this begins in the first {which}: {}; the option `start` picks another",
            counted(count, "initial state"),
            world.start_in_words(index)
        ))
    }
}

/// The index of the first initial state in which the supervisor has no starting error. One that it can't decide counts
/// too, so that the failure is reported when it is asked again.
fn first_accepted(world: &World, supervision: &SupervisorConfig) -> Option<usize> {
    let build = |world: &World| supervision.build(world, budgets::SHORT_LIVED_RECORD_BYTES);
    let (mut supervisor, limits) = (build(world), Limits::default());
    world.initial_states().into_iter().enumerate().position(|(index, start)| {
        let decision = if !world.is_legal(&start) {
            return false;
        } else if supervision.memory() == Memory::State && supervisor.jump_to(&Position::at(start)) {
            supervisor.decide(world, &limits)
        } else {
            let world = world.starting_at(index);
            build(&world).decide(&world, &limits)
        };
        !decision.is_ok_and(|decision| decision.error.is_some())
    })
}
