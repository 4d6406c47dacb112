//! Whole numbers that depend on the state, as a diagram for each binary digit.

use super::kernel::{Diagrams, Halt, Outcome, Set};

/// A number in two's complement, least significant digit first, with just enough digits for its bounds.
#[derive(Clone)]
pub struct Word {
    digits: Vec<Set>,
    low: i128,
    high: i128,
}

fn width(low: i128, high: i128) -> usize {
    let needed = |value: i128| (i128::BITS + 1 - (value ^ value >> (i128::BITS - 1)).leading_zeros()) as usize;
    needed(low).max(needed(high))
}

impl Word {
    /// The word whose digits `digit_of` gives, from the least significant on. One that may overflow is left to the explicit
    /// search, which reports that where it happens.
    pub fn new(low: i128, high: i128, digit_of: &mut dyn FnMut(usize) -> Outcome<Set>) -> Outcome<Self> {
        if width(low, high) > i64::BITS as usize {
            return Err(Halt::Unsuited);
        }
        Ok(Self { digits: (0..width(low, high)).map(digit_of).collect::<Outcome<_>>()?, low, high })
    }

    pub fn constant(value: i64) -> Self {
        let value = i128::from(value);
        Self {
            digits: (0..width(value, value)).map(|index| Set::of(value >> index & 1 == 1)).collect(),
            low: value,
            high: value,
        }
    }

    pub fn of_truth(holds: Set) -> Self {
        Self { digits: vec![holds, Set::none()], low: 0, high: 1 }
    }

    fn digit(&self, index: usize) -> &Set {
        &self.digits[index.min(self.digits.len() - 1)]
    }

    fn is_negative(&self) -> &Set {
        self.digit(usize::MAX)
    }

    /// The same number, which is known to lie within these bounds.
    fn within(&self, low: i128, high: i128) -> Outcome<Self> {
        Self::new(low, high, &mut |index| Ok(self.digit(index).clone()))
    }
}

#[derive(Clone, Copy)]
pub struct Arithmetic<'a>(pub &'a Diagrams);

impl Arithmetic<'_> {
    /// Where `word` is not 0.
    pub fn truth(self, word: &Word) -> Outcome<Set> {
        match &word.digits[..] {
            [only, sign] if sign.is_empty() => Ok(only.clone()),
            digits => self.0.union(digits.to_vec()),
        }
    }

    pub fn equal(self, one: &Word, other: &Word) -> Outcome<Set> {
        if one.high < other.low || other.high < one.low {
            return Ok(Set::none());
        }
        let mut indices = 0..one.digits.len().max(other.digits.len());
        indices
            .try_fold(Set::all(), |all, index| self.0.minus(&all, &self.0.xor(one.digit(index), other.digit(index))?))
    }

    pub fn less(self, one: &Word, other: &Word) -> Outcome<Set> {
        if one.high < other.low || other.high <= one.low {
            return Ok(Set::of(one.high < other.low));
        }
        let sign = one.digits.len().max(other.digits.len()) - 1;
        (0..=sign).try_fold(Set::none(), |by_lower_digits, index| {
            let (own, others) = (one.digit(index), other.digit(index));
            self.0.choice(&self.0.xor(own, others)?, if index == sign { own } else { others }, &by_lower_digits)
        })
    }

    pub fn choice(self, condition: &Set, then: &Word, otherwise: &Word) -> Outcome<Word> {
        let digit_of = &mut |index| self.0.choice(condition, then.digit(index), otherwise.digit(index));
        Word::new(then.low.min(otherwise.low), then.high.max(otherwise.high), digit_of)
    }

    pub fn least(self, one: &Word, other: &Word) -> Outcome<Word> {
        self.choice(&self.less(one, other)?, one, other)?.within(one.low.min(other.low), one.high.min(other.high))
    }

    pub fn greatest(self, one: &Word, other: &Word) -> Outcome<Word> {
        self.choice(&self.less(one, other)?, other, one)?.within(one.low.max(other.low), one.high.max(other.high))
    }

    pub fn plus(self, one: &Word, other: &Word) -> Outcome<Word> {
        let mut carry = Set::none();
        Word::new(one.low + other.low, one.high + other.high, &mut |index| {
            self.add_digits(one.digit(index), other.digit(index), &mut carry)
        })
    }

    pub fn minus(self, one: &Word, other: &Word) -> Outcome<Word> {
        let mut carry = Set::all();
        let digit_of = &mut |index| self.add_digits(one.digit(index), &self.0.not(other.digit(index))?, &mut carry);
        Word::new(one.low - other.high, one.high - other.low, digit_of)
    }

    fn add_digits(self, one: &Set, other: &Set, carry: &mut Set) -> Outcome<Set> {
        let differ = self.0.xor(one, other)?;
        let digit = self.0.xor(&differ, carry)?;
        *carry = self.0.choice(&differ, carry, one)?;
        Ok(digit)
    }

    pub fn times(self, one: &Word, other: &Word) -> Outcome<Word> {
        let corners = [one.low * other.low, one.low * other.high, one.high * other.low, one.high * other.high];
        let (low, high) =
            (corners.into_iter().fold(i128::MAX, i128::min), corners.into_iter().fold(i128::MIN, i128::max));
        let mut product = Word::new(low, high, &mut |_| Ok(Set::none()))?;
        for shift in (0..product.digits.len()).filter(|&shift| !other.digit(shift).is_empty()) {
            let mut carry = Set::none();
            for (index, digit) in product.digits[shift..].iter_mut().enumerate() {
                *digit = self.add_digits(digit, &self.0.and(one.digit(index), other.digit(shift))?, &mut carry)?;
            }
        }
        Ok(product)
    }

    /// The quotient, rounded toward 0, and the remainder. Where `divisor` is 0 they mean nothing.
    pub fn divide(self, dividend: &Word, divisor: &Word) -> Outcome<(Word, Word)> {
        let (top, bottom) = (self.magnitude(dividend)?, self.magnitude(divisor)?);
        let (mut remainder, mut digits) = (Word::constant(0), Vec::new());
        for digit in top.digits.iter().rev() {
            let shifted =
                &mut |index: usize| Ok(index.checked_sub(1).map_or(digit, |lower| remainder.digit(lower)).clone());
            let doubled = Word::new(0, 2 * remainder.high + 1, shifted)?;
            let is_short = self.less(&doubled, &bottom)?;
            remainder = self
                .choice(&is_short, &doubled, &self.minus(&doubled, &bottom)?)?
                .within(0, (bottom.high - 1).max(0))?;
            digits.push(self.0.not(&is_short)?);
        }
        let quotient =
            Word::new(0, top.high / bottom.low.max(1), &mut |index| Ok(digits[digits.len() - 1 - index].clone()))?;
        let signs_differ = self.0.xor(dividend.is_negative(), divisor.is_negative())?;
        Ok((self.negated_if(&signs_differ, &quotient)?, self.negated_if(dividend.is_negative(), &remainder)?))
    }

    fn magnitude(self, word: &Word) -> Outcome<Word> {
        self.negated_if(word.is_negative(), word)?.within(word.low.max(-word.high).max(0), word.high.max(-word.low))
    }

    fn negated_if(self, condition: &Set, word: &Word) -> Outcome<Word> {
        if condition.is_empty() {
            Ok(word.clone())
        } else {
            self.choice(condition, &self.minus(&Word::constant(0), word)?, word)
        }
    }
}
