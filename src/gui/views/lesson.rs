//! The open lesson's page, or the prompt that leads a newcomer to the first.

use egui::{Button, Frame, Label, Margin, Panel, RichText, Ui};

use super::{menus, widgets};
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::guide::{Guide, Task};
use crate::gui::state::message::{Message, Outbox};

use crate::gui::state::session::Session;
use crate::gui::state::view_state::Pane;
use crate::plants::world::World;

fn panel(name: &str, palette: &Palette) -> Panel {
    let frame = Frame::new().fill(palette.wash(palette.accent)).inner_margin(Margin::symmetric(12, 5));
    Panel::top(name).frame(frame).resizable(false).show_separator_line(false)
}

pub fn lesson_ui(session: &Session, is_open: bool, ui: &mut Ui, out: &mut Outbox) {
    let (Some((index, page)), palette) = (session.page().zip(session.open_page()), Palette::of(ui)) else { return };
    panel("lesson", palette).show(ui, |ui| {
        let title = theme::bold(format!("{}  ({} of {})", session.title(), index + 1, session.lesson().len()));
        let mut from_paging = Outbox::new();
        widgets::split_row_or_rows(
            ui,
            600.0,
            |ui| paging_ui(session, ui, &mut from_paging),
            |ui| {
                out.extend(widgets::fold_button(ui, Pane::Lesson, is_open, "the lesson"));
                ui.add(Label::new(title).truncate());
            },
        );
        out.extend(from_paging);
        if is_open {
            let gap = if ui.ctx().content_rect().height() < 800.0 { "  " } else { "\n" };
            let parts = [
                RichText::new(&page.caption).color(palette.text),
                RichText::new(format!("{gap}Try: {}", page.try_this)).color(palette.accent),
            ];
            widgets::paragraph(ui, parts);
        }
    });
}

pub fn guide_ui(guide: &Guide, world: &World, ui: &mut Ui, out: &mut Outbox) {
    let palette = Palette::of(ui);
    let (short, long): (Vec<_>, Vec<_>) = Task::ALL.into_iter().map(|task| wording(task, world)).unzip();
    let mut parts = Vec::new();
    for (index, task) in Task::ALL.into_iter().enumerate() {
        parts.push(match (guide.is_done(task), guide.next() == Some(task)) {
            (true, _) => RichText::new(format!("✓ {}     ", short[index])).color(palette.good),
            (false, true) => theme::bold(format!("{}. {}     ", index + 1, long[index])).color(palette.accent),
            (false, false) => RichText::new(format!("{}. {}     ", index + 1, short[index])).color(palette.faint),
        });
    }
    if widgets::is_narrow(ui) {
        let at_hand = Task::ALL.into_iter().position(|task| guide.next() == Some(task));
        parts = Vec::from_iter(at_hand.map(|index| parts.swap_remove(index)));
    }
    let buttons = |ui: &mut Ui| {
        if widgets::symbol_button(ui, true, "✕", "Close the prompt") {
            out.push(Message::Pane(Pane::Guide, false));
        }
        let start = Button::new("Start the lessons");
        let start = if guide.next().is_none() { start.fill(palette.tint(palette.accent, 0.3)) } else { start };
        if let (true, Some((name, _))) = (ui.add(start).clicked(), menus::lessons().next()) {
            out.push(Message::OpenBundled(name));
        }
    };
    let wrapping = if widgets::is_narrow(ui) { egui::TextWrapMode::Wrap } else { egui::TextWrapMode::Truncate };
    panel("guide", palette).show(ui, |ui| {
        widgets::split_row(ui, buttons, |ui| _ = ui.add(Label::new(widgets::joined(ui, parts)).wrap_mode(wrapping)));
    });
}

/// A task's words: in brief, and in full for when it is the task at hand.
fn wording(task: Task, world: &World) -> (&'static str, &'static str) {
    match task {
        Task::SendAnEvent => (world.info().first_task_in_brief, world.info().first_task),
        Task::SlideTheWindow => ("Slide N", "Slide N: the supervisor sees up to the line"),
        Task::FlipTheAttitude => ("Flip the attitude", "Flip between Optimistic and Conservative"),
        Task::OpenAnError => ("Open an error", "With a small N, wait for an error and open it"),
    }
}

fn paging_ui(session: &Session, ui: &mut Ui, out: &mut Outbox) {
    let page = session.page().unwrap_or(0);
    if widgets::symbol_button(ui, true, "✕", "Close the lesson") {
        out.push(Message::CloseLesson);
    }
    let is_in_the_course = menus::lessons().any(|(_, title)| title == session.title());
    let following = menus::lessons().skip_while(|&(_, title)| title != session.title()).nth(1);
    let (text, onward) = match following {
        _ if page + 1 < session.lesson().len() => ("Next", Message::Page(page + 1)),
        Some((name, _)) => ("Next lesson", Message::OpenBundled(name)),
        None if !is_in_the_course => ("Finish", Message::CloseLesson),
        None => ("Finish", Message::OpenBundled(crate::scenario::catalogue::DEFAULT)),
    };
    if widgets::main_button(text, ui).clicked() {
        out.push(onward);
    }
    if ui.add_enabled(page > 0, Button::new("Back")).clicked() {
        out.push(Message::Page(page - 1));
    }
    if ui.button("Restart page").clicked() {
        out.push(Message::Page(page));
    }
}
