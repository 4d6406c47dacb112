//! The modal dialogs: open, save, paste a trace, the gallery, and help.

use egui::{Button, Grid, Key, Modal, TextEdit, Ui};

use super::{glossary, keys, menus, widgets};
use crate::gui::draw::theme::{self, Palette};
use crate::gui::files::transfers::Files;
use crate::gui::state::dialog::{Dialog, Document, OpenForm, typed_path};
use crate::gui::state::message::{Message, Outbox};
use crate::plants::automata::Role;
use crate::scenario::SpecAlphabet;

pub fn dialog_ui(files: &Files, ui: &mut Ui, out: &mut Outbox) {
    let Some(before) = &files.dialog else { return };
    let mut dialog = before.clone();
    let mut actions = Outbox::new();
    let modal = Modal::new(egui::Id::unique("dialog")).show(ui.ctx(), |ui| {
        ui.set_width(620.0);
        let (verb, is_entered) = match &mut dialog {
            Dialog::Open(form) => ("Open", open_ui(form, ui, &mut actions)),
            Dialog::Save(document, typed) => {
                ui.heading(document.title());
                let is_entered = path_ui(
                    if matches!(document, Document::Problem(_)) { "Folder" } else { "Path" },
                    typed,
                    ui,
                    &mut actions,
                );
                let replaces = typed_path(typed).exists();
                // Replacing a file takes the button, not a stray Enter.
                (if replaces { "Replace" } else { "Save" }, is_entered && !replaces)
            }
            Dialog::Trace(text) => {
                ui.heading("Paste a trace");
                widgets::note(
                    ui,
                    "The plant is cleared and taken through these events. Names and the paper's symbols both work.",
                );
                ("Go there", field_ui("Events", text, 0.0, ui))
            }
            Dialog::Gallery => {
                menus::gallery_ui(ui, &mut actions);
                ("", false)
            }
            Dialog::Help => {
                help_ui(ui);
                ("", false)
            }
        };
        if let Some(complaint) = &files.complaint {
            ui.colored_label(Palette::of(ui).bad, complaint);
        }
        ui.separator();
        ui.horizontal(|ui| {
            if !verb.is_empty() && (ui.add_enabled(!files.are_busy(), Button::new(verb)).clicked() || is_entered) {
                actions.extend(confirmation(&dialog));
            }
            if ui.button(if verb.is_empty() { "Close" } else { "Cancel" }).clicked() {
                actions.push(Message::Dialog(None));
            }
            if files.are_busy() {
                ui.weak("working…");
            }
        });
    });
    if dialog != *before {
        out.push(Message::Dialog(Some(dialog)));
    }
    if modal.should_close() {
        out.push(Message::Dialog(None));
    }
    out.extend(actions);
}

fn confirmation(dialog: &Dialog) -> Option<Message> {
    match dialog {
        Dialog::Open(form) => Some(Message::Open(form.request())),
        Dialog::Save(document, typed) => Some(Message::Save(*document, typed_path(typed))),
        Dialog::Trace(text) => Some(Message::EnterTrace(text.clone())),
        Dialog::Gallery | Dialog::Help => None,
    }
}

/// The dialog's main field, which takes the focus when nothing has it. Returns whether Enter was pressed in it.
fn field_ui(name: &str, text: &mut String, room_after: f32, ui: &mut Ui) -> bool {
    let label = ui.label(name);
    let field =
        ui.add(TextEdit::singleline(text).desired_width(ui.available_width() - room_after)).labelled_by(label.id);
    let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    if ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
    }
    is_entered
}

fn path_ui(name: &str, typed: &mut String, ui: &mut Ui, out: &mut Outbox) -> bool {
    let row = ui.horizontal(|ui| {
        let is_entered = field_ui(name, typed, 100.0, ui);
        if ui.button("Browse…").clicked() {
            out.push(Message::Browse);
        }
        is_entered
    });
    row.inner
}

fn open_ui(form: &mut OpenForm, ui: &mut Ui, out: &mut Outbox) -> bool {
    ui.heading("Open");
    widgets::note(
        ui,
        "A scenario, a saved run (.ron), a Supremica problem (.xml, .wmod), or automata (.gen, .fsm, .xmd). Type a path, browse, or drop files on the window.",
    );
    let is_entered = path_ui("Path", &mut form.typed, ui, out);
    let has_typed = !form.typed.trim().is_empty();
    let is_added = ui.add_enabled(has_typed, Button::new("Add to the list")).clicked();
    if is_added || is_entered {
        form.add_typed();
    }
    let mut removed = None;
    egui::ScrollArea::vertical().max_height(240.0).show(ui, |ui| {
        for (index, (path, role)) in form.files.iter_mut().enumerate() {
            ui.horizontal(|ui| {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                removed = removed.or(widgets::symbol_button(ui, true, "✕", &format!("Remove {name}")).then_some(index));
                if let Some(role) = role {
                    *role = widgets::choice(ui, *role, [(Role::Plant, "plant"), (Role::Spec, "spec")]).unwrap_or(*role);
                }
                ui.add(egui::Label::new(name).truncate());
            });
        }
    });
    removed.map(|index| form.files.remove(index));
    ui.horizontal(|ui| {
        ui.label("An event that a specification never mentions is");
        let readings = [(SpecAlphabet::Own, "free"), (SpecAlphabet::Plant, "forbidden")];
        form.spec_alphabet = widgets::choice(ui, form.spec_alphabet, readings).unwrap_or(form.spec_alphabet);
    });
    ui.horizontal(|ui| {
        let label = ui.label("Rules or sizes to change");
        ui.add(TextEdit::singleline(&mut form.settings).hint_text("cells=20")).labelled_by(label.id);
    });
    // Enter after a lone automaton lists it, since others usually follow.
    is_entered && (!has_typed || matches!(form.files[..], [(_, None)]))
}

fn help_ui(ui: &mut Ui) {
    egui::ScrollArea::vertical().max_height(ui.ctx().content_rect().height() - 160.0).show(ui, |ui| {
        ui.heading("Keys");
        Grid::new("keys").striped(true).show(ui, |ui| {
            for (key, meaning) in keys::SUMMARY {
                ui.label(key);
                ui.weak(meaning);
                ui.end_row();
            }
        });
        ui.add_space(8.0);
        ui.heading("Glossary");
        for (_, name, meaning) in glossary::ALL {
            widgets::paragraph(
                ui,
                [theme::bold(format!("{name}. ")).color(Palette::of(ui).text), egui::RichText::new(meaning).weak()],
            );
        }
    });
}
