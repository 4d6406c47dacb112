//! An arrow between two nodes of a graph, and the places beside it for its label.

use egui::epaint::QuadraticBezierShape;
use egui::{Color32, Pos2, Rect, Stroke, Vec2};

use super::figure::{Figure, Pen};

pub struct Arrow {
    /// The curve from the edge of one node to the edge of the other.
    pub points: Vec<Pos2>,
    /// The side to which it bends, where its label is furthest from an arrow that comes back.
    outside: Vec2,
}

impl Arrow {
    /// How far along an arrow its label may be, from the best place on.
    pub const LABEL_SHARES: [f32; 7] = [0.5, 0.38, 0.62, 0.26, 0.74, 0.14, 0.86];

    pub fn between(from: Rect, to: Rect, bend: f32) -> Self {
        let outside = (to.center() - from.center()).normalized().rot90();
        let control = from.center().lerp(to.center(), 0.5) + outside * bend;
        let curve = QuadraticBezierShape::from_points_stroke(
            [from.center(), control, to.center()],
            false,
            Color32::TRANSPARENT,
            Stroke::NONE,
        );
        let is_outside = |point: &Pos2| !from.expand(2.0).contains(*point) && !to.expand(3.0).contains(*point);
        let steps = (from.center().distance(to.center()) / 3.0).clamp(20.0, 200.0) as u8;
        let all =
            Vec::from_iter((0..=steps).map(|step| curve.sample(f32::from(step) / f32::from(steps))).filter(is_outside));
        let last = all.last().copied().unwrap_or(control);
        Self { points: all[..all.len().saturating_sub(1)].iter().copied().step_by(3).chain([last]).collect(), outside }
    }

    /// A loop on the side of `node` that is `outward`.
    pub fn looping(node: Rect, outward: Vec2) -> Self {
        const RADIUS: f32 = 11.0;
        let centre = node.center() + outward * (node.height() / 2.0 + RADIUS - 1.0);
        let on_the_circle = |step: u8| centre + Vec2::angled(outward.angle() + (f32::from(step) - 7.0) * 0.36) * RADIUS;
        Self { points: (0..=14).map(on_the_circle).collect(), outside: outward }
    }

    pub fn drawn(self, pen: Pen, figure: &mut Figure) -> Self {
        if let Some(&tip) = self.points.last().filter(|_| self.points.len() > 1) {
            let before = self.points.iter().rfind(|point| point.distance(tip) > 5.0).unwrap_or(&self.points[0]);
            figure.arrowhead(tip, tip - *before, 7.0 + pen.width, pen.colour);
            figure.path(self.points.clone(), pen);
        }
        self
    }

    /// The point that is a `share` of the way along, and the direction at right angles to the curve, on its outside.
    pub fn at(&self, share: f32) -> (Pos2, Vec2) {
        let place = share * (self.points.len() - 1) as f32;
        let (one, other) = (self.points[place as usize], self.points[(place as usize + 1).min(self.points.len() - 1)]);
        let normal = (other - one).normalized().rot90();
        (one.lerp(other, place.fract()), if normal.dot(self.outside) < 0.0 { -normal } else { normal })
    }

    /// The spots for a label of `size` that are just clear of the curve.
    pub fn spots(&self, size: Vec2) -> impl Iterator<Item = Rect> {
        let spot = move |(gap, side, share): (f32, f32, f32)| {
            let (at, normal) = self.at(share);
            Rect::from_center_size(at + normal * side * (normal.abs().dot(size / 2.0) + gap), size)
        };
        let ways = [(5.0, 1.0), (9.0, 1.0), (5.0, -1.0), (9.0, -1.0)];
        Self::LABEL_SHARES.into_iter().flat_map(move |share| ways.map(|(gap, side)| (gap, side, share))).map(spot)
    }
}
