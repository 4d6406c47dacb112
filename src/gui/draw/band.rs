//! The area that stands for futures of one cost.

use egui::Pos2;

use super::figure::{Figure, Mark, Pen};
use super::theme::{Medium, Palette};
use crate::base::Cost;

/// The distance between two lines of a hatching, or two dots.
const PITCH: f32 = 4.5;

/// Fills the area between `edges`, which run from left to right. The three colours are much the same grey, so on paper
/// illegal futures are also hatched, and pending ones dotted.
pub fn draw(edges: Vec<[Pos2; 2]>, cost: Cost, strength: f32, figure: &mut Figure, palette: &Palette) {
    let has_a_texture = palette.medium == Medium::Paper && cost != Cost::Zero;
    let columns = edges.windows(2).filter(|_| has_a_texture).flat_map(|pair| {
        let (left, right) = (pair[0][0].x, pair[1][0].x);
        let at = move |step: i32| {
            [0, 1].map(|side| pair[0][side].lerp(pair[1][side], (step as f32 * PITCH - left) / (right - left)))
        };
        ((left / PITCH).ceil() as i32..(right / PITCH).ceil() as i32).map(at)
    });
    let columns = Vec::from_iter(columns);
    let fill = palette.tint(palette.fill(cost), if has_a_texture { strength * 0.7 } else { strength });
    figure.marks.push(Mark::Band { edges, fill });
    let ink = palette.tint(palette.cost(cost), strength.max(0.45));
    for [top, bottom] in columns {
        if cost == Cost::Infinite {
            figure.segment(top, bottom, Pen::solid(1.2, ink));
        } else {
            let rows = ((top.y + 0.8) / PITCH).ceil() as i32..((bottom.y - 0.8) / PITCH).ceil() as i32;
            rows.for_each(|row| figure.dot(Pos2::new(top.x, row as f32 * PITCH), 0.7, ink));
        }
    }
}
