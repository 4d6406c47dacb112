//! The plant's own settings: its kind's editor, and each event's flags.

use egui::{Grid, Ui};

use super::{plants, widgets};
use crate::base::text::counted;
use crate::base::{Control, Goal, Plant, Visibility};
use crate::gui::draw::shortened;
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::session::Session;
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::world::World;
use crate::scenario::drawing::{Edit, PlantEdit};

pub fn model_ui(session: &Session, ui: &mut Ui, out: &mut Outbox) {
    if !session.about().is_empty() {
        widgets::note(ui, format!("{}: {}", session.title(), session.about()));
    }
    for warning in session.warnings() {
        let text = egui::RichText::new(format!("⚠ {warning}")).color(Palette::of(ui).unsure);
        ui.add(egui::Label::new(text).wrap());
    }
    goal_ui(session.world(), ui, out);
    plants::editor_ui(session.world(), &session.problem().runnable().plant, ui, out);
    events_ui(session.world(), ui, out);
}

fn edit(edit: PlantEdit) -> Message {
    Message::Plant(Edit::Plant(edit))
}

fn goal_ui(world: &World, ui: &mut Ui, out: &mut Outbox) {
    ui.horizontal(|ui| {
        ui.label(theme::bold("Goal"));
        let goals = [(Goal::Nonblocking, "Nonblocking"), (Goal::Orbital, "Orbital")];
        if let Some(goal) = widgets::radios(ui, world.goal(), goals).filter(|&goal| goal != world.goal()) {
            out.push(edit(PlantEdit::Goal(goal)));
        }
    });
}

fn events_ui(world: &World, ui: &mut Ui, out: &mut Outbox) {
    const MAX_EVENTS: usize = 400;
    let alphabet = world.alphabet();
    let changes: Vec<String> = world.model().changes.iter().map(|change| change.name()).collect();
    widgets::heading(ui, "Events");
    widgets::note(ui, "What is observable matters only to the supervisors for partial observation, under Settings.");
    Grid::new("events").striped(true).show(ui, |ui| {
        for event in
            alphabet.events().filter(|event| !changes.contains(&alphabet.name(*event).to_owned())).take(MAX_EVENTS)
        {
            let name = shortened(&world.title(event), 32);
            ui.label(&name);
            let mut flags = EventFlags::default();
            if plants::edits_control(world) {
                flags.control = flag_ui(ui, alphabet.is_controllable(event), &name, "controllable").map(Control::of);
            }
            flags.visibility = flag_ui(ui, alphabet.is_observable(event), &name, "observable").map(Visibility::of);
            if flags != EventFlags::default() {
                out.push(edit(PlantEdit::Flags(alphabet.name(event).to_owned(), flags)));
            }
            if plants::edits_control(world) && world.goal() == Goal::Orbital && !alphabet.is_controllable(event) {
                let optional = flag_ui(ui, alphabet.is_optional(event), &name, "optional");
                out.extend(
                    optional.map(|is_optional| edit(PlantEdit::Optional(alphabet.name(event).to_owned(), is_optional))),
                );
            }
            ui.end_row();
        }
    });
    if let more @ 1.. = alphabet.events().len().saturating_sub(MAX_EVENTS) {
        widgets::note(ui, format!("The other {} can be changed in the file.", counted(more, "event")));
    }
}

/// A checkbox for one flag of one event. Returns the new value if it has been clicked.
fn flag_ui(ui: &mut Ui, value: bool, event: &str, word: &str) -> Option<bool> {
    let response = ui.checkbox(&mut { value }, word);
    response
        .widget_info(|| egui::WidgetInfo::selected(egui::Role::CheckBox, true, value, format!("{event} is {word}")));
    response.clicked().then_some(!value)
}
