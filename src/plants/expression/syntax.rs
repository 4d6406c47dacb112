//! The grammar of expressions.

use crate::base::text::excerpt;

const MAX_NESTING: usize = 64;
const MAX_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    AtMost,
    AtLeast,
    Less,
    Greater,
    Plus,
    Minus,
    Times,
    Over,
    Modulo,
}

impl Operator {
    /// The operators as they are written. A longer sign comes before any shorter one that begins it.
    #[rustfmt::skip]
    const SIGNS: [(&str, Self); 15] = [
        ("||", Self::Or), ("|", Self::Or), ("&&", Self::And), ("&", Self::And), ("==", Self::Equal), ("!=", Self::Unequal),
        ("<=", Self::AtMost), (">=", Self::AtLeast), ("<", Self::Less), (">", Self::Greater), ("+", Self::Plus),
        ("-", Self::Minus), ("*", Self::Times), ("/", Self::Over), ("%", Self::Modulo),
    ];
    const COMPARISON: u8 = 2;
    const TIGHTEST: u8 = 4;

    pub fn written(sign: &str) -> Option<Self> {
        Self::SIGNS.into_iter().find(|&(known, _)| known == sign).map(|(_, operator)| operator)
    }

    pub fn sign(self) -> &'static str {
        Self::SIGNS.into_iter().rfind(|&(_, own)| own == self).map_or("", |(sign, _)| sign)
    }

    /// The operator's precedence. The higher it is, the tighter the operator binds.
    pub fn level(self) -> u8 {
        match self {
            Self::Or => 0,
            Self::And => 1,
            Self::Equal | Self::Unequal | Self::AtMost | Self::AtLeast | Self::Less | Self::Greater => Self::COMPARISON,
            Self::Plus | Self::Minus => 3,
            Self::Times | Self::Over | Self::Modulo => Self::TIGHTEST,
        }
    }

    pub fn is_comparison(self) -> bool {
        self.level() == Self::COMPARISON
    }
}

#[derive(Clone, Debug)]
pub struct Expression {
    /// The byte of the text at which the expression begins.
    pub at: usize,
    pub form: Form,
}

#[derive(Clone, Debug)]
pub enum Form {
    Number(i64),
    Name(String),
    /// `x'`: the value after the event.
    Next(String),
    Not(Box<Expression>),
    Negative(Box<Expression>),
    /// Operators of one precedence, from left to right, each with its byte in the text. A long sum is thus no deeper
    /// than a short one.
    Chain(Box<Expression>, Vec<(Operator, usize, Expression)>),
    Call(String, Vec<Expression>),
}

/// A byte of the text, and what is wrong there.
pub type Mistake = (usize, String);

/// A mistake as a clause that points into `text`.
pub fn pointing(text: &str, (at, cause): Mistake) -> String {
    format!("{cause}, at column {} of `{}`", text[..at].chars().count() + 1, excerpt(text))
}

/// A name as it must be written in an expression.
pub fn spelled(name: &str) -> String {
    let is_plain =
        name.starts_with(begins_a_name) && name.chars().all(continues_a_name) && !["true", "false"].contains(&name);
    if is_plain { name.to_owned() } else { format!("`{}`", name.replace('`', "``")) }
}

fn begins_a_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn continues_a_name(c: char) -> bool {
    c.is_alphanumeric() || "_:.".contains(c)
}

pub fn expression(text: &str) -> Result<Expression, Mistake> {
    let mut parser = Parser::of(text)?;
    let whole = parser.chain(0)?;
    parser.end().map(|()| whole)
}

