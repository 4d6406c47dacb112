//! A plot as a LaTeX document for pgfplots, so that its author can restyle it.

use std::io::{self, Write};

use super::interval::rounded;
use super::plot::{Line, Plot, ticks};
use crate::formats::tex::{self, escaped};

const COLOURS: [&str; 6] = ["blue!70!black", "orange!80!black", "green!45!black", "violet", "red!75!black", "black"];
/// Each marker, filled and hollow.
const MARKS: [[&str; 2]; 5] =
    [["*", "o"], ["square*", "square"], ["triangle*", "triangle"], ["diamond*", "diamond"], ["pentagon*", "pentagon"]];

fn style(line: &Line) -> String {
    let (colour, mark) =
        (COLOURS[line.style % COLOURS.len()], MARKS[line.style % MARKS.len()][usize::from(line.is_dashed)]);
    format!(
        "{colour}, {}, semithick, mark={mark}, mark size=1.7pt, mark options={{solid}}",
        if line.is_dashed { "dashed" } else { "solid" }
    )
}

/// The `notes` go under the picture, and are no part of it.
pub fn write(plot: &Plot, notes: &[String], out: &mut dyn Write) -> io::Result<()> {
    let columns = plot.panels.len().min(2);
    let rows = plot.panels.len().div_ceil(columns);
    let legend_columns = if plot.lines.iter().all(|line| line.name.chars().count() <= 40) { 2 } else { 1 };
    let (width, height) = (
        if columns == 1 { 13.0 } else { 6.2 },
        (12.0 / rows as f32 - 1.0).clamp(1.5, if columns == 1 { 6.5 } else { 4.0 }),
    );
    let ([left, right], margin) = (plot.range, (plot.range[1] - plot.range[0]) * 0.03);
    let marks = Vec::from_iter(ticks(plot.range, 8.0).iter().filter(|_| !plot.along.is_empty()).map(f64::to_string));
    tex::document(
        r"\usepackage{amssymb,pgfplots}\usepgfplotslibrary{groupplots}\pgfplotsset{compat=1.13}",
        notes,
        out,
        &|out| {
            writeln!(out, r"\begin{{tikzpicture}}[font=\footnotesize]")?;
            writeln!(
                out,
                r"\begin{{groupplot}}[group style={{group size={columns} by {rows}, horizontal sep=1.4cm, vertical sep=1.3cm, xlabels at=edge bottom}},
  scale only axis, width={width}cm, height={height:.1}cm, xlabel={{{}}}, xmin={}, xmax={}, xtick={},
  ymajorgrids, grid style={{black!12}}, scaled ticks=false, tick label style={{/pgf/number format/.cd, fixed, precision=6}}, title style={{yshift=-1.2ex}},
  legend columns={legend_columns}, legend cell align=left, legend style={{draw=none, at={{(0,1)}}, anchor=south west, yshift=4ex, /tikz/every even column/.append style={{column sep=1em}}}}]",
                escaped(&plot.along),
                rounded(left - margin, 6),
                rounded(right + margin, 6),
                if marks.is_empty() { r"\empty".to_owned() } else { format!("{{{}}}", marks.join(",")) },
            )?;
            for (index, panel) in plot.panels.iter().enumerate() {
                let [low, high] = panel.range().map(|end| rounded(end, 6));
                writeln!(out, r"\nextgroupplot[title={{{}}}, ymin={low}, ymax={high}]", escaped(&panel.title))?;
                for (line, points) in plot.lines.iter().zip(&panel.points) {
                    if index == 0 {
                        writeln!(out, r"\addlegendimage{{{}}}\addlegendentry{{{}}}", style(line), escaped(&line.name))?;
                    }
                    let bars = "error bars/.cd, y dir=both, y explicit, error bar style={solid, thin}";
                    writeln!(out, r"\addplot[forget plot, {}, {bars}] coordinates {{", style(line))?;
                    for point in points {
                        let margin = point.interval.map_or(0.0, |[_, high]| high - point.y);
                        writeln!(out, "  ({},{}) +- (0,{})", point.x, rounded(point.y, 6), rounded(margin, 6))?;
                    }
                    writeln!(out, "}};")?;
                }
            }
            writeln!(out, "\\end{{groupplot}}\n\\end{{tikzpicture}}%")
        },
    )
}
