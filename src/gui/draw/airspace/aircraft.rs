//! The aircraft in an airspace's figure, on their way from where they were before the last event.

use egui::emath::{Rot2, easing};
use egui::{Align2, Color32, Pos2, vec2};

use super::geometry::{arrow_ends, place_centre};
use crate::gui::draw::figure::{Figure, Pen, shortened};
use crate::gui::draw::theme::Palette;
use crate::plants::airspace::Chart;
use crate::plants::airspace::chart::Place;
use crate::plants::airspace::roster::{Aircraft, Flight, Roster};
use crate::plants::world::Waits;

pub struct Traffic<'a> {
    pub chart: &'a Chart,
    pub from: &'a Roster,
    pub roster: &'a Roster,
    /// How far aircraft have come from `from`, 0 to 1.
    pub progress: f32,
    /// The aircraft of the future that the pointer is on.
    pub ghosts: Option<&'a Roster>,
    /// How long each part has waited, if that is to be shown.
    pub waits: Option<&'a Waits>,
}

fn own_colour(aircraft: &Aircraft, palette: &Palette) -> Color32 {
    if aircraft.flight == Flight::Arrival { palette.arrival } else { palette.departure }
}

fn same(roster: &Roster, aircraft: &Aircraft) -> Option<Aircraft> {
    roster.aircraft.iter().find(|other| (other.number, other.flight) == (aircraft.number, aircraft.flight)).copied()
}

impl Traffic<'_> {
    /// Where an aircraft is drawn, and whether it is alone there. After a collision two share a cell, and both must show.
    fn spot(&self, roster: &Roster, aircraft: &Aircraft) -> (Pos2, bool) {
        let other =
            roster.aircraft.iter().find(|other| other.place == aircraft.place && other.number != aircraft.number);
        let aside = other.map_or(0.0, |other| if other.number < aircraft.number { 20.0 } else { -20.0 });
        (place_centre(self.chart, aircraft.place) + vec2(aside, 0.0), other.is_none())
    }

    /// The aircraft whose numbers are `at_risk` are red.
    pub fn draw(&self, at_risk: &[u32], figure: &mut Figure, palette: &Palette) {
        let (chart, progress) = (self.chart, easing::cubic_out(self.progress));
        for gone in self.from.aircraft.iter().filter(|aircraft| progress < 1.0 && same(self.roster, aircraft).is_none())
        {
            let to = gone.onward(chart).first().map_or(gone.place, |step| step.to);
            let at = place_centre(chart, gone.place).lerp(place_centre(chart, to), progress);
            self.silhouette(figure, gone, at, own_colour(gone, palette).gamma_multiply(1.0 - progress));
        }
        for aircraft in &self.roster.aircraft {
            let (to, has_room) = self.spot(self.roster, aircraft);
            let at =
                same(self.from, aircraft).map_or(to, |before| place_centre(chart, before.place).lerp(to, progress));
            let colour = if at_risk.contains(&aircraft.number) { palette.bad } else { own_colour(aircraft, palette) };
            self.silhouette(
                figure,
                aircraft,
                at,
                colour.gamma_multiply(if self.ghosts.is_some() { 0.15 } else { 1.0 }),
            );
            if self.ghosts.is_some() {
                continue;
            }
            self.tag(figure, aircraft, at, colour, has_room);
            if let Some(events @ 1..) = self.waits.and_then(|waits| waits.of(chart.part(aircraft.place)?)) {
                // The plate keeps clear of the arrow of a move that leads upward.
                let goes_up = self.onward_arrows(aircraft).any(|(tail, tip)| tip.y < tail.y - 1.0);
                figure.plate(
                    at + vec2(0.0, if goes_up { 48.0 } else { -13.0 } - self.lift(aircraft)),
                    Align2::CENTER_BOTTOM,
                    10.0,
                    palette.unsure,
                    palette.screen,
                    format!("waited {events}"),
                );
            }
        }
        let Some(ghosts) = self.ghosts else { return };
        for ghost in &ghosts.aircraft {
            let (at, has_room) = self.spot(ghosts, ghost);
            let colour = if has_room { own_colour(ghost, palette) } else { palette.bad };
            let ring = Pen::solid(1.2, colour).dashed_if(true);
            figure.circle(at - vec2(0.0, self.lift(ghost)), 19.0, Color32::TRANSPARENT, ring);
            self.silhouette(figure, ghost, at, palette.tint(colour, 0.65));
            self.tag(figure, ghost, at + vec2(0.0, 4.0), colour, false);
        }
    }

    /// How far above its place an aircraft is drawn, to leave room for its tag.
    fn lift(&self, aircraft: &Aircraft) -> f32 {
        if self.chart.is_on_the_ground(aircraft.place) { 0.0 } else { 9.0 }
    }

    /// The tail and the tip of the arrow of each step that an aircraft may take next.
    fn onward_arrows(&self, aircraft: &Aircraft) -> impl Iterator<Item = (Pos2, Pos2)> {
        let steps = aircraft.onward(self.chart).iter();
        steps.filter_map(|step| arrow_ends(self.chart, self.chart.move_of(step.event)))
    }

    /// Arrivals have straight wings and departures swept ones, so that colour is not the only difference.
    fn silhouette(&self, figure: &mut Figure, aircraft: &Aircraft, at: Pos2, colour: Color32) {
        let next = self.onward_arrows(aircraft).next();
        let heading = Rot2::from_angle(next.map_or(0.0, |(tail, tip)| (tip - tail).angle()));
        let place = |(x, y): (f32, f32)| at - vec2(0.0, self.lift(aircraft)) + heading * vec2(x, y);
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

    fn tag(&self, figure: &mut Figure, aircraft: &Aircraft, at: Pos2, colour: Color32, has_room: bool) {
        let goes_without_saying = match aircraft.place {
            Place::Entry(entry) => aircraft.flight == Flight::Arrival && self.chart.journeys_from(entry).len() == 1,
            _ => false,
        };
        let text = match has_room && !goes_without_saying {
            true => format!("{aircraft} → {}", shortened(self.chart.title(Place::Exit(aircraft.exit)), 9)),
            false => aircraft.to_string(),
        };
        let size = if text.chars().count() > 12 { 9.0 } else { 10.5 };
        figure.bold_text(at + vec2(0.0, 18.0 - self.lift(aircraft)), Align2::CENTER_TOP, size, colour, text);
    }
}
