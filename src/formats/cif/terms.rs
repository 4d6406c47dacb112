//! Expressions in our own language, built up with their constant parts worked out.

use super::syntax::Name;
use crate::plants::expression::{Operator, spelled};

/// The precedence of what needs no brackets anywhere.
const OPERAND: u8 = u8::MAX;

/// A number or a condition.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub text: String,
    /// The precedence of its loosest operator.
    level: u8,
    pub constant: Option<i64>,
}

/// A value of an enumeration.
#[derive(Clone, Debug)]
pub enum Symbol {
    Literal(String),
    Variable(String),
    If(Text, Box<[Symbol; 2]>),
}

#[derive(Clone, Debug)]
pub enum Term<'a> {
    Truth(Text),
    Number(Text),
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

impl Text {
    pub fn number(value: i64) -> Self {
        Self { text: value.to_string(), level: OPERAND, constant: Some(value) }
    }

    pub fn truth(holds: bool) -> Self {
        Self { text: holds.to_string(), ..Self::number(holds.into()) }
    }

    pub fn name(name: &str) -> Self {
        Self { text: spelled(name), level: OPERAND, constant: None }
    }

    pub fn is(&self, holds: bool) -> bool {
        self.constant == Some(holds.into())
    }

    pub fn all(conditions: impl IntoIterator<Item = Self>) -> Self {
        conditions.into_iter().fold(Self::truth(true), Self::and)
    }

    pub fn any(conditions: impl IntoIterator<Item = Self>) -> Self {
        conditions.into_iter().fold(Self::truth(false), Self::or)
    }

    pub fn and(self, other: Self) -> Self {
        self.with(Operator::And, other)
    }

    pub fn or(self, other: Self) -> Self {
        self.with(Operator::Or, other)
    }

    pub fn negated(self) -> Self {
        match self.constant {
            Some(value) => Self::truth(value == 0),
            None => Self { text: format!("!{}", self.bracketed_below(OPERAND)), level: OPERAND, constant: None },
        }
    }

    /// `self operator right`. Arithmetic that fails is left for the search to report, if it ever gets there.
    pub fn with(self, operator: Operator, right: Self) -> Self {
        let level = operator.level();
        if let Operator::And | Operator::Or = operator {
            let settling = operator == Operator::Or;
            if self.is(settling) || right.is(!settling) {
                return self;
            } else if right.is(settling) || self.is(!settling) {
                return right;
            }
        }
        if let Some(Ok(value)) = self.constant.zip(right.constant).map(|(left, right)| operator.apply(left, right)) {
            return if operator.is_comparison() { Self::truth(value != 0) } else { Self::number(value) };
        }
        let is_associative = matches!(operator, Operator::And | Operator::Or);
        let mut text = self.bracketed_below(level + u8::from(operator.is_comparison()));
        text.extend([" ", operator.sign(), " ", &right.bracketed_below(level + u8::from(!is_associative))]);
        Self { text, level, constant: None }
    }

    /// `min` or `max` of two numbers.
    pub fn extreme(self, function: &str, other: Self) -> Self {
        match self.constant.zip(other.constant) {
            Some((one, other)) => Self::number(if function == "min" { one.min(other) } else { one.max(other) }),
            None => Self { text: format!("{function}({}, {})", self.text, other.text), level: OPERAND, constant: None },
        }
    }

    fn choice(&self, then: &str, otherwise: &str) -> Self {
        Self { text: format!("ite({}, {then}, {otherwise})", self.text), level: OPERAND, constant: None }
    }

    fn bracketed_below(self, level: u8) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text }
    }
}

impl Symbol {
    /// A literal only ever stands to the right of a variable, where its name can't be taken for anything else.
    fn equals(&self, other: &Self) -> Text {
        match (self, other) {
            (Self::Literal(one), Self::Literal(other)) => Text::truth(one == other),
            (Self::If(condition, both), other) | (other, Self::If(condition, both)) => {
                condition.choice(&both[0].equals(other).text, &both[1].equals(other).text)
            }
            (Self::Variable(one), Self::Variable(other) | Self::Literal(other))
            | (Self::Literal(other), Self::Variable(one)) => Text::name(one).with(Operator::Equal, Text::name(other)),
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Literal(name) | Self::Variable(name) => spelled(name),
            Self::If(condition, both) => condition.choice(&both[0].text(), &both[1].text()).text,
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

    /// The variable with this full name, as a term.
    pub fn read(self, path: &str) -> Term<'a> {
        match self {
            Self::Truth => Term::Truth(Text::name(path)),
            Self::Numbers(_) => Term::Number(Text::name(path)),
            Self::Symbols(literals) => Term::Symbol(Symbol::Variable(path.to_owned()), literals),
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

    pub fn text(&self) -> String {
        match self {
            Self::Truth(text) | Self::Number(text) => text.text.clone(),
            Self::Symbol(symbol, _) => symbol.text(),
        }
    }

    /// The length of its [`text`](Self::text).
    pub fn size(&self) -> usize {
        match self {
            Self::Truth(text) | Self::Number(text) => text.text.len(),
            Self::Symbol(symbol, _) => symbol.text().len(),
        }
    }

    /// The two must [`suit`](Values::suit) each other, here and in [`choose`](Self::choose).
    pub fn equals(self, other: Self) -> Text {
        match (self, other) {
            (Self::Symbol(one, _), Self::Symbol(other, _)) => one.equals(&other),
            (Self::Truth(one) | Self::Number(one), Self::Truth(other) | Self::Number(other)) => {
                one.with(Operator::Equal, other)
            }
            _ => Text::truth(false),
        }
    }

    pub fn choose(condition: Text, then: Self, otherwise: Self) -> Self {
        match (then, otherwise) {
            (then, _) if condition.is(true) => then,
            (_, otherwise) if condition.is(false) => otherwise,
            (Self::Symbol(then, literals), Self::Symbol(otherwise, _)) => {
                Self::Symbol(Symbol::If(condition, Box::new([then, otherwise])), literals)
            }
            (Self::Number(then), otherwise) => Self::Number(condition.choice(&then.text, &otherwise.text())),
            (then, otherwise) => Self::Truth(condition.choice(&then.text(), &otherwise.text())),
        }
    }
}
