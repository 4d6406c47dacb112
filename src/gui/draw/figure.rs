//! A list of marks, and how to paint one.

use egui::emath::TSTransform;
use egui::epaint::tessellator::path::rounded_rectangle;
use egui::epaint::{RectShape, RoundedRect};
use egui::{Align2, Color32, FontFamily, FontId, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2};

use super::text::{bold_width, text_width};
use super::theme;

#[derive(Clone, Copy)]
pub struct Pen {
    pub width: f32,
    pub colour: Color32,
    pub is_dashed: bool,
}

impl Pen {
    pub const NONE: Self = Self::solid(0.0, Color32::TRANSPARENT);

    pub const fn solid(width: f32, colour: Color32) -> Self {
        Self { width, colour, is_dashed: false }
    }

    /// The length of a dash, and of the gap after it.
    pub fn dash(self) -> f32 {
        (2.2 * self.width).max(3.0)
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
    /// A straight line. It and the next two marks come in hundreds, so they allocate nothing.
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
    /// The area between two curves, as pairs of a point on the one and a point on the other.
    Band {
        edges: Vec<[Pos2; 2]>,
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

/// The height of the baseline of a text. DejaVu's line is 1.16 sizes high, with the baseline 0.93 down.
pub fn baseline(at: Pos2, anchor: Align2, size: f32) -> f32 {
    at.y + size * (0.93 - 1.16 * anchor.y().to_factor())
}

/// The points around a [`Mark::Band`].
pub fn outline(edges: &[[Pos2; 2]]) -> Vec<Pos2> {
    edges.iter().map(|ends| ends[0]).chain(edges.iter().rev().map(|ends| ends[1])).collect()
}

impl Mark {
    pub fn bounds(&self) -> Rect {
        match self {
            Self::Path { points, .. } | Self::Polygon { points, .. } => Rect::from_points(points),
            Self::Segment { ends, .. } => Rect::from_two_pos(ends[0], ends[1]),
            Self::Band { edges, .. } => Rect::from_points(edges.as_flattened()),
            Self::Dot { centre, radius, .. } => Rect::from_pos(*centre).expand(*radius),
            Self::Bar { rect, .. } | Self::Box { rect, .. } => *rect,
            Self::Text { at, anchor, size, is_bold, text, .. } => {
                let width = if *is_bold { bold_width(text, *size) } else { text_width(text, *size) };
                anchor.anchor_size(*at, Vec2::new(width, 1.16 * size))
            }
        }
    }
}

pub struct Figure {
    pub bounds: Rect,
    pub marks: Vec<Mark>,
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

    /// The figure with each mark taken to where `place` says, at its own size, and faded to `opacity`.
    pub fn moved(mut self, place: impl Fn(Pos2) -> Pos2, opacity: f32) -> Self {
        for mark in &mut self.marks {
            let (points, colour) = match mark {
                Mark::Path { points, pen } => (&mut points[..], &mut pen.colour),
                Mark::Segment { ends, pen } => (&mut ends[..], &mut pen.colour),
                Mark::Polygon { points, fill } => (&mut points[..], fill),
                Mark::Band { edges, fill } => (edges.as_flattened_mut(), fill),
                Mark::Dot { centre: at, fill: colour, .. } | Mark::Text { at, colour, .. } => {
                    (std::slice::from_mut(at), colour)
                }
                Mark::Bar { rect, fill } => {
                    *rect = Rect::from_two_pos(place(rect.min), place(rect.max));
                    (&mut [][..], fill)
                }
                Mark::Box { rect, fill, pen, .. } => {
                    *rect = Rect::from_center_size(place(rect.center()), rect.size());
                    pen.colour = pen.colour.gamma_multiply(opacity);
                    (&mut [][..], fill)
                }
            };
            points.iter_mut().for_each(|point| *point = place(*point));
            *colour = colour.gamma_multiply(opacity);
        }
        self
    }

    pub fn paint(&self, painter: &egui::Painter, screen_from_figure: TSTransform) {
        // Below this, text is only noise.
        const MIN_TEXT: f32 = 4.0;
        let zoom = screen_from_figure.scaling;
        let on_screen = |points: &[Pos2]| points.iter().map(|&point| screen_from_figure * point).collect::<Vec<_>>();
        let stroke = |pen: &Pen| Stroke::new(pen.width * zoom, pen.colour);
        let trace = |points: Vec<Pos2>, pen: &Pen| match pen.is_dashed && zoom > 0.3 {
            true => Shape::dashed_line(&points, stroke(pen), pen.dash() * zoom, pen.dash() * zoom),
            false => vec![Shape::line(points, stroke(pen))],
        };
        // Handed over together, since the painter takes a lock each time.
        let mut shapes = Vec::with_capacity(self.marks.len());
        let in_sight = screen_from_figure.inverse() * painter.clip_rect().expand(8.0);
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
                Mark::Band { edges, fill } => {
                    let mut mesh = egui::Mesh::default();
                    on_screen(edges.as_flattened()).into_iter().for_each(|point| mesh.colored_vertex(point, *fill));
                    (2..mesh.vertices.len() as u32).for_each(|last| mesh.add_triangle(last - 2, last - 1, last));
                    shapes.push(mesh.into());
                    // A mesh has jagged edges, which a line along each smooths.
                    let side = |side: usize| edges.iter().map(|ends| screen_from_figure * ends[side]).collect();
                    shapes.extend([0, 1].map(|index| Shape::line(side(index), (1.0, *fill))));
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
