//! Sets as handles. A node is freed only between operations, and only if no handle leads to it.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigUint;

use super::counting::Counter;
use super::frozen::{self, Frozen};
use super::images::{Direction, Group, Pairs};
use super::kind;
use super::table::{Allowance, FALSE, Id, LEAF, Level, Outcome, TRUE, Table};
use crate::base::Monitor;

/// The fewest nodes that are worth a collection. Tests collect all the time, so that a lost node would show.
const FIRST_COLLECTION: usize = if cfg!(test) { 64 } else { 1 << 20 };

/// A set of states, or of pairs of a state and the next. Equal sets have equal handles.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Set(Arc<Id>);

impl Set {
    pub fn of(holds: bool) -> Self {
        Self(Arc::new(if holds { TRUE } else { FALSE }))
    }

    pub fn none() -> Self {
        Self::of(false)
    }

    pub fn all() -> Self {
        Self::of(true)
    }

    pub fn is_empty(&self) -> bool {
        *self.0 == FALSE
    }
}

/// What one event does.
#[derive(Clone)]
pub struct Relation {
    pub pairs: Set,
    /// The conjunction of the next levels of the bits that it may change.
    pub written: Set,
}

/// Relations that are applied together.
pub struct Family {
    all: Vec<Group>,
    /// Without the relations that change nothing, which lead nowhere new.
    moving: Vec<Group>,
    _handles: Vec<Relation>,
}

pub struct Diagrams {
    table: RefCell<Table>,
    handles: RefCell<Vec<Arc<Id>>>,
    next_collection: Cell<usize>,
    groups: Cell<u32>,
}

impl Diagrams {
    pub fn new() -> Self {
        Self {
            table: Table::new().into(),
            handles: RefCell::default(),
            next_collection: FIRST_COLLECTION.into(),
            groups: 0.into(),
        }
    }

    /// Lets the work from now on take `allowance`.
    pub fn allow(&self, allowance: Allowance, monitor: &Monitor) {
        let table = &mut *self.table.borrow_mut();
        (table.last_step, table.most_nodes) = (table.steps.saturating_add(allowance.steps), allowance.nodes);
        table.monitor = monitor.clone();
    }

    pub fn steps(&self) -> u64 {
        self.table.borrow().steps
    }

    fn made(&self, operation: impl FnOnce(&mut Table) -> Outcome<Id>) -> Outcome<Set> {
        self.tidy()?;
        let set = Set(Arc::new(operation(&mut self.table.borrow_mut())?));
        self.handles.borrow_mut().extend((*set.0 > TRUE).then(|| set.0.clone()));
        Ok(set)
    }

    fn tidy(&self) -> Outcome<()> {
        let (table, handles) = (&mut *self.table.borrow_mut(), &mut *self.handles.borrow_mut());
        let is_due = table.len() > self.next_collection.get() || table.len() >= table.most_nodes;
        if is_due || handles.len() == handles.capacity() {
            handles.retain(|handle| Arc::strong_count(handle) > 1);
            handles.reserve(handles.len().max(64));
        }
        if is_due {
            table.collect(handles.iter().map(|handle| **handle).collect())?;
            // Results that the cache still holds are worth their nodes, since one layer repeats much of the last.
            let cached = if cfg!(test) { 0 } else { table.cache_size() };
            self.next_collection.set(FIRST_COLLECTION.max(2 * table.len()).max(cached));
        }
        Ok(())
    }

    /// The set in which each of these levels, in order from the top, has the value given.
    pub fn cube(&self, values: &[(Level, bool)]) -> Outcome<Set> {
        self.made(|table| {
            values.iter().rev().try_fold(TRUE, |below, &(level, value)| {
                table.step()?;
                if value { table.node(level, FALSE, below) } else { table.node(level, below, FALSE) }
            })
        })
    }

    pub fn and(&self, one: &Set, other: &Set) -> Outcome<Set> {
        self.made(|table| table.and(*one.0, *other.0))
    }

    pub fn or(&self, one: &Set, other: &Set) -> Outcome<Set> {
        self.made(|table| table.or(*one.0, *other.0))
    }

    pub fn minus(&self, one: &Set, other: &Set) -> Outcome<Set> {
        self.made(|table| table.apply::<{ kind::MINUS }>(*one.0, *other.0))
    }

    pub fn xor(&self, one: &Set, other: &Set) -> Outcome<Set> {
        self.made(|table| table.apply::<{ kind::XOR }>(*one.0, *other.0))
    }

    pub fn not(&self, set: &Set) -> Outcome<Set> {
        self.minus(&Set::all(), set)
    }

    pub fn choice(&self, condition: &Set, then: &Set, otherwise: &Set) -> Outcome<Set> {
        self.or(&self.and(condition, then)?, &self.minus(otherwise, condition)?)
    }

