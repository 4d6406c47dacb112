//! The lookahead tree as a LaTeX document that plain pdflatex compiles.

use std::io::{self, Write};

use super::deciding_lines::{DecidingLines, Kind, Node};
use crate::base::text::{GREEK, SUBSCRIPTS, SUPERSCRIPTS};
use crate::base::{Attitude, Cost};

/// Text that typesets as itself. A character that pdflatex has no glyph for becomes its code point.
fn escaped(text: &str) -> String {
    let escape = |c: char| {
        let digit_in = |script: &[char; 10]| script.iter().position(|&digit| digit == c);
        match (GREEK.iter().find(|&&(_, letter)| letter == c), digit_in(&SUBSCRIPTS), digit_in(&SUPERSCRIPTS)) {
            (Some((name, _)), ..) => format!("\\ensuremath{{\\{name}}}"),
            (_, Some(digit), _) => format!("\\textsubscript{{{digit}}}"),
            (.., Some(digit)) => format!("\\textsuperscript{{{digit}}}"),
            _ if c.is_ascii_alphanumeric() || " .,:;()/+*=@'-".contains(c) => c.to_string(),
            _ if c.is_ascii_graphic() => format!("\\texttt{{\\symbol{{{}}}}}", u32::from(c)),
            _ if ('À'..='ÿ').contains(&c) && !"ÐÞðþ×÷".contains(c) => c.to_string(),
            _ => format!("{{[U+{:04X}]}}", u32::from(c)),
        }
    };
    text.chars().map(escape).collect()
}

const PREAMBLE: &str = r"\documentclass{article}
\usepackage{tikz,amssymb}
\newsavebox\tree
\begin{document}
\begin{lrbox}{\tree}
% The picture needs only tikz and amssymb, and can be pasted into another document.
\begin{tikzpicture}[y=-1cm, font=\small,
  plain/.style={draw, rounded corners=2pt, inner sep=3pt, fill=white, anchor=west},
  marked/.style={plain, double}, pending/.style={plain, densely dotted},
  illegal/.style={plain, sharp corners, very thick, fill=red!20}]";

const ENDING: &str = r"\end{tikzpicture}
\end{lrbox}
% Crop the page to the picture.
\hoffset=-1in \voffset=-1in \pdfpagewidth=\dimexpr\wd\tree+1cm\relax \pdfpageheight=\dimexpr\ht\tree+\dp\tree+1cm\relax
\shipout\vbox{\kern5mm\hbox{\kern5mm\usebox\tree}}
\end{document}";

pub fn write(lines: &DecidingLines, out: &mut dyn Write) -> io::Result<()> {
    // TeX can't measure more than about 575 cm, so a huge tree is squeezed.
    const MAX_CM: f32 = 500.0;
    let extent = |of: fn(&Node) -> usize| lines.nodes.iter().map(of).max().unwrap_or(0) as f32 + 1.0;
    let letters = |c: char| if escaped(&c.to_string()).contains("[U+") { 9 } else { 1 };
    let length =
        |node: &Node| if node.label.latex.is_some() { 3 } else { node.label.symbol.chars().map(letters).sum() };
    let longest = lines.nodes.iter().map(length).max().unwrap_or(0) as f32;
    let column_cm = (2.1 + 0.19 * longest).min(MAX_CM / extent(|node| node.column));
    let row_cm = (MAX_CM / extent(|node| node.row)).min(0.85);
    writeln!(out, "{PREAMBLE}")?;
    for (id, node) in lines.nodes.iter().enumerate() {
        let style = match node.kind {
            Kind::Illegal => "illegal",
            Kind::Pending => "pending",
            Kind::Marked => "marked",
            Kind::Plain => "plain",
        };
        let colour = match node.cost {
            Cost::Zero => "green!50!black",
            Cost::Undecided => "orange!80!black",
            Cost::Infinite => "red!80!black",
        };
        let name = node.label.latex.as_ref().map_or_else(|| escaped(&node.label.symbol), |math| format!("${math}$"));
        let [optimistic, conservative] =
            Attitude::BOTH.map(|a| if a.accepts(node.cost) { r"\checkmark" } else { r"\times" });
        let folded = if node.hidden_children > 0 { r"\,\textsuperscript{+}" } else { "" };
        let (x, y) = (node.column as f32 * column_cm, node.row as f32 * row_cm);
        writeln!(
            out,
            "\\node[{style}, draw={colour}] (n{id}) at ({x:.2},{y:.2}) {{{name}\\ ${{{optimistic}}}|{{{conservative}}}${folded}}};"
        )?;
        if let Some(parent) = node.parent {
            let dashes = if node.by_controllable { "solid" } else { "dashed" };
            let gap = if node.skipped > 0 {
                format!("node[pos=0.75, fill=white] {{{} more}} ", node.skipped)
            } else {
                String::new()
            };
            writeln!(out, "\\draw[{dashes}] (n{parent}.east) -- ++(0.15,0) |- {gap}(n{id}.west);")?;
        }
    }
    let legend = r"Labels: optimistic$|$conservative. Dashed: uncontrollable.\\Double: marked. Dotted: pending. Filled: illegal. \textsuperscript{+}: folded.";
    writeln!(
        out,
        "\\node[anchor=north west, align=left] at (0,{:.2}) {{$N={}$. {legend}}};",
        extent(|node| node.row) * row_cm,
        lines.window
    )?;
    writeln!(out, "{ENDING}")
}
