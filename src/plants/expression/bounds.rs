//! The least and the greatest value that a formula can have, when some of what it reads is not yet known.

use super::formula::{Formula, Node, Slot};
use super::syntax::Operator;

/// A least and a greatest value.
pub type Bounds = (i64, i64);

const ANY: Bounds = (i64::MIN, i64::MAX);

/// Whether a value within `bounds` is true, if that is the same for all of them.
fn truth(bounds: Bounds) -> Option<bool> {
    if bounds == (0, 0) { Some(false) } else { (bounds.0 > 0 || bounds.1 < 0).then_some(true) }
}

fn of_truth(truth: Option<bool>) -> Bounds {
    truth.map_or((0, 1), |holds| (holds.into(), holds.into()))
}

fn hull(values: impl IntoIterator<Item = i64>) -> Bounds {
    values.into_iter().fold((i64::MAX, i64::MIN), |(least, most), value| (least.min(value), most.max(value)))
}

impl Formula {
    /// Whether it holds, if that is plain from the bounds of what it reads.
    pub fn truth_within(&self, read: &impl Fn(Slot) -> Bounds) -> Option<bool> {
        truth(self.root.bounds(read))
    }

    /// Whether it divides by anything that may be zero.
    pub fn may_divide_by_zero(&self) -> bool {
        self.root.may_divide_by_zero()
    }
}

impl Node {
    fn bounds(&self, read: &impl Fn(Slot) -> Bounds) -> Bounds {
        let extreme = |all: &[Self], pick: fn(i64, i64) -> i64| {
            all.iter().map(|node| node.bounds(read)).reduce(|a, b| (pick(a.0, b.0), pick(a.1, b.1))).unwrap_or(ANY)
        };
        match self {
            Self::Constant(value) => (*value, *value),
            Self::Read(slot) => read(*slot),
            Self::Symbol(slot, symbols) => {
                let (first, last) = read(*slot);
                hull(symbols[first as usize..=last as usize].iter().copied())
            }
            Self::Not(inner) => of_truth(truth(inner.bounds(read)).map(|holds| !holds)),
            Self::Least(all) => extreme(all, i64::min),
            Self::Greatest(all) => extreme(all, i64::max),
            Self::Choice(parts) => match truth(parts[0].bounds(read)) {
                Some(holds) => parts[if holds { 1 } else { 2 }].bounds(read),
                None => hull(parts[1..].iter().flat_map(|part| <[i64; 2]>::from(part.bounds(read)))),
            },
            Self::Chain(first, others) => {
                let mut left = first.bounds(read);
                for (operator, _, right) in others {
                    left = match (operator, truth(left)) {
                        (Operator::And, Some(false)) => return (0, 0),
                        (Operator::Or, Some(true)) => return (1, 1),
                        _ => apply(*operator, left, right.bounds(read)).unwrap_or(ANY),
                    };
                }
                left
            }
        }
    }

    fn may_divide_by_zero(&self) -> bool {
        match self {
            Self::Constant(_) | Self::Read(_) | Self::Symbol(..) => false,
            Self::Not(inner) => inner.may_divide_by_zero(),
            Self::Least(all) | Self::Greatest(all) => all.iter().any(Self::may_divide_by_zero),
            Self::Choice(parts) => parts.iter().any(Self::may_divide_by_zero),
            Self::Chain(first, others) => {
                let is_unsafe = |(operator, _, right): &(Operator, usize, Self)| {
                    let divides = matches!(operator, Operator::Over | Operator::Modulo);
                    (divides && !matches!(right, Self::Constant(..=-1 | 1..))) || right.may_divide_by_zero()
                };
                first.may_divide_by_zero() || others.iter().any(is_unsafe)
            }
        }
    }
}

/// It is `None` if the result may overflow, or be a division by zero.
fn apply(operator: Operator, left: Bounds, right: Bounds) -> Option<Bounds> {
    let known = |surely: bool, surely_not: bool| of_truth((surely || surely_not).then_some(surely));
    let corners = |apply: fn(i64, i64) -> Option<i64>| {
        Some(hull([apply(left.0, right.0)?, apply(left.0, right.1)?, apply(left.1, right.0)?, apply(left.1, right.1)?]))
    };
    let (are_same, are_apart) = (left.0 == left.1 && left == right, left.1 < right.0 || right.1 < left.0);
    let both = [truth(left), truth(right)];
    Some(match operator {
        Operator::And => known(both == [Some(true); 2], both.contains(&Some(false))),
        Operator::Or => known(both.contains(&Some(true)), both == [Some(false); 2]),
        Operator::Equal => known(are_same, are_apart),
        Operator::Unequal => known(are_apart, are_same),
        Operator::AtMost => known(left.1 <= right.0, left.0 > right.1),
        Operator::AtLeast => known(left.0 >= right.1, left.1 < right.0),
        Operator::Less => known(left.1 < right.0, left.0 >= right.1),
        Operator::Greater => known(left.0 > right.1, left.1 <= right.0),
        Operator::Plus => corners(i64::checked_add)?,
        Operator::Minus => corners(i64::checked_sub)?,
        Operator::Times => corners(i64::checked_mul)?,
        Operator::Over | Operator::Modulo if truth(right) != Some(true) => return None,
        Operator::Over => corners(i64::checked_div)?,
        Operator::Modulo if left.0 == left.1 && right.0 == right.1 => corners(i64::checked_rem)?,
        Operator::Modulo => {
            let largest = right.0.checked_abs()?.max(right.1.checked_abs()?) - 1;
            (left.0.clamp(-largest, 0), left.1.clamp(0, largest))
        }
    })
}
