//! A short condition that holds in one set of states and fails in another. Elsewhere it may do as it likes.

use super::coding::{Moment, Space};
use super::kernel::{Outcome, Set};
use crate::plants::expression::Slot;

/// How many variables are tried for whether one alone will do.
const TRIED_ALONE: usize = 6;

/// What a literal asks of its variable's code.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Test {
    Among(Vec<u32>),
    Outside(Vec<u32>),
    /// Both ends are included.
    Between(u32, u32),
}

pub type Literal = (Slot, Test);
/// Literals that all hold.
pub type Cube = Vec<Literal>;

#[derive(Clone, Debug)]
pub struct Cover {
    pub cubes: Vec<Cube>,
    /// Whether the condition is that none of the cubes holds. Otherwise it is that one does.
    pub is_negated: bool,
}

impl Cover {
    pub fn holds(&self, code_of: &dyn Fn(Slot) -> u32) -> bool {
        let passes = |(slot, test): &Literal| match test {
            Test::Among(codes) => codes.contains(&code_of(*slot)),
            Test::Outside(codes) => !codes.contains(&code_of(*slot)),
            Test::Between(low, high) => (*low..=*high).contains(&code_of(*slot)),
        };
        self.cubes.iter().any(|cube| cube.iter().all(passes)) != self.is_negated
    }
}

pub struct Search<'a> {
    pub space: &'a Space,
    /// The variables that the condition may read. The earlier ones are the first to be done without.
    pub slots: Vec<Slot>,
    /// For each variable, whether its values are numbers, so that a range of them means something.
    pub is_ordered: &'a [bool],
}

/// The cubes so far for one of the two sets, each with its states, and what is still to be covered.
struct Side {
    cubes: Vec<(Cube, Set)>,
    left: Set,
    literals: usize,
}

