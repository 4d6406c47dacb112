//! The airspace as a figure. A cell is 100 units square, and the field's centre is the origin.

use egui::emath::{Rot2, easing};
use egui::{Align2, Color32, Pos2, Rect, Vec2, pos2, vec2};

use super::figure::{Figure, Pen};
use super::theme::Palette;
use crate::base::Plant;
use crate::plants::airspace::geometry::{Cell, Exit, Flight, Gate, Move, Place};
use crate::plants::airspace::roster::{Aircraft, Roster};
use crate::plants::airspace::sky::Countdown;
use crate::plants::airspace::stepping::Refusal;
use crate::plants::airspace::{Airspace, Sky, notation};
use crate::plants::violation::Violation;
use crate::plants::world::Waits;

pub const BOUNDS: Rect = Rect::from_min_max(pos2(-248.0, -156.0), pos2(248.0, 156.0));
pub const RUNWAY: Rect = Rect::from_min_max(pos2(-34.0, -22.0), pos2(34.0, 0.0));

/// What the supervisor says about a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    Enabled,
    /// The move provably loses, or an error disables it.
    Disabled,
    /// The move is disabled only for want of a proof.
    Unproved,
}

pub struct Arrow {
    pub action: Move,
    pub signal: Signal,
    pub is_focused: bool,
    /// Whether the supervisor being compared decides otherwise.
    pub is_disputed: bool,
    /// Whether the move is enabled, and loses just past the horizon.
    pub is_threatened: bool,
}

pub struct Scene<'a> {
    pub airspace: &'a Airspace,
    /// The state to draw. After a breach it is the broken state, and only the roster says where the aircraft are.
    pub sky: Sky,
    pub from: &'a Roster,
    pub roster: &'a Roster,
    /// How far aircraft have come from `from`, 0 to 1.
    pub progress: f32,
    pub arrows: Vec<Arrow>,
    pub at_risk: Violation,
    /// How long each part has waited, if that is to be shown.
    pub waits: Option<&'a Waits>,
    pub ghosts: Option<&'a Roster>,
    /// The cells in which the supervisor can't tell whether there is an aircraft.
    pub uncertain: Vec<Cell>,
}

fn cell_centre(cell: Cell) -> Pos2 {
    const GRID: [(f32, f32); 8] =
        [(-1., -1.), (0., -1.), (1., -1.), (1., 0.), (1., 1.), (0., 1.), (-1., 1.), (-1., 0.)];
    Pos2::from(GRID[cell as usize]) * 100.0
}

pub fn gate_rect(gate: Gate) -> Rect {
    let corner = cell_centre(gate.cell());
    Rect::from_center_size(pos2(corner.x * 2.04, corner.y), vec2(78.0, 96.0))
}

/// The button for a departure to `exit`.
pub fn departure_rect(exit: Exit) -> Rect {
    Rect::from_center_size(pos2(if exit == Exit::One { -23.5 } else { 23.5 }, 36.0), vec2(44.0, 17.0))
}

pub fn place_centre(place: Place) -> Pos2 {
    match place {
        Place::Ring(cell) => cell_centre(cell),
        Place::Outside(gate) => gate_rect(gate).center() + vec2(0.0, 2.0),
        Place::Field => RUNWAY.center(),
    }
}

/// The tail and the tip of an action's arrow. An exit's arrow runs beside the entry's.
pub fn arrow_ends(action: Move) -> Option<(Pos2, Pos2)> {
    let (from, to) = action.route()?;
    let (middle, direction) = match (from, to) {
        (Place::Outside(gate), _) | (_, Place::Outside(gate)) => {
            let corner = cell_centre(gate.cell());
            let is_leaving = to == Place::Outside(gate);
            if is_leaving {
                return Some((pos2(corner.x * 1.3, corner.y + 33.0), pos2(corner.x * 1.63, corner.y + 33.0)));
            }
            (pos2(corner.x * 1.5, corner.y - 8.0), vec2(-corner.x.signum(), 0.0))
        }
        (Place::Field, Place::Ring(cell)) | (Place::Ring(cell), Place::Field) => {
            (pos2(cell_centre(cell).x * 0.56, -11.0), -Vec2::X)
        }
        _ => (place_centre(from).lerp(place_centre(to), 0.5), (place_centre(to) - place_centre(from)).normalized()),
    };
    let half = if direction.x == 0.0 { 17.0 } else { 20.0 };
    let middle = middle + vec2(0.0, if direction.x == 0.0 { 5.0 } else { 0.0 });
    Some((middle - direction * half, middle + direction * half))
}

