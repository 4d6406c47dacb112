//! The band of controls above the pictures: the problem, the clock, the attitude, N, and the menus.

use egui::{Button, RichText, Slider, Ui, vec2};

use super::glossary::{Term, term_ui};
use super::{menus, widgets};
use crate::explain::HORIZON;
use crate::gui::background::jobs::Jobs;
use crate::gui::draw::theme::{self, BODY, Palette};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::practice::ExerciseKind;

/// Below this width, Learn and Draw are in the menu More.
const PHONE: f32 = 600.0;

/// The controls take one row, or two in a narrow window.
pub fn toolbar_ui(shown: &ViewContext, jobs: &Jobs, can_restore: bool, ui: &mut Ui, out: &mut Outbox) {
    let (width, is_presenting) = (ui.available_width(), shown.view.is_presenting);
    let has_one_row = width >= if is_presenting { 660.0 } else { 960.0 };
    ui.spacing_mut().interact_size.y = 28.0;
    ui.spacing_mut().button_padding.x = if width < PHONE { 7.0 } else { 11.0 };
    let mut from_the_right = Outbox::new();
    let right = |ui: &mut Ui| {
        if is_presenting {
            let leave = ui.button("Leave").on_hover_text("Bring the menus back (Esc)");
            return from_the_right.extend(leave.clicked().then_some(Message::Present(false)));
        }
        menus::more_ui(shown, can_restore, width < PHONE, ui, &mut from_the_right);
        if width >= PHONE {
            menus::draw_ui(shown, ui, &mut from_the_right);
            menus::learn_ui(shown.session, ui, &mut from_the_right);
        }
    };
    ui.add_space(2.0);
    widgets::split_row(ui, right, |ui| {
        if !is_presenting {
            menus::problems_ui(shown.session, (width * 0.2).max(170.0).min(ui.available_width() - 125.0), ui, out);
        }
        clock_ui(shown, ui, out);
        if has_one_row {
            ui.add_space((width - 1000.0).clamp(0.0, 400.0) * 0.1);
            supervisor_ui(shown, jobs, ui, out);
        }
    });
    if !has_one_row && shown.session.shows().has_a_tree() && shown.session.exercise_under_way().is_none() {
        ui.horizontal(|ui| supervisor_ui(shown, jobs, ui, out));
    }
    out.extend(from_the_right);
}

fn clock_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    if let Some(exercise) = shown.session.exercise_under_way() {
        let step = (exercise.kind == ExerciseKind::Neighbours)
            .then(|| ui.button("Step").on_hover_text("The dispatcher moves (→)"));
        return out.extend(step.filter(|step| step.clicked()).map(|_| Message::Step));
    }
    let palette = Palette::of(ui);
    let play = Button::new(if shown.playback.is_playing { "Pause" } else { "Play" }).min_size(vec2(66.0, 0.0));
    out.extend(
        ui.add(play.fill(palette.tint(palette.good, 0.3)))
            .on_hover_text("Space")
            .clicked()
            .then_some(Message::TogglePlay),
    );
    out.extend(ui.button("Step").on_hover_text("One tick (→)").clicked().then_some(Message::Step));
}

/// The attitude, or the name of a supervisor that has none, and N.
fn supervisor_ui(shown: &ViewContext, jobs: &Jobs, ui: &mut Ui, out: &mut Outbox) {
    let (supervision, shows) = (&shown.session.setup().supervision, shown.session.shows());
    match supervision.attitude() {
        _ if !shows.has_everything() => {}
        Some(attitude) => {
            let spacing = std::mem::replace(&mut ui.spacing_mut().item_spacing.x, 2.0);
            out.extend(widgets::attitude_choice(ui, attitude).map(Message::Attitude));
            ui.spacing_mut().item_spacing.x = spacing;
            ui.add_space((ui.available_width() * 0.04).min(24.0));
        }
        None => {
            let (kind, room) = (supervision.kind(), ui.available_width());
            ui.label(if room > 480.0 { format!("Supervisor: {}", kind.title) } else { kind.title.to_owned() })
                .on_hover_text(kind.summary);
            ui.add_space((room * 0.04).min(24.0));
        }
    }
    if shows.has_a_tree() && shown.session.exercise_under_way().is_none() {
        window_ui(shown, jobs, ui, out);
    }
}

fn window_ui(shown: &ViewContext, jobs: &Jobs, ui: &mut Ui, out: &mut Outbox) {
    const VALUE_WIDTH: f32 = 72.0;
    const VALIDITY_WIDTH: f32 = 92.0;
    let (supervision, palette) = (&shown.session.setup().supervision, Palette::of(ui));
    if ui.available_width() > 330.0 {
        match supervision.depth() {
            Some(_) => term_ui(ui, RichText::new("Looks ahead").weak(), Term::Window),
            None => ui
                .weak("Tree drawn to")
                .on_hover_text("This supervisor has no bounded window, so N is only how deep the tree is drawn."),
        };
    }
    let analysed = supervision.attitude().zip(jobs.analysis_of(shown.session.world()));
    let least = analysed.and_then(|(attitude, analysed)| Some(analysed.report.known_window(attitude)?.window()));
    let has_validity = least.is_some() && ui.available_width() > 260.0;
    let beside = VALUE_WIDTH + if has_validity { VALIDITY_WIDTH } else { 0.0 };
    ui.spacing_mut().slider_width = (ui.available_width() - beside - 8.0).clamp(40.0, 440.0);
    let mut depth = shown.view.depth;
    let slider = ui.add(
        Slider::new(&mut depth, 1..=HORIZON).clamping(egui::SliderClamping::Edits).smart_aim(false).show_value(false),
    );
    slider.widget_info(|| egui::WidgetInfo::slider(true, depth.into(), "N"));
    out.extend((depth != shown.view.depth).then_some(Message::Window(depth)));
    term_ui(ui, theme::bold(format!("N = {depth}")).size(BODY + 3.0), Term::Window);

    let Some(least) = least else { return };
    if has_validity {
        let text = least.map_or("never valid".to_owned(), |least| format!("valid ≥ {least}"));
        term_ui(
            ui,
            RichText::new(text).color(palette.verdict(least.is_some_and(|least| least <= depth.into()))),
            Term::Valid,
        );
    }
    if let Some(least) = least.filter(|&least| least <= HORIZON.into()) {
        let (inset, y) = (slider.rect.height() / 2.5, slider.rect.center().y + 9.0);
        let rail = slider.rect.x_range().shrink(inset);
        let x = egui::remap(least as f32, 1.0..=f32::from(HORIZON), rail);
        ui.painter().hline(x..=rail.max + inset, y, (2.0, palette.good));
        ui.painter().vline(x, y - 5.0..=y + 1.0, (2.0, palette.good));
    }
}
