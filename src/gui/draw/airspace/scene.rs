//! A whole scope: the map, the traffic, the danger and the labels, in that order from the bottom up.

use egui::{Align2, Color32, Rect, Vec2};
use indexmap::IndexSet;

use super::aircraft::Silhouette;
use super::danger::{self, Failure, Ghosts};
use super::map::Map;
use super::ports::Ports;
use super::projection::Projection;
use super::tracks::{Curve, Pose};
use super::traffic::{Clearance, Tag, Traffic};
use crate::base::{Alphabet, Event};
use crate::gui::draw::key::Sample;
use crate::gui::draw::labels::{Label, Labels, Text};
use crate::gui::draw::theme::{Medium, Palette};
use crate::gui::draw::{Figure, Pen, Signal};
use crate::plants::airspace::Chart;
use crate::plants::airspace::chart::{Move, Place};
use crate::plants::airspace::roster::{Aircraft, Flight};

pub struct Scene<'a> {
    pub chart: &'a Chart,
    pub alphabet: &'a Alphabet,
    pub ports: Ports<'a>,
    pub traffic: Traffic<'a>,
    pub clearances: Vec<Clearance>,
    pub tags: Vec<Tag>,
    pub ghosts: Option<Ghosts<'a>>,
    /// A line that says which future the ghosts are in, when they take the place of the traffic.
    pub what_if: Option<String>,
    /// The rule that has just been broken.
    pub breach: Option<Failure>,
    /// The cells that an error puts at risk.
    pub at_risk: Vec<usize>,
    /// The cells in which the supervisor can't tell whether there is an aircraft.
    pub uncertain: Vec<usize>,
}

/// Something on a scope that can be clicked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    Entry(usize),
    /// The button that announces an aircraft by this event.
    Journey(Event),
    Aircraft(Aircraft),
    Tag(Aircraft),
    Move(Event),
}

