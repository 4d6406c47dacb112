//! The band that asks a question or runs a game, and then says how it went.

use egui::{Button, Color32, Frame, Margin, Panel, RichText, Ui};

use super::widgets;
use crate::base::text::counted;
use crate::base::{Attitude, Window};
use crate::explain::stage::Stage;
use crate::gui::draw::shortened;
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::dialog::Dialog;
use crate::gui::state::exercise::{Exercise, Phase, Practising};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::practice::{ExerciseKind, Grade, neighbours, shift};

/// The most moves that get a checkbox. The plant's own pane has them all.
const MAX_CHECKBOXES: usize = 12;

/// `is_busy` says whether something is being worked out for the exercise.
pub fn exercise_ui(shown: &ViewContext, exercise: &Exercise, is_busy: bool, ui: &mut Ui, out: &mut Outbox) {
    let palette = Palette::of(ui);
    let (heading, colour, text) = wording(shown, exercise, palette);
    let frame = Frame::new().fill(palette.wash(colour)).inner_margin(Margin::symmetric(12, 5));
    Panel::top("exercise").frame(frame).resizable(false).show_separator_line(false).show(ui, |ui| {
        let mut is_left = false;
        widgets::split_row(
            ui,
            |ui| is_left = widgets::symbol_button(ui, true, "✕", "Leave the exercise"),
            |ui| {
                let parts =
                    [theme::bold(format!("{heading}  ")).color(colour), RichText::new(text).color(palette.text)];
                ui.vertical(|ui| widgets::paragraph(ui, parts));
            },
        );
        out.extend(is_left.then_some(Message::Practising(Practising::Leave)));
        ui.horizontal_wrapped(|ui| {
            match exercise.kind {
                _ if !exercise.is_open() => afterwards_ui(exercise, ui, out),
                ExerciseKind::Neighbours => neighbours_ui(shown, exercise, ui, out),
                ExerciseKind::Supervisor => supervisor_ui(shown, exercise, ui, out),
                _ => answer_ui(shown, exercise, ui, out),
            }
            // The neighbours' turns are too quick and too many to mention.
            if is_busy && exercise.kind != ExerciseKind::Supervisor {
                ui.weak("working…");
            }
        });
    });
}

fn button(name: &str, practising: Practising, ui: &mut Ui, out: &mut Outbox) {
    out.extend(ui.button(name).clicked().then_some(Message::Practising(practising)));
}

fn main_button(name: &str, practising: Practising, ui: &mut Ui, out: &mut Outbox) {
    out.extend(widgets::main_button(name, ui).clicked().then_some(Message::Practising(practising)));
}

fn undo_ui(shown: &ViewContext, exercise: &Exercise, ui: &mut Ui, out: &mut Outbox) {
    let cursor = shown.session.cursor();
    if ui.add_enabled(cursor > exercise.instance.trace.len(), Button::new("Undo")).clicked() {
        out.push(Message::Seek(cursor - 1));
    }
}

/// The heading, its colour, and the text after it.
fn wording(shown: &ViewContext, exercise: &Exercise, palette: &Palette) -> (String, Color32, String) {
    let own = |heading: &str, colour, text: &str| (heading.to_owned(), colour, text.to_owned());
    match &exercise.phase {
        Phase::Open if exercise.kind.is_a_game() => {
            own(&format!("{}.", exercise.kind.title()), palette.unsure, &rules(shown, exercise))
        }
        Phase::Open => own("Question.", palette.unsure, &question(exercise)),
        Phase::Marked(mark) => match mark.grade {
            Grade::Right => own("✓ Right.", palette.good, &mark.sentence),
            Grade::Wrong if exercise.tree.is_some() => {
                own("✗ Not so.", palette.bad, &format!("{} Each label that you got wrong has a ring.", mark.sentence))
            }
            Grade::Wrong => own("✗ Not so.", palette.bad, &mark.sentence),
            Grade::Shown => own("The answer.", palette.accent, &mark.sentence),
        },
        Phase::Won(events) => {
            let par = exercise.level.as_ref().and_then(|level| level.solution.as_ref().ok()).map_or(*events, Vec::len);
            let score = if *events == par { "That is par.".to_owned() } else { format!("Par is {par}.") };
            let (window, events) = (exercise.instance.window, counted(events, "event"));
            own(
                "✓ You win.",
                palette.good,
                &format!("You forced a run-time error at N = {window}, in {events}. {score}"),
            )
        }
        Phase::Reviewed(review) => own(
            "The shift is over.",
            if review.slip.is_some() { palette.bad } else { palette.accent },
            &review.sentence,
        ),
        Phase::Answered => own(exercise.kind.title(), palette.accent, "You have finished this one."),
        Phase::Failed(cause) => own(exercise.kind.title(), palette.bad, cause),
    }
}

