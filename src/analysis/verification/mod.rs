//! Whether given supervisors are safe, controllable, nonblocking and maximal.

mod by_diagrams;
mod by_states;
mod outcome;
mod supervisors;

use std::sync::Arc;

pub use outcome::{Counterexample, Property, Verification};
pub use supervisors::has_supervisors;

use super::engines::{Effort, ExactSearch};
use crate::base::{Engine, Goal, Limits, Plant, SearchError};
use crate::plants::automata::Automaton;
use crate::plants::world::World;
use crate::symbolic::Solution;
use by_diagrams::Products;
use supervisors::Supervisors;

/// Checks the supervisors that `world` holds and those `apart` from it, or with none its specifications. The goal is taken to
/// be nonblocking.
pub fn verify(world: &World, apart: &[Arc<Automaton>], limits: &Limits) -> Result<Verification, SearchError> {
    let is_orbital = world.goal() != Goal::Nonblocking;
    let world =
        &if is_orbital { world.with_goal(Goal::Nonblocking).map_err(SearchError::BadModel)? } else { world.clone() };
    let supervisors = Supervisors::of(world, apart).map_err(SearchError::BadModel)?;
    let limits = limits.or_budget(world.info().state_budget);
    let by_states = &mut |limits: &Limits| match supervisors.why_not_plain() {
        Some(cause) => Err(SearchError::BadModel(cause)),
        None => by_states::verify(world, &supervisors.automata, limits),
    };
    if world.product().is_none() || supervisors.name_outcomes(world) {
        return by_states(&limits);
    }
    let products = Products::of(world, &supervisors).map_err(SearchError::BadModel)?;
    let needs_diagrams = limits.engine == Engine::Auto && supervisors.why_not_plain().is_some();
    let question = ExactSearch {
        world: &products.free,
        state: None,
        beside: products.closed_loop.product(),
        explicit: by_states,
        symbolic: &|solution: Solution, _: &Effort| products.verify(world, solution),
    };
    question.answer(&Limits { engine: if needs_diagrams { Engine::Symbolic } else { limits.engine }, ..limits })
}
