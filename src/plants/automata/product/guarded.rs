//! An event whose transitions have guards or actions, or leave the plant a choice.
//!
//! Each component that has the event takes one edge. Guards and right-hand sides read the state before, and all actions
//! happen at once. A choice of edges fails if a guard is false, a value is out of range, or two values contradict.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::conditions::{Check, Ruling, first_false};
use super::store::Store;
use super::tuple::{Field, Tuple};
use crate::base::text::excerpt;
use crate::plants::automata::model::automaton::{Automaton, Role};
use crate::plants::automata::model::condition::ConditionKind;
use crate::plants::automata::model::data::Clause;
use crate::plants::expression::{Assignment, Formula, PRIMED, Scope, Slot};

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub source: u32,
    pub target: u32,
    enters_forbidden: bool,
    pub guard: Option<Formula>,
    pub assignments: Vec<Assignment>,
}

/// One component's share in the event.
#[derive(Clone, Debug)]
pub(crate) struct Share {
    pub name: String,
    field: Field,
    pub(super) is_spec: bool,
    /// In order of source.
    pub edges: Vec<Edge>,
}

impl Share {
    pub fn new(automaton: &Automaton, field: Field) -> Self {
        Self { name: automaton.name.clone(), field, is_spec: automaton.role == Role::Spec, edges: Vec::new() }
    }

    pub fn add(
        &mut self,
        automaton: &Automaton,
        [source, target]: [u32; 2],
        clause: &Clause,
        scope: &Scope,
    ) -> Result<(), String> {
        let (guard, assignments) = scope.edge(&clause.guard, &clause.actions)?;
        let edge =
            Edge { source, target, enters_forbidden: automaton.states[target as usize].forbidden, guard, assignments };
        self.edges.insert(self.edges.partition_point(|other| other.source <= source), edge);
        Ok(())
    }

    /// Its guards, and the right-hand sides of its actions.
    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.edges.iter().flat_map(|edge| edge.guard.iter().chain(edge.assignments.iter().map(|each| &each.value)))
    }

    /// The slots that its guards and actions read, and the variables that they may change.
    pub fn reads_and_writes(&self) -> (Vec<Slot>, Vec<Slot>) {
        let assigned = self.edges.iter().flat_map(|edge| &edge.assignments).map(|assignment| assignment.slot);
        let writes = BTreeSet::from_iter(self.formulas().flat_map(|formula| &formula.primed).copied().chain(assigned));
        let reads = BTreeSet::from_iter(self.formulas().flat_map(|formula| &formula.reads).copied());
        (reads.into_iter().collect(), writes.into_iter().collect())
    }

    pub(super) fn meets(&self, flaw: &str) -> String {
        format!("“{}” meets {flaw}", self.name)
    }

    /// Whether this component can give the event several outcomes, if its guards allow.
    pub fn may_choose(&self) -> bool {
        let is_open = |edge: &Edge| edge.guard.as_ref().is_some_and(|guard| !guard.primed.is_empty());
        self.edges.iter().any(is_open) || self.edges.windows(2).any(|pair| pair[0].source == pair[1].source)
    }

    #[inline]
    pub(super) fn edges_from(&self, state: &Tuple) -> impl Iterator<Item = &Edge> {
        let source = state.get(self.field);
        self.edges[self.edges.partition_point(|edge| edge.source < source)..]
            .iter()
            .take_while(move |edge| edge.source == source)
    }
}

/// Where the event leads.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Outcome {
    pub next: Tuple,
    pub is_legal: bool,
}

/// What stands in an edge's way.
#[derive(Clone, Copy)]
pub(super) enum Obstacle<'a> {
    Guard(&'a Formula),
    Range(&'a Assignment),
    Contradiction(&'a Assignment),
}

/// One event's shares, the plants' first, in one state.
pub(crate) struct Attempt<'a> {
    pub store: &'a Store,
    pub shares: &'a [Share],
    pub state: &'a Tuple,
    /// A state with every field 0.
    pub blank: &'a Tuple,
    /// The conditions on the event, and the plant's conditions on the state that it leads to.
    pub before: &'a [Arc<Check>],
    pub after: &'a [Arc<Check>],
}

impl Attempt<'_> {
    pub(super) fn in_words(&self, share: &Share, obstacle: &Obstacle) -> String {
        let (formula, verdict) = match obstacle {
            Obstacle::Guard(guard) => (*guard, "is false".to_owned()),
            Obstacle::Range(assignment) => {
                (&assignment.value, format!("takes {} out of its range", self.store.cells[assignment.slot].name))
            }
            Obstacle::Contradiction(assignment) => {
                (&assignment.value, format!("contradicts another value for {}", self.store.cells[assignment.slot].name))
            }
        };
        let kind = if matches!(obstacle, Obstacle::Guard(_)) { "guard" } else { "action" };
        format!(
            "the {kind} `{}` of “{}” {verdict}{}",
            excerpt(&formula.text),
            share.name,
            self.store.with_values(formula, self.state)
        )
    }
}

/// A choice of edges for some of the shares.
#[derive(Clone)]
pub(super) struct Choice<'a> {
    pub(super) outcome: Outcome,
    /// A mask of the fields that have been assigned.
    pub(super) assigned: Tuple,
    /// The guards that read next values and so must wait until every edge is chosen, each with its share's index.
    pub(super) waiting: Vec<(usize, &'a Formula)>,
}

