//! The grammar of expressions.

use crate::base::text::excerpt;

pub(super) const MAX_NESTING: usize = 64;
pub(super) const MAX_BYTES: usize = 1 << 20;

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

#[derive(Clone, Debug, PartialEq)]
pub struct Tree {
    /// The byte of the text at which this part begins.
    pub at: usize,
    pub form: Form,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Truth(bool),
    Number(i64),
    Name(String),
    /// `x'`: the value after the event.
    Next(String),
    Not(Box<Tree>),
    Negative(Box<Tree>),
    /// Operators of one precedence, from left to right, each with its byte in the text. A long sum is thus no deeper
    /// than a short one.
    Chain(Box<Tree>, Vec<(Operator, usize, Tree)>),
    Call(String, Vec<Tree>),
}

impl Tree {
    /// The name of what it reads, if that is all it does.
    pub fn name(&self) -> Option<&str> {
        if let Form::Name(name) | Form::Next(name) = &self.form { Some(name) } else { None }
    }

    pub fn mentions(&self, name: &str) -> bool {
        let mut is_found = false;
        self.each_name(&mut |own| is_found |= own == name);
        is_found
    }

    /// Calls `visit` with every name in it.
    pub fn each_name<'a>(&'a self, visit: &mut dyn FnMut(&'a str)) {
        match &self.form {
            Form::Truth(_) | Form::Number(_) => {}
            Form::Name(name) | Form::Next(name) => visit(name),
            Form::Not(inner) | Form::Negative(inner) => inner.each_name(visit),
            Form::Chain(first, others) => {
                first.each_name(visit);
                others.iter().for_each(|(.., other)| other.each_name(visit));
            }
            Form::Call(_, arguments) => arguments.iter().for_each(|argument| argument.each_name(visit)),
        }
    }

    /// The parts that `&` joins.
    pub fn conjuncts(&self) -> Vec<&Self> {
        match &self.form {
            Form::Chain(first, others) if others[0].0 == Operator::And => std::iter::once(&**first)
                .chain(others.iter().map(|(.., other)| other))
                .flat_map(Self::conjuncts)
                .collect(),
            _ => vec![self],
        }
    }

    /// The variable's byte in the text, its name and its value, if this is `x' == value`. As a part of a guard, that is an action.
    pub fn as_an_action(&self) -> Option<(usize, &str, &Self)> {
        let Form::Chain(left, others) = &self.form else { return None };
        let [(Operator::Equal, _, right)] = &others[..] else { return None };
        match (&left.form, &right.form) {
            (Form::Next(name), _) => Some((left.at, name, right)),
            (_, Form::Next(name)) => Some((right.at, name, left)),
            _ => None,
        }
    }

    /// The named value that it may spell. States are often called by numbers.
    pub fn word(&self) -> Option<String> {
        match &self.form {
            Form::Name(name) => Some(name.clone()),
            Form::Number(value) => Some(value.to_string()),
            Form::Truth(holds) => Some(u8::from(*holds).to_string()),
            _ => None,
        }
    }
}

/// One assignment among an edge's actions.
#[derive(Clone, Debug)]
pub struct Action {
    /// The byte of the text at which the variable is named.
    pub at: usize,
    pub variable: String,
    pub value: Tree,
}

/// A byte of the text, and what is wrong there.
pub type Mistake = (usize, String);

/// A mistake as a clause that points into `text`.
pub fn pointing(text: &str, (at, cause): Mistake) -> String {
    format!("{cause}, at column {} of `{}`", text[..at].chars().count() + 1, excerpt(text))
}

/// A name as it must be written in an expression.
pub fn spelled(name: &str) -> String {
    let is_plain = name.starts_with(begins_a_name) && bare_name(name) == name && !["true", "false"].contains(&name);
    if is_plain { name.to_owned() } else { format!("`{}`", name.replace('`', "``")) }
}

fn begins_a_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

/// The name that `text` begins with, which may be empty. A placeholder such as `{i+1}` counts as part of a name, so
/// that an expression has a tree before its sizes are filled in.
fn bare_name(text: &str) -> &str {
    let mut rest = text;
    loop {
        if rest.len() < text.len() || rest.starts_with(begins_a_name) {
            rest = rest.trim_start_matches(|c: char| c.is_alphanumeric() || "_:.".contains(c));
        }
        let is_inside = |c: char| c.is_alphanumeric() || "_+-".contains(c);
        match rest.strip_prefix('{').and_then(|inside| inside.trim_start_matches(is_inside).strip_prefix('}')) {
            Some(after) => rest = after,
            None => return &text[..text.len() - rest.len()],
        }
    }
}

/// The bytes of the name or the number that a tree places `at`, without any brackets before it.
pub(super) fn word_at(text: &str, at: usize) -> std::ops::Range<usize> {
    let mut parser = Parser { text, at, depth: 0 };
    while parser.take("(") {}
    let start = parser.at;
    if parser.name().is_err() {
        parser.digits();
    }
    start..parser.at
}

pub(super) fn too_deep(at: usize) -> Mistake {
    (at, format!("it is nested more than the limit of {MAX_NESTING} deep"))
}

pub(super) fn too_long() -> Mistake {
    (0, "an expression may have at most a million characters".to_owned())
}

pub(super) fn tree(text: &str) -> Result<Tree, Mistake> {
    let mut parser = Parser::of(text)?;
    let whole = parser.chain(0)?;
    parser.end().map(|()| whole)
}

/// Parses assignments such as `x = 1; y += x`.
pub(super) fn actions(text: &str) -> Result<Vec<Action>, Mistake> {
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
            let old = Box::new(Tree { at, form: Form::Name(name.clone()) });
            value = Tree { at, form: Form::Chain(old, vec![(operator, sign_at, value)]) };
        }
        actions.push(Action { at, variable: name, value });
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
            return Err(too_long());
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

    fn chain(&mut self, level: u8) -> Result<Tree, Mistake> {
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
        Ok(if others.is_empty() { first } else { Tree { at: first.at, form: Form::Chain(Box::new(first), others) } })
    }

    fn operand(&mut self) -> Result<Tree, Mistake> {
        let (rest, at) = (self.rest(), self.at);
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(too_deep(at));
        }
        let form = if self.take("!") {
            Form::Not(Box::new(self.operand()?))
        } else if self.take("-") {
            Form::Negative(Box::new(self.operand()?))
        } else if self.take("(") {
            let inner = self.chain(0)?;
            self.close().map(|()| inner.form)?
        } else if rest.starts_with(|c: char| c.is_ascii_digit()) {
            Form::Number(self.digits().parse().map_err(|_| (at, "the number is too large".to_owned()))?)
        } else {
            self.named(!rest.starts_with('`'))?
        };
        self.depth -= 1;
        Ok(Tree { at, form })
    }

    fn digits(&mut self) -> &'a str {
        let rest = self.rest();
        let digits = &rest[..rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len())];
        self.at += digits.len();
        digits
    }

    fn named(&mut self, is_bare: bool) -> Result<Form, Mistake> {
        let name = self.name()?;
        if is_bare && (name == "true" || name == "false") {
            return Ok(Form::Truth(name == "true"));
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
        let name = bare_name(self.rest());
        if !name.is_empty() {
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
