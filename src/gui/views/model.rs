//! The plant's own settings: the airspace's rules or the automata's roles, and each event's flags.

use egui::{Grid, Ui};

use super::{Outbox, widgets};
use crate::atc::geometry::Move;
use crate::atc::{Marking, Rules, notation};
use crate::automata::{Modular, Role};
use crate::gui::app::App;
use crate::gui::draw::shortened;
use crate::gui::message::Message;
use crate::gui::theme::Palette;
use crate::plant::{Control, Event, Plant, Visibility};
use crate::text::counted;
use crate::world::World;

pub fn model_ui(app: &App, ui: &mut Ui, out: &mut Outbox) {
    if !app.session.about.is_empty() {
        widgets::note(ui, format!("{}: {}", app.session.title, app.session.about));
    }
    for warning in &app.session.warnings {
        ui.colored_label(Palette::of(ui).unsure, format!("⚠ {warning}"));
    }
    match app.session.world() {
        World::Airspace(airspace) => rules_ui(airspace.rules(), ui, out),
        World::Automata { plant, .. } => roles_ui(plant, ui, out),
    }
    events_ui(app, ui, out);
}

fn rules_ui(before: Rules, ui: &mut Ui, out: &mut Outbox) {
    let mut rules = before;
    widgets::heading(ui, "Rules, counted in actions");
    Grid::new("rules").spacing([12.0, 4.0]).show(ui, |ui| {
        for (words, name, value) in [
            ("An arrival may wait", "max_arrival_delay", &mut rules.max_arrival_delay),
            ("A departure may wait", "max_departure_delay", &mut rules.max_departure_delay),
            ("Gap between exits by one gate", "exit_gap", &mut rules.exit_gap),
            ("Gap between arrivals at one gate", "arrival_gap", &mut rules.arrival_gap),
            ("Gap between take-offs", "departure_gap", &mut rules.departure_gap),
        ] {
            *value = widgets::number(ui, words, *value, 0..=u8::MAX, 0.05).unwrap_or(*value);
            ui.weak(name);
            ui.end_row();
        }
    });
    ui.horizontal(|ui| {
        if let Some(is_limited) = widgets::checkbox(ui, rules.max_aircraft.is_some(), "Limit the aircraft") {
            rules.max_aircraft = Rules::default().max_aircraft.filter(|_| is_limited);
        }
        rules.max_aircraft =
            rules.max_aircraft.map(|most| widgets::number(ui, "to", most, 0..=u8::MAX, 0.05).unwrap_or(most));
    });
    rules.hold = widgets::checkbox(ui, rules.hold, "Allow hold, an action in which nobody moves").unwrap_or(rules.hold);
    ui.horizontal(|ui| {
        ui.label("Marked when");
        let markings = [(Marking::Empty, "the airspace is empty"), (Marking::Served, "nobody is waiting")];
        rules.marking = widgets::choice(ui, rules.marking, markings).unwrap_or(rules.marking);
    });
    out.extend((rules != before).then_some(Message::Rules(rules)));
}

fn roles_ui(plant: &Modular, ui: &mut Ui, out: &mut Outbox) {
    widgets::heading(ui, "Automata");
    Grid::new("roles").striped(true).show(ui, |ui| {
        for (place, automaton) in plant.automata().iter().enumerate() {
            ui.label(shortened(automaton.name(), 28));
            ui.horizontal(|ui| {
                let roles = [(Role::Plant, "plant"), (Role::Spec, "spec"), (Role::Ignored, "left out")];
                out.extend(
                    widgets::choice(ui, automaton.role, roles)
                        .filter(|&role| role != automaton.role)
                        .map(|role| Message::Role(place, role)),
                );
            });
            ui.weak(counted(automaton.states.len(), "state"));
            ui.end_row();
        }
    });
}

fn events_ui(app: &App, ui: &mut Ui, out: &mut Outbox) {
    const MOST_EVENTS: usize = 400;
    let (world, alphabet) = (app.session.world(), app.session.world().alphabet());
    widgets::heading(ui, "Events");
    widgets::note(
        ui,
        "Only the algorithm vlp-po heeds what is observable. It tries to enable controllable events in this order.",
    );
    let priority = app.session.setup().supervision.priority.iter().copied();
    let order: indexmap::IndexSet<Event> = priority.chain(alphabet.events()).collect();
    let (controllable, others): (Vec<Event>, Vec<Event>) =
        order.into_iter().partition(|&event| alphabet.is_controllable(event));
    Grid::new("events").striped(true).show(ui, |ui| {
        for (place, &event) in controllable.iter().chain(&others).enumerate().take(MOST_EVENTS) {
            let name = match world {
                World::Airspace(_) => format!("{}   {}", notation::symbol(Move::of(event), None), alphabet.name(event)),
                World::Automata { labels, .. } => shortened(&labels[event.index()], 32),
            };
            ui.label(&name);
            let mut flag = |ui: &mut Ui, value: bool, word: &str, message: &dyn Fn(bool) -> Message| {
                let response = ui.checkbox(&mut { value }, word);
                response.widget_info(|| {
                    egui::WidgetInfo::selected(egui::Role::CheckBox, true, value, format!("{name} is {word}"))
                });
                out.extend(response.clicked().then(|| message(!value)));
            };
            if world.modular().is_some() {
                flag(ui, alphabet.is_controllable(event), "controllable", &|is_set| {
                    Message::Control(event, Control::of(is_set))
                });
            }
            flag(ui, alphabet.is_observable(event), "observable", &|is_set| {
                Message::Visibility(event, Visibility::of(is_set))
            });
            if (1..controllable.len()).contains(&place)
                && widgets::symbol_button(ui, true, "▲", &format!("Try {name} earlier"))
            {
                let mut priority = controllable.clone();
                priority.swap(place - 1, place);
                out.push(Message::Priority(priority));
            }
            ui.end_row();
        }
    });
    if let more @ 1.. = alphabet.events().len().saturating_sub(MOST_EVENTS) {
        widgets::note(ui, format!("Set the other {} with --controllable and --unobservable.", counted(more, "event")));
    }
}