impl Scene<'_> {
    pub fn figure(&self, palette: &Palette) -> Figure {
        let mut figure = Figure::new(BOUNDS);
        self.grid(&mut figure, palette);
        self.field(&mut figure, palette);
        Gate::ALL.into_iter().for_each(|gate| self.gate(gate, &mut figure, palette));
        if self.ghosts.is_none() {
            self.arrows.iter().for_each(|arrow| self.arrow(arrow, &mut figure, palette));
        }
        self.traffic(&mut figure, palette);
        figure
    }

    fn grid(&self, figure: &mut Figure, palette: &Palette) {
        for cell in Cell::RING {
            let rect = Rect::from_center_size(cell_centre(cell), Vec2::splat(96.0));
            let (fill, pen) = match self.at_risk.parts.contains(&Place::Ring(cell).part()) {
                true => (palette.tint(palette.bad, 0.22), Pen::solid(2.0, palette.bad)),
                false => (palette.tint(palette.raised, 0.45), Pen::solid(1.0, palette.line)),
            };
            figure.rect(rect, 6.0, fill, pen);
            figure.text(rect.min + vec2(5.0, 3.0), Align2::LEFT_TOP, 10.0, palette.faint, cell.to_string());
            if self.uncertain.contains(&cell) {
                figure.circle(
                    rect.center(),
                    38.0,
                    Color32::TRANSPARENT,
                    Pen::solid(1.5, palette.unsure).dashed_if(true),
                );
                figure.text(rect.right_top() + vec2(-4.0, 3.0), Align2::RIGHT_TOP, 9.5, palette.unsure, "maybe");
            }
        }
        for cell in Cell::RING {
            let (from, to) = (cell_centre(cell), cell_centre(cell.next()));
            let is_seen = self.airspace.alphabet().is_observable(Move::Fly(cell).event());
            let colour = if is_seen { palette.line } else { palette.unsure };
            figure.path([from.lerp(to, 0.36), from.lerp(to, 0.6)], Pen::solid(1.5, colour).dashed_if(!is_seen));
            figure.arrowhead(from.lerp(to, 0.64), to - from, 7.0, colour);
        }
    }

    /// Whether a way in is open, and what it says about itself in what colour.
    fn availability(&self, way_in: Countdown, palette: &Palette) -> (bool, String, Color32) {
        match self.airspace.closure(self.sky, way_in) {
            _ if self.sky.is_broken() => (false, String::new(), palette.line),
            None => (true, "open".to_owned(), palette.accent),
            Some(Refusal::Closed { actions }) => (false, format!("closed for {actions}"), palette.faint),
            Some(Refusal::SlotTaken) => (false, "one at a time".to_owned(), palette.faint),
            Some(Refusal::Full { .. }) => (false, "sky is full".to_owned(), palette.faint),
        }
    }

    fn patience(&self, delay: u8, limit: u8, palette: &Palette) -> (String, Color32) {
        match limit.saturating_sub(delay) {
            0 => ("must go now".to_owned(), palette.unsure),
            left => (format!("can wait {left}"), palette.text),
        }
    }

    fn field(&self, figure: &mut Figure, palette: &Palette) {
        let (is_open, mut status, mut colour) = self.availability(Countdown::Runway, palette);
        let button = if is_open { palette.departure } else { palette.line };
        figure.text(pos2(0.0, -46.0), Align2::CENTER_TOP, 10.0, palette.faint, "Runway");
        figure.rect(RUNWAY, 2.0, palette.raised, Pen::solid(1.2, button));
        figure.path(
            [RUNWAY.left_center() + vec2(5.0, 0.0), RUNWAY.right_center() - vec2(5.0, 0.0)],
            Pen::solid(1.0, palette.faint).dashed_if(true),
        );
        if let Some((_, delay)) = self.sky.departure() {
            (status, colour) = self.patience(delay, self.airspace.rules().max_departure_delay, palette);
        }
        if self.ghosts.is_none() && self.roster.at(Place::Field).is_some() {
            return figure.text(pos2(0.0, 36.0), Align2::CENTER_CENTER, 10.5, colour, status);
        } else if self.ghosts.is_none() {
            figure.text(pos2(0.0, 14.0), Align2::CENTER_CENTER, 10.5, colour, status);
        }
        for exit in Exit::ALL {
            figure.rect(departure_rect(exit), 4.0, palette.tint(button, 0.15), Pen::solid(1.0, button));
            let ink = if is_open { palette.text } else { palette.faint };
            figure.text(
                departure_rect(exit).center(),
                Align2::CENTER_CENTER,
                10.0,
                ink,
                format!("+ to {}", exit.gate().number()),
            );
        }
    }

    fn gate(&self, gate: Gate, figure: &mut Figure, palette: &Palette) {
        let rect = gate_rect(gate);
        let (is_open, mut status, mut colour) = self.availability(Countdown::Entry(gate), palette);
        let edge = if is_open { palette.arrival } else { palette.line };
        figure.rect(rect, 10.0, palette.tint(edge, 0.1), Pen::solid(1.2, edge).dashed_if(!is_open));
        figure.bold_text(
            rect.center_top() + vec2(0.0, 4.0),
            Align2::CENTER_TOP,
            11.0,
            palette.text,
            format!("Gate {}", gate.number()),
        );
        if let Some((_, delay)) = self.sky.arrival().filter(|&(waiting, _)| waiting == gate) {
            (status, colour) = self.patience(delay, self.airspace.rules().max_arrival_delay, palette);
        } else if is_open && self.ghosts.is_none() {
            figure.text(rect.center() - vec2(0.0, 2.0), Align2::CENTER_CENTER, 26.0, colour, "+");
            status = "add arrival".to_owned();
        }
        if self.ghosts.is_some() {
            return;
        }
        figure.text(rect.center_bottom() - vec2(0.0, 4.0), Align2::CENTER_BOTTOM, 10.5, colour, status);
        if let Some(exit) = Exit::ALL.into_iter().find(|exit| exit.gate() == gate && !self.sky.is_broken()) {
            let (text, colour) = match self.sky.countdown(Countdown::Exit(exit)) {
                0 => ("exit open".to_owned(), palette.departure),
                actions => (format!("exit shut for {actions}"), palette.faint),
            };
            figure.text(pos2(rect.center().x, rect.center().y * 0.42), Align2::CENTER_CENTER, 10.0, colour, text);
        }
    }

    fn arrow(&self, arrow: &Arrow, figure: &mut Figure, palette: &Palette) {
        let Some((tail, tip)) = arrow_ends(arrow.action) else { return };
        let colour = match arrow.signal {
            Signal::Enabled => palette.good,
            Signal::Disabled => palette.bad,
            Signal::Unproved => palette.unsure,
        };
        let along = (tip - tail).normalized();
        let is_enabled = arrow.signal == Signal::Enabled;
        let edge = if arrow.is_focused { Pen::solid(1.3, palette.text) } else { Pen::NONE };
        figure.rect(
            Rect::from_two_pos(tail, tip).expand2(vec2(2.0 + 7.0 * along.y.abs(), 2.0 + 7.0 * along.x.abs())),
            8.0,
            palette.screen,
            edge,
        );
        figure.path([tail + along * 2.0, tip - along * 10.0], Pen::solid(if is_enabled { 5.0 } else { 2.0 }, colour));
        figure.arrowhead(tip, along, 12.0, colour);
        if !is_enabled {
            figure.verdict(tail + along * 12.0, 6.5, false, colour, palette.screen);
        }
        let number = self.roster.subject(arrow.action).map(|aircraft| aircraft.number);
        let signs =
            [(arrow.is_threatened, " ⚠"), (arrow.is_disputed, " ≠")].into_iter().filter(|&(applies, _)| applies);
        let symbol = signs.fold(notation::symbol(arrow.action, number), |text, (_, sign)| text + sign);
        let (at, anchor) = match arrow.action {
            _ if along.x == 0.0 => (tail.lerp(tip, 0.5) + vec2(12.0, 4.0), Align2::LEFT_CENTER),
            Move::Leave(_) => {
                (tail - along * 3.0, if along.x < 0.0 { Align2::LEFT_CENTER } else { Align2::RIGHT_CENTER })
            }
            Move::Enter(_) => (tail.lerp(tip, 0.5) + vec2(along.x * 14.0, -10.0), Align2::CENTER_BOTTOM),
            _ => (tail.lerp(tip, 0.5) - vec2(0.0, 10.0), Align2::CENTER_BOTTOM),
        };
        let plate = anchor.anchor_size(at, vec2(crate::gui::draw::figure::text_width(&symbol, 11.5) + 2.0, 13.5));
        figure.rect(plate, 3.0, palette.screen, Pen::NONE);
        figure.text(
            plate.center(),
            Align2::CENTER_CENTER,
            11.5,
            if arrow.is_threatened { palette.unsure } else { colour },
            symbol,
        );
    }

    fn traffic(&self, figure: &mut Figure, palette: &Palette) {
        let progress = easing::cubic_out(self.progress);
        let own_colour =
            |aircraft: &Aircraft| if aircraft.flight == Flight::Arrival { palette.arrival } else { palette.departure };
        let same = |roster: &Roster, aircraft: &Aircraft| {
            roster.aircraft.iter().find(|a| (a.number, a.flight) == (aircraft.number, aircraft.flight)).copied()
        };
        // After a collision two share a cell, and both must show.
        let spot = |roster: &Roster, aircraft: &Aircraft| {
            let other =
                roster.aircraft.iter().find(|other| other.place == aircraft.place && other.number != aircraft.number);
            let aside = other.map_or(0.0, |other| if other.number < aircraft.number { 20.0 } else { -20.0 });
            (place_centre(aircraft.place) + vec2(aside, 0.0), other.is_none())
        };
        for gone in self.from.aircraft.iter().filter(|aircraft| progress < 1.0 && same(self.roster, aircraft).is_none())
        {
            let to = gone.next_move().route().map_or(gone.place, |(_, to)| to);
            let at = place_centre(gone.place).lerp(place_centre(to), progress);
            silhouette(figure, gone, at, own_colour(gone).gamma_multiply(1.0 - progress));
        }
        for aircraft in &self.roster.aircraft {
            let (to, has_room) = spot(self.roster, aircraft);
            let at = same(self.from, aircraft).map_or(to, |before| place_centre(before.place).lerp(to, progress));
            let colour =
                if self.at_risk.involved.contains(&aircraft.number) { palette.bad } else { own_colour(aircraft) };
            silhouette(figure, aircraft, at, colour.gamma_multiply(if self.ghosts.is_some() { 0.15 } else { 1.0 }));
            if self.ghosts.is_none() {
                tag(figure, aircraft, at, colour, has_room);
                if let Some(events @ 1..) = self.waits.and_then(|waits| waits.of(aircraft.place.part())) {
                    let above = at - vec2(0.0, lift(aircraft) + 13.0);
                    figure.plate(
                        above,
                        Align2::CENTER_BOTTOM,
                        10.0,
                        palette.unsure,
                        palette.screen,
                        format!("waited {events}"),
                    );
                }
            }
        }
        for (ghosts, ghost) in
            self.ghosts.iter().flat_map(|&ghosts| ghosts.aircraft.iter().map(move |ghost| (ghosts, ghost)))
        {
            let (at, has_room) = spot(ghosts, ghost);
            let colour = if has_room { own_colour(ghost) } else { palette.bad };
            figure.circle(
                at - vec2(0.0, lift(ghost)),
                19.0,
                Color32::TRANSPARENT,
                Pen::solid(1.2, colour).dashed_if(true),
            );
            silhouette(figure, ghost, at, palette.tint(colour, 0.65));
            tag(figure, ghost, at + vec2(0.0, 4.0), colour, false);
        }
    }
}

