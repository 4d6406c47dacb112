//! What can go wrong on a scope, and what has. All that is only possible is hollow or dashed, and all that is real is solid.

use std::f32::consts::TAU;

use egui::{Color32, Pos2, Rect, Vec2};

use super::map::Map;
use super::tracks::Track;
use super::traffic::Traffic;
use crate::base::text::counted;
use crate::gui::draw::labels::{Label, Labels, Text, leader};
use crate::gui::draw::occupancy::Cover;
use crate::gui::draw::{Figure, Pen};
use crate::plants::airspace::Chart;
use crate::plants::airspace::chart::Place;
use crate::plants::airspace::charted::Breach;

const CAPTION: f32 = 16.0;

/// How a line ends badly, and where.
#[derive(Clone, Copy)]
pub struct Failure {
    pub place: Place,
    pub name: &'static str,
}

impl Failure {
    pub fn of(breach: Breach, chart: &Chart) -> Self {
        let (place, name) = match breach {
            Breach::Collision { cell } => (Place::Cell(cell), "collision"),
            Breach::ExitTooSoon { exit } if chart.is_on_the_ground(Place::Exit(exit)) => {
                (Place::Exit(exit), "lands too soon")
            }
            Breach::ExitTooSoon { exit } => (Place::Exit(exit), "leaves too soon"),
            Breach::Late(waiting) => (Place::Entry(waiting.journey.entry), "waits too long"),
        };
        Self { place, name }
    }

    /// The circle round the aircraft that are at the place.
    fn site(self, traffic: &Traffic, map: &Map) -> Rect {
        let there = traffic.tracks.iter().filter(|track| track.aircraft.place == self.place);
        let spots = Vec::from_iter(there.map(|track| traffic.at_rest(track, map).pose.at));
        let centre = if spots.is_empty() {
            map.projection.place(traffic.chart, self.place)
        } else {
            Rect::from_points(&spots).center()
        };
        Rect::from_pos(centre).expand(map.projection.radius() * if spots.len() > 1 { 2.1 } else { 1.6 })
    }

    /// Draws a breach that has happened, as a burst that opens when the aircraft gets there.
    pub fn burst(self, traffic: &Traffic, map: &Map, figure: &mut Figure, labels: &mut Labels) {
        const RAYS: u8 = 11;
        let (site, palette) = (self.site(traffic, map), map.palette);
        let radius = site.width() * 0.62 * (1.0 - 2.5 * (traffic.end as f32 - traffic.time)).max(0.0);
        for (share, colour) in [(1.0, palette.bad), (0.62, palette.wash(palette.bad))] {
            let at = |turn: f32, reach: f32| {
                site.center() + Vec2::angled(TAU * turn / f32::from(RAYS)) * radius * reach * share
            };
            figure.dot(site.center(), radius * 0.68 * share, colour);
            for ray in (0..RAYS).map(f32::from) {
                figure.polygon(
                    [at(ray - 0.5, 0.66), at(ray, 1.0 + 0.12 * (ray * 2.4).sin()), at(ray + 0.5, 0.66)],
                    colour,
                );
            }
        }
        labels.taken.add(site, Cover::Never);
        let caption = Label::of([Text::bold(self.name.to_uppercase(), CAPTION, palette.screen)])
            .on_a_plate(palette.bad, Pen::NONE);
        labels.put_beside(&caption, site, Vec2::Y, &[8.0, 24.0, 50.0, 90.0]);
    }
}

/// Aircraft in a possible future.
pub struct Ghosts<'a> {
    pub traffic: Traffic<'a>,
    /// The other aircraft of a long line, which are shown only while it is being flown.
    pub passing: Vec<Track>,
    /// The time at which the future leaves the present.
    pub now: usize,
    pub failure: Option<Failure>,
    /// Whether the window is too short to see the failure.
    pub is_past_the_horizon: bool,
}

