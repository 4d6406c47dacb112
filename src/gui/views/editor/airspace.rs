//! The grid on which an airspace is drawn.

use egui::emath::TSTransform;
use egui::{Event, EventFilter, Key, Pos2, Rect, Response, Sense, Ui, Vec2, vec2};

use super::airspace_details::{self, edit};
use super::fields::select;
use crate::gui::draw::Pen;
use crate::gui::draw::airspace::aircraft::Silhouette;
use crate::gui::draw::airspace::map::Map;
use crate::gui::draw::airspace::plan::Plan;
use crate::gui::draw::airspace::projection::Projection;
use crate::gui::draw::airspace::tracks::Pose;
use crate::gui::draw::theme::Palette;
use crate::gui::state::editor::{Editing, EditorView};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::views::widgets;
use crate::plants::airspace::Layout;
use crate::plants::airspace::chart::Place;
use crate::plants::airspace::layout::Square;
use crate::scenario::drawing::airspace_edits::Piece;
use crate::scenario::drawing::{AirspaceEdit, Draft, Spot};

/// How near the middle of a square a stroke must pass, in sides. It is short of the corners, so that a stroke can go diagonally.
const REACH: f32 = 0.42;
/// The share of the room that the rules and the list of routes have.
const DETAILS_SHARE: f32 = 0.26;

const POINTER_HINT: &str = "Drag from an entry to an exit to lay a route, or out of a route to branch from it. Click an entry or an exit for its gaps, and right-click a cell to name it.";
const KEYS_HINT: &str = "The arrow keys go from square to square, and Enter is a click there. With Shift held they trace a route, and Enter then lays it.";

pub fn airspace_ui(
    shown: &ViewContext,
    draft: &Draft,
    layout: &Layout,
    view: &EditorView,
    ui: &mut Ui,
    out: &mut Outbox,
) {
    let grid_id = ui.scope_id().with("grid");
    ui.horizontal_wrapped(|ui| {
        ui.label("A click places");
        let pieces = [(Piece::Cell, "Cell"), (Piece::Entry, "Entry"), (Piece::Exit, "Exit"), (Piece::Runway, "Runway")];
        out.extend(widgets::choice(ui, view.piece, pieces).map(|piece| Message::Editing(Editing::Piece(piece))));
    });
    widgets::note(ui, if ui.memory(|memory| memory.has_focus(grid_id)) { KEYS_HINT } else { POINTER_HINT });
    let details_height = (ui.available_height() * DETAILS_SHARE).round();
    let size = (ui.available_size() - vec2(0.0, details_height + 4.0)).max(Vec2::splat(120.0));
    let (_, pane) = ui.allocate_space(size);
    let response = ui.interact(pane, grid_id, Sense::click_and_drag());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, "The grid"));
    let size = vec2(ui.available_width(), details_height);
    let lit_route = widgets::fixed(ui, "details", size, |ui| airspace_details::rules_and_routes_ui(layout, ui, out));

    let (palette, grid) = (Palette::of(ui), Grid::held(layout, &response, ui));
    let (projection, mut stroke) = (grid.projection, stroke_ui(&grid, &response, ui, out));
    if response.has_focus() {
        stroke = keys_ui(&grid, layout, view, &response, ui, out);
    }
    let pointed_at = response.hover_pos().and_then(|at| grid.square_at(at)).or(stroke.last().copied());
    let selected = if let Spot::Square(square) = view.selected { Some(square) } else { None };
    let plan = Plan {
        layout,
        lit: pointed_at.into_iter().chain(selected).collect(),
        faults: faults(draft),
        first: grid.first,
        last: grid.last,
        map: Map { projection, palette },
    };
    let mut figure = plan.figure(pane);
    let lit = lit_route.map(|route| layout.squares_of(&layout.routes[route]));
    for squares in lit.iter().chain([&stroke]).filter(|squares| !squares.is_empty()) {
        let points = squares
            .iter()
            .map(|&at| projection.centre(at))
            .chain(response.interact_pointer_pos().filter(|_| response.dragged()));
        figure.path(Vec::from_iter(points), Pen::solid(4.0, palette.accent));
    }
    for aircraft in &shown.situation().identities.aircraft().aircraft {
        let cell = shown.session.world().chart().and_then(|chart| layout.cell(chart.name(aircraft.place)));
        if let Some(pose) = cell.map(|cell| Pose { at: projection.centre(layout.cells[cell].1), heading: Vec2::X }) {
            Silhouette { flight: aircraft.flight, pose, radius: projection.radius() }
                .fill(palette.aircraft(aircraft.number), &mut figure);
        }
    }
    figure.paint(&ui.painter_at(pane), TSTransform::IDENTITY);

    if let Some(square) = response.interact_pointer_pos().and_then(|at| grid.square_at(at)) {
        if response.secondary_clicked() {
            out.push(select(Spot::Square(square)));
        } else if response.clicked() {
            out.push(click(layout, view, square));
        }
    }
    if let Some(square) = selected {
        airspace_details::square_ui(layout, square, projection.rect(square).expand2(vec2(0.0, 10.0)), ui, out);
    }
}

/// The squares on show: those in use, a margin to grow into, and at least seven by four.
#[derive(Clone, Copy)]
struct Grid {
    first: Square,
    last: Square,
    pane: Rect,
    projection: Projection,
}

impl Grid {
    fn around(layout: &Layout, pane: Rect) -> Self {
        const FURTHEST: i16 = 99;
        let (mut first, mut last) = ((-1, -1), (5, 2));
        for (_, (x, y)) in layout.places() {
            first = (first.0.min(x.saturating_sub(1)).max(-FURTHEST), first.1.min(y.saturating_sub(1)).max(-FURTHEST));
            last = (last.0.max(x.saturating_add(1)).min(FURTHEST), last.1.max(y.saturating_add(1)).min(FURTHEST));
        }
        Self { first, last, pane, projection: Projection::of_squares(first, last, pane) }
    }

