//! A table that can be pasted into a paper or a page.

use std::io::{self, Write};

use serde_json::{Map, Value};

use crate::formats::tex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markup {
    Latex,
    Markdown,
}

/// Rows of named cells. The first row's names are the columns.
pub struct Table(pub Vec<Map<String, Value>>);

impl Table {
    /// Writes the table with its columns in line, and then the `notes`, which in LaTeX are comments.
    pub fn write(&self, markup: Markup, notes: &[String], out: &mut dyn Write) -> io::Result<()> {
        let Some(first) = self.0.first() else { return Ok(()) };
        let escaped = if markup == Markup::Latex { tex::escaped } else { in_markdown };
        let mut lines = vec![Vec::from_iter(first.keys().map(|name| escaped(name)))];
        lines.extend(self.0.iter().map(|row| Vec::from_iter(row.values().map(|cell| escaped(&in_words(cell))))));
        let widths = Vec::from_iter(
            (0..first.len()).map(|column| lines.iter().map(|line| line[column].chars().count()).fold(3, usize::max)),
        );
        let has_numbers = Vec::from_iter(first.keys().map(|name| {
            self.0.iter().any(|row| in_words(&row[name]).starts_with(|c: char| c.is_ascii_digit() || c == '−'))
        }));
        let joined = |cells: &[String], between: &str| {
            let padded = cells.iter().zip(&widths).zip(&has_numbers).map(|((cell, &width), &has_numbers)| {
                if has_numbers { format!("{cell:>width$}") } else { format!("{cell:<width$}") }
            });
            Vec::from_iter(padded).join(between)
        };
        if markup == Markup::Latex {
            let columns = String::from_iter(has_numbers.iter().map(|&has_numbers| if has_numbers { 'r' } else { 'l' }));
            notes.iter().try_for_each(|note| writeln!(out, "{}", tex::comment(note)))?;
            writeln!(out, "\\begin{{tabular}}{{{columns}}}\n\\hline\n{} \\\\\n\\hline", joined(&lines[0], " & "))?;
            lines[1..].iter().try_for_each(|line| writeln!(out, "{} \\\\", joined(line, " & ")))?;
            return writeln!(out, "\\hline\n\\end{{tabular}}");
        }
        let rule =
            |(&width, &has_numbers): (&usize, &bool)| "-".repeat(width - 1) + if has_numbers { ":" } else { "-" };
        lines.insert(1, widths.iter().zip(&has_numbers).map(rule).collect());
        lines.iter().try_for_each(|line| writeln!(out, "| {} |", joined(line, " | ")))?;
        notes.iter().try_for_each(|note| writeln!(out, "\n{}", in_markdown(note)))
    }
}

fn in_words(cell: &Value) -> String {
    let text = match cell {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    };
    let positive = text.strip_prefix('-').filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    positive.map_or(text.clone(), |rest| format!("−{rest}"))
}

/// Text that Markdown shows as itself. An underscore inside a word needs no escape.
fn in_markdown(text: &str) -> String {
    let chars = Vec::from_iter(text.chars());
    let is_a_letter = |index: usize| chars.get(index).is_some_and(|c| c.is_alphanumeric());
    let escape = |(index, &c): (usize, &char)| match c {
        '_' if is_a_letter(index.wrapping_sub(1)) && is_a_letter(index + 1) => c.to_string(),
        _ if c.is_control() => " ".to_owned(),
        _ if "\\`*_[]<>|&~$#".contains(c) => format!("\\{c}"),
        _ => c.to_string(),
    };
    chars.iter().enumerate().map(escape).collect()
}
