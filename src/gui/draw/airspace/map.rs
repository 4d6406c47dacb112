//! What stays put on a scope: range rings, sectors, routes, gates and runways. The editor draws with the same pieces.

use std::f32::consts::TAU;

use egui::{Align2, Color32, Pos2, Rect, Vec2, vec2};

use super::projection::Projection;
use super::tracks::Curve;
use crate::gui::draw::labels::{Label, Labels, Text};
use crate::gui::draw::occupancy::Cover;
use crate::gui::draw::text::fitted;
use crate::gui::draw::theme::{Medium, Palette};
use crate::gui::draw::{Figure, Pen};
use crate::plants::airspace::layout::Square;

/// Below this side, a sector has no room for its name beside an aircraft.
const LEAST_NAMED_SECTOR: f32 = 50.0;

#[derive(Clone, Copy)]
pub struct Map<'a> {
    pub projection: Projection,
    pub palette: &'a Palette,
}

impl Map<'_> {
    /// The colour of the map's lines, which are quiet so that only traffic and alerts are bright.
    pub fn ink(&self, strength: f32) -> Color32 {
        self.palette.scope.lerp_to_gamma(self.palette.map, strength)
    }

    /// Rings about the middle of the figure, with a compass rose on the last that fits in its width.
    pub fn range_rings(&self, figure: &mut Figure) {
        let (centre, reach) = (figure.bounds.center(), figure.bounds.size().length() / 2.0);
        let step = figure.bounds.size().min_elem() / 4.0 - 4.0;
        for ring in (1..12_u8).map(|ring| f32::from(ring) * step).filter(|&radius| radius < reach) {
            let points = (0..=96_u8).map(|part| centre + Vec2::angled(TAU * f32::from(part) / 96.0) * ring);
            figure.path(Vec::from_iter(points), Pen::solid(1.0, self.ink(0.13)));
        }
        for mark in 0..72_u8 {
            let (way, length) = (Vec2::angled(TAU * f32::from(mark) / 72.0), if mark % 6 == 0 { 12.0 } else { 5.0 });
            figure.segment(
                centre + way * 2.0 * step,
                centre + way * (2.0 * step - length),
                Pen::solid(1.0, self.ink(0.24)),
            );
        }
    }

    /// A sector's floor. It goes under the range rings.
    pub fn sector_floor(&self, square: Square, is_at_risk: bool, figure: &mut Figure) {
        let fill = if is_at_risk { self.palette.wash(self.palette.bad) } else { self.ink(0.05) };
        figure.bar(self.projection.rect(square), fill);
    }

    pub fn sector(&self, square: Square, name: &str, figure: &mut Figure, labels: &mut Labels) {
        let rect = self.projection.rect(square);
        figure.rect(rect, 0.0, Color32::TRANSPARENT, Pen::solid(self.projection.stroke() * 0.7, self.ink(0.42)));
        if self.projection.side >= LEAST_NAMED_SECTOR {
            let label = Label::of([Text::small(fitted(name, rect.width() - 10.0), self.palette.map)]);
            labels.put(&label, [Align2::LEFT_TOP.align_size_within_rect(label.size(), rect.shrink2(vec2(5.0, 3.0)))]);
        }
    }

    /// A route from halfway to its place with this `index` until halfway to the next, with an arrow where it begins. The
    /// `pens` are those of the step into that place and of the step out. There is no such step at a route's two ends.
    pub fn turn(&self, route: &Curve, index: usize, pens: [Option<Pen>; 2], figure: &mut Figure, labels: &mut Labels) {
        for (pen, half) in pens.into_iter().zip([-0.5, 0.5]).filter_map(|(pen, half)| Some((pen?, half))) {
            let points = route.points(index as f32 + half, index as f32);
            labels.taken.add_line(&[points[0], points[points.len() - 1]], 6.0, Cover::Reluctantly);
            figure.path(points, pen);
        }
        if let Some(pen) = pens[0] {
            let (start, size) = (route.pose(index as f32 - 0.5), 3.0 * self.projection.stroke());
            chevron(start.at + start.heading * size * 1.6, start.heading, size, pen.dashed_if(false), figure);
        }
    }

    pub fn gate_rect(&self, at: Pos2) -> Rect {
        Rect::from_pos(at).expand(self.projection.radius() + 3.0)
    }

    /// A gate, with the way in from the neighbours. One that is open is bright, and has a plus to invite a click.
    pub fn gate(&self, at: Pos2, heading: Vec2, is_open: bool, figure: &mut Figure) {
        let (radius, stroke, palette) = (self.gate_rect(at).width() / 2.0, self.projection.stroke(), self.palette);
        figure.segment(
            at - heading * self.projection.side,
            at,
            Pen::solid(stroke * 0.7, self.ink(0.4)).dashed_if(true),
        );
        let (fill, edge) =
            if is_open { (palette.tint(palette.accent, 0.2), palette.accent) } else { (palette.scope, self.ink(0.45)) };
        figure.circle(at, radius, fill, Pen::solid(stroke, edge));
        for arm in [Vec2::X, Vec2::Y].into_iter().filter(|_| is_open && palette.medium == Medium::Screen) {
            figure.segment(
                at - arm * radius * 0.45,
                at + arm * radius * 0.45,
                Pen::solid(stroke * 1.3, palette.accent),
            );
        }
    }

    /// An exit in the air, as two arrows, or as a bar while it is shut.
    pub fn exit(&self, at: Pos2, heading: Vec2, is_shut: bool, figure: &mut Figure) {
        let (size, pen) =
            (self.projection.radius() * 0.42, Pen::solid(self.projection.stroke() * 1.2, self.palette.map));
        if is_shut {
            let across = heading.rot90() * size * 1.3;
            return figure.segment(at - across, at + across, Pen::solid(pen.width * 1.4, self.palette.unsure));
        }
        [0.0, 0.9].into_iter().for_each(|ahead| chevron(at + heading * size * ahead, heading, size, pen, figure));
    }

    pub fn runway_rect(&self, at: Pos2, heading: Vec2) -> Rect {
        let reach = heading.abs() * self.projection.side * 0.4 + heading.rot90().abs() * self.projection.side * 0.1;
        Rect::from_center_size(at, 2.0 * reach)
    }

    /// A runway with its centre line and the stripes of its two thresholds.
    pub fn runway(&self, at: Pos2, heading: Vec2, figure: &mut Figure) {
        let (side, palette) = (self.projection.side, self.palette);
        let on = |along: f32, across: f32| at + heading * along * side * 0.4 + heading.rot90() * across * side * 0.1;
        let corners = [on(-1.0, -1.0), on(1.0, -1.0), on(1.0, 1.0), on(-1.0, 1.0)];
        figure.polygon(corners, palette.tint(palette.line, 0.8));
        (0..4).for_each(|edge| figure.segment(corners[edge], corners[(edge + 1) % 4], Pen::solid(1.2, palette.faint)));
        let paint = Pen::solid((side / 90.0).max(1.0), palette.text);
        for (end, across) in
            [-1.0, 1.0].into_iter().flat_map(|end| [-0.66, -0.22, 0.22, 0.66].map(|across| (end, across)))
        {
            figure.segment(on(0.93 * end, across), on(0.72 * end, across), paint);
        }
        for middle in [-0.45, -0.15, 0.15, 0.45] {
            figure.segment(on(middle - 0.09, 0.0), on(middle + 0.09, 0.0), paint);
        }
    }
}

fn chevron(tip: Pos2, heading: Vec2, size: f32, pen: Pen, figure: &mut Figure) {
    let (back, across) = (tip - heading * size, heading.rot90() * size * 0.8);
    figure.path([back + across, tip, back - across], pen);
}
