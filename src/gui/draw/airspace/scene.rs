//! An airspace's places, with their states, and the supervisor's verdict on each move.

use egui::{Align2, Color32, Rect, Vec2, vec2};

use super::aircraft::Traffic;
use super::geometry::{self, arrow_ends, cell_rect, centre, gate_rect, journey_rect, runway_rect};
use crate::base::text::capitalised;
use crate::base::{Alphabet, Event};
use crate::gui::draw::figure::{Figure, Pen, shortened, text_width};
use crate::gui::draw::theme::Palette;
use crate::plants::airspace::Chart;
use crate::plants::airspace::chart::{Move, Place};
use crate::plants::airspace::charted::Refusal;
use crate::plants::airspace::layout::Square;
use crate::plants::violation::Violation;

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
    pub event: Event,
    /// The paper's symbol for the move. Other airspaces' names only repeat what the arrow shows, so they have none.
    pub symbol: String,
    pub signal: Signal,
    pub is_focused: bool,
    /// Whether the supervisor being compared decides otherwise.
    pub is_disputed: bool,
    /// Whether the move is enabled, and loses just past the horizon.
    pub is_threatened: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EntryStatus {
    Open,
    Refusing(Refusal),
    /// A rule has been broken, so nothing is known.
    Unknown,
}

pub struct Scene<'a> {
    pub chart: &'a Chart,
    pub alphabet: &'a Alphabet,
    pub entries: Vec<EntryStatus>,
    /// For how many actions each exit stays closed. It is empty after a breach.
    pub exits: Vec<u8>,
    pub traffic: Traffic<'a>,
    pub arrows: Vec<Arrow>,
    pub at_risk: Violation,
    /// The cells in which the supervisor can't tell whether there is an aircraft.
    pub uncertain: Vec<usize>,
}

pub fn cell(figure: &mut Figure, square: Square, name: &str, is_wrong: bool, palette: &Palette) {
    let (fill, pen) = match is_wrong {
        true => (palette.tint(palette.bad, 0.22), Pen::solid(2.0, palette.bad)),
        false => (palette.tint(palette.raised, 0.45), Pen::solid(1.0, palette.line)),
    };
    figure.rect(cell_rect(square), 6.0, fill, pen);
    figure.text(cell_rect(square).min + vec2(5.0, 3.0), Align2::LEFT_TOP, 10.0, palette.faint, shortened(name, 13));
}

/// A gate or a runway, with its name.
pub fn port(figure: &mut Figure, square: Square, name: &str, is_on_the_ground: bool, edge: Pen, palette: &Palette) {
    let (name, top) = (shortened(name, 11), gate_rect(square).center_top());
    if is_on_the_ground {
        let strip = runway_rect(square);
        figure.text(top + vec2(0.0, 2.0), Align2::CENTER_TOP, 10.0, palette.faint, name);
        figure.rect(strip, 2.0, palette.raised, edge.dashed_if(false));
        let line = [strip.left_center() + vec2(5.0, 0.0), strip.right_center() - vec2(5.0, 0.0)];
        figure.path(line, Pen::solid(1.0, palette.faint).dashed_if(true));
    } else {
        figure.rect(gate_rect(square), 10.0, palette.tint(edge.colour, 0.1), edge);
        figure.bold_text(top + vec2(0.0, 4.0), Align2::CENTER_TOP, 11.0, palette.text, name);
    }
}

/// A thin arrow for a step that a route allows.
pub fn step(figure: &mut Figure, from: Square, to: Square, is_two_way: bool, pen: Pen) {
    let (middle, direction) = geometry::way(from, to, is_two_way);
    let (back, _) = geometry::way(to, from, false);
    let tip = middle + direction * ((back - middle).dot(direction) + 14.0);
    figure.path([middle - direction * 14.0, tip - direction * 4.0], pen);
    figure.arrowhead(tip, direction, 4.0 + 2.0 * pen.width, pen.colour);
}

