//! The grid on which an airspace is drawn.

use egui::emath::TSTransform;
use egui::{Align2, Color32, Pos2, Rect, Response, Sense, Ui, Vec2, vec2};

use super::airspace_details::{self, edit};
use super::fields::select;
use crate::gui::draw::airspace::geometry::{SQUARE, cell_rect, centre};
use crate::gui::draw::airspace::scene;
use crate::gui::draw::theme::Palette;
use crate::gui::draw::{Figure, Pen, shortened};
use crate::gui::state::editor::{Editing, EditorView};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::views::{plants, widgets};
use crate::plants::airspace::Layout;
use crate::plants::airspace::chart::Place;
use crate::plants::airspace::layout::{Square, is_on_the_ground};
use crate::scenario::drawing::airspace_edits::Piece;
use crate::scenario::drawing::{AirspaceEdit, Draft, Spot};

/// How near the middle of a square a stroke must pass. It is short of the corners, so that a stroke can go diagonally.
const REACH: f32 = 42.0;
const DETAILS_HEIGHT: f32 = 112.0;

pub fn airspace_ui(
    shown: &ViewContext,
    draft: &Draft,
    layout: &Layout,
    view: &EditorView,
    ui: &mut Ui,
    out: &mut Outbox,
) {
    ui.horizontal_wrapped(|ui| {
        ui.label("A click places");
        let pieces = [(Piece::Cell, "Cell"), (Piece::Entry, "Entry"), (Piece::Exit, "Exit"), (Piece::Runway, "Runway")];
        out.extend(widgets::choice(ui, view.piece, pieces).map(|piece| Message::Editing(Editing::Piece(piece))));
    });
    widgets::note(
        ui,
        "Drag from an entry to an exit to lay a route, or out of a route to branch from it. Click an entry or an exit for its gaps, and right-click a cell to name it.",
    );
    let size = (ui.available_size() - vec2(0.0, DETAILS_HEIGHT + 4.0)).max(Vec2::splat(120.0));
    let (pane, response) = ui.allocate_exact_size(size, Sense::click_and_drag());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, "The grid"));
    let size = vec2(ui.available_width(), DETAILS_HEIGHT);
    let lit_route = widgets::fixed(ui, "details", size, |ui| airspace_details::rules_and_routes_ui(layout, ui, out));

    let (palette, grid) = (Palette::of(ui), Grid::around(layout, pane));
    let stroke = stroke_ui(&grid, &response, ui, out);
    let mut figure = figure(&grid, draft, layout, palette);
    let lit = lit_route.map(|route| layout.squares_of(&layout.routes[route]));
    for squares in lit.iter().chain([&stroke]).filter(|squares| !squares.is_empty()) {
        let pointer =
            response.interact_pointer_pos().filter(|_| response.dragged()).map(|at| grid.to_screen.inverse() * at);
        figure
            .path(Vec::from_iter(squares.iter().map(|&at| centre(at)).chain(pointer)), Pen::solid(4.0, palette.accent));
    }
    for (name, number) in plants::aircraft_by_cell(shown) {
        if let Some(cell) = layout.cell(&name) {
            figure.bold_text(
                centre(layout.cells[cell].1),
                Align2::CENTER_CENTER,
                15.0,
                palette.arrival,
                format!("✈ {number}"),
            );
        }
    }
    let pointed_at = response.hover_pos().and_then(|at| grid.square_at(at));
    let selected = if let Spot::Square(square) = view.selected { Some(square) } else { None };
    for square in pointed_at.into_iter().chain(selected) {
        figure.rect(cell_rect(square), 6.0, Color32::TRANSPARENT, Pen::solid(1.5, palette.text));
    }
    ui.painter().rect_filled(pane, 6.0, palette.screen);
    figure.paint(&ui.painter_at(pane), grid.to_screen);

    if let Some(square) = response.interact_pointer_pos().and_then(|at| grid.square_at(at)) {
        if response.secondary_clicked() {
            out.push(select(Spot::Square(square)));
        } else if response.clicked() {
            out.push(click(layout, view, square));
        }
    }
    if let Some(square) = selected {
        airspace_details::square_ui(layout, square, grid.to_screen.mul_rect(cell_rect(square)), ui, out);
    }
}

/// The squares on show: those in use, a margin to grow into, and at least seven by four.
struct Grid {
    first: Square,
    last: Square,
    to_screen: TSTransform,
}

