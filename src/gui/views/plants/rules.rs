//! The editor of the airspace's rules.

use egui::{Grid, Ui};

use crate::gui::state::message::{Message, Outbox};
use crate::gui::views::widgets;
use crate::plants::airspace::{Airspace, Marking, Rules};

pub fn rules_ui(airspace: &Airspace, ui: &mut Ui, out: &mut Outbox) {
    let mut rules = airspace.rules();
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
    if rules != airspace.rules() {
        out.push(Message::Plant(Ok(Box::new(airspace.with_rules(rules).into()))));
    }
}
