//! Each kind of plant in the window.

mod airspace;
mod automata;
mod events;
mod net;
mod pictured;
mod predicates;
mod roles;
mod rules;
mod variables;

use egui::Ui;

use super::draw::Figure;
use super::message::Outbox;
use super::shown::Shown;
use super::theme::Palette;
use crate::plant::Event;
use crate::world::{World, with_domain};
use pictured::Pictured;

pub fn pane_ui(shown: &Shown, ui: &mut Ui, out: &mut Outbox) {
    with_domain!(shown.session.world(), domain => domain.pane_ui(shown, ui, out));
}

pub fn figure(shown: &Shown, palette: &Palette) -> Figure {
    with_domain!(shown.session.world(), domain => domain.figure(shown, palette))
}

pub fn editor_ui(world: &World, ui: &mut Ui, out: &mut Outbox) {
    with_domain!(world, domain => domain.editor_ui(ui, out));
}

pub fn edits_control(world: &World) -> bool {
    fn of<P: Pictured>(_: &P) -> bool {
        P::EDITS_CONTROL
    }
    with_domain!(world, domain => of(domain))
}

pub fn numbered_event(world: &World, number: usize) -> Option<Event> {
    with_domain!(world, domain => domain.numbered_event(number))
}
