//! A plant that has only moves, in clusters that share nothing but the marking, as a puzzle or a configuration has.
//!
//! A node's cost then depends only on how soon a marked state can be reached, and on how long the moves can go on. A cluster that
//! is not marked must move before the first, and may as well move at once for the second. So its moves will do for them all.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::influence::Product;
use crate::base::Event;
use crate::plants::automata::product::store::Store;
use crate::plants::automata::product::tuple::Tuple;
use crate::plants::expression::{Bounds, Slot};

/// The most states of one cluster. They are all written out.
const MAX_STATES: usize = 256;

#[derive(Clone, Debug, Default)]
pub(crate) struct IndependentMoves {
    clusters: Vec<Cluster>,
}

#[derive(Clone, Debug)]
struct Cluster {
    slots: Vec<Slot>,
    /// A mask of its fields.
    fields: Tuple,
    /// The indices of the markings that read it.
    markings: Vec<usize>,
    states: IndexMap<Tuple, Local, foldhash::fast::RandomState>,
}

/// One state of one cluster.
#[derive(Clone, Debug, Default)]
struct Local {
    /// The legal moves, each with the index of its target.
    moves: Vec<(Event, usize)>,
    /// Whether the cluster alone shows that the plant is not marked.
    must_move: bool,
    /// The most moves that can follow. With a cycle it is [`MAX_STATES`].
    longest: usize,
    /// For each of the cluster's slots, the values that it can still have.
    bounds: Vec<Bounds>,
}

impl IndependentMoves {
    /// `step` gives the target of a move that is active and legal. There are no clusters where they would not help.
    pub fn of(product: Product, start: &Tuple, step: impl Fn(&Tuple, Event) -> Option<Tuple>) -> Self {
        let has_only_moves = product.alphabet.events().all(|event| product.alphabet.is_controllable(event));
        let Some(extension) =
            product.extension.filter(|each| has_only_moves && each.under_way.is_none() && !each.may_divide_by_zero())
        else {
            return Self::default();
        };
        let touched = |event: Event| {
            let of_edges =
                extension.shares(event).iter().flat_map(|share| <[_; 2]>::from(share.reads_and_writes())).flatten();
            let of_checks = product.checks_before(event).iter().flat_map(|check| check.formula.reads.clone());
            let components = product.parts[event.index()].iter().map(|part| product.slot_of(part.component));
            (of_edges.chain(of_checks).chain(components).collect(), vec![event])
        };
        let links =
            extension.predicates_on_states().map(|formula| (formula.reads.iter().copied().collect(), Vec::new()));
        let mut linked: Vec<(BTreeSet<Slot>, Vec<Event>)> = Vec::new();
        for (mut slots, mut events) in product.alphabet.events().map(touched).chain(links) {
            crate::platform::pause_point();
            let shared: BTreeSet<Slot> = BTreeSet::clone(&slots);
            for (other_slots, other_events) in linked.extract_if(.., |(other, _)| !other.is_disjoint(&shared)) {
                slots.extend(other_slots);
                events.extend(other_events);
            }
            linked.push((slots, events));
        }
        if linked.len() < 2 {
            return Self::default();
        }
        let explored = |(slots, events): (BTreeSet<Slot>, Vec<Event>)| {
            let mut cluster = Cluster::of(product, &extension.store, slots, extension.blank.clone());
            cluster.explore(product, &extension.store, start, |state| {
                events.iter().filter_map(|&event| Some((event, step(state, event)?))).collect()
            })?;
            Some(cluster)
        };
        Self { clusters: linked.into_iter().map(explored).collect::<Option<_>>().unwrap_or_default() }
    }

    pub fn are_several(&self) -> bool {
        !self.clusters.is_empty()
    }

