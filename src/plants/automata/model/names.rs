//! Names that hold blanks or LaTeX: how they are shown, and how a list of them is typed.

use crate::base::text::{GREEK, SUBSCRIPTS, SUPERSCRIPTS, scripted};
use crate::base::{Alphabet, Event};

/// `\Large {$\alpha_1$}` as `α₁`. A name with no `$` is left alone.
pub fn readable(name: &str) -> String {
    #[rustfmt::skip]
    const STYLES: [&str; 20] = [
        "tiny", "scriptsize", "footnotesize", "small", "normalsize", "large", "Large", "LARGE", "huge", "Huge", "bf",
        "it", "rm", "mathrm", "mathit", "mathbf", "text", "textrm", "textit", "textbf",
    ];
    if name.matches('$').count() < 2 {
        return name.to_owned();
    }
    let mut shown = String::new();
    let mut rest = name;
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        match c {
            '\\' => {
                let (command, after) =
                    rest.split_at(rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len()));
                rest = after;
                match GREEK.iter().find(|(name, _)| *name == command) {
                    Some(&(_, letter)) => shown.push(letter),
                    None if STYLES.contains(&command) => {}
                    None => shown += command,
                }
            }
            '_' | '^' => {
                let braced = rest.strip_prefix('{').and_then(|inner| inner.split_once('}'));
                match braced.or_else(|| rest.split_at_checked(1)) {
                    Some((digits, after)) if digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                        shown += &scripted(digits, if c == '_' { &SUBSCRIPTS } else { &SUPERSCRIPTS });
                        rest = after;
                    }
                    _ => shown.push(c),
                }
            }
            '$' | '{' | '}' => {}
            _ => shown.push(c),
        }
    }
    if shown.trim().is_empty() { name.to_owned() } else { shown.trim().to_owned() }
}

/// How each event is shown: its readable name, unless that could be taken for another event.
pub fn labels(alphabet: &Alphabet) -> Vec<String> {
    let readable: Vec<String> = alphabet.events().map(|event| readable(alphabet.name(event))).collect();
    let mut uses = hashbrown::HashMap::<&str, u32>::new();
    for label in &readable {
        *uses.entry(label).or_default() += 1;
    }
    let is_clear =
        |event: Event, label: &str| uses[label] == 1 && alphabet.find(label).is_none_or(|found| found == event);
    (alphabet.events().zip(&readable))
        .map(|(event, label)| if is_clear(event, label) { label } else { alphabet.name(event) }.to_owned())
        .collect()
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || c == ','
}

/// A name as it must be typed in a list: in double quotes if need be, with any of its own doubled.
pub fn quoted(name: &str) -> String {
    if name.is_empty() || name.contains(is_separator) || name.starts_with('"') {
        format!("\"{}\"", name.replace('"', "\"\""))
    } else {
        name.to_owned()
    }
}

/// Splits a list at blanks and commas. A name may be quoted, and one of the `known` names need not be.
pub fn split<'a>(list: &str, known: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let awkward: Vec<&str> = known.into_iter().filter(|name| name.contains(is_separator)).collect();
    let mut names = Vec::new();
    let mut rest = list.trim_start_matches(is_separator);
    while !rest.is_empty() {
        let ends_cleanly =
            |name: &&&str| rest.strip_prefix(**name).is_some_and(|r| r.is_empty() || r.starts_with(is_separator));
        let (name, after) = unquote(rest).unwrap_or_else(|| {
            let known_length = awkward.iter().filter(ends_cleanly).map(|name| name.len()).max();
            let (name, after) = rest.split_at(known_length.or_else(|| rest.find(is_separator)).unwrap_or(rest.len()));
            (name.to_owned(), after)
        });
        names.push(name);
        rest = after.trim_start_matches(is_separator);
    }
    names
}

fn unquote(text: &str) -> Option<(String, &str)> {
    let mut rest = text.strip_prefix('"')?;
    let mut name = String::new();
    loop {
        let (piece, after) = rest.split_once('"')?;
        name += piece;
        match after.strip_prefix('"') {
            Some(after) => (name, rest) = (name + "\"", after),
            None => return Some((name, after)),
        }
    }
}

/// New names for events, for the lists of them that have been typed. A list in which nothing changes keeps its text.
pub struct EventRenaming<'a> {
    /// Splits a list, by the names from before.
    pub split: &'a dyn Fn(&str) -> Vec<String>,
    /// The name that an event has now, unless it is gone.
    pub new_name: &'a dyn Fn(&str) -> Option<String>,
}

impl EventRenaming<'_> {
    /// A set of events, without those that are gone.
    pub fn list(&self, text: &str) -> String {
        self.retyped(text, self.new_name)
    }

    /// A string of events, unless one of them is gone.
    pub fn string(&self, text: &str) -> Option<String> {
        (self.split)(text).iter().all(|name| (self.new_name)(name).is_some()).then(|| self.list(text))
    }

    /// A trace, which may name outcomes such as `toss#2`. An event that is gone stays in it, to be reported.
    pub fn trace(&self, text: &str) -> String {
        let changed = |name: &str| (self.new_name)(name).filter(|new| new != name);
        let of_outcome = |token: &str| {
            token.rsplit_once('#').and_then(|(name, number)| Some(format!("{}#{number}", changed(name)?)))
        };
        self.retyped(text, &|token| changed(token).or_else(|| of_outcome(token)).or_else(|| Some(token.to_owned())))
    }

    fn retyped(&self, text: &str, new_name: &dyn Fn(&str) -> Option<String>) -> String {
        let before = (self.split)(text);
        let after = Vec::from_iter(before.iter().filter_map(|name| new_name(name)));
        if after == before { text.to_owned() } else { Vec::from_iter(after.iter().map(|name| quoted(name))).join(" ") }
    }
}
