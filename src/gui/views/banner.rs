//! How things stand, in a sentence, and what to do about it.

use egui::{Color32, Frame, Label, Margin, Panel, RichText, Ui};

use super::glossary::{self, Term};
use super::widgets;
use crate::base::text::{capitalised, counted, grouped};
use crate::explain::advice::{Remedy, WHEN_UNDECIDED};
use crate::gui::background::results::{Fix, Verdict};
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::alarm::Alarm;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::notice::Notice;
use crate::gui::state::view_context::ViewContext;
use crate::sim::{Actor, Status, Step};
use crate::supervisors::Reason;

struct Headline {
    badge: String,
    colour: Color32,
    sentence: String,
    is_alarm: bool,
}

pub fn banner_ui(shown: &ViewContext, alarm: Option<&Alarm>, ui: &mut Ui, out: &mut Outbox) {
    let palette = Palette::of(ui);
    let mut headline = headline(shown, palette);
    let mut incident = headline.is_alarm.then(|| shown.session.cursor());
    if let Some(alarm) = alarm.filter(|_| shown.playback.is_playing && !headline.is_alarm) {
        headline = lingering(alarm, palette);
        incident = Some(alarm.tick);
    }
    let fill = palette.tint(headline.colour, if headline.is_alarm { 0.36 } else { 0.13 });
    let frame = Frame::new().fill(fill).inner_margin(Margin::symmetric(8, 4));
    Panel::top("banner").frame(frame).show(ui, |ui| {
        let badge_ui = |ui: &mut Ui| {
            let text = theme::bold(format!(" {} ", headline.badge.to_uppercase())).size(15.0).color(palette.screen);
            let badge = ui.label(text.background_color(headline.colour));
            Term::named(&headline.badge).map(|term| badge.on_hover_text(glossary::meaning(term)));
        };
        let incident = incident.filter(|_| shown.playback.is_playing);
        // The banner keeps room for its usual number of lines, so that the window below does not jump.
        if ui.available_width() < 600.0 {
            ui.set_min_height(76.0);
            widgets::split_row(ui, |ui| buttons_ui(shown, incident, ui, out), badge_ui);
            ui.add(Label::new(&headline.sentence).wrap());
            return;
        }
        let size = egui::vec2(ui.available_width(), if widgets::is_narrow(ui) { 50.0 } else { 34.0 });
        ui.allocate_ui_with_layout(size, egui::Layout::right_to_left(egui::Align::Center), |ui| {
            buttons_ui(shown, incident, ui, out);
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                badge_ui(ui);
                ui.add(Label::new(&headline.sentence).wrap());
            });
        });
    });
}

/// What can be done about an error, or about the `incident` that a playing run has met. It is laid out from the right.
fn buttons_ui(shown: &ViewContext, incident: Option<usize>, ui: &mut Ui, out: &mut Outbox) {
    let fix = shown.results.remedies.fresh().and_then(|remedies| remedies.fix.as_ref());
    match (fix, incident) {
        (Some(fix @ Fix::Advised(_)), _) | (Some(fix), None) => fix_ui(fix, ui, out),
        (_, Some(tick)) if ui.button(theme::bold("Open this error")).clicked() => out.push(Message::Inspect(tick)),
        _ => {}
    }
    let has_no_supervisor = matches!(fix, Some(Fix::Advised(Remedy::Open { .. })));
    if has_no_supervisor && ui.button("What would make it work?").clicked() {
        out.push(Message::Repair);
    }
}

/// An incident that the run has left behind.
fn lingering(alarm: &Alarm, palette: &Palette) -> Headline {
    let tick = grouped(alarm.tick);
    let sentence = match (alarm.status, &*alarm.root_cause) {
        (Status::Breach, root_cause) => {
            format!("At tick {tick} a rule was broken: {root_cause}. The run has started afresh.")
        }
        (_, "") => format!("At tick {tick} the supervisor could accept no move. That has passed."),
        (_, root_cause) => {
            format!(
                "At tick {tick} the supervisor was caught out: {root_cause}. It was lucky, and the danger has passed."
            )
        }
    };
    Headline { badge: alarm.status.name().to_owned(), colour: palette.bad, sentence, is_alarm: false }
}

fn headline(shown: &ViewContext, palette: &Palette) -> Headline {
    let plain = |badge: &str, colour, sentence| Headline { badge: badge.to_owned(), colour, sentence, is_alarm: false };
    match (shown.results.verdict.shown(), shown.slow_search.filter(|_| shown.results.verdict.fresh().is_none())) {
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
            let badge = if status == Status::Running && !shown.playback.is_playing { "paused" } else { status.name() };
            Headline {
                is_alarm: status.is_error() || status == Status::Breach,
                ..plain(badge, colour, sentence(shown, verdict))
            }
        }
    }
}

