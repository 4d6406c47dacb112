//! An expression whose names have been looked up.

use std::sync::Arc;

use super::syntax::{Operator, pointing};

/// The number of something that an expression can read: a variable, a component or a place.
pub type Slot = usize;

/// Added to a variable's slot, it gives the slot that `x'` reads: the value after the event.
pub const PRIMED: Slot = 1 << 30;

#[derive(Clone, Debug)]
pub enum Node {
    Constant(i64),
    Read(Slot),
    /// A named value. The slot holds an index into this list of the symbols' numbers.
    Symbol(Slot, Arc<[i64]>),
    Not(Box<Node>),
    /// A first operand, and then each operator with its byte in the text and its right operand.
    Chain(Box<Node>, Vec<(Operator, usize, Node)>),
    Least(Vec<Node>),
    Greatest(Vec<Node>),
    Choice(Box<[Node; 3]>),
}

/// Why a value could not be worked out, and at which byte.
type Failure = (usize, &'static str);

#[derive(Clone, Debug)]
pub struct Formula {
    pub text: Arc<str>,
    pub root: Node,
    /// The slots that the formula reads, in the order of first mention.
    pub reads: Vec<Slot>,
    /// The variables whose next values it reads, other than those that its own edge assigns.
    pub primed: Vec<Slot>,
}

impl Formula {
    /// True is 1 and false is 0.
    #[inline]
    pub fn value(&self, read: &impl Fn(Slot) -> i64) -> Result<i64, String> {
        self.root.value(read).map_err(|(at, cause)| pointing(&self.text, (at, cause.to_owned())))
    }

    #[inline]
    pub fn holds(&self, read: &impl Fn(Slot) -> i64) -> Result<bool, String> {
        self.value(read).map(|value| value != 0)
    }

    /// The constant `c`, if the formula is just `slot == c`.
    pub(super) fn pins(&self, slot: Slot) -> Option<i64> {
        let Node::Chain(first, others) = &self.root else { return None };
        match (&**first, &others[..]) {
            (Node::Read(own), [(Operator::Equal, _, Node::Constant(value))])
            | (Node::Constant(value), [(Operator::Equal, _, Node::Read(own))]) => (*own == slot).then_some(*value),
            _ => None,
        }
    }
}

impl Node {
    /// The same node for use inside another text. Any failure will point to byte `at` of that text.
    pub(super) fn placed_at(self, at: usize) -> Self {
        let placed = |node: Self| node.placed_at(at);
        match self {
            Self::Constant(_) | Self::Read(_) | Self::Symbol(..) => self,
            Self::Not(inner) => Self::Not(Box::new(placed(*inner))),
            Self::Chain(first, others) => Self::Chain(
                Box::new(placed(*first)),
                others.into_iter().map(|(operator, _, other)| (operator, at, placed(other))).collect(),
            ),
            Self::Least(all) => Self::Least(all.into_iter().map(placed).collect()),
            Self::Greatest(all) => Self::Greatest(all.into_iter().map(placed).collect()),
            Self::Choice(parts) => Self::Choice(Box::new(parts.map(placed))),
        }
    }

    #[inline]
    pub(super) fn value(&self, read: &impl Fn(Slot) -> i64) -> Result<i64, Failure> {
        match self {
            Self::Constant(value) => Ok(*value),
            Self::Read(slot) => Ok(read(*slot)),
            _ => self.compound_value(read),
        }
    }

    fn compound_value(&self, read: &impl Fn(Slot) -> i64) -> Result<i64, Failure> {
        match self {
            Self::Constant(_) | Self::Read(_) => self.value(read),
            Self::Symbol(slot, symbols) => Ok(symbols[read(*slot) as usize]),
            Self::Not(inner) => Ok(i64::from(inner.value(read)? == 0)),
            Self::Least(all) => all.iter().try_fold(i64::MAX, |least, node| Ok(least.min(node.value(read)?))),
            Self::Greatest(all) => all.iter().try_fold(i64::MIN, |most, node| Ok(most.max(node.value(read)?))),
            Self::Choice(parts) => parts[if parts[0].value(read)? != 0 { 1 } else { 2 }].value(read),
            Self::Chain(first, others) => {
                let mut left = first.value(read)?;
                for &(operator, at, ref right) in others {
                    left = match operator {
                        // So that `d != 0 & n / d > 1` is safe.
                        Operator::And if left == 0 => return Ok(0),
                        Operator::Or if left != 0 => return Ok(1),
                        _ => operator.apply(left, right.value(read)?).map_err(|cause| (at, cause))?,
                    };
                }
                Ok(left)
            }
        }
    }
}

impl Operator {
    #[inline]
    pub fn apply(self, left: i64, right: i64) -> Result<i64, &'static str> {
        let exact = match self {
            Operator::And | Operator::Or => Some(i64::from(right != 0)),
            Operator::Equal => Some(i64::from(left == right)),
            Operator::Unequal => Some(i64::from(left != right)),
            Operator::AtMost => Some(i64::from(left <= right)),
            Operator::AtLeast => Some(i64::from(left >= right)),
            Operator::Less => Some(i64::from(left < right)),
            Operator::Greater => Some(i64::from(left > right)),
            Operator::Plus => left.checked_add(right),
            Operator::Minus => left.checked_sub(right),
            Operator::Times => left.checked_mul(right),
            Operator::Over | Operator::Modulo if right == 0 => return Err("division by zero"),
            Operator::Over => left.checked_div(right),
            Operator::Modulo => left.checked_rem(right),
        };
        exact.ok_or("overflow")
    }
}

#[derive(Clone, Debug)]
pub struct Assignment {
    pub slot: Slot,
    pub value: Formula,
    /// The symbols that the slot can hold, unless it holds numbers.
    pub symbols: Option<Arc<[i64]>>,
}

impl Assignment {
    /// What the slot is to hold. `None` for a symbol that is not one of its own.
    #[inline]
    pub fn value(&self, read: &impl Fn(Slot) -> i64) -> Result<Option<i64>, String> {
        let value = self.value.value(read)?;
        Ok(self
            .symbols
            .as_ref()
            .map_or(Some(value), |symbols| symbols.iter().position(|&own| own == value).map(|index| index as i64)))
    }
}
