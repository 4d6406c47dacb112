//! Our expressions in CIF, which keeps truths and numbers apart.

use hashbrown::HashMap;
use indexmap::IndexMap;

use crate::base::text::excerpt;
use crate::plants::expression::Operator;
use crate::plants::expression::syntax::{Form, Tree};

/// What a name means, with the way in which CIF refers to it.
pub enum Thing {
    Number(String),
    Truth(String),
    /// A variable, and each of its values by our name for that.
    Symbol(String, IndexMap<String, String>),
    /// An automaton's locations.
    Component(IndexMap<String, String>),
}

#[derive(Default)]
pub struct Terms(pub HashMap<String, Thing>);

/// A text, and the precedence of its outermost operator.
type Term = (String, u8);
const OPERAND: u8 = u8::MAX;

fn within((text, own): Term, level: u8) -> String {
    if own < level { format!("({text})") } else { text }
}

impl Terms {
    pub fn truth(&self, tree: &Tree) -> Result<String, String> {
        Ok(self.truth_term(tree)?.0)
    }

    /// `tree` as a value for the variable with this name.
    pub fn value(&self, tree: &Tree, variable: &str) -> Result<String, String> {
        match self.thing(variable)? {
            Thing::Truth(_) => self.truth(tree),
            Thing::Symbol(_, values) => self.symbol(tree, values),
            Thing::Number(_) | Thing::Component(_) => Ok(self.number(tree)?.0),
        }
    }

    fn thing(&self, name: &str) -> Result<&Thing, String> {
        self.0.get(name).ok_or_else(|| format!("`{}` is used in a way that CIF has no word for", excerpt(name)))
    }

    fn is_a_truth(&self, tree: &Tree) -> bool {
        match &tree.form {
            Form::Truth(_) | Form::Not(_) => true,
            Form::Name(name) => matches!(self.0.get(name), Some(Thing::Truth(_))),
            Form::Chain(_, others) => others[0].0.level() <= Operator::Equal.level(),
            Form::Call(function, arguments) => {
                function == "ite" && arguments.iter().skip(1).all(|own| self.is_a_truth(own))
            }
            Form::Number(_) | Form::Next(_) | Form::Negative(_) => false,
        }
    }

    fn truth_term(&self, tree: &Tree) -> Result<Term, String> {
        Ok(match &tree.form {
            Form::Truth(holds) => (holds.to_string(), OPERAND),
            Form::Number(value) => ((*value != 0).to_string(), OPERAND),
            Form::Not(inner) => (format!("not {}", within(self.truth_term(inner)?, OPERAND)), OPERAND),
            Form::Name(name) if let Some(Thing::Truth(reference)) = self.0.get(name) => (reference.clone(), OPERAND),
            Form::Chain(left, others)
                if let [(operator, _, right)] = &others[..]
                    && operator.is_comparison() =>
            {
                self.comparison(left, *operator, right)?
            }
            Form::Chain(first, others) if self.is_a_truth(tree) => chain(first, others, &|own| self.truth_term(own))?,
            Form::Call(_, arguments) if self.is_a_truth(tree) => {
                (self.choice(arguments, &|own| self.truth(own))?, OPERAND)
            }
            _ => (format!("{} != 0", self.number(tree)?.0), Operator::Unequal.level()),
        })
    }

    fn comparison(&self, left: &Tree, operator: Operator, right: &Tree) -> Result<Term, String> {
        let is_an_equation = matches!(operator, Operator::Equal | Operator::Unequal);
        let compared = |left: String, right: String| (format!("{left} {} {right}", sign(operator)), operator.level());
        for (owner, other) in [(left, right), (right, left)].into_iter().filter(|_| is_an_equation) {
            let Form::Name(name) = &owner.form else { continue };
            match (self.0.get(name), other.word()) {
                (Some(Thing::Symbol(variable, values)), _) => {
                    return Ok(compared(variable.clone(), self.symbol(other, values)?));
                }
                (Some(Thing::Component(locations)), Some(word)) if let Some(location) = locations.get(&word) => {
                    return Ok((
                        format!("{}{location}", if operator == Operator::Equal { "" } else { "not " }),
                        OPERAND,
                    ));
                }
                _ => {}
            }
        }
        let are_truths = is_an_equation && self.is_a_truth(left) && self.is_a_truth(right);
        let side = |tree| {
            Ok::<_, String>(within(
                if are_truths { self.truth_term(tree) } else { self.number(tree) }?,
                operator.level() + 1,
            ))
        };
        Ok(compared(side(left)?, side(right)?))
    }

    fn symbol(&self, tree: &Tree, values: &IndexMap<String, String>) -> Result<String, String> {
        match (&tree.form, tree.word().and_then(|word| values.get(&word))) {
            (_, Some(value)) => Ok(value.clone()),
            (Form::Name(name), _) if let Thing::Symbol(variable, _) = self.thing(name)? => Ok(variable.clone()),
            (Form::Call(_, arguments), _) => self.choice(arguments, &|own| self.symbol(own, values)),
            _ => Err("a named value is compared with something of another type".to_owned()),
        }
    }

    fn number(&self, tree: &Tree) -> Result<Term, String> {
        let text = |tree: &Tree| Ok(self.number(tree)?.0);
        Ok(match &tree.form {
            Form::Truth(holds) => (u8::from(*holds).to_string(), OPERAND),
            _ if self.is_a_truth(tree) => (format!("if {}: 1 else 0 end", self.truth(tree)?), OPERAND),
            Form::Number(value) => (value.to_string(), OPERAND),
            Form::Negative(inner) => (format!("-{}", within(self.number(inner)?, OPERAND)), OPERAND),
            Form::Name(name) if let Thing::Number(reference) = self.thing(name)? => (reference.clone(), OPERAND),
            Form::Chain(first, others) => chain(first, others, &|own| self.number(own))?,
            Form::Call(function, arguments) if function == "ite" => (self.choice(arguments, &text)?, OPERAND),
            Form::Call(function, arguments) => {
                let each = arguments.iter().map(text).collect::<Result<Vec<_>, _>>()?.into_iter();
                (each.reduce(|one, other| format!("{function}({one}, {other})")).unwrap_or_default(), OPERAND)
            }
            Form::Next(name) => return Err(format!("a guard reads the next value of `{}`", excerpt(name))),
            Form::Name(_) | Form::Not(_) => return Err("two automata's locations are compared".to_owned()),
        })
    }

    fn choice(&self, arguments: &[Tree], branch: &dyn Fn(&Tree) -> Result<String, String>) -> Result<String, String> {
        let [condition, then, otherwise] = arguments else { return Err("`ite` needs three arguments".to_owned()) };
        Ok(format!("if {}: {} else {} end", self.truth(condition)?, branch(then)?, branch(otherwise)?))
    }
}

fn chain(
    first: &Tree,
    others: &[(Operator, usize, Tree)],
    operand: &dyn Fn(&Tree) -> Result<Term, String>,
) -> Result<Term, String> {
    let level = others[0].0.level();
    let mut text = within(operand(first)?, level);
    for (operator, _, other) in others {
        text.extend([" ", sign(*operator), " ", &within(operand(other)?, level + 1)]);
    }
    Ok((text, level))
}

fn sign(operator: Operator) -> &'static str {
    match operator {
        Operator::Or => "or",
        Operator::And => "and",
        Operator::Equal => "=",
        Operator::Over => "div",
        Operator::Modulo => "mod",
        other => other.sign(),
    }
}
