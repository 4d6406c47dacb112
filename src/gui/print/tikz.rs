//! A figure as a TikZ picture in a document of its own.

use std::io::{self, Write};

use egui::{Align, Color32, Pos2, Rect};
use indexmap::IndexSet;

use crate::formats::tex;
use crate::gui::draw::figure::{self, Figure, Mark, Pen};
use crate::gui::draw::page::POINTS_PER_UNIT;

/// The sizes that LaTeX's own fonts come in.
const FONT_SIZES: [f32; 5] = [8.0, 9.0, 10.0, 12.0, 14.4];

fn at(point: Pos2) -> String {
    format!("({:.1},{:.1})", point.x, point.y)
}

fn through(points: &[Pos2]) -> String {
    Vec::from_iter(points.iter().map(|&point| at(point))).join("--")
}

fn around(rect: Rect) -> String {
    format!("{} rectangle {}", at(rect.min), at(rect.max))
}

/// The colours that a picture uses, which it defines at its start.
#[derive(Default)]
struct Colours(IndexSet<[u8; 3]>);

impl Colours {
    /// The options that paint the `part`, which is `fill`, `draw` or `text`.
    fn paint(&mut self, part: &str, colour: Color32) -> String {
        let [r, g, b, a] = colour.to_srgba_unmultiplied();
        let name = format!("{part}=ink{}", self.0.insert_full([r, g, b]).0);
        if a == u8::MAX { name } else { format!("{name}, {part} opacity={:.2}", f32::from(a) / 255.0) }
    }

    fn stroke(&mut self, pen: &Pen) -> String {
        if pen.width == 0.0 {
            return "draw=none".to_owned();
        }
        let dashes = format!(", dash pattern=on {0:.1}bp off {0:.1}bp", pen.dash() * POINTS_PER_UNIT);
        format!(
            "{}, line width={:.2}bp{}",
            self.paint("draw", pen.colour),
            pen.width * POINTS_PER_UNIT,
            if pen.is_dashed { &dashes } else { "" }
        )
    }

    fn command(&mut self, mark: &Mark) -> String {
        let (options, path) = match mark {
            Mark::Path { points, pen } => (self.stroke(pen), through(points)),
            Mark::Segment { ends, pen } => (self.stroke(pen), through(ends)),
            Mark::Dot { centre, radius, fill } => {
                (self.paint("fill", *fill), format!("{} circle ({radius:.1})", at(*centre)))
            }
            Mark::Bar { rect, fill } => (self.paint("fill", *fill), around(*rect)),
            Mark::Polygon { points, fill } => (self.paint("fill", *fill), through(points) + "--cycle"),
            Mark::Band { edges, fill } => (self.paint("fill", *fill), through(&figure::outline(edges)) + "--cycle"),
            Mark::Box { rect, radius, fill, pen } => {
                let radius = radius.min(rect.size().min_elem() / 2.0) * POINTS_PER_UNIT;
                (
                    format!("{}, {}, rounded corners={radius:.1}bp", self.paint("fill", *fill), self.stroke(pen)),
                    around(*rect),
                )
            }
            Mark::Text { at: point, anchor, size, colour, is_bold, text } => {
                let side = match anchor.x() {
                    Align::Min => "base west",
                    Align::Center => "base",
                    Align::Max => "base east",
                };
                let points = FONT_SIZES
                    .into_iter()
                    .rfind(|&points| points <= size * POINTS_PER_UNIT + 0.3)
                    .unwrap_or(FONT_SIZES[0]);
                let font = format!(
                    r"\fontsize{{{points}}}{{{points}}}\sffamily{}\selectfont",
                    if *is_bold { r"\bfseries" } else { "" }
                );
                let place = at(Pos2::new(point.x, figure::baseline(*point, *anchor, *size)));
                return format!(
                    r"\node[anchor={side}, {}, font={font}] at {place} {{{}}};",
                    self.paint("text", *colour),
                    tex::escaped(text)
                );
            }
        };
        format!(r"\path[{options}] {path};")
    }
}

pub fn write(figure: &Figure, background: Color32, out: &mut dyn Write) -> io::Result<()> {
    let (mut colours, ground) = (Colours::default(), Mark::Bar { rect: figure.bounds, fill: background });
    let is_something = |mark: &&Mark| match mark {
        Mark::Text { text, .. } => !text.is_empty(),
        _ => mark.bounds().is_finite(),
    };
    let commands = Vec::from_iter(
        [&ground].into_iter().chain(&figure.marks).filter(is_something).map(|mark| colours.command(mark)),
    );
    tex::document(r"\usepackage{amssymb,tikz}", &[], out, &|out| {
        writeln!(
            out,
            r"\begin{{tikzpicture}}[x={POINTS_PER_UNIT}bp, y=-{POINTS_PER_UNIT}bp, inner sep=0pt, line join=round]"
        )?;
        for (index, [r, g, b]) in colours.0.iter().enumerate() {
            writeln!(out, r"\definecolor{{ink{index}}}{{RGB}}{{{r},{g},{b}}}")?;
        }
        writeln!(out, r"\clip {};", around(figure.bounds))?;
        commands.iter().try_for_each(|command| writeln!(out, "{command}"))?;
        writeln!(out, r"\end{{tikzpicture}}%")
    })
}
