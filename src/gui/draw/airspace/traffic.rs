//! The aircraft on a scope: their trails, the vectors and stop bars of their moves, and their tags.

use egui::{Color32, Rect, Vec2, vec2};

use super::aircraft::Silhouette;
use super::map::Map;
use super::tracks::Track;
use crate::base::Event;
use crate::gui::draw::labels::{Label, Labels, Text, leader};
use crate::gui::draw::occupancy::Cover;
use crate::gui::draw::text::shortened;
use crate::gui::draw::theme::{BODY, Palette};
use crate::gui::draw::{Figure, Pen, Signal};
use crate::plants::airspace::Chart;
use crate::plants::airspace::chart::{Move, Place};
use crate::plants::airspace::roster::Aircraft;

/// What the supervisor says of one move.
pub struct Clearance {
    pub event: Event,
    /// It is `None` while the verdict is hidden, and the move is for the user to judge.
    pub signal: Option<Signal>,
    /// The paper's symbol for the move, and any signs of warning.
    pub symbol: String,
}

impl Clearance {
    pub fn colour(&self, palette: &Palette) -> Color32 {
        self.signal.map_or(palette.accent, |signal| signal.colour(palette))
    }
}

/// What an aircraft's tag says, besides who it is and where it is bound.
pub struct Tag {
    pub number: u32,
    pub next_move: Option<Event>,
    /// The actions for which it may still wait, if it is waiting to enter.
    pub may_wait: Option<u8>,
    /// The events for which it has stayed where it is, if that matters.
    pub waited: Option<u32>,
    pub is_lit: bool,
    pub is_alerted: bool,
}

/// Some aircraft at one time.
pub struct Traffic<'a> {
    pub chart: &'a Chart,
    pub tracks: Vec<Track>,
    /// The time that the tracks end at, and the time on show, which is earlier while aircraft are on their way.
    pub end: usize,
    pub time: f32,
}

impl<'a> Traffic<'a> {
    /// The aircraft that are there at the `end` of the `tracks`, or have left after the time `since`.
    pub fn of(chart: &'a Chart, mut tracks: Vec<Track>, since: usize, end: usize, time: f32) -> Self {
        tracks.retain(|track| !track.has_left() || track.last_moved() > since);
        Self { chart, tracks, end, time }
    }

    /// Where a track ends. An aircraft that has flown into another stops short, so that both can be seen.
    pub fn last_parameter(&self, track: &Track, map: &Map) -> f32 {
        let is_hit =
            |other: &Track| other.aircraft.place == track.aircraft.place && other.last_moved() < track.last_moved();
        let has_collided = !track.has_left() && self.tracks.iter().any(is_hit);
        track.parameter(self.end as f32)
            - if has_collided { 1.35 * map.projection.radius() / map.projection.side } else { 0.0 }
    }

    pub fn at_rest(&self, track: &Track, map: &Map) -> Silhouette {
        let pose = track.pose(self.last_parameter(track, map), self.chart, map.projection);
        Silhouette { flight: track.aircraft.flight, pose, radius: map.projection.radius() }
    }

    /// The aircraft at the time on show, and how opaque it is. One that comes or leaves fades, and one on the ground is small.
    pub fn in_flight(&self, track: &Track, map: &Map) -> (Silhouette, f32) {
        let (parameter, last) =
            (track.parameter(self.time).min(self.last_parameter(track, map)), track.places.len() as f32 - 1.0);
        let begins_on_the_ground = self.chart.is_on_the_ground(track.places[0].0);
        let pose = track.pose(
            if parameter < 0.0 { parameter * if begins_on_the_ground { 0.3 } else { 0.6 } } else { parameter },
            self.chart,
            map.projection,
        );
        let climb = if begins_on_the_ground { parameter } else { 1.0 };
        let descent =
            if track.has_left() && self.chart.is_on_the_ground(track.aircraft.place) { last - parameter } else { 1.0 };
        let radius = map.projection.radius() * egui::lerp(0.8..=1.0, climb.min(descent).clamp(0.0, 1.0));
        let opacity =
            (1.0 + parameter).min(if track.has_left() { 5.0 * (last - parameter) } else { 1.0 }).clamp(0.0, 1.0);
        (Silhouette { flight: track.aircraft.flight, pose, radius }, opacity)
    }

