//! From a CIF expression in a scope to a term, with names looked up, types checked, and algebraic variables written out.

use std::cell::{Cell, RefCell};

use hashbrown::HashMap;

use super::grammar::READABLE_TYPES;
use super::scopes::{Entry, Found, ScopeId, Scopes};
use super::syntax::{Expression, Form, Function, Mistake, Name, Sign, Span, Type};
use super::terms::{Symbol, Term, Values};
use crate::base::text::{counted, excerpt};
use crate::plants::expression::{Builder, Operator};

/// How deep expressions may be, through all the algebraic variables and functions that they use.
const MAX_DEPTH: usize = 200;
const MAX_TERM_BYTES: usize = 1_000_000;
/// What may be written in all, parts of expressions included. It bounds the time too.
const MAX_TOTAL_BYTES: usize = 200_000_000;

pub struct Evaluator<'a> {
    pub scopes: &'a Scopes<'a>,
    /// The constants and algebraic variables that have been worked out.
    known: RefCell<HashMap<(ScopeId, &'a str), Term<'a>>>,
    depth: Cell<usize>,
    bytes: Cell<usize>,
}

/// Where an expression stands: its scope, and the values of a function's parameters or, as `?`, of a channel.
#[derive(Clone, Copy)]
pub struct Context<'c, 'a> {
    pub scope: ScopeId,
    pub locals: &'c [(&'a str, Term<'a>)],
}

impl From<ScopeId> for Context<'_, '_> {
    fn from(scope: ScopeId) -> Self {
        Self { scope, locals: &[] }
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(scopes: &'a Scopes<'a>) -> Self {
        Self { scopes, known: RefCell::default(), depth: Cell::new(0), bytes: Cell::new(0) }
    }

    /// That the automaton of `scope` is in the location with this index.
    pub fn is_in(&self, scope: ScopeId, location: usize) -> Builder {
        let locations = self.scopes[scope].automaton.map_or(&[][..], |automaton| &automaton.locations);
        match &locations[location].name {
            Some(name) if locations.len() > 1 => {
                Builder::name(&self.scopes[scope].path).with(Operator::Equal, Builder::name(&name.text))
            }
            _ => Builder::truth(true),
        }
    }

    pub fn all(&self, conditions: &'a [Expression], context: Context<'_, 'a>) -> Result<Builder, Mistake> {
        conditions
            .iter()
            .try_fold(Builder::truth(true), |all, each| Ok(all.and(self.plain(each, Values::Truth, context)?)))
    }

    pub fn values(&self, of: &'a Type, scope: ScopeId) -> Result<Values<'a>, Mistake> {
        let constant = |bound: &'a Expression| {
            let found = self.plain(bound, Values::Numbers(None), scope.into())?.constant();
            found.ok_or_else(|| (bound.span, "the end of a range must be constant".to_owned()))
        };
        Ok(match of {
            Type::Unreadable(at) => return Err((*at, READABLE_TYPES.to_owned())),
            Type::Truth => Values::Truth,
            Type::Number(None) => Values::Numbers(None),
            Type::Number(Some(range)) => match (constant(&range[0])?, constant(&range[1])?) {
                (low, high) if low > high => return Err((range[0].span, format!("the range {low}..{high} is empty"))),
                range => Values::Numbers(Some(range)),
            },
            Type::Named(name) => match self.scopes.find(name, scope)? {
                Found { entry: Entry::Enumeration(literals), .. } => Values::Symbols(literals),
                Found { entry: Entry::Type(of), scope, .. } => self.deeper(name.span, || self.values(of, scope))?,
                _ => return Err((name.span, format!("`{}` is not a type", excerpt(&name.text)))),
            },
        })
    }

    /// A term that suits `wanted`.
    pub fn typed(
        &self,
        expression: &'a Expression,
        wanted: Values,
        context: Context<'_, 'a>,
    ) -> Result<Term<'a>, Mistake> {
        suiting(self.term(expression, context)?, wanted, expression.span)
    }

    fn plain(&self, expression: &'a Expression, wanted: Values, context: Context<'_, 'a>) -> Result<Builder, Mistake> {
        plain_of(self.term(expression, context)?, wanted, expression.span)
    }

    fn deeper<T>(&self, at: Span, work: impl FnOnce() -> Result<T, Mistake>) -> Result<T, Mistake> {
        crate::platform::pause_point();
        if self.depth.get() >= MAX_DEPTH {
            return Err((at, format!("this is defined in terms of itself, or through more than {MAX_DEPTH} steps")));
        }
        self.depth.set(self.depth.get() + 1);
        let outcome = work();
        self.depth.set(self.depth.get() - 1);
        outcome
    }

