//! The shape of an aircraft: solid for one that is there, and hollow for one in a possible future.

use egui::emath::Rot2;
use egui::{Color32, Pos2, Rect, vec2};

use super::tracks::Pose;
use crate::gui::draw::{Figure, Pen};
use crate::plants::airspace::roster::Flight;

#[derive(Clone, Copy)]
pub struct Silhouette {
    pub flight: Flight,
    pub pose: Pose,
    /// Half its length.
    pub radius: f32,
}

impl Silhouette {
    pub fn rect(self) -> Rect {
        Rect::from_pos(self.pose.at).expand(self.radius)
    }

    /// One side, from the nose to the tail. A departure's wings are swept, so that letters are not the only difference.
    fn side(self, sign: f32) -> [Pos2; 11] {
        let sweep = if self.flight == Flight::Arrival { 0.0 } else { 0.42 };
        let outline = [
            (1.0, 0.0),
            (0.88, 0.11),
            (0.66, 0.16),
            (0.36, 0.16),
            (0.12 - sweep, 0.95),
            (-0.12 - sweep, 0.95),
            (-0.16, 0.15),
            (-0.6, 0.11),
            (-0.84, 0.44),
            (-1.0, 0.44),
            (-0.9, 0.0),
        ];
        let turn = Rot2::from_angle(self.pose.heading.angle());
        outline.map(|(along, across)| self.pose.at + turn * vec2(along, across * sign) * self.radius)
    }

    /// A figure takes only convex polygons, so the body, the wings and the tail are filled apart.
    pub fn fill(self, colour: Color32, figure: &mut Figure) {
        let [right, left] = [1.0, -1.0].map(|sign| self.side(sign));
        let (waist, tail) = (self.pose.at, right[7].lerp(left[7], 0.5) + self.pose.heading * self.radius * 0.08);
        figure.polygon(
            [right[0], right[1], right[2], right[6], right[7], right[10], left[7], left[6], left[2], left[1]],
            colour,
        );
        for side in [right, left] {
            figure.polygon([side[3], side[4], side[5], side[6], waist], colour);
            figure.polygon([tail, side[8], side[9], side[10]], colour);
        }
    }

    pub fn outline(self, colour: Color32, inside: Color32, figure: &mut Figure) {
        self.fill(inside, figure);
        for sign in [1.0, -1.0] {
            figure.path(self.side(sign), Pen::solid((self.radius / 13.0).clamp(1.1, 1.9), colour));
        }
    }
}
