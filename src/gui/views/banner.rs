//! How things stand, in a sentence, and what to do about it.

use egui::{Color32, Frame, Label, Margin, Panel, RichText, Ui};

use super::glossary::{self, Term};
use super::{Outbox, widgets};
use crate::explain::advice::Remedy;
use crate::explain::why::Reason;
use crate::gui::app::App;
use crate::gui::insight::{Remedies, Verdict};
use crate::gui::message::Message;
use crate::gui::theme::{self, Palette};
use crate::sim::{Actor, Status, Step};
use crate::text::{capitalised, counted, grouped};

struct Headline {
    badge: String,
    colour: Color32,
    sentence: String,
    is_alarm: bool,
}

pub fn banner_ui(app: &App, ui: &mut Ui, out: &mut Outbox) {
    let palette = Palette::of(ui);
    let headline = headline(app, palette);
    let fill = palette.tint(headline.colour, if headline.is_alarm { 0.36 } else { 0.13 });
    let frame = Frame::new().fill(fill).inner_margin(Margin::symmetric(8, 4));
    Panel::top("banner").frame(frame).show(ui, |ui| {
        // Room for two lines, so that the window below does not jump.
        let size = egui::vec2(ui.available_width(), 34.0);
        ui.allocate_ui_with_layout(size, egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if let Some(remedies) = app.insight.remedies.fresh() {
                remedies_ui(remedies, ui, out);
            }
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                let text = theme::bold(format!(" {} ", headline.badge.to_uppercase())).size(15.0).color(palette.screen);
                let badge = ui.label(text.background_color(headline.colour));
                Term::named(&headline.badge).map(|term| badge.on_hover_text(glossary::meaning(term)));
                ui.add(Label::new(headline.sentence).wrap());
            });
        });
    });
}

fn headline(app: &App, palette: &Palette) -> Headline {
    let plain = |badge: &str, colour, sentence| Headline { badge: badge.to_owned(), colour, sentence, is_alarm: false };
    match (app.insight.verdict.shown(), app.slow_search().filter(|_| app.insight.verdict.fresh().is_none())) {
        (_, Some(states)) => {
            plain("searching", palette.faint, format!("The supervisor has examined {} states so far.", grouped(states)))
        }
        (None, _) => plain("searching", palette.faint, String::new()),
        (Some(Err(cause)), _) => plain(
            "no answer",
            palette.unsure,
            format!("{}. Try a smaller N, or another algorithm.", capitalised(cause)),
        ),
        (Some(Ok(verdict)), _) => {
            let status = verdict.outlook.status;
            let colour = match status {
                Status::Running | Status::Finished => palette.good,
                Status::Holding | Status::Gridlock => palette.unsure,
                Status::RunTimeError | Status::StartingError | Status::Breach => palette.bad,
            };
            let badge = if status == Status::Running && !app.is_playing { "paused" } else { status.name() };
            Headline { is_alarm: colour == palette.bad, ..plain(badge, colour, sentence(app, verdict)) }
        }
    }
}

