//! The choice of one initial state for runs, where a plant has several.

use std::sync::Arc;

use crate::base::{Limits, Plant, Position, budgets};
use crate::plants::world::World;
use crate::supervisors::{Memory, SupervisorConfig};

/// `world`, starting in the first initial state from which `trace` is legal, unless a start has been chosen already.
pub fn fitting_trace(world: Arc<World>, trace: &str) -> Arc<World> {
    if trace.trim().is_empty() || world.initial_states().len() == 1 || world.model().chosen_start.is_some() {
        return world;
    }
    first_fitting(&world, trace).map_or(world.clone(), |index| Arc::new(world.starting_at(index)))
}

/// The index of the first initial state from which `trace` is legal.
pub fn first_fitting(world: &World, trace: &str) -> Option<usize> {
    (0..world.initial_states().len()).find(|&index| world.starting_at(index).read_trace(trace).is_ok())
}

/// The index of the first initial state in which the supervisor has no starting error. One that it can't decide counts
/// too, so that the failure is reported when it is asked again.
pub fn first_accepted(world: &World, supervision: &SupervisorConfig) -> Option<usize> {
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
