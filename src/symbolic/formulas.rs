//! A model's expressions as sets of states.

use std::collections::BTreeMap;

use super::coding::{Moment, Space};
use super::kernel::{Outcome, Set};
use super::words::{Arithmetic, Word};
use crate::plants::expression::formula::Node;
use crate::plants::expression::{Assignment, Formula, Operator, PRIMED, Slot};

pub struct Translator<'a> {
    pub space: &'a Space,
    variables: BTreeMap<(Slot, Moment), Word>,
    /// The variables that are read after the event, though they are not primed.
    pub read_later: Vec<Slot>,
    /// Where the part that is being translated gets worked out at all. It is kept only in a formula that divides.
    reached: Option<Set>,
    /// Where something that has been translated divides by zero.
    flaws: Set,
}

impl<'a> Translator<'a> {
    pub fn new(space: &'a Space) -> Self {
        Self { space, variables: BTreeMap::new(), read_later: Vec::new(), reached: None, flaws: Set::none() }
    }

    fn arithmetic(&self) -> Arithmetic<'a> {
        Arithmetic(&self.space.diagrams)
    }

    /// Where what has been translated since the last call divides by zero.
    pub fn take_flaws(&mut self) -> Set {
        std::mem::replace(&mut self.flaws, Set::none())
    }

    /// Where `formula` holds. It is worked out only in the states `reached`, so a flaw elsewhere is none.
    pub fn holds(&mut self, formula: &Formula, reached: &Set) -> Outcome<Set> {
        self.reached = formula.may_divide_by_zero().then(|| reached.clone());
        self.truth(&formula.root)
    }

    /// Where all of `formulas` hold. Each is worked out only if those before it do.
    pub fn all(&mut self, formulas: &mut dyn Iterator<Item = &Formula>, reached: &Set) -> Outcome<Set> {
        let (diagrams, mut parts) = (&self.space.diagrams, Vec::new());
        for formula in formulas {
            let mut reached = reached.clone();
            if formula.may_divide_by_zero() {
                parts = vec![diagrams.intersection(parts)?];
                reached = diagrams.and(&reached, &parts[0])?;
            }
            parts.push(self.holds(formula, &reached)?);
        }
        diagrams.intersection(parts)
    }

    /// Where any of `formulas` holds. Each is worked out only if none before it does.
    pub fn any(&mut self, formulas: &[Formula]) -> Outcome<Set> {
        let (diagrams, mut parts) = (&self.space.diagrams, Vec::new());
        for formula in formulas {
            let mut reached = Set::all();
            if formula.may_divide_by_zero() {
                parts = vec![diagrams.union(parts)?];
                reached = diagrams.not(&parts[0])?;
            }
            parts.push(self.holds(formula, &reached)?);
        }
        diagrams.union(parts)
    }

    /// That the variable's next value is the one assigned, and is one that it may take.
    pub fn assigns(&mut self, assignment: &Assignment, reached: &Set) -> Outcome<Set> {
        self.reached = assignment.value.may_divide_by_zero().then(|| reached.clone());
        let value = self.word(&assignment.value.root)?;
        let next = self.variable(assignment.slot, Moment::Next, assignment.symbols.as_deref())?;
        self.space
            .diagrams
            .and(&self.arithmetic().equal(&next, &value)?, &self.space.in_range(assignment.slot, Moment::Next)?)
    }

    /// A variable's value. If it has `symbols`, that is the number of the one that it holds.
    pub fn variable(&mut self, slot: Slot, moment: Moment, symbols: Option<&[i64]>) -> Outcome<Word> {
        if let Some(word) = self.variables.get(&(slot, moment)) {
            return Ok(word.clone());
        }
        let (space, domain) = (self.space, self.space.coding.domains[slot]);
        let word = match symbols {
            Some(symbols) => {
                Word::new(0, symbols.iter().fold(0, |most, &symbol| most.max(symbol.into())), &mut |index| {
                    let with_the_digit = (0..).zip(symbols).filter(|&(_, symbol)| symbol >> index & 1 == 1);
                    space.among(slot, moment, &mut with_the_digit.map(|(code, _)| code))
                })?
            }
            None => {
                let mut levels = space.coding.levels(slot, moment).rev();
                let digit_of =
                    &mut |_| levels.next().map_or(Ok(Set::none()), |level| space.diagrams.cube(&[(level, true)]));
                let code = Word::new(0, domain.last.into(), digit_of)?;
                if domain.low == 0 { code } else { self.arithmetic().plus(&code, &Word::constant(domain.low))? }
            }
        };
        self.variables.insert((slot, moment), word.clone());
        Ok(word)
    }

    fn read(&mut self, slot: Slot, symbols: Option<&[i64]>) -> Outcome<Word> {
        let is_next = slot >= PRIMED || self.read_later.contains(&slot);
        self.variable(slot % PRIMED, if is_next { Moment::Next } else { Moment::Now }, symbols)
    }

    fn truth(&mut self, node: &Node) -> Outcome<Set> {
        let word = self.word(node)?;
        self.arithmetic().truth(&word)
    }

    /// The value of a `node` that is worked out only where `condition` has the value `wanted`.
    fn word_if(&mut self, condition: &Set, wanted: bool, node: &Node) -> Outcome<Word> {
        let diagrams = &self.space.diagrams;
        let narrowed =
            |reached| if wanted { diagrams.and(reached, condition) } else { diagrams.minus(reached, condition) };
        let inner = self.reached.as_ref().map(narrowed).transpose()?;
        let outer = std::mem::replace(&mut self.reached, inner);
        let word = self.word(node);
        self.reached = outer;
        word
    }

    fn word(&mut self, node: &Node) -> Outcome<Word> {
        let arithmetic = self.arithmetic();
        match node {
            Node::Constant(value) => Ok(Word::constant(*value)),
            Node::Read(slot) => self.read(*slot, None),
            Node::Symbol(slot, symbols) => self.read(*slot, Some(symbols)),
            Node::Not(inner) => arithmetic.0.not(&self.truth(inner)?).map(Word::of_truth),
            Node::Least(all) => {
                all.iter().try_fold(Word::constant(i64::MAX), |least, node| arithmetic.least(&least, &self.word(node)?))
            }
            Node::Greatest(all) => all
                .iter()
                .try_fold(Word::constant(i64::MIN), |most, node| arithmetic.greatest(&most, &self.word(node)?)),
            Node::Choice(parts) => {
                let condition = &self.truth(&parts[0])?;
                arithmetic.choice(
                    condition,
                    &self.word_if(condition, true, &parts[1])?,
                    &self.word_if(condition, false, &parts[2])?,
                )
            }
            Node::Chain(first, others) => {
                let first = self.word(first)?;
                others.iter().try_fold(first, |left, (operator, _, right)| self.apply(&left, *operator, right))
            }
        }
    }

    fn apply(&mut self, left: &Word, operator: Operator, right: &Node) -> Outcome<Word> {
        let (arithmetic, diagrams) = (self.arithmetic(), &self.space.diagrams);
        let right = &match operator {
            Operator::And | Operator::Or => self.word_if(&arithmetic.truth(left)?, operator == Operator::And, right)?,
            _ => self.word(right)?,
        };
        let holds = match operator {
            Operator::And => diagrams.and(&arithmetic.truth(left)?, &arithmetic.truth(right)?),
            Operator::Or => diagrams.or(&arithmetic.truth(left)?, &arithmetic.truth(right)?),
            Operator::Equal => arithmetic.equal(left, right),
            Operator::Unequal => diagrams.not(&arithmetic.equal(left, right)?),
            Operator::Less => arithmetic.less(left, right),
            Operator::Greater => arithmetic.less(right, left),
            Operator::AtMost => diagrams.not(&arithmetic.less(right, left)?),
            Operator::AtLeast => diagrams.not(&arithmetic.less(left, right)?),
            Operator::Plus => return arithmetic.plus(left, right),
            Operator::Minus => return arithmetic.minus(left, right),
            Operator::Times => return arithmetic.times(left, right),
            Operator::Over | Operator::Modulo => {
                if let Some(reached) = &self.reached {
                    self.flaws = diagrams.or(&self.flaws, &diagrams.minus(reached, &arithmetic.truth(right)?)?)?;
                }
                let (quotient, remainder) = arithmetic.divide(left, right)?;
                return Ok(if operator == Operator::Over { quotient } else { remainder });
            }
        };
        holds.map(Word::of_truth)
    }
}
