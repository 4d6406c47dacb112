//! A figure as SVG.

use std::io::{self, Write};

use egui::{Align, Color32, Pos2};

use crate::gui::draw::figure::{self, Figure, Mark, Pen};
use crate::gui::draw::page::POINTS_PER_UNIT;

fn paint(attribute: &str, colour: Color32) -> String {
    let [r, g, b, a] = colour.to_srgba_unmultiplied();
    format!(r##"{attribute}="#{r:02x}{g:02x}{b:02x}" {attribute}-opacity="{:.2}""##, f32::from(a) / 255.0)
}

fn stroke(pen: &Pen) -> String {
    let dashes = if pen.is_dashed { format!(r#" stroke-dasharray="{:.1}""#, pen.dash()) } else { String::new() };
    format!(r#"{} stroke-width="{:.1}"{dashes}"#, paint("stroke", pen.colour), pen.width)
}

fn listed(points: &[Pos2]) -> String {
    points.iter().map(|point| format!("{:.1},{:.1}", point.x, point.y)).collect::<Vec<_>>().join(" ")
}

fn escaped(text: &str) -> String {
    quick_xml::escape::escape(text.replace(|c: char| c.is_control() || c == '\u{fffe}' || c == '\u{ffff}', " "))
        .into_owned()
}

pub fn write(figure: &Figure, background: Color32, out: &mut dyn Write) -> io::Result<()> {
    let frame = |rect: egui::Rect| {
        format!(
            r#"x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}""#,
            rect.min.x,
            rect.min.y,
            rect.width(),
            rect.height()
        )
    };
    let (corner, size) = (figure.bounds.min, figure.bounds.size());
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{:.1}pt" height="{:.1}pt" viewBox="{} {} {} {}" font-family="DejaVu Sans, Verdana, sans-serif">"#,
        size.x * POINTS_PER_UNIT,
        size.y * POINTS_PER_UNIT,
        corner.x,
        corner.y,
        size.x,
        size.y,
    )?;
    writeln!(out, "<rect {} {}/>", frame(figure.bounds), paint("fill", background))?;
    for mark in &figure.marks {
        match mark {
            Mark::Path { points, pen } => {
                writeln!(out, r#"<polyline points="{}" fill="none" {}/>"#, listed(points), stroke(pen))
            }
            Mark::Segment { ends, pen } => {
                writeln!(out, r#"<polyline points="{}" fill="none" {}/>"#, listed(ends), stroke(pen))
            }
            Mark::Dot { centre, radius, fill } => {
                writeln!(
                    out,
                    r#"<circle cx="{:.1}" cy="{:.1}" r="{radius:.1}" {}/>"#,
                    centre.x,
                    centre.y,
                    paint("fill", *fill)
                )
            }
            Mark::Bar { rect, fill } => writeln!(out, "<rect {} {}/>", frame(*rect), paint("fill", *fill)),
            Mark::Polygon { points, fill } => {
                writeln!(out, r#"<polygon points="{}" {}/>"#, listed(points), paint("fill", *fill))
            }
            Mark::Band { edges, fill } => {
                writeln!(out, r#"<polygon points="{}" {}/>"#, listed(&figure::outline(edges)), paint("fill", *fill))
            }
            Mark::Box { rect, radius, fill, pen } => {
                writeln!(out, r#"<rect {} rx="{radius:.1}" {} {}/>"#, frame(*rect), paint("fill", *fill), stroke(pen))
            }
            Mark::Text { at, anchor, size, colour, is_bold, text } => {
                let side = match anchor.x() {
                    Align::Min => "start",
                    Align::Center => "middle",
                    Align::Max => "end",
                };
                let baseline = figure::baseline(*at, *anchor, *size);
                let weight = if *is_bold { "bold" } else { "normal" };
                let (fill, text) = (paint("fill", *colour), escaped(text));
                writeln!(
                    out,
                    r#"<text x="{:.1}" y="{baseline:.1}" text-anchor="{side}" font-size="{size:.1}" font-weight="{weight}" {fill}>{text}</text>"#,
                    at.x
                )
            }
        }?;
    }
    writeln!(out, "</svg>")
}
