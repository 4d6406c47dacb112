//! A plant as sets and relations, and the steps that every answer is made of.

use std::sync::Arc;

use num_bigint::BigUint;

use super::coding::Space;
use super::kernel::{Diagrams, Direction, Family, Outcome, Relation, Set};
use super::source::{Source, Transitions, Translation, Whole};
use crate::base::Event;
use crate::base::recurrence::EventClass;
use crate::plants::world::State;

/// Which events a step may take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Events {
    Moves,
    Uncontrollable,
    All,
}

pub struct System {
    pub(super) source: Arc<dyn Source>,
    pub(super) space: Space,
    /// The legal states that the plant could be in at all.
    pub legal: Set,
    /// With those that are not legal.
    pub starts: Set,
    pub(super) illegal: Set,
    pub marked: Set,
    pub(super) idle: Set,
    pub(super) events: Vec<Whole>,
    pub(super) at_rest: Vec<Set>,
    relations: Vec<Relation>,
    /// In the order of [`Events`].
    families: [Family; 3],
    /// Where an uncontrollable event breaks a rule, and where one can be counted on. These relations change nothing.
    breaking: Family,
    certain: Family,
}

impl System {
    pub(super) fn new(source: Arc<dyn Source>, space: Space, translation: &Translation) -> Outcome<Self> {
        let (diagrams, transitions) = (&space.diagrams, &translation.transitions);
        let relations = |is_one: fn(EventClass) -> bool| {
            Vec::from_iter(transitions.iter().filter(|own| is_one(own.class)).map(|own| own.allowed.clone()))
        };
        let all = relations(|_| true);
        let families = [
            diagrams.family(&relations(|class| class == EventClass::Move))?,
            diagrams.family(&relations(|class| class != EventClass::Move))?,
            diagrams.family(&all)?,
        ];
        let (mut breaking, mut certain) = (Vec::new(), Vec::new());
        let test = |pairs| Relation { pairs, written: Set::all() };
        for Transitions { class, allowed, breaking: own } in
            transitions.iter().filter(|own| own.class != EventClass::Move)
        {
            breaking.push(test(own.clone()));
            if *class == EventClass::Certain {
                certain.push(test(diagrams.or(own, &diagrams.exists(&allowed.pairs, &allowed.written)?)?));
            }
        }
        Ok(Self {
            legal: diagrams.and(&translation.legal, &translation.possible)?,
            starts: translation.starts.clone(),
            illegal: diagrams.not(&translation.legal)?,
            marked: diagrams.intersection(translation.at_rest.clone())?,
            at_rest: translation.at_rest.clone(),
            idle: translation.idle.clone(),
            events: translation.events.clone(),
            relations: all,
            families,
            breaking: diagrams.family(&breaking)?,
            certain: diagrams.family(&certain)?,
            source,
            space,
        })
    }

    pub fn diagrams(&self) -> &Diagrams {
        &self.space.diagrams
    }

    /// The states in `within` that one of `events` leads to from `states`.
    pub fn after(&self, states: &Set, events: Events, within: &Set) -> Outcome<Set> {
        self.diagrams().step(Direction::Forward, states, &self.families[events as usize], within)
    }

    /// The states in `within` from which one of `events` leads to `states`.
    pub fn before(&self, states: &Set, events: Events, within: &Set) -> Outcome<Set> {
        self.diagrams().step(Direction::Backward, states, &self.families[events as usize], within)
    }

    /// The states in `within` in which one event can lead to `states` without breaking a rule on the way.
    pub(super) fn leading(&self, event: &Whole, states: &Set, within: &Set) -> Outcome<Set> {
        let family = self.diagrams().family(std::slice::from_ref(&event.allowed))?;
        self.diagrams().step(Direction::Backward, states, &family, within)
    }

    /// The states in `within` in which an event can break a rule, or lead out of `kept`.
    pub(super) fn risking(&self, event: &Whole, kept: &Set, within: &Set) -> Outcome<Set> {
        let diagrams = self.diagrams();
        diagrams.or(&self.leading(event, &diagrams.not(kept)?, within)?, &diagrams.and(&event.breaking, within)?)
    }

    /// The events that can happen somewhere in `supervised`, and are sure to stay there.
    pub fn events_within(&self, supervised: &Set) -> Outcome<Vec<Event>> {
        let (diagrams, mut found) = (self.diagrams(), Vec::new());
        let idle = diagrams.and(supervised, &self.idle)?;
        for event in &self.events {
            let staying = self.leading(event, supervised, &idle)?;
            let risked = self.risking(event, supervised, &diagrams.and(&staying, &event.choosing)?)?;
            found.extend((staying != risked).then_some(event.event));
        }
        Ok(found)
    }

    /// All that `events` lead to from `states` without leaving `within`.
    pub fn reached(&self, states: &Set, events: Events, within: &Set) -> Outcome<Set> {
        self.diagrams().closure(Direction::Forward, states, &self.families[events as usize], within)
    }

    /// All from which `events` lead to `states` without leaving `within`.
    pub fn reaching(&self, states: &Set, events: Events, within: &Set) -> Outcome<Set> {
        self.diagrams().closure(Direction::Backward, states, &self.families[events as usize], within)
    }

    /// The states in `within` in which an uncontrollable event breaks a rule.
    pub(super) fn endangered(&self, within: &Set) -> Outcome<Set> {
        let refused = self.diagrams().step(Direction::Backward, &Set::all(), &self.breaking, within)?;
        self.diagrams().or(&refused, &self.before(&self.illegal, Events::Uncontrollable, within)?)
    }

    /// The states in `within` that are not marked, and have no event that can be counted on.
    pub(super) fn needing_a_move(&self, within: &Set) -> Outcome<Set> {
        let diagrams = self.diagrams();
        let waiting = diagrams.step(Direction::Backward, &Set::all(), &self.certain, within)?;
        diagrams.minus(&diagrams.minus(within, &waiting)?, &self.marked)
    }

    pub fn count(&self, set: &Set) -> Outcome<BigUint> {
        self.diagrams().count(set, self.space.coding.bits())
    }

    /// The transitions from a state of `set` to a state of it.
    pub fn count_transitions(&self, set: &Set) -> Outcome<BigUint> {
        self.diagrams().count_transitions(set, &self.relations, self.space.coding.bits())
    }

    /// Whether a legal `state` is in `set`.
    pub fn has(&self, set: &Set, state: &State) -> bool {
        self.diagrams().holds(set, |level| self.space.coding.value_of(level, |slot| self.source.code(state, slot)))
    }

    /// The set of one legal state.
    pub fn only(&self, state: &State) -> Outcome<Set> {
        self.space.state(&|slot| self.source.code(state, slot))
    }

    /// A state of `set`, unless it is empty.
    pub fn first(&self, set: &Set) -> Option<State> {
        Some(self.source.state(&self.space.coding.codes(&self.diagrams().first(set)?)))
    }
}
