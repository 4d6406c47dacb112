//! The key under a picture.

use egui::{Align2, Color32, Pos2, Rect, Vec2, pos2, vec2};

use super::figure::{Figure, Pen};
use super::signal::Signal;
use super::text::{SMALL, text_width};
use super::theme::{Medium, Palette};
use super::{band, marker::Marker};
use crate::base::Cost;

const ROW: f32 = 20.0;
const GAP: f32 = 13.0;

#[derive(Clone, Copy)]
pub enum Sample {
    Signal(Signal),
    Fill(Color32),
    /// A band of futures with this cost.
    Futures(Cost),
    Line(Pen),
    /// A line of a plot.
    Series(Pen, Marker),
    /// Something that the picture's own code draws, in a rectangle of this width.
    Drawn(f32, fn(&mut Figure, Rect, &Palette)),
}

/// The `entries`, wrapped to `width`, with their top left at the origin.
pub fn key(entries: &[(Sample, &str)], width: f32, palette: &Palette) -> Figure {
    let (mut figure, mut at) = (Figure::new(Rect::NOTHING), pos2(0.0, ROW / 2.0));
    for &(sample, meaning) in entries {
        let sample_width = match sample {
            Sample::Signal(_) | Sample::Fill(_) => 14.0,
            Sample::Futures(_) => {
                if palette.medium == Medium::Paper {
                    22.0
                } else {
                    14.0
                }
            }
            Sample::Series(..) => 32.0,
            Sample::Line(_) => 20.0,
            Sample::Drawn(width, _) => width,
        };
        let entry_width = sample_width + 5.0 + text_width(meaning, SMALL);
        if at.x + entry_width > width && at.x > 0.0 {
            at = pos2(0.0, at.y + ROW);
        }
        let rect = Rect::from_min_size(at - vec2(0.0, 7.0), vec2(sample_width, 14.0));
        match sample {
            Sample::Signal(signal) => signal.draw(&mut figure, rect.center(), 7.0, palette),
            Sample::Fill(fill) => figure.rect(rect.shrink2(vec2(0.0, 1.0)), 2.0, fill, Pen::NONE),
            Sample::Line(pen) => figure.path([rect.left_center(), rect.right_center()], pen),
            Sample::Futures(cost) => {
                let sides = [[rect.left_top(), rect.left_bottom()], [rect.right_top(), rect.right_bottom()]];
                band::draw(
                    sides.map(|[top, bottom]| [top + Vec2::Y, bottom - Vec2::Y]).into(),
                    cost,
                    1.0,
                    &mut figure,
                    palette,
                );
            }
            Sample::Series(pen, marker) => {
                figure.path([rect.left_center(), rect.right_center()], pen);
                marker.draw(rect.center(), pen, &mut figure, palette);
            }
            Sample::Drawn(_, draw) => draw(&mut figure, rect, palette),
        }
        figure.text(at + vec2(sample_width + 5.0, 0.0), Align2::LEFT_CENTER, SMALL, palette.faint, meaning);
        figure.bounds = figure.bounds.union(Rect::from_min_max(Pos2::ZERO, at + vec2(entry_width, ROW / 2.0)));
        at.x += entry_width + GAP;
    }
    figure
}
