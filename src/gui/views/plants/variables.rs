//! The variables of a plant made of automata: their values, and the trajectory of those that are steered.

use egui::{RichText, ScrollArea, Ui};

use crate::gui::draw::shortened;
use crate::gui::draw::theme::Palette;
use crate::gui::state::view_context::ViewContext;
use crate::gui::views::plot;
use crate::plants::automata::{Modular, Tuple};
use crate::plants::world::{OwnState, Situation};

/// Each variable's value, lit if the last event changed it.
pub fn values_ui(plant: &Modular, shown: &ViewContext, ui: &mut Ui) {
    let (session, palette) = (shown.session, Palette::of(ui));
    let now: Vec<_> = plant.values(Tuple::of(shown.situation().state())).collect();
    if now.is_empty() {
        return;
    }
    let before = match &shown.view.preview {
        Some(preview) => preview.situations[preview.step.saturating_sub(1)].clone(),
        None => session.history().situation_at(session.cursor().saturating_sub(1)),
    };
    ScrollArea::vertical().id_salt("values").auto_shrink([false, true]).max_height(58.0).show(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            ui.weak("Variables");
            for ((name, value), (_, old)) in now.iter().zip(plant.values(Tuple::of(before.state()))) {
                let text = RichText::new(format!(" {} = {} ", shortened(name, 24), shortened(value, 24)))
                    .background_color(palette.raised);
                ui.add(
                    egui::Label::new(text.color(if *value == old { palette.text } else { palette.accent })).extend(),
                );
            }
        });
    });
}

/// The recent values of the variables that the model's cost reads.
pub fn trajectory_ui(plant: &Modular, shown: &ViewContext, ui: &mut Ui) {
    const EVENTS_SHOWN: usize = 40;
    let (session, palette) = (shown.session, Palette::of(ui));
    let names = Vec::from_iter(plant.steered(Tuple::of(session.situation().state())).into_iter().map(|(name, _)| name));
    if names.is_empty() {
        return;
    }
    let (before, recent) = session.history().recent_events(session.cursor(), EVENTS_SHOWN);
    let situations = before.along(session.world(), &Vec::from_iter(recent.iter().map(|&(_, event)| event)));
    let first = recent.first().map_or(0, |&(tick, _)| tick);
    let ticks = Vec::from_iter([first].into_iter().chain(recent.iter().map(|&(tick, _)| tick + 1)));
    let title = format!("{} against the tick", names.join(", "));
    ui.weak(&title);
    plot::show(ui, &title, 130.0, [first as f64, session.cursor().max(10) as f64], |plot| {
        for (index, &name) in names.iter().enumerate() {
            let value = |situation: &Situation| plant.steered(Tuple::of(situation.state()))[index].1 as f64;
            let spots =
                Vec::from_iter(ticks.iter().zip(&situations).map(|(&tick, situation)| [tick as f64, value(situation)]));
            plot.points(egui_plot::Points::new("", spots.clone()).color(plot::colour(palette, index)).radius(2.5));
            plot.line(egui_plot::Line::new(name, spots).color(plot::colour(palette, index)));
        }
    });
}