    pub fn is_subset(&self, part: &Set, whole: &Set) -> Outcome<bool> {
        Ok(self.minus(part, whole)?.is_empty())
    }

    pub fn intersection(&self, sets: Vec<Set>) -> Outcome<Set> {
        self.lowest_first(sets).iter().try_fold(Set::all(), |all, set| self.and(&all, set))
    }

    pub fn union(&self, sets: Vec<Set>) -> Outcome<Set> {
        self.lowest_first(sets).iter().try_fold(Set::none(), |any, set| self.or(&any, set))
    }

    /// In this order, each set that is joined on leaves what is below it alone.
    fn lowest_first(&self, mut sets: Vec<Set>) -> Vec<Set> {
        let table = self.table.borrow();
        sets.sort_by_key(|set| std::cmp::Reverse(table.level(*set.0)));
        sets
    }

    /// `set` for some value of each level in `levels`, which is their conjunction.
    pub fn exists(&self, set: &Set, levels: &Set) -> Outcome<Set> {
        self.made(|table| table.exists(*set.0, *levels.0))
    }

    /// The relations, ready to be applied. Those that write the same bits and begin at one level become one.
    pub fn family(&self, relations: &[Relation]) -> Outcome<Family> {
        let mut merged: Vec<Relation> = Vec::new();
        let mut places = BTreeMap::new();
        for relation in relations {
            let place = *places.entry((self.top(relation), *relation.written.0)).or_insert(merged.len());
            match merged.get_mut(place) {
                Some(earlier) => earlier.pairs = self.or(&earlier.pairs, &relation.pairs)?,
                None => merged.push(relation.clone()),
            }
        }
        let all = self.grouped(&merged, |_| true);
        Ok(Family { all, moving: self.grouped(&merged, |relation| *relation.written.0 != TRUE), _handles: merged })
    }

    fn top(&self, relation: &Relation) -> Level {
        let table = self.table.borrow();
        table.level(*relation.pairs.0).min(table.level(*relation.written.0)) & !1
    }

    fn grouped(&self, relations: &[Relation], is_wanted: fn(&Relation) -> bool) -> Vec<Group> {
        let mut by_top: BTreeMap<Level, Vec<Pairs>> = BTreeMap::new();
        for relation in relations.iter().filter(|relation| !relation.pairs.is_empty() && is_wanted(relation)) {
            by_top
                .entry(self.top(relation))
                .or_default()
                .push(Pairs { pairs: *relation.pairs.0, written: *relation.written.0 });
        }
        let group = |(top, relations)| Group { top, number: self.groups.replace(self.groups.get() + 1), relations };
        by_top.into_iter().map(group).collect()
    }

    /// The states in `within` that are one event of `family` from `states`.
    pub fn step(&self, direction: Direction, states: &Set, family: &Family, within: &Set) -> Outcome<Set> {
        self.made(|table| table.one_step(direction, *states.0, &family.all, *within.0))
    }

    /// The states that are any number of events of `family` from `states`, by ways that lie wholly in `within`.
    pub fn closure(&self, direction: Direction, states: &Set, family: &Family, within: &Set) -> Outcome<Set> {
        let states = self.and(states, within)?;
        self.made(|table| table.saturate(direction, *states.0, &family.moving, *within.0))
    }

    /// The number of states in `set`, where a state has so many `bits`.
    pub fn count(&self, set: &Set, bits: u32) -> Outcome<BigUint> {
        Counter::new(&mut self.table.borrow_mut(), bits).states(*set.0)
    }

    /// The number of ways in which one of `relations` leads from a state of `set` to a state of it.
    pub fn count_transitions(&self, set: &Set, relations: &[Relation], bits: u32) -> Outcome<BigUint> {
        self.tidy()?;
        let groups = self.grouped(relations, |_| true);
        Counter::new(&mut self.table.borrow_mut(), bits).transitions(*set.0, &groups)
    }

    pub fn holds(&self, set: &Set, value_of: impl Fn(Level) -> bool) -> bool {
        let table = self.table.borrow();
        frozen::holds(*set.0, |id| table.get(id), value_of)
    }

    /// The levels that are true in the first member of `set`. It is `None` if the set is empty.
    pub fn first(&self, set: &Set) -> Option<Vec<Level>> {
        let table = self.table.borrow();
        let (mut node, mut levels) = (table.get(*set.0), Vec::new());
        while node.level != LEAF {
            levels.extend((node.low == FALSE).then_some(node.level));
            node = table.get(if node.low == FALSE { node.high } else { node.low });
        }
        (!set.is_empty()).then_some(levels)
    }

    pub fn freeze(&self, set: &Set) -> Frozen {
        Frozen::of(&self.table.borrow(), *set.0)
    }
}
