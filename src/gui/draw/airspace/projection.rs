//! From the squares of an airspace to the screen.

use egui::{Pos2, Rect, Vec2, pos2, vec2};

use crate::plants::airspace::Chart;
use crate::plants::airspace::chart::{Move, Place};
use crate::plants::airspace::layout::Square;

/// The fewest squares that the shorter side of a picture has room for, so that a small airspace is not blown up.
const FEWEST_SQUARES: f32 = 2.6;

#[derive(Clone, Copy, PartialEq)]
pub struct Projection {
    origin: Pos2,
    /// The side of a square, in points.
    pub side: f32,
}

fn point(square: Square) -> Pos2 {
    pos2(square.0.into(), square.1.into())
}

impl Projection {
    /// Centres `bounds`, which are in squares, in `room`, as large as fits.
    fn fitting(bounds: Rect, room: Rect) -> Self {
        let side = (room.size() / bounds.size()).min_elem().min(room.size().min_elem() / FEWEST_SQUARES).max(1.0);
        Self { origin: room.center() - bounds.center().to_vec2() * side, side }
    }

    pub fn of_squares(first: Square, last: Square, room: Rect) -> Self {
        Self::fitting(Rect::from_min_max(point(first), point(last)).expand(0.5), room.shrink(4.0))
    }

    pub fn of(chart: &Chart, room: Rect) -> Self {
        let cells = chart.layout.cells.iter().map(|&(_, at)| Rect::from_pos(point(at)).expand(0.5));
        let ports =
            (0..chart.layout.entries.len()).map(Place::Entry).chain((0..chart.layout.exits.len()).map(Place::Exit));
        let reach = |port| if chart.is_on_the_ground(port) { Vec2::splat(0.42) } else { vec2(0.24, 0.3) };
        let ports = ports.map(|port| Rect::from_pos(point(chart.square(port))).expand2(reach(port)));
        Self::fitting(cells.chain(ports).fold(Rect::NOTHING, Rect::union), room.shrink2(vec2(14.0, 18.0)))
    }

    pub fn centre(self, square: Square) -> Pos2 {
        self.origin + point(square).to_vec2() * self.side
    }

    pub fn rect(self, square: Square) -> Rect {
        Rect::from_center_size(self.centre(square), Vec2::splat(self.side))
    }

    pub fn square_at(self, at: Pos2) -> Square {
        let squares = ((at - self.origin) / self.side).round();
        (squares.x as i16, squares.y as i16)
    }

    /// Half the length of an aircraft.
    pub fn radius(self) -> f32 {
        (self.side * 0.15).clamp(self.side.min(27.0) / 3.0 + 1.0, 27.0)
    }

    /// How much larger than usual the tags are, so that they keep up with the aircraft on a large screen.
    pub fn text_scale(self) -> f32 {
        (self.side / 150.0).clamp(1.0, 1.35)
    }

    /// The width of a route's line. Other lines are multiples of it.
    pub fn stroke(self) -> f32 {
        (self.side / 70.0).clamp(1.3, 2.6)
    }

    /// Where aircraft pass a place. An exit in the air that shares a gate's square lies to the right of the way out, so
    /// that those who leave do not fly through one who waits.
    pub fn place(self, chart: &Chart, place: Place) -> Pos2 {
        let (square, centre) = (chart.square(place), self.centre(chart.square(place)));
        let is_beside_a_gate = matches!(place, Place::Exit(_))
            && !chart.is_on_the_ground(place)
            && chart.layout.entry_at(square).is_some();
        if !is_beside_a_gate {
            return centre;
        }
        let heading = self.heading_at(chart, place);
        centre - (heading.rot90() * 0.5 + heading * 0.12) * self.side
    }

    /// The direction in which aircraft fly out of an entry, or into an exit.
    pub fn heading_at(self, chart: &Chart, port: Place) -> Vec2 {
        let step = |kind: &Move| match *kind {
            Move::Step { from, to } if from == port || to == port => {
                Some(point(chart.square(to)) - point(chart.square(from)))
            }
            _ => None,
        };
        let way = if matches!(port, Place::Cell(_)) { None } else { chart.moves.iter().find_map(step) };
        way.filter(|way| *way != Vec2::ZERO).map_or(Vec2::X, Vec2::normalized)
    }
}