impl Search<'_> {
    /// The two sets must have no state in common.
    pub fn cover(mut self, holding: Set, failing: Set) -> Outcome<Cover> {
        if failing.is_empty() || holding.is_empty() {
            return Ok(Cover { cubes: Vec::new(), is_negated: failing.is_empty() });
        }
        let sets = self.with_fewer_variables([holding, failing])?;
        let mut sides = sets.clone().map(|left| Side { cubes: Vec::new(), left, literals: 0 });
        // Either set may be far easier to describe than the other, so the one with the shorter description goes on.
        loop {
            let index = usize::from(sides[1].literals < sides[0].literals);
            let side = &mut sides[index];
            if side.left.is_empty() {
                let cubes = self.without_the_needless(std::mem::take(&mut side.cubes), &sets[index])?;
                return Ok(Cover { cubes, is_negated: index == 1 });
            }
            let (cube, states) = self.largest_cube(&side.left, &sets[1 - index])?;
            side.left = self.space.diagrams.minus(&side.left, &states)?;
            side.literals += cube.iter().map(|(_, test)| test.length()).sum::<usize>();
            side.cubes.push((cube, states));
        }
    }

    fn first(&self, set: &Set) -> Vec<u32> {
        self.space.coding.codes(&self.space.diagrams.first(set).unwrap_or_default())
    }

    /// The sets for some value of each of `slots`, unless they then meet.
    fn ignoring(&self, sets: &[Set; 2], slots: &[Slot]) -> Outcome<Option<[Set; 2]>> {
        let wider = |set| self.space.ignoring(set, &mut slots.iter().copied());
        let sets = [wider(&sets[0])?, wider(&sets[1])?];
        Ok(self.space.diagrams.and(&sets[0], &sets[1])?.is_empty().then_some(sets))
    }

    /// Keeps only variables that are needed to tell the sets apart, and returns the sets over those.
    fn with_fewer_variables(&mut self, mut sets: [Set; 2]) -> Outcome<[Set; 2]> {
        let (one, other) = (self.first(&sets[0]), self.first(&sets[1]));
        for &slot in self.slots.iter().rev().filter(|&&slot| one[slot] != other[slot]).take(TRIED_ALONE) {
            if let Some(sets) = self.ignoring(&sets, &self.all_but(slot))? {
                self.slots = vec![slot];
                return Ok(sets);
            }
        }
        let all = std::mem::take(&mut self.slots);
        let (earlier, later) = all.split_at(all.len() / 2);
        let mut groups = vec![later, earlier];
        while let Some(group) = groups.pop() {
            match (self.ignoring(&sets, group)?, group) {
                (Some(wider), _) => sets = wider,
                (None, &[slot]) => self.slots.push(slot),
                (None, _) => groups.extend([&group[group.len() / 2..], &group[..group.len() / 2]]),
            }
        }
        Ok(sets)
    }

    fn all_but(&self, slot: Slot) -> Vec<Slot> {
        self.slots.iter().copied().filter(|&other| other != slot).collect()
    }

    fn states_of(&self, (slot, test): &Literal) -> Outcome<Set> {
        let (space, diagrams) = (self.space, &self.space.diagrams);
        match test {
            Test::Among(codes) => space.among(*slot, Moment::Now, &mut codes.iter().copied()),
            Test::Outside(codes) => diagrams.not(&space.among(*slot, Moment::Now, &mut codes.iter().copied())?),
            Test::Between(low, high) => {
                let below =
                    low.checked_sub(1).map_or(Ok(Set::none()), |code| space.at_most(*slot, Moment::Now, code))?;
                diagrams.minus(&space.at_most(*slot, Moment::Now, *high)?, &below)
            }
        }
    }

    /// A cube around one of the `wanted` states that can't be made larger without meeting the `avoided`.
    fn largest_cube(&self, wanted: &Set, avoided: &Set) -> Outcome<(Cube, Set)> {
        let (diagrams, codes) = (&self.space.diagrams, self.first(wanted));
        let point = Vec::from_iter(self.slots.iter().map(|&slot| (slot, Test::Among(vec![codes[slot]]))));
        let (needed, _) = self
            .revised(point, &|literal, others| Ok((!diagrams.and(others, avoided)?.is_empty()).then_some(literal)))?;
        self.revised(needed, &|(slot, _), others| {
            let values = |set| self.space.ignoring(&diagrams.and(set, others)?, &mut self.all_but(slot).into_iter());
            let barred = values(avoided)?;
            Ok(Some((slot, self.widest_test(slot, codes[slot], &diagrams.minus(&values(wanted)?, &barred)?, &barred)?)))
        })
    }

    /// Lets `revise` change or drop each literal in turn, given the states of all the others.
    fn revised(&self, cube: Cube, revise: &dyn Fn(Literal, &Set) -> Outcome<Option<Literal>>) -> Outcome<(Cube, Set)> {
        let (diagrams, mut later) = (&self.space.diagrams, vec![Set::all()]);
        for literal in cube.iter().skip(1).rev() {
            later.push(diagrams.and(&later[later.len() - 1], &self.states_of(literal)?)?);
        }
        let (mut revised, mut states) = (Vec::new(), Set::all());
        for (literal, later) in cube.into_iter().zip(later.iter().rev()) {
            if let Some(literal) = revise(literal, &diagrams.and(&states, later)?)? {
                states = diagrams.and(&states, &self.states_of(&literal)?)?;
                revised.push(literal);
            }
        }
        Ok((revised, states))
    }

    /// A short test that `code` passes with many of the `wanted` values, and none of the `barred`.
    fn widest_test(&self, slot: Slot, code: u32, wanted: &Set, barred: &Set) -> Outcome<Test> {
        let (space, diagrams, last) = (self.space, &self.space.diagrams, self.space.coding.domains[slot].last);
        if !self.is_ordered[slot] {
            let is_in = |set, code| diagrams.holds(set, |level| space.coding.value_of(level, |_| code));
            let [wanted, barred] =
                [wanted, barred].map(|set| Vec::from_iter((0..=last).filter(|&code| is_in(set, code))));
            return Ok(if wanted.len() <= barred.len() { Test::Among(wanted) } else { Test::Outside(barred) });
        }
        let up_to_it = space.at_most(slot, Moment::Now, code)?;
        let (below, above) = (
            self.ends(slot, &diagrams.and(barred, &up_to_it)?)?,
            self.ends(slot, &diagrams.minus(barred, &up_to_it)?)?,
        );
        let (least, greatest) = self.ends(slot, wanted)?.unwrap_or((code, code));
        Ok(match (below, above) {
            (Some((only, same)), None) | (None, Some((only, same)))
                if only == same && (least..greatest).contains(&only) =>
            {
                Test::Outside(vec![only])
            }
            (Some(_), Some(_)) if least == greatest => Test::Among(vec![code]),
            _ => Test::Between(below.map_or(0, |(_, code)| code + 1), above.map_or(last, |(code, _)| code - 1)),
        })
    }

    /// The least and the greatest of a variable's `codes`, unless there are none.
    fn ends(&self, slot: Slot, codes: &Set) -> Outcome<Option<(u32, u32)>> {
        let (diagrams, mut greatest) = (&self.space.diagrams, codes.clone());
        for level in self.space.coding.levels(slot, Moment::Now) {
            let higher = diagrams.and(&greatest, &diagrams.cube(&[(level, true)])?)?;
            greatest = if higher.is_empty() { greatest } else { higher };
        }
        Ok((!codes.is_empty()).then(|| (self.first(codes)[slot], self.first(&greatest)[slot])))
    }

    /// The `cubes`, less each one that the others make needless for covering `states`.
    fn without_the_needless(&self, cubes: Vec<(Cube, Set)>, states: &Set) -> Outcome<Vec<Cube>> {
        let (diagrams, mut unmet) = (&self.space.diagrams, vec![states.clone()]);
        for (_, own) in cubes.iter().skip(1).rev() {
            unmet.push(diagrams.minus(&unmet[unmet.len() - 1], own)?);
        }
        let (mut needed, mut left) = (Vec::new(), states.clone());
        for ((cube, own), unmet_by_the_later) in cubes.into_iter().zip(unmet.iter().rev()) {
            if !diagrams.and(&diagrams.and(&own, unmet_by_the_later)?, &left)?.is_empty() {
                left = diagrams.minus(&left, &own)?;
                needed.push(cube);
            }
        }
        Ok(needed)
    }
}

impl Test {
    /// How many comparisons it is written with, or about that.
    fn length(&self) -> usize {
        match self {
            Self::Among(codes) | Self::Outside(codes) => codes.len(),
            Self::Between(..) => 1,
        }
    }
}
