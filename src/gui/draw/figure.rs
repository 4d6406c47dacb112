//! A list of marks, and how to paint one.

use egui::emath::TSTransform;
use egui::epaint::tessellator::path::rounded_rectangle;
use egui::epaint::{RectShape, RoundedRect};
use egui::{Align2, Color32, FontFamily, FontId, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2};

use super::theme;

#[derive(Clone, Copy)]
pub struct Pen {
    pub width: f32,
    pub colour: Color32,
    pub is_dashed: bool,
}

impl Pen {
    pub const NONE: Self = Self::solid(0.0, Color32::TRANSPARENT);
    pub const DASH: f32 = 3.5;

    pub const fn solid(width: f32, colour: Color32) -> Self {
        Self { width, colour, is_dashed: false }
    }

    pub const fn dashed_if(self, is_dashed: bool) -> Self {
        Self { is_dashed, ..self }
    }
}

pub enum Mark {
    Path {
        points: Vec<Pos2>,
        pen: Pen,
    },
    /// A straight line. It and the next two marks come in thousands, so they allocate nothing.
    Segment {
        ends: [Pos2; 2],
        pen: Pen,
    },
    Dot {
        centre: Pos2,
        radius: f32,
        fill: Color32,
    },
    Bar {
        rect: Rect,
        fill: Color32,
    },
    /// A convex polygon.
    Polygon {
        points: Vec<Pos2>,
        fill: Color32,
    },
    Box {
        rect: Rect,
        radius: f32,
        fill: Color32,
        pen: Pen,
    },
    Text {
        at: Pos2,
        anchor: Align2,
        size: f32,
        colour: Color32,
        is_bold: bool,
        text: String,
    },
}

impl Mark {
    fn bounds(&self) -> Rect {
        match self {
            Self::Path { points, .. } | Self::Polygon { points, .. } => Rect::from_points(points),
            Self::Segment { ends, .. } => Rect::from_two_pos(ends[0], ends[1]),
            Self::Dot { centre: at, .. } | Self::Text { at, .. } => Rect::from_pos(*at),
            Self::Bar { rect, .. } | Self::Box { rect, .. } => *rect,
        }
    }
}

pub struct Figure {
    pub bounds: Rect,
    pub marks: Vec<Mark>,
}

/// Estimates the width of `text` in DejaVu Sans, so that laying a figure out needs no fonts.
pub fn text_width(text: &str, size: f32) -> f32 {
    let width = |c| match c {
        '\u{300}'..='\u{36f}' => 0.0,
        ' ' | ',' | '.' | 'i' | 'j' | 'l' | 'I' | '|' | ':' => 0.32,
        '⁰'..='₉' | '¹' | '²' | '³' | '(' | ')' | 'f' | 'r' | 't' | '-' => 0.41,
        'm' | 'w' | 'M' | 'W' | '…' | '×' | '≥' | '+' | '→' => 0.93,
        'A'..='Z' => 0.71,
        '\u{2e80}'.. => 1.0,
        _ => 0.63,
    };
    text.chars().map(width).sum::<f32>() * size
}

/// `text` in at most so many characters. A name with dots loses its middle, since its end tells it from its neighbours.
pub fn shortened(text: &str, most: usize) -> String {
    let length = text.chars().count();
    if length <= most {
        return text.to_owned();
    }
    let is_dotted = text.contains('.') && !text.contains(' ');
    let tail = if is_dotted { (most - 1) * 2 / 3 } else { 0 };
    text.chars().take(most - 1 - tail).chain(['…']).chain(text.chars().skip(length - tail)).collect()
}

impl Figure {
    pub fn new(bounds: Rect) -> Self {
        Self { bounds, marks: Vec::new() }
    }

    pub fn path(&mut self, points: impl Into<Vec<Pos2>>, pen: Pen) {
        self.marks.push(Mark::Path { points: points.into(), pen });
    }

    pub fn segment(&mut self, from: Pos2, to: Pos2, pen: Pen) {
        self.marks.push(Mark::Segment { ends: [from, to], pen });
    }

    pub fn dot(&mut self, centre: Pos2, radius: f32, fill: Color32) {
        self.marks.push(Mark::Dot { centre, radius, fill });
    }

    pub fn bar(&mut self, rect: Rect, fill: Color32) {
        self.marks.push(Mark::Bar { rect, fill });
    }

    /// Text on a plate of its own.
    pub fn plate(&mut self, at: Pos2, anchor: Align2, size: f32, colour: Color32, backdrop: Color32, text: String) {
        let rect = anchor.anchor_size(at, Vec2::new(text_width(&text, size) + 8.0, size + 5.0));
        self.rect(rect, 4.0, backdrop, Pen::solid(1.0, colour));
        self.text(rect.center(), Align2::CENTER_CENTER, size, colour, text);
    }

    pub fn polygon(&mut self, points: impl Into<Vec<Pos2>>, fill: Color32) {
        self.marks.push(Mark::Polygon { points: points.into(), fill });
    }

    pub fn rect(&mut self, rect: Rect, radius: f32, fill: Color32, pen: Pen) {
        self.marks.push(Mark::Box { rect, radius, fill, pen });
    }

