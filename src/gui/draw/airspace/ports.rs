//! The entries and exits of an airspace in a run: whether each is open, and the buttons that send in an aircraft.

use egui::{Rect, Vec2, vec2};

use super::map::Map;
use crate::base::Event;
use crate::base::text::capitalised;
use crate::gui::draw::labels::{Label, Labels, Text};
use crate::gui::draw::occupancy::{Cover, around};
use crate::gui::draw::text::{SMALL, shortened};
use crate::gui::draw::theme::Medium;
use crate::gui::draw::{Figure, Pen};
use crate::plants::airspace::Chart;
use crate::plants::airspace::chart::Place;
use crate::plants::airspace::charted::Refusal;

/// Below this side of a square, only the names of ports are written. Pointing at one tells the rest.
const LEAST_SIDE_FOR_DETAILS: f32 = 60.0;
const NEAR: [f32; 2] = [4.0, 16.0];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EntryStatus {
    Open,
    Refusing(Refusal),
    /// A rule has been broken, or the picture is of another moment.
    Unknown,
}

pub struct Ports<'a> {
    pub chart: &'a Chart,
    pub entries: Vec<EntryStatus>,
    /// For how many actions each exit stays closed.
    pub exits: Vec<u8>,
}

impl Ports<'_> {
    fn all(&self) -> impl Iterator<Item = Place> {
        (0..self.entries.len()).map(Place::Entry).chain((0..self.exits.len()).map(Place::Exit))
    }

    /// Whether a place is an exit that is drawn as part of a runway.
    fn shares_a_runway(&self, place: Place) -> bool {
        let entry = self.chart.layout.entry_at(self.chart.square(place));
        matches!(place, Place::Exit(_))
            && self.chart.is_on_the_ground(place)
            && entry.is_some_and(|entry| self.chart.is_a_runway[entry])
    }

    pub fn rect(&self, place: Place, map: &Map) -> Rect {
        let at = map.projection.place(self.chart, place);
        match place {
            _ if self.chart.is_on_the_ground(place) => {
                map.runway_rect(at, map.projection.heading_at(self.chart, place)).union(map.gate_rect(at))
            }
            Place::Exit(_) => Rect::from_pos(at).expand(map.projection.radius() * 0.6),
            Place::Entry(_) | Place::Cell(_) => map.gate_rect(at),
        }
    }

    pub fn draw(&self, map: &Map, figure: &mut Figure, labels: &mut Labels) {
        for place in self.all().filter(|&place| !self.shares_a_runway(place)) {
            let (at, heading) = (map.projection.place(self.chart, place), map.projection.heading_at(self.chart, place));
            match place {
                _ if self.chart.is_on_the_ground(place) => map.runway(at, heading, figure),
                Place::Exit(exit) => map.exit(at, heading, self.exits[exit] > 0, figure),
                Place::Entry(entry) => map.gate(at, heading, self.is_open(entry), figure),
                Place::Cell(_) => {}
            }
            labels.taken.add(self.rect(place, map), Cover::Never);
        }
    }

    fn is_open(&self, entry: usize) -> bool {
        self.entries[entry] == EntryStatus::Open && !self.chart.journeys_from(entry).is_empty()
    }

    /// What a port says of itself, unless it is open. One at which an aircraft waits leaves the word to that aircraft.
    fn status(&self, place: Place) -> String {
        match place {
            Place::Exit(exit) if self.exits[exit] > 0 => format!("shut for {}", self.exits[exit]),
            Place::Entry(entry) => match self.entries[entry] {
                EntryStatus::Refusing(Refusal::QueueTaken(waiting)) if waiting.journey.entry != entry => {
                    "not now".to_owned()
                }
                EntryStatus::Refusing(Refusal::Closed { actions }) => format!("shut for {actions}"),
                EntryStatus::Refusing(Refusal::Full { .. }) => "sky is full".to_owned(),
                _ => String::new(),
            },
            Place::Exit(_) | Place::Cell(_) => String::new(),
        }
    }

    /// Writes the names and the statuses. Returns a button for each exit of each entry that has a choice of them.
    pub fn label(&self, map: &Map, labels: &mut Labels) -> Vec<(Event, Rect)> {
        let (chart, palette, has_room) = (self.chart, map.palette, map.projection.side >= LEAST_SIDE_FOR_DETAILS);
        for place in self.all() {
            let is_shared = matches!(place, Place::Exit(_)) && chart.layout.entry_at(chart.square(place)).is_some();
            let (rect, status) = (self.rect(place, map), if has_room { self.status(place) } else { String::new() });
            let outward = rect.center() - map.projection.centre(chart.square(place));
            let name = match place {
                Place::Exit(_) if self.shares_a_runway(place) => {
                    if status.is_empty() { continue } else { "Landing" }.to_owned()
                }
                Place::Exit(_) if is_shared && chart.name(place) != chart.title(place) => "Exit".to_owned(),
                _ => capitalised(&shortened(chart.title(place), 14)),
            };
            let has_an_exit_above = |exit: Place| {
                chart.square(exit) == chart.square(place) && map.projection.place(chart, exit).y < rect.center().y - 1.0
            };
            let toward = match () {
                () if outward != Vec2::ZERO => vec2(-map.projection.heading_at(chart, place).x, outward.y.signum()),
                () if (0..self.exits.len()).map(Place::Exit).any(has_an_exit_above) => Vec2::Y,
                () => -Vec2::Y,
            };
            let mut lines = [Text::bold(name, SMALL, palette.map), Text::small(status, palette.faint)];
            // The name stays next to the port while the status comes and goes.
            if toward.y < 0.0 {
                lines.reverse();
            }
            labels.put_beside(&Label::of(lines), rect, toward, &NEAR);
        }
        let has_buttons = |&entry: &usize| {
            has_room
                && palette.medium == Medium::Screen
                && (chart.is_a_runway[entry] || chart.journeys_from(entry).len() > 1)
        };
        (0..self.entries.len()).filter(has_buttons).flat_map(|entry| self.buttons(entry, map, labels)).collect()
    }

    fn buttons(&self, entry: usize, map: &Map, labels: &mut Labels) -> Vec<(Event, Rect)> {
        const GAP: f32 = 3.0;
        let (palette, journeys) = (map.palette, self.chart.journeys_from(entry));
        let button = |exit: usize| {
            let words = format!("+ {}", shortened(self.chart.title(Place::Exit(exit)), 10));
            match self.is_open(entry) {
                true => Label::of([Text::small(words, palette.text)])
                    .on_a_plate(palette.tint(palette.accent, 0.2), Pen::solid(1.2, palette.accent)),
                false => Label::of([Text::small(words, palette.faint)])
                    .on_a_plate(palette.scope, Pen::solid(1.0, map.ink(0.3))),
            }
        };
        let buttons = Vec::from_iter(journeys.iter().map(|(_, journey)| button(journey.exit)));
        let (each, rect) =
            (buttons.iter().map(Label::size).fold(Vec2::ZERO, Vec2::max), self.rect(Place::Entry(entry), map));
        let fits_in_a_row = (each.x + GAP) * buttons.len() as f32 <= map.projection.side + 6.0;
        let stride = if fits_in_a_row { vec2(each.x + GAP, 0.0) } else { vec2(0.0, each.y + GAP) };
        let size = each + stride * (buttons.len() as f32 - 1.0);
        let Some(block) = labels.taken.take(around(rect, size, Vec2::Y, &NEAR)) else { return Vec::new() };
        let places = (0_u8..).map(|index| Rect::from_min_size(block.min + stride * f32::from(index), each));
        buttons.iter().zip(places.clone()).for_each(|(button, place)| button.draw(place, &mut labels.figure));
        journeys.into_iter().map(|(event, _)| event).zip(places).collect()
    }
}
