//! Expressions and actions as a model holds them: the author's text, with the tree that it stands for.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::syntax::{self, Action, Mistake, Tree, pointing};

/// A guard, a predicate or a number.
pub type Expression = Written<Tree>;

/// The assignments of an edge.
pub type Actions = Written<Vec<Action>>;

/// A text and its tree, whose nodes know their places in the text. A text that can't be parsed keeps its mistake
/// instead, so that it can still be shown, saved and mended. Two are equal if their texts are.
#[derive(Clone, Debug)]
pub struct Written<T>(Option<Arc<Parsed<T>>>);

#[derive(Debug)]
struct Parsed<T> {
    text: Arc<str>,
    tree: Result<T, Mistake>,
}

/// What a text can be parsed into.
pub trait Grammar: Sized {
    fn parse(text: &str) -> Result<Self, Mistake>;
}

impl Grammar for Tree {
    fn parse(text: &str) -> Result<Self, Mistake> {
        syntax::tree(text)
    }
}

impl Grammar for Vec<Action> {
    fn parse(text: &str) -> Result<Self, Mistake> {
        syntax::actions(text)
    }
}

impl<T> Written<T> {
    /// The empty text. Most edges have no guard and no actions, so it takes no memory.
    pub const EMPTY: Self = Self(None);

    pub(super) fn new(text: &str, tree: Result<T, Mistake>) -> Self {
        Self((!text.is_empty()).then(|| Arc::new(Parsed { text: text.into(), tree })))
    }

    pub fn text(&self) -> &str {
        self.0.as_ref().map_or("", |parsed| &parsed.text)
    }

    pub(super) fn shared_text(&self) -> Arc<str> {
        self.0.as_ref().map(|parsed| parsed.text.clone()).unwrap_or_default()
    }

    /// The tree, unless the text is empty. A mistake is a clause that points into the text.
    fn parsed(&self) -> Result<Option<&T>, String> {
        let tree = self.0.as_ref().map(|parsed| parsed.tree.as_ref()).transpose();
        tree.map_err(|mistake| pointing(self.text(), mistake.clone()))
    }
}

impl Expression {
    pub fn tree(&self) -> Result<&Tree, String> {
        self.parsed()?.ok_or_else(|| "an expression can't be empty".to_owned())
    }
}

impl Actions {
    pub fn each(&self) -> Result<&[Action], String> {
        Ok(self.parsed()?.map_or(&[], Vec::as_slice))
    }
}

impl<T: Grammar> From<&str> for Written<T> {
    fn from(text: &str) -> Self {
        if text.is_empty() { Self::EMPTY } else { Self::new(text, T::parse(text)) }
    }
}

impl<T: Grammar> From<String> for Written<T> {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl<T> Default for Written<T> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<T> Deref for Written<T> {
    type Target = str;

    fn deref(&self) -> &str {
        self.text()
    }
}

impl<T> PartialEq for Written<T> {
    fn eq(&self, other: &Self) -> bool {
        self.text() == other.text()
    }
}

impl<T> Eq for Written<T> {}

impl<T> fmt::Display for Written<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}

impl<T> Serialize for Written<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.text())
    }
}

impl<'de, T: Grammar> Deserialize<'de> for Written<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(Self::from)
    }
}
