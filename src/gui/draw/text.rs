//! The widths of texts, so that a figure can be laid out with no window.

use std::sync::LazyLock;

use egui::{Vec2, vec2};
use skrifa::MetadataProvider;
use skrifa::instance::{LocationRef, Size};

/// The size of the smallest text anywhere in the window, in points.
pub const SMALL: f32 = 13.0;
/// The height of a line of small text.
pub const LINE: f32 = 16.0;

/// Characters from here on are taken to be square, as those of Chinese are.
const FIRST_UNMEASURED: u32 = 0x2800;

static REGULAR: LazyLock<Vec<f32>> = LazyLock::new(|| advances(dejavu::sans::regular()));
static BOLD: LazyLock<Vec<f32>> = LazyLock::new(|| advances(dejavu::sans::bold()));

/// The width of each character at size 1.
fn advances(font: &[u8]) -> Vec<f32> {
    let Ok(font) = skrifa::FontRef::new(font) else { return Vec::new() };
    let (glyphs, metrics) = (font.charmap(), font.glyph_metrics(Size::new(1024.0), LocationRef::default()));
    let advance = |code: u32| glyphs.map(code).and_then(|glyph| metrics.advance_width(glyph));
    (0..FIRST_UNMEASURED).map(|code| advance(code).map_or(1.0, |width| width / 1024.0)).collect()
}

fn width_in(advances: &[f32], text: &str) -> f32 {
    text.chars().map(|c| advances.get(c as usize).copied().unwrap_or(1.0)).sum()
}

pub fn text_width(text: &str, size: f32) -> f32 {
    width_in(&REGULAR, text) * size
}

pub fn bold_width(text: &str, size: f32) -> f32 {
    width_in(&BOLD, text) * size
}

/// The room that one line of small text takes.
pub fn small_size(text: &str) -> Vec2 {
    vec2(text_width(text, SMALL), LINE)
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

/// As much of `text` as fits in `width` when it is small.
pub fn fitted(text: &str, width: f32) -> String {
    let most = text.chars().count().min((width / 3.0) as usize);
    let mut forms = (1..=most).rev().map(|most| shortened(text, most));
    forms.find(|form| text_width(form, SMALL) <= width).unwrap_or_default()
}

/// `text` as lines of small text that fit in `width`. It is broken at its own line breaks, at blanks, and within a word
/// that is wider than that.
pub fn wrapped(text: &str, width: f32) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let (mut line, mut used) = (String::new(), 0.0);
        for c in paragraph.chars() {
            let advance = text_width(c.encode_utf8(&mut [0; 4]), SMALL);
            if used + advance > width && c != ' ' {
                let rest = line.split_off(line.rfind(' ').map_or(line.len(), |blank| blank + 1));
                lines.push(std::mem::replace(&mut line, rest).trim_end().to_owned());
                used = text_width(&line, SMALL);
            }
            line.push(c);
            used += advance;
        }
        lines.push(line);
    }
    lines
}
