//! A figure for print: pictures, a key and text, one under another, within the text of an A4 or a letter page.

use egui::{Align2, Color32, Pos2, Rect, pos2, vec2};

use super::Figure;
use super::key::{self, Sample};
use super::text::{LINE, SMALL, wrapped};
use super::theme::Palette;
use crate::base::text::grouped;

/// The printed points to a unit of a figure. The smallest text is then just over 8 points.
pub const POINTS_PER_UNIT: f32 = 0.625;
/// The size of the page: 15.9 cm by 22.9 cm.
pub const WIDTH: f32 = 720.0;
pub const HEIGHT: f32 = 1040.0;
const MARGIN: f32 = 8.0;
const GAP: f32 = 6.0;

pub struct Page {
    pub palette: &'static Palette,
    pub figure: Figure,
    /// What the page has had no room for.
    pub warnings: Vec<String>,
}

impl Page {
    pub fn new(palette: &'static Palette) -> Self {
        Self { palette, figure: Figure::new(Rect::from_min_size(Pos2::ZERO, vec2(WIDTH, 0.0))), warnings: Vec::new() }
    }

    pub fn height(&self) -> f32 {
        self.figure.bounds.height()
    }

    /// Puts `picture` under what there is.
    pub fn add(&mut self, picture: Figure) {
        self.add_at(0.0, picture);
    }

    fn add_at(&mut self, left: f32, picture: Figure) {
        let (corner, size) = (pos2(left, self.height()), picture.bounds.size());
        let shift = corner - picture.bounds.min;
        self.figure.marks.extend(picture.moved(|at| at + shift, 1.0).marks);
        self.figure.bounds.max = pos2(self.figure.bounds.right().max(left + size.x), corner.y + size.y + GAP);
    }

    pub fn add_key(&mut self, entries: &[(Sample, &str)]) {
        self.add_at(MARGIN, key::key(entries, WIDTH - 2.0 * MARGIN, self.palette));
    }

    /// The room that [`add_text`](Self::add_text) takes for `text`.
    pub fn height_of(text: &str) -> f32 {
        wrapped(text, WIDTH - 2.0 * MARGIN).len() as f32 * LINE + GAP
    }

    pub fn add_text(&mut self, text: &str, colour: Color32) {
        for line in wrapped(text, WIDTH - 2.0 * MARGIN) {
            self.figure.text(pos2(MARGIN, self.height()), Align2::LEFT_TOP, SMALL, colour, line);
            self.figure.bounds.max.y += LINE;
        }
        self.figure.bounds.max.y += GAP;
    }

    /// Adds as many whole `items` as end above `bottom`, with `separator` between them, and says how many that leaves out.
    /// A line break in the separator gives each its own line.
    pub fn add_list(&mut self, title: &str, items: &[String], separator: &str, bottom: f32) {
        let with = |count: usize| {
            let rest = (count < items.len()).then(|| format!("no room for {} more", grouped(items.len() - count)));
            let between = if separator.contains('\n') { "\n" } else { " " };
            format!("{title}:{between}{}", Vec::from_iter(items[..count].iter().cloned().chain(rest)).join(separator))
        };
        let fits = |&count: &usize| self.height() + Self::height_of(&with(count)) <= bottom;
        let count =
            Some(items.len()).filter(fits).unwrap_or_else(|| Vec::from_iter(1..items.len()).partition_point(fits));
        if count < items.len() {
            self.warnings.push(format!(
                "{title}: the page has room for only {} of {}",
                grouped(count),
                grouped(items.len())
            ));
        }
        if !items.is_empty() {
            self.add_text(&with(count), self.palette.text);
        }
    }
}
