//! The list of components, and the names and flags of what is selected on the sheet.

use egui::{Button, RichText, ScrollArea, Ui};

use super::fields::{Field, select};
use crate::base::{Control, Visibility};
use crate::gui::draw::shortened;
use crate::gui::draw::theme::Palette;
use crate::gui::state::editor::{Editing, EditorView};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::views::plants::roles::role_ui;
use crate::gui::views::widgets;
use crate::plants::automata::Automaton;
use crate::plants::automata::model::automaton::EventFlags;
use crate::scenario::document::Description;
use crate::scenario::drawing::{AutomataEdit, ComponentEdit, Draft, Edge, Edit, PlantEdit, Spot};

pub fn edit(edit: AutomataEdit) -> Message {
    Message::Editing(Editing::Edit(Edit::Automata(edit)))
}

pub fn components_ui(draft: &Draft, shown: usize, ui: &mut Ui, out: &mut Outbox) {
    ScrollArea::vertical().id_salt("components").max_height(80.0).min_scrolled_height(0.0).show(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            out.extend(ui.button("Add a component").clicked().then_some(edit(AutomataEdit::AddComponent)));

            for (index, automaton) in draft.plant().components().iter().map(|own| &own.automaton).enumerate() {
                let is_wrong = draft.faults().iter().any(|fault| fault.spot.component() == Some(index));
                let name = RichText::new(shortened(automaton.name(), 40));
                let name = if is_wrong { name.color(Palette::of(ui).bad) } else { name };
                if ui.add(Button::selectable(index == shown, name).frame_when_inactive(true)).clicked() {
                    out.push(select(Spot::Component(index)));
                }
            }
        });
    });
}

pub fn details_ui(draft: &Draft, component: usize, view: &EditorView, ui: &mut Ui, out: &mut Outbox) {
    let (plant, selected) = (draft.plant(), view.selected);
    let automaton = &*plant.components()[component].automaton;
    let details = Details { plant, automaton, component, takes_focus: view.is_naming };
    ScrollArea::vertical().id_salt(format!("{selected:?}")).auto_shrink(false).show(ui, |ui| {
        ui.horizontal_wrapped(|ui| match selected {
            Spot::State { state, .. } if state < automaton.states.len() => details.state_ui(state, ui, out),
            Spot::Edge { edge, .. } if edge < automaton.edges().count() => details.edge_ui(edge, ui, out),
            _ => details.component_ui(ui, out),
        });
        for fault in draft.faults().iter().filter(|fault| fault.spot == selected && selected != Spot::Whole) {
            ui.colored_label(Palette::of(ui).bad, &fault.clause);
        }
    });
    if view.is_naming {
        out.push(select(selected));
    }
}

struct Details<'a> {
    plant: &'a Description,
    automaton: &'a Automaton,
    component: usize,
    takes_focus: bool,
}

impl Details<'_> {
    fn edit(&self, change: ComponentEdit) -> Message {
        edit(AutomataEdit::Component(self.component, change))
    }

    fn name_ui(&self, label: &str, name: &str, ui: &mut Ui) -> Option<String> {
        Field { takes_focus: self.takes_focus, width: 120.0, ..Field::new(label, name) }.ui(ui)
    }

    fn component_ui(&self, ui: &mut Ui, out: &mut Outbox) {
        let (index, automaton) = (self.component, self.automaton);
        out.extend(
            self.name_ui("Component", automaton.name(), ui)
                .map(|name| edit(AutomataEdit::RenameComponent(index, name))),
        );
        out.extend(role_ui(automaton.role, ui).map(|role| self.edit(ComponentEdit::Role(role))));
        if ui.add_enabled(self.plant.components().len() > 1, Button::new("Delete the component")).clicked() {
            out.push(edit(AutomataEdit::RemoveComponent(index)));
        }
        let used =
            hashbrown::HashSet::<u32>::from_iter(automaton.transitions.iter().map(|transition| transition.event));
        for (_, event) in (0..).zip(automaton.events.keys()).filter(|(index, _)| !used.contains(index)).take(20) {
            let button = ui.button(format!("blocks {} ✕", shortened(event, 18)));
            if button.on_hover_text("It is in the alphabet and on no transition. Click to take it out.").clicked() {
                out.push(self.edit(ComponentEdit::RemoveEvent(event.clone())));
            }
        }
    }

    fn state_ui(&self, state: usize, ui: &mut Ui, out: &mut Outbox) {
        let automaton = self.automaton;
        let name = self.name_ui("State", automaton.state_name(state as u32), ui);
        out.extend(name.map(|name| self.edit(ComponentEdit::RenameState(state, name))));
        let mut flags = automaton.states[state];
        ui.checkbox(&mut flags.initial, "initial");
        ui.checkbox(&mut flags.marked, "marked");
        ui.checkbox(&mut flags.forbidden, "forbidden");
        out.extend((flags != automaton.states[state]).then(|| self.edit(ComponentEdit::FlagState(state, flags))));
        widgets::menu("Add a transition to ▾", ui, |ui| {
            for (target, name) in automaton.states.keys().enumerate() {
                out.extend(
                    ui.button(shortened(name, 40)).clicked().then(|| self.edit(ComponentEdit::Connect(state, target))),
                );
            }
        });
        out.extend(ui.button("Delete the state").clicked().then(|| self.edit(ComponentEdit::RemoveState(state))));
    }

    fn edge_ui(&self, index: usize, ui: &mut Ui, out: &mut Outbox) {
        let before = Edge::all_of(self.automaton).swap_remove(index);
        let (mut edge, flags) = (before.clone(), self.plant.flags_of(&before.event));
        edge.event = self.name_ui("Event", &before.event, ui).unwrap_or(edge.event);
        let changed = EventFlags {
            control: widgets::checkbox(ui, flags.control == Some(Control::Controllable), "controllable")
                .map(Control::of),
            visibility: widgets::checkbox(ui, flags.visibility != Some(Visibility::Unobservable), "observable")
                .map(Visibility::of),
        };
        let is_deleted = ui.button("Delete the transition").clicked();
        if self.is_shared(&before.event) {
            let hint = "A new name in the field renames the event on every transition that has it.";
            let is_clicked = ui.button("Give it its own event").on_hover_text(hint).clicked();
            out.extend(is_clicked.then(|| self.edit(ComponentEdit::DetachEdge(index))));
        }
        ui.end_row();
        let mut typed = |label, hint, text| Field { hint, width: 200.0, ..Field::new(label, text) }.ui(ui);
        if let Some(guard) = typed("Guard", "none, or such as n < 3", &before.clause.guard) {
            edge.clause.guard = guard.trim().into();
        }
        if let Some(actions) = typed("Actions", "none, or such as n += 1", &before.clause.actions) {
            edge.clause.actions = actions.trim().into();
        }
        let event = edge.event.trim().to_owned();
        if is_deleted {
            out.push(self.edit(ComponentEdit::RemoveEdge(index)));
        } else if edge != before {
            out.push(self.edit(ComponentEdit::ChangeEdge(index, edge)));
        }
        if changed != EventFlags::default() {
            out.push(Message::Editing(Editing::Edit(Edit::Plant(PlantEdit::Flags(event, changed)))));
        }
    }

    /// Whether more than one edge has the event.
    fn is_shared(&self, event: &str) -> bool {
        let edges_with_it = |automaton: &Automaton| {
            let own = automaton.events.get_index_of(event);
            automaton.edges().filter(|(transition, _)| Some(transition.event as usize) == own).count()
        };
        self.plant.components().iter().map(|component| edges_with_it(&component.automaton)).sum::<usize>() > 1
    }
}