impl Ghosts<'_> {
    fn colour(&self, map: &Map) -> Color32 {
        if self.is_past_the_horizon { map.palette.unsure } else { map.palette.bad }
    }

    /// The ways that the ghosts fly, and the ring in which they meet. They go under the aircraft.
    pub fn ways(&self, map: &Map, figure: &mut Figure, labels: &mut Labels) {
        let (traffic, stroke) = (&self.traffic, map.projection.stroke());
        if let Some(failure) = self.failure {
            let (site, colour) = (failure.site(traffic, map), self.colour(map));
            figure.circle(
                site.center(),
                site.width() / 2.0,
                colour.gamma_multiply(0.16),
                Pen::solid(1.3 * stroke, colour).dashed_if(true),
            );
            labels.taken.add(site.shrink(site.width() * 0.08), Cover::Never);
        }
        for track in &traffic.tracks {
            let (from, last) = (
                track.parameter(self.now as f32).max(0.0) + map.projection.radius() / map.projection.side,
                traffic.last_parameter(track, map),
            );
            let (curve, until) = (track.curve(traffic.chart, map.projection), track.parameter(traffic.time).min(last));
            labels.taken.add_line(&curve.points(from, last), 2.0, Cover::Reluctantly);
            if until > from {
                figure.path(
                    curve.points(from, until),
                    Pen::solid(1.3 * stroke, map.palette.aircraft(track.aircraft.number)).dashed_if(true),
                );
            }
            labels.taken.add(traffic.at_rest(track, map).rect(), Cover::Never);
        }
    }

    pub fn draw(&self, are_alone: bool, map: &Map, figure: &mut Figure) {
        // An aircraft that stays where it is in the line needs no ghost, unless ghosts are all that is shown.
        for track in
            self.traffic.tracks.iter().chain(&self.passing).filter(|track| are_alone || track.last_moved() > self.now)
        {
            let (silhouette, opacity) = self.traffic.in_flight(track, map);
            let is_at_fault = track.last_moved() == self.traffic.end && self.failure.is_some();
            let opacity = if is_at_fault && track.parameter(self.traffic.time) >= 0.0 { 1.0 } else { opacity };
            let [colour, inside] =
                [map.palette.aircraft(track.aircraft.number), map.palette.scope].map(|own| own.gamma_multiply(opacity));
            silhouette.outline(colour, inside, figure);
        }
    }

    /// Says what the failure is, and how far off.
    pub fn caption(&self, map: &Map, figure: &mut Figure, labels: &mut Labels) {
        let Some(failure) = self.failure else { return };
        let (site, colour) = (failure.site(&self.traffic, map), self.colour(map));
        let lines = [
            Text::bold(failure.name, CAPTION, colour),
            Text::small(format!("in {}", counted(self.traffic.end - self.now, "event")), colour),
            Text::small(if self.is_past_the_horizon { "past the horizon" } else { "" }, colour),
        ];
        let caption = Label::of(lines)
            .enlarged(map.projection.text_scale())
            .on_a_plate(map.palette.scope, Pen::solid(1.3, colour).dashed_if(true));
        let inward = figure.bounds.center() - site.center();
        if let Some(place) = labels.put_beside(&caption, site, inward, &[2.0, 16.0, 36.0, 64.0, 100.0, 150.0]) {
            leader(site, place, Pen::solid(1.3, colour), figure);
        }
    }

    /// Names each ghost that has room for a name.
    pub fn names(&self, are_alone: bool, map: &Map, labels: &mut Labels) {
        for track in
            self.traffic.tracks.iter().filter(|track| !track.has_left() && (are_alone || track.last_moved() > self.now))
        {
            let rest = self.traffic.at_rest(track, map);
            let name =
                Label::of([Text::small(track.aircraft.to_string(), map.palette.aircraft(track.aircraft.number))]);
            labels.put_beside(&name, rest.rect(), rest.pose.heading.rot90(), &[2.0, 14.0, 26.0]);
        }
    }
}

/// Joins the aircraft that an alert concerns.
pub fn join(spots: &[Pos2], map: &Map, figure: &mut Figure) {
    for pair in spots.windows(2) {
        let clear =
            (pair[1] - pair[0]).normalized() * (map.projection.radius() * 1.5).min(pair[0].distance(pair[1]) / 2.0);
        figure.segment(pair[0] + clear, pair[1] - clear, Pen::solid(map.projection.stroke(), map.palette.bad));
    }
}
