//! Where each view goes, and what state it is given.

use egui::{CentralPanel, Frame, Margin, Panel, StrokeKind, Ui, vec2};

use super::app::App;
use crate::gui::background::jobs::Jobs;
use crate::gui::draw::theme::Palette;
use crate::gui::state::message::Outbox;
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::{Pane, Tab};
use crate::gui::views::{
    banner, dialogs, editor, exercise, lesson, plants, strips, tabs, timeline, toolbar, why, widgets,
};
use crate::sim::Status;

/// The plant's share of the window's width, and the most that this grows to as the window is zoomed.
const PLANT_SHARE: f32 = 0.545;
const LARGEST_PLANT_SHARE: f32 = 0.62;
/// The least width at which two trees stand side by side.
const TREES_WIDTH: f32 = 480.0;

pub fn window_ui(app: &App, ui: &mut Ui, out: &mut Outbox) {
    let (shown, frame) = (&app.shown(), Frame::new().fill(Palette::of(ui).panel).inner_margin(Margin::symmetric(8, 4)));
    let band = |panel: Panel| panel.frame(frame).resizable(false).show_separator_line(false);
    band(Panel::top("toolbar")).show(ui, |ui| toolbar::toolbar_ui(shown, &app.jobs, app.previous.is_some(), ui, out));
    if !shown.session.lesson().is_empty() {
        lesson::lesson_ui(shown.session, app.view.is_open(Pane::Lesson, true), ui, out);
    } else if app.view.is_open(Pane::Guide, false) {
        lesson::guide_ui(&app.guide, shown.session.world(), ui, out);
    }
    if let Some(own) = &app.session.exercise {
        exercise::exercise_ui(shown, own, app.jobs.practice.is_busy(), ui, out);
    }
    // The banner would give a verdict away. It comes last, so that the buttons above it stay put when it returns.
    if app.session.exercise_under_way().is_none() {
        banner::banner_ui(shown, app.alarm.as_ref(), ui, out);
    }
    let is_open = shown.view.is_open(Pane::Timeline, false) && app.session.exercise_under_way().is_none();
    if (shown.session.shows().has_everything() || is_open) && !shown.view.is_presenting && shown.editing().is_none() {
        band(Panel::bottom(("timeline", is_open))).show(ui, |ui| timeline::timeline_ui(shown, is_open, ui, out));
    }
    // A frame in course notes is small but wide, so there the shape decides, and not the width.
    let is_a_column =
        if shown.view.is_presenting { ui.ctx().content_rect().aspect_ratio() < 1.0 } else { widgets::is_narrow(ui) };
    if is_a_column {
        CentralPanel::default().frame(frame).show(ui, |ui| column_ui(shown, &app.jobs, ui, out));
    } else {
        side_by_side_ui(shown, &app.jobs, frame, ui, out);
    }
    dialogs::dialog_ui(&app.files, &app.session, &app.progress, ui, out);
    if let Some(notice) = &app.notice {
        banner::notice_ui(notice, ui, out);
    }
}

/// The plant, framed in red while something is wrong.
fn plant_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let (pane, palette) = (ui.available_rect_before_wrap(), Palette::of(ui));
    let notes = shown.results.verdict.shown().and_then(|verdict| verdict.as_ref().ok()).map(|verdict| &verdict.notes);
    // A single note has room to be read in full.
    let wrapping = if notes.is_some_and(|notes| notes.len() == 1) {
        egui::TextWrapMode::Wrap
    } else {
        egui::TextWrapMode::Truncate
    };
    for note in notes.into_iter().flatten().take(6) {
        ui.add(egui::Label::new(egui::RichText::new(note).color(palette.accent)).wrap_mode(wrapping));
    }
    plants::pane_ui(shown, ui, out);
    let status = shown.results.verdict_on(shown.situation()).map(|verdict| verdict.outlook.status);
    if status.is_some_and(|status| status.is_error() || status == Status::Breach) {
        let mut painter = ui.painter().clone();
        painter.set_clip_rect(ui.clip_rect().expand(3.0));
        painter.rect_stroke(pane.expand(3.0), 9.0, (2.0, palette.bad), StrokeKind::Middle);
    }
}

/// Whether the reason is on show. The other tabs, and Algorithm 1, have the whole pane.
fn has_a_reason(shown: &ViewContext) -> bool {
    let has_the_tree = shown.view.tab == Tab::Tree && shown.view.stage.is_none() && shown.editing().is_none();
    shown.view.preview.is_some()
        || (shown.session.shows().has_reasons() && (has_the_tree || shown.view.focus.is_some()))
}

fn has_tabs(shown: &ViewContext) -> bool {
    shown.tree_to_label().is_some()
        || shown.session.shows().has_a_tree()
        || shown.view.tab != Tab::Tree
        || shown.editing().is_some()
}

/// A pane along the bottom, which the user can resize.
fn bottom_ui(name: &str, height: f32, ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let panel = Panel::bottom((name, height as u32)).resizable(true).default_size(height);
    let frame = Frame::NONE.inner_margin(Margin { top: 6, ..Margin::ZERO });
    panel.size_range(60.0..=(ui.available_height() * 0.6).max(height)).frame(frame).show_separator_line(false).show(
        ui,
        |ui| {
            widgets::fixed(ui, name, ui.available_size(), contents);
        },
    );
}

