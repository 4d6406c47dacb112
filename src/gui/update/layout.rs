//! Where each view goes, and what state it is given.

use egui::{Align2, CentralPanel, Frame, Margin, Panel, StrokeKind, Ui, vec2};

use super::app::App;
use crate::gui::background::jobs::Jobs;
use crate::gui::draw::theme::Palette;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::{Pane, Tab};
use crate::gui::views::{
    analysis, banner, compare, dialogs, dispatcher, editor, lesson, menus, model, plants, reasoning, settings, strip,
    timeline, toolbar, tree, whole_tree, why, widgets,
};
use crate::sim::{Dispatcher, Status};

/// The height of a folded pane.
const FOLDED: f32 = 29.0;

pub fn window_ui(app: &App, ui: &mut Ui, out: &mut Outbox) {
    let frame = Frame::new().fill(Palette::of(ui).panel).inner_margin(Margin::symmetric(8, 4));
    if app.view.is_presenting {
        presenting_ui(&app.shown(), &app.jobs, frame, ui, out);
    } else {
        working_ui(app, frame, ui, out);
    }
    dialogs::dialog_ui(&app.files, &app.session, ui, out);
    if let Some(notice) = &app.notice {
        banner::notice_ui(notice, ui, out);
    }
}

fn presenting_ui(shown: &ViewContext, jobs: &Jobs, frame: Frame, ui: &mut Ui, out: &mut Outbox) {
    Panel::top("presenting").frame(frame).show(ui, |ui| {
        let mut from_the_right = Outbox::new();
        let right = |ui: &mut Ui| {
            if ui.button("Leave").on_hover_text("Show everything (Esc)").clicked() {
                from_the_right.push(Message::Present(false));
            }
            toolbar::play_ui(shown.playback, ui, &mut from_the_right);
            tree::zoom_ui(shown, ui, &mut from_the_right);
        };
        widgets::split_row(ui, right, |ui| toolbar::window_ui(shown, jobs, ui, out));
        out.extend(from_the_right);
    });
    // A frame in course notes is small but wide, so here the shape decides, and not the width.
    let room = ui.available_size();
    let panel = match room.x < room.y {
        true => Panel::top("plant above").resizable(false).exact_size(room.y * 0.45),
        false => plant_panel(ui),
    };
    panel.frame(frame).show(ui, |ui| plant_ui(shown, ui, out));
    CentralPanel::default().frame(frame).show(ui, |ui| match shown.shows_its_own_picture() {
        true => reasoning::reasoning_ui(shown, ui, out),
        false => whole_tree::whole_tree_ui(shown, shown.copies(), ui, out),
    });
}

fn plant_panel(ui: &Ui) -> Panel {
    let width = ui.available_width();
    let usual = (width * 0.39).round();
    Panel::left("plant").resizable(true).default_size(usual).size_range(usual.min(240.0)..=usual.max(width - 540.0))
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
    if let Some(status) = status.filter(|&status| status.is_error() || status == Status::Breach) {
        ui.painter().rect_stroke(pane, 6.0, (2.5, palette.bad), StrokeKind::Inside);
        if shown.view.is_presenting {
            widgets::overlay(
                ui,
                pane.center_top() + vec2(0.0, 8.0),
                Align2::CENTER_TOP,
                status.name().to_uppercase(),
                palette.bad,
            );
        }
    }
}

/// A pane along the bottom, which can be resized while it is open and is one line while it is folded.
fn foldable(name: &str, is_open: bool, height: f32, ui: &Ui) -> Panel {
    let panel = Panel::bottom((name, is_open)).resizable(is_open);
    if is_open {
        panel.default_size(height).size_range(70.0..=(ui.available_height() * 0.6).max(height))
    } else {
        panel.exact_size(FOLDED)
    }
}

