//! The editor of the automata's roles.

use egui::{Grid, Ui};

use crate::automata::Role;
use crate::gui::draw::shortened;
use crate::gui::message::{Message, Outbox};
use crate::gui::views::widgets;
use crate::text::counted;
use crate::world::{Automata, Domain};

pub fn roles_ui(automata: &Automata, ui: &mut Ui, out: &mut Outbox) {
    widgets::heading(ui, "Automata");
    Grid::new("roles").striped(true).show(ui, |ui| {
        for (place, automaton) in automata.plant().automata().iter().enumerate() {
            ui.label(shortened(automaton.name(), 28));
            ui.horizontal(|ui| {
                let roles = [(Role::Plant, "plant"), (Role::Spec, "spec"), (Role::Ignored, "left out")];
                if let Some(role) = widgets::choice(ui, automaton.role, roles).filter(|&role| role != automaton.role) {
                    let edited = automata.edited(|all| {
                        all[place].role = role;
                        Ok(())
                    });
                    out.push(Message::Plant(edited.map(|edited| Box::new(edited.into()))));
                }
            });
            ui.weak(counted(automaton.states.len(), "state"));
            ui.end_row();
        }
    });
}
