//! The curves that aircraft fly. Each is a quadratic B-spline through the middles of the places on the way.

use egui::{Pos2, Vec2};

use super::projection::Projection;
use crate::base::Event;
use crate::plants::airspace::Chart;
use crate::plants::airspace::chart::{Move, Place};
use crate::plants::airspace::roster::{Aircraft, Roster};

#[derive(Clone, Copy)]
pub struct Pose {
    pub at: Pos2,
    /// A unit vector.
    pub heading: Vec2,
}

/// A curve whose parameter is 0 at its first point, 1 at its second, and so on. Past its ends it goes straight on.
pub struct Curve(pub Vec<Pos2>);

impl Curve {
    pub fn through(places: impl IntoIterator<Item = Place>, chart: &Chart, projection: Projection) -> Self {
        Self(places.into_iter().map(|place| projection.place(chart, place)).collect())
    }

    fn point(&self, index: isize) -> Pos2 {
        let last = self.0.len() - 1;
        match usize::try_from(index) {
            Ok(index) if index <= last => self.0[index],
            Ok(index) => self.0[last] + (self.0[last] - self.0[last.saturating_sub(1)]) * (index - last) as f32,
            Err(_) => self.0[0] + (self.0[last.min(1)] - self.0[0]) * index as f32,
        }
    }

    pub fn pose(&self, parameter: f32) -> Pose {
        let [before, middle, after] = [-1, 0, 1].map(|offset| self.point(parameter.round() as isize + offset));
        let share = parameter - parameter.round() + 0.5;
        let (one, other) = (before.lerp(middle, 0.5 + share / 2.0), middle.lerp(after, share / 2.0));
        // At the tip of a turn straight back, the curve itself has no direction.
        let heading =
            [other - one, after - middle, Vec2::X].into_iter().find(|way| way.length() > 0.01).unwrap_or(Vec2::X);
        Pose { at: one.lerp(other, share), heading: heading.normalized() }
    }

    pub fn points(&self, from: f32, to: f32) -> Vec<Pos2> {
        let steps = ((to - from).abs() * 10.0).ceil().max(1.0);
        (0..=steps as u16).map(|step| self.pose(egui::lerp(from..=to, f32::from(step) / steps)).at).collect()
    }
}

/// Where one aircraft has been. Time counts events, from the start of what is followed.
#[derive(Clone)]
pub struct Track {
    /// The aircraft, at the last place of its track.
    pub aircraft: Aircraft,
    /// Each place, with the time at which the aircraft reached it.
    pub places: Vec<(Place, usize)>,
}

impl Track {
    /// The tracks of the aircraft in `roster`, and of those that come, over `events`.
    pub fn all(chart: &Chart, roster: &Roster, events: &[Event]) -> Vec<Self> {
        let begin = |aircraft: Aircraft, time| Self { aircraft, places: vec![(aircraft.place, time)] };
        let mut tracks = Vec::from_iter(roster.aircraft.iter().map(|&aircraft| begin(aircraft, 0)));
        let mut roster = roster.clone();
        for (time, kind) in (1..).zip(events.iter().map(|&event| chart.move_of(event))) {
            match (kind, roster.subject(chart, kind)) {
                (Move::Step { to, .. }, Some(subject)) => {
                    for track in tracks.iter_mut().filter(|track| track.aircraft.number == subject.number) {
                        track.aircraft.place = to;
                        track.places.push((to, time));
                    }
                }
                (_, subject) => tracks.extend(subject.map(|aircraft| begin(aircraft, time))),
            }
            roster.apply(chart, kind);
        }
        tracks
    }

    pub fn last_moved(&self) -> usize {
        self.places.last().map_or(0, |&(_, time)| time)
    }

    pub fn has_left(&self) -> bool {
        matches!(self.aircraft.place, Place::Exit(_))
    }

    /// The parameter of the track's curve at `time`. It is below 0 while the aircraft is flying in, and -1 before that.
    pub fn parameter(&self, time: f32) -> f32 {
        let done = |&(_, reached): &(Place, usize)| (time + 1.0 - reached as f32).clamp(0.0, 1.0);
        self.places.iter().map(done).sum::<f32>() - 1.0
    }

    /// The curve through the first `count` places, and then on to `next`, or else by the most direct way.
    pub fn curve_of(&self, count: usize, next: Option<Place>, chart: &Chart, projection: Projection) -> Curve {
        let direct = chart.onward(self.places[count - 1].0, self.aircraft.exit).first().map(|step| step.to);
        Curve::through(self.places[..count].iter().map(|&(place, _)| place).chain(next.or(direct)), chart, projection)
    }

    pub fn curve(&self, chart: &Chart, projection: Projection) -> Curve {
        self.curve_of(self.places.len(), None, chart, projection)
    }

    /// The pose at a `parameter`. An aircraft waits as if for the most direct way, and eases from there into the way taken.
    pub fn pose(&self, parameter: f32, chart: &Chart, projection: Projection) -> Pose {
        let (curve, start) = (self.curve(chart, projection), parameter.floor().max(0.0));
        let waiting = self.curve_of(start as usize + 1, None, chart, projection).pose(start);
        let (taken, now, left) = (curve.pose(start), curve.pose(parameter), 1.0 - (parameter - start).max(0.0));
        let heading = now.heading + (waiting.heading - taken.heading) * left;
        Pose { at: now.at + (waiting.at - taken.at) * left, heading: Vec2::angled(heading.angle()) }
    }
}