/// How far above its place an aircraft is drawn, to leave room for its tag.
fn lift(aircraft: &Aircraft) -> f32 {
    if aircraft.place == Place::Field { 0.0 } else { 9.0 }
}

/// Arrivals have straight wings and departures swept ones, so that colour is not the only difference.
fn silhouette(figure: &mut Figure, aircraft: &Aircraft, at: Pos2, colour: Color32) {
    let heading = arrow_ends(aircraft.next_move()).map_or(0.0, |(tail, tip)| (tip - tail).angle());
    let place = |(x, y): (f32, f32)| at - vec2(0.0, lift(aircraft)) + Rot2::from_angle(heading) * vec2(x, y);
    let sweep = if aircraft.flight == Flight::Arrival { 0.0 } else { 9.0 };
    figure.polygon([(16.0, 0.0), (11.0, 2.8), (-14.0, 1.6), (-14.0, -1.6), (11.0, -2.8)].map(place), colour);
    for side in [1.0, -1.0] {
        figure.polygon(
            [(7.0, 0.0), (4.0 - sweep, 15.0 * side), (0.0 - sweep, 15.0 * side), (-2.0, 0.0)].map(place),
            colour,
        );
        figure.polygon([(-9.0, 0.0), (-13.0, 6.5 * side), (-15.5, 6.5 * side), (-14.0, 0.0)].map(place), colour);
    }
}

fn tag(figure: &mut Figure, aircraft: &Aircraft, at: Pos2, colour: Color32, has_room: bool) {
    let text = match aircraft.flight {
        Flight::Departure(exit) if has_room => format!("{aircraft} → {}", exit.gate()),
        Flight::Arrival if has_room && matches!(aircraft.place, Place::Ring(_)) => format!("{aircraft} → field"),
        _ => aircraft.to_string(),
    };
    let size = if text.chars().count() > 12 { 9.0 } else { 10.5 };
    figure.bold_text(at + vec2(0.0, 18.0 - lift(aircraft)), Align2::CENTER_TOP, size, colour, text);
}