/// Parses `x = 1; y += x` into each variable's byte in the text, its name and its new value.
pub fn actions(text: &str) -> Result<Vec<(usize, String, Expression)>, Mistake> {
    let (mut parser, mut actions) = (Parser::of(text)?, Vec::new());
    while !parser.rest().is_empty() {
        let (at, name) = (parser.at, parser.name()?);
        let signs = [
            ("=", None),
            ("+=", Some(Operator::Plus)),
            ("-=", Some(Operator::Minus)),
            ("*=", Some(Operator::Times)),
            ("/=", Some(Operator::Over)),
            ("%=", Some(Operator::Modulo)),
        ];
        let sign_at = text.len() - parser.rest().len();
        let found = signs.into_iter().find(|(sign, _)| parser.take(sign));
        let (_, operator) = found.ok_or_else(|| parser.expected("`=`, `+=` or `-=`"))?;
        let mut value = parser.chain(0)?;
        if let Some(operator) = operator {
            let old = Box::new(Expression { at, form: Form::Name(name.clone()) });
            value = Expression { at, form: Form::Chain(old, vec![(operator, sign_at, value)]) };
        }
        actions.push((at, name, value));
        if !parser.take(";") {
            parser.end()?;
        }
    }
    Ok(actions)
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn of(text: &'a str) -> Result<Self, Mistake> {
        if text.len() > MAX_BYTES {
            return Err((0, "an expression may have at most a million characters".to_owned()));
        }
        Ok(Self { text, at: 0, depth: 0 })
    }

    /// The text that is left, after passing over any blanks.
    fn rest(&mut self) -> &'a str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    fn take(&mut self, sign: &str) -> bool {
        let is_there = self.rest().starts_with(sign);
        self.at += if is_there { sign.len() } else { 0 };
        is_there
    }

    fn expected(&mut self, what: &str) -> Mistake {
        let found = self.rest().chars().next().map_or("the end".to_owned(), |c| format!("`{c}`"));
        (self.at, format!("expected {what}, found {found}"))
    }

    fn end(&mut self) -> Result<(), Mistake> {
        match self.rest() {
            "" => Ok(()),
            rest if rest.starts_with('=') => Err((self.at, "a comparison is written `==`".to_owned())),
            _ => Err(self.expected("an operator")),
        }
    }

    fn chain(&mut self, level: u8) -> Result<Expression, Mistake> {
        let operand =
            |parser: &mut Self| if level == Operator::TIGHTEST { parser.operand() } else { parser.chain(level + 1) };
        let (first, mut others) = (operand(self)?, Vec::new());
        loop {
            let rest = self.rest();
            let next = Operator::SIGNS.into_iter().find(|(sign, _)| rest.starts_with(sign));
            let Some((sign, operator)) = next.filter(|(_, operator)| operator.level() == level) else { break };
            if operator.is_comparison() && !others.is_empty() {
                return Err((self.at, "comparisons can't be chained; join them with `&`".to_owned()));
            }
            let at = self.at;
            self.at += sign.len();
            others.push((operator, at, operand(self)?));
        }
        Ok(if others.is_empty() {
            first
        } else {
            Expression { at: first.at, form: Form::Chain(Box::new(first), others) }
        })
    }

    fn operand(&mut self) -> Result<Expression, Mistake> {
        let (rest, at) = (self.rest(), self.at);
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err((at, format!("it is nested more than the limit of {MAX_NESTING} deep")));
        }
        let form = if self.take("!") {
            Form::Not(Box::new(self.operand()?))
        } else if self.take("-") {
            Form::Negative(Box::new(self.operand()?))
        } else if self.take("(") {
            let inner = self.chain(0)?;
            self.close().map(|()| inner.form)?
        } else if rest.starts_with(|c: char| c.is_ascii_digit()) {
            let digits = &rest[..rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len())];
            self.at += digits.len();
            Form::Number(digits.parse().map_err(|_| (at, "the number is too large".to_owned()))?)
        } else {
            self.named(!rest.starts_with('`'))?
        };
        self.depth -= 1;
        Ok(Expression { at, form })
    }

    fn named(&mut self, is_bare: bool) -> Result<Form, Mistake> {
        let name = self.name()?;
        if is_bare && (name == "true" || name == "false") {
            return Ok(Form::Number(i64::from(name == "true")));
        }
        if !self.take("(") {
            return Ok(if self.take("'") { Form::Next(name) } else { Form::Name(name) });
        }
        let mut arguments = vec![self.chain(0)?];
        while self.take(",") {
            arguments.push(self.chain(0)?);
        }
        self.close().map(|()| Form::Call(name, arguments))
    }

    fn close(&mut self) -> Result<(), Mistake> {
        if self.take(")") { Ok(()) } else { Err(self.expected("`)`")) }
    }

    fn name(&mut self) -> Result<String, Mistake> {
        let rest = self.rest();
        if rest.starts_with(begins_a_name) {
            let name = &rest[..rest.find(|c| !continues_a_name(c)).unwrap_or(rest.len())];
            self.at += name.len();
            return Ok(name.to_owned());
        }
        let (opened, mut pieces) = (self.at, Vec::new());
        while let Some(inside) = self.text[self.at..].strip_prefix('`') {
            let (piece, _) = inside.split_once('`').ok_or((opened, "the quoted name is never closed".to_owned()))?;
            self.at += piece.len() + 2;
            pieces.push(piece);
        }
        if pieces.is_empty() { Err(self.expected("a name or a number")) } else { Ok(pieces.join("`")) }
    }
}
