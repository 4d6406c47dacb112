//! What the problem is, in a sentence. While something is amiss it says that instead, and what to do about it.

use egui::{Color32, Frame, Label, Margin, Panel, RichText, Ui};

use super::glossary::{self, Term};
use super::widgets;
use crate::base::text::{capitalised, counted, grouped};
use crate::explain::advice::{Remedy, WHEN_UNDECIDED};
use crate::gui::background::results::{Fix, Rewind, Verdict};
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::alarm::Alarm;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::notice::Notice;
use crate::gui::state::view_context::ViewContext;
use crate::sim::{Actor, Status, Step};
use crate::supervisors::Reason;

struct Headline {
    /// It is `None` while all is well.
    badge: Option<&'static str>,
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
    let fill = if headline.badge.is_some() { palette.wash(headline.colour) } else { palette.panel };
    let frame = Frame::new().fill(fill).inner_margin(Margin::symmetric(12, 3));
    Panel::top("banner").frame(frame).resizable(false).show_separator_line(false).show(ui, |ui| {
        let badge_ui = |ui: &mut Ui| {
            let Some(name) = headline.badge else { return };
            let plate = Frame::new().fill(headline.colour).corner_radius(5).inner_margin(Margin::symmetric(8, 0));
            let badge = plate.show(ui, |ui| ui.label(theme::title(name.to_uppercase()).color(palette.screen))).inner;
            Term::named(name).map(|term| badge.on_hover_text(glossary::meaning(term)));
        };
        let (incident, alarm) = (incident.filter(|_| shown.playback.is_playing), alarm.filter(|_| !headline.is_alarm));
        let is_large = headline.badge.is_none() && ui.available_width() >= 1100.0;
        let sentence =
            Label::new(RichText::new(&headline.sentence).size(if is_large { 17.0 } else { theme::BODY })).wrap();
        // The banner keeps room for its usual number of lines, so that the window below does not jump.
        if ui.available_width() < 600.0 {
            ui.set_min_height(52.0);
            if headline.badge.is_some() {
                ui.horizontal_wrapped(|ui| {
                    badge_ui(ui);
                    buttons_ui(shown, incident, alarm, ui, out);
                });
            }
            ui.add(sentence);
            return;
        }
        let size = egui::vec2(
            ui.available_width(),
            if widgets::is_narrow(ui) && !shown.view.is_presenting { 52.0 } else { 35.0 },
        );
        ui.allocate_ui_with_layout(size, egui::Layout::right_to_left(egui::Align::Center), |ui| {
            buttons_ui(shown, incident, alarm, ui, out);
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.allocate_ui_with_layout(
                    egui::vec2(0.0, 26.0),
                    egui::Layout::left_to_right(egui::Align::Center),
                    badge_ui,
                );
                ui.add(sentence);
            });
        });
    });
}

/// What can be done about an error, or about the `incident` that a playing run has met. It is laid out from the right.
fn buttons_ui(shown: &ViewContext, incident: Option<usize>, alarm: Option<&Alarm>, ui: &mut Ui, out: &mut Outbox) {
    let is_still_a_cure = |fix: &&Fix| cure(fix).is_some_and(|window| window > shown.view.depth) && incident.is_some();
    let lingering = alarm.and_then(|alarm| alarm.fix.as_ref()).filter(is_still_a_cure);
    let fix = shown.results.remedies.fresh().and_then(|remedies| remedies.fix.as_ref()).or(lingering);
    fix.inspect(|fix| fix_ui(fix, ui, out));
    if let Some(tick) = incident.filter(|_| fix.is_none() || ui.available_width() > 500.0) {
        out.extend(ui.button("Open this error").clicked().then_some(Message::Inspect(tick)));
    }
    let has_no_supervisor = matches!(fix, Some(Fix::Advised(Remedy::Open { .. })));
    if has_no_supervisor && ui.button("What would make it work?").clicked() {
        out.push(Message::Repair);
    }
}

/// The window that a rewind sets.
fn cure(fix: &Fix) -> Option<u16> {
    if let Fix::Rewind(rewind) = fix { rewind.window } else { None }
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
    Headline { badge: Some(alarm.status.name()), colour: palette.bad, sentence, is_alarm: false }
}

