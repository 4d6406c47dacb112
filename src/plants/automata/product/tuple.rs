//! A state of a modular plant: its components' states, packed side by side.

use std::hash::{Hash, Hasher};

/// A state of a [`Modular`](crate::automata::Modular) plant. It means nothing to any other plant, or after components change.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tuple(Words);

const INLINE_WORDS: usize = 2;

#[derive(Clone, Debug, PartialEq, Eq)]
enum Words {
    Inline([u64; INLINE_WORDS]),
    Boxed(Box<[u64]>),
}

impl Hash for Tuple {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match self.0 {
            Words::Inline([low, high]) => hasher.write_u128(u128::from(low) | u128::from(high) << 64),
            Words::Boxed(ref words) => words.hash(hasher),
        }
    }
}

/// Where one number sits in a [`Tuple`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Field {
    word: u32,
    shift: u32,
    mask: u64,
}

/// Hands out the fields of a [`Tuple`]. No field spans two words.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    bits: u32,
}

impl Layout {
    pub fn field(&mut self, values: usize) -> Field {
        let width = values.next_power_of_two().ilog2().max(1);
        if self.bits % 64 + width > 64 {
            self.bits = self.bits.next_multiple_of(64);
        }
        let field = Field { word: self.bits / 64, shift: self.bits % 64, mask: (1 << width) - 1 };
        self.bits += width;
        field
    }

    pub fn zeros(&self) -> Tuple {
        Tuple(match self.heap_bytes() {
            0 => Words::Inline([0; INLINE_WORDS]),
            bytes => Words::Boxed(vec![0; bytes / 8].into()),
        })
    }

    pub fn heap_bytes(&self) -> usize {
        let words = self.bits.div_ceil(64) as usize;
        if words <= INLINE_WORDS { 0 } else { words * 8 }
    }
}

impl Tuple {
    #[inline]
    fn words(&self) -> &[u64] {
        match &self.0 {
            Words::Inline(words) => words,
            Words::Boxed(words) => words,
        }
    }

    #[inline]
    pub(crate) fn get(&self, field: Field) -> u32 {
        (self.words()[field.word as usize] >> field.shift & field.mask) as u32
    }

    #[inline]
    fn words_mut(&mut self) -> &mut [u64] {
        match &mut self.0 {
            Words::Inline(words) => words,
            Words::Boxed(words) => words,
        }
    }

    /// A mask of the bits in which `states` are not all alike.
    pub(crate) fn differing(states: &[Self]) -> Self {
        let Some(first) = states.first() else { return Layout::default().zeros() };
        let mut mask = first.clone();
        for (index, word) in mask.words_mut().iter_mut().enumerate() {
            *word = states.iter().fold(0, |bits, state| bits | (state.words()[index] ^ first.words()[index]));
        }
        mask
    }

    pub(crate) fn fill(&mut self, field: Field) {
        self.set(field, field.mask as u32);
    }

    #[inline]
    pub(crate) fn keep_only(&mut self, bits: &Self) {
        self.words_mut().iter_mut().zip(bits.words()).for_each(|(word, kept)| *word &= kept);
    }

    #[inline]
    pub(crate) fn set(&mut self, field: Field, value: u32) {
        let word = &mut self.words_mut()[field.word as usize];
        *word = *word & !(field.mask << field.shift) | u64::from(value) << field.shift;
    }
}
