//! Checks an expression's names and types, and makes a formula of it.

use std::sync::Arc;

use indexmap::IndexSet;

use super::formula::{Assignment, Formula, Node, PRIMED, Slot};
use super::scope::{Meaning, Scope};
use super::syntax::{Form, Mistake, Operator, Tree};
use crate::base::text::{excerpt, suggestion};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    Number,
    Symbol,
}

pub struct Compiler<'a> {
    scope: &'a Scope,
    /// The assignments of the edge whose guard this is. Only a guard may have primed names.
    assignments: Option<&'a [Assignment]>,
    primed: IndexSet<Slot>,
    reads: IndexSet<Slot>,
}

impl<'a> Compiler<'a> {
    pub fn new(scope: &'a Scope, assignments: Option<&'a [Assignment]>) -> Self {
        Self { scope, assignments, primed: IndexSet::new(), reads: IndexSet::new() }
    }

    /// Compiles an expression for a number or, if `symbol_of` names a variable, for one of that variable's symbols.
    pub fn formula(mut self, text: Arc<str>, expression: &Tree, symbol_of: Option<&str>) -> Result<Formula, Mistake> {
        let root = self.typed(expression, if symbol_of.is_some() { Type::Symbol } else { Type::Number }, symbol_of)?;
        Ok(Formula { text, root, reads: self.reads.into_iter().collect(), primed: self.primed.into_iter().collect() })
    }

    fn typed(&mut self, expression: &Tree, wanted: Type, beside: Option<&str>) -> Result<Node, Mistake> {
        match self.node(expression, beside)? {
            (node, found) if found == wanted => Ok(node),
            (_, Type::Number) => Err((expression.at, "expected one of the named values, found a number".to_owned())),
            (_, Type::Symbol) => {
                Err((expression.at, "expected a number or a condition, found a named value".to_owned()))
            }
        }
    }

    fn number(&mut self, expression: &Tree) -> Result<Node, Mistake> {
        self.typed(expression, Type::Number, None)
    }

    /// Compiles one expression. `beside` names what it is compared with or assigned to, whose own values are looked up
    /// first.
    fn node(&mut self, expression: &Tree, beside: Option<&str>) -> Result<(Node, Type), Mistake> {
        let at = expression.at;
        if let Some(symbol) = beside.map(|owner| self.own_symbol(expression, owner)).transpose()?.flatten() {
            return Ok((Node::Constant(symbol), Type::Symbol));
        }
        let negative = |node| Node::Chain(Box::new(Node::Constant(0)), vec![(Operator::Minus, at, node)]);
        let node = match &expression.form {
            Form::Truth(holds) => Node::Constant((*holds).into()),
            Form::Number(value) => Node::Constant(*value),
            Form::Name(name) => return self.name(at, name),
            Form::Next(name) => return self.next(at, name),
            Form::Not(inner) => Node::Not(Box::new(self.number(inner)?)),
            Form::Negative(inner) => negative(self.number(inner)?),
            Form::Chain(left, others) => match &others[..] {
                [(operator @ (Operator::Equal | Operator::Unequal), sign, right)] => {
                    let (first, kind) = self.node(left, right.name().filter(|_| !self.holds_symbols(left)))?;
                    Node::Chain(Box::new(first), vec![(*operator, *sign, self.typed(right, kind, left.name())?)])
                }
                _ => {
                    let first = Box::new(self.number(left)?);
                    let others =
                        others.iter().map(|(operator, sign, right)| Ok((*operator, *sign, self.number(right)?)));
                    Node::Chain(first, others.collect::<Result<_, Mistake>>()?)
                }
            },
            Form::Call(name, arguments) => match (name.as_str(), &arguments[..]) {
                ("ite", [condition, then, otherwise]) => {
                    let condition = self.number(condition)?;
                    let (then, kind) = self.node(then, beside)?;
                    return Ok((Node::Choice(Box::new([condition, then, self.typed(otherwise, kind, beside)?])), kind));
                }
                ("min", _) => Node::Least(arguments.iter().map(|each| self.number(each)).collect::<Result<_, _>>()?),
                ("max", _) => Node::Greatest(arguments.iter().map(|each| self.number(each)).collect::<Result<_, _>>()?),
                _ => {
                    return Err((
                        at,
                        format!("`{}` is not min, max or ite(condition, then, otherwise)", excerpt(name)),
                    ));
                }
            },
        };
        Ok((folded(node), Type::Number))
    }

