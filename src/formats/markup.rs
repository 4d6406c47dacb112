//! A tree of tags, which XML files and libFAUDES's token streams are both read into.

use super::error::ParseError;
use crate::base::text::{excerpt, grouped};
use crate::platform::pause_point;

const MAX_NESTING: usize = 64;
/// The most tags in a file. A tag takes far more memory than its text, so the limit on a file's size is not enough.
const MAX_TAGS: usize = 2_000_000;
const MAX_TOKENS: usize = 12_000_000;

#[derive(Debug, Default)]
pub struct Element {
    /// The tag's name, with no namespace prefix.
    pub name: String,
    pub line: usize,
    pub attributes: Vec<(String, String)>,
    pub items: Vec<Item>,
}

#[derive(Debug)]
pub enum Item {
    Element(Box<Element>),
    Token(Token),
}

#[derive(Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub text: Box<str>,
    pub line: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Text,
    /// Bare digits.
    Integer,
    /// `0x3`.
    Hex,
    /// `+C+`, without its plus signs.
    Option,
}

/// Freeing the tree of a large file takes long enough to hold a page.
impl Drop for Item {
    fn drop(&mut self) {
        pause_point();
    }
}

impl Item {
    pub fn element(&self) -> Option<&Element> {
        if let Self::Element(element) = self { Some(element) } else { None }
    }

    pub fn token(&self) -> Option<&Token> {
        if let Self::Token(token) = self { Some(token) } else { None }
    }
}

impl Element {
    pub fn children(&self) -> impl Iterator<Item = &Self> {
        self.items.iter().inspect(|_| pause_point()).filter_map(Item::element)
    }

    pub fn tokens(&self) -> impl Iterator<Item = &Token> {
        self.items.iter().inspect(|_| pause_point()).filter_map(Item::token)
    }

    pub fn all(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.children().filter(move |child| child.name == name)
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children().find(|child| child.name == name)
    }

    /// The elements called `name` inside the children called `list`.
    pub fn listed(&self, list: &str, name: &str) -> impl Iterator<Item = &Self> {
        self.all(list).flat_map(move |list| list.all(name))
    }

    pub fn text(&self) -> String {
        self.tokens().map(|token| &*token.text).collect::<String>().trim().to_owned()
    }

    /// Whether the element holds nothing: no attribute, text or child.
    pub fn is_empty(&self) -> bool {
        self.attributes.is_empty() && self.children().next().is_none() && self.text().is_empty()
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    pub fn required(&self, name: &str) -> Result<&str, ParseError> {
        self.attribute(name).ok_or_else(|| self.error(format!("lacks the attribute `{name}`")))
    }

    pub fn flag(&self, name: &str, default: bool) -> Result<bool, ParseError> {
        match self.attribute(name).map(|value| value.trim().to_lowercase()).as_deref() {
            None => Ok(default),
            Some("true" | "1") => Ok(true),
            Some("false" | "0") => Ok(false),
            Some(other) => {
                Err(self.error(format!("has `{name}=\"{}\"`, which is neither true nor false", excerpt(other))))
            }
        }
    }

    pub fn point(&self, x: &str, y: &str) -> Option<[f32; 2]> {
        let coordinate = |name| self.attribute(name)?.parse::<f32>().ok().filter(|value| value.abs() < 1e7);
        Some([coordinate(x)?, coordinate(y)?])
    }

    /// An error at this element. `predicate` completes a sentence whose subject is the element.
    pub fn error(&self, predicate: impl std::fmt::Display) -> ParseError {
        ParseError::at(self.line, format!("<{}> {predicate}", excerpt(&self.name)))
    }
}

/// What the ids of one automaton's states or events stand for.
#[derive(Default)]
pub struct Ids<'a>(hashbrown::HashMap<&'a str, u32>);

impl<'a> Ids<'a> {
    pub fn declare(&mut self, element: &'a Element, attribute: &str, index: u32) -> Result<(), ParseError> {
        let id = element.required(attribute)?;
        self.0
            .insert(id, index)
            .map_or(Ok(()), |_| Err(element.error(format!("repeats the {attribute} `{}`", excerpt(id)))))
    }

    pub fn resolve(&self, element: &Element, attribute: &str) -> Result<u32, ParseError> {
        let id = element.required(attribute)?;
        self.0
            .get(id)
            .copied()
            .ok_or_else(|| element.error(format!("has the {attribute} `{}`, which is not declared", excerpt(id))))
    }
}

/// Builds the tree from tags in the order in which they are met.
#[derive(Default)]
pub struct Builder {
    open: Vec<Element>,
    root: Option<Element>,
    tags: usize,
    tokens: usize,
}

fn count_one(count: &mut usize, most: usize, what: &str, line: usize) -> Result<(), ParseError> {
    pause_point();
    *count += 1;
    if *count > most {
        Err(ParseError::at(line, format!("a file may have at most {} {what}", grouped(most))))
    } else {
        Ok(())
    }
}

impl Builder {
    pub fn open(&mut self, element: Element) -> Result<(), ParseError> {
        if self.open.len() >= MAX_NESTING {
            return Err(element.error(format!("is nested more than the limit of {MAX_NESTING} deep")));
        }
        if self.root.is_some() {
            return Err(element.error("comes after the end of the model; a file may hold only one"));
        }
        count_one(&mut self.tags, MAX_TAGS, "tags", element.line)?;
        self.open.push(element);
        Ok(())
    }

    pub fn close(&mut self, name: &str, line: usize) -> Result<(), ParseError> {
        let element =
            self.open.pop().ok_or_else(|| ParseError::at(line, format!("</{}> closes nothing", excerpt(name))))?;
        if element.name != name {
            let (open, since) = (excerpt(&element.name), element.line);
            return Err(ParseError::at(
                line,
                format!("</{}> comes while <{open}> of line {since} is open", excerpt(name)),
            ));
        }
        match self.open.last_mut() {
            Some(parent) => parent.items.push(Item::Element(Box::new(element))),
            None => self.root = Some(element),
        }
        Ok(())
    }

    pub fn token(&mut self, kind: TokenKind, text: &str, line: usize) -> Result<(), ParseError> {
        let Some(parent) = self.open.last_mut() else {
            return Err(ParseError::at(line, format!("`{}` stands outside any tag", excerpt(text.trim()))));
        };
        count_one(&mut self.tokens, MAX_TOKENS, "words", line)?;
        parent.items.try_reserve(1).map_err(ParseError::new)?;
        parent.items.push(Item::Token(Token { kind, text: text.into(), line }));
        Ok(())
    }

    pub fn is_finished(&self) -> bool {
        self.root.is_some()
    }

    pub fn is_inside(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn finish(mut self) -> Result<Element, ParseError> {
        match self.open.pop() {
            Some(unclosed) => Err(unclosed.error("is never closed: the file ends too soon")),
            None => self.root.ok_or_else(|| ParseError::new("the file is empty")),
        }
    }
}
