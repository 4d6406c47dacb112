//! Labels that find places of their own, so that none covers another.

use egui::{Align2, Color32, Rect, Vec2, vec2};

use super::figure::{Figure, Pen};
use super::occupancy::{Occupancy, around};
use super::text::{SMALL, bold_width, text_width};

/// One line of a label.
#[derive(Clone)]
pub struct Text {
    pub words: String,
    pub colour: Color32,
    pub size: f32,
    pub is_bold: bool,
}

impl Text {
    pub fn small(words: impl Into<String>, colour: Color32) -> Self {
        Self { words: words.into(), colour, size: SMALL, is_bold: false }
    }

    pub fn bold(words: impl Into<String>, size: f32, colour: Color32) -> Self {
        Self { words: words.into(), colour, size, is_bold: true }
    }

    fn extent(&self) -> Vec2 {
        let width = if self.is_bold { bold_width(&self.words, self.size) } else { text_width(&self.words, self.size) };
        vec2(width, (self.size * 1.2).ceil())
    }
}

#[derive(Clone, Default)]
pub struct Label {
    pub lines: Vec<Text>,
    /// The fill and the edge of a plate under the lines, which then begin at its left. Otherwise they are centred.
    pub plate: Option<(Color32, Pen)>,
    /// A label whose words change keeps its place better if its width does not.
    pub least_width: f32,
}

impl Label {
    const PADDING: Vec2 = vec2(6.0, 3.0);

    pub fn of(lines: impl IntoIterator<Item = Text>) -> Self {
        Self { lines: lines.into_iter().filter(|line| !line.words.is_empty()).collect(), ..Self::default() }
    }

    pub fn on_a_plate(self, fill: Color32, edge: Pen) -> Self {
        Self { plate: Some((fill, edge)), ..self }
    }

    pub fn enlarged(mut self, factor: f32) -> Self {
        self.lines.iter_mut().for_each(|line| line.size = (line.size * factor).round());
        Self { least_width: self.least_width * factor, ..self }
    }

    pub fn size(&self) -> Vec2 {
        let add = |size: Vec2, line: Vec2| vec2(size.x.max(line.x), size.y + line.y);
        let lines = self.lines.iter().map(Text::extent).fold(vec2(self.least_width, 0.0), add);
        lines + if self.plate.is_some() { 2.0 * Self::PADDING } else { Vec2::ZERO }
    }

    pub fn draw(&self, place: Rect, figure: &mut Figure) {
        let (mut at, anchor) = match self.plate {
            Some((fill, edge)) => {
                figure.rect(place, 5.0, fill, edge);
                (place.min + Self::PADDING, Align2::LEFT_TOP)
            }
            None => (place.center_top(), Align2::CENTER_TOP),
        };
        for line in &self.lines {
            let write = if line.is_bold { Figure::bold_text } else { Figure::text };
            write(figure, at, anchor, line.size, line.colour, line.words.clone());
            at.y += line.extent().y;
        }
    }
}

/// The labels of a picture, which go on top of all the rest.
pub struct Labels {
    pub taken: Occupancy,
    pub figure: Figure,
}

impl Labels {
    pub fn within(bounds: Rect) -> Self {
        Self { taken: Occupancy::within(bounds.shrink(2.0)), figure: Figure::new(bounds) }
    }

    /// Draws `label` at the best of the `spots` that are free, if any is.
    pub fn put(&mut self, label: &Label, spots: impl IntoIterator<Item = Rect>) -> Option<Rect> {
        self.taken.take(spots).inspect(|&place| label.draw(place, &mut self.figure))
    }

    /// Draws `label` at one of the `gaps` from `subject`, and `toward` one side of it if there is room.
    pub fn put_beside(&mut self, label: &Label, subject: Rect, toward: Vec2, gaps: &[f32]) -> Option<Rect> {
        self.put(label, around(subject, label.size(), toward, gaps))
    }
}

/// Draws the line that ties a label at `place` to the round thing that fills `subject`.
pub fn leader(subject: Rect, place: Rect, pen: Pen, figure: &mut Figure) {
    let end = place.clamp(subject.center());
    let reach = end - subject.center();
    if reach.length() > subject.width() / 2.0 {
        figure.segment(subject.center() + reach.normalized() * subject.width() / 2.0, end, pen);
    }
}
