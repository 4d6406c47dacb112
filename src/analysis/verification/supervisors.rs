//! The supervisors that are to be checked.

use std::sync::Arc;

use crate::base::Plant;
use crate::base::text::excerpt;
use crate::plants::automata::model::supervisors;
use crate::plants::automata::{Automaton, Role};
use crate::plants::world::{Model, World};

pub(super) struct Supervisors {
    pub model: Model,
    /// With no event that the problem lacks.
    pub automata: Vec<Automaton>,
    /// Whether there are none of their own, so that the specifications stand for them.
    pub are_the_specs: bool,
}

/// Whether `world` holds a supervisor, or an invariant of one.
pub fn has_supervisors(world: &World) -> bool {
    let model = world.model();
    !supervisors::names(&model.automata).is_empty()
        || model.data.conditions.iter().any(|own| own.is_of_a_supervisor(&[]))
}

impl Supervisors {
    pub fn of(world: &World, apart: &[Arc<Automaton>]) -> Result<Self, String> {
        let (model, are_the_specs) = (world.model(), apart.is_empty() && !has_supervisors(world));
        let role = if are_the_specs { Role::Spec } else { Role::Supervisor };
        let own = model.automata.iter().filter(|automaton| automaton.role == role).chain(apart);
        let automata = own.map(|automaton| within_the_alphabet(automaton, world)).collect::<Result<Vec<_>, _>>()?;
        let (readers, names) = (model.readers(), supervisors::names(&model.automata));
        for automaton in &automata {
            let name = excerpt(&automaton.name);
            if model
                .absent
                .iter()
                .chain(model.changes.iter().flat_map(|own| own.components()))
                .any(|own| *own == automaton.name)
            {
                return Err(format!("`{name}` comes and goes, so it can't be checked as a supervisor"));
            }
            let is_the_problems =
                |variable: &&str| readers[variable].iter().any(|own| own.is_none_or(|own| !names.contains(&own)));
            if let Some(variable) = automaton.assigned().into_iter().filter(|_| !are_the_specs).find(is_the_problems) {
                return Err(format!(
                    "`{name}` sets the problem's variable `{}`, and a supervisor may only refuse events",
                    excerpt(variable)
                ));
            }
        }
        drop(readers);
        Ok(Self { model, automata, are_the_specs })
    }

    /// Why they can't be followed beside the plant, one state at a time.
    pub fn why_not_plain(&self) -> Option<String> {
        let names = supervisors::names(&self.model.automata);
        let has_conditions = self.model.data.conditions.iter().any(|condition| condition.is_of_a_supervisor(&names));
        let is_plain = |own: &Automaton| own.clauses.is_empty() && !own.is_nondeterministic();
        (has_conditions || (self.are_the_specs && !self.automata.is_empty()) || !self.automata.iter().all(is_plain)).then(|| {
            "only decision diagrams can check specifications, guards, invariants or a supervisor that chooses. They need a plant of automata, and supervisors that name no outcome".to_owned()
        })
    }

    /// Whether one has an outcome as an event of its own, as an exported supervisor does.
    pub fn name_outcomes(&self, world: &World) -> bool {
        let mut names = self.automata.iter().flat_map(|automaton| automaton.events.keys());
        names.any(|name| world.alphabet().find(name).is_none())
    }
}

/// `supervisor`, less the events that the problem lacks. One that it could make happen is an error.
fn within_the_alphabet(supervisor: &Automaton, world: &World) -> Result<Automaton, String> {
    let mut own = Automaton { states: supervisor.states.clone(), ..Automaton::new(&supervisor.name, Role::Plant) };
    supervisor.events.keys().filter(|name| world.find_event(name).is_some()).for_each(|name| _ = own.event_index(name));
    for (mut transition, clause) in supervisor.edges() {
        let name = supervisor.event_name(transition.event);
        let unknown = || {
            format!(
                "the supervisor `{}`: {}",
                excerpt(&supervisor.name),
                world.event_named(name).err().unwrap_or_default()
            )
        };
        transition.event = own.events.get_index_of(name).ok_or_else(unknown)? as u32;
        own.add_edge(transition, clause.clone());
    }
    Ok(own)
}
