//! The controls that are always in reach: the clock, the attitude and N.

use egui::{Button, RichText, Slider, Ui};

use super::glossary::{Term, term_ui};
use super::widgets;
use crate::explain::HORIZON;
use crate::gui::background::jobs::Jobs;
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::editor::Editing;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::playback::Playback;
use crate::gui::state::view_context::ViewContext;

pub fn play_ui(playback: &Playback, ui: &mut Ui, out: &mut Outbox) {
    let palette = Palette::of(ui);
    let play = Button::new(if playback.is_playing { "Pause" } else { "Play" }).min_size(egui::vec2(56.0, 0.0));
    if ui.add(play.fill(palette.tint(palette.good, 0.3))).on_hover_text("Space").clicked() {
        out.push(Message::TogglePlay);
    }
}

pub fn clock_ui(playback: &Playback, ui: &mut Ui, out: &mut Outbox) {
    play_ui(playback, ui, out);
    if ui.button("Step").on_hover_text("One tick (→)").clicked() {
        out.push(Message::Step);
    }
    if ui.button("Reset").on_hover_text("Start again with these settings (R)").clicked() {
        out.push(Message::Reset);
    }
}

/// The attitude, or the name of a supervisor that has none.
pub fn attitude_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let supervision = &shown.session.setup().supervision;
    match supervision.attitude() {
        _ if !shown.session.shows().has_everything() => {}
        Some(attitude) => out.extend(widgets::attitude_choice(ui, attitude).map(Message::Attitude)),
        None => {
            _ = ui.label(format!("Supervisor: {}", supervision.kind().title)).on_hover_text(supervision.kind().summary)
        }
    }
}

pub fn window_ui(shown: &ViewContext, jobs: &Jobs, ui: &mut Ui, out: &mut Outbox) {
    if !shown.session.shows().has_a_tree() {
        return;
    }
    if shown.session.setup().supervision.depth().is_none() {
        ui.weak("tree at")
            .on_hover_text("This supervisor has no bounded window, so N is only how deep the tree is drawn.");
    }
    let analysed = jobs.analysis_of(shown.session.world());
    let label = term_ui(ui, theme::bold("N"), Term::Window);
    let beside = if analysed.is_some() { 136.0 } else { 56.0 };
    ui.spacing_mut().slider_width = (ui.available_width() - beside).clamp(40.0, 520.0);
    let mut depth = shown.view.depth;
    let slider = Slider::new(&mut depth, 1..=HORIZON).clamping(egui::SliderClamping::Edits).smart_aim(false);
    let slider = ui.add(slider).labelled_by(label.id);
    if depth != shown.view.depth {
        out.push(Message::Window(depth));
    }

    let Some((attitude, analysed)) = shown.session.setup().supervision.attitude().zip(analysed) else { return };
    let palette = Palette::of(ui);
    let least = analysed.report.least_window(attitude).window();
    let text = least.map_or("never valid".to_owned(), |least| format!("valid ≥ {least}"));
    term_ui(
        ui,
        RichText::new(text).color(palette.verdict(least.is_some_and(|least| least <= shown.view.depth.into()))),
        Term::Valid,
    );
    if let Some(least) = least.filter(|&least| least <= HORIZON.into()) {
        let inset = slider.rect.height() / 2.5;
        let rail =
            egui::Rangef::new(slider.rect.left() + inset, slider.rect.left() + ui.spacing().slider_width - inset);
        let x = egui::remap(least as f32, 1.0..=f32::from(HORIZON), rail);
        let stroke = egui::Stroke::new(2.0, palette.good);
        ui.painter().hline(x..=rail.max + inset, slider.rect.bottom(), stroke);
        ui.painter().vline(x, slider.rect.center().y + 4.0..=slider.rect.bottom() + 1.0, stroke);
    }
}

pub fn edit_ui(shown: &ViewContext, ui: &mut Ui) -> Option<Message> {
    let is_editing = shown.view.editor.is_some();
    let button =
        ui.add(Button::selectable(is_editing, if is_editing { "Done" } else { "Edit" }).frame_when_inactive(true));
    let is_clicked = button
        .on_hover_text(if is_editing { "Close the editor" } else { "Draw on this plant, or start your own" })
        .clicked();
    is_clicked.then_some(Message::Editing(if is_editing { Editing::End } else { Editing::Begin }))
}
