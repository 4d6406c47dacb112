//! Whether there is no supervisor even without the requirements. The line that loses may still break one, and so blame it.

use std::sync::Arc;

use super::findings;
use crate::analysis::exact::Exact;
use crate::base::{Limits, SearchError, budgets};
use crate::plants::automata::model::automaton::{Automaton, Role, StateFlags, Transition};
use crate::plants::automata::model::condition::ConditionKind;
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

/// The same events and the same plant, with everything allowed. It is `None` if nothing is required, or if a
/// specification sets variables, since the plant does not move in the same way without it.
fn without_requirements(mut model: Model) -> Option<Model> {
    let before = (model.automata.clone(), model.data.clone());
    for automaton in model.automata.iter_mut().filter(|automaton| automaton.role.takes_part()) {
        if automaton.role == Role::Spec {
            let mut clauses = automaton.clauses.values().flatten();
            if clauses.any(|clause| !clause.actions.trim().is_empty() || clause.guard.contains('\'')) {
                return None;
            }
            *automaton = Arc::new(allowing_all(automaton));
        } else if automaton.states.values().any(|state| state.forbidden) {
            Arc::make_mut(automaton).states.values_mut().for_each(|state| state.forbidden = false);
        }
    }
    model.data.forbidden.clear();
    model.data.conditions.retain(|condition| condition.kind != ConditionKind::Requirement);
    model.chosen_start = None;
    (model.automata != before.0 || model.data != before.1).then_some(model)
}

fn allowing_all(spec: &Automaton) -> Automaton {
    let mut own = Automaton { events: spec.events.clone(), ..Automaton::new(&spec.name, spec.role) };
    let state = own.add_state("any", StateFlags { initial: true, marked: true, ..StateFlags::default() });
    own.transitions.extend((0..own.events.len() as u32).map(|event| Transition {
        source: state,
        event,
        target: state,
    }));
    own
}