    /// Keeps labels off each aircraft, and off the whole of its way if it has just moved.
    pub fn occupy(&self, map: &Map, labels: &mut Labels) {
        for track in &self.tracks {
            let last = self.last_parameter(track, map);
            let first = if track.last_moved() == self.end && self.end > 0 { last.ceil() - 1.0 } else { last };
            for step in 0..=4_u8 {
                let parameter = egui::lerp(first..=last, f32::from(step) / 4.0);
                let at = track
                    .pose(if parameter < 0.0 { parameter * 0.6 } else { parameter }, self.chart, map.projection)
                    .at;
                labels.taken.add(Rect::from_pos(at).expand(map.projection.radius() + 1.0), Cover::Never);
            }
        }
    }

    pub fn draw(&self, opacity: f32, map: &Map, figure: &mut Figure) {
        const TRAIL_DOTS: u8 = 7;
        for track in &self.tracks {
            let (silhouette, own) = self.in_flight(track, map);
            let colour = map.palette.aircraft(track.aircraft.number).gamma_multiply(own * opacity);
            let curve = track.curve(self.chart, map.projection);
            let tail = track.parameter(self.time).min(self.last_parameter(track, map))
                - silhouette.radius / map.projection.side;
            for (dot, parameter) in (1..=TRAIL_DOTS)
                .map(|dot| (dot, tail - 0.1 * f32::from(dot)))
                .filter(|&(_, parameter)| parameter > 0.15)
            {
                let freshness = 1.0 - f32::from(dot - 1) / f32::from(TRAIL_DOTS);
                figure.dot(
                    curve.pose(parameter).at,
                    map.projection.stroke() * (0.9 + freshness),
                    colour.gamma_multiply(freshness),
                );
            }
            silhouette.fill(colour, figure);
        }
    }

    /// Draws a vector for an enabled move, and a stop bar for a disabled one. Returns where to click it.
    pub fn clearance(
        &self,
        clearance: &Clearance,
        map: &Map,
        figure: &mut Figure,
        labels: &mut Labels,
    ) -> Option<Rect> {
        let Move::Step { from, to } = self.chart.move_of(clearance.event) else { return None };
        let track = self.tracks.iter().find(|track| track.aircraft.place == from)?;
        let (curve, here) =
            (track.curve_of(track.places.len(), Some(to), self.chart, map.projection), track.places.len() as f32 - 1.0);
        let (radius, stroke, colour) =
            (map.projection.radius(), map.projection.stroke(), clearance.colour(map.palette));
        let per_point = 1.0 / curve.pose(here).at.distance(curve.pose(here + 1.0).at).max(1.0);
        let start = here + (radius + 4.0) * per_point;
        let end = curve.pose(start + (map.projection.side * 0.62 - radius - 4.0) * per_point);
        // The verdict comes into view as the aircraft that has just moved gets there.
        let opacity =
            if track.last_moved() == self.end { (1.0 - 4.0 * (self.end as f32 - self.time)).max(0.0) } else { 1.0 };
        let mut own = Figure::new(figure.bounds);
        let stop_sign = clearance.signal.filter(|&signal| signal != Signal::Enabled);
        let spot = if stop_sign.is_none() {
            let points = curve.points(start, here + (map.projection.side * 0.62 - 4.0 * stroke) * per_point);
            labels.taken.add_line(&points, 2.0 * stroke, Cover::Never);
            own.path(points, Pen::solid(2.3 * stroke, colour).dashed_if(clearance.signal.is_none()));
            own.arrowhead(end.at + end.heading * 2.0 * stroke, end.heading, 8.0 * stroke, colour);
            Rect::from_two_pos(curve.pose(start).at, end.at).expand(4.5 * stroke)
        } else {
            let stop = curve.pose(
                here + (map.projection.side * if self.chart.is_on_the_ground(from) { 0.5 } else { 0.36 })
                    .max(radius + 9.0)
                    * per_point,
            );
            let across = stop.heading.rot90() * radius * 1.05;
            own.segment(stop.at - across, stop.at + across, Pen::solid(2.8 * stroke, colour));
            stop_sign.inspect(|sign| sign.draw(&mut own, stop.at, (radius * 0.42).max(5.5), map.palette));
            Rect::from_two_pos(stop.at - across, stop.at + across)
                .expand2((Vec2::splat(radius * 0.5) - across.abs()).max(Vec2::splat(2.0)))
        };
        labels.taken.add(Rect::from_pos(end.at).expand(4.0 * stroke).intersect(spot), Cover::Never);
        labels.taken.add(spot, if stop_sign.is_none() { Cover::Reluctantly } else { Cover::Never });
        figure.marks.extend(own.moved(|at| at, opacity).marks);
        Some(spot)
    }

