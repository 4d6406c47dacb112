//! Finds what each name in an expression refers to, so that a thing can be renamed wherever it is mentioned.

use std::collections::BTreeMap;

use super::syntax::{Form, Operator, Tree, spelled, word_at};
use super::written::{Actions, Expression, Grammar, Written};

/// What a word in an expression refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mention<'a> {
    /// A constant, a variable or a component.
    Thing(&'a str),
    /// A state of a component, or a named value of a variable.
    Value { owner: &'a str, value: &'a str },
}

/// A change of names in a model.
pub trait Renaming {
    /// Whether `name` is a component, or a variable with named values.
    fn has_values(&self, name: &str) -> bool;

    fn has_value(&self, owner: &str, value: &str) -> bool;

    /// The new name of what is mentioned, if it gets one.
    fn new_name(&self, mention: Mention) -> Option<String>;
}

impl Expression {
    /// The same text, but for the names that `renaming` changes. One that can't be parsed stays as it is.
    pub fn renamed(&self, renaming: &dyn Renaming) -> Self {
        self.renamed_as_value_of(None, renaming)
    }

    /// As [`renamed`](Self::renamed), for an expression that may be just a value of `owner`.
    pub fn renamed_as_value_of(&self, owner: Option<&str>, renaming: &dyn Renaming) -> Self {
        let mut search = Search { renaming, found: BTreeMap::new() };
        self.tree().into_iter().for_each(|tree| search.visit(tree, owner));
        search.applied_to(self)
    }
}

impl Actions {
    pub fn renamed(&self, renaming: &dyn Renaming) -> Self {
        let mut search = Search { renaming, found: BTreeMap::new() };
        for action in self.each().unwrap_or_default() {
            search.note(action.at, Mention::Thing(&action.variable));
            search.visit(&action.value, Some(&action.variable));
        }
        search.applied_to(self)
    }
}

struct Search<'a> {
    renaming: &'a dyn Renaming,
    /// The new names, by their places in the text.
    found: BTreeMap<usize, String>,
}

impl Search<'_> {
    fn note(&mut self, at: usize, mention: Mention) {
        self.found.extend(self.renaming.new_name(mention).map(|name| (at, name)));
    }

    /// Looks names up as the compiler does: the values of what a word stands `beside` come before any other meaning.
    fn visit(&mut self, tree: &Tree, beside: Option<&str>) {
        if let Some((owner, value)) = beside.zip(tree.word())
            && self.renaming.has_value(owner, &value)
        {
            return self.note(tree.at, Mention::Value { owner, value: &value });
        }
        match &tree.form {
            Form::Truth(_) | Form::Number(_) => {}
            Form::Name(name) | Form::Next(name) => self.note(tree.at, Mention::Thing(name)),
            Form::Not(inner) | Form::Negative(inner) => self.visit(inner, None),
            Form::Chain(left, others) if let [(Operator::Equal | Operator::Unequal, _, right)] = &others[..] => {
                let is_an_owner = left.name().is_some_and(|name| self.renaming.has_values(name));
                self.visit(left, right.name().filter(|_| !is_an_owner));
                self.visit(right, left.name());
            }
            Form::Chain(first, others) => {
                self.visit(first, None);
                others.iter().for_each(|(.., other)| self.visit(other, None));
            }
            Form::Call(function, arguments) => {
                for (index, argument) in arguments.iter().enumerate() {
                    self.visit(argument, beside.filter(|_| function == "ite" && index > 0));
                }
            }
        }
    }

    fn applied_to<T: Grammar + Clone>(self, written: &Written<T>) -> Written<T> {
        if self.found.is_empty() {
            return written.clone();
        }
        let mut text = written.text().to_owned();
        for (&at, name) in self.found.iter().rev() {
            text.replace_range(word_at(written, at), &spelled(name));
        }
        text.into()
    }
}
