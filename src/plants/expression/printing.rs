//! Gives text to a tree that was built in code, and gives its nodes their places in that text.

use super::syntax::{Action, Form, MAX_BYTES, MAX_NESTING, Mistake, Tree, spelled, too_deep, too_long};
use super::written::{Actions, Expression, Written};

/// The precedence that only an operand has.
const OPERAND: u8 = u8::MAX;

pub(super) fn expression(mut tree: Tree) -> Expression {
    let mut printer = Printer::default();
    printer.print(&mut tree, 0, 1);
    printer.finish(tree)
}

pub(super) fn actions(assignments: Vec<(String, Tree)>) -> Actions {
    let (mut printer, mut actions) = (Printer::default(), Vec::new());
    for (variable, mut value) in assignments {
        printer.text.push_str(if actions.is_empty() { "" } else { "; " });
        let at = printer.text.len();
        printer.text.extend([&spelled(&variable), " = "]);
        printer.print(&mut value, 0, 1);
        actions.push(Action { at, variable, value });
    }
    printer.finish(actions)
}

#[derive(Default)]
struct Printer {
    text: String,
    /// What the parser would refuse. A model must not hold what could not be read back once it is saved.
    mistake: Option<Mistake>,
}

impl Printer {
    fn finish<T>(self, tree: T) -> Written<T> {
        let mistake = (self.text.len() > MAX_BYTES).then(too_long).or(self.mistake);
        Written::new(&self.text, mistake.map_or(Ok(tree), Err))
    }

    /// Prints `tree`, in brackets unless it binds at least as tightly as `level`. `depth` counts as the parser does.
    fn print(&mut self, tree: &mut Tree, level: u8, depth: usize) {
        tree.at = self.text.len();
        let is_negative = matches!(tree.form, Form::Number(..0));
        if depth + usize::from(is_negative) > MAX_NESTING {
            self.mistake.get_or_insert_with(|| too_deep(tree.at));
        }
        let sign = if matches!(tree.form, Form::Not(_)) { '!' } else { '-' };
        match &mut tree.form {
            Form::Truth(holds) => self.text.push_str(&holds.to_string()),
            Form::Number(value) => self.text.push_str(&value.to_string()),
            Form::Name(name) => self.text.push_str(&spelled(name)),
            Form::Next(name) => self.text.extend([&spelled(name), "'"]),
            Form::Not(inner) | Form::Negative(inner) => {
                self.text.push(sign);
                self.print(inner, OPERAND, depth + 1);
            }
            Form::Chain(first, others) => {
                let (own, is_a_comparison) = (others[0].0.level(), others[0].0.is_comparison());
                let is_bracketed = own < level;
                let depth = depth + usize::from(is_bracketed);
                self.text.extend(is_bracketed.then_some('('));
                self.print(first, own + u8::from(is_a_comparison), depth);
                for (operator, at, operand) in others {
                    *at = self.text.len() + 1;
                    self.text.extend([" ", operator.sign(), " "]);
                    self.print(operand, own + 1, depth);
                }
                self.text.extend(is_bracketed.then_some(')'));
            }
            Form::Call(function, arguments) => {
                self.text.push_str(&spelled(function));
                for (index, argument) in arguments.iter_mut().enumerate() {
                    self.text.push_str(if index == 0 { "(" } else { ", " });
                    self.print(argument, 0, depth + 1);
                }
                self.text.push(')');
            }
        }
    }
}
