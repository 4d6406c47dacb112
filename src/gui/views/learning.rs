//! Estimated against true chances, over time.

use std::collections::BTreeMap;

use egui::Ui;

use super::{plot, widgets};
use crate::experiment::plot::{Line, Plot};
use crate::gui::draw::plot::colour;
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
            ui.colored_label(colour(palette, index), format!("━━ {} {latest:.3}", channel.name(session.world())));
        }
        ui.weak(if channels.is_empty() { "It knows nothing yet. Press Play." } else { "╍╍ the true chance" });
    });
    let along = [from as f64, now.max(100) as f64];
    let lines = channels.values().enumerate().flat_map(|(style, readings)| {
        let line = |is_dashed, height: fn(&Reading) -> Option<f64>| {
            let spots = readings.iter().filter_map(|(tick, reading)| Some([*tick as f64, height(reading)?]));
            (Line { name: String::new(), style, is_dashed }, spots.collect())
        };
        [line(true, |reading| reading.truth), line(false, |reading| Some(reading.estimate))]
    });
    plot::plot_ui("Estimated and true chances", &Plot::against_the_tick(along, lines), 170.0, None, ui);
    widgets::note(ui, "The chance of each on a tick on which it can come.");
}