fn question(exercise: &Exercise) -> String {
    let (attitude, window) = (exercise.instance.attitude, exercise.instance.window);
    let who = if attitude == Attitude::Optimistic { "optimist" } else { "conservative" };
    let supervisor = match attitude {
        Attitude::Optimistic => format!("the supervisor, which looks {} ahead", counted(window, "event")),
        Attitude::Conservative => format!("the conservative, which looks {} ahead", counted(window, "event")),
    };
    match exercise.kind {
        ExerciseKind::Stages => {
            let task = match (exercise.stage, attitude) {
                (Stage::Project | Stage::Legality, _) => {
                    "Click each string that breaks a rule. Point at one to see it on the plant."
                }
                (Stage::Attitude, Attitude::Optimistic) => {
                    "Click what the optimist drops: each string that is no prefix of a legal string that is marked or pending."
                }
                (Stage::Attitude, Attitude::Conservative) => {
                    "Click what the conservative drops: each string that is no prefix of a legal marked string shorter than N."
                }
                (Stage::Supremal, _) => {
                    "Click what must go too: a string from which a dashed event leads to a dropped one, or that is left with no \
                     way to a marked or pending one."
                }
                (Stage::Action, _) => "Click each first move that is enabled.",
            };
            format!("Stage {}, with N = {window}. {task}", exercise.stage.name())
        }
        ExerciseKind::LeastWindow => format!(
            "What is the least valid window for the {who}: the least N at which it allows just what the offline supervisor does, \
             everywhere? You may click events to try things out."
        ),
        ExerciseKind::LeastWindowHere => format!(
            "What is the least N at which the {who} decides this position as the offline supervisor does? You may click events to \
             try things out."
        ),
        ExerciseKind::TraceToError => {
            format!(
                "Give a trace from here that leads to an error of {supervisor}. Click its events in turn. Each move must be one that is enabled."
            )
        }
        _ => format!("Which moves are enabled here by {supervisor}?"),
    }
}

fn rules(shown: &ViewContext, exercise: &Exercise) -> String {
    let is_an_airspace = shown.session.world().chart().is_some();
    match (&exercise.level, exercise.kind) {
        (_, ExerciseKind::Supervisor) => format!(
            "Keep the rules for {} events, with no verdicts to help. {} Once you slip, the other side makes the most of it.",
            shift::EVENTS,
            if is_an_airspace {
                "Click an aircraft to clear it; the others are held."
            } else {
                "Click a move to make it."
            }
        ),
        (None, _) => "The level is being worked out.".to_owned(),
        (Some(level), _) => match &level.solution {
            Ok(_) if neighbours::player_picks_the_moves(shown.session.world()) => format!(
                "Force a run-time error at N = {}. Click any uncontrollable event, or any move that the supervisor enables.",
                level.window
            ),
            Ok(_) => format!(
                "Force a run-time error at N = {}. {} Step lets the dispatcher make one enabled move, always the most urgent.",
                level.window,
                shown.session.world().info().invitation
            ),
            Err(why) => format!("This is the last level, and it can't be done. {why}"),
        },
    }
}

