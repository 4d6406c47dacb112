//! The active events, as buttons above a plant's picture.

use egui::{Button, RichText, ScrollArea, Ui};

use crate::gui::draw::shortened;
use crate::gui::draw::theme::Palette;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::views::widgets;
use crate::plants::automata::product::change::Timing;

pub fn events_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    // A fixed height, so that what is below stays put as events come and go.
    ScrollArea::vertical()
        .id_salt("events")
        .auto_shrink(false)
        .max_height(52.0)
        .min_scrolled_height(52.0)
        .show(ui, |ui| rows_ui(shown, ui, out));
}

fn rows_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let world = shown.session.world();
    let situation = shown.session.situation();
    let palette = Palette::of(ui);
    const MAX_MOVES: usize = 200;
    let active = world.listed_steps(situation.state());
    let (moves, others): (Vec<_>, Vec<_>) =
        active.into_iter().map(|(event, _)| event).partition(|&event| world.is_controllable(event));
    let name = |event| shortened(&world.label(situation, event).symbol, 30);
    ui.horizontal_wrapped(|ui| {
        ui.weak(if others.is_empty() { "Uncontrollable: none now" } else { "Uncontrollable" });
        for event in others {
            let button = ui.add(Button::new(name(event)).stroke((1.0, palette.accent))).on_hover_text("Make it happen");
            if button.clicked() {
                out.push(Message::Fire(event));
            }
        }
        for (event, timing) in world.changes(situation.state(), shown.session.cursor()) {
            let button = Button::new(shortened(&world.label(situation, event).words, 30)).stroke((1.0, palette.unsure));
            if timing != Timing::Now && ui.add(button).on_hover_text("Change the plant now").clicked() {
                out.push(Message::Fire(event));
            }
        }
    });
    ui.horizontal_wrapped(|ui| {
        ui.weak(if moves.is_empty() { "Moves: none now" } else { "Moves" });
        for &event in moves.iter().take(MAX_MOVES) {
            let text = match shown.results.verdict_on(situation).map(|verdict| verdict.outlook.enables(event)) {
                Some(is_enabled) => RichText::new(format!("{} {}", if is_enabled { '✓' } else { '✗' }, name(event)))
                    .color(palette.verdict(is_enabled)),
                None => RichText::new(format!("   {}", name(event))),
            };
            out.extend(widgets::move_messages(shown, &ui.button(text), event));
        }
        if moves.len() > MAX_MOVES {
            ui.weak(format!("and {} more", moves.len() - MAX_MOVES));
        }
    });
}