    fn holds_symbols(&self, expression: &Tree) -> bool {
        matches!(expression.name().and_then(|name| self.scope.names.get(name)), Some(Meaning::Symbol { .. }))
    }

    /// The value of `owner` that `expression` spells, if it spells one.
    fn own_symbol(&self, expression: &Tree, owner: &str) -> Result<Option<i64>, Mistake> {
        let Some(Meaning::Symbol { symbols, is_a_component, .. }) = self.scope.names.get(owner) else {
            return Ok(None);
        };
        let Some(word) = expression.word() else { return Ok(None) };
        let own = self
            .scope
            .symbols
            .get_index_of(&word)
            .map(|symbol| symbol as i64)
            .filter(|symbol| symbols.contains(symbol));
        if own.is_none() && *is_a_component && !self.holds_symbols(expression) {
            let near = suggestion(&word, symbols.iter().map(|&symbol| self.scope.symbols[symbol as usize].as_str()));
            return Err((expression.at, format!("`{}` is not a state of `{}`{near}", excerpt(&word), excerpt(owner))));
        }
        Ok(own)
    }

    fn name(&mut self, at: usize, name: &str) -> Result<(Node, Type), Mistake> {
        if let Some(symbol) = self.scope.symbols.get_index_of(name).filter(|_| !self.scope.names.contains_key(name)) {
            return Ok((Node::Constant(symbol as i64), Type::Symbol));
        }
        let (slot, found) = match self.scope.meaning(at, name)? {
            Meaning::Constant(value) => return Ok((Node::Constant(*value), Type::Number)),
            Meaning::Number(slot) => (slot, (Node::Read(*slot), Type::Number)),
            Meaning::Symbol { slot, symbols, .. } => (slot, (Node::Symbol(*slot, symbols.clone()), Type::Symbol)),
        };
        self.reads.insert(*slot);
        Ok(found)
    }

    fn next(&mut self, at: usize, name: &str) -> Result<(Node, Type), Mistake> {
        let Some(assignments) = self.assignments else {
            return Err((at, format!("`{}'` is a value after an event, which only a guard can read", excerpt(name))));
        };
        let (slot, open) = match self.scope.meaning(at, name)? {
            &Meaning::Number(slot) => (slot, (Node::Read(slot + PRIMED), Type::Number)),
            Meaning::Symbol { slot, symbols, is_a_component: false } => {
                (*slot, (Node::Symbol(slot + PRIMED, symbols.clone()), Type::Symbol))
            }
            _ => return Err((at, format!("`{}` is not a variable, so it has no next value", excerpt(name)))),
        };
        let Some(Assignment { value, symbols, .. }) = assignments.iter().find(|own| own.slot == slot) else {
            self.primed.insert(slot);
            return Ok(open);
        };
        self.reads.extend(&value.reads);
        Ok((value.root.clone().placed_at(at), if symbols.is_some() { Type::Symbol } else { Type::Number }))
    }
}

/// Replaces arithmetic on constants by its value, unless working that out fails.
fn folded(node: Node) -> Node {
    let is_constant = |node: &Node| matches!(node, Node::Constant(_));
    match &node {
        Node::Chain(first, others) if is_constant(first) && others.iter().all(|(.., other)| is_constant(other)) => {
            node.value(&|_| 0).map_or(node, Node::Constant)
        }
        _ => node,
    }
}
