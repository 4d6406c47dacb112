//! Changes to the plant itself: its rules, its roles and its events' flags.

use super::app::App;
use crate::atc::{Airspace, Rules};
use crate::automata::automaton::EventFlags;
use crate::automata::{Automaton, Modular, review};
use crate::plant::{Control, Event, Plant, Visibility};
use crate::scenario;
use crate::text::capitalised;
use crate::world::World;

impl App {
    fn change_world(&mut self, world: World) {
        if world.airspace().is_none() {
            self.keep_for_restoring();
        }
        self.note_branch();
        self.session.warnings = world.modular().map(review::warnings).unwrap_or_default();
        let outcome = self.session.change_world(world);
        self.studies.analysing = None;
        if self.recorded(outcome) == Some(false) {
            self.inform("The trace is not legal after this change, so it stops at its last legal event.".to_owned());
        }
    }

    /// Does nothing to automata.
    pub fn change_airspace(&mut self, rules: Option<Rules>, change: impl FnOnce(&mut Airspace)) {
        let Some(old) = self.session.world().airspace() else { return };
        let mut airspace = Airspace::new(rules.unwrap_or(old.rules()));
        for event in airspace.alphabet().events().take(old.alphabet().events().len()) {
            airspace.set_control(event, Control::of(old.alphabet().is_controllable(event)));
            airspace.set_visibility(event, Visibility::of(old.alphabet().is_observable(event)));
        }
        change(&mut airspace);
        self.change_world(World::Airspace(airspace));
    }

    pub fn change_flags(&mut self, event: Event, change: impl Fn(&mut EventFlags)) {
        let name = self.session.world().alphabet().name(event).to_owned();
        self.change_automata(|automata| _ = scenario::set_flags(automata, &name, change));
    }

    /// Does nothing to the airspace.
    pub fn change_automata(&mut self, change: impl FnOnce(&mut [Automaton])) {
        let Some(plant) = self.session.world().modular() else { return };
        let mut automata: Vec<Automaton> =
            plant.automata().iter().map(|automaton| Automaton::clone(automaton)).collect();
        change(&mut automata);
        match Modular::new(automata) {
            Ok(plant) => self.change_world(World::of_automata(plant)),
            Err(error) => self.report_failure(capitalised(&format!("{error}."))),
        }
    }
}
