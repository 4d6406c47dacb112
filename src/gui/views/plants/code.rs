//! The pane for a plant given as code: its events to click, and its state in words.

use egui::{Label, RichText, ScrollArea, Ui};

use super::events;
use super::plant_view::PlantView;
use crate::base::text::counted;
use crate::base::{Event, Plant};
use crate::gui::draw::page::Page;
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::message::Outbox;
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::Hover;
use crate::gui::views::widgets;
use crate::plants::code::CodePlant;
use crate::scenario::document::Description;

/// How many of the latest events are listed under the state.
const RECENT_EVENTS: usize = 8;

impl PlantView for CodePlant {
    const EDITS_CONTROL: bool = true;

    fn pane_ui(&self, shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
        events::events_ui(shown, "", ui, out);
        let palette = Palette::of(ui);
        egui::Frame::new().fill(palette.screen).corner_radius(6).inner_margin(12).show(ui, |ui| {
            ScrollArea::vertical().id_salt("state").auto_shrink(false).show(ui, |ui| {
                state_ui(shown, ui);
                ui.add_space(12.0);
                recent_events_ui(shown, ui);
            });
        });
    }

    fn print(&self, shown: &ViewContext, page: &mut Page, bottom: f32) {
        page.add_list("State", &[shown.session.world().state_name(shown.situation().state())], "", bottom);
    }

    fn editor_ui(&self, _: &Description, ui: &mut Ui, _: &mut Outbox) {
        widgets::note(ui, "This plant is given as code, so only its goal and its events' flags can be changed here.");
    }

    fn numbered_event(&self, _: usize) -> Option<Event> {
        None
    }
}

/// The future under the pointer, or else the present.
fn state_ui(shown: &ViewContext, ui: &mut Ui) {
    let (world, palette) = (shown.session.world(), Palette::of(ui));
    let (heading, state) = match &shown.view.hover {
        Hover::Future(future, events) => (format!("A possible state, {} on", counted(events, "event")), future.state()),
        _ if shown.view.preview.is_some() => ("The state on this line".to_owned(), shown.situation().state()),
        _ => ("The state now".to_owned(), shown.situation().state()),
    };
    ui.weak(heading);
    ui.add(Label::new(theme::bold(world.state_name(state)).size(20.0).color(palette.text)).wrap());
    match (world.is_legal(state), world.is_legal(state) && world.is_marked(state)) {
        (false, _) => ui.colored_label(palette.bad, "■ illegal: a rule is broken"),
        (true, true) => ui.colored_label(palette.good, "◉ marked: the plant may rest here"),
        (true, false) => ui.weak("○ legal, and not marked"),
    };
}

/// The newest first, each with the state that it led to.
fn recent_events_ui(shown: &ViewContext, ui: &mut Ui) {
    let (session, world) = (shown.session, shown.session.world());
    let (before, recent) = session.history().recent_events(session.cursor(), RECENT_EVENTS);
    let events = Vec::from_iter(recent.iter().map(|&(_, event)| event));
    ui.weak(if events.is_empty() { "Nothing has happened yet." } else { "The latest events" });
    for (&event, after) in events.iter().zip(&before.along(world, &events)[1..]).rev() {
        let parts = [
            RichText::new(world.title(event)).color(Palette::of(ui).text),
            RichText::new(format!("  →  {}", world.state_name(after.state()))).weak(),
        ];
        ui.add(Label::new(widgets::joined(ui, parts)).truncate());
    }
}
