//! The key under a picture.

use egui::{Align2, Color32, Pos2, Rect, pos2, vec2};

use super::figure::{Figure, Pen};
use super::signal::Signal;
use super::text::{SMALL, text_width};
use super::theme::Palette;

const ROW: f32 = 20.0;
const GAP: f32 = 13.0;

#[derive(Clone, Copy)]
pub enum Sample {
    Signal(Signal),
    Fill(Color32),
    Line(Pen),
    /// Something that the picture's own code draws, in a rectangle of this width.
    Drawn(f32, fn(&mut Figure, Rect, &Palette)),
}

/// The `entries`, wrapped to `width`, with their top left at the origin.
pub fn key(entries: &[(Sample, &str)], width: f32, palette: &Palette) -> Figure {
    let (mut figure, mut at) = (Figure::new(Rect::NOTHING), pos2(0.0, ROW / 2.0));
    for &(sample, meaning) in entries {
        let sample_width = match sample {
            Sample::Signal(_) | Sample::Fill(_) => 14.0,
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
            Sample::Drawn(_, draw) => draw(&mut figure, rect, palette),
        }
        figure.text(at + vec2(sample_width + 5.0, 0.0), Align2::LEFT_CENTER, SMALL, palette.faint, meaning);
        figure.bounds = figure.bounds.union(Rect::from_min_max(Pos2::ZERO, at + vec2(entry_width, ROW / 2.0)));
        at.x += entry_width + GAP;
    }
    figure
}

/// `figure` with a key under it, for a file.
pub fn with_key(mut figure: Figure, entries: &[(Sample, &str)], palette: &Palette) -> Figure {
    const MARGIN: f32 = 10.0;
    let (key, corner) =
        (key(entries, figure.bounds.width().max(500.0) - 2.0 * MARGIN, palette), figure.bounds.left_bottom());
    let place = Rect::from_min_size(corner, vec2(figure.bounds.width().max(500.0), key.bounds.height() + MARGIN));
    figure.bar(place, palette.screen);
    figure.bounds = figure.bounds.union(place);
    figure.marks.extend(key.moved(|at| at + corner.to_vec2() + vec2(MARGIN, MARGIN / 2.0), 1.0).marks);
    figure
}
