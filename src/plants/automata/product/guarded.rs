//! An event whose transitions have guards or actions, or leave the plant a choice.
//!
//! Each component that has the event takes one edge. Guards and right-hand sides read the state before, and all actions
//! happen at once. A choice of edges fails if a guard is false, a value is out of range, or two values contradict. A
//! variable that a guard primes and no edge assigns may take any value that the guards allow. Every choice that the
//! plants allow is an outcome, which is illegal if the specifications can't follow it.

use std::ops::Range;

use super::store::{Cell, Store};
use super::tuple::{Field, Tuple};
use crate::base::alphabet::MAX_OUTCOMES;
use crate::base::text::{excerpt, grouped};
use crate::plants::automata::model::automaton::{Automaton, Role};
use crate::plants::automata::model::data::Clause;
use crate::plants::expression::{Assignment, Formula, PRIMED, Scope, Slot};

/// The most choices of edges and values that are tried for one event in one state.
const MAX_TRIED: u32 = 200_000;

#[derive(Clone, Debug)]
struct Edge {
    source: u32,
    target: u32,
    enters_forbidden: bool,
    guard: Option<Formula>,
    assignments: Vec<Assignment>,
}

/// One component's share in the event.
#[derive(Clone, Debug)]
pub(crate) struct Share {
    pub name: String,
    field: Field,
    is_spec: bool,
    /// In order of source.
    edges: Vec<Edge>,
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

    fn meets(&self, flaw: &str) -> String {
        format!("“{}” meets {flaw}", self.name)
    }

    /// Whether this component can give the event several outcomes, if its guards allow.
    pub fn may_choose(&self) -> bool {
        let is_open = |edge: &Edge| edge.guard.as_ref().is_some_and(|guard| !guard.primed.is_empty());
        self.edges.iter().any(is_open) || self.edges.windows(2).any(|pair| pair[0].source == pair[1].source)
    }

    #[inline]
    fn edges_from(&self, state: &Tuple) -> impl Iterator<Item = &Edge> {
        let source = state.get(self.field);
        self.edges[self.edges.partition_point(|edge| edge.source < source)..]
            .iter()
            .take_while(move |edge| edge.source == source)
    }
}

/// Where the event leads.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Outcome {
    pub next: Tuple,
    pub is_legal: bool,
}

/// The different outcomes of an event, in the order of the edges and then of the values. There is nearly always at most
/// one, which needs no allocation.
#[derive(Default)]
pub(crate) struct Outcomes {
    pub first: Option<Outcome>,
    pub others: Vec<Outcome>,
}

impl Outcomes {
    pub fn into_iter(self) -> impl Iterator<Item = Outcome> {
        self.first.into_iter().chain(self.others)
    }
}

/// What stands in an edge's way.
#[derive(Clone, Copy)]
enum Obstacle<'a> {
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
}

impl Attempt<'_> {
    /// There are none if the plants rule the event out.
    #[inline]
    pub fn outcomes(&self) -> Result<Outcomes, String> {
        let mut outcomes = Search::run(self, None)?.outcomes;
        // Where every outcome breaks a rule, it does not matter which comes.
        if outcomes.first.iter().chain(&outcomes.others).all(|outcome| !outcome.is_legal) {
            outcomes.others.clear();
        }
        Ok(outcomes)
    }

    /// Who gets furthest in the way of the outcome with this index, or of the event if it has none, and how, as a
    /// clause. `None` if nobody does, or that component is simply without an edge.
    pub fn objection(&self, outcome: usize) -> Option<(&str, String)> {
        let search = Search::run(self, Some(Vec::new())).ok()?;
        let objections = search.objections?;
        let (index, obstacle) = if objections.is_empty() { search.furthest } else { *objections.get(outcome)? }?;
        Some((&self.shares[index].name, self.in_words(&self.shares[index], &obstacle?)))
    }

    fn in_words(&self, share: &Share, obstacle: &Obstacle) -> String {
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
struct Choice<'a> {
    outcome: Outcome,
    /// A mask of the fields that have been assigned.
    assigned: Tuple,
    /// The guards that read next values and so must wait until every edge is chosen, each with its share's index.
    waiting: Vec<(usize, &'a Formula)>,
}

/// The index of a share that blocks, and its obstacle. There is no obstacle if the share has no edge.
type Objection<'a> = (usize, Option<Obstacle<'a>>);

/// What is done with each choice, or each outcome, as it is found.
type Then<'t, 'a, T> = &'t mut dyn FnMut(&mut Search<'a>, T) -> Result<(), String>;

/// The search for one event's outcomes.
struct Search<'a> {
    attempt: &'a Attempt<'a>,
    outcomes: Outcomes,
    tried: u32,
    /// The objection of the last share, in their order, that has had one.
    furthest: Option<Objection<'a>>,
    /// For each outcome, what makes it illegal. It is kept only for an explanation.
    objections: Option<Vec<Option<Objection<'a>>>>,
}

impl<'a> Search<'a> {
    #[inline]
    fn run(attempt: &'a Attempt, objections: Option<Vec<Option<Objection<'a>>>>) -> Result<Self, String> {
        let mut search = Self { attempt, outcomes: Outcomes::default(), tried: 0, furthest: None, objections };
        let outcome = Outcome { next: attempt.state.clone(), is_legal: true };
        let nothing = Choice { outcome, assigned: attempt.blank.clone(), waiting: Vec::new() };
        let plants = attempt.shares.partition_point(|share| !share.is_spec);
        search.choose(0..plants, &nothing, &mut |search, chosen| search.follow(plants, chosen))?;
        Ok(search)
    }

