//! What each uncontrollable event reads and changes, through states, guards and variables, and so what can influence what.

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};

use super::independent_events::Ties;
use crate::base::{Alphabet, Event};
use crate::plants::automata::model::automaton::{Automaton, Role};
use crate::plants::automata::model::condition::ConditionKind;
use crate::plants::automata::model::data::Clause;
use crate::plants::automata::product::conditions::Check;
use crate::plants::automata::product::extension::Extension;
use crate::plants::automata::product::part::Part;
use crate::plants::automata::product::tuple::Field;
use crate::plants::expression::{Formula, Slot};

/// The parts of a product that the analysis reads.
#[derive(Clone, Copy)]
pub(crate) struct Product<'a> {
    pub alphabet: &'a Alphabet,
    pub components: &'a [(&'a Automaton, Field)],
    /// For each event, the components that have it.
    pub parts: &'a [Vec<Part>],
    pub extension: Option<&'a Extension>,
}

impl Product<'_> {
    /// The slot of a component. Those of the variables come before.
    pub fn slot_of(&self, component: usize) -> Slot {
        component + self.extension.map_or(0, |extension| extension.store.variables().len())
    }

    /// Where a slot is kept, and how many values it has.
    pub fn field_of(&self, slot: Slot) -> (Field, u64) {
        match (slot.checked_sub(self.slot_of(0)), self.extension) {
            (None, Some(extension)) => {
                let cell = &extension.store.cells[slot];
                (cell.field, cell.high.abs_diff(cell.low) + 1)
            }
            (component, _) => {
                let (automaton, field) = self.components[component.unwrap_or(slot)];
                (field, automaton.states.len() as u64)
            }
        }
    }

    pub fn checks_before(&self, event: Event) -> &[std::sync::Arc<Check>] {
        self.extension.map_or(&[], |extension| extension.conditions.before(event))
    }
}

/// One component's part in one uncontrollable event.
#[derive(Default)]
pub(crate) struct Effect {
    /// All that it reads or changes, its own state included.
    pub slots: Vec<Slot>,
    pub changes: Vec<Slot>,
    /// Whether it is a plant that does not always allow the event.
    may_block: bool,
    /// Whether it may make the event illegal.
    may_object: bool,
}

/// Some slots with all the uncontrollable events that can change them, and all that those events depend on in turn. What
/// happens to these slots under uncontrollable events can be followed without knowing any other.
#[derive(Clone, Default)]
pub(crate) struct Cone {
    pub slots: BTreeSet<Slot>,
    pub events: BTreeSet<Event>,
}

impl Cone {
    pub fn contains(&self, other: &Self) -> bool {
        other.slots.is_subset(&self.slots) && other.events.is_subset(&self.events)
    }
}

pub(crate) struct Influence<'a> {
    pub product: Product<'a>,
    /// By event, in the order of its parts. It is empty for a move.
    pub effects: Vec<Vec<Effect>>,
    /// For each slot, the events that can change it, each with the index of the part that does.
    changers: HashMap<Slot, Vec<(Event, usize)>>,
}

impl<'a> Influence<'a> {
    pub fn of(product: Product<'a>) -> Self {
        let mut by_component: Vec<_> = product.components.iter().map(|(automaton, _)| summaries(automaton)).collect();
        let mut influence = Self { product, effects: Vec::new(), changers: HashMap::new() };
        for event in product.alphabet.events() {
            let parts = if product.alphabet.is_controllable(event) { &[][..] } else { &product.parts[event.index()] };
            let shares = product.extension.map_or(&[][..], |extension| extension.shares(event));
            let mut effects = Vec::new();
            for (index, part) in parts.iter().enumerate() {
                let automaton = product.components[part.component].0;
                let own = automaton.events.get_index_of(product.alphabet.name(event)).expect("a part has its event");
                let summary = std::mem::take(&mut by_component[part.component][own]);
                let (mut slots, mut changes) =
                    shares.get(index).map(|share| share.reads_and_writes()).unwrap_or_default();
                changes.extend(summary.moves.then_some(product.slot_of(part.component)));
                slots.extend(changes.iter().copied().chain([product.slot_of(part.component)]));
                changes.iter().for_each(|&slot| influence.changers.entry(slot).or_default().push((event, index)));
                let may_refuse = summary.always_from.len() < automaton.states.len();
                let is_spec = automaton.role == Role::Spec;
                let may_object = (is_spec && may_refuse) || summary.enters_forbidden;
                effects.push(Effect { slots, changes, may_block: may_refuse && !is_spec, may_object });
            }
            influence.effects.push(effects);
        }
        influence
    }

