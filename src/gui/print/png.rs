//! A figure as PNG, drawn by the renderer that egui has for its glyphs.

use std::io::{self, Write};

use egui::{Color32, Pos2, Rect};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, MetadataProvider};
use vello_cpu::kurbo::{self, Affine, BezPath, Cap, Point, Shape, Stroke};
use vello_cpu::{Pixmap, RenderContext, Resources, color};

use crate::gui::draw::figure::{self, Figure, Mark, Pen};
use crate::gui::draw::page::POINTS_PER_UNIT;
use crate::gui::draw::text::{bold_width, text_width};
use crate::platform;

const DOTS_PER_INCH: f32 = 300.0;
/// The most pixels along either side. A figure that is larger than any page gets fewer to the inch.
const LONGEST_SIDE: f32 = 6000.0;
/// How far a curve may be from its outline, in units of the figure.
const TOLERANCE: f64 = 0.02;

fn point(at: Pos2) -> Point {
    Point::new(at.x.into(), at.y.into())
}

fn through(points: &[Pos2]) -> BezPath {
    let mut path = BezPath::new();
    points.iter().take(1).for_each(|&first| path.move_to(point(first)));
    points.iter().skip(1).for_each(|&next| path.line_to(point(next)));
    path
}

fn around(rect: Rect, radius: f32) -> BezPath {
    kurbo::Rect::from_points(point(rect.min), point(rect.max)).to_rounded_rect(f64::from(radius)).to_path(TOLERANCE)
}

/// Collects the outlines of glyphs, each with its origin `at` a place in the figure.
struct Glyphs {
    path: BezPath,
    at: Pos2,
}

impl Glyphs {
    fn place(&self, x: f32, y: f32) -> Point {
        point(self.at + egui::vec2(x, -y))
    }
}

impl OutlinePen for Glyphs {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.place(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.place(x, y));
    }

    fn quad_to(&mut self, x0: f32, y0: f32, x: f32, y: f32) {
        self.path.quad_to(self.place(x0, y0), self.place(x, y));
    }

    fn curve_to(&mut self, x0: f32, y0: f32, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.curve_to(self.place(x0, y0), self.place(x1, y1), self.place(x, y));
    }

    fn close(&mut self) {
        self.path.close_path();
    }
}

/// The outline of `text`, from `start` on its baseline. A character that the font lacks is an empty box.
fn lettering(text: &str, start: Pos2, size: f32, is_bold: bool) -> BezPath {
    let mut glyphs = Glyphs { path: BezPath::new(), at: start };
    let Ok(font) = FontRef::new(if is_bold { dejavu::sans::bold() } else { dejavu::sans::regular() }) else {
        return glyphs.path;
    };
    let (codes, outlines) = (font.charmap(), font.outline_glyphs());
    for c in text.chars() {
        if let Some(glyph) = outlines.get(codes.map(c).unwrap_or_default()) {
            _ = glyph.draw(DrawSettings::unhinted(Size::new(size), LocationRef::default()), &mut glyphs);
        }
        glyphs.at.x += if is_bold { bold_width } else { text_width }(c.encode_utf8(&mut [0; 4]), size);
    }
    glyphs.path
}

fn draw(mark: &Mark, canvas: &mut RenderContext) {
    let (path, fill, pen) = match mark {
        Mark::Path { points, pen } => (through(points), Color32::TRANSPARENT, *pen),
        Mark::Segment { ends, pen } => (through(ends), Color32::TRANSPARENT, *pen),
        Mark::Dot { radius, fill, .. } => (around(mark.bounds(), *radius), *fill, Pen::NONE),
        Mark::Bar { rect, fill } => (around(*rect, 0.0), *fill, Pen::NONE),
        Mark::Polygon { points, fill } => (through(points), *fill, Pen::NONE),
        Mark::Band { edges, fill } => (through(&figure::outline(edges)), *fill, Pen::NONE),
        Mark::Box { rect, radius, fill, pen } => (around(*rect, *radius), *fill, *pen),
        Mark::Text { at, anchor, size, colour, is_bold, text } => {
            let start = Pos2::new(mark.bounds().left(), figure::baseline(*at, *anchor, *size));
            (lettering(text, start, *size, *is_bold), *colour, Pen::NONE)
        }
    };
    let paint = |colour: Color32| {
        let [r, g, b, a] = colour.to_srgba_unmultiplied();
        color::AlphaColor::<color::Srgb>::from_rgba8(r, g, b, a)
    };
    if fill != Color32::TRANSPARENT {
        canvas.set_paint(paint(fill));
        canvas.fill_path(&path);
    }
    if pen.width > 0.0 {
        let dashes = Vec::from_iter(pen.is_dashed.then(|| [f64::from(pen.dash()); 2]).into_iter().flatten());
        canvas.set_stroke(Stroke::new(pen.width.into()).with_caps(Cap::Butt).with_dashes(0.0, dashes));
        canvas.set_paint(paint(pen.colour));
        canvas.stroke_path(&path);
    }
}

pub fn write(figure: &Figure, background: Color32, out: &mut dyn Write) -> io::Result<()> {
    const INCHES_PER_UNIT: f32 = POINTS_PER_UNIT / 72.0;
    const METRES_PER_INCH: f32 = 0.0254;
    let scale = (DOTS_PER_INCH * INCHES_PER_UNIT).min(LONGEST_SIDE / figure.bounds.size().max_elem());
    let [width, height] = [figure.bounds.width(), figure.bounds.height()].map(|side| (side * scale).ceil() as u16);
    let mut canvas = RenderContext::new(width, height);
    canvas.set_transform(Affine::scale(scale.into()) * Affine::translate(-point(figure.bounds.min).to_vec2()));
    draw(&Mark::Bar { rect: figure.bounds.expand(2.0), fill: background }, &mut canvas);
    for mark in figure.marks.iter().filter(|mark| mark.bounds().is_finite()) {
        platform::pause_point();
        draw(mark, &mut canvas);
    }
    let mut pixels = Pixmap::new(width, height);
    canvas.flush();
    canvas.render(&mut pixels, &mut Resources::new());

    let mut encoder = png::Encoder::new(out, width.into(), height.into());
    let per_metre = (scale / INCHES_PER_UNIT / METRES_PER_INCH).round() as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit: png::Unit::Meter }));
    // The background is opaque, so the premultiplied pixels are also the plain ones.
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_filter(png::Filter::NoFilter);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels.data_as_u8_slice())?;
    Ok(writer.finish()?)
}