    /// The grid as it was when the pointer came onto it, so that it holds still there. It grows once the pointer has left,
    /// or if an undo brings back a place that lies outside it.
    fn held(layout: &Layout, response: &Response, ui: &Ui) -> Self {
        let id = response.id.with("grid");
        let is_in_use = response.dragged() || ui.pointer_hover_pos().is_some_and(|at| response.rect.contains(at));
        let holds_all =
            |grid: &Self| layout.places().all(|(_, at)| grid.square_at(grid.projection.centre(at)).is_some());
        let kept = ui
            .data(|data| data.get_temp::<Self>(id))
            .filter(|grid| is_in_use && grid.pane == response.rect && holds_all(grid));
        let grid = kept.unwrap_or_else(|| Self::around(layout, response.rect));
        ui.data_mut(|data| data.insert_temp(id, grid));
        grid
    }

    fn square_at(&self, pointer: Pos2) -> Option<Square> {
        let (x, y) = self.projection.square_at(pointer);
        ((self.first.0..=self.last.0).contains(&x) && (self.first.1..=self.last.1).contains(&y)).then_some((x, y))
    }
}

/// What a click on a square does. While a square's details are open, a click elsewhere only closes them.
fn click(layout: &Layout, view: &EditorView, square: Square) -> Message {
    let is_a_port = layout.entry_at(square).or(layout.exit_at(square)).is_some();
    match layout.cell_at(square) {
        _ if is_a_port => select(Spot::Square(square)),
        _ if view.selected != Spot::Whole => select(Spot::Whole),
        Some(cell) if view.piece == Piece::Cell => edit(AirspaceEdit::Remove(Place::Cell(cell))),
        Some(_) => select(Spot::Square(square)),
        None => edit(AirspaceEdit::Add(view.piece, square)),
    }
}

/// The keyboard's way of clicking and dragging. Returns the route that is being traced, whose last square is the cursor.
fn keys_ui(
    grid: &Grid,
    layout: &Layout,
    view: &EditorView,
    response: &Response,
    ui: &Ui,
    out: &mut Outbox,
) -> Vec<Square> {
    let arrows = EventFilter { horizontal_arrows: true, vertical_arrows: true, ..EventFilter::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
    let id = response.id.with("keys");
    let mut squares: Vec<Square> = ui.data(|data| data.get_temp(id)).unwrap_or_else(|| vec![(0, 0)]);
    for event in ui.input(|input| input.events.clone()) {
        let (Event::Key { key, pressed: true, modifiers, .. }, Some(&(x, y))) = (event, squares.last()) else {
            continue;
        };
        let (x, y) = match key {
            Key::ArrowLeft => (x - 1, y),
            Key::ArrowRight => (x + 1, y),
            Key::ArrowUp => (x, y - 1),
            Key::ArrowDown => (x, y + 1),
            Key::Enter => (x, y),
            _ => continue,
        };
        match key {
            Key::Enter if squares.len() > 1 => out.push(edit(AirspaceEdit::Lay(squares.clone()))),
            Key::Enter => out.push(click(layout, view, (x, y))),
            _ => {}
        }
        squares.retain(|_| modifiers.shift && key != Key::Enter);
        squares.push((x.clamp(grid.first.0, grid.last.0), y.clamp(grid.first.1, grid.last.1)));
        squares.dedup();
    }
    ui.data_mut(|data| data.insert_temp(id, squares.clone()));
    squares
}

/// Follows a drag, and lays its route when it ends. Returns the squares that it has crossed so far.
fn stroke_ui(grid: &Grid, response: &Response, ui: &Ui, out: &mut Outbox) -> Vec<Square> {
    let kept: Option<(Vec<Square>, Pos2)> = ui.data_mut(|data| data.remove_temp(response.id));
    let begun = || {
        let origin = ui.input(|input| input.pointer.press_origin()).filter(|_| response.dragged())?;
        Some((vec![grid.square_at(origin)?], origin))
    };
    let (Some((mut squares, before)), Some(now)) = (kept.or_else(begun), response.interact_pointer_pos()) else {
        return Vec::new();
    };
    // A quick pointer skips squares between two frames.
    let steps = (before.distance(now) / 4.0).ceil().max(1.0) as usize;
    for at in (1..=steps).map(|step| before.lerp(now, step as f32 / steps as f32)) {
        let is_near = |square: &Square| at.distance(grid.projection.centre(*square)) < REACH * grid.projection.side;
        squares.extend(grid.square_at(at).filter(is_near));
    }
    squares.extend(grid.square_at(now).filter(|_| response.drag_stopped()));
    squares.dedup();
    if response.dragged() {
        ui.data_mut(|data| data.insert_temp(response.id, (squares.clone(), now)));
        return squares;
    }
    if squares.len() > 1 {
        out.extend([select(Spot::Whole), edit(AirspaceEdit::Lay(squares))]);
    }
    Vec::new()
}

/// Each square that is at fault, with a word or two on what it lacks.
fn faults(draft: &Draft) -> Vec<(Square, &'static str)> {
    let on_the_grid = draft.faults().iter().filter_map(|fault| {
        let Spot::Square(square) = fault.spot else { return None };
        Some((
            square,
            ["no exit", "no entry"].into_iter().find(|lack| fault.clause.contains(lack)).unwrap_or("see above"),
        ))
    });
    on_the_grid.collect()
}
