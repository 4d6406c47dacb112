//! Where the parts of an airspace are drawn.

use egui::{Pos2, Rect, Vec2, pos2, vec2};

use crate::plants::airspace::Chart;
use crate::plants::airspace::chart::{Move, Place};
use crate::plants::airspace::layout::Square;

pub const SQUARE: f32 = 100.0;

pub fn centre(square: Square) -> Pos2 {
    pos2(square.0.into(), square.1.into()) * SQUARE
}

pub fn cell_rect(square: Square) -> Rect {
    Rect::from_center_size(centre(square), Vec2::splat(96.0))
}

pub fn gate_rect(square: Square) -> Rect {
    Rect::from_center_size(centre(square), vec2(82.0, 96.0))
}

pub fn runway_rect(square: Square) -> Rect {
    Rect::from_center_size(centre(square) - vec2(0.0, 11.0), vec2(68.0, 22.0))
}

/// What is clicked to use an entry.
pub fn entry_rect(chart: &Chart, entry: usize) -> Rect {
    let square = chart.square(Place::Entry(entry));
    if chart.is_a_runway[entry] { runway_rect(square).expand(4.0) } else { gate_rect(square) }
}

/// The button for one of the `count` exits that an entry serves: a row under a runway, and a column in a gate.
pub fn journey_rect(chart: &Chart, entry: usize, index: usize, count: usize) -> Rect {
    let middle = centre(chart.square(Place::Entry(entry)));
    let (area, columns) = match chart.is_a_runway[entry] {
        true => (Rect::from_center_size(middle + vec2(0.0, 36.0), vec2(94.0, 20.0)), count),
        false => (Rect::from_center_size(middle + vec2(0.0, 1.0), vec2(78.0, 56.0)), count.div_ceil(3)),
    };
    let size = area.size() / vec2(columns as f32, count.div_ceil(columns) as f32);
    Rect::from_min_size(area.min + size * vec2((index % columns) as f32, (index / columns) as f32), size).shrink(1.5)
}

/// Whether an exit is drawn as part of an entry.
pub fn shares_its_square(chart: &Chart, exit: usize) -> bool {
    chart.layout.entry_at(chart.square(Place::Exit(exit))).is_some()
}

/// Where the status of an exit that shares its square goes: below or above it, on a side that is free.
pub fn exit_note(chart: &Chart, exit: usize) -> Pos2 {
    let (x, y) = chart.square(Place::Exit(exit));
    let is_free = |dy: i16| chart.layout.places().all(|(_, at)| at != (x, y + dy));
    let has_room_above = is_free(-1) && chart.layout.places().any(|(_, at)| at.1 < y);
    centre((x, y)) + vec2(0.0, if has_room_above || (is_free(-1) && !is_free(1)) { -58.0 } else { 58.0 })
}

pub fn bounds(chart: &Chart) -> Rect {
    let places = chart.layout.places().map(|(_, at)| Rect::from_center_size(centre(at), vec2(98.0, 112.0)));
    let notes = (0..chart.layout.exits.len()).filter(|&exit| shares_its_square(chart, exit));
    let notes = notes.map(|exit| Rect::from_center_size(exit_note(chart, exit), vec2(80.0, 16.0)));
    places.chain(notes).fold(Rect::NOTHING, Rect::union)
}

pub fn place_centre(chart: &Chart, place: Place) -> Pos2 {
    let square = chart.square(place);
    match place {
        Place::Cell(_) => centre(square),
        _ if chart.is_on_the_ground(place) => runway_rect(square).center(),
        _ => centre(square) + vec2(0.0, 2.0),
    }
}

/// The middle of the way between two squares, or the first square's edge if they are far apart, and the direction.
/// A way that is also flown backwards keeps to its right.
pub fn way(from: Square, to: Square, is_two_way: bool) -> (Pos2, Vec2) {
    let between = centre(to) - centre(from);
    let direction = between.normalized();
    let along = if between.abs().max_elem() > SQUARE { 56.0 } else { between.length() / 2.0 };
    (centre(from) + direction * along - direction.rot90() * if is_two_way { 17.0 } else { 0.0 }, direction)
}

pub fn is_two_way(chart: &Chart, from: Place, to: Place) -> bool {
    let back = (chart.square(to), chart.square(from));
    chart
        .moves
        .iter()
        .any(|kind| matches!(*kind, Move::Step { from, to } if (chart.square(from), chart.square(to)) == back))
}

/// The tail and the tip of an action's arrow. They keep clear of the aircraft and their tags.
pub fn arrow_ends(chart: &Chart, action: Move) -> Option<(Pos2, Pos2)> {
    let Move::Step { from, to } = action else { return None };
    let is_two_way = is_two_way(chart, from, to);
    let (middle, direction) = way(chart.square(from), chart.square(to), is_two_way);
    let is_level = direction.y == 0.0;
    let (shift, half) = match (from, to) {
        _ if direction.x == 0.0 => (vec2(0.0, 5.0), 17.0),
        (Place::Entry(_), _) if is_level && !is_two_way && chart.is_on_the_ground(from) => {
            (vec2(direction.x * 6.0, -11.0), 20.0)
        }
        (_, Place::Exit(_)) if is_level && !is_two_way && chart.is_on_the_ground(to) => {
            (vec2(-direction.x * 6.0, -11.0), 20.0)
        }
        (Place::Entry(_), _) if is_level => (vec2(0.0, centre(chart.square(from)).y - middle.y - 8.0), 20.0),
        (_, Place::Exit(_)) if is_level && is_two_way => {
            (vec2(0.0, centre(chart.square(from)).y - middle.y + 33.0), 16.5)
        }
        _ => (Vec2::ZERO, 20.0),
    };
    Some((middle + shift - direction * half, middle + shift + direction * half))
}
