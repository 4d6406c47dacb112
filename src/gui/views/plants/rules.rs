//! The editor of an airspace's rules.

use egui::{Grid, Ui};

use crate::gui::state::message::{Message, Outbox};
use crate::gui::views::widgets;
use crate::plants::airspace::{Layout, Marking, Rules};
use crate::plants::world::World;
use crate::plants::world::airspace::AnyAirspace;
use crate::scenario::drawing::{AirspaceEdit, Edit};

/// A rule's name, and a new value for it.
type Change = (String, String);

pub fn rules_ui<A: AnyAirspace>(airspace: &A, ui: &mut Ui, out: &mut Outbox) {
    let layout = &airspace.chart().layout;
    let mut change = None;
    widgets::heading(ui, "Rules, counted in actions");
    Grid::new("rules").spacing([12.0, 4.0]).show(ui, |ui| {
        for (words, rule, value) in figures(airspace.shape().rules, layout) {
            let changed = widgets::number(ui, &words, value, 0..=u8::MAX, 0.05);
            ui.end_row();
            change = changed.map(|value| (rule, value.to_string())).or(change.take());
        }
    });
    let changed = common_rules_ui(layout, ui).or(change);
    out.extend(changed.map(|(rule, value)| Message::Plant(Edit::Airspace(AirspaceEdit::Set { rule, value }))));
}

/// What setting a `rule` of `world` to `value` means, in plain words.
pub fn in_words(world: &World, rule: &str, value: &str) -> String {
    let figures = world.chart().map(|chart| figures(world.model().rules, &chart.layout)).unwrap_or_default();
    match (figures.into_iter().find(|(_, own, _)| own == rule), rule, value) {
        (Some((words, ..)), ..) => format!("{words}: {value}"),
        (_, "max_aircraft", _) => format!("Limit the aircraft to {value}"),
        (_, "hold", _) => if value == "true" { "Allow hold" } else { "Forbid hold" }.to_owned(),
        (_, "marking", "served") => "Marked when nobody is waiting".to_owned(),
        (_, "marking", _) => "Marked when the airspace is empty".to_owned(),
        _ => format!("{rule} = {value}"),
    }
}

/// Each wait and gap: its words, its rule and its value.
fn figures(papers: Option<Rules>, layout: &Layout) -> Vec<(String, String, u8)> {
    papers.map_or_else(|| figures_of(layout), figures_of_the_paper)
}

fn figures_of(layout: &Layout) -> Vec<(String, String, u8)> {
    let waits =
        layout.queues.iter().map(|(name, wait)| (format!("One may wait in {name}"), format!("{name}.wait"), *wait));
    let entries = layout
        .entries
        .iter()
        .map(|own| (format!("Gap between entries at {}", own.name), format!("{}.gap", own.name), own.gap));
    let exits = layout
        .exits
        .iter()
        .map(|own| (format!("Gap between exits by {}", own.name), layout.exit_rule(&own.name), own.gap));
    waits.chain(entries).chain(exits).collect()
}

fn figures_of_the_paper(rules: Rules) -> Vec<(String, String, u8)> {
    let figures = [
        ("An arrival may wait", "max_arrival_delay", rules.max_arrival_delay),
        ("A departure may wait", "max_departure_delay", rules.max_departure_delay),
        ("Gap between exits by one gate", "exit_gap", rules.exit_gap),
        ("Gap between arrivals at one gate", "arrival_gap", rules.arrival_gap),
        ("Gap between take-offs", "departure_gap", rules.departure_gap),
    ];
    figures.map(|(words, rule, value)| (words.to_owned(), rule.to_owned(), value)).into()
}

/// The rules that every airspace has.
pub fn common_rules_ui(layout: &Layout, ui: &mut Ui) -> Option<Change> {
    let mut change = None;
    let mut set =
        |rule: &str, value: Option<String>| change = value.map(|value| (rule.to_owned(), value)).or(change.take());
    ui.horizontal_wrapped(|ui| {
        let is_limited = widgets::checkbox(ui, layout.max_aircraft.is_some(), "Limit the aircraft");
        let usual = |is_limited| Rules::default().max_aircraft.filter(|_| is_limited);
        set(
            "max_aircraft",
            is_limited.map(|is_limited| usual(is_limited).map_or("none".to_owned(), |most| most.to_string())),
        );
        let most = layout.max_aircraft.and_then(|most| widgets::number(ui, "to", most, 0..=u8::MAX, 0.05));
        set("max_aircraft", most.map(|most| most.to_string()));
        let hold = widgets::checkbox(ui, layout.hold, "Allow hold, an action in which nobody moves");
        set("hold", hold.map(|hold| hold.to_string()));
    });
    ui.horizontal_wrapped(|ui| {
        ui.label("Marked when");
        let markings = [(Marking::Empty, "the airspace is empty"), (Marking::Served, "nobody is waiting")];
        let chosen = widgets::choice(ui, layout.marking, markings).filter(|&marking| marking != layout.marking);
        set("marking", chosen.map(|marking| if marking == Marking::Empty { "empty" } else { "served" }.to_owned()));
    });
    change
}
