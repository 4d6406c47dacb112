//! The open lesson's page, or the prompt that leads a newcomer to the first.

use egui::{Button, Frame, Label, Margin, Panel, RichText, Ui};

use super::widgets;
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::guide::{Guide, Task};
use crate::gui::state::message::{Message, Outbox};

use crate::gui::state::dialog::Dialog;
use crate::gui::state::session::Session;
use crate::gui::state::view_state::Pane;
use crate::plants::world::World;
use crate::scenario::bundled;
use crate::scenario::catalogue::Shelf;

fn panel(name: &str, palette: &Palette) -> Panel {
    let frame = Frame::new().fill(palette.wash(palette.accent)).inner_margin(Margin::symmetric(12, 5));
    Panel::top(name).frame(frame).resizable(false).show_separator_line(false)
}

pub fn lesson_ui(session: &Session, is_open: bool, ui: &mut Ui, out: &mut Outbox) {
    let (Some((index, page)), palette) = (session.page().zip(session.open_page()), Palette::of(ui)) else { return };
    panel("lesson", palette).show(ui, |ui| {
        let title = if page.title.is_empty() { session.title() } else { &page.title };
        let title = theme::bold(format!("{title}  ({} of {})", index + 1, session.lesson().len()));
        let mut from_paging = Outbox::new();
        widgets::split_row_or_rows(
            ui,
            680.0,
            |ui| paging_ui(session, ui, &mut from_paging),
            |ui| {
                out.extend(widgets::fold_button(ui, Pane::Lesson, is_open, "the lesson"));
                ui.add(Label::new(title).truncate());
            },
        );
        out.extend(from_paging);
        // The text is about the page's own position, and what there is to try may give its answer away.
        let has_its_text =
            session.exercise.as_ref().is_none_or(|exercise| exercise.kind.is_a_game() || exercise.is_that_of(page));
        let has_a_task = session.exercise_under_way().is_none() && !page.try_this.is_empty();
        if is_open && has_its_text && (has_a_task || !page.caption.is_empty()) {
            let gap = if ui.ctx().content_rect().height() < 800.0 || page.caption.is_empty() { "  " } else { "\n" };
            let task = has_a_task.then(|| RichText::new(format!("{gap}Try: {}", page.try_this)).color(palette.accent));
            widgets::paragraph(ui, [RichText::new(&page.caption).color(palette.text)].into_iter().chain(task));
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
        let start = Button::new("Start the course");
        let start = if guide.next().is_none() { start.fill(palette.tint(palette.accent, 0.3)) } else { start };
        if let (true, Some(first)) = (ui.add(start).clicked(), bundled::on_shelf(Shelf::Course).next()) {
            out.push(Message::OpenBundled(first.name));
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
    let own = bundled::INDEX.iter().find(|entry| entry.title == session.title());
    let contents = own.and_then(|entry| match entry.group.shelf {
        Shelf::Course => Some(Dialog::Course),
        Shelf::Paper => Some(Dialog::Paper),
        Shelf::Front | Shelf::Gallery | Shelf::Retired => None,
    });
    let following = own
        .filter(|_| contents.is_some())
        .and_then(|own| bundled::on_shelf(own.group.shelf).skip_while(|entry| entry.name != own.name).nth(1));
    let (text, onward) = match following {
        _ if page + 1 < session.lesson().len() => ("Next", Message::Page(page + 1)),
        Some(entry) if entry.group.shelf == Shelf::Course => ("Next lesson", Message::OpenBundled(entry.name)),
        Some(entry) => ("Next", Message::OpenBundled(entry.name)),
        None => ("Finish", contents.clone().map_or(Message::CloseLesson, |dialog| Message::Dialog(Some(dialog)))),
    };
    // While something is being asked, the answer is what to do next.
    let button = if session.exercise_under_way().is_some() { ui.button(text) } else { widgets::main_button(text, ui) };
    out.extend(button.clicked().then_some(onward));
    if ui.add_enabled(page > 0, Button::new("Back")).clicked() {
        out.push(Message::Page(page - 1));
    }
    if ui.button("Restart page").clicked() {
        out.push(Message::Page(page));
    }
    // A phone has no room for this button, and finds the same list under Learn.
    out.extend(
        contents
            .filter(|_| ui.available_width() > 100.0 && ui.button("Contents").clicked())
            .map(|dialog| Message::Dialog(Some(dialog))),
    );
}
