//! The active events, as buttons above a plant's picture.

use egui::{Button, RichText, ScrollArea, Ui};

use crate::base::{Event, Plant};
use crate::gui::draw::shortened;
use crate::gui::draw::theme::Palette;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::views::widgets;
use crate::plants::automata::Modular;
use crate::plants::automata::product::change::Timing;

/// The most events, or initial states, that are offered in one list.
const MAX_BUTTONS: usize = 200;
/// In a plant with more events than this, the uncontrollable ones would push the moves out of sight.
const MOST_EVENTS_IN_ONE_AREA: usize = 40;

/// The choice of an initial state, for a plant that has several.
pub fn start_ui(plant: &Modular, shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    if plant.starts.len() < 2 {
        return;
    }
    ui.horizontal(|ui| {
        let label = ui.weak("Start");
        let words = |index| shortened(&plant.start_in_words(index), 50);
        let list = egui::ComboBox::from_id_salt("start").selected_text(words(plant.start)).show_ui(ui, |ui| {
            for index in 0..plant.starts.len().min(MAX_BUTTONS) {
                if ui.selectable_label(index == plant.start, words(index)).clicked() && index != plant.start {
                    out.push(Message::Plant(Ok(Box::new(shown.session.world().starting_at(index)))));
                }
            }
            if plant.starts.len() > MAX_BUTTONS {
                ui.weak(format!("and {} more, which --start can pick", plant.starts.len() - MAX_BUTTONS));
            }
        });
        list.response.labelled_by(label.id);
    });
}

/// The active events whose names hold `search`, which is in lower case.
pub fn events_ui(shown: &ViewContext, search: &str, ui: &mut Ui, out: &mut Outbox) {
    let world = shown.session.world();
    let active = world.listed_steps(shown.session.situation().state()).into_iter().map(|(event, _)| event);
    let found =
        active.filter(|&event| search.is_empty() || world.alphabet().name(event).to_lowercase().contains(search));
    let (moves, others): (Vec<_>, Vec<_>) = found.partition(|&event| world.is_controllable(event));
    // A fixed height, so that what is below stays put as events come and go.
    let area = |name, height| {
        ScrollArea::vertical().id_salt(name).auto_shrink(false).max_height(height).min_scrolled_height(height)
    };
    if world.alphabet().events().len() > MOST_EVENTS_IN_ONE_AREA {
        area("uncontrollable", 52.0).show(ui, |ui| uncontrollable_ui(shown, &others, ui, out));
        area("moves", 26.0).show(ui, |ui| moves_ui(shown, &moves, ui, out));
    } else {
        area("events", 52.0).show(ui, |ui| {
            uncontrollable_ui(shown, &others, ui, out);
            moves_ui(shown, &moves, ui, out);
        });
    }
}

fn button_text(shown: &ViewContext, event: Event) -> String {
    let label = shown.session.world().label(shown.session.situation(), event);
    shortened(if event.outcome().is_some() { &label.words } else { &label.symbol }, 30)
}

fn uncontrollable_ui(shown: &ViewContext, others: &[Event], ui: &mut Ui, out: &mut Outbox) {
    let (world, situation, palette) = (shown.session.world(), shown.session.situation(), Palette::of(ui));
    let name = |event| button_text(shown, event);
    ui.horizontal_wrapped(|ui| {
        ui.weak(if others.is_empty() { "Uncontrollable: none now" } else { "Uncontrollable" });
        for &event in others.iter().take(MAX_BUTTONS) {
            let button = ui.add(Button::new(name(event)).stroke((1.0, palette.accent))).on_hover_ui(|ui| {
                ui.label(match event.outcome() {
                    Some(_) => format!("Make it happen: {}", world.label(situation, event).full()),
                    None => "Make it happen".to_owned(),
                });
            });
            if button.clicked() {
                out.push(Message::Fire(event));
            }
        }
        if others.len() > MAX_BUTTONS {
            ui.weak(format!("and {} more", others.len() - MAX_BUTTONS));
        }
        for (event, timing) in world.changes(situation.state(), shown.session.cursor()) {
            let button = Button::new(shortened(&world.label(situation, event).words, 30)).stroke((1.0, palette.unsure));
            if timing != Timing::Now && ui.add(button).on_hover_text("Change the plant now").clicked() {
                out.push(Message::Fire(event));
            }
        }
    });
}

fn moves_ui(shown: &ViewContext, moves: &[Event], ui: &mut Ui, out: &mut Outbox) {
    let (situation, palette) = (shown.session.situation(), Palette::of(ui));
    let name = |event| button_text(shown, event);
    ui.horizontal_wrapped(|ui| {
        ui.weak(if moves.is_empty() { "Moves: none now" } else { "Moves" });
        for &event in moves.iter().take(MAX_BUTTONS) {
            let text = match shown.results.verdict_on(situation).map(|verdict| verdict.outlook.enables(event)) {
                Some(is_enabled) => RichText::new(format!("{} {}", if is_enabled { '✓' } else { '✗' }, name(event)))
                    .color(palette.verdict(is_enabled)),
                None => RichText::new(format!("   {}", name(event))),
            };
            out.extend(widgets::move_messages(shown, &ui.button(text), event));
        }
        if moves.len() > MAX_BUTTONS {
            ui.weak(format!("and {} more", moves.len() - MAX_BUTTONS));
        }
    });
}