    /// Lets the specifications, which begin at the share `first`, follow what the plants have `chosen`.
    fn follow(&mut self, first: usize, chosen: Choice<'a>) -> Result<(), String> {
        let specs = first..self.attempt.shares.len();
        if specs.is_empty() {
            return self.fill_in(chosen, &mut Self::add);
        }
        self.furthest.take_if(|(index, _)| *index >= first);
        let open = self.open_variables(&chosen);
        // The states that the specifications allow, each with the mask of what an edge has assigned in it.
        let (mut allowed, mut is_all_allowed) = (Vec::new(), false);
        self.choose(specs, &chosen, &mut |search, whole| {
            let assigned = whole.assigned.clone();
            search.fill_in(whole, &mut |search, outcome| {
                is_all_allowed |= open.iter().all(|cell| assigned.get(cell.field) != 0);
                if !is_all_allowed {
                    allowed.push((outcome.next.clone(), assigned.clone()));
                }
                search.add(outcome)
            })
        })?;
        if is_all_allowed {
            return Ok(());
        }
        self.fill_in(chosen, &mut |search, outcome| {
            let agrees = |(next, assigned): &(Tuple, Tuple)| {
                open.iter()
                    .all(|cell| assigned.get(cell.field) != 0 || next.get(cell.field) == outcome.next.get(cell.field))
            };
            if allowed.iter().any(agrees) {
                return Ok(());
            }
            search.add_with(Outcome { is_legal: false, ..outcome }, search.furthest)
        })
    }

    fn add(&mut self, outcome: Outcome) -> Result<(), String> {
        self.add_with(outcome, None)
    }

    #[inline]
    fn add_with(&mut self, outcome: Outcome, objection: Option<Objection<'a>>) -> Result<(), String> {
        let Outcomes { first, others } = &mut self.outcomes;
        match first {
            None => *first = Some(outcome),
            Some(known) if *known == outcome || others.contains(&outcome) => return Ok(()),
            Some(_) if others.len() + 1 == MAX_OUTCOMES => {
                return Err(format!("there are too many outcomes: the limit is {}", grouped(MAX_OUTCOMES)));
            }
            Some(_) => others.push(outcome),
        }
        self.objections.iter_mut().for_each(|objections| objections.push(objection));
        Ok(())
    }

    #[inline]
    fn blame(&mut self, share: usize, obstacle: Option<Obstacle<'a>>) {
        if self.furthest.is_none_or(|(other, _)| share > other) {
            self.furthest = Some((share, obstacle));
        }
    }

    #[inline]
    fn count_a_try(&mut self) -> Result<(), String> {
        self.tried += 1;
        if self.tried > MAX_TRIED {
            return Err(format!("there are too many possible outcomes to try: the limit is {}", grouped(MAX_TRIED)));
        }
        Ok(())
    }

    /// Calls `then` with each way in which `shares` can add an edge each to what is chosen `so_far`.
    fn choose(
        &mut self,
        mut shares: Range<usize>,
        so_far: &Choice<'a>,
        then: Then<'_, 'a, Choice<'a>>,
    ) -> Result<(), String> {
        let Some(index) = shares.next() else { return then(self, so_far.clone()) };
        let (share, mut has_an_edge) = (&self.attempt.shares[index], false);
        for edge in share.edges_from(self.attempt.state) {
            has_an_edge = true;
            self.count_a_try()?;
            let mut taken = so_far.clone();
            match self.attempt.take(index, edge, &mut taken).map_err(|cause| share.meets(&cause))? {
                Some(obstacle) => self.blame(index, Some(obstacle)),
                None if shares.is_empty() => then(self, taken)?,
                None => self.choose(shares.clone(), &taken, then)?,
            }
        }
        if !has_an_edge {
            self.blame(index, None);
        }
        Ok(())
    }

    /// The variables that the waiting guards of `choice` prime, and that no edge has assigned.
    fn open_variables(&self, choice: &Choice) -> Vec<&'a Cell> {
        let mut slots = Vec::from_iter(choice.waiting.iter().flat_map(|(_, guard)| &guard.primed).copied());
        slots.sort_unstable();
        slots.dedup();
        let cells = slots.into_iter().map(|slot| &self.attempt.store.cells[slot]);
        cells.filter(|cell| choice.assigned.get(cell.field) == 0).collect()
    }

    /// Calls `then` with the outcome of `choice` for each value of its open variables that its waiting guards allow.
    #[inline]
    fn fill_in(&mut self, choice: Choice<'a>, then: Then<'_, 'a, Outcome>) -> Result<(), String> {
        if choice.waiting.is_empty() {
            return then(self, choice.outcome);
        }
        let (open, Choice { mut outcome, waiting, .. }) = (self.open_variables(&choice), choice);
        open.iter().for_each(|cell| outcome.next.set(cell.field, 0));
        loop {
            self.count_a_try()?;
            match self.attempt.first_false(&waiting, &outcome.next)? {
                Some((index, guard)) => self.blame(index, Some(Obstacle::Guard(guard))),
                None => then(self, outcome.clone())?,
            }
            // The values are counted up like the digits of a number.
            let can_rise = |cell: &&Cell| cell.low + i64::from(outcome.next.get(cell.field)) < cell.high;
            let Some(rising) = open.iter().rposition(can_rise) else { return Ok(()) };
            let field = open[rising].field;
            outcome.next.set(field, outcome.next.get(field) + 1);
            open[rising + 1..].iter().for_each(|cell| outcome.next.set(cell.field, 0));
        }
    }
}

impl Attempt<'_> {
    /// The first of the `guards` that is false if the event leads to `next`, with its share's index.
    fn first_false<'e>(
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
    fn take<'e>(&self, index: usize, edge: &'e Edge, choice: &mut Choice<'e>) -> Result<Option<Obstacle<'e>>, String> {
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