    pub(super) fn term(&self, expression: &'a Expression, context: Context<'_, 'a>) -> Result<Term<'a>, Mistake> {
        const BYTES_PER_PART: usize = 20;
        let term = self.deeper(expression.span, || self.unchecked_term(expression, context))?;
        self.bytes.set(self.bytes.get() + term.size() + BYTES_PER_PART);
        if term.size() > MAX_TERM_BYTES || self.bytes.get() > MAX_TOTAL_BYTES {
            return Err(too_long(expression.span));
        }
        Ok(term)
    }

    fn unchecked_term(&self, expression: &'a Expression, context: Context<'_, 'a>) -> Result<Term<'a>, Mistake> {
        let local = |name: &str| context.locals.iter().find(|(own, _)| *own == name).map(|(_, term)| term.clone());
        Ok(match &expression.form {
            Form::Truth(holds) => Term::Truth(Builder::truth(*holds)),
            Form::Number(value) => Term::Number(Builder::number(*value)),
            Form::Name(name) => local(&name.text).map_or_else(|| self.named(name, context.scope), Ok)?,
            Form::Received => local("?").ok_or_else(|| (expression.span, "no value is received here".to_owned()))?,
            Form::Not(inner) => Term::Truth(self.plain(inner, Values::Truth, context)?.negated()),
            Form::Negative(inner) => Term::Number(opposite(self.plain(inner, Values::Numbers(None), context)?)),
            Form::Chain(first, others) => {
                others.iter().try_fold(self.term(first, context)?, |left, (sign, right)| {
                    combined((left, first.span), *sign, (self.term(right, context)?, right.span))
                })?
            }
            Form::If(cases, otherwise) => {
                let cases = cases.iter().map(|(conditions, value)| Ok((self.all(conditions, context)?, value)));
                self.first_of(cases.collect::<Result<_, Mistake>>()?, otherwise, context)?
            }
            Form::Switch(subject, cases, otherwise) => self.switch(subject, cases, otherwise.as_deref(), context)?,
            Form::Element(parts) => self.element(&parts[0], &parts[1], context)?,
            Form::List(_) | Form::Unreadable => return Err((expression.span, READABLE_TYPES.to_owned())),
            Form::Call(name, arguments) => self.call(name, arguments, context)?,
        })
    }

    /// The value of the first of the `cases` whose condition holds.
    pub(super) fn first_of(
        &self,
        cases: Vec<(Builder, &'a Expression)>,
        otherwise: &'a Expression,
        context: Context<'_, 'a>,
    ) -> Result<Term<'a>, Mistake> {
        let (last, mut size) = (self.term(otherwise, context)?, 0);
        let case = |(condition, value): (Builder, &'a Expression)| {
            let term = self.typed(value, last.values(), context)?;
            size += condition.size() + term.size();
            if size > MAX_TERM_BYTES { Err(too_long(value.span)) } else { Ok((condition, term)) }
        };
        let cases = cases.into_iter().map(case).collect::<Result<_, _>>()?;
        Ok(Term::first_of(cases, last))
    }

    fn named(&self, name: &Name, from: ScopeId) -> Result<Term<'a>, Mistake> {
        let Found { entry, scope, name: own } = self.scopes.find(name, from)?;
        Ok(match entry {
            Entry::Value(value, read_in, of) => {
                if let Some(term) = self.known.borrow().get(&(scope, own)) {
                    return Ok(term.clone());
                }
                let term = match of {
                    Some(of) => self.typed(value, self.values(of, read_in)?, read_in.into())?,
                    None => self.term(value, read_in.into())?,
                };
                self.known.borrow_mut().insert((scope, own), term.clone());
                term
            }
            Entry::Equated(of) => suiting(self.equated(own, name.span, scope)?, self.values(of, scope)?, name.span)?,
            Entry::Variable(_, of, _) | Entry::Input(_, of) => {
                self.values(of, scope)?.read(&self.scopes.path(scope, own))
            }
            Entry::Literal(literals) => Term::Symbol(Symbol::Literal(own.to_owned()), literals),
            Entry::Location(index) => Term::Truth(self.is_in(scope, index)),
            _ => return Err((name.span, format!("`{}` has no value", excerpt(&name.text)))),
        })
    }

    fn call(&self, name: &Name, arguments: &'a [Expression], context: Context<'_, 'a>) -> Result<Term<'a>, Mistake> {
        let number = |argument| self.plain(argument, Values::Numbers(None), context);
        match (self.scopes.find(name, context.scope), name.text.as_str(), arguments) {
            (Ok(Found { entry: Entry::Function(Function { parameters, value, .. }), scope, .. }), ..) => {
                let unreadable =
                    || (name.span, "a function can be read only if its whole body is one `return`".to_owned());
                let value = value.as_ref().ok_or_else(unreadable)?;
                if parameters.len() != arguments.len() {
                    let wanted = counted(parameters.len(), "argument");
                    return Err((
                        name.span,
                        format!("`{}` takes {wanted}, not {}", excerpt(&name.text), arguments.len()),
                    ));
                }
                let bound = parameters
                    .iter()
                    .zip(arguments)
                    .map(|(own, given)| Ok((own.text.as_str(), self.term(given, context)?)));
                self.term(value, Context { scope, locals: &bound.collect::<Result<Vec<_>, Mistake>>()? })
            }
            (_, "abs", [inner]) => number(inner).map(|inner| Term::Number(inner.clone().max(opposite(inner)))),
            (_, "pow", [base, exponent]) => {
                let power = |(base, exponent): (i64, i64)| base.checked_pow(exponent.try_into().ok()?);
                let found = number(base)?.constant().zip(number(exponent)?.constant()).and_then(power);
                let cause =
                    "`pow` can be read only of constants, and only if it gives a whole number that is not too large";
                found.map(|power| Term::Number(Builder::number(power))).ok_or_else(|| (name.span, cause.to_owned()))
            }
            (_, "min", [one, other]) => Ok(Term::Number(number(one)?.min(number(other)?))),
            (_, "max", [one, other]) => Ok(Term::Number(number(one)?.max(number(other)?))),
            _ => {
                let known = "the model's own, `abs` of one number, and `min`, `max` and `pow` of two";
                Err((
                    name.span,
                    format!("`{}` is not a function that can be read: those are {known}", excerpt(&name.text)),
                ))
            }
        }
    }
}

fn too_long(at: Span) -> Mistake {
    (at, "with its algebraic variables and functions written out, this is too long".to_owned())
}

fn opposite(number: Builder) -> Builder {
    Builder::number(0).with(Operator::Minus, number)
}

fn suiting<'a>(term: Term<'a>, wanted: Values, at: Span) -> Result<Term<'a>, Mistake> {
    match term.values() {
        found if found.suit(wanted) => Ok(term),
        found => Err((at, format!("expected {}, found {}", wanted.in_words(), found.in_words()))),
    }
}

