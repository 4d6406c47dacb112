//! The deciding lines: their camera, and their nodes as buttons.

use egui::emath::TSTransform;
use egui::{Align2, Rect, Sense, Ui, Vec2, vec2};

use super::glossary::{self, Term};
use super::widgets::{self, hotspot, is_pointed_at};
use crate::base::Attitude;
use crate::base::text::counted;
use crate::explain::deciding_lines::{DecidingLines, Fold, Kind, Node};
use crate::gui::background::results::Picture;
use crate::gui::draw::deciding_lines::{self as draw, Placement, Scene};
use crate::gui::draw::theme::Palette;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::{Camera, Hover};
use crate::plants::world::Symbols;

const ZOOMS: std::ops::RangeInclusive<f32> = 0.02..=3.0;
const LEGIBLE_ZOOMS: std::ops::RangeInclusive<f32> = 1.0..=1.3;

pub fn lines_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let palette = Palette::of(ui);

    let meanings = [Term::Cost, Term::Nodes].map(glossary::meaning).join("\n\n");
    widgets::key_ui(&draw::key(palette), ui).on_hover_text(meanings);
    let pane = Rect::from_min_size(ui.cursor().min, ui.available_size().max(Vec2::splat(40.0)));
    ui.painter().rect_filled(pane, 6.0, palette.screen);
    let columns = draw::columns_in(pane.width(), shown.session.world().info().symbols == Symbols::Short);
    if shown.view.folding.columns != Some(columns) {
        out.push(Message::Columns(columns));
    }
    let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(pane));
    ui.set_clip_rect(pane);
    let mut say = |text: String| {
        ui.add_space(20.0);
        ui.vertical_centered(|ui| widgets::note(ui, text));
    };
    match shown.results.picture.shown() {
        Some(Picture::Tree(lines)) => canvas_ui(shown, lines, pane, &mut ui, out),
        Some(Picture::Failed(cause)) => say(format!("The tree can't be labelled: {cause}. Try a smaller N.")),
        Some(Picture::TooLarge(_)) | None => {}
    }
}

fn scene<'a>(
    shown: &'a ViewContext,
    lines: &'a DecidingLines,
    placement: &'a Placement,
    palette: &Palette,
) -> Scene<'a> {
    let topic = shown.results.reasons_on(&lines.nodes[0].situation).and_then(|reasons| shown.topic_of(reasons));
    let explanation = topic.map(|topic| topic.explanation);
    let lit_line = explanation.and_then(|own| Some((&own.line.as_ref()?.events[..], palette.reason(own.reason))));
    let lit_branch = if let Hover::Branch(event) = shown.view.hover { Some(event) } else { None };
    Scene { lines, placement, counts: shown.results.counts.as_ref(), lit_line, lit_branch }
}

