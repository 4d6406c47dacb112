//! CIF's typed values, as expressions of ours.

use super::syntax::Name;
use crate::plants::expression::{Builder, Operator};

/// A value of an enumeration.
#[derive(Clone, Debug)]
pub enum Symbol {
    Literal(String),
    Variable(String),
    If(Builder, Box<[Symbol; 2]>),
}

#[derive(Clone, Debug)]
pub enum Term<'a> {
    Truth(Builder),
    Number(Builder),
    /// With the literals of its enumeration.
    Symbol(Symbol, &'a [Name]),
}

/// The values of a type.
#[derive(Clone, Copy, Debug)]
pub enum Values<'a> {
    Truth,
    Numbers(Option<(i64, i64)>),
    Symbols(&'a [Name]),
}

impl Symbol {
    /// A literal only ever stands to the right of a variable, where its name can't be taken for anything else.
    fn equals(&self, other: &Self) -> Builder {
        match (self, other) {
            (Self::Literal(one), Self::Literal(other)) => Builder::truth(one == other),
            (Self::If(condition, both), other) | (other, Self::If(condition, both)) => {
                condition.clone().choice(both[0].equals(other), both[1].equals(other))
            }
            (Self::Variable(one), Self::Variable(other) | Self::Literal(other))
            | (Self::Literal(other), Self::Variable(one)) => {
                Builder::name(one).with(Operator::Equal, Builder::name(other))
            }
        }
    }

    fn value(&self) -> Builder {
        match self {
            Self::Literal(name) | Self::Variable(name) => Builder::name(name),
            Self::If(condition, both) => condition.clone().choice(both[0].value(), both[1].value()),
        }
    }
}

impl<'a> Values<'a> {
    /// Whether values of the two types can be compared. Two enumerations with the same literals can.
    pub fn suit(self, other: Self) -> bool {
        match (self, other) {
            (Self::Truth, Self::Truth) | (Self::Numbers(_), Self::Numbers(_)) => true,
            (Self::Symbols(one), Self::Symbols(other)) => {
                one.iter().map(|name| &name.text).eq(other.iter().map(|name| &name.text))
            }
            _ => false,
        }
    }

    pub fn in_words(self) -> String {
        match self {
            Self::Truth => "a condition".to_owned(),
            Self::Numbers(_) => "a number".to_owned(),
            Self::Symbols(literals) => format!("a value of the enumeration that has `{}`", literals[0].text),
        }
    }

    /// Our name for the variable with this full name. One that is called as one of its own literals is gets a `^`, since a
    /// comparison would take it for the literal.
    pub fn variable_name(self, path: &str) -> String {
        let is_a_literal =
            matches!(self, Self::Symbols(literals) if literals.iter().any(|literal| literal.text == path));
        if is_a_literal { format!("^{path}") } else { path.to_owned() }
    }

    /// The variable with this full name, as a term.
    pub fn read(self, path: &str) -> Term<'a> {
        match self {
            Self::Truth => Term::Truth(Builder::name(path)),
            Self::Numbers(_) => Term::Number(Builder::name(path)),
            Self::Symbols(literals) => Term::Symbol(Symbol::Variable(self.variable_name(path)), literals),
        }
    }
}

impl<'a> Term<'a> {
    pub fn values(&self) -> Values<'a> {
        match self {
            Self::Truth(_) => Values::Truth,
            Self::Number(_) => Values::Numbers(None),
            Self::Symbol(_, literals) => Values::Symbols(literals),
        }
    }

    pub fn value(self) -> Builder {
        match self {
            Self::Truth(value) | Self::Number(value) => value,
            Self::Symbol(symbol, _) => symbol.value(),
        }
    }

    /// About how long its text will be.
    pub fn size(&self) -> usize {
        match self {
            Self::Truth(value) | Self::Number(value) => value.size(),
            Self::Symbol(symbol, _) => symbol.value().size(),
        }
    }

    /// The two must [`suit`](Values::suit) each other, here and in [`choose`](Self::choose).
    pub fn equals(self, other: Self) -> Builder {
        match (self, other) {
            (Self::Symbol(one, _), Self::Symbol(other, _)) => one.equals(&other),
            (Self::Truth(one) | Self::Number(one), Self::Truth(other) | Self::Number(other)) => {
                one.with(Operator::Equal, other)
            }
            _ => Builder::truth(false),
        }
    }

    /// The value of the first of the `cases` whose condition holds. A long list is halved, so that it nests only a little.
    pub fn first_of(mut cases: Vec<(Builder, Self)>, otherwise: Self) -> Self {
        const LONGEST_CHAIN: usize = 12;
        if cases.len() <= LONGEST_CHAIN {
            return cases.into_iter().rfold(otherwise, |rest, (condition, value)| Self::choose(condition, value, rest));
        }
        let later = Self::first_of(cases.split_off(cases.len() / 2), otherwise);
        let is_early = Builder::any(cases.iter().map(|(condition, _)| condition.clone()));
        match cases.pop() {
            Some((_, last)) => Self::choose(is_early, Self::first_of(cases, last), later),
            None => later,
        }
    }

    pub fn choose(condition: Builder, then: Self, otherwise: Self) -> Self {
        match (then, otherwise) {
            (then, _) if condition.is(true) => then,
            (_, otherwise) if condition.is(false) => otherwise,
            (Self::Symbol(then, literals), Self::Symbol(otherwise, _)) => {
                Self::Symbol(Symbol::If(condition, Box::new([then, otherwise])), literals)
            }
            (Self::Number(then), otherwise) => Self::Number(condition.choice(then, otherwise.value())),
            (then, otherwise) => Self::Truth(condition.choice(then.value(), otherwise.value())),
        }
    }
}
