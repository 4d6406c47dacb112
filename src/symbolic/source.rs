//! What the diagrams need of a kind of plant.

use super::coding::{Domain, Space};
use super::kernel::{Outcome, Relation, Set};
use crate::base::Event;
use crate::base::recurrence::EventClass;
use crate::plants::expression::Slot;
use crate::plants::world::State;

/// A plant whose state is a row of variables with few values each.
pub trait Source: Send + Sync {
    /// Each variable's values, as far as they are known beforehand.
    fn domains(&self) -> Vec<Domain>;

    /// For each event and each predicate, the variables that it ties together.
    fn ties(&self) -> Vec<Vec<Slot>>;

    /// A larger domain for a variable that has outgrown its own, if it is worth trying one.
    fn widened(&self, _domain: Domain) -> Option<Domain> {
        None
    }

    fn translate(&self, space: &Space) -> Outcome<Translation>;

    fn code(&self, state: &State, slot: Slot) -> u32;

    /// The state whose variables have these `codes`.
    fn state(&self, codes: &[u32]) -> State;

    /// It is `None` for a slot that expressions can't read.
    fn subject(&self, slot: Slot) -> Option<Subject>;
}

/// A variable or a component, as expressions name it.
pub struct Subject {
    pub name: String,
    pub sort: Sort,
}

pub enum Sort {
    Truth,
    Number,
    /// The name of each code.
    Named(Vec<String>),
}

/// One event from its beginning to its outcome.
#[derive(Clone)]
pub struct Whole {
    pub event: Event,
    pub is_controllable: bool,
    pub allowed: Relation,
    /// The states in which it can happen, and break a rule.
    pub breaking: Set,
    /// The states in which it is a move with several outcomes. The move itself is legal there, whatever they are.
    pub choosing: Set,
}

/// One event, or one part of it.
pub struct Transitions {
    pub class: EventClass,
    /// Those that break no rule by themselves. They may still lead to a state that is not legal.
    pub allowed: Relation,
    /// The states in which it can happen, and break a rule.
    pub breaking: Set,
}

pub struct Translation {
    pub transitions: Vec<Transitions>,
    pub events: Vec<Whole>,
    /// The states in which no move is under way.
    pub idle: Set,
    /// The states that the plant could be in at all. No event leaves them.
    pub possible: Set,
    pub starts: Set,
    pub legal: Set,
    /// For each part, the states in which it is at rest. A state is marked if all are.
    pub at_rest: Vec<Set>,
    /// The states in which an expression may divide by zero.
    pub flawed: Set,
    /// Variables, each with the states in which an event takes it out of its domain.
    pub overflowing: Vec<(Slot, Set)>,
}
