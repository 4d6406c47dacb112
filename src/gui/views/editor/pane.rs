//! The editor's frame: its commands, and what the supervisor makes of the drawing.

use egui::{Button, Key, KeyboardShortcut, Label, Modifiers, RichText, Ui};

use super::{airspace, automata, fields};
use crate::base::Attitude;
use crate::base::text::{capitalised, counted};
use crate::gui::background::jobs::{Analysed, Jobs};
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::editor::{Editing, EditorView};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::Tab;
use crate::gui::views::widgets;
use crate::scenario::drawing::{Blank, Draft, Edit, Spot};

const STATUS_HEIGHT: f32 = 58.0;

pub fn editor_ui(shown: &ViewContext, draft: &Draft, view: &EditorView, jobs: &Jobs, ui: &mut Ui, out: &mut Outbox) {
    commands_ui(shown, draft, ui, out);
    let size = egui::vec2(ui.available_width(), STATUS_HEIGHT);
    widgets::fixed(ui, "status", size, |ui| {
        egui::ScrollArea::vertical()
            .min_scrolled_height(0.0)
            .show(ui, |ui| status_ui(shown, draft, view, jobs, ui, out));
    });
    match draft.layout() {
        Some(layout) => airspace::airspace_ui(shown, draft, layout, view, ui, out),
        None if !draft.plant().components().is_empty() => automata::automata_ui(shown, draft, view, ui, out),
        None => {
            widgets::note(ui, "A net or a plant given as code can't be drawn here. New starts an airspace or automata.")
        }
    }
    if !fields::is_typing(ui) && !fields::is_behind_a_dialog(ui) {
        // The longer shortcut is tried first, since the shorter one matches it too.
        let shortcuts = [
            (Modifiers::COMMAND | Modifiers::SHIFT, Key::Z, Editing::Redo),
            (Modifiers::COMMAND, Key::Y, Editing::Redo),
            (Modifiers::COMMAND, Key::Z, Editing::Undo),
        ];
        for (modifiers, key, editing) in shortcuts {
            if ui.input_mut(|input| input.consume_shortcut(&KeyboardShortcut::new(modifiers, key))) {
                out.push(Message::Editing(editing));
            }
        }
    }
}

fn commands_ui(shown: &ViewContext, draft: &Draft, ui: &mut Ui, out: &mut Outbox) {
    ui.horizontal_wrapped(|ui| {
        widgets::menu("New ▾", ui, |ui| {
            for (blank, name) in [(Blank::Airspace, "Blank airspace"), (Blank::Automata, "Blank automata")] {
                out.extend(ui.button(name).clicked().then_some(Message::Editing(Editing::Edit(Edit::New(blank)))));
            }
        });
        for (name, keys, is_possible, editing) in
            [("Undo", "Ctrl+Z", draft.can_undo(), Editing::Undo), ("Redo", "Ctrl+Y", draft.can_redo(), Editing::Redo)]
        {
            let button = ui.add_enabled(is_possible, Button::new(name)).on_hover_text(keys);
            out.extend(button.clicked().then_some(Message::Editing(editing)));
        }
        if ui.button("Save…").on_hover_text("Ctrl+S").clicked() {
            out.push(Message::Dialog(Some(shown.session.dialog_for_saving_the_drawing())));
        }
        let title = fields::Field::new("Title", &draft.document().title).ui(ui);
        out.extend(title.map(|title| Message::Editing(Editing::Edit(Edit::Title(title)))));
        if draft.is_unsaved() {
            ui.weak("not saved");
        }
    });
}

fn status_ui(shown: &ViewContext, draft: &Draft, view: &EditorView, jobs: &Jobs, ui: &mut Ui, out: &mut Outbox) {
    let (palette, world) = (Palette::of(ui), shown.session.world());
    if !draft.faults().is_empty() {
        let instead = if shown.session.has_no_plant_yet() {
            "nothing runs"
        } else {
            "the tree is that of the last plant that worked"
        };
        ui.label(RichText::new(format!("Not finished yet, so {instead}.")).color(palette.faint));
        for fault in draft.faults() {
            let text = RichText::new(format!("✗ {}.", capitalised(&fault.clause))).color(palette.bad);
            if ui.add(Label::new(text).wrap().sense(egui::Sense::click())).clicked() && fault.spot != Spot::Whole {
                out.push(fields::select(fault.spot));
            }
        }
        return;
    }
    match (jobs.analysis_of(world), jobs.attempt_on(world).and_then(|attempt| attempt.failure.as_ref())) {
        (Some(analysed), _) if analysed.report.supervisor.states == 0 => no_supervisor_ui(analysed, ui, out),
        (Some(Analysed { report, .. }), _) if !report.unsettled.is_empty() => {
            widgets::note(ui, "There is a supervisor. Views ▸ Analysis has what else is known within the budget.");
        }
        (Some(Analysed { report, .. }), _) => {
            let window = report.least_window(Attitude::Optimistic).window();
            let validity = window.map_or("No window is valid".to_owned(), |window| format!("Valid from N = {window}"));
            let earlier = view.earlier_window.filter(|&earlier| Some(earlier) != window);
            let rest = format!(
                "{} for the optimist. The supervisor keeps {} of {}.",
                earlier.map(|earlier| format!(" (it was {earlier})")).unwrap_or_default(),
                crate::base::text::grouped(&report.wide.supervisor.states),
                counted(&report.wide.legal.states, "legal state")
            );
            let colour = palette.verdict(window.is_some());
            widgets::paragraph(ui, [theme::bold(validity).color(colour), RichText::new(rest).color(palette.text)]);
        }
        (None, Some(cause)) => {
            ui.horizontal_wrapped(|ui| {
                ui.weak(format!("The least valid window is not known: {cause}."));
                if ui.button("Analyse in full").clicked() {
                    out.extend([Message::Analyse, Message::Tab(Tab::Analysis)]);
                }
            });
        }
        (None, None) => _ = ui.weak("Finding the least valid window…"),
    }
    for warning in shown.session.warnings() {
        ui.add(Label::new(RichText::new(format!("⚠ {}.", capitalised(&warning))).color(palette.unsure)).wrap());
    }
}

fn no_supervisor_ui(analysed: &Analysed, ui: &mut Ui, out: &mut Outbox) {
    let line = analysed.report.why_empty.as_ref();
    let start = crate::plants::world::Situation::start(&analysed.world);
    let cause = line.and_then(|line| analysed.world.root_cause(&start, &line.events)).map(|violation| violation.clause);
    ui.horizontal_wrapped(|ui| {
        ui.label(theme::bold("There is no supervisor.").color(Palette::of(ui).bad));
        let exhibit = analysed.findings.iter().find_map(|finding| finding.exhibit.as_ref());
        if let Some(exhibit) = exhibit.filter(|exhibit| !exhibit.line.is_empty())
            && ui.button("Show the line").clicked()
        {
            out.push(Message::Exhibit(exhibit.clone()));
        }
        ui.label(match (&analysed.plant_blocks, cause) {
            (Some(cause), _) => format!("{}.", capitalised(cause)),
            (None, Some(cause)) => format!("Whatever it does, this can be forced: {cause}."),
            (None, None) => "Whatever it does, no marked state can be reached safely.".to_owned(),
        });
    });
}
