//! Keyboard shortcuts. Everything else is reached with Tab and Enter.

use egui::{Event, Key, Modifiers};

use super::app::{App, Camera, Tab};
use super::files::{Dialog, Document, OpenForm};
use super::message::Message;
use crate::atc::geometry::{Exit, Gate, Move};
use crate::explain::HORIZON;
use crate::supervisor::Attitude;

/// For the help dialog.
pub const SUMMARY: [(&str, &str); 16] = [
    ("Space or P", "play or pause"),
    ("→ or .", "one tick on"),
    ("← or ,", "one tick back"),
    ("1 2 3 4", "an arrival at that gate"),
    ("5 6", "a departure for gate 1 or gate 3"),
    ("A", "the other attitude"),
    ("[ ]", "a smaller or a larger N"),
    ("W, L", "explain the next move; play its line"),
    ("M", "manual dispatch, on or off"),
    ("R", "reset"),
    ("F, T", "fit the tree; the next tab"),
    ("Page Up, Page Down", "the previous or the next incident"),
    ("Ctrl+C, Ctrl+V", "copy or paste the trace"),
    ("Ctrl+O, Ctrl+S", "open; save the run"),
    ("Ctrl+plus, minus, 0", "zoom the window"),
    ("Tab, Enter, Esc", "go to any control, gate, aircraft or node; use it; leave it"),
];

pub fn pressed(app: &App, context: &egui::Context) -> Vec<Message> {
    if app.files.dialog.is_some() || context.text_edit_focused() {
        return Vec::new();
    }
    // Space and the arrows belong to a focused widget.
    let is_free = context.memory(|memory| memory.focused().is_none());
    let message = |event: &Event| match event {
        Event::Copy => Some(Message::CopyTrace),
        Event::Paste(text) => Some(Message::EnterTrace(text.clone())),
        Event::Key { key, pressed: true, modifiers, .. } => for_key(app, *key, *modifiers, is_free),
        _ => None,
    };
    context.input(|input| input.events.iter().filter_map(message).collect())
}

fn for_key(app: &App, key: Key, modifiers: Modifiers, is_free: bool) -> Option<Message> {
    let session = &app.session;
    let announce = |notification: Move| session.world().airspace().map(|_| Message::Fire(notification.event()));
    let reasons = app.insight.reasons_on(session.situation());
    let key = match key {
        Key::Space if is_free => Key::P,
        Key::ArrowRight if is_free => Key::Period,
        Key::ArrowLeft if is_free => Key::Comma,
        key => key,
    };
    Some(match key {
        Key::O if modifiers.command => Message::Dialog(Some(Dialog::Open(OpenForm::default()))),
        Key::S if modifiers.command => Message::Dialog(Some(Dialog::saving(Document::Run))),
        _ if modifiers.command => return None,
        Key::P => Message::TogglePlay,
        Key::Period => app.preview.as_ref().map_or(Message::Step, |preview| Message::ShowStep(preview.step + 1)),
        Key::Comma => match &app.preview {
            Some(preview) => Message::ShowStep(preview.step.saturating_sub(1)),
            None => Message::Seek(session.cursor().checked_sub(1)?),
        },
        Key::Num1 => announce(Move::AnnounceArrival(Gate::One))?,
        Key::Num2 => announce(Move::AnnounceArrival(Gate::Two))?,
        Key::Num3 => announce(Move::AnnounceArrival(Gate::Three))?,
        Key::Num4 => announce(Move::AnnounceArrival(Gate::Four))?,
        Key::Num5 => announce(Move::AnnounceDeparture(Exit::One))?,
        Key::Num6 => announce(Move::AnnounceDeparture(Exit::Three))?,
        Key::A => Message::Attitude(Attitude::other(session.setup().supervision.attitude)),
        Key::OpenBracket => Message::Window(app.depth - 1),
        Key::CloseBracket if app.depth < HORIZON => Message::Window(app.depth + 1),
        Key::W => {
            let moves = &reasons?.moves;
            let after = moves.iter().position(|reason| Some(reason.event) == app.focus).map_or(0, |place| place + 1);
            Message::Focus(moves.get(after).map(|reason| reason.event))
        }
        Key::L => Message::PlayLine(reasons?.explanation(app.focus)?.line.as_ref()?.events.clone()),
        Key::M => Message::Dispatch(app.dispatch.other()),
        Key::R => Message::Reset,
        Key::F => Message::Camera(Camera::Fit),
        Key::T => Message::Tab([Tab::Compare, Tab::Analysis, Tab::Model, Tab::Tree][app.tab as usize]),
        Key::PageUp => Message::Seek(app.incident_before()?),
        Key::PageDown => Message::Seek(app.incident_after()?),
        Key::F1 => Message::Dialog(Some(Dialog::Help)),
        Key::Escape if app.preview.is_some() => Message::StopLine,
        Key::Escape => Message::DismissNotice,
        _ => return None,
    })
}