fn sentence(app: &App, verdict: &Verdict) -> String {
    let (session, outlook) = (&app.session, &verdict.outlook);
    let is_airspace = session.world().airspace().is_some();
    let invitation = match outlook.decision.enabled.iter().any(|&event| !session.world().is_controllable(event)) {
        true if is_airspace => "Click an open gate or the runway to add an aircraft.",
        true => "Click an uncontrollable event to make it happen.",
        false => "Click one to see why.",
    };
    let advice = app
        .insight
        .remedies
        .shown()
        .and_then(|remedies| remedies.advice.as_ref())
        .map(|advice| advice.sentence.as_str());
    let reason = app.insight.reasons.shown().and_then(|reasons| Some(reasons.as_ref().ok()?.position.as_ref()?.reason));
    let cause = match reason {
        Some(Reason::NotProvedSafe) => "Nothing can be proved safe within the window.".to_owned(),
        Some(Reason::Blocks) => "No marked state can be reached safely.".to_owned(),
        _ => format!("{} can now force a failure, though it may not come.", capitalised(session.world().opponent())),
    };
    let enabled = outlook.moves.iter().filter(|&&event| outlook.enables(event)).count();
    let mut sentence = match outlook.status {
        Status::Running if app.awaits_the_user() => {
            "Your move: click a green move to make it, or another to overrule the supervisor.".to_owned()
        }
        Status::Running if outlook.moves.is_empty() => format!("There is nothing to decide yet. {invitation}"),
        Status::Running => {
            format!("The supervisor enables {enabled} of {}. {invitation}", counted(outlook.moves.len(), "move"))
        }
        Status::Holding => format!("No error, but every move is disabled until something new happens. {invitation}"),
        Status::Gridlock => {
            "Every move is disabled and nothing new can happen. The next tick records it and starts afresh.".to_owned()
        }
        Status::Finished => "The plant has come to rest in a marked state. The next tick starts it again.".to_owned(),
        Status::StartingError => format!("{cause} {}", advice.unwrap_or_default()),
        Status::RunTimeError => {
            format!(
                "{cause} {}",
                advice
                    .unwrap_or("Playing on takes the move that survives longest: a fallback, outside the supervisor.")
            )
        }
        Status::Breach => {
            let rule = app.breach().map_or("a rule is broken".to_owned(), |trouble| trouble.clause);
            format!("{}. The next tick records it and starts afresh.", capitalised(&rule))
        }
    };
    if let Some(window) = outlook.decision.undecided_at {
        sentence += &format!(" Undecided: the unbounded search gave up at N = {window}.");
    }
    match session.last_step() {
        Some(Step::Event(_, Actor::Fallback)) => {
            sentence += " The last move was the fallback's, outside the supervisor."
        }
        Some(Step::Event(_, Actor::Overrule)) => sentence += " You overruled the supervisor.",
        _ => {}
    }
    sentence
}

fn remedies_ui(remedies: &Remedies, ui: &mut Ui, out: &mut Outbox) {
    if let Some(remedy) = remedies.advice.as_ref().and_then(|advice| advice.remedy.clone()) {
        let text = match remedy {
            Remedy::Window(window) => format!("Set N = {window}"),
            Remedy::Open { name, .. } => format!("Open {name}"),
            Remedy::BeOptimistic => "Switch to optimistic".to_owned(),
        };
        out.extend(ui.button(text).clicked().then_some(Message::Remedy(remedy)));
    } else if let Some(rewind) = &remedies.rewind {
        let seen = rewind.window.map(|window| format!("\nN = {window} would have seen it coming")).unwrap_or_default();
        let button =
            ui.button(RichText::new(format!("Rewind to the last choice: {}{seen}", rewind.label.words)).size(12.0));
        let hint = format!("Go back to tick {}, the last choice that could have avoided this.", grouped(rewind.tick));
        out.extend(button.on_hover_text(hint).clicked().then_some(Message::Rewind(rewind.tick, rewind.event)));
    }
}

pub fn notice_ui(app: &App, ui: &mut Ui, out: &mut Outbox) {
    let Some(notice) = &app.notice else { return };
    let palette = Palette::of(ui);
    let edge = if notice.expires.is_none() { palette.bad } else { palette.accent };
    let area = egui::Area::new(egui::Id::unique("notice"))
        .order(egui::Order::Foreground)
        .anchor(egui::Align2::CENTER_BOTTOM, [0.0, -8.0]);
    area.show(ui.ctx(), |ui| {
        Frame::popup(ui.style()).stroke((1.5, edge)).inner_margin(8).show(ui, |ui| {
            ui.set_max_width(760.0);
            ui.horizontal(|ui| {
                out.extend(widgets::symbol_button(ui, true, "✕", "Dismiss").then_some(Message::DismissNotice));
                ui.add(Label::new(&notice.text).wrap());
            });
        });
    });
}
