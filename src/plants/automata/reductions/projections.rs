//! Small parts of a product, each of which can be followed alone for as long as only uncontrollable events happen.
//!
//! Where some uncontrollable event is always active, no move ever counts towards a node's cost. The node is then lost just if
//! uncontrollable events can break a rule in time. So one part is enough to show that they never stop, and each rule needs
//! only the events that can influence it. The orders of all the others are never tried.

use std::sync::Arc;

use super::influence::{Cone, Influence, Product};
use crate::base::sorting::sort_by_key;
use crate::base::{Event, Projections as Counts};
use crate::plants::automata::model::automaton::{Automaton, Role};
use crate::plants::automata::product::conditions::{Check, Checks};
use crate::plants::automata::product::guarded::Share;
use crate::plants::automata::product::part::Part;
use crate::plants::automata::product::tuple::Tuple;
use crate::plants::expression::{Formula, Slot};

/// The most parts that are asked whether their events go on for ever, and the most states that such a part may have. They
/// are asked at every node, so they must be cheap where the answer is no.
const MOST_SOURCES: usize = 16;
const MOST_SOURCE_STATES: u64 = 4_096;

#[derive(Clone, Debug, Default)]
pub(crate) struct Projections {
    /// First the parts whose events may go on for ever, and then those in which a rule may be broken.
    pub all: Vec<Projection>,
    pub counts: Counts,
    /// Parts that have no event in common with each other, or with any in which a rule may be broken.
    pub harmless: Vec<Projection>,
}

#[derive(Clone, Debug)]
pub(crate) struct Projection {
    /// A mask of its fields.
    pub fields: Tuple,
    pub events: Vec<ProjectedEvent>,
    /// The conditions on states that read nothing but its fields.
    pub of_the_plant: Checks,
    pub required: Checks,
    pub forbidden: Vec<Formula>,
}

/// An event without the components and the conditions that lie outside a projection.
#[derive(Clone, Debug)]
pub(crate) struct ProjectedEvent {
    pub event: Event,
    pub parts: Vec<Part>,
    /// They are `None` for an event that plain tables can step.
    pub shares: Option<Vec<Share>>,
    pub before: Checks,
}

impl Projections {
    /// `has_a_cycle` says whether an automaton has one of uncontrollable events. `blank` is a state with every field 0.
    pub fn of(product: Product, has_a_cycle: impl Fn(&Automaton) -> bool, blank: &Tuple) -> Self {
        let plants = product.components.iter().map(|(automaton, _)| *automaton).filter(|each| each.role == Role::Plant);
        let cyclic = Vec::from_iter(plants.filter(|plant| has_a_cycle(plant)));
        // A division by zero is reported with the whole state in which it happens, and a projection has no such state.
        if cyclic.is_empty() || product.extension.is_some_and(|extension| extension.may_divide_by_zero()) {
            return Self::default();
        }
        let influence = Influence::of(product);
        let states =
            |cone: &Cone| influence.changing(cone).fold(1, |all, slot| product.field_of(slot).1.saturating_mul(all));
        let around_its_events = |plant: &Automaton| {
            let events = plant.events.keys().filter_map(|name| product.alphabet.find(name));
            let events = events.filter(|&event| !product.alphabet.is_controllable(event)).collect();
            influence.cone_around(Cone { events, ..Cone::default() })
        };
        let mut sources = Vec::from_iter(cyclic.into_iter().map(around_its_events));
        sources.retain(|cone| states(cone) <= MOST_SOURCE_STATES);
        if sources.is_empty() {
            return Self::default();
        }
        // A part that depends on little is the likeliest to go on for ever, whatever the rest does.
        sort_by_key(&mut sources, |cone| (cone.slots.len(), states(cone)));

        let mut dangers: Vec<Cone> = Vec::new();
        for seed in influence.dangers() {
            if !dangers.iter().any(|cone| cone.contains(&seed)) {
                let cone = influence.cone_around(seed);
                dangers.retain(|other| !cone.contains(other));
                dangers.extend((!cone.events.is_empty()).then_some(cone));
            }
        }
        let mut harmless: Vec<&Cone> = Vec::new();
        for cone in &sources {
            if dangers.iter().chain(harmless.iter().copied()).all(|other| other.events.is_disjoint(&cone.events)) {
                harmless.push(cone);
            }
        }
        let project = |cone| Projection::of(&influence, cone, blank);
        let counts = Counts { sources: sources.len().min(MOST_SOURCES), dangers: dangers.len() };
        let all = sources[..counts.sources].iter().chain(&dangers).map(project).collect();
        Self { all, counts, harmless: harmless.into_iter().map(project).collect() }
    }
}

impl Projection {
    fn of(influence: &Influence, cone: &Cone, blank: &Tuple) -> Self {
        let product = influence.product;
        let is_within = |slots: &[Slot]| slots.iter().all(|slot| cone.slots.contains(slot));
        let within =
            |checks: &[Arc<Check>]| checks.iter().filter(|check| is_within(&check.formula.reads)).cloned().collect();
        let projected = |&event: &Event| {
            let effects = &influence.effects[event.index()];
            let kept = || (0..effects.len()).filter(|&index| is_within(&effects[index].slots));
            let shares = product.extension.map(|extension| extension.shares(event)).filter(|shares| !shares.is_empty());
            ProjectedEvent {
                event,
                parts: kept().map(|index| product.parts[event.index()][index].clone()).collect(),
                shares: shares.map(|shares| kept().map(|index| shares[index].clone()).collect()),
                before: within(product.checks_before(event)),
            }
        };
        let mut fields = blank.clone();
        cone.slots.iter().for_each(|&slot| fields.fill(product.field_of(slot).0));
        let forbidden = product.extension.iter().flat_map(|extension| &extension.store.forbidden);
        Self {
            fields,
            events: cone.events.iter().map(projected).collect(),
            of_the_plant: product.extension.map_or(Vec::new(), |extension| within(&extension.conditions.of_the_plant)),
            required: product.extension.map_or(Vec::new(), |extension| within(&extension.conditions.required)),
            forbidden: forbidden.filter(|formula| is_within(&formula.reads)).cloned().collect(),
        }
    }
}
