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

pub fn model_ui(session: &Session, ui: &mut Ui, out: &mut Outbox) {
    if !session.about.is_empty() {
        widgets::note(ui, format!("{}: {}", session.title, session.about));
    }
    for index in 0..session.warnings.len() {
        let text = egui::RichText::new(format!("⚠ {}", session.warning_in_brief(index))).color(Palette::of(ui).unsure);
        ui.add(egui::Label::new(text).wrap());
    }
    goal_ui(session.world(), ui, out);
    plants::editor_ui(session.world(), ui, out);
    events_ui(session.world(), ui, out);
}

fn goal_ui(world: &World, ui: &mut Ui, out: &mut Outbox) {
    ui.horizontal(|ui| {
        ui.label(theme::bold("Goal"));
        let goals = [(Goal::Nonblocking, "Nonblocking"), (Goal::Orbital, "Orbital")];
        if let Some(goal) = widgets::radios(ui, world.goal(), goals).filter(|&goal| goal != world.goal()) {
            out.push(Message::Plant(world.with_goal(goal).map(Box::new)));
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
                out.push(Message::Plant(world.with_flags(event, flags).map(Box::new)));
            }
            if plants::edits_control(world) && world.goal() == Goal::Orbital && !alphabet.is_controllable(event) {
                let optional = flag_ui(ui, alphabet.is_optional(event), &name, "optional");
                out.extend(
                    optional.map(|is_optional| Message::Plant(world.with_optional(event, is_optional).map(Box::new))),
                );
            }
            ui.end_row();
        }
    });
    if let more @ 1.. = alphabet.events().len().saturating_sub(MAX_EVENTS) {
        widgets::note(ui, format!("Set the other {} with --controllable and --unobservable.", counted(more, "event")));
    }
}

/// A checkbox for one flag of one event. Returns the new value if it has been clicked.
fn flag_ui(ui: &mut Ui, value: bool, event: &str, word: &str) -> Option<bool> {
    let response = ui.checkbox(&mut { value }, word);
    response
        .widget_info(|| egui::WidgetInfo::selected(egui::Role::CheckBox, true, value, format!("{event} is {word}")));
    response.clicked().then_some(!value)
}