fn canvas_ui(shown: &ViewContext, lines: &DecidingLines, pane: Rect, ui: &mut Ui, out: &mut Outbox) {
    let palette = Palette::of(ui);
    let placement = Placement::of(lines, pane.size());
    let fit = (pane.size() / placement.bounds.size()).min_elem();
    let (zoom, offset) = match shown.view.camera {
        Camera::Automatic => (fit.clamp(*LEGIBLE_ZOOMS.start(), *LEGIBLE_ZOOMS.end()), Vec2::ZERO),
        Camera::Fit => (fit.min(*LEGIBLE_ZOOMS.end()), Vec2::ZERO),
        Camera::Manual { zoom, offset } => (zoom, offset),
    };
    let screen_from_tree = TSTransform::new(pane.min.to_vec2() + offset, zoom);
    // Some of the tree always stays in sight.
    let camera = |zoom: f32, offset: Vec2| {
        let offset =
            offset.max(Vec2::splat(60.0) - placement.bounds.size() * zoom).min(pane.size() - Vec2::splat(60.0));
        Message::Camera(Camera::Manual { zoom, offset })
    };
    let background = ui.interact(pane, ui.scope_id().with("canvas"), Sense::DRAG);
    if background.drag_delta() != Vec2::ZERO {
        out.push(camera(zoom, offset + background.drag_delta()));
    }
    if let Some(pointer) = ui.pointer_hover_pos().filter(|_| ui.rect_contains_pointer(pane)) {
        let factor = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 300.0).exp());
        let zoomed = (zoom * factor).clamp(*ZOOMS.start(), *ZOOMS.end());
        let anchor = pointer - pane.min;
        if factor != 1.0 {
            out.push(camera(zoomed, anchor - (anchor - offset) * zoomed / zoom));
        }
    }

    let view = screen_from_tree.inverse() * pane;
    scene(shown, lines, &placement, palette).figure(palette, view).paint(ui.painter(), screen_from_tree);
    // Nodes just out of sight are buttons too, so that Tab can walk to them.
    let reach = view.expand2(vec2(placement.bounds.width(), 80.0));
    for (id, node) in
        lines.nodes.iter().enumerate().filter(|&(id, _)| zoom > 0.25 && placement.nodes[id].intersects(reach))
    {
        if let Some(parent) = node.parent.filter(|_| node.skipped > 0) {
            let name = format!("Show {} left out before {}", counted(node.skipped, "event"), node.label.words);
            let skip = hotspot(ui, screen_from_tree * placement.skip_rect(id, parent), (&node.path, "skip"), &name)
                .on_hover_text(&name);
            out.extend(
                skip.clicked().then(|| [camera(zoom, offset), Message::Unabridge(node.path[0])]).into_iter().flatten(),
            );
        }
        let rect = screen_from_tree * placement.nodes[id];
        let response =
            hotspot(ui, rect, &node.path, &accessible_name(node)).on_hover_ui(|ui| details_ui(shown, id, node, ui));
        if response.gained_focus() && !pane.contains_rect(rect) {
            out.push(camera(zoom, offset + (pane.center() - rect.center())));
        }
        if is_pointed_at(&response) && id > 0 {
            out.push(Message::Hover(Hover::Future(node.situation.clone(), node.path.len())));
        }
        if response.clicked()
            && node.path.len() == 1
            && node.kind == Kind::Illegal
            && lines.nodes[0].hidden_children > 0
        {
            out.push(Message::Fold(Vec::new(), Fold::Open));
        } else if response.clicked() && node.hidden_children + node.shown_children > 0 {
            let fold = if node.hidden_children > 0 { Fold::Open } else { Fold::Closed };
            out.extend([camera(zoom, offset), Message::Fold(node.path.clone(), fold)]);
        }
    }
    let corner = pane.right_bottom() - vec2(4.0, 4.0);
    if shown.results.picture.fresh().is_none() && shown.slow_search.is_some() {
        widgets::overlay(ui, corner, Align2::RIGHT_BOTTOM, "an earlier tree; searching…".to_owned(), palette.unsure);
    } else if !view.expand(12.0).contains_rect(placement.bounds) {
        widgets::overlay(ui, corner, Align2::RIGHT_BOTTOM, "drag for more".to_owned(), palette.faint);
    }
}

fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Illegal => "illegal",
        Kind::Pending => "pending",
        Kind::Marked => "marked",
        Kind::Plain => "not marked",
    }
}

fn verdicts(node: &Node) -> String {
    Attitude::BOTH
        .map(|attitude| format!("{attitude} {}", if attitude.accepts(node.cost) { "accepts" } else { "rejects" }))
        .join(", ")
}

fn accessible_name(node: &Node) -> String {
    format!("Node {}, depth {}, {}: {}", node.label.words, node.path.len(), kind_name(node.kind), verdicts(node))
}

fn details_ui(shown: &ViewContext, id: usize, node: &Node, ui: &mut Ui) {
    ui.label(crate::gui::draw::theme::bold(node.label.full()));
    let control = if node.by_controllable { "controllable" } else { "uncontrollable" };
    if id > 0 {
        ui.label(format!("Event {} of the window; {control}; {}.", node.path.len(), kind_name(node.kind)));
    }
    ui.label(format!("Cost {}: {}.", node.cost, verdicts(node)));
    if let Some(count) = shown.results.counts.as_ref().and_then(|counts| counts.folded[id]) {
        ui.label(format!("Its subtree has {count} nodes."));
    }
    match (node.hidden_children, node.shown_children) {
        (0, 0) => {}
        (0, _) => _ = ui.weak("Click to collapse."),
        (hidden, _) => _ = ui.weak(format!("Click to show {}.", counted(hidden, "more event"))),
    }
}