impl Grid {
    fn around(layout: &Layout, pane: Rect) -> Self {
        const FURTHEST: i16 = 99;
        let (mut first, mut last) = ((-1, -1), (5, 2));
        for (_, (x, y)) in layout.places() {
            first = (first.0.min(x.saturating_sub(1)).max(-FURTHEST), first.1.min(y.saturating_sub(1)).max(-FURTHEST));
            last = (last.0.max(x.saturating_add(1)).min(FURTHEST), last.1.max(y.saturating_add(1)).min(FURTHEST));
        }
        let bounds = Rect::from_min_max(centre(first), centre(last)).expand(SQUARE / 2.0 + 4.0);
        Self { first, last, to_screen: widgets::fitting(bounds, pane, 1.3) }
    }

    fn square_at(&self, pointer: Pos2) -> Option<Square> {
        let at = (self.to_screen.inverse() * pointer / SQUARE).round();
        let (x, y) = (at.x as i16, at.y as i16);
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
        let is_near = |square: &Square| (grid.to_screen.inverse() * at).distance(centre(*square)) < REACH;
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

fn figure(grid: &Grid, draft: &Draft, layout: &Layout, palette: &Palette) -> Figure {
    let mut figure = Figure::new(Rect::EVERYTHING);
    for square in (grid.first.0..=grid.last.0).flat_map(|x| (grid.first.1..=grid.last.1).map(move |y| (x, y))) {
        figure.rect(cell_rect(square), 6.0, Color32::TRANSPARENT, Pen::solid(1.0, palette.tint(palette.line, 0.35)));
    }
    layout.cells.iter().for_each(|(name, at)| scene::cell(&mut figure, *at, name, false, palette));
    let write = |at: Square, below: f32, colour: Color32, text: String, figure: &mut Figure| {
        figure.text(centre(at) + vec2(0.0, below), Align2::CENTER_CENTER, 11.5, colour, text);
    };
    for entry in &layout.entries {
        let is_a_runway = is_on_the_ground(&entry.name);
        scene::port(&mut figure, entry.at, &entry.name, is_a_runway, Pen::solid(1.2, palette.arrival), palette);
        let wait = layout.queue(&entry.queue).map(|queue| layout.queues[queue].1).unwrap_or_default();
        let (rows, text) = match is_a_runway {
            true => (vec![13.0], vec![format!("gap {} wait {wait}", entry.gap)]),
            false => (vec![-19.0, -4.0], vec![format!("gap {}", entry.gap), format!("wait {wait}")]),
        };
        rows.into_iter().zip(text).for_each(|(below, text)| write(entry.at, below, palette.arrival, text, &mut figure));
    }
    for exit in &layout.exits {
        if layout.entry_at(exit.at).is_some() {
            write(exit.at, 27.0, palette.departure, shortened(&exit.name, 11), &mut figure);
        } else {
            let edge = Pen::solid(1.2, palette.departure);
            scene::port(&mut figure, exit.at, &exit.name, is_on_the_ground(&exit.name), edge, palette);
        }
        write(exit.at, 40.0, palette.departure, format!("gap {}", exit.gap), &mut figure);
    }
    let routes = Vec::from_iter(layout.routes.iter().map(|route| layout.squares_of(route)));
    let steps = indexmap::IndexSet::<_>::from_iter(
        routes.iter().flat_map(|squares| squares.windows(2)).map(|pair| (pair[0], pair[1])),
    );
    for &(from, to) in steps.iter().filter(|(from, to)| from != to) {
        scene::step(&mut figure, from, to, steps.contains(&(to, from)), Pen::solid(2.5, palette.text));
    }
    let unused =
        layout.unused_places().into_iter().filter_map(|unused| Some((unused.at?, palette.unsure, "unused".to_owned())));
    let wrong = draft.faults().iter().filter_map(|fault| {
        let Spot::Square(square) = fault.spot else { return None };
        let lack = ["no exit", "no entry"].into_iter().find(|lack| fault.clause.contains(lack));
        Some((square, palette.bad, lack.unwrap_or("see above").to_owned()))
    });
    for (square, colour, text) in unused.chain(wrong) {
        figure.rect(
            cell_rect(square),
            6.0,
            Color32::TRANSPARENT,
            Pen::solid(1.5, colour).dashed_if(colour != palette.bad),
        );
        figure.plate(
            cell_rect(square).center_bottom() + vec2(0.0, 8.0),
            Align2::CENTER_CENTER,
            11.0,
            colour,
            palette.screen,
            text,
        );
    }
    figure
}
