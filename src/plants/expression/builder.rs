//! Builds expressions in code, with their constant parts worked out.

use super::printing;
use super::syntax::{Form, MAX_NESTING, Operator, Tree, too_deep};
use super::written::{Actions, Expression, Written};

/// No text within the limit on nesting has a taller tree, since each bracket holds at most six levels of operators.
const MAX_HEIGHT: usize = 6 * MAX_NESTING;

/// A number or a condition that is being built.
#[derive(Clone, Debug, PartialEq)]
pub struct Builder {
    form: Form,
    /// About how long its text will be.
    size: usize,
    /// The height of its tree. Past the limit the tree is not kept, so that nothing can overflow the stack with it.
    height: usize,
}

impl Builder {
    fn leaf(form: Form, size: usize) -> Self {
        Self { form, size, height: 0 }
    }

    fn node(form: Form, size: usize, height: usize) -> Self {
        Self { form: if height > MAX_HEIGHT { Form::Name(String::new()) } else { form }, size, height }
    }

    pub fn number(value: i64) -> Self {
        Self::leaf(Form::Number(value), 2)
    }

    pub fn truth(holds: bool) -> Self {
        Self::leaf(Form::Truth(holds), 4)
    }

    pub fn name(name: &str) -> Self {
        Self::leaf(Form::Name(name.to_owned()), name.len())
    }

    /// The value of a variable after the event.
    pub fn next(name: &str) -> Self {
        Self::leaf(Form::Next(name.to_owned()), name.len() + 1)
    }

    /// A part of an expression that has been parsed.
    pub fn of(tree: &Tree) -> Self {
        Self::leaf(tree.form.clone(), 0)
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn constant(&self) -> Option<i64> {
        match self.form {
            Form::Truth(holds) => Some(holds.into()),
            Form::Number(value) => Some(value),
            _ => None,
        }
    }

    pub fn is(&self, holds: bool) -> bool {
        self.constant() == Some(holds.into())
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
        let (size, height) = (self.size + 3, self.height + 1);
        match self.constant() {
            Some(value) => Self::truth(value == 0),
            None => Self::node(Form::Not(Box::new(self.into_tree())), size, height),
        }
    }

    /// `self operator right`. Arithmetic that fails is left for the search to report, if it ever gets there.
    pub fn with(self, operator: Operator, right: Self) -> Self {
        let is_logical = matches!(operator, Operator::And | Operator::Or);
        let settling = operator == Operator::Or;
        if is_logical && (self.is(settling) || right.is(!settling)) {
            return self;
        } else if is_logical && (right.is(settling) || self.is(!settling)) {
            return right;
        }
        if let Some(Ok(value)) = self.constant().zip(right.constant()).map(|(a, b)| operator.apply(a, b)) {
            return if operator.is_comparison() { Self::truth(value != 0) } else { Self::number(value) };
        }
        let size = self.size + right.size + 3;
        let continues = |others: &[(Operator, usize, Tree)]| others[0].0.level() == operator.level();
        let (first, mut others, left_height) = match self.form {
            Form::Chain(first, others) if continues(&others) && !operator.is_comparison() => {
                (first, others, self.height)
            }
            form => (Box::new(Tree { at: 0, form }), Vec::new(), self.height + 1),
        };
        let right_height = match right.form {
            Form::Chain(next, rest) if is_logical && continues(&rest) => {
                others.extend(std::iter::once((operator, 0, *next)).chain(rest));
                right.height
            }
            form => {
                others.push((operator, 0, Tree { at: 0, form }));
                right.height + 1
            }
        };
        Self::node(Form::Chain(first, others), size, left_height.max(right_height))
    }

    pub fn min(self, other: Self) -> Self {
        let known = self.constant().zip(other.constant()).map(|(one, other)| Self::number(one.min(other)));
        known.unwrap_or_else(|| Self::call("min", vec![self, other]))
    }

    pub fn max(self, other: Self) -> Self {
        let known = self.constant().zip(other.constant()).map(|(one, other)| Self::number(one.max(other)));
        known.unwrap_or_else(|| Self::call("max", vec![self, other]))
    }

    /// `then` where this condition holds, and `otherwise` elsewhere.
    pub fn choice(self, then: Self, otherwise: Self) -> Self {
        Self::call("ite", vec![self, then, otherwise])
    }

    fn call(function: &str, arguments: Vec<Self>) -> Self {
        let size = function.len() + arguments.iter().map(|argument| argument.size + 2).sum::<usize>();
        let height = 1 + arguments.iter().map(|argument| argument.height).max().unwrap_or(0);
        Self::node(Form::Call(function.to_owned(), arguments.into_iter().map(Self::into_tree).collect()), size, height)
    }

    fn into_tree(self) -> Tree {
        Tree { at: 0, form: self.form }
    }

    pub fn build(self) -> Expression {
        if self.height > MAX_HEIGHT { too_tall() } else { printing::expression(self.into_tree()) }
    }

    /// This condition as an edge's guard, which is empty if it always holds.
    pub fn guard(self) -> Expression {
        if self.is(true) { Expression::EMPTY } else { self.build() }
    }

    /// The actions that give each variable its value.
    pub fn actions(assignments: Vec<(String, Self)>) -> Actions {
        if assignments.iter().any(|(_, value)| value.height > MAX_HEIGHT) {
            return too_tall();
        }
        printing::actions(assignments.into_iter().map(|(variable, value)| (variable, value.into_tree())).collect())
    }
}

fn too_tall<T>() -> Written<T> {
    Written::new("…", Err(too_deep(0)))
}

impl Expression {
    /// The expression that joins `parts` by `&` or by `|`. If one has a mistake it is that one, so that it is reported.
    pub fn joining<'a>(operator: Operator, parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut whole = Builder::truth(operator == Operator::And);
        for part in parts {
            let Ok(tree) = part.tree() else { return part.clone() };
            whole = whole.with(operator, Builder::of(tree));
        }
        whole.build()
    }
}
