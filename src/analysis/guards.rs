//! The offline supervisor's guards, for a plant whose states are made of locations and variables.

use super::engines::{Effort, ExactSearch};
use crate::base::text::excerpt;
use crate::base::{Engine, Limits, Plant, SearchError};
use crate::plants::world::World;
use crate::symbolic::{Basis, Guards, Solution, Solver};

/// Why `world` can have no guards, if it can't.
pub fn why_none(world: &World) -> Option<&'static str> {
    (!Solver::suits(world))
        .then_some("a guard names locations, variables or places, and only automata and nets have those")
}

pub fn of(world: &World, basis: Basis, limits: &Limits) -> Result<Guards, SearchError> {
    let refusal = |cause: &str| SearchError::BadModel(cause.to_owned());
    why_none(world).map_or(Ok(()), |cause| Err(refusal(cause)))?;
    let explicit = &mut |_: &Limits| Err(refusal("guards are found only by decision diagrams"));
    let symbolic = &|solution: Solution, _: &Effort| solution.guards(basis);
    let engine = if limits.engine == Engine::Auto { Engine::Symbolic } else { limits.engine };
    let limits = Limits { engine, ..limits.or_budget(world.info().state_budget) };
    let guards = ExactSearch { world, state: None, beside: None, explicit, symbolic }.answer(&limits)?;
    match guards.by_event.iter().find(|(_, guard)| guard.tree().is_err()) {
        Some(&(event, _)) => {
            Err(refusal(&format!("the guard of `{}` is too long to write", excerpt(world.alphabet().name(event)))))
        }
        None => Ok(guards),
    }
}