impl Scene<'_> {
    pub fn figure(&self, palette: &Palette) -> Figure {
        let (layout, mut figure) = (&self.chart.layout, Figure::new(geometry::bounds(self.chart)));
        (0..layout.cells.len()).for_each(|cell| self.cell(cell, &mut figure, palette));
        (0..layout.entries.len()).for_each(|entry| self.entry(entry, &mut figure, palette));
        (0..layout.exits.len()).for_each(|exit| self.exit(exit, &mut figure, palette));
        self.steps(&mut figure, palette);
        if self.traffic.ghosts.is_none() {
            self.arrows.iter().for_each(|arrow| self.arrow(arrow, &mut figure, palette));
        }
        self.traffic.draw(&self.at_risk.involved, &mut figure, palette);
        figure
    }

    /// Whether an entry shows a button for each of its exits.
    pub fn has_buttons(&self, entry: usize) -> bool {
        let has_a_choice = self.chart.is_a_runway[entry] || self.chart.journeys_from(entry).len() > 1;
        has_a_choice && (self.traffic.ghosts.is_some() || self.traffic.roster.at(Place::Entry(entry)).is_none())
    }

    fn cell(&self, index: usize, figure: &mut Figure, palette: &Palette) {
        let (name, square) = &self.chart.layout.cells[index];
        cell(figure, *square, name, self.at_risk.parts.contains(&index), palette);
        if self.uncertain.contains(&index) {
            let rect = cell_rect(*square);
            figure.circle(rect.center(), 38.0, Color32::TRANSPARENT, Pen::solid(1.5, palette.unsure).dashed_if(true));
            figure.text(rect.right_top() + vec2(-4.0, 3.0), Align2::RIGHT_TOP, 9.5, palette.unsure, "maybe");
        }
    }

    fn steps(&self, figure: &mut Figure, palette: &Palette) {
        for (event, &kind) in self.alphabet.events().zip(&self.chart.moves) {
            let Move::Step { from, to } = kind else { continue };
            let is_seen = self.alphabet.is_observable(event);
            let pen = Pen::solid(1.5, if is_seen { palette.line } else { palette.unsure }).dashed_if(!is_seen);
            let is_two_way = geometry::is_two_way(self.chart, from, to);
            step(figure, self.chart.square(from), self.chart.square(to), is_two_way, pen);
        }
    }

    /// What an entry says about itself, and in what colour.
    fn status(&self, entry: usize, palette: &Palette) -> (String, Color32) {
        match self.entries[entry] {
            EntryStatus::Unknown => (String::new(), palette.line),
            EntryStatus::Open if self.has_buttons(entry) => ("open".to_owned(), palette.accent),
            EntryStatus::Open => ("add arrival".to_owned(), palette.accent),
            EntryStatus::Refusing(Refusal::QueueTaken(waiting)) if waiting.journey.entry == entry => {
                match self.chart.wait_at(entry).saturating_sub(waiting.delay) {
                    0 => ("must go now".to_owned(), palette.unsure),
                    left => (format!("can wait {left}"), palette.text),
                }
            }
            EntryStatus::Refusing(Refusal::QueueTaken(_)) => ("one at a time".to_owned(), palette.faint),
            EntryStatus::Refusing(Refusal::Closed { actions }) => (format!("closed for {actions}"), palette.faint),
            EntryStatus::Refusing(Refusal::Full { .. }) => ("sky is full".to_owned(), palette.faint),
        }
    }

    fn entry(&self, entry: usize, figure: &mut Figure, palette: &Palette) {
        let (chart, is_open) = (self.chart, self.entries[entry] == EntryStatus::Open);
        let (square, is_a_runway, journeys) =
            (chart.square(Place::Entry(entry)), chart.is_a_runway[entry], chart.journeys_from(entry));
        let own_colour = if is_a_runway { palette.departure } else { palette.arrival };
        let is_open = is_open && !journeys.is_empty();
        let edge = Pen::solid(1.2, if is_open { own_colour } else { palette.line }).dashed_if(!is_open);
        port(figure, square, &capitalised(chart.title(Place::Entry(entry))), is_a_runway, edge, palette);
        for (index, (_, journey)) in journeys.iter().enumerate().filter(|_| self.has_buttons(entry)) {
            let rect = journey_rect(chart, entry, index, journeys.len());
            let exit = chart.title(Place::Exit(journey.exit)).trim_start_matches("gate ");
            let text = shortened(&format!("+ to {exit}"), (rect.width() / 5.6).max(2.0) as usize);
            figure.rect(rect, 4.0, palette.tint(edge.colour, 0.15), Pen::solid(1.0, edge.colour));
            figure.text(
                rect.center(),
                Align2::CENTER_CENTER,
                10.0,
                if is_open { palette.text } else { palette.faint },
                text,
            );
        }
        if self.traffic.ghosts.is_some() || journeys.is_empty() {
            return;
        }
        let (status, colour) = self.status(entry, palette);
        let below = if is_a_runway && self.has_buttons(entry) { 14.0 } else { 37.0 };
        figure.text(centre(square) + vec2(0.0, below), Align2::CENTER_CENTER, 10.5, colour, status);
        if is_open && !self.has_buttons(entry) {
            figure.text(centre(square) - vec2(0.0, 2.0), Align2::CENTER_CENTER, 26.0, colour, "+");
        }
    }

    fn exit(&self, exit: usize, figure: &mut Figure, palette: &Palette) {
        let (chart, place) = (self.chart, Place::Exit(exit));
        let (square, is_on_the_ground) = (chart.square(place), chart.is_on_the_ground(place));
        let is_shared = geometry::shares_its_square(chart, exit);
        if !is_shared {
            port(figure, square, chart.title(place), is_on_the_ground, Pen::solid(1.2, palette.line), palette);
        }
        let goes_without_saying = is_shared && is_on_the_ground && chart.layout.exits[exit].gap <= 1;
        let Some(&closed) = self.exits.get(exit).filter(|_| self.traffic.ghosts.is_none() && !goes_without_saying)
        else {
            return;
        };
        let what = if is_on_the_ground { "landing" } else { "exit" };
        let (text, colour) = match closed {
            0 => (format!("{what} open"), palette.departure),
            actions => (format!("{what} shut for {actions}"), palette.faint),
        };
        let at = if is_shared { geometry::exit_note(chart, exit) } else { centre(square) + vec2(0.0, 14.0) };
        figure.text(at, Align2::CENTER_CENTER, 10.0, colour, text);
    }

    fn arrow(&self, arrow: &Arrow, figure: &mut Figure, palette: &Palette) {
        let action = self.chart.move_of(arrow.event);
        let Some((tail, tip)) = arrow_ends(self.chart, action) else { return };
        let colour = match arrow.signal {
            Signal::Enabled => palette.good,
            Signal::Disabled => palette.bad,
            Signal::Unproved => palette.unsure,
        };
        let along = (tip - tail).normalized();
        let is_enabled = arrow.signal == Signal::Enabled;
        let edge = if arrow.is_focused { Pen::solid(1.3, palette.text) } else { Pen::NONE };
        let margin = Vec2::splat(2.0) + 7.0 * vec2(along.y.abs(), along.x.abs());
        figure.rect(Rect::from_two_pos(tail, tip).expand2(margin), 8.0, palette.screen, edge);
        figure.path([tail + along * 2.0, tip - along * 10.0], Pen::solid(if is_enabled { 5.0 } else { 2.0 }, colour));
        figure.arrowhead(tip, along, 12.0, colour);
        if !is_enabled {
            figure.verdict(tail + along * 12.0, 6.5, false, colour, palette.screen);
        }
        let signs =
            [(arrow.is_threatened, " ⚠"), (arrow.is_disputed, " ≠")].into_iter().filter(|&(applies, _)| applies);
        let symbol = signs.fold(arrow.symbol.clone(), |text, (_, sign)| text + sign).trim_start().to_owned();
        if symbol.is_empty() {
            return;
        }
        let middle = tail.lerp(tip, 0.5);
        let (at, anchor) = match action {
            _ if along.x == 0.0 => (middle + vec2(12.0, 4.0), Align2::LEFT_CENTER),
            Move::Step { from, to: to @ Place::Exit(_) } if geometry::is_two_way(self.chart, from, to) => {
                (tail - along * 3.0, if along.x < 0.0 { Align2::LEFT_CENTER } else { Align2::RIGHT_CENTER })
            }
            Move::Step { from: Place::Entry(entry), .. } if !self.chart.is_a_runway[entry] => {
                (middle + vec2(along.x * 14.0, -10.0), Align2::CENTER_BOTTOM)
            }
            _ => (middle - vec2(0.0, 10.0), Align2::CENTER_BOTTOM),
        };
        let plate = anchor.anchor_size(at, vec2(text_width(&symbol, 11.5) + 2.0, 13.5));
        figure.rect(plate, 3.0, palette.screen, Pen::NONE);
        figure.text(
            plate.center(),
            Align2::CENTER_CENTER,
            11.5,
            if arrow.is_threatened { palette.unsure } else { colour },
            symbol,
        );
    }
}
