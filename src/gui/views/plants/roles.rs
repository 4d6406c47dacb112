//! The automata in the Model tab: their roles to edit, and their guards to read.

use egui::{Grid, Ui};

use crate::base::text::counted;
use crate::gui::draw::shortened;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::views::widgets;
use crate::plants::automata::model::data::Clause;
use crate::plants::automata::{Modular, Role};
use crate::scenario::document::Description;
use crate::scenario::drawing::{AutomataEdit, ComponentEdit, Edit};

/// The choice of a role. Returns the new one, if one has been clicked.
pub fn role_ui(role: Role, ui: &mut Ui) -> Option<Role> {
    let left_out = if role == Role::Supervisor { (role, "supervisor, left out") } else { (Role::Ignored, "left out") };
    widgets::choice(ui, role, [(Role::Plant, "plant"), (Role::Spec, "spec"), left_out]).filter(|&new| new != role)
}

pub fn roles_ui(written: &Description, ui: &mut Ui, out: &mut Outbox) {
    widgets::heading(ui, "Automata");
    Grid::new("roles").striped(true).show(ui, |ui| {
        for (index, automaton) in written.components().iter().map(|component| &component.automaton).enumerate() {
            ui.label(shortened(automaton.name(), 28));
            let edit = ui.horizontal(|ui| role_ui(automaton.role, ui)).inner.map(ComponentEdit::Role);
            out.extend(edit.map(|edit| Message::Plant(Edit::Automata(AutomataEdit::Component(index, edit)))));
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
        for (automaton, (transition, Clause { guard, actions, .. })) in guarded {
            let source = automaton.state_name(transition.source);
            let event = automaton.event_name(transition.event);
            let guard = if guard.is_empty() { String::new() } else { format!("  if {guard}") };
            let actions = if actions.is_empty() { String::new() } else { format!("  do {actions}") };
            ui.label(shortened(&format!("{}, {event} from {source}:{guard}{actions}", automaton.name()), 300));
        }
    });
}
