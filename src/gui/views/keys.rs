//! Keyboard shortcuts. Everything else is reached with Tab and Enter.

use egui::{Event, Key, Modifiers};

use super::plants;
use crate::explain::HORIZON;
use crate::gui::state::dialog::{Dialog, OpenForm, Saving};
use crate::gui::state::editor::Editing;
use crate::gui::state::message::Message;
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::{Camera, Tab};
use crate::platform::HOST;
use crate::scenario::drawing::Spot;

/// Each key and what it does, for the help dialog.
pub const SUMMARY: [(&str, &str); 19] = [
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
    ("+ −, Shift+arrows, F", "enlarge the plant; move about in it; fit it, or the deciding lines"),
    ("T", "the next view"),
    ("F5", if HOST.can_be_reloaded { "reload; the run is kept" } else { "present: everything large, with no menus" }),
    ("Page Up, Page Down", "the previous or the next incident"),
    ("Ctrl+C, Ctrl+V", "copy the trace; paste a trace or a link"),
    ("Ctrl+O, Ctrl+S", "open; save the run"),
    ("Ctrl+Z, Ctrl+Y, Delete", "in the editor: undo, redo, and delete what is selected"),
    ("Ctrl+plus, minus, 0", "zoom the window"),
    ("Tab, Enter, Esc", "go to any control, gate, aircraft or node; use it; leave it"),
];

pub fn pressed(shown: &ViewContext, context: &egui::Context) -> Vec<Message> {
    let is_typing = context.text_edit_focused();
    // Space and the arrows belong to a focused widget.
    let is_free = context.memory(|memory| memory.focused().is_none());
    // A slow frame can hold several presses, and each must begin from the N that the one before has set.
    let mut depth = shown.view.depth;
    let message = |event: &Event| match event {
        Event::Key { key: key @ (Key::O | Key::S), pressed: true, modifiers, .. } if modifiers.command => {
            for_key(shown, *key, *modifiers, is_free)
        }
        _ if is_typing => None,
        Event::Key { key: key @ (Key::OpenBracket | Key::CloseBracket), pressed: true, modifiers, .. }
            if !modifiers.command =>
        {
            depth = if *key == Key::OpenBracket { (depth - 1).max(1) } else { depth + u16::from(depth < HORIZON) };
            Some(Message::Window(depth))
        }
        Event::Copy => Some(Message::CopyTrace),
        Event::Paste(text) => Some(Message::EnterTrace(text.clone())),
        Event::Key { key, pressed: true, modifiers, .. } => for_key(shown, *key, *modifiers, is_free),
        _ => None,
    };
    context.input(|input| input.events.iter().filter_map(message).collect())
}

fn for_key(shown: &ViewContext, key: Key, modifiers: Modifiers, is_free: bool) -> Option<Message> {
    let session = &shown.session;
    let announce = |number: usize| plants::numbered_event(session.world(), number).map(Message::Fire);
    let reasons = shown.results.reasons_on(session.situation());
    let key = match key {
        Key::Space if is_free => Key::P,
        Key::ArrowRight if is_free && !modifiers.shift => Key::Period,
        Key::ArrowLeft if is_free && !modifiers.shift => Key::Comma,
        key => key,
    };
    Some(match key {
        Key::O if modifiers.command => Message::Dialog(Some(Dialog::Open(OpenForm::default()))),
        Key::S if modifiers.command && shown.view.editor.is_some() => {
            Message::Dialog(Some(session.dialog_for_saving_the_drawing()))
        }
        Key::S if modifiers.command => Message::Dialog(Some(Dialog::saving(Saving::Run))),
        _ if modifiers.command => return None,
        Key::P => Message::TogglePlay,
        Key::Period => shown.view.preview.as_ref().map_or(Message::Step, |preview| Message::ShowStep(preview.step + 1)),
        Key::Comma => match &shown.view.preview {
            Some(preview) => Message::ShowStep(preview.step.saturating_sub(1)),
            None => Message::Seek(session.cursor().checked_sub(1)?),
        },
        Key::Num1 => announce(1)?,
        Key::Num2 => announce(2)?,
        Key::Num3 => announce(3)?,
        Key::Num4 => announce(4)?,
        Key::Num5 => announce(5)?,
        Key::Num6 => announce(6)?,
        Key::A => Message::Attitude(session.setup().supervision.attitude()?.other()),

        Key::W => {
            let moves = &reasons?.moves;
            let after =
                moves.iter().position(|reason| Some(reason.event) == shown.view.focus).map_or(0, |index| index + 1);
            Message::Focus(moves.get(after).map(|reason| reason.event))
        }
        Key::L => Message::PlayLine(shown.topic()?.line()?.events.clone()),
        Key::M => Message::Dispatch(shown.playback.dispatch.other()),
        Key::R => Message::Reset,
        Key::F if shown.view.plant_zoom > 1.0 => Message::PlantZoom(1.0),
        Key::F => Message::Camera(Camera::Fit),
        Key::T => Message::Tab(match shown.view.tab {
            Tab::Tree => Tab::Dispatcher,
            Tab::Dispatcher => Tab::Compare,
            Tab::Compare => Tab::Analysis,
            Tab::Analysis => Tab::Requirements,
            Tab::Requirements => Tab::AnyPlant,
            Tab::AnyPlant => Tab::Settings,
            Tab::Settings => Tab::Tree,
        }),
        Key::PageUp => Message::Inspect(shown.incident_before()?),
        Key::PageDown => Message::Inspect(shown.incident_after()?),
        Key::F1 => Message::Dialog(Some(Dialog::Help)),
        Key::Escape if shown.view.preview.is_some() => Message::StopLine,
        Key::Escape if shown.view.editor.is_some_and(|editor| editor.selected != Spot::Whole) => {
            Message::Editing(Editing::Select(Spot::Whole))
        }
        Key::F5 if !HOST.can_be_reloaded => Message::Present(!shown.view.is_presenting),
        Key::Escape if shown.view.zoom.wider().is_some() => Message::Zoom(Default::default()),
        Key::Escape if shown.view.is_presenting => Message::Present(false),
        Key::Escape => Message::DismissNotice,
        _ => return None,
    })
}