fn headline(shown: &ViewContext, palette: &Palette) -> Headline {
    let plain = |badge, colour, sentence| Headline { badge: Some(badge), colour, sentence, is_alarm: false };
    match (shown.results.verdict.shown(), shown.slow_search.filter(|_| shown.results.verdict.fresh().is_none())) {
        (_, Some(states)) => {
            plain("searching", palette.faint, format!("Searching: as much work as {} states so far.", grouped(states)))
        }
        (None, _) => Headline { badge: None, ..plain("", palette.good, problem(shown)) },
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
            let badge = (status != Status::Running).then(|| status.name());
            Headline {
                badge,
                colour,
                sentence: sentence(shown, verdict),
                is_alarm: status.is_error() || status == Status::Breach,
            }
        }
    }
}

/// What the supervisor is up against.
fn problem(shown: &ViewContext) -> String {
    let sight = shown.session.setup().supervision.depth().filter(|_| shown.session.shows().has_a_tree());
    let sight = sight.map(|window| format!(" that sees just {} ahead", counted(window, "event"))).unwrap_or_default();
    match shown.session.world().chart() {
        Some(_) => {
            format!("Aircraft call in unasked, and a supervisor{sight} must keep them apart by holding them back.")
        }
        None => {
            format!("Some events come unasked, and a supervisor{sight} must keep the rules by disabling the others.")
        }
    }
}

fn sentence(shown: &ViewContext, verdict: &Verdict) -> String {
    let (session, outlook) = (&shown.session, &verdict.outlook);
    let invitation = session.world().info().invitation;
    let cure = shown.results.remedies.fresh().and_then(|remedies| cure(remedies.fix.as_ref()?));
    let cure = cure.map(|window| format!("With N = {window} it would have seen this coming."));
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

    let mut sentence = match outlook.status {
        Status::Running if shown.awaits_the_user() => {
            "Your move: click a green move to make it, or another to overrule the supervisor.".to_owned()
        }
        Status::Running => problem(shown),
        Status::Holding => format!("No error, but every move is disabled until something new happens. {invitation}"),
        Status::Gridlock => {
            "Every move is disabled and nothing new can happen. The next tick records it and starts afresh.".to_owned()
        }
        Status::Finished => "The plant has come to rest in a marked state. The next tick starts it again.".to_owned(),
        Status::StartingError => format!("{cause} {}", advice.unwrap_or_default()),
        Status::RunTimeError => {
            format!(
                "{cause} {}",
                cure.as_deref().or(advice).unwrap_or("A fallback takes the move that survives longest.")
            )
        }
        Status::Breach => {
            let rule = shown.breach().map_or("a rule is broken".to_owned(), |violation| violation.clause);
            format!(
                "{}. {}",
                capitalised(&rule),
                cure.as_deref().unwrap_or("The next tick records it and starts afresh.")
            )
        }
    };
    let can_be_forced = outlook.status.is_error() && reason == Some(Reason::ProvablyLoses);
    if let Some(Some(risk)) = shown.results.risk.fresh().filter(|_| can_be_forced) {
        let ticks = counted(session.setup().dispatching.horizon, "tick");
        sentence += &format!(" Under this traffic, the risk of a breach within {ticks} is {risk}.");
    }
    if let Some(window) = outlook.decision.undecided_at {
        sentence += &format!(
            " Undecided: the search gave up at N = {window}. {WHEN_UNDECIDED}: choose “State graph” under Settings."
        );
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
    let text = match fix {
        Fix::Advised(Remedy::Window(window)) => format!("Set N = {window}"),
        Fix::Advised(Remedy::Open { name, .. }) => format!("Open {name}"),
        Fix::Advised(Remedy::BeOptimistic) => "Switch to optimistic".to_owned(),
        Fix::Reset { window: None } => "Start again".to_owned(),
        Fix::Reset { window: Some(window) } => format!("Start again with N = {window}"),
        Fix::Rewind(Rewind { window: Some(window), .. }) => format!("Rewind, with N = {window}"),
        Fix::Rewind(_) => "Rewind to the last choice".to_owned(),
    };
    let mut button = widgets::main_button(text, ui);
    if let Fix::Rewind(rewind) = fix {
        button =
            button.on_hover_text(format!("Go back to tick {}, before “{}”.", grouped(rewind.tick), rewind.label.words));
    }
    out.extend(button.clicked().then(|| Message::Fix(fix.clone())));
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
        .anchor(egui::Align2::CENTER_BOTTOM, [0.0, -40.0]);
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