    /// The smallest cone that has all of `seed`.
    pub fn cone_around(&self, seed: Cone) -> Cone {
        let (mut slots, mut events) = (Vec::from_iter(seed.slots), Vec::from_iter(seed.events));
        let mut cone = Cone::default();
        loop {
            crate::platform::pause_point();
            if let Some(slot) = slots.pop() {
                let is_new = cone.slots.insert(slot);
                for &(event, part) in self.changers.get(&slot).filter(|_| is_new).into_iter().flatten() {
                    events.push(event);
                    slots.extend(&self.effects[event.index()][part].slots);
                }
            } else if let Some(event) = events.pop() {
                if cone.events.insert(event) {
                    slots.extend(self.enabling(event));
                }
            } else {
                return cone;
            }
        }
    }

    /// The slots on which it depends whether `event` is active.
    fn enabling(&self, event: Event) -> Vec<Slot> {
        let effects = &self.effects[event.index()];
        let of_edges = effects.iter().filter(|effect| effect.may_block).flat_map(|effect| &effect.slots);
        let before = self.product.checks_before(event).iter().filter(|check| check.stated.kind == ConditionKind::Plant);
        let is_touched = |check: &&std::sync::Arc<Check>| {
            effects.iter().flat_map(|effect| &effect.changes).any(|slot| check.formula.reads.contains(slot))
        };
        let on_states = self.product.extension.into_iter().flat_map(|extension| &extension.conditions.of_the_plant);
        let checks = before.chain(on_states.filter(is_touched));
        of_edges.chain(checks.flat_map(|check| &check.formula.reads)).copied().collect()
    }

    /// For each way in which an uncontrollable event can break a rule, what that depends on directly.
    pub fn dangers(&self) -> Vec<Cone> {
        let seed = |slots: &[Slot], event: Option<Event>| Cone {
            slots: slots.iter().copied().collect(),
            events: event.into_iter().collect(),
        };
        let mut seeds = Vec::new();
        for (event, effects) in
            self.product.alphabet.events().zip(&self.effects).filter(|(_, effects)| !effects.is_empty())
        {
            seeds.extend(
                effects.iter().filter(|effect| effect.may_object).map(|effect| seed(&effect.slots, Some(event))),
            );
            let checks =
                self.product.checks_before(event).iter().filter(|check| check.stated.kind != ConditionKind::Plant);
            seeds.extend(checks.map(|check| seed(&check.formula.reads, Some(event))));
        }
        if let Some(extension) = self.product.extension {
            let required = extension.conditions.required.iter().map(|check| &check.formula);
            seeds.extend(extension.store.forbidden.iter().chain(required).map(|formula| seed(&formula.reads, None)));
        }
        seeds
    }

    /// What ties an uncontrollable `event` to others: the slots that some such event can change, and that this one reads or
    /// changes, or that a predicate reads beside one that it changes.
    pub fn ties(&self, event: Event) -> Ties {
        let (effects, before) = (&self.effects[event.index()], self.product.checks_before(event));
        let on_states = self.product.extension.into_iter().flat_map(Extension::predicates_on_states);
        let is_touched = |formula: &&Formula| {
            effects.iter().flat_map(|effect| &effect.changes).any(|slot| formula.reads.contains(slot))
        };
        let formulas = Vec::from_iter(before.iter().map(|check| &check.formula).chain(on_states.filter(is_touched)));
        let slots =
            effects.iter().flat_map(|effect| &effect.slots).chain(formulas.iter().flat_map(|formula| &formula.reads));
        Ties {
            links: slots.copied().filter(|slot| self.changers.contains_key(slot)).collect(),
            can_be_illegal: !formulas.is_empty() || effects.iter().any(|effect| effect.may_object),
        }
    }

    /// The slots of `cone` that its events can change.
    pub fn changing(&self, cone: &Cone) -> impl Iterator<Item = Slot> {
        cone.slots.iter().copied().filter(|slot| self.changers.contains_key(slot))
    }
}

/// What one automaton does with one of its events.
#[derive(Clone, Default)]
struct Summary {
    /// The states that have an edge with no guard and no actions.
    always_from: HashSet<u32>,
    moves: bool,
    enters_forbidden: bool,
}

fn summaries(automaton: &Automaton) -> Vec<Summary> {
    let mut all = vec![Summary::default(); automaton.events.len()];
    for (transition, clause) in automaton.edges() {
        crate::platform::pause_point();
        let summary = &mut all[transition.event as usize];
        summary.always_from.extend((*clause == Clause::default()).then_some(transition.source));
        summary.moves |= transition.source != transition.target;
        summary.enters_forbidden |= automaton.states[transition.target as usize].forbidden;
    }
    all
}
