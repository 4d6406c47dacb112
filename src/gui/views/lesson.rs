//! The open lesson's page, or the hint that leads to the first.

use egui::{Button, Frame, Label, Margin, Panel, RichText, Ui};

use super::{menus, widgets};
use crate::gui::message::{Message, Outbox};
use crate::gui::preferences::Preferences;
use crate::gui::session::Session;
use crate::gui::theme::{self, Palette};

pub fn lesson_ui(session: &Session, preferences: Preferences, ui: &mut Ui, out: &mut Outbox) {
    let palette = Palette::of(ui);
    let panel = |name| {
        Panel::top(name)
            .frame(Frame::new().fill(palette.tint(palette.accent, 0.14)).inner_margin(Margin::symmetric(8, 4)))
    };
    if let Some(page) = session.lesson.get(session.page) {
        panel("lesson").show(ui, |ui| {
            let title = theme::bold(format!("{}  ({} of {})", session.title, session.page + 1, session.lesson.len()));
            widgets::split_row(ui, |ui| paging_ui(session, ui, out), |ui| _ = ui.add(Label::new(title).truncate()));
            let gap = if ui.ctx().content_rect().height() < 800.0 { "  " } else { "\n" };
            let parts = [
                RichText::new(&page.caption).color(palette.text),
                RichText::new(format!("{gap}Try: {}", page.try_this)).color(palette.accent),
            ];
            widgets::paragraph(ui, parts.map(|part| part.size(13.5)));
        });
    } else if preferences.shows_first_run_hint {
        panel("hint").show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.label(format!(
                    "New to limited lookahead? {} short lessons take about ten minutes.",
                    menus::lessons().count()
                ));
                let first = menus::lessons().next().filter(|_| ui.button("Start the lessons").clicked());
                out.extend(first.map(|(name, _)| Message::OpenBundled(name)));
                out.extend(
                    ui.button("Not now")
                        .clicked()
                        .then_some(Message::Preferences(Preferences { shows_first_run_hint: false, ..preferences })),
                );
            });
        });
    }
}

fn paging_ui(session: &Session, ui: &mut Ui, out: &mut Outbox) {
    let (page, palette) = (session.page, Palette::of(ui));
    out.extend(widgets::symbol_button(ui, true, "✕", "Close the lesson").then_some(Message::CloseLesson));
    let following = menus::lessons().skip_while(|&(_, title)| title != session.title).nth(1);
    let (text, onward) = match following {
        _ if page + 1 < session.lesson.len() => ("Next", Message::Page(page + 1)),
        Some((name, _)) => ("Next lesson", Message::OpenBundled(name)),
        None => ("Finish", Message::OpenBundled(crate::scenario::bundled::DEFAULT)),
    };
    out.extend(ui.add(Button::new(text).fill(palette.tint(palette.accent, 0.4))).clicked().then_some(onward));
    out.extend(ui.add_enabled(page > 0, Button::new("Back")).clicked().then(|| Message::Page(page - 1)));
    out.extend(ui.button("Restart page").clicked().then_some(Message::Page(page)));
}
