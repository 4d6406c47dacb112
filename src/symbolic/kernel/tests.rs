//! The kernel against truth tables.

use std::collections::BTreeSet;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::{Allowance, Diagrams, Direction, Halt, Relation, Set};
use crate::base::Monitor;
use crate::testing::dice;

const BITS: u32 = 6;
const STATES: u32 = 1 << BITS;

type Table = BTreeSet<u32>;

fn random_table(dice: &mut ChaCha8Rng) -> Table {
    let (share, ignored) = (dice.random_range(0.0..=1.0), dice.random_range(0..STATES) & dice.random_range(0..STATES));
    let own = Table::from_iter((0..STATES).filter(|_| dice.random_bool(share)));
    (0..STATES).filter(|state| own.contains(&(state & !ignored))).collect()
}

fn set_of(diagrams: &Diagrams, table: &Table) -> Set {
    let cube =
        |state: &u32| diagrams.cube(&Vec::from_iter((0..BITS).map(|bit| (2 * bit, state >> bit & 1 == 1)))).unwrap();
    diagrams.union(table.iter().map(cube).collect()).unwrap()
}

fn table_of(diagrams: &Diagrams, set: &Set) -> Table {
    let frozen = diagrams.freeze(set);
    let holds = |state: &u32| {
        let value_of = |level: u32| state >> (level / 2) & 1 == 1;
        assert_eq!(frozen.holds(value_of), diagrams.holds(set, value_of));
        frozen.holds(value_of)
    };
    (0..STATES).filter(holds).collect()
}

fn bits_in(mask: u32) -> impl Iterator<Item = u32> {
    (0..BITS).filter(move |bit| mask >> bit & 1 == 1)
}

/// A relation that reads some bits and writes some, with all of its pairs.
fn random_relation(diagrams: &Diagrams, dice: &mut ChaCha8Rng) -> (Relation, Vec<(u32, u32)>) {
    let [read, written] = [(); 2].map(|()| dice.random_range(0..STATES) & dice.random_range(0..STATES));
    // The other written bits may take any value.
    let fixed = written & (dice.random_range(0..STATES) | dice.random_range(0..STATES));
    let rules = Vec::from_iter(
        (0..dice.random_range(0..4))
            .map(|_| (dice.random_range(0..STATES) & read, dice.random_range(0..STATES) & fixed)),
    );
    let cube = |&(from, to): &(u32, u32)| {
        let before = bits_in(read).map(|bit| (2 * bit, from >> bit & 1 == 1));
        let values = BTreeSet::from_iter(before.chain(bits_in(fixed).map(|bit| (2 * bit + 1, to >> bit & 1 == 1))));
        diagrams.cube(&Vec::from_iter(values)).unwrap()
    };
    let relation = Relation {
        pairs: diagrams.union(rules.iter().map(cube).collect()).unwrap(),
        written: diagrams.cube(&Vec::from_iter(bits_in(written).map(|bit| (2 * bit + 1, true)))).unwrap(),
    };
    let all = (0..STATES).flat_map(|from| (0..STATES).map(move |to| (from, to)));
    (
        relation,
        all.filter(|&(from, to)| from & !written == to & !written && rules.contains(&(from & read, to & fixed)))
            .collect(),
    )
}

#[test]
fn the_boolean_operations_agree_with_truth_tables() {
    let (diagrams, dice) = (&Diagrams::new(), &mut dice(1));
    for _ in 0..200 {
        let (one, other, mask) = (random_table(dice), random_table(dice), dice.random_range(0..STATES));
        let (first, second) = (&set_of(diagrams, &one), &set_of(diagrams, &other));
        let levels = diagrams.cube(&Vec::from_iter(bits_in(mask).map(|bit| (2 * bit, true)))).unwrap();
        let for_some = (0..STATES).filter(|state| one.iter().any(|own| own & !mask == state & !mask)).collect();
        for (found, expected) in [
            (diagrams.and(first, second), &one & &other),
            (diagrams.or(first, second), &one | &other),
            (diagrams.minus(first, second), &one - &other),
            (diagrams.xor(first, second), &one ^ &other),
            (diagrams.exists(first, &levels), for_some),
        ] {
            let found = found.unwrap();
            assert_eq!((table_of(diagrams, &found), &found), (expected.clone(), &set_of(diagrams, &expected)));
            assert_eq!(diagrams.count(&found, BITS).unwrap(), expected.len().into());
            let member = diagrams.first(&found).map(|levels| levels.iter().map(|level| 1 << (level / 2)).sum());
            assert!(member.map_or(expected.is_empty(), |member| expected.contains(&member)));
        }
    }
}

#[test]
fn steps_closures_and_counts_agree_with_lists_of_transitions() {
    let (diagrams, dice) = (&Diagrams::new(), &mut dice(2));
    for _ in 0..300 {
        let (relations, pairs): (Vec<_>, Vec<_>) =
            (0..dice.random_range(0..6)).map(|_| random_relation(diagrams, dice)).unzip();
        let (family, pairs) = (diagrams.family(&relations).unwrap(), pairs.concat());
        let (from, within) = (&random_table(dice) & &random_table(dice), &random_table(dice) | &random_table(dice));
        let (from_set, within_set) = (&set_of(diagrams, &from), &set_of(diagrams, &within));
        for direction in [Direction::Forward, Direction::Backward] {
            let step = |states: &Table| {
                let turned = pairs.iter().map(|&(a, b)| if direction == Direction::Forward { (a, b) } else { (b, a) });
                Table::from_iter(turned.filter(|(a, b)| states.contains(a) && within.contains(b)).map(|(_, b)| b))
            };
            assert_eq!(
                table_of(diagrams, &diagrams.step(direction, from_set, &family, within_set).unwrap()),
                step(&from)
            );
            let closure = (0..STATES).fold(&from & &within, |reached, _| &reached | &step(&reached));
            assert_eq!(
                table_of(diagrams, &diagrams.closure(direction, from_set, &family, within_set).unwrap()),
                closure
            );
        }
        let inside = pairs.iter().filter(|(a, b)| within.contains(a) && within.contains(b)).count();
        assert_eq!(diagrams.count_transitions(within_set, &relations, BITS).unwrap(), inside.into());
    }
}

#[test]
fn work_halts_at_its_allowance_or_when_cancelled_and_can_go_on() {
    // Two words of 14 bits, one above the other, are equal in a diagram of over 2^14 nodes.
    let equal = |diagrams: &Diagrams| {
        let bit = |index: u32| diagrams.cube(&[(2 * index, true)]);
        (0..14).try_fold(Set::all(), |all, index| diagrams.minus(&all, &diagrams.xor(&bit(index)?, &bit(14 + index)?)?))
    };
    let (diagrams, cancelled) = (&Diagrams::new(), Monitor::default());
    cancelled.cancel();
    for (steps, nodes, monitor, halt) in [
        (5_000, usize::MAX, &Monitor::default(), Halt::TooManySteps),
        (u64::MAX, 10_000, &Monitor::default(), Halt::TooManyNodes),
        (u64::MAX, usize::MAX, &cancelled, Halt::Cancelled),
    ] {
        diagrams.allow(Allowance { steps, nodes }, monitor);
        assert_eq!(equal(diagrams), Err(halt));
    }
    diagrams.allow(Allowance { steps: u64::MAX, nodes: usize::MAX }, &Monitor::default());
    assert_eq!(diagrams.count(&equal(diagrams).unwrap(), 200).unwrap(), num_bigint::BigUint::from(1_u8) << 186);
}