impl Attempt<'_> {
    /// The choice of no edge yet.
    #[inline]
    pub(super) fn nothing_chosen<'e>(&self) -> Choice<'e> {
        let outcome = Outcome { next: self.state.clone(), is_legal: true };
        Choice { outcome, assigned: self.blank.clone(), waiting: Vec::new() }
    }

    /// The event's outcome if no share [may choose](Share::may_choose), which needs no search. It is `None` if the plants
    /// rule the event out.
    #[inline]
    pub fn only_outcome(&self) -> Result<Option<Outcome>, String> {
        let (mut choice, mut after_the_plants) = (self.nothing_chosen(), None);
        for (index, share) in self.shares.iter().enumerate() {
            if share.is_spec {
                after_the_plants.get_or_insert_with(|| choice.outcome.next.clone());
            }
            let is_blocked = match share.edges_from(self.state).next() {
                Some(edge) => match self.take(index, edge, &mut choice) {
                    Ok(obstacle) => obstacle.is_some(),
                    Err(flaw) => {
                        let outcome = self.despite(share.meets(&flaw))?;
                        return outcome.map_or(Ok(None), |outcome| self.under_the_conditions(outcome));
                    }
                },
                None => true,
            };
            if is_blocked {
                return after_the_plants
                    .map_or(Ok(None), |next| self.under_the_conditions(Outcome { next, is_legal: false }));
            }
        }
        self.under_the_conditions(choice.outcome)
    }

    /// The event's outcome when one edge has a `flaw`, such as a division by zero. The flaw is an error only if nothing
    /// else stops the event, so the order of the components does not matter.
    #[cold]
    pub(super) fn despite(&self, flaw: String) -> Result<Option<Outcome>, String> {
        let stops = |(index, share): &(usize, &Share)| {
            let is_stopped = |edge| matches!(self.take(*index, edge, &mut self.nothing_chosen()), Ok(Some(_)));
            share.edges_from(self.state).all(is_stopped)
        };
        match (self.shares.iter().enumerate().find(stops), Ruling::of(self.before, self.store, self.state)) {
            (Some((_, share)), _) if !share.is_spec => Ok(None),
            (_, Ok(Ruling::Impossible(_))) => Ok(None),
            (Some(_), _) | (_, Ok(Ruling::Illegal(_))) => {
                Ok(Some(Outcome { next: self.state.clone(), is_legal: false }))
            }
            (None, _) => Err(flaw),
        }
    }

    /// What the conditions make of an outcome that the edges allow. It is `None` if the plant's rule it out.
    #[inline]
    pub(super) fn under_the_conditions(&self, outcome: Outcome) -> Result<Option<Outcome>, String> {
        if self.before.is_empty() && self.after.is_empty() {
            return Ok(Some(outcome));
        }
        Ok(match Ruling::of(self.before, self.store, self.state)? {
            Ruling::Impossible(_) => None,
            Ruling::Illegal(check) if check.stated.kind == ConditionKind::Range => {
                Some(Outcome { is_legal: false, ..outcome })
            }
            _ if first_false(self.after, self.store, &outcome.next)?.is_some() => None,
            Ruling::Illegal(_) => Some(Outcome { is_legal: false, ..outcome }),
            Ruling::Allowed => Some(outcome),
        })
    }

    /// The first of the `guards` that is false if the event leads to `next`, with its share's index.
    pub(super) fn first_false<'e>(
        &self,
        guards: &[(usize, &'e Formula)],
        next: &Tuple,
    ) -> Result<Option<(usize, &'e Formula)>, String> {
        let (before, after) = (self.store.reader(self.state), self.store.reader(next));
        let read = |slot: Slot| slot.checked_sub(PRIMED).map_or_else(|| before(slot), &after);
        for &(index, guard) in guards {
            if !guard.holds(&read).map_err(|cause| self.shares[index].meets(&cause))? {
                return Ok(Some((index, guard)));
            }
        }
        Ok(None)
    }

    /// Whether a guard with primed variables is false before it reads any of them. The edge's actions, which may divide
    /// by what the guard has tested, are then left alone.
    fn fails_early(&self, guard: &Formula) -> bool {
        let (before, has_read_primed) = (self.store.reader(self.state), std::cell::Cell::new(false));
        let read = |slot: Slot| {
            has_read_primed.set(has_read_primed.get() || slot >= PRIMED);
            before(slot % PRIMED)
        };
        guard.holds(&read) == Ok(false) && !has_read_primed.get()
    }

    /// Adds `edge` of the share with this `index` to `choice`, unless something stands in its way.
    #[inline]
    pub(super) fn take<'e>(
        &self,
        index: usize,
        edge: &'e Edge,
        choice: &mut Choice<'e>,
    ) -> Result<Option<Obstacle<'e>>, String> {
        let Choice { outcome, assigned, waiting } = choice;
        let read = &self.store.reader(self.state);
        match &edge.guard {
            Some(guard) if guard.primed.is_empty() && !guard.holds(read)? => return Ok(Some(Obstacle::Guard(guard))),
            Some(guard) if !guard.primed.is_empty() => {
                if self.fails_early(guard) {
                    return Ok(Some(Obstacle::Guard(guard)));
                }
                waiting.push((index, guard));
            }
            _ => {}
        }
        outcome.next.set(self.shares[index].field, edge.target);
        outcome.is_legal &= !edge.enters_forbidden;
        for assignment in &edge.assignments {
            let cell = &self.store.cells[assignment.slot];
            let Some(value) = assignment.value(read)?.filter(|value| (cell.low..=cell.high).contains(value)) else {
                return Ok(Some(Obstacle::Range(assignment)));
            };
            let value = (value - cell.low) as u32;
            if assigned.get(cell.field) != 0 && outcome.next.get(cell.field) != value {
                return Ok(Some(Obstacle::Contradiction(assignment)));
            }
            assigned.fill(cell.field);
            outcome.next.set(cell.field, value);
        }
        Ok(None)
    }
}
