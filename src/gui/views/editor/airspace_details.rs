//! The names and figures of an airspace that is being drawn: those of one square, and those of the whole.

use egui::{Area, Frame, Order, Rect, RichText, Ui};

use super::fields::{Field, select};
use crate::gui::draw::shortened;
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::editor::Editing;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::views::plants::rules::common_rules_ui;
use crate::gui::views::widgets;
use crate::plants::airspace::Layout;
use crate::plants::airspace::chart::Place;
use crate::plants::airspace::layout::Square;
use crate::scenario::drawing::airspace_edits::Piece;
use crate::scenario::drawing::{AirspaceEdit, Edit, Spot};

pub fn edit(edit: AirspaceEdit) -> Message {
    Message::Editing(Editing::Edit(Edit::Airspace(edit)))
}

/// The rules of the whole, and the list of routes. Returns the index of the route that is pointed at.
pub fn rules_and_routes_ui(layout: &Layout, ui: &mut Ui, out: &mut Outbox) -> Option<usize> {
    let mut pointed_at = None;
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let changed = common_rules_ui(layout, ui);
        out.extend(changed.map(|(rule, value)| edit(AirspaceEdit::Set { rule, value })));
        for (index, route) in layout.routes.iter().enumerate() {
            let row = ui.horizontal_top(|ui| {
                if widgets::symbol_button(ui, true, "✕", &format!("Remove route {}", index + 1)) {
                    out.push(edit(AirspaceEdit::RemoveRoute(index)));
                }
                let palette = Palette::of(ui);
                let colour = if layout.fault_of_route(index, route).is_some() { palette.bad } else { palette.text };
                ui.add(
                    egui::Label::new(RichText::new(format!("{}.  {}", index + 1, route.join(" → "))).color(colour))
                        .wrap(),
                );
            });
            pointed_at = pointed_at.or(row.response.contains_pointer().then_some(index));
        }
    });
    pointed_at
}

/// The details of what is on a square, which open just under its `rect`.
pub fn square_ui(layout: &Layout, square: Square, rect: Rect, ui: &mut Ui, out: &mut Outbox) {
    let (cell, entry, exit) = (layout.cell_at(square), layout.entry_at(square), layout.exit_at(square));
    if cell.or(entry).or(exit).is_none() {
        return out.push(select(Spot::Whole));
    }
    let area = Area::new(egui::Id::unique(("square", square))).order(Order::Middle).fixed_pos(rect.left_bottom());
    area.show(ui.ctx(), |ui| {
        Frame::popup(ui.style()).show(ui, |ui| {
            if let Some(cell) = cell {
                name_ui("Cell", &layout.cells[cell].0, Place::Cell(cell), ui, out);
            }
            if let Some(entry) = entry {
                entry_ui(layout, entry, ui, out);
            }
            if let Some(exit) = exit {
                let own = &layout.exits[exit];
                name_ui("Exit", &own.name, Place::Exit(exit), ui, out);
                figure_ui("Actions between two that leave", layout.exit_rule(&own.name), own.gap, ui, out);
                ground_ui("Aircraft land here", own.is_on_the_ground(), Place::Exit(exit), ui, out);
            }
            ui.horizontal(|ui| {
                out.extend(ui.button("Close").clicked().then_some(select(Spot::Whole)));
                let (piece, name) = match (entry, exit) {
                    (Some(_), None) => (Piece::Exit, "Add an exit here"),
                    (None, Some(_)) => (Piece::Entry, "Add an entry here"),
                    _ => return,
                };
                out.extend(ui.button(name).clicked().then_some(edit(AirspaceEdit::Add(piece, square))));
            });
        });
    });
}

fn name_ui(kind: &str, name: &str, place: Place, ui: &mut Ui, out: &mut Outbox) {
    ui.horizontal(|ui| {
        out.extend(Field::new(kind, name).ui(ui).map(|name| edit(AirspaceEdit::Rename(place, name))));
        if ui.button(format!("Remove the {}", kind.to_lowercase())).clicked() {
            out.push(edit(AirspaceEdit::Remove(place)));
        }
    });
}

fn figure_ui(label: &str, rule: String, value: u8, ui: &mut Ui, out: &mut Outbox) {
    let changed = ui.horizontal(|ui| widgets::number(ui, label, value, 0..=u8::MAX, 0.05)).inner;
    out.extend(changed.map(|value| edit(AirspaceEdit::Set { rule, value: value.to_string() })));
}

fn ground_ui(label: &str, is_on_it: bool, place: Place, ui: &mut Ui, out: &mut Outbox) {
    out.extend(widgets::checkbox(ui, is_on_it, label).map(|is_on_it| edit(AirspaceEdit::Ground(place, is_on_it))));
}

fn entry_ui(layout: &Layout, entry: usize, ui: &mut Ui, out: &mut Outbox) {
    let own = &layout.entries[entry];
    name_ui("Entry", &own.name, Place::Entry(entry), ui, out);
    figure_ui("Actions between two that enter", format!("{}.gap", own.name), own.gap, ui, out);
    ground_ui("Aircraft take off here", own.is_on_the_ground(), Place::Entry(entry), ui, out);
    let queue = layout.queue(&own.queue);
    if let Some(queue) = queue {
        figure_ui("Actions that one may wait", format!("{}.wait", own.queue), layout.queues[queue].1, ui, out);
    }
    if layout.entries.len() > 1 {
        ui.set_max_width(320.0);
        ui.horizontal_wrapped(|ui| {
            ui.label(theme::bold("Queue"))
                .on_hover_text("A queue holds one waiting aircraft among all of its entries.");
            let names = Vec::from_iter(layout.queues.iter().map(|(name, _)| shortened(name, 14)));
            let is_shared = layout.entries.iter().filter(|other| other.queue == own.queue).count() > 1;
            let options = names.iter().enumerate().map(|(index, name)| (Some(index), name.as_str()));
            let chosen = widgets::choice(ui, queue, options.chain(is_shared.then_some((None, "a new one"))));
            out.extend(chosen.map(|queue| edit(AirspaceEdit::Queue { entry, queue })));
        });
    }
}
