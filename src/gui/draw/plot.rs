//! One panel of a plot, and the plot's key.

use egui::emath::remap;
use egui::{Align2, Color32, Pos2, Rect, pos2, vec2};

use super::key::Sample;
use super::marker::Marker;
use super::text::{LINE, SMALL, fitted, text_width};
use super::theme::Palette;
use super::{Figure, Pen};
use crate::experiment::plot::{Line, Panel, Plot, Point, ticks};

pub fn colour(palette: &Palette, style: usize) -> Color32 {
    let colours = [palette.accent, palette.unsure, palette.good, palette.violet, palette.bad, palette.text];
    colours[style % colours.len()]
}

fn look(line: &Line, palette: &Palette) -> (Pen, Marker) {
    (
        Pen::solid(1.8, colour(palette, line.style)).dashed_if(line.is_dashed),
        Marker::ALL[line.style % Marker::ALL.len()],
    )
}

pub fn key<'a>(plot: &'a Plot, palette: &Palette) -> Vec<(Sample, &'a str)> {
    let entry = |line: &'a Line| {
        let (pen, marker) = look(line, palette);
        (Sample::Series(pen, marker), line.name.as_str())
    };
    plot.lines.iter().map(entry).collect()
}

/// A panel, laid out in its room.
pub struct Axes<'a> {
    plot: &'a Plot,
    panel: &'a Panel,
    room: Rect,
    /// The part that the points are in.
    area: Rect,
    range: [f64; 2],
    levels: Vec<f64>,
}

impl<'a> Axes<'a> {
    pub fn within(room: Rect, plot: &'a Plot, panel: &'a Panel) -> Self {
        let range = panel.range();
        let levels = ticks(range, f64::from(room.height() / 45.0).max(2.5));
        let widest = levels.iter().map(|level| text_width(&level.to_string(), SMALL)).fold(24.0, f32::max);
        let top = if panel.title.is_empty() { 8.0 } else { LINE + 10.0 };
        let bottom = if plot.along.is_empty() { 8.0 } else { 2.0 * LINE + 8.0 };
        let area = Rect::from_min_max(room.min + vec2(widest + 8.0, top), room.max - vec2(12.0, bottom));
        Self { plot, panel, room, area, range, levels }
    }

    pub fn at(&self, x: f64, y: f64) -> Pos2 {
        let ([left, right], [low, high], across) = (self.plot.range, self.range, self.area.x_range().shrink(8.0));
        let x = remap(x, left..=right, f64::from(across.min)..=f64::from(across.max));
        pos2(x as f32, remap(y.max(low), low..=high, f64::from(self.area.bottom())..=f64::from(self.area.top())) as f32)
    }

    /// Every point, with its line.
    pub fn points(&self) -> impl Iterator<Item = (&'a Line, &'a Point)> {
        self.plot
            .lines
            .iter()
            .zip(&self.panel.points)
            .flat_map(|(line, points)| points.iter().map(move |point| (line, point)))
    }

    /// The panel, with an upright line at `now` if that is on the axis.
    pub fn figure(&self, now: Option<f64>, palette: &Palette) -> Figure {
        let (mut figure, area, [left, right]) = (Figure::new(self.room), self.area, self.plot.range);
        let title = fitted(&self.panel.title, self.room.width() / 1.13);
        figure.bold_text(
            pos2(self.room.center().x, self.room.top() + 2.0),
            Align2::CENTER_TOP,
            SMALL,
            palette.text,
            title,
        );
        for &level in &self.levels {
            let y = self.at(left, level).y;
            figure.segment(pos2(area.left(), y), pos2(area.right(), y), Pen::solid(0.8, palette.raised));
            figure.text(pos2(area.left() - 5.0, y), Align2::RIGHT_CENTER, SMALL, palette.faint, level.to_string());
        }
        let most = area.width() / (text_width(&right.to_string(), SMALL) + 16.0).max(32.0);
        for mark in ticks(self.plot.range, most.into()).into_iter().filter(|_| !self.plot.along.is_empty()) {
            let at = pos2(self.at(mark, 0.0).x, area.bottom());
            figure.segment(at, at + vec2(0.0, 4.0), Pen::solid(1.0, palette.faint));
            figure.text(at + vec2(0.0, 5.0), Align2::CENTER_TOP, SMALL, palette.faint, mark.to_string());
        }
        let along = fitted(&self.plot.along, area.width());
        figure.text(area.center_bottom() + vec2(0.0, LINE + 6.0), Align2::CENTER_TOP, SMALL, palette.faint, along);
        figure.path([area.left_top(), area.left_bottom(), area.right_bottom()], Pen::solid(1.0, palette.faint));
        if let Some(x) = now.filter(|now| (left..=right).contains(now)).map(|now| self.at(now, 0.0).x) {
            figure.segment(pos2(x, area.top()), pos2(x, area.bottom()), Pen::solid(1.5, palette.line));
        }
        for (line, points) in self.plot.lines.iter().zip(&self.panel.points).filter(|(_, points)| points.len() > 1) {
            figure.path(Vec::from_iter(points.iter().map(|point| self.at(point.x, point.y))), look(line, palette).0);
        }
        for (line, point) in self.points() {
            let (pen, marker) = look(line, palette);
            if let Some(ends) = point.interval.map(|ends| ends.map(|y| self.at(point.x, y))) {
                let thin = Pen::solid(1.0, pen.colour);
                figure.segment(ends[0], ends[1], thin);
                ends.into_iter().for_each(|end| figure.segment(end - vec2(3.0, 0.0), end + vec2(3.0, 0.0), thin));
            }
            if point.case.is_some() {
                marker.draw(self.at(point.x, point.y), pen, &mut figure, palette);
            }
        }
        figure
    }
}
