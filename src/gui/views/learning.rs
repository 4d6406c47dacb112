//! Estimated against true chances, over time.

use std::collections::BTreeMap;

use egui::Ui;
use egui_plot::{Line, LineStyle};

use super::{plot, widgets};
use crate::gui::draw::theme::Palette;
use crate::gui::state::session::Session;
use crate::sim::{Channel, Reading};

const TICKS_SHOWN: usize = 2000;

pub fn learning_ui(session: &Session, ui: &mut Ui) {
    let (palette, now) = (Palette::of(ui), session.cursor());
    let from = now.saturating_sub(TICKS_SHOWN);
    let mut channels: BTreeMap<Channel, Vec<(usize, Reading)>> = BTreeMap::new();
    for &(tick, reading) in session.history().readings(from..=now) {
        channels.entry(reading.channel).or_default().push((tick, reading));
    }
    ui.horizontal_wrapped(|ui| {
        for (index, (channel, readings)) in channels.iter().enumerate() {
            let latest = readings.last().map_or(0.0, |(_, reading)| reading.estimate);
            ui.colored_label(plot::colour(palette, index), format!("━━ {} {latest:.3}", channel.name(session.world())));
        }
        ui.weak(if channels.is_empty() { "It knows nothing yet. Press Play." } else { "╍╍ the true chance" });
    });
    let along = [from as f64, now.max(100) as f64];
    plot::show(ui, "Estimated and true chances", 150.0, along, |plot| {
        for (index, readings) in channels.values().enumerate() {
            let line = |name: &str, height: fn(&Reading) -> Option<f64>| {
                let spots = readings.iter().filter_map(|(tick, reading)| Some([*tick as f64, height(reading)?]));
                Line::new(name, spots.collect::<Vec<_>>()).color(plot::colour(palette, index))
            };
            plot.line(line("true", |reading| reading.truth).style(LineStyle::dashed_loose()));
            plot.line(line("estimated", |reading| Some(reading.estimate)).width(2.0));
        }
    });
    widgets::note(ui, "The chance of each on a tick on which it can come, against the tick.");
}