fn side_by_side_ui(shown: &ViewContext, jobs: &Jobs, frame: Frame, ui: &mut Ui, out: &mut Outbox) {
    let (room, zoom) = (ui.available_size(), ui.ctx().zoom_factor());
    let is_tall = ui.ctx().content_rect().height() >= 800.0;
    let why_height = match room.y {
        ..380.0 => 84.0,
        _ => why::height(shown, if is_tall { 140.0 } else { 122.0 }, ui),
    };
    let left = |ui: &mut Ui, out: &mut Outbox| {
        if let Some((draft, editor)) = shown.editing() {
            return editor::editor_ui(shown, draft, editor, jobs, ui, out);
        }
        if !has_tabs(shown) && has_a_reason(shown) {
            bottom_ui("why", why::height(shown, 96.0, ui), ui, |ui| why::why_ui(shown, ui, out));
        }
        if shown.has_strips(ui.ctx()) {
            bottom_ui("strips", if is_tall { 140.0 } else { 136.0 }, ui, |ui| strips::strips_ui(shown, jobs, ui, out));
        }
        plant_ui(shown, ui, out);
    };
    if !has_tabs(shown) {
        CentralPanel::default().frame(frame).show(ui, |ui| left(ui, out));
        return;
    }
    let share = if shown.view.is_presenting {
        PLANT_SHARE
    } else {
        (PLANT_SHARE * zoom.max(1.0).sqrt()).min(LARGEST_PLANT_SHARE)
    };
    let share = if shown.view.stage.is_some() || shown.tree_to_label().is_some() { 0.36 } else { share };
    let usual = (room.x * share).min((room.x - TREES_WIDTH).max(room.x * share.min(0.5))).round();
    // A width that the user has dragged holds until the usual one changes.
    let panel = Panel::left(("plant", usual as u32))
        .resizable(true)
        .default_size(usual)
        .size_range(usual.min(260.0)..=usual.max(room.x - 340.0));
    panel
        .frame(frame)
        .show_separator_line(false)
        .show(ui, |ui| widgets::fixed(ui, "left", ui.available_size(), |ui| left(ui, out)));
    CentralPanel::default().frame(frame.inner_margin(Margin { left: 2, ..frame.inner_margin })).show(ui, |ui| {
        if has_a_reason(shown) {
            bottom_ui("why", why_height, ui, |ui| why::why_ui(shown, ui, out));
        }
        tabs::tabs_ui(shown, jobs, ui, out);
    });
}

/// The plant, the reason, the strips and the tree, one under another. A tab that is read apart from the plant comes first.
fn column_ui(shown: &ViewContext, jobs: &Jobs, ui: &mut Ui, out: &mut Outbox) {
    let (room, view) = (ui.available_size(), shown.view);
    let tabs_lead =
        !matches!(view.tab, Tab::Tree | Tab::Dispatcher) || view.stage.is_some() || shown.tree_to_label().is_some();
    let is_an_airspace = shown.session.world().chart().is_some();
    let plant_height =
        if is_an_airspace { (room.x * 0.78).min(room.y * 0.45).max(310.0) } else { (room.y * 0.62).max(380.0) };
    let tree_height = if room.x < TREES_WIDTH && shown.copies().len() > 1 { 760.0 } else { 480.0 };
    let area =
        egui::ScrollArea::vertical().id_salt(("column", tabs_lead.then_some(view.tab as u8), view.editor.is_some()));
    area.auto_shrink(false).show(ui, |ui| {
        let (has_strips, why_height) =
            (shown.has_strips(ui.ctx()), why::height(shown, if room.x < TREES_WIDTH { 150.0 } else { 110.0 }, ui));
        let mut part = |name: &str, height: f32, contents: &mut dyn FnMut(&mut Ui)| {
            widgets::fixed(ui, name, vec2(ui.available_width(), height), contents);
        };
        if tabs_lead {
            part("tabs", room.y.max(400.0), &mut |ui| tabs::tabs_ui(shown, jobs, ui, out));
        }
        match shown.editing() {
            Some((draft, editor)) => {
                part("editor", room.y.max(600.0), &mut |ui| editor::editor_ui(shown, draft, editor, jobs, ui, out))
            }
            None => part("plant", plant_height, &mut |ui| plant_ui(shown, ui, out)),
        }
        if has_a_reason(shown) {
            part("why", why_height, &mut |ui| why::why_ui(shown, ui, out));
        }
        // Where the trees stand side by side they are low enough to come before the strips.
        let (has_strips, strips_lead) = (has_strips && shown.editing().is_none(), room.x < TREES_WIDTH);
        if has_strips && strips_lead {
            part("strips", 140.0, &mut |ui| strips::strips_ui(shown, jobs, ui, out));
        }
        if has_tabs(shown) && !tabs_lead {
            part("tabs", tree_height, &mut |ui| tabs::tabs_ui(shown, jobs, ui, out));
        }
        if has_strips && !strips_lead {
            part("strips", 140.0, &mut |ui| strips::strips_ui(shown, jobs, ui, out));
        }
    });
}
