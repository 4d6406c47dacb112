//! Why a move is enabled or not, or why the position is in trouble, with a line to play.

use egui::{Label, RichText, ScrollArea, Ui};

use super::widgets;
use crate::base::Plant;
use crate::base::text::capitalised;
use crate::gui::background::results::Reasons;
use crate::gui::background::topic::Topic;
use crate::gui::draw::shortened;
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::Preview;

/// The height for the pane: the `usual` one, or a little more once a reason about this plant has needed that. It does not
/// shrink again, so that the tree above it holds still.
pub fn height(shown: &ViewContext, usual: f32, ui: &Ui) -> f32 {
    const MOST_MORE: f32 = 52.0;
    const AROUND_THE_TEXT: f32 = 50.0;
    let id = tallest_id(shown, ui);
    let tallest = ui.data(|data| data.get_temp(id)).unwrap_or(0.0_f32);
    (tallest + AROUND_THE_TEXT).clamp(usual, usual + MOST_MORE).ceil()
}

fn tallest_id(shown: &ViewContext, ui: &Ui) -> egui::Id {
    egui::Id::unique(("tallest reason", shown.session.world().revision(), ui.ctx().content_rect().width() as u32))
}

pub fn why_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let reasons = &shown.results.reasons;
    let reasons = if shown.slow_search.is_some() { reasons.fresh() } else { reasons.shown() };
    widgets::card(ui, |ui| match (&shown.view.preview, reasons) {
        (Some(preview), _) => preview_ui(shown, preview, ui, out),
        (_, Some(Ok(reasons))) => match shown.topic_of(reasons) {
            Some(topic) => topic_ui(shown, reasons, topic, ui, out),
            None => idle_ui(shown, ui),
        },
        (_, Some(Err(cause))) => widgets::note(ui, format!("No explanation: {cause}.")),
        (_, None) => question_ui("Working out why…", ui),
    });
}

fn question_ui(question: &str, ui: &mut Ui) {
    ui.add(Label::new(theme::bold(question).size(theme::BODY + 1.0)).truncate());
}

/// What stands here when there is no move to explain.
fn idle_ui(shown: &ViewContext, ui: &mut Ui) {
    let (question, text) = match shown.breach() {
        Some(violation) => ("A rule is broken", capitalised(&violation.clause) + "."),
        None if shown.session.world().listed_steps(shown.situation().state()).is_empty() => {
            ("Nothing more can happen", String::new())
        }
        None => ("There is nothing to decide yet", shown.session.world().info().invitation.to_owned()),
    };
    ui.horizontal(|ui| question_ui(question, ui));
    ui.add(Label::new(text).wrap());
}

fn topic_ui(shown: &ViewContext, reasons: &Reasons, topic: Topic, ui: &mut Ui, out: &mut Outbox) {
    let (palette, explanation) = (Palette::of(ui), topic.explanation);
    let question = topic.question();
    let play = |ui: &mut Ui| {
        let clicked = topic
            .line()
            .filter(|_| ui.button("Play this line").clicked() && reasons.situation == *shown.session.situation());
        out.extend(clicked.map(|line| Message::PlayLine(line.events.clone())));
    };
    widgets::split_row(ui, play, |ui| question_ui(&question, ui));
    let text = ScrollArea::vertical().id_salt("why").min_scrolled_height(0.0).auto_shrink(false).show(ui, |ui| {
        let heading =
            RichText::new(capitalised(explanation.reason.heading()) + ". ").color(palette.reason(explanation.reason));
        let sentence = RichText::new(&explanation.sentence).color(palette.text);
        widgets::paragraph(ui, [heading, sentence, RichText::new(topic.warning()).color(palette.bad)]);
        let guards = shown.diagnosis.and_then(|diagnosis| diagnosis.guards.known());
        let disabled = topic.subject.filter(|own| !own.is_enabled && shown.session.setup().supervision.is_offline());
        if let Some(guard) =
            guards.zip(disabled).and_then(|(guards, own)| guards.false_in(reasons.situation.state(), own.event))
        {
            widgets::note(ui, format!("Its guard is false here: {}", shortened(guard, 200)));
        }
        let Some(line) = topic.line() else { return };
        widgets::note(ui, topic.line_in_words(shown.session.world(), &reasons.situation).unwrap_or_default());
        if let Some(aside) = explanation.aside.as_ref().filter(|_| explanation.line.as_ref() == Some(line)) {
            widgets::note(ui, aside);
        }
    });
    let id = tallest_id(shown, ui);
    if ui.data(|data| data.get_temp(id)).is_none_or(|tallest: f32| tallest < text.content_size.y) {
        ui.data_mut(|data| data.insert_temp(id, text.content_size.y));
        ui.ctx().request_repaint();
    }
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
    let symbol = if label.clause.contains(&label.symbol) { String::new() } else { format!(" ({})", label.symbol) };
    ui.label(format!("{who}: {}{symbol}.", label.clause));
    if let Some(violation) = shown.at_risk() {
        let kind = if world.is_legal(preview.situations[step].state()) { "Trapped" } else { "Breach" };
        ui.colored_label(palette.bad, format!("{kind}: {}.", violation.clause));
    }
}
