//! The variables of a plant made of automata: their values, and the trajectory of those that are steered.

use egui::{RichText, ScrollArea, Ui};

use crate::base::sorting::sort_by_key;
use crate::experiment::plot::{Line, Plot};
use crate::gui::draw::plot::colour;
use crate::gui::draw::theme::{self, Palette};
use crate::gui::draw::{shortened, text_width};
use crate::gui::state::message::Outbox;
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::Pane;
use crate::gui::views::{plot, widgets};
use crate::plants::automata::{Modular, Tuple};
use crate::plants::world::{OwnState, Situation};

/// The values of the variables that `search` finds, lit if the last event changed them. Where they need more than two
/// lines, the changed ones come first, and a button shows the rest.
pub fn values_ui(plant: &Modular, shown: &ViewContext, search: &str, ui: &mut Ui, out: &mut Outbox) {
    let (session, palette) = (shown.session, Palette::of(ui));
    let now: Vec<_> = plant.values(Tuple::of(shown.situation().state())).collect();
    if now.is_empty() {
        return;
    }
    let before = match &shown.view.preview {
        Some(preview) => preview.situations[preview.step.saturating_sub(1)].clone(),
        None => session.history().situation_at(session.cursor().saturating_sub(1)),
    };
    let compared = now
        .iter()
        .zip(plant.values(Tuple::of(before.state())))
        .filter(|((name, _), _)| name.to_lowercase().contains(search));
    let mut chips = Vec::from_iter(compared.map(|((name, value), (_, old))| {
        (format!(" {} = {} ", shortened(name, 32), shortened(value, 24)), *value != old)
    }));
    let (all, width) = (chips.len(), ui.available_width());
    let fitting = |chips: &[(String, bool)]| {
        let (mut line, mut used) = (0, 200.0);
        let fits = |(text, _): &&(String, bool)| {
            let own = text_width(text, theme::BODY) + 8.0;
            (line, used) = if used + own > width { (line + 1, own) } else { (line, used + own) };
            line < 2
        };
        chips.iter().take_while(fits).count()
    };
    let (overflows, is_open) = (fitting(&chips) < all, shown.view.is_open(Pane::Variables, false));
    if overflows && !is_open {
        sort_by_key(&mut chips, |&(_, has_changed)| !has_changed);
        chips.truncate(fitting(&chips));
    }
    let most = if is_open { ui.available_height() * 0.5 } else { f32::INFINITY };
    ScrollArea::vertical().id_salt("values").auto_shrink([false, true]).max_height(most).show(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            out.extend(
                overflows.then(|| widgets::fold_button(ui, Pane::Variables, is_open, "all of the variables")).flatten(),
            );
            ui.weak(if chips.len() < all {
                format!("Variables, {} of {all}", chips.len())
            } else {
                "Variables".to_owned()
            });
            for (text, has_changed) in chips {
                let text = RichText::new(text).background_color(palette.raised).color(if has_changed {
                    palette.accent
                } else {
                    palette.text
                });
                ui.add(egui::Label::new(text).extend());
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
    ui.horizontal_wrapped(|ui| {
        names
            .iter()
            .enumerate()
            .for_each(|(style, name)| _ = ui.colored_label(colour(palette, style), format!("━━ {name}")));
    });
    let lines = names.iter().enumerate().map(|(style, &name)| {
        let value = |situation: &Situation| plant.steered(Tuple::of(situation.state()))[style].1 as f64;
        let spots = ticks.iter().zip(&situations).map(|(&tick, situation)| [tick as f64, value(situation)]);
        (Line { name: name.to_owned(), style, is_dashed: false }, spots.collect())
    });
    let plot = Plot::against_the_tick([first as f64, session.cursor().max(first + 10) as f64], lines);
    plot::plot_ui(&format!("{} against the tick", names.join(", ")), &plot, 140.0, None, ui);
}
