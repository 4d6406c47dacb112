//! The traffic's controls.

use egui::Ui;

use super::glossary::{Term, term_ui};
use super::widgets;
use crate::gui::draw::{shortened, theme};
use crate::gui::state::message::{Message, Outbox};
use crate::plants::world::Stream;
use crate::sim::{Rate, Setup, TrafficKind};

const MAX_CHANCES: usize = 24;

pub fn traffic_ui(setup: &Setup, ui: &mut Ui, out: &mut Outbox) {
    let mut traffic = setup.traffic;
    ui.horizontal(|ui| {
        term_ui(ui, theme::bold("Traffic"), Term::Traffic);
        let kinds = [(TrafficKind::Random, "Random"), (TrafficKind::Adversarial, "Adversarial")];
        traffic.kind = widgets::radios(ui, traffic.kind, kinds).unwrap_or(traffic.kind);
    });
    let is_random = setup.traffic.kind == TrafficKind::Random;
    ui.horizontal_wrapped(|ui| {
        for (event, &chance) in setup.chances.iter().take(MAX_CHANCES).filter(|_| is_random) {
            let changed = widgets::number(ui, &shortened(event, 20), chance, 0.0..=1.0, 0.005);
            out.extend(changed.map(|chance| Message::Chance(event.clone(), Rate::clamped(chance).chance())));
        }
        for &stream in setup.world.info().streams.iter().filter(|&&stream| is_random && setup.world.has_stream(stream))
        {
            let name = match stream {
                Stream::Uncontrollable if setup.chances.is_empty() => "chance a tick",
                Stream::Uncontrollable => "any other",
                _ => stream.name(),
            };
            if let Some(chance) = widgets::number(ui, name, traffic.rate(stream).chance(), 0.0..=1.0, 0.005) {
                traffic.set_rate(stream, Rate::clamped(chance));
            }
        }
        out.extend(widgets::number(ui, "seed", setup.seed, 0..=u64::from(u32::MAX), 0.1).map(Message::Seed));
    });
    if is_random && setup.world.has_own_chances() {
        let heeds = widgets::checkbox(ui, !traffic.ignore_probabilities, "Use the probabilities in the model");
        traffic.ignore_probabilities = heeds.map_or(traffic.ignore_probabilities, |heeds| !heeds);
    }
    if traffic != setup.traffic {
        out.push(Message::Traffic(traffic));
    }
}