impl Scene<'_> {
    /// The scope as it fills `room`, and what can be clicked on it.
    pub fn figure(&self, room: Rect, palette: &Palette) -> (Figure, Vec<(Target, Rect)>) {
        let map = &Map { projection: Projection::of(self.chart, room), palette };
        let (mut figure, mut labels) = (Figure::new(room), Labels::within(room));
        let mut targets = self.map(map, &mut figure, &mut labels);
        self.traffic.occupy(map, &mut labels);
        self.ghosts.iter().for_each(|ghosts| ghosts.ways(map, &mut figure, &mut labels));
        self.breach.inspect(|breach| breach.burst(&self.traffic, map, &mut figure, &mut labels));
        let mut vectors = Figure::new(room);
        for clearance in &self.clearances {
            let spot = self.traffic.clearance(clearance, map, &mut vectors, &mut labels);
            targets.extend(
                spot.or_else(|| self.hold(clearance, map, &mut labels))
                    .map(|spot| (Target::Move(clearance.event), spot)),
            );
        }
        if let Some(words) = &self.what_if {
            let note = Label::of([Text::small(words, palette.accent)])
                .on_a_plate(palette.scope, Pen::solid(1.3, palette.accent).dashed_if(true));
            let edges =
                [Align2::CENTER_TOP, Align2::CENTER_BOTTOM, Align2::LEFT_TOP, Align2::RIGHT_TOP, Align2::LEFT_BOTTOM];
            labels.put(&note, edges.map(|edge| edge.align_size_within_rect(note.size(), room.shrink(3.0))));
        }
        // Each label has its place before any that may move further off to find one.
        targets
            .extend(self.ports.label(map, &mut labels).into_iter().map(|(event, spot)| (Target::Journey(event), spot)));
        self.ghosts.iter().for_each(|ghosts| ghosts.caption(map, &mut figure, &mut labels));
        for tag in &self.tags {
            let Some(track) = self.traffic.tracks.iter().find(|track| track.aircraft.number == tag.number) else {
                continue;
            };
            targets.push((Target::Aircraft(track.aircraft), self.traffic.at_rest(track, map).rect()));
            let place = self.traffic.tag(tag, &self.clearances, map, &mut figure, &mut labels);
            targets.extend(place.map(|place| (Target::Tag(track.aircraft), place)));
        }
        self.ghosts.iter().for_each(|ghosts| ghosts.names(self.what_if.is_some(), map, &mut labels));

        let is_alerted = |number| self.tags.iter().any(|tag| tag.number == number && tag.is_alerted);
        let alerted = self.traffic.tracks.iter().filter(|track| is_alerted(track.aircraft.number));
        danger::join(
            &Vec::from_iter(alerted.map(|track| self.traffic.in_flight(track, map).0.pose.at)),
            map,
            &mut figure,
        );
        figure.marks.extend(vectors.marks);
        // Whichever the picture is about goes on top: the aircraft that are there, or the ghosts of a what-if.
        let is_a_what_if = self.what_if.is_some();
        self.ghosts.iter().filter(|_| !is_a_what_if).for_each(|ghosts| ghosts.draw(false, map, &mut figure));
        self.traffic.draw(if is_a_what_if { 0.22 } else { 1.0 }, map, &mut figure);
        self.ghosts.iter().filter(|_| is_a_what_if).for_each(|ghosts| ghosts.draw(true, map, &mut figure));
        figure.marks.extend(labels.figure.marks);
        (figure, targets)
    }

    fn map(&self, map: &Map, figure: &mut Figure, labels: &mut Labels) -> Vec<(Target, Rect)> {
        let (cells, palette) = (&self.chart.layout.cells, map.palette);
        figure.rect(figure.bounds, 8.0, palette.scope, Pen::NONE);
        cells
            .iter()
            .enumerate()
            .for_each(|(cell, &(_, square))| map.sector_floor(square, self.at_risk.contains(&cell), figure));
        // The rings reach past the scope, which only a screen clips.
        if palette.medium == Medium::Screen {
            map.range_rings(figure);
        }
        cells.iter().for_each(|(name, square)| map.sector(*square, name, figure, labels));
        self.routes(map, figure, labels);
        self.ports.draw(map, figure, labels);
        for rect in self.uncertain.iter().map(|&cell| map.projection.rect(cells[cell].1)) {
            figure.circle(
                rect.center(),
                rect.width() * 0.32,
                Color32::TRANSPARENT,
                Pen::solid(2.0, palette.unsure).dashed_if(true),
            );
            let maybe = Label::of([Text::small("maybe", palette.unsure)]);
            labels.put(&maybe, [Align2::RIGHT_BOTTOM.align_size_within_rect(maybe.size(), rect.shrink(3.0))]);
        }
        (0..self.ports.entries.len())
            .map(|entry| (Target::Entry(entry), self.ports.rect(Place::Entry(entry), map)))
            .collect()
    }

    /// Every way through each place that some aircraft may take. A step that the supervisor can't see is dashed.
    fn routes(&self, map: &Map, figure: &mut Figure, labels: &mut Labels) {
        let (chart, layout, stroke) = (self.chart, &self.chart.layout, map.projection.stroke());
        let mut turns = IndexSet::<_, foldhash::fast::FixedState>::default();
        for from in (0..layout.entries.len()).map(Place::Entry).chain((0..layout.cells.len()).map(Place::Cell)) {
            for (exit, step) in
                (0..layout.exits.len()).flat_map(|exit| chart.onward(from, exit).iter().map(move |step| (exit, step)))
            {
                turns.extend(matches!(from, Place::Entry(_)).then_some([None, Some(step.event)]));
                turns.extend(matches!(step.to, Place::Exit(_)).then_some([Some(step.event), None]));
                turns.extend(chart.onward(step.to, exit).iter().map(|next| [Some(step.event), Some(next.event)]));
            }
        }
        let pen = |event| match self.alphabet.is_observable(event) {
            true => Pen::solid(stroke, map.ink(0.5)),
            false => Pen::solid(stroke, map.palette.unsure).dashed_if(true),
        };
        for events in turns {
            let ends = |&event: &Event| {
                if let Move::Step { from, to } = chart.move_of(event) { vec![from, to] } else { Vec::new() }
            };
            let mut places = Vec::from_iter(events.iter().flatten().flat_map(ends));
            places.dedup();
            let curve = Curve::through(places, chart, map.projection);
            map.turn(&curve, usize::from(events[0].is_some()), events.map(|event| event.map(pen)), figure, labels);
        }
    }

    /// The move in which nobody moves, which has a plate in place of a vector.
    fn hold(&self, clearance: &Clearance, map: &Map, labels: &mut Labels) -> Option<Rect> {
        let sign = clearance.signal.map_or('?', |signal| if signal == Signal::Enabled { '✓' } else { '✗' });
        let colour = clearance.colour(map.palette);
        let plate = Label::of([Text::small(format!("{sign} all hold"), colour)])
            .on_a_plate(map.palette.scope, Pen::solid(1.3, colour));
        let corners =
            [Align2::LEFT_TOP, Align2::RIGHT_TOP, Align2::LEFT_BOTTOM, Align2::RIGHT_BOTTOM, Align2::LEFT_CENTER];
        let spots = corners.map(|corner| corner.align_size_within_rect(plate.size(), labels.figure.bounds.shrink(6.0)));
        (self.chart.move_of(clearance.event) == Move::Hold).then(|| labels.put(&plate, spots))?
    }
}

/// What the signs on a scope mean.
pub fn key(has_attitudes: bool) -> Vec<(Sample, &'static str)> {
    fn vector(figure: &mut Figure, rect: Rect, palette: &Palette) {
        figure.segment(rect.left_center(), rect.right_center() - 6.0 * Vec2::X, Pen::solid(3.0, palette.good));
        figure.arrowhead(rect.right_center(), Vec2::X, 10.0, palette.good);
    }
    fn ghost(figure: &mut Figure, rect: Rect, palette: &Palette) {
        let pose = Pose { at: rect.center(), heading: Vec2::X };
        Silhouette { flight: Flight::Arrival, pose, radius: 9.0 }.outline(palette.text, palette.panel, figure);
    }
    let unproved = has_attitudes.then_some((Sample::Signal(Signal::Unproved), "no proof"));
    let moves = [(Sample::Drawn(22.0, vector), "cleared"), (Sample::Signal(Signal::Disabled), "held")];
    moves.into_iter().chain(unproved).chain([(Sample::Drawn(18.0, ghost), "could happen")]).collect()
}