    pub fn circle(&mut self, centre: Pos2, radius: f32, fill: Color32, pen: Pen) {
        self.rect(Rect::from_center_size(centre, Vec2::splat(2.0 * radius)), radius, fill, pen);
    }

    pub fn text(&mut self, at: Pos2, anchor: Align2, size: f32, colour: Color32, text: impl Into<String>) {
        self.marks.push(Mark::Text { at, anchor, size, colour, is_bold: false, text: text.into() });
    }

    pub fn bold_text(&mut self, at: Pos2, anchor: Align2, size: f32, colour: Color32, text: impl Into<String>) {
        self.marks.push(Mark::Text { at, anchor, size, colour, is_bold: true, text: text.into() });
    }

    pub fn arrowhead(&mut self, tip: Pos2, direction: Vec2, length: f32, fill: Color32) {
        let back = direction.normalized() * length;
        let side = direction.normalized().rot90() * length * 0.5;
        self.polygon([tip, tip - back + side, tip - back - side], fill);
    }

    /// A verdict as a shape as well as a colour: a tick in a circle, or a cross in a square.
    pub fn verdict(&mut self, centre: Pos2, radius: f32, accepted: bool, fill: Color32, ink: Color32) {
        let at = |x: f32, y: f32| centre + Vec2::new(x, y) * radius;
        let pen = Pen::solid(radius * 0.27, ink);
        if accepted {
            self.circle(centre, radius, fill, Pen::NONE);
            self.path([at(-0.5, 0.0), at(-0.12, 0.4), at(0.5, -0.38)], pen);
        } else {
            self.rect(Rect::from_min_max(at(-0.92, -0.92), at(0.92, 0.92)), 1.0, fill, Pen::NONE);
            self.path([at(-0.45, -0.45), at(0.45, 0.45)], pen);
            self.path([at(-0.45, 0.45), at(0.45, -0.45)], pen);
        }
    }

    pub fn paint(&self, painter: &egui::Painter, screen_from_figure: TSTransform) {
        // Below this, text is only noise.
        const MIN_TEXT: f32 = 4.0;
        let zoom = screen_from_figure.scaling;
        let on_screen = |points: &[Pos2]| points.iter().map(|&point| screen_from_figure * point).collect::<Vec<_>>();
        let stroke = |pen: &Pen| Stroke::new(pen.width * zoom, pen.colour);
        let trace = |points: Vec<Pos2>, pen: &Pen| match pen.is_dashed && zoom > 0.3 {
            true => Shape::dashed_line(&points, stroke(pen), Pen::DASH * zoom, Pen::DASH * zoom),
            false => vec![Shape::line(points, stroke(pen))],
        };
        // Handed over together, since the painter takes a lock each time.
        let mut shapes = Vec::with_capacity(self.marks.len());
        // The margin is for a text, which is known here only by its anchor.
        let in_sight = screen_from_figure.inverse() * painter.clip_rect().expand(400.0 * zoom);
        for mark in self.marks.iter().filter(|mark| mark.bounds().intersects(in_sight)) {
            match mark {
                Mark::Segment { ends, pen } if pen.is_dashed => shapes.extend(trace(on_screen(ends), pen)),
                Mark::Segment { ends, pen } => {
                    shapes.push(Shape::line_segment(ends.map(|end| screen_from_figure * end), stroke(pen)))
                }
                Mark::Dot { centre, radius, fill } => {
                    shapes.push(Shape::circle_filled(screen_from_figure * *centre, radius * zoom, *fill))
                }
                Mark::Bar { rect, fill } => {
                    let bar = RectShape::filled(screen_from_figure * *rect, 0.0, *fill);
                    shapes.push(bar.with_round_to_pixels(false).into());
                }
                Mark::Path { points, pen } => shapes.extend(trace(on_screen(points), pen)),
                Mark::Polygon { points, fill } => {
                    shapes.push(Shape::convex_polygon(on_screen(points), *fill, Stroke::NONE))
                }
                Mark::Box { rect, radius, fill, pen } => {
                    let rect = screen_from_figure * *rect;
                    let lines = if pen.is_dashed { Stroke::NONE } else { stroke(pen) };
                    shapes.push(RectShape::new(rect, radius * zoom, *fill, lines, StrokeKind::Middle).into());
                    if pen.is_dashed {
                        let mut points = Vec::new();
                        rounded_rectangle(&mut points, RoundedRect::new(rect, radius * zoom));
                        points.extend(points.first().copied());
                        shapes.extend(trace(points, pen));
                    }
                }
                Mark::Text { at, anchor, size, colour, is_bold, text } if size * zoom >= MIN_TEXT => {
                    let family = if *is_bold { theme::bold_family() } else { FontFamily::Proportional };
                    // Few distinct sizes keep the glyph atlas small while zooming.
                    let font = FontId::new((size * zoom * 2.0).floor() / 2.0, family);
                    let galley = painter.layout_no_wrap(text.clone(), font, *colour);
                    let corner = anchor.anchor_size(screen_from_figure * *at, galley.size()).min;
                    shapes.push(Shape::galley(corner, galley, *colour));
                }
                Mark::Text { .. } => {}
            }
        }
        painter.extend(shapes);
    }
}
