//! The list of components, and the names and flags of what is selected on the sheet.

use egui::{Button, RichText, ScrollArea, Ui};

use super::fields::{Field, select};
use crate::base::{Control, Visibility};
use crate::gui::draw::shortened;
use crate::gui::draw::theme::Palette;
use crate::gui::state::editor::{Editing, EditorView};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::views::widgets;
use crate::plants::automata::Role;
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::world::Model;
use crate::scenario::drawing::automata_edits::flags_of;
use crate::scenario::drawing::{AutomataEdit, ComponentEdit, Draft, Edge, Edit, Spot};

pub fn edit(edit: AutomataEdit) -> Message {
    Message::Editing(Editing::Edit(Edit::Automata(edit)))
}

pub fn components_ui(draft: &Draft, shown: usize, ui: &mut Ui, out: &mut Outbox) {
    ui.horizontal(|ui| {
        out.extend(ui.button("Add a component").clicked().then_some(edit(AutomataEdit::AddComponent)));
        ScrollArea::horizontal().id_salt("components").show(ui, |ui| {
            for (index, automaton) in draft.model().automata.iter().enumerate() {
                let is_wrong = draft.faults().iter().any(|fault| fault.spot.component() == Some(index));
                let name = RichText::new(shortened(automaton.name(), 18));
                let name = if is_wrong { name.color(Palette::of(ui).bad) } else { name };
                if ui.add(Button::selectable(index == shown, name).frame_when_inactive(true)).clicked() {
                    out.push(select(Spot::Component(index)));
                }
            }
        });
    });
}

pub fn details_ui(draft: &Draft, component: usize, view: &EditorView, ui: &mut Ui, out: &mut Outbox) {
    let (model, selected) = (draft.model(), view.selected);
    let automaton = &model.automata[component];
    let details = Details { model, component, takes_focus: view.is_naming };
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
    model: &'a Model,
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
        let (index, automaton) = (self.component, &self.model.automata[self.component]);
        out.extend(
            self.name_ui("Component", automaton.name(), ui)
                .map(|name| edit(AutomataEdit::RenameComponent(index, name))),
        );
        let roles = [(Role::Plant, "plant"), (Role::Spec, "spec"), (Role::Ignored, "left out")];
        out.extend(widgets::choice(ui, automaton.role, roles).map(|role| self.edit(ComponentEdit::Role(role))));
        if ui.add_enabled(self.model.automata.len() > 1, Button::new("Delete the component")).clicked() {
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
        let automaton = &self.model.automata[self.component];
        let name = self.name_ui("State", automaton.state_name(state as u32), ui);
        out.extend(name.map(|name| self.edit(ComponentEdit::RenameState(state, name))));
        let mut flags = automaton.states[state];
        ui.checkbox(&mut flags.initial, "initial");
        ui.checkbox(&mut flags.marked, "marked");
        ui.checkbox(&mut flags.forbidden, "forbidden");
        out.extend((flags != automaton.states[state]).then(|| self.edit(ComponentEdit::FlagState(state, flags))));
        out.extend(ui.button("Delete the state").clicked().then(|| self.edit(ComponentEdit::RemoveState(state))));
    }

    fn edge_ui(&self, index: usize, ui: &mut Ui, out: &mut Outbox) {
        let before = Edge::all_of(&self.model.automata[self.component]).swap_remove(index);
        let (mut edge, flags) = (before.clone(), flags_of(self.model, &before.event).unwrap_or_default());
        edge.event = self.name_ui("Event", &before.event, ui).unwrap_or(edge.event);
        let changed = EventFlags {
            control: widgets::checkbox(ui, flags.control == Some(Control::Controllable), "controllable")
                .map(Control::of),
            visibility: widgets::checkbox(ui, flags.visibility != Some(Visibility::Unobservable), "observable")
                .map(Visibility::of),
        };
        let is_deleted = ui.button("Delete the transition").clicked();
        ui.end_row();
        for (label, hint, text) in [
            ("Guard", "none, or such as n < 3", &mut edge.clause.guard),
            ("Actions", "none, or such as n += 1", &mut edge.clause.actions),
        ] {
            if let Some(typed) = (Field { hint, width: 200.0, ..Field::new(label, text) }).ui(ui) {
                *text = typed.trim().to_owned();
            }
        }
        let event = edge.event.trim().to_owned();
        if is_deleted {
            out.push(self.edit(ComponentEdit::RemoveEdge(index)));
        } else if edge != before {
            out.push(self.edit(ComponentEdit::ChangeEdge(index, edge)));
        }
        out.extend((changed != EventFlags::default()).then(|| edit(AutomataEdit::Flags(event, changed))));
    }
}
