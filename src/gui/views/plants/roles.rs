//! The automata in the Model tab: their roles to edit, and their guards to read.

use std::sync::Arc;

use egui::{Grid, Ui};

use crate::base::text::counted;
use crate::gui::draw::shortened;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::views::widgets;
use crate::plants::automata::model::data::Clause;
use crate::plants::automata::{Modular, Role};
use crate::plants::world::{Automata, Domain};

pub fn roles_ui(automata: &Automata, ui: &mut Ui, out: &mut Outbox) {
    widgets::heading(ui, "Automata");
    Grid::new("roles").striped(true).show(ui, |ui| {
        for (index, automaton) in automata.plant().automata().iter().enumerate() {
            ui.label(shortened(automaton.name(), 28));
            ui.horizontal(|ui| {
                let roles = [(Role::Plant, "plant"), (Role::Spec, "spec"), (Role::Ignored, "left out")];
                if let Some(role) = widgets::choice(ui, automaton.role, roles).filter(|&role| role != automaton.role) {
                    let edited = automata.edited(|all| {
                        Arc::make_mut(&mut all[index]).role = role;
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

pub fn guards_ui(plant: &Modular, ui: &mut Ui) {
    const MAX_SHOWN: usize = 300;
    let edges = plant.automata().iter().flat_map(|automaton| automaton.edges().map(move |edge| (automaton, edge)));
    let mut guarded = edges.filter(|(_, (_, clause))| **clause != Clause::default()).take(MAX_SHOWN).peekable();
    if guarded.peek().is_none() {
        return;
    }
    ui.collapsing("Guards and actions", |ui| {
        for (automaton, (transition, Clause { guard, actions })) in guarded {
            let source = automaton.state_name(transition.source);
            let event = automaton.event_name(transition.event);
            let guard = if guard.is_empty() { String::new() } else { format!("  if {guard}") };
            let actions = if actions.is_empty() { String::new() } else { format!("  do {actions}") };
            ui.label(shortened(&format!("{}, {event} from {source}:{guard}{actions}", automaton.name()), 300));
        }
    });
}