/// `wanted` is a condition or a number.
fn plain_of(term: Term, wanted: Values, at: Span) -> Result<Builder, Mistake> {
    match suiting(term, wanted, at)? {
        Term::Truth(value) | Term::Number(value) => Ok(value),
        Term::Symbol(..) => Err((at, "a value of an enumeration can only be compared".to_owned())),
    }
}

fn combined<'a>(left: (Term<'a>, Span), sign: Sign, right: (Term<'a>, Span)) -> Result<Term<'a>, Mistake> {
    // Two choices among literals are compared case by case.
    let (sizes, are_symbols) = ([&left, &right].map(|(term, _)| term.size()), matches!(left.0, Term::Symbol(..)));
    if sizes[0] + sizes[1] > MAX_TERM_BYTES || (are_symbols && sizes[0].saturating_mul(sizes[1]) > 20 * MAX_TERM_BYTES)
    {
        return Err(too_long(right.1));
    }
    let (operator, of) = match sign {
        Sign::Plain(operator @ (Operator::Equal | Operator::Unequal)) => {
            let other = suiting(right.0, left.0.values(), right.1)?;
            let are_equal = left.0.equals(other);
            return Ok(Term::Truth(if operator == Operator::Equal { are_equal } else { are_equal.negated() }));
        }
        Sign::Plain(operator @ (Operator::And | Operator::Or)) => (operator, Values::Truth),
        Sign::Plain(operator) => (operator, Values::Numbers(None)),
        Sign::Implies => (Operator::Or, Values::Truth),
        Sign::Equivalent => (Operator::Equal, Values::Truth),
    };
    let first = plain_of(left.0, of, left.1)?;
    let first = if matches!(sign, Sign::Implies) { first.negated() } else { first };
    let whole = first.with(operator, plain_of(right.0, of, right.1)?);
    Ok(if operator.is_comparison() || of.suit(Values::Truth) { Term::Truth(whole) } else { Term::Number(whole) })
}