fn answer_ui(shown: &ViewContext, exercise: &Exercise, ui: &mut Ui, out: &mut Outbox) {
    let (session, world) = (shown.session, shown.session.world());
    let none = match exercise.kind {
        ExerciseKind::Enabled => {
            let (moves, edge) = (shown.moves_to_judge(), egui::Stroke::new(1.5, Palette::of(ui).text));
            for &event in moves.iter().take(MAX_CHECKBOXES) {
                let words = shortened(&world.label(session.situation(), event).words, 36);
                // The box would not stand out from this band without an edge.
                let usual = std::mem::replace(&mut ui.visuals_mut().widgets.inactive.bg_stroke, edge);
                let click = widgets::checkbox(ui, exercise.picks.moves.contains(&event), &words);
                ui.visuals_mut().widgets.inactive.bg_stroke = usual;
                ui.add_space(10.0);
                out.extend(click.map(|_| Message::Focus(Some(event))));
            }
            match moves.len() {
                0 => _ = ui.weak("The plant has no move here."),
                count if count > MAX_CHECKBOXES => {
                    _ = ui.weak(format!("and {} more, to click below", count - MAX_CHECKBOXES))
                }
                _ => {}
            }
            None
        }
        ExerciseKind::LeastWindow | ExerciseKind::LeastWindowHere => {
            let window = exercise.picks.window;
            let lower = widgets::symbol_button(ui, window > 1, "−", "A smaller answer").then(|| window - 1);
            let typed = widgets::number(ui, "N =", window, 1..=Window::MAX.into(), 0.05);
            let higher = widgets::symbol_button(ui, true, "+", "A larger answer").then(|| window + 1);
            out.extend(lower.or(typed).or(higher).map(|window| Message::Practising(Practising::PickWindow(window))));
            Some("No window will do")
        }
        ExerciseKind::TraceToError => Some("There is no such trace"),
        _ if exercise.tree.is_none() => return,
        _ => None,
    };
    main_button("Check", Practising::Check, ui, out);
    none.inspect(|none| button(none, Practising::SayNone, ui, out));
    button("Show me", Practising::ShowTheKey, ui, out);
    if none.is_some() {
        undo_ui(shown, exercise, ui, out);
    }
    if exercise.kind == ExerciseKind::TraceToError {
        out.extend(ui.button("Type it…").clicked().then(|| Message::Dialog(Some(Dialog::Trace(String::new())))));
        let trace = world.write_trace(&exercise.instance.situation(), &session.played_in(exercise));
        ui.label(format!("Your trace: {}", if trace.is_empty() { "ε" } else { &trace }));
    }
}

fn neighbours_ui(shown: &ViewContext, exercise: &Exercise, ui: &mut Ui, out: &mut Outbox) {
    let Some(level) = &exercise.level else { return };
    let played = counted(shown.session.played_in(exercise).len(), "event");
    if level.solution.is_ok() {
        button("Hint", Practising::Hint, ui, out);
    }
    undo_ui(shown, exercise, ui, out);
    out.extend(ui.button("Begin again").clicked().then_some(Message::Reset));
    ui.label(
        level
            .solution
            .as_ref()
            .map_or(format!("{played} so far."), |par| format!("{played} so far. Par is {}.", par.len())),
    );
    if let Some((_, hint)) = exercise.hint.as_ref().filter(|(moment, _)| *moment == shown.session.moment()) {
        ui.colored_label(Palette::of(ui).accent, hint);
    }
}

fn supervisor_ui(shown: &ViewContext, exercise: &Exercise, ui: &mut Ui, out: &mut Outbox) {
    out.extend(
        ui.button("Hold every move")
            .on_hover_text("Wait for something to happen (→)")
            .clicked()
            .then_some(Message::Step),
    );
    button("End the shift", Practising::EndTheShift, ui, out);
    ui.label(format!("{} of {} events.", shown.session.played_in(exercise).len(), shift::EVENTS));
}

fn afterwards_ui(exercise: &Exercise, ui: &mut Ui, out: &mut Outbox) {
    match exercise.kind {
        _ if exercise.is_under_way() => main_button("Next stage", Practising::NextStage, ui, out),
        ExerciseKind::Neighbours => {
            if exercise.level.as_ref().is_some_and(|level| level.solution.is_ok()) {
                main_button("Next level", Practising::NextLevel, ui, out);
                button("This level again", Practising::Another, ui, out);
            }
        }
        ExerciseKind::Supervisor => button("Another shift", Practising::Another, ui, out),
        _ => button("Another like this", Practising::Another, ui, out),
    }
}
