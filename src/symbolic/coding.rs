//! Where each variable of a plant has its bits, and the simplest sets that can be said with them.

use super::kernel::{Diagrams, Level, Outcome, Set};
use crate::plants::expression::Slot;

/// Whether a variable is read before an event or after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Moment {
    Now,
    Next,
}

/// The values of a variable. They are coded as 0 to `last`.
#[derive(Clone, Copy, Debug)]
pub struct Domain {
    /// The value that 0 stands for.
    pub low: i64,
    pub last: u32,
}

impl Domain {
    pub fn width(self) -> u32 {
        u32::BITS - self.last.leading_zeros()
    }
}

/// A variable's bits lie together, the most significant on top.
#[derive(Clone)]
pub struct Coding {
    pub domains: Vec<Domain>,
    first_bits: Vec<u32>,
    /// For each bit, its variable and its weight there, as a power of two.
    owners: Vec<(Slot, u32)>,
}

impl Coding {
    pub fn new(domains: Vec<Domain>, order: &[Slot]) -> Self {
        let (mut first_bits, mut owners) = (vec![0; domains.len()], Vec::new());
        for &slot in order {
            first_bits[slot] = owners.len() as u32;
            owners.extend((0..domains[slot].width()).rev().map(|power| (slot, power)));
        }
        Self { domains, first_bits, owners }
    }

    pub fn bits(&self) -> u32 {
        self.owners.len() as u32
    }

    /// The levels of a variable, from the top.
    pub fn levels(&self, slot: Slot, moment: Moment) -> impl DoubleEndedIterator<Item = Level> + use<> {
        let first = self.first_bits[slot];
        (first..first + self.domains[slot].width()).map(move |bit| 2 * bit + moment as u32)
    }

    /// The value of `level` in a state whose variables have the codes that `code_of` gives.
    #[inline]
    pub fn value_of(&self, level: Level, code_of: impl Fn(Slot) -> u32) -> bool {
        let (slot, power) = self.owners[level as usize / 2];
        code_of(slot) >> power & 1 == 1
    }

    /// Each variable's code in the state in which just these `levels` are true.
    pub fn codes(&self, levels: &[Level]) -> Vec<u32> {
        let mut codes = vec![0; self.domains.len()];
        levels.iter().map(|&level| self.owners[level as usize / 2]).for_each(|(slot, power)| codes[slot] |= 1 << power);
        codes
    }
}

/// Diagrams over one coding.
pub struct Space {
    pub diagrams: Diagrams,
    pub coding: Coding,
}

impl Space {
    pub fn equals(&self, slot: Slot, moment: Moment, code: u32) -> Outcome<Set> {
        let values = self.coding.levels(slot, moment).map(|level| (level, self.coding.value_of(level, |_| code)));
        self.diagrams.cube(&Vec::from_iter(values))
    }

    /// That a variable has one of these `codes`.
    pub fn among(&self, slot: Slot, moment: Moment, codes: &mut dyn Iterator<Item = u32>) -> Outcome<Set> {
        self.diagrams.union(codes.map(|code| self.equals(slot, moment, code)).collect::<Outcome<_>>()?)
    }

    /// That a variable's bits spell one of its values.
    pub fn in_range(&self, slot: Slot, moment: Moment) -> Outcome<Set> {
        self.at_most(slot, moment, self.coding.domains[slot].last)
    }

    pub fn at_most(&self, slot: Slot, moment: Moment, last: u32) -> Outcome<Set> {
        self.coding.levels(slot, moment).rev().try_fold(Set::all(), |below, level| {
            let is_clear = self.diagrams.cube(&[(level, false)])?;
            if self.coding.value_of(level, |_| last) {
                self.diagrams.or(&is_clear, &below)
            } else {
                self.diagrams.and(&is_clear, &below)
            }
        })
    }

    /// That these variables keep their values.
    pub fn unchanged(&self, slots: &mut dyn Iterator<Item = Slot>) -> Outcome<Set> {
        let keeps = |level: Level| {
            let both = |value| self.diagrams.cube(&[(level, value), (level + 1, value)]);
            self.diagrams.or(&both(false)?, &both(true)?)
        };
        self.diagrams.intersection(
            slots.flat_map(|slot| self.coding.levels(slot, Moment::Now)).map(keeps).collect::<Outcome<_>>()?,
        )
    }

    /// The conjunction of the next levels of these variables.
    pub fn next_levels(&self, slots: &mut dyn Iterator<Item = Slot>) -> Outcome<Set> {
        self.levels(slots, Moment::Next)
    }

    /// `set` for some value of each of these variables.
    pub fn ignoring(&self, set: &Set, slots: &mut dyn Iterator<Item = Slot>) -> Outcome<Set> {
        self.diagrams.exists(set, &self.levels(slots, Moment::Now)?)
    }

    fn levels(&self, slots: &mut dyn Iterator<Item = Slot>, moment: Moment) -> Outcome<Set> {
        let mut levels = Vec::from_iter(slots.flat_map(|slot| self.coding.levels(slot, moment)));
        levels.sort_unstable();
        levels.dedup();
        self.diagrams.cube(&Vec::from_iter(levels.into_iter().map(|level| (level, true))))
    }

    /// The one state whose variables have these codes.
    pub fn state(&self, code_of: &dyn Fn(Slot) -> u32) -> Outcome<Set> {
        let values = (0..self.coding.bits()).map(|bit| (2 * bit, self.coding.value_of(2 * bit, code_of)));
        self.diagrams.cube(&Vec::from_iter(values))
    }
}
