//! A state as a row of numbers, for a learning agent to observe.

use super::any_plant::{AnyPlant, World};
use super::state::{OwnState, State};
use crate::plants::airspace::Charted;
use crate::plants::airspace::chart::Place;
use crate::plants::automata::{Modular, Tuple};

/// Is told each number of a row: what makes its name, its greatest value if it has one, and its value, which is never negative.
pub type Visit<'a> = &'a mut dyn FnMut(&dyn Fn() -> String, Option<u32>, u32);

impl World {
    /// Visits the numbers of `state`, always in the same order. A plant given as code has none.
    pub(crate) fn features(&self, state: &State, visit: Visit) {
        match &self.0 {
            AnyPlant::Airspace(airspace) => of_airspace(airspace, OwnState::of(state), visit),
            AnyPlant::Drawn(airspace) => of_airspace(airspace, OwnState::of(state), visit),
            AnyPlant::Automata(automata) => of_product(super::Domain::plant(automata), OwnState::of(state), visit),
            AnyPlant::Net(net) => {
                for (index, place) in net.structure.places.iter().enumerate() {
                    visit(&|| place.name.clone(), place.capacity, net.count(OwnState::of(state), index));
                }
            }
            AnyPlant::Code(_) => {}
        }
    }
}

fn of_airspace<A: Charted>(airspace: &A, state: &A::State, visit: Visit) {
    let chart = airspace.chart();
    let (entries, exits) = (chart.layout.entries.len(), chart.layout.exits.len());
    let from_one = |index: Option<usize>| index.map_or(0, |index| index as u32 + 1);
    let most_actions = Some(u8::MAX.into());
    for cell in 0..chart.layout.cells.len() {
        let name = || format!("{}: bound for", chart.name(Place::Cell(cell)));
        visit(&name, Some(exits as u32), from_one(airspace.bound_for(state, cell)));
    }
    for entry in 0..entries {
        let (name, waiting) = (chart.name(Place::Entry(entry)), airspace.waiting_at(state, entry));
        visit(
            &|| format!("entry {name}: bound for"),
            Some(exits as u32),
            from_one(waiting.map(|each| each.journey.exit)),
        );
        visit(&|| format!("entry {name}: delay"), most_actions, waiting.map_or(0, |each| each.delay.into()));
        visit(
            &|| format!("entry {name}: closed for"),
            most_actions,
            airspace.countdown(state, Place::Entry(entry)).into(),
        );
    }
    for exit in (0..exits).map(Place::Exit) {
        visit(
            &|| format!("exit {}: closed for", chart.name(exit)),
            most_actions,
            airspace.countdown(state, exit).into(),
        );
    }
}

fn of_product(plant: &Modular, state: &Tuple, visit: Visit) {
    for (automaton, field) in plant.components.iter().map(|component| (&component.automaton, component.field)) {
        visit(&|| automaton.name.clone(), Some(automaton.states.len() as u32 - 1), state.get(field));
    }
    for cell in plant.extension.iter().flat_map(|extension| extension.store.variables()) {
        visit(&|| cell.name.clone(), Some((cell.high - cell.low) as u32), state.get(cell.field));
    }
}
