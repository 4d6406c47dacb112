//! Whether there is no supervisor even without the requirements. The line that loses may still break one, and so blame it.

use std::sync::Arc;

use super::findings;
use crate::analysis::exact::Exact;
use crate::base::{Limits, SearchError, budgets};
use crate::plants::automata::model::automaton::Automaton;
use crate::plants::automata::model::review::never_marked;
use crate::plants::world::{Model, Situation, World};

/// Why `world`, whose K↑ is empty, would have no supervisor whatever was allowed. It is `None` if its requirements are
/// part of the cause, or if finding out would take long.
pub fn cause(world: &World, limits: &Limits) -> Result<Option<String>, SearchError> {
    let model = world.model();
    let is_stuck = |own: &&Arc<Automaton>| own.role.takes_part() && !own.has_a_way_to_a_marked_state();
    if let Some(stuck) =
        model.automata.iter().find(is_stuck).filter(|_| model.changes.is_empty() && model.absent.is_empty())
    {
        return Ok(Some(format!("no marked state can be reached: {}", never_marked(stuck))));
    }
    let Some(bare) = without_requirements(model).and_then(|model| World::of(model).ok()) else { return Ok(None) };
    let line = match Exact::of(&bare, false, budgets::PLANT_ALONE, &limits.clone().with_budget(budgets::PLANT_ALONE)) {
        Ok(exact) => exact.report.why_empty,
        Err(SearchError::Cancelled) => return Err(SearchError::Cancelled),
        Err(_) => None,
    };
    let bare = &bare.starting_at(0);
    let in_words = |line| findings::losing_line(bare, &Situation::start(bare), &line);
    Ok(line.map(|line| format!("the plant blocks by itself, and no requirement is the cause: {}", in_words(line))))
}

/// The same events and the same plant, with everything allowed. It is `None` for an airspace, in which a collision stays
/// illegal, and if nothing is required.
fn without_requirements(model: Model) -> Option<Model> {
    let names = Vec::from_iter(model.requirements().into_iter().map(|requirement| requirement.name));
    let is_an_airspace = model.rules.is_some() || model.layout.is_some();
    (!names.is_empty() && !is_an_airspace).then(|| Model { chosen_start: None, ..model.without(&names) })
}
