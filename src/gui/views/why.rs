//! Why a move is enabled or not, or why the position is in trouble, with a line to play.

use egui::{Label, RichText, ScrollArea, Ui};

use super::widgets;
use crate::base::text::capitalised;
use crate::base::{Ending, Plant};
use crate::explain::why::Explanation;
use crate::gui::background::results::Reasons;
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::{Pane, Preview};
use crate::supervisors::Reason;

pub fn why_ui(shown: &ViewContext, is_open: bool, ui: &mut Ui, out: &mut Outbox) {
    ui.add_space(4.0);
    if let Some(preview) = &shown.view.preview {
        return preview_ui(shown, preview, ui, out);
    }
    let corner = egui::Rect::from_min_size(ui.cursor().min, egui::vec2(26.0, 22.0));
    out.extend(widgets::fold_button(
        &mut ui.new_child(egui::UiBuilder::new().max_rect(corner)),
        Pane::Why,
        is_open,
        "the reason",
    ));
    let reasons = &shown.results.reasons;
    match if shown.slow_search.is_some() { reasons.fresh() } else { reasons.shown() } {
        Some(Ok(reasons)) => match reasons.explanation(shown.view.focus) {
            Some(explanation) => explanation_ui(shown, reasons, explanation, ui, out),
            None => {
                ui.horizontal(|ui| question_ui("Why?".to_owned(), ui));
                let idle = "When there are moves, click one to see why the supervisor enables or disables it.";
                widgets::note(
                    ui,
                    shown
                        .breach()
                        .map_or(idle.to_owned(), |violation| format!("A rule is broken: {}.", violation.clause)),
                );
            }
        },
        Some(Err(cause)) => widgets::note(ui, format!("No explanation: {cause}.")),
        None => _ = ui.horizontal(|ui| question_ui("Working out why…".to_owned(), ui)),
    }
}

fn question_ui(question: String, ui: &mut Ui) {
    ui.add_space(30.0);
    ui.add(Label::new(theme::bold(question)).truncate());
}

fn explanation_ui(shown: &ViewContext, reasons: &Reasons, explanation: &Explanation, ui: &mut Ui, out: &mut Outbox) {
    let (palette, world) = (Palette::of(ui), shown.session.world());
    let subject = reasons.subject(shown.view.focus);
    let question = subject.map_or("Why?".to_owned(), |m| {
        format!("Why is “{}” {}?", m.label.words, if m.is_enabled { "enabled" } else { "disabled" })
    });
    let line = explanation.line.as_ref().filter(|line| !line.events.is_empty());
    let play = |ui: &mut Ui| {
        if let Some(line) = line {
            let is_current = reasons.situation == *shown.session.situation();
            if ui.button("Play this line").clicked() && is_current {
                out.push(Message::PlayLine(line.events.clone()));
            }
        }
    };
    widgets::split_row(ui, play, |ui| question_ui(question, ui));
    let colour = palette.reason(explanation.reason);
    ScrollArea::vertical().id_salt("why").min_scrolled_height(0.0).auto_shrink(false).show(ui, |ui| {
        let heading = RichText::new(capitalised(explanation.reason.heading()) + ". ").color(colour);
        widgets::paragraph(ui, [heading, RichText::new(&explanation.sentence).color(palette.text)]);
        if let Some(line) = line {
            let ending = match line.ending {
                Ending::Illegal => "breach",
                Ending::DeadEnd => "dead end",
                Ending::Blocking => "for ever",
                Ending::Pending => "still open",
                Ending::Safe => "can be stopped here",
            };
            let events = world.write_line(&reasons.situation, line);
            // A line that a supervisor's own rule rejects may be legal in the plant, and is not open for all that.
            let is_settled_by_the_rule = explanation.reason == Reason::OwnRule && line.ending == Ending::Pending;
            widgets::note(ui, if is_settled_by_the_rule { events } else { format!("{events}  ⇒ {ending}") });
        }
        let past_horizon =
            shown.results.past_horizon.fresh().filter(|_| subject.is_some_and(|subject| subject.is_enabled));
        if let Some(threat) = subject.and_then(|subject| past_horizon?.threat_of(subject.event)) {
            ui.horizontal_wrapped(|ui| {
                ui.colored_label(
                    palette.bad,
                    format!("Past the horizon it loses, as N = {} would show.", threat.seen_from),
                );
                if ui.button("Play that").clicked() {
                    out.push(Message::PlayLine(threat.line.events.clone()));
                }
            });
        }
    });
}

fn preview_ui(shown: &ViewContext, preview: &Preview, ui: &mut Ui, out: &mut Outbox) {
    let world = shown.session.world();
    let palette = Palette::of(ui);
    let step = preview.step;
    let controls = |ui: &mut Ui| {
        if ui.button("Back to the run").clicked() {
            out.push(Message::StopLine);
        }
        if widgets::symbol_button(ui, step < preview.events.len(), "▶", "Next event of the line") {
            out.push(Message::ShowStep(step + 1));
        }
        if widgets::symbol_button(ui, step > 0, "◀", "Previous event of the line") {
            out.push(Message::ShowStep(step - 1));
        }
    };
    widgets::split_row(ui, controls, |ui| {
        _ = ui.label(theme::bold(format!("Event {step} of {}", preview.events.len())))
    });
    let Some(last) = step.checked_sub(1) else { return widgets::note(ui, "The line starts from here.") };
    let (before, event) = (&preview.situations[last], preview.events[last]);
    let label = world.label(before, event);
    let who = if world.is_controllable(event) { "A move" } else { "Uncontrollable" };
    ui.label(format!("{who}: {} ({}).", label.clause, label.symbol));
    if let Some(violation) = shown.at_risk() {
        let kind = if world.is_legal(preview.situations[step].state()) { "Trapped" } else { "Breach" };
        ui.colored_label(palette.bad, format!("{kind}: {}.", violation.clause));
    }
}
