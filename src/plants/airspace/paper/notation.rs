//! The airspace's events in the paper's symbols, and back again.

use super::geometry::Move;

use crate::base::text::{GREEK, SUBSCRIPTS, SUPERSCRIPTS, scripted};

const TILDE: char = '\u{303}';

/// A plain name taken apart: whether it has a tilde, its letter, and its gate.
fn parts(kind: Move) -> (bool, &'static str, &'static str) {
    let name = kind.name().trim_start_matches('~');
    let (letter, gate) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    (kind.is_notification(), letter, gate)
}

/// `ρ̃³₁`, or `ρ̃³` with no aircraft number.
pub fn symbol(kind: Move, number: Option<u32>) -> String {
    let (tilde, letter, gate) = parts(kind);
    let Some(&(_, greek)) = GREEK.iter().find(|(name, _)| *name == letter) else { return letter.to_owned() };
    let number = number.map(|number| scripted(number, &SUBSCRIPTS)).unwrap_or_default();
    format!("{greek}{}{}{number}", if tilde { TILDE.to_string() } else { String::new() }, scripted(gate, &SUPERSCRIPTS))
}

/// `\tilde{\rho}^{3}_{1}`, for math mode.
pub fn latex(kind: Move, number: Option<u32>) -> String {
    let (tilde, letter, gate) = parts(kind);
    let letter = match (kind, tilde) {
        (Move::Hold, _) => r"\mathrm{hold}".to_owned(),
        (_, true) => format!(r"\tilde{{\{letter}}}"),
        (_, false) => format!(r"\{letter}"),
    };
    format!("{letter}^{{{gate}}}_{{{}}}", number.map(|number| number.to_string()).unwrap_or_default())
}

/// Keyboards have the micro sign, and some fonts other forms of a letter.
fn as_greek(c: char) -> char {
    match c {
        'µ' => 'μ',
        'ϐ' => 'β',
        'ϑ' => 'θ',
        'ϰ' => 'κ',
        'ϱ' => 'ρ',
        _ => c,
    }
}

/// Splits a trace into events, at blanks and commas, and between symbols written with nothing between them.
pub fn tokens(trace: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    for mut word in trace.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !["", "ε"].contains(word)) {
        let starts_symbol = |word: &str, at: usize, c: char| {
            at > 0 && (c == '~' || GREEK.iter().any(|&(_, greek)| greek == as_greek(c))) && !word[..at].ends_with('~')
        };
        while let Some((at, _)) = word.char_indices().find(|&(at, c)| starts_symbol(word, at, c)) {
            tokens.push(&word[..at]);
            word = &word[at..];
        }
        tokens.push(word);
    }
    tokens
}

/// The plain name and the aircraft number in `alpha_2`, `α₂`, `~rho3_1` or `ρ̃³₁`.
pub fn read(token: &str) -> (String, Option<u32>) {
    let (mut name, mut number) = (String::new(), String::new());
    let (body, typed_number) = match token.rsplit_once('_') {
        Some((body, digits)) if digits.parse::<u32>().is_ok() => (body, digits),
        _ => (token, ""),
    };
    for c in body.chars().map(as_greek) {
        let digit_in = |script: &[char; 10]| script.iter().position(|&s| s == c).map(|digit| digit.to_string());
        if c == TILDE {
            name.insert(0, '~');
        } else if let Some((letter, _)) = GREEK.iter().find(|&&(_, greek)| greek == c) {
            name += letter;
        } else if let Some(digit) = digit_in(&SUPERSCRIPTS) {
            name += &digit;
        } else if let Some(digit) = digit_in(&SUBSCRIPTS) {
            number += &digit;
        } else {
            name.push(c);
        }
    }
    (name, (number + typed_number).parse().ok())
}