fn working_ui(app: &App, frame: Frame, ui: &mut Ui, out: &mut Outbox) {
    let shown = &app.shown();
    Panel::top("toolbar").frame(frame).show(ui, |ui| toolbar_ui(app, ui, out));
    banner::banner_ui(shown, app.alarm.as_ref(), ui, out);
    if !shown.session.lesson.is_empty() {
        lesson::lesson_ui(shown.session, app.view.is_open(Pane::Lesson, true), ui, out);
    } else if app.view.editor.is_none()
        && app.preferences.shows_first_run_hint
        && shown.session.setup().supervision.attitude().is_some()
    {
        lesson::guide_ui(&app.guide, shown.session.world(), app.preferences, ui, out);
    }
    if widgets::is_narrow(ui) {
        CentralPanel::default().frame(frame).show(ui, |ui| column_ui(shown, &app.jobs, ui, out));
    } else {
        side_by_side_ui(shown, &app.jobs, frame, ui, out);
    }
}

/// The menus, the clock, the attitude, N and the settings, on as few rows as hold them.
fn toolbar_ui(app: &App, ui: &mut Ui, out: &mut Outbox) {
    let shown = &app.shown();
    let (is_narrow, is_a_phone) = (widgets::is_narrow(ui), ui.available_width() < 600.0);
    let mut from_settings = Outbox::new();
    let settings = |ui: &mut Ui| {
        settings::settings_ui(shown, app.preferences, ui, &mut from_settings);
        from_settings.extend((!is_a_phone).then(|| toolbar::edit_ui(shown, ui)).flatten());
    };
    ui.horizontal(|ui| {
        menus::menus_ui(shown.session, app.preferences, app.previous.is_some(), ui, out);
        if !is_a_phone {
            ui.separator();
            toolbar::clock_ui(shown.playback, ui, out);
            ui.separator();
        }
        widgets::split_row(ui, settings, |ui| {
            if !is_narrow && shown.session.shows().has_a_tree() {
                toolbar::attitude_ui(shown, ui, out);
                toolbar::window_ui(shown, &app.jobs, ui, out);
            }
        });
    });
    if is_a_phone {
        ui.horizontal(|ui| {
            toolbar::clock_ui(shown.playback, ui, out);
            toolbar::attitude_ui(shown, ui, out);
        });
    }
    if is_narrow {
        ui.horizontal(|ui| {
            if is_a_phone {
                out.extend(toolbar::edit_ui(shown, ui));
            } else {
                toolbar::attitude_ui(shown, ui, out);
            }
            toolbar::window_ui(shown, &app.jobs, ui, out);
        });
    }
    out.extend(from_settings);
}

fn side_by_side_ui(shown: &ViewContext, jobs: &Jobs, frame: Frame, ui: &mut Ui, out: &mut Outbox) {
    let (view, is_tall) = (shown.view, ui.ctx().content_rect().height() >= 800.0);
    let shows = shown.session.shows();
    if let Some((draft, editor)) = shown.editing() {
        let width = ui.available_width();
        let panel = Panel::left("editor")
            .resizable(true)
            .default_size((width * 0.53).round())
            .size_range(420.0..=width - 380.0);
        panel.frame(frame).show(ui, |ui| editor::editor_ui(shown, draft, editor, jobs, ui, out));
        CentralPanel::default().frame(frame).show(ui, |ui| tabs_ui(shown, jobs, ui, out));
        return;
    }
    let is_open = view.is_open(Pane::Timeline, is_tall || shown.session.lesson.is_empty());
    if shows.has_everything() {
        foldable("timeline", is_open, 102.0, ui)
            .frame(frame)
            .show(ui, |ui| timeline::timeline_ui(shown, is_open, ui, out));
    }
    let mut plant_and_reason = |ui: &mut Ui| {
        let is_open = view.is_open(Pane::Why, true) || view.preview.is_some();
        if shows.has_reasons() {
            foldable("why", is_open, if is_tall { 150.0 } else { 112.0 }, ui).frame(Frame::NONE).show(ui, |ui| {
                ui.set_clip_rect(ui.max_rect());
                why::why_ui(shown, is_open, ui, out);
                ui.take_available_space();
            });
        }
        ui.add_space(1.0);
        plant_ui(shown, ui, out);
    };
    if !shows.has_a_tree() {
        CentralPanel::default().frame(frame).show(ui, plant_and_reason);
        return;
    }
    plant_panel(ui).frame(frame).show(ui, &mut plant_and_reason);
    CentralPanel::default().frame(frame).show(ui, |ui| tabs_ui(shown, jobs, ui, out));
}

