//! The menus: the problems, Learn and More.

use egui::Ui;

use super::widgets;
use crate::gui::draw::text::fitted;
use crate::gui::draw::theme;
use crate::gui::state::dialog::{Dialog, OpenForm, Saving};
use crate::gui::state::editor::Editing;
use crate::gui::state::exercise::Practising;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::preferences::Preferences;
use crate::gui::state::session::Session;
use crate::gui::state::subject::Subject;
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::{Pane, Tab};
use crate::platform::HOST;
use crate::practice::ExerciseKind;
use crate::scenario::bundled;
use crate::scenario::catalogue::Shelf;
use crate::scenario::export::files::Target;
use crate::supervisors::survey::black_box::BLACK_BOX;

fn entry(name: impl Into<String>, message: Message, ui: &mut Ui, out: &mut Outbox) {
    out.extend(ui.button(name.into()).clicked().then_some(message));
}

/// The open problem's title, in at most `width`, as a menu of the built-in ones.
pub fn problems_ui(session: &Session, width: f32, ui: &mut Ui, out: &mut Outbox) {
    let is_a_lesson = bundled::on_shelf(Shelf::Course).any(|entry| entry.title == session.title());
    let title = if is_a_lesson || session.title().is_empty() { "Problems" } else { session.title() };
    let button =
        widgets::menu(theme::bold(format!("{} ▾", fitted(title, (width - 34.0).max(50.0) / 1.22))), ui, |ui| {
            for entries in bundled::groups(Shelf::Front) {
                ui.weak(entries[0].group.title);
                for entry in entries {
                    if ui.button(&entry.title).on_hover_text(format!("{}: {}", entry.name, entry.about)).clicked() {
                        out.push(Message::OpenBundled(entry.name));
                    }
                }
                ui.separator();
            }
            if ui.button("Gallery…").on_hover_text("Everything else that the paper surveys").clicked() {
                out.push(Message::Dialog(Some(Dialog::Gallery)));
            }
        });
    button.on_hover_text(format!("{}. {}", session.title(), session.about()));
}

pub fn learn_ui(session: &Session, ui: &mut Ui, out: &mut Outbox) {
    widgets::menu("Learn ▾", ui, |ui| {
        entry("The course…", Message::Dialog(Some(Dialog::Course)), ui, out);
        entry("The paper…", Message::Dialog(Some(Dialog::Paper)), ui, out);
        ui.separator();
        let mut begin = |kind: ExerciseKind, ui: &mut Ui| {
            entry(kind.title(), Message::Practising(Practising::Begin(kind)), ui, out)
        };
        ExerciseKind::GAMES.into_iter().for_each(|kind| begin(kind, ui));
        widgets::menu("A question on this position", ui, |ui| {
            ExerciseKind::QUESTIONS.into_iter().for_each(|kind| begin(kind, ui))
        });
        if session.has_a_closed_lesson() {
            entry("This problem's own lesson", Message::Page(0), ui, out);
        }
        ui.separator();
        if ui.button("Four things to try").clicked() {
            out.extend([Message::CloseLesson, Message::Pane(Pane::Guide, true)]);
        }
        entry("Keys and glossary", Message::Dialog(Some(Dialog::Help)), ui, out);
    });
}

pub fn draw_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let (name, hint, editing) = match shown.view.editor {
        Some(_) => ("Done", "Close the editor", Editing::End),
        None => ("Draw", "Draw on this plant, or start your own", Editing::Begin),
    };
    let button = ui.add(egui::Button::new(name).selected(shown.view.editor.is_some()));
    out.extend(button.on_hover_text(hint).clicked().then_some(Message::Editing(editing)));
}

/// The menu of all that has no place of its own. With `has_the_others` that includes Learn and Draw.
pub fn more_ui(shown: &ViewContext, can_restore: bool, has_the_others: bool, ui: &mut Ui, out: &mut Outbox) {
    widgets::menu("More ▾", ui, |ui| {
        if has_the_others {
            learn_ui(shown.session, ui, out);
            draw_ui(shown, ui, out);
        }
        entry("Settings", Message::Tab(Tab::Settings), ui, out);
        entry(if HOST.can_be_reloaded { "Present" } else { "Present (F5)" }, Message::Present(true), ui, out);
        entry("Reset", Message::Reset, ui, out);
        ui.add_enabled_ui(can_restore, |ui| entry("Restore the previous run", Message::Restore, ui, out));
        ui.separator();
        files_ui(shown.session, ui, out);
        ui.separator();
        appearance_ui(shown.preferences, ui, out);
    });
}

fn files_ui(session: &Session, ui: &mut Ui, out: &mut Outbox) {
    fn save(saving: Saving, ui: &mut Ui, out: &mut Outbox) {
        entry(saving.title() + "…", Message::Dialog(Some(Dialog::saving(saving))), ui, out);
    }
    entry("Open…", Message::Dialog(Some(Dialog::Open(OpenForm::default()))), ui, out);
    if ui.button("Copy link").on_hover_text("A link that opens this run, at this tick, in a browser").clicked() {
        out.push(Message::MakeLink(false));
    }
    let learnt = (*session.setup().supervision.kind() == BLACK_BOX).then_some(Saving::Learnt);
    [Saving::Run, Saving::Scenario].into_iter().chain(learnt).for_each(|saving| save(saving, ui, out));
    widgets::menu("Export", ui, |ui| {
        let own = (!session.setup().supervision.kind().is_plain_lookahead()).then_some(Subject::Reasoning);
        let subjects = [Subject::Plant, Subject::Tree, Subject::Stages].into_iter().chain(own);
        let figures = subjects.map(|subject| Saving::Figure(subject, egui::Theme::Light));
        figures.chain([Saving::TreeDot]).for_each(|saving| save(saving, ui, out));
        ui.separator();
        Target::ALL.into_iter().for_each(|(target, _)| save(Saving::Problem(target), ui, out));
    });
    if !HOST.has_a_disk {
        ui.weak("Nothing here leaves your machine.");
    }
}

fn appearance_ui(before: Preferences, ui: &mut Ui, out: &mut Outbox) {
    let mut preferences = before;
    ui.checkbox(&mut preferences.is_dark, "Dark theme");
    ui.checkbox(&mut preferences.has_motion, "Motion");
    out.extend((preferences != before).then_some(Message::Preferences(preferences)));
    egui::gui_zoom::zoom_menu_buttons(ui);
}
