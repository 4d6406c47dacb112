//! The File, Scenario, Lessons and View menus.

use egui::Ui;

use super::widgets;
use crate::gui::draw::shortened;
use crate::gui::state::dialog::{Dialog, Document, OpenForm};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::preferences::Preferences;
use crate::gui::state::session::Session;
use crate::platform::IS_A_PAGE;
use crate::scenario::bundled::{Entry, INDEX};
use crate::scenario::catalogue::Shelf;
use crate::scenario::export::files::Target;
use crate::supervisors::survey::black_box::BLACK_BOX;

fn on_shelf(shelf: Shelf) -> impl Iterator<Item = &'static Entry> {
    INDEX.iter().filter(move |entry| entry.group.shelf == shelf)
}

fn groups(shelf: Shelf) -> impl Iterator<Item = &'static [Entry]> {
    INDEX
        .chunk_by(|one, other| one.group.title == other.group.title)
        .filter(move |entries| entries[0].group.shelf == shelf)
}

/// The built-in lessons' names and titles, in order.
pub fn lessons() -> impl Iterator<Item = (&'static str, &'static str)> {
    on_shelf(Shelf::Lessons).map(|entry| (entry.name, entry.title.as_str()))
}

/// The stops of the paper's survey.
pub fn gallery_ui(ui: &mut Ui, out: &mut Outbox) {
    ui.heading("Gallery");
    widgets::as_tall_as_fits(ui, 150.0).show(ui, |ui| {
        for entries in groups(Shelf::Gallery) {
            widgets::heading(ui, entries[0].group.title);
            for entry in entries {
                ui.horizontal_top(|ui| {
                    if ui.add_sized([176.0, 20.0], egui::Button::new(&entry.title)).on_hover_text(entry.name).clicked()
                    {
                        out.extend([Message::Dialog(None), Message::OpenBundled(entry.name)]);
                    }
                    widgets::note(ui, &entry.about);
                });
            }
        }
    });
}

pub fn menus_ui(session: &Session, preferences: Preferences, can_restore: bool, ui: &mut Ui, out: &mut Outbox) {
    ui.menu_button("File", |ui| {
        widgets::as_tall_as_fits(ui, 60.0).show(ui, |ui| file_ui(session, can_restore, ui, out))
    });
    let title = if lessons().any(|(_, title)| title == session.title) { "Scenario" } else { &session.title };
    let scenarios =
        ui.menu_button(format!("{} ▾", shortened(title, (ui.available_width() as usize / 50).max(9))), |ui| {
            for entries in groups(Shelf::Front) {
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
    scenarios.response.on_hover_text(format!("Scenario: {}. {}", session.title, session.about));
    ui.menu_button("Lessons", |ui| {
        for (number, (name, title)) in (1..).zip(lessons()) {
            if ui.button(format!("{number}. {title}")).clicked() {
                out.push(Message::OpenBundled(name));
            }
        }
    });
    ui.menu_button("View", |ui| view_ui(preferences, ui, out));
}

fn file_ui(session: &Session, can_restore: bool, ui: &mut Ui, out: &mut Outbox) {
    if ui.button("Open…").clicked() {
        out.push(Message::Dialog(Some(Dialog::Open(OpenForm::default()))));
    }
    let restore = ui.add_enabled(can_restore, egui::Button::new("Restore the previous run"));
    if restore.clicked() {
        out.push(Message::Restore);
    }
    if ui.button("Copy link").on_hover_text("A link that opens this run, at this tick, in a browser").clicked() {
        out.push(Message::MakeLink(false));
    }
    let pictures = [Document::PlantSvg, Document::TreeSvg, Document::TreeDot, Document::TreeTikz, Document::PlotsCsv];
    let problems = Target::ALL.map(|(target, _)| Document::Problem(target));
    let learnt = (*session.setup().supervision.kind() == BLACK_BOX).then_some(Document::Learnt);
    let saves = Vec::from_iter([Document::Run, Document::Scenario].into_iter().chain(learnt));
    for group in [&saves[..], &pictures, &problems] {
        ui.separator();
        for &document in group {
            if ui.button(document.title() + "…").clicked() {
                out.push(Message::Dialog(Some(Dialog::saving(document))));
            }
        }
    }
    if IS_A_PAGE {
        ui.separator();
        ui.weak("Nothing here leaves your machine.");
    }
}

fn view_ui(preferences: Preferences, ui: &mut Ui, out: &mut Outbox) {
    let is_dark = widgets::choice(ui, preferences.is_dark, [(true, "Dark theme"), (false, "Light theme")]);
    out.extend(is_dark.map(|is_dark| Message::Preferences(Preferences { is_dark, ..preferences })));
    if ui.button(if IS_A_PAGE { "Present" } else { "Present (F5)" }).clicked() {
        out.push(Message::Present(true));
    }
    ui.separator();
    egui::gui_zoom::zoom_menu_buttons(ui);
    ui.separator();
    if ui.button("Keys and glossary").clicked() {
        out.push(Message::Dialog(Some(Dialog::Help)));
    }
}
