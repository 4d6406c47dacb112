//! The modal dialogs: open, save, paste a trace, copy a link, the gallery, and help.

use egui::{Button, Grid, Key, Modal, TextEdit, Ui};

use super::{contents, glossary, keys, widgets};
use crate::base::text::{capitalised, counted, grouped};
use crate::gui::draw::theme::{self, Palette};
use crate::gui::files::transfers::Files;
use crate::gui::state::dialog::{Dialog, LinkForm, OpenForm, SavedNews, Saving, typed_path};
use crate::gui::state::editor::Editing;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::progress::Progress;
use crate::gui::state::session::Session;
use crate::plants::automata::Role;
use crate::platform::{self, HOST};
use crate::scenario::SpecAlphabet;

pub fn dialog_ui(files: &Files, session: &Session, progress: &Progress, ui: &mut Ui, out: &mut Outbox) {
    let Some(before) = &files.dialog else { return opening_ui(files, ui, out) };
    let mut dialog = before.clone();
    let mut actions = Outbox::new();
    let modal = Modal::new(egui::Id::unique("dialog")).show(ui.ctx(), |ui| {
        ui.set_width(widgets::at_most(
            if matches!(dialog, Dialog::Course | Dialog::Paper | Dialog::Gallery) { 860.0 } else { 620.0 },
            ui,
        ));
        let (verb, is_entered) = match &mut dialog {
            Dialog::Open(form) => ("Open", open_ui(form, ui, &mut actions)),
            Dialog::Save(saving, typed) if !HOST.has_a_disk => {
                saving_ui(saving, session, ui);
                ("Download", field_ui("Name", typed, 0.0, ui))
            }
            Dialog::Link(form) => link_ui(form, ui, &mut actions),
            Dialog::Save(saving, typed) => {
                saving_ui(saving, session, ui);
                let is_entered = path_ui(
                    if matches!(saving, Saving::Problem(_) | Saving::Guarded) { "Folder" } else { "Path" },
                    typed,
                    ui,
                    &mut actions,
                );
                let replaces = typed_path(typed).exists();
                // Replacing a file takes the button, not a stray Enter.
                (if replaces { "Replace" } else { "Save" }, is_entered && !replaces)
            }
            Dialog::Trace(text) => {
                ui.heading("Paste a trace or a link");
                let start = match session.exercise_under_way() {
                    Some(_) => "These events follow the position of the question.",
                    None => "The plant is cleared and taken through these events.",
                };
                widgets::note(
                    ui,
                    format!("{start} Names work, and on the paper's airspace so do its symbols and its LaTeX."),
                );
                ("Go there", field_ui("Events", text, 0.0, ui))
            }
            Dialog::Unsaved => {
                ui.heading("Your drawing is not saved");
                let save = Message::Dialog(Some(session.dialog_for_saving_the_drawing()));
                return answers_ui(
                    [
                        ("Save it…", save),
                        ("Discard it", Message::Editing(Editing::Discard)),
                        ("Cancel", Message::Dialog(None)),
                    ],
                    ui,
                    &mut actions,
                );
            }
            Dialog::Recover => {
                ui.heading("A drawing was left unsaved");
                files.complaint.iter().for_each(|complaint| _ = ui.colored_label(Palette::of(ui).bad, complaint));
                let (recover, discard) =
                    (Message::Editing(Editing::Recover), Message::Editing(Editing::DiscardRecovered));
                return answers_ui(
                    [("Bring it back", recover), ("Discard it", discard), ("Ask next time", Message::Dialog(None))],
                    ui,
                    &mut actions,
                );
            }
            Dialog::Saved(news) => {
                saved_ui(news, ui);
                ("", false)
            }
            Dialog::Course => {
                contents::course_ui(progress, ui, &mut actions);
                ("", false)
            }
            Dialog::Paper => {
                contents::paper_ui(ui, &mut actions);
                ("", false)
            }
            Dialog::Gallery => {
                contents::gallery_ui(ui, &mut actions);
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
            if ui
                .button(if verb.is_empty() || matches!(dialog, Dialog::Link(_)) { "Close" } else { "Cancel" })
                .clicked()
            {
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

fn answers_ui(answers: [(&str, Message); 3], ui: &mut Ui, out: &mut Outbox) {
    ui.horizontal(|ui| {
        out.extend(answers.into_iter().filter(|(name, _)| ui.button(*name).clicked()).map(|(_, message)| message))
    });
}

/// Says that a dropped file or a link is being opened, once that has taken long enough to notice.
fn opening_ui(files: &Files, ui: &mut Ui, out: &mut Outbox) {
    let waited = ui.ctx().animate_bool_with_time(egui::Id::unique("opening"), files.opening.is_some(), 0.3);
    if waited < 1.0 || files.opening.is_none() {
        return;
    }
    Modal::new(egui::Id::unique("opening dialog")).show(ui.ctx(), |ui| {
        ui.heading("Opening…");
        if ui.button("Cancel").clicked() {
            out.push(Message::Dialog(None));
        }
    });
}

/// The heading of a dialog that saves, and what the file will not keep.
fn saving_ui(saving: &mut Saving, session: &Session, ui: &mut Ui) {
    ui.heading(saving.title());
    if matches!(saving, Saving::Figure(..) | Saving::Plot) {
        widgets::note(ui, "End the name in .svg, .png or, for pdflatex, .tex.");
    }
    if let Saving::Figure(_, theme) = saving {
        let themes = [(egui::Theme::Light, "Light, for print"), (egui::Theme::Dark, "Dark, for slides")];
        *theme = ui.horizontal(|ui| widgets::choice(ui, *theme, themes)).inner.unwrap_or(*theme);
    }
    let commented = session.problem().origin.as_ref().and_then(|origin| origin.commented.as_ref()?.file_name());
    if let Some(name) = commented.filter(|_| matches!(saving, Saving::Drawing | Saving::Scenario | Saving::Run)) {
        let warning =
            format!("⚠ The comments in {} are not kept. To keep them, save under another name.", name.display());
        ui.add(egui::Label::new(egui::RichText::new(warning).color(Palette::of(ui).unsure)).wrap());
    }
}

fn saved_ui(news: &SavedNews, ui: &mut Ui) {
    ui.heading(format!("Written, with {}", counted(news.warnings.len(), "warning")));
    widgets::note(ui, &news.sentence);
    widgets::as_tall_as_fits(ui, 200.0).show(ui, |ui| {
        for warning in &news.warnings {
            let text = egui::RichText::new(format!("⚠ {}.", capitalised(warning))).color(Palette::of(ui).unsure);
            ui.add(egui::Label::new(text).wrap());
        }
    });
}

fn link_ui(form: &mut LinkForm, ui: &mut Ui, out: &mut Outbox) -> (&'static str, bool) {
    /// A text field lays out all of its text on every frame.
    const MAX_SHOWN: usize = 20_000;
    ui.heading("Copy link");
    widgets::note(
        ui,
        "The link holds the problem, the settings and the run up to this tick. No server stores any of it.",
    );
    let is_entered =
        platform::address().is_none() && field_ui("Where the web page is hosted", &mut form.address, 0.0, ui);
    let presenting = widgets::checkbox(
        ui,
        form.is_presenting,
        "Open it as for a lecture, with no menus. This suits an <iframe> too",
    );
    out.extend(presenting.map(Message::MakeLink));
    match form.url() {
        _ if form.fragment.is_empty() => return ("", false),
        None => {
            widgets::note(ui, "Type the page's address, beginning with https://. docs/install.md says how to host it.");
            return ("", false);
        }
        Some(url) if url.len() > MAX_SHOWN => {
            widgets::note(ui, format!("It has {} characters, and some programs will cut it.", grouped(url.len())));
        }
        Some(url) => {
            let label = ui.label("Link");
            ui.add(TextEdit::singleline(&mut url.as_str()).desired_width(f32::INFINITY)).labelled_by(label.id);
        }
    }
    ("Copy", is_entered)
}

fn confirmation(dialog: &Dialog) -> Option<Message> {
    match dialog {
        Dialog::Open(form) => Some(Message::Open(Box::new(form.request()))),
        Dialog::Save(saving, typed) => Some(Message::Save(*saving, typed_path(typed))),
        Dialog::Trace(text) => Some(Message::EnterTrace(text.clone())),
        Dialog::Link(_) => Some(Message::CopyLink),
        Dialog::Saved(_)
        | Dialog::Unsaved
        | Dialog::Recover
        | Dialog::Course
        | Dialog::Paper
        | Dialog::Gallery
        | Dialog::Help => None,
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

/// The ways to add a file to the list. Returns whether Enter has been pressed to open it.
fn sources_ui(form: &mut OpenForm, ui: &mut Ui, out: &mut Outbox) -> bool {
    if !HOST.has_a_disk {
        widgets::note(ui, "Choose them, or drop them on the page. They are read here, and never leave this machine.");
        out.extend(ui.button("Choose files…").clicked().then_some(Message::Browse));
        return !form.files.is_empty() && ui.input(|input| input.key_pressed(Key::Enter));
    }
    widgets::note(ui, "Type a path or a link, browse, or drop files on the window.");
    let is_entered = path_ui("Path", &mut form.typed, ui, out);
    let has_typed = !form.typed.trim().is_empty();
    let is_added = ui.add_enabled(has_typed, Button::new("Add to the list")).clicked();
    if is_added || is_entered {
        form.add_typed();
    }
    // Enter after a lone automaton lists it, since others usually follow.
    is_entered && (!has_typed || matches!(form.files[..], [(_, None)]))
}

fn open_ui(form: &mut OpenForm, ui: &mut Ui, out: &mut Outbox) -> bool {
    ui.heading("Open");
    widgets::note(
        ui,
        "A scenario or a saved run (.ron), a CIF model (.cif), a Supremica problem (.xml, .wmod), a net (.pnml), or automata (.gen, .fsm, .xmd, .ads).",
    );
    let is_entered = sources_ui(form, ui, out);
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
    ui.horizontal_wrapped(|ui| {
        ui.label("An event that a specification never mentions is");
        let readings = [(SpecAlphabet::Own, "free"), (SpecAlphabet::Plant, "forbidden")];
        form.spec_alphabet = widgets::choice(ui, form.spec_alphabet, readings).unwrap_or(form.spec_alphabet);
    });
    ui.horizontal_wrapped(|ui| {
        let label = ui.label("Rules or sizes to change");
        ui.add(TextEdit::singleline(&mut form.settings).hint_text("cells=20")).labelled_by(label.id);
    });
    is_entered
}

fn help_ui(ui: &mut Ui) {
    egui::ScrollArea::vertical().max_height(ui.ctx().content_rect().height() - 160.0).show(ui, |ui| {
        widgets::note(ui, "Point at anything to have it explained. On a touch screen, press and hold it.");
        ui.heading("Keys");
        Grid::new("keys").striped(true).max_col_width(ui.available_width() * 0.58).show(ui, |ui| {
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
