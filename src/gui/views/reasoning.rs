//! The picture of a supervisor that is not plain lookahead.

use egui::emath::TSTransform;
use egui::{Panel, Rect, ScrollArea, Sense, Ui, Vec2};

use super::{whole_tree, widgets};
use crate::gui::background::results::OwnPicture;
use crate::gui::draw::reasoning::Layout;
use crate::gui::draw::theme::Palette;
use crate::gui::draw::{Figure, estimates, page};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::Hover;
use crate::plants::world::Situation;
use crate::supervisors::Basis;
use crate::supervisors::picture::GraphPicture;

/// The least width at which plain lookahead fits beside the picture.
const WIDTH_FOR_BOTH: f32 = 700.0;

pub fn reasoning_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let supervision = &shown.session.setup().supervision;
    if supervision.depth().is_some()
        && supervision.kind().basis != Basis::Estimate
        && ui.available_width() >= WIDTH_FOR_BOTH
    {
        let width = (ui.available_width() * 0.34).round().max(250.0);
        let margin = egui::Margin { left: 6, ..Default::default() };
        let panel = Panel::right("plain lookahead")
            .resizable(false)
            .exact_size(width)
            .frame(egui::Frame::NONE.inner_margin(margin));
        panel
            .show_separator_line(false)
            .show(ui, |ui| whole_tree::whole_tree_ui(shown, shown.copies_for_comparison(), ui, out));
    }
    match shown.results.own_picture.shown() {
        None => widgets::note(ui, "Working out its picture…"),
        Some((_, OwnPicture::Missing(why))) => widgets::note(ui, why),
        Some((situation, OwnPicture::Graph(graph))) => {
            widgets::note(ui, format!("{} Green is accepted, and red is not.", graph.caption));
            sheet_ui(ui, |room, ui| graph_ui(shown, graph, situation, room, ui, out));
        }
        Some((situation, OwnPicture::Estimates { caption, tables })) => {
            widgets::note(ui, format!("{caption} ● is the true state, which it is not told."));
            sheet_ui(ui, |room, ui| {
                let drawn = estimates::tables(tables, situation, room, Palette::of(ui));
                let to_screen = paint(&drawn.figure, 1.0, ui);
                for (index, &(rect, state)) in drawn.rows.iter().enumerate() {
                    let name = format!("Possible state: {}", shown.session.world().state_in_words(state));
                    if widgets::is_pointed_at(
                        &widgets::hotspot(ui, to_screen * rect, ("state", index), &name).on_hover_text(&name),
                    ) {
                        out.push(Message::Hover(Hover::Future(state.clone(), 0)));
                    }
                }
                for (index, &(rect, event)) in drawn.headings.iter().enumerate() {
                    if situation.after(shown.session.world(), event).is_some() {
                        let name = format!("Column {}", shown.session.world().label(situation, event).words);
                        out.extend(widgets::move_messages(
                            shown,
                            &widgets::hotspot(ui, to_screen * rect, ("move", index), &name),
                            event,
                        ));
                    }
                }
            });
        }
    }
}

/// The picture on show, as a figure for a file.
pub fn figure(shown: &ViewContext, palette: &Palette) -> Option<Figure> {
    let room = Vec2::new(page::WIDTH, 400.0);
    match shown.results.own_picture.shown()? {
        (situation, OwnPicture::Graph(graph)) => {
            Some(Layout::of(graph, shown.session.world(), situation, room).figure(palette).0)
        }
        (situation, OwnPicture::Estimates { tables, .. }) => {
            Some(estimates::tables(tables, situation, room, palette).figure)
        }
        (_, OwnPicture::Missing(_)) => None,
    }
}

fn sheet_ui(ui: &mut Ui, contents: impl FnOnce(Vec2, &mut Ui)) {
    egui::Frame::new().fill(Palette::of(ui).screen).corner_radius(6).show(ui, |ui| {
        // Room is left for a scroll bar, so that one does not bring on the other.
        let room = (ui.available_size() - Vec2::splat(14.0)).max(Vec2::splat(60.0));
        ScrollArea::both().id_salt("reasoning").auto_shrink(false).show(ui, |ui| contents(room, ui));
    });
}

fn paint(figure: &Figure, scale: f32, ui: &mut Ui) -> TSTransform {
    let (rect, _) = ui.allocate_exact_size(figure.bounds.size() * scale, Sense::hover());
    let to_screen = TSTransform::new(rect.min.to_vec2(), scale);
    figure.paint(ui.painter(), to_screen);
    to_screen
}

fn graph_ui(shown: &ViewContext, graph: &GraphPicture, now: &Situation, room: Vec2, ui: &mut Ui, out: &mut Outbox) {
    let world = shown.session.world();
    let scale = (room / Layout::of(graph, world, now, room).bounds.size()).min_elem().max(1.0);
    let layout = Layout::of(graph, world, now, room / scale);
    let (figure, first_moves) = layout.figure(Palette::of(ui));
    let to_screen = paint(&figure, scale, ui);
    for (index, (node, rect)) in graph.nodes.iter().zip(&layout.nodes).enumerate() {
        let rect: Rect = to_screen * rect.expand(4.0);
        if !ui.is_rect_visible(rect) {
            continue;
        }
        let verdict = if node.is_accepted { "Accepted" } else { "Not accepted" };
        let text =
            Vec::from_iter([&node.name, &node.note, verdict].into_iter().filter(|part| !part.is_empty())).join("\n");
        if ui.interact(rect, ui.scope_id().with(("node", index)), Sense::hover()).on_hover_text(text).hovered() {
            out.extend(
                layout.situations[index]
                    .clone()
                    .map(|(situation, events)| Message::Hover(Hover::Future(situation, events))),
            );
        }
    }
    for (edge, rect) in first_moves {
        let name =
            format!("First move {}: {}", layout.words(&edge), if graph.keeps(&edge) { "enabled" } else { "disabled" });
        let response = widgets::hotspot(ui, to_screen * rect.expand(2.0), edge.event, &name);
        out.extend(
            widgets::move_messages(shown, &response, edge.event).filter(|_| now.after(world, edge.event).is_some()),
        );
    }
}