    fn tag_lines(&self, aircraft: Aircraft, tag: &Tag, clearance: Option<&Clearance>, map: &Map) -> [Text; 3] {
        let (palette, exit) = (map.palette, Place::Exit(aircraft.exit));
        let is_the_only_field = |other| other == aircraft.exit || !self.chart.is_on_the_ground(Place::Exit(other));
        let lands = self.chart.is_on_the_ground(exit) && (0..self.chart.layout.exits.len()).all(is_the_only_field);
        let goal = if lands { "land".to_owned() } else { shortened(self.chart.title(exit), 10) };
        let verdict = match clearance {
            _ if tag.is_alerted => Text::bold("ALERT", BODY, palette.bad),
            Some(Clearance { signal: Some(Signal::Enabled), symbol, .. }) => {
                Text::small(format!("cleared {symbol}"), palette.good)
            }
            Some(Clearance { signal: Some(Signal::Unproved), .. }) => Text::small("held: no proof", palette.unsure),
            Some(Clearance { signal: Some(Signal::Disabled), symbol, .. }) => {
                Text::small(format!("held {symbol}"), palette.bad)
            }
            Some(Clearance { signal: None, symbol, .. }) => Text::small(format!("clear {symbol}?"), palette.accent),
            // The line is kept for a verdict that is on its way.
            None => Text::small(if tag.next_move.is_some() { " " } else { "" }, palette.faint),
        };
        let time = match (tag.may_wait, tag.waited) {
            (Some(0), _) => Text::small("must go now", palette.unsure),
            (Some(actions), _) => Text::small(format!("may wait {actions}"), palette.text),
            (None, Some(events @ 1..)) => Text::small(format!("waited {events}"), palette.unsure),
            (None, _) => Text::small("", palette.text),
        };
        [Text::bold(format!("{aircraft} ▸ {goal}"), BODY, palette.aircraft(aircraft.number)), verdict, time]
    }

    /// Puts a tag near its aircraft, in full where there is room and otherwise as a name. Returns its place.
    pub fn tag(
        &self,
        tag: &Tag,
        clearances: &[Clearance],
        map: &Map,
        figure: &mut Figure,
        labels: &mut Labels,
    ) -> Option<Rect> {
        const USUAL_WIDTH: f32 = 94.0;
        let track = self.tracks.iter().find(|track| track.aircraft.number == tag.number)?;
        let (rest, colour) = (self.at_rest(track, map), map.palette.aircraft(tag.number));
        let edge = match () {
            () if tag.is_alerted => Pen::solid(2.0, map.palette.bad),
            () if tag.is_lit => Pen::solid(2.0, colour),
            () => Pen::solid(1.0, colour.gamma_multiply(0.4)),
        };
        let lines =
            self.tag_lines(track.aircraft, tag, clearances.iter().find(|own| Some(own.event) == tag.next_move), map);
        let full = Label { least_width: USUAL_WIDTH, ..Label::of(lines).on_a_plate(map.palette.scope, edge) }
            .enlarged(map.projection.text_scale());
        let brief =
            Label::of([Text::bold(track.aircraft.to_string(), BODY, colour)]).on_a_plate(map.palette.scope, edge);
        // The left of the way flown is the outside of the paper's ring, where there is most room.
        let toward = rest.pose.heading.rot90() + vec2(0.01, 0.0);
        let place = (labels.put_beside(&full, rest.rect(), toward, &[6.0, 18.0, 34.0, 56.0, 84.0]))
            .or_else(|| labels.put_beside(&brief, rest.rect(), toward, &[4.0, 14.0, 26.0, 44.0, 70.0, 110.0, 160.0]))?;
        labels.taken.add_line(&[rest.pose.at, place.clamp(rest.pose.at)], 1.0, Cover::Reluctantly);
        let (now, _) = self.in_flight(track, map);
        leader(now.rect().shrink(now.radius * 0.3), place, Pen::solid(1.3, colour.gamma_multiply(0.8)), figure);
        if tag.is_alerted || tag.is_lit {
            brackets(
                now.rect().expand(3.0),
                if tag.is_alerted { map.palette.bad } else { colour },
                map.projection.stroke(),
                figure,
            );
        }
        Some(place)
    }
}

/// The four corners of `rect`.
fn brackets(rect: Rect, colour: Color32, width: f32, figure: &mut Figure) {
    for corner in [rect.left_top(), rect.right_top(), rect.left_bottom(), rect.right_bottom()] {
        let inward = (rect.center() - corner) * 0.4;
        figure.path([corner + vec2(inward.x, 0.0), corner, corner + vec2(0.0, inward.y)], Pen::solid(width, colour));
    }
}