    /// The moves that settle the cost of a legal `state`, or `None` if they may all be needed. They are those of the cluster that
    /// has the fewest after which a marked state is not plainly out of reach, and one after which moves go on the longest.
    pub fn deciding_moves(&self, state: &Tuple, store: &Store) -> Option<Vec<Event>> {
        let mut bounds = Vec::from_iter((0..store.cells.len()).map(store.reader(state)).map(|value| (value, value)));
        let locals = self
            .clusters
            .iter()
            .map(|cluster| cluster.states.get(&cluster.masked(state)))
            .collect::<Option<Vec<_>>>()?;
        let bound = |bounds: &mut [Bounds], cluster: &Cluster, local: &Local| {
            cluster.slots.iter().zip(&local.bounds).for_each(|(&slot, &own)| bounds[slot] = own);
        };
        let may_hold = |bounds: &[Bounds], marking: usize| {
            store.markings[marking].1.iter().any(|formula| formula.truth_within(&|slot| bounds[slot]) != Some(false))
        };
        self.clusters.iter().zip(&locals).for_each(|(cluster, local)| bound(&mut bounds, cluster, local));
        let has_hope = (0..store.markings.len()).all(|marking| may_hold(&bounds, marking));

        let mut fewest: Option<(Vec<_>, &Cluster, &Local)> = None;
        for (cluster, &local) in
            self.clusters.iter().zip(&locals).filter(|(_, local)| local.must_move && !local.moves.is_empty())
        {
            let mut hopeful = if has_hope { local.moves.clone() } else { Vec::new() };
            hopeful.retain(|&(_, target)| {
                bound(&mut bounds, cluster, &cluster.states[target]);
                cluster.markings.iter().all(|&marking| may_hold(&bounds, marking))
            });
            bound(&mut bounds, cluster, local);
            let is_forced = hopeful.len() <= 1;
            if fewest.as_ref().is_none_or(|(others, ..)| hopeful.len() < others.len()) {
                fewest = Some((hopeful, cluster, local));
            }
            if is_forced {
                break;
            }
        }
        let (mut moves, cluster, local) = fewest?;
        let longest = local.moves.iter().map(|&(_, target)| cluster.states[target].longest).max();
        let lasts_longest = |&(_, target): &(Event, usize)| Some(cluster.states[target].longest) == longest;
        if !moves.iter().any(lasts_longest) {
            moves.extend(local.moves.iter().copied().find(lasts_longest));
        }
        Some(moves.into_iter().map(|(event, _)| event).collect())
    }
}

impl Cluster {
    fn of(product: Product, store: &Store, slots: BTreeSet<Slot>, mut fields: Tuple) -> Self {
        slots.iter().for_each(|&slot| fields.fill(product.field_of(slot).0));
        let reads_it = |&marking: &usize| {
            store.markings[marking].1.iter().flat_map(|each| &each.reads).any(|slot| slots.contains(slot))
        };
        let markings = (0..store.markings.len()).filter(reads_it).collect();
        Self { slots: slots.into_iter().collect(), fields, markings, states: IndexMap::default() }
    }

    fn masked(&self, state: &Tuple) -> Tuple {
        let mut masked = state.clone();
        masked.keep_only(&self.fields);
        masked
    }

    /// Writes out its states. It is `None` if they are too many.
    fn explore(
        &mut self,
        product: Product,
        store: &Store,
        start: &Tuple,
        moves: impl Fn(&Tuple) -> Vec<(Event, Tuple)>,
    ) -> Option<()> {
        let mut whole = vec![start.clone()];
        self.states.insert(self.masked(start), Local::default());
        for index in 0.. {
            crate::platform::pause_point();
            let Some(state) = whole.get(index).cloned() else { break };
            let mut local = Local { must_move: self.is_unmarked(product, store, &state), ..Local::default() };
            local.bounds.extend(self.slots.iter().copied().map(store.reader(&state)).map(|value| (value, value)));
            for (event, target) in moves(&state) {
                let entry = self.states.entry(self.masked(&target));
                local.moves.push((event, entry.index()));
                whole.extend((entry.index() == whole.len()).then_some(target));
                entry.or_default();
            }
            self.states[index] = local;
            (whole.len() < MAX_STATES).then_some(())?;
        }
        // What lies ahead is passed back until nothing changes. A cycle's length rises to the cap.
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for index in (0..self.states.len()).rev() {
                crate::platform::pause_point();
                let mut local = self.states[index].clone();
                for ahead in self.states[index].moves.iter().map(|&(_, target)| &self.states[target]) {
                    local.longest = local.longest.max(ahead.longest + 1).min(MAX_STATES);
                    local
                        .bounds
                        .iter_mut()
                        .zip(&ahead.bounds)
                        .for_each(|(own, other)| *own = (own.0.min(other.0), own.1.max(other.1)));
                }
                has_changed |=
                    (local.longest, &local.bounds) != (self.states[index].longest, &self.states[index].bounds);
                self.states[index] = local;
            }
        }
        Some(())
    }

    fn is_unmarked(&self, product: Product, store: &Store, state: &Tuple) -> bool {
        let mut components =
            self.slots.iter().filter_map(|slot| Some(product.components[slot.checked_sub(product.slot_of(0))?]));
        let fails_by_itself = |&marking: &usize| {
            let formulas = &store.markings[marking].1;
            formulas.iter().flat_map(|formula| &formula.reads).all(|slot| self.slots.contains(slot))
                && matches!(store.first_true(formulas, state), Ok(None))
        };
        components.any(|(automaton, field)| !automaton.states[state.get(field) as usize].marked)
            || self.markings.iter().any(fails_by_itself)
    }
}