/// The plant above the reason and the tree, and the timeline last. The column scrolls where they do not all fit.
fn column_ui(shown: &ViewContext, jobs: &Jobs, ui: &mut Ui, out: &mut Outbox) {
    let (room, shows) = (ui.available_size(), shown.session.shows());
    let shows_why = shown.view.is_open(Pane::Why, true) || shown.view.preview.is_some();
    let shows_timeline = shown.view.is_open(Pane::Timeline, true);
    let why_height = if shows_why { 112.0 } else { FOLDED };
    let timeline_height = if shows_timeline { 102.0 } else { FOLDED };
    let plant_height = (room.y * 0.36).max(290.0);
    let tabs_height = (room.y - plant_height - why_height - timeline_height - 16.0).max(400.0);
    egui::ScrollArea::vertical().id_salt("column").auto_shrink(false).show(ui, |ui| {
        let mut part = |name: &str, height: f32, contents: &mut dyn FnMut(&mut Ui)| {
            widgets::fixed(ui, name, vec2(ui.available_width(), height), contents);
        };
        if let Some((draft, editor)) = shown.editing() {
            part("editor", (room.y * 0.62).max(560.0), &mut |ui| {
                editor::editor_ui(shown, draft, editor, jobs, ui, out)
            });
        } else {
            part("plant", plant_height, &mut |ui| plant_ui(shown, ui, out));
            if shows.has_reasons() {
                part("why", why_height, &mut |ui| why::why_ui(shown, shows_why, ui, out));
            }
        }
        if shows.has_a_tree() {
            part("tabs", tabs_height, &mut |ui| tabs_ui(shown, jobs, ui, out));
        }
        if shows.has_everything() {
            part("timeline", timeline_height, &mut |ui| timeline::timeline_ui(shown, shows_timeline, ui, out));
        }
    });
}

fn tabs_ui(shown: &ViewContext, jobs: &Jobs, ui: &mut Ui, out: &mut Outbox) {
    if !shown.session.shows().has_everything() {
        return tree::tree_ui(shown, ui, out);
    }
    let (tab, world) = (shown.view.tab, shown.session.world());
    let tabs = [
        (Tab::Tree, "Tree"),
        (Tab::Dispatcher, "Dispatcher"),
        (Tab::Compare, "Compare"),
        (Tab::Analysis, "Analysis"),
        (Tab::AnyPlant, world.info().editor),
    ];
    let plans = shown.session.setup().dispatching.dispatcher != Dispatcher::Urgent;
    let tabs = tabs.into_iter().filter(|&(other, _)| other != Tab::Dispatcher || other == tab || plans);
    let mut chosen = None;
    let names = |ui: &mut Ui| chosen = widgets::choice(ui, tab, tabs);
    if tab == Tab::Tree {
        let room = if shown.session.setup().supervision.kind().is_plain_lookahead() { 500.0 } else { 600.0 };
        widgets::split_row_or_rows(ui, room, |ui| tree::views_ui(shown, ui, out), names);
    } else {
        ui.horizontal(names);
    }
    out.extend(chosen.map(Message::Tab));
    let page = |ui: &mut Ui, contents: &mut dyn FnMut(&mut Ui)| {
        ui.separator();
        egui::ScrollArea::vertical().id_salt(tab as u8).auto_shrink(false).show(ui, contents);
    };
    match tab {
        Tab::Tree => {
            if shown.shows_its_own_picture() {
                return tree::tree_ui(shown, ui, out);
            }
            let is_open = shown.view.is_open(Pane::Strip, false);
            let panel = foldable("strip", is_open, strip::height(5), ui).frame(Frame::NONE);
            panel.show_separator_line(is_open).show(ui, |ui| {
                strip::strip_ui(shown, jobs, is_open, ui, out);
                ui.take_available_space();
            });
            tree::tree_ui(shown, ui, out);
        }
        Tab::Dispatcher => page(ui, &mut |ui| dispatcher::dispatcher_ui(shown, ui, out)),
        Tab::Compare => page(ui, &mut |ui| compare::compare_ui(shown, jobs, ui, out)),
        Tab::Analysis => page(ui, &mut |ui| analysis::analysis_ui(world, shown.view.depth, jobs, ui, out)),
        Tab::AnyPlant => page(ui, &mut |ui| model::model_ui(shown.session, ui, out)),
    }
}
