//! Each kind of plant in the window.

pub mod airspace;
pub mod automata;
mod automata_in_print;
mod cards;
pub mod code;
pub mod events;
pub mod net;
pub mod plant_view;
pub mod predicates;
pub mod roles;
pub mod rules;
pub mod scope;
pub mod variables;

use egui::Ui;

use crate::base::Event;
use crate::gui::draw::page::Page;
use crate::gui::state::message::Outbox;
use crate::gui::state::view_context::ViewContext;

use crate::plants::automata::Tuple;
use crate::plants::world::{AnyPlant, Domain, OwnState, World, with_domain};
use crate::scenario::document::Description;
use plant_view::PlantView;

pub fn pane_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    with_domain!(shown.session.world(), domain => domain.pane_ui(shown, ui, out));
}

pub fn print(shown: &ViewContext, page: &mut Page, bottom: f32) {
    with_domain!(shown.session.world(), domain => domain.print(shown, page, bottom));
}

pub fn editor_ui(world: &World, written: &Description, ui: &mut Ui, out: &mut Outbox) {
    with_domain!(world, domain => domain.editor_ui(written, ui, out));
}

pub fn edits_control(world: &World) -> bool {
    fn of<P: PlantView>(_: &P) -> bool {
        P::EDITS_CONTROL
    }
    with_domain!(world, domain => of(domain))
}

pub fn numbered_event(world: &World, number: usize) -> Option<Event> {
    with_domain!(world, domain => domain.numbered_event(number))
}

/// The name of the state that the component with this name is in, if the plant has such a component.
pub fn state_of_component(shown: &ViewContext, component: &str) -> Option<String> {
    let AnyPlant::Automata(automata) = &shown.session.world().0 else { return None };
    let mut states = automata.plant().describe(Tuple::of(shown.situation().state()));
    states.find(|(name, _)| *name == component).map(|(_, state)| state.to_string())
}