fn sentence(shown: &ViewContext, verdict: &Verdict) -> String {
    let (session, outlook) = (&shown.session, &verdict.outlook);
    // While a move is under way the decision lists no event, but the move's outcomes can be clicked.
    let steps = session.world().listed_steps(session.situation().state());
    let invitation = match steps.iter().any(|&(event, _)| !session.world().is_controllable(event)) {
        true => session.world().info().invitation,
        false => "Click one to see why.",
    };
    let advice = shown.results.remedies.shown().and_then(|remedies| remedies.advice.as_deref());
    let explanation = shown.results.reasons.shown().and_then(|reasons| reasons.as_ref().ok()?.position.as_ref());
    let reason = explanation.map(|explanation| explanation.reason);
    let failure = match explanation.is_some_and(|explanation| explanation.is_ending_forced) {
        true => "A breach can now be forced",
        false => "A failure can now be forced, such as this breach",
    };
    let cause = match reason {
        Some(Reason::NotProvedSafe) => "Nothing can be proved safe within the window.".to_owned(),
        Some(Reason::Blocks) => "No marked state can be reached safely.".to_owned(),
        _ => match shown.at_risk().filter(|violation| !violation.clause.is_empty()) {
            Some(violation) => {
                format!("The supervisor is caught out. {failure}: {}.", violation.clause)
            }
            None => "The supervisor is caught out. A failure can now be forced, though it may not come.".to_owned(),
        },
    };
    let enabled = outlook.moves.iter().filter(|&&event| outlook.enables(event)).count();
    let mut sentence = match outlook.status {
        Status::Running if shown.awaits_the_user() => {
            "Your move: click a green move to make it, or another to overrule the supervisor.".to_owned()
        }
        Status::Running if outlook.moves.is_empty() => format!("There is nothing to decide yet. {invitation}"),
        Status::Running if !session.shows().has_reasons() => invitation.to_owned(),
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
            format!("{cause} {}", advice.unwrap_or("A fallback takes the move that survives longest."))
        }
        Status::Breach => {
            let rule = shown.breach().map_or("a rule is broken".to_owned(), |violation| violation.clause);
            format!("{}. The next tick records it and starts afresh.", capitalised(&rule))
        }
    };
    let can_be_forced = outlook.status.is_error() && reason == Some(Reason::ProvablyLoses);
    if let Some(Some(risk)) = shown.results.risk.fresh().filter(|_| can_be_forced) {
        let ticks = counted(session.setup().dispatching.horizon, "tick");
        sentence += &format!(" Under this traffic, the risk of a breach within {ticks} is {risk}.");
    }
    if let Some(window) = outlook.decision.undecided_at {
        sentence +=
            &format!(" Undecided: the search gave up at N = {window}. {WHEN_UNDECIDED}: choose vlp-s under Settings.");
    }
    match session.last_step() {
        Some(Step::Event(_, Actor::Fallback)) => sentence += " The last move was the fallback's.",
        Some(Step::Event(event, Actor::Change)) => {
            sentence +=
                &format!(" The plant has just changed: {}.", session.world().label(session.situation(), event).clause)
        }
        Some(Step::Event(_, Actor::Overrule)) => sentence += " You overruled the supervisor.",
        _ => {}
    }
    sentence
}

fn fix_ui(fix: &Fix, ui: &mut Ui, out: &mut Outbox) {
    let button = match fix {
        Fix::Advised(Remedy::Window(window)) => ui.button(format!("Set N = {window}")),
        Fix::Advised(Remedy::Open { name, .. }) => ui.button(format!("Open {name}")),
        Fix::Advised(Remedy::BeOptimistic) => ui.button("Switch to optimistic"),
        Fix::Reset { window: None } => ui.button("Start again"),
        Fix::Reset { window: Some(window) } => ui.button(format!("Start again with N = {window}")),
        Fix::Rewind(rewind) => {
            let seen =
                rewind.window.map(|window| format!("\nN = {window} would have seen it coming")).unwrap_or_default();
            let text = RichText::new(format!("Rewind to the last choice: {}{seen}", rewind.label.words)).size(12.0);
            ui.button(text)
                .on_hover_text(format!("Go back to tick {}, where there was no error yet.", grouped(rewind.tick)))
        }
    };
    if button.clicked() {
        out.push(Message::Fix(fix.clone()));
    }
}

pub fn notice_ui(notice: &Notice, ui: &mut Ui, out: &mut Outbox) {
    let palette = Palette::of(ui);
    let edge = match notice.expires {
        _ if notice.is_a_failure => palette.bad,
        None => palette.unsure,
        Some(_) => palette.accent,
    };
    let area = egui::Area::new(egui::Id::unique("notice"))
        .order(egui::Order::Foreground)
        .anchor(egui::Align2::CENTER_BOTTOM, [0.0, -8.0]);
    area.show(ui.ctx(), |ui| {
        Frame::popup(ui.style()).stroke((1.5, edge)).inner_margin(8).show(ui, |ui| {
            ui.set_max_width(widgets::at_most(760.0, ui));
            ui.horizontal(|ui| {
                if widgets::symbol_button(ui, true, "✕", "Dismiss") {
                    out.push(Message::DismissNotice);
                }
                ui.add(Label::new(&notice.text).wrap());
            });
        });
    });
}
