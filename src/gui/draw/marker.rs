//! The shapes by which the lines of a plot can be told apart in grey.

use std::f32::consts::TAU;

use egui::{Pos2, Vec2};

use super::figure::{Figure, Pen};
use super::theme::Palette;

#[derive(Clone, Copy)]
pub enum Marker {
    Circle,
    Square,
    Triangle,
    Diamond,
    Pentagon,
}

impl Marker {
    pub const ALL: [Self; 5] = [Self::Circle, Self::Square, Self::Triangle, Self::Diamond, Self::Pentagon];

    /// Draws the marker of a line with this `pen`. That of a dashed line is hollow.
    pub fn draw(self, at: Pos2, pen: Pen, figure: &mut Figure, palette: &Palette) {
        let (fill, edge) = (if pen.is_dashed { palette.screen } else { pen.colour }, Pen::solid(1.3, pen.colour));
        let (corners, radius, turn): (u8, _, _) = match self {
            Self::Circle => return figure.circle(at, 3.2, fill, edge),
            Self::Square => (4, 4.0, 0.125),
            Self::Triangle => (3, 4.4, -0.25),
            Self::Diamond => (4, 4.2, 0.0),
            Self::Pentagon => (5, 3.8, -0.25),
        };
        let corner = |index: u8| at + Vec2::angled(TAU * (turn + f32::from(index) / f32::from(corners))) * radius;
        figure.polygon(Vec::from_iter((0..corners).map(corner)), fill);
        figure.path(Vec::from_iter((0..=corners + 1).map(corner)), edge);
    }
}
