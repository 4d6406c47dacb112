//! An event whose transitions have guards or actions.
//!
//! Each component that has the event takes one edge. Guards and right-hand sides read the state before, and all actions
//! happen at once. A choice of edges fails if a guard is false, a value is out of range, or two values contradict.

use super::store::Store;
use super::tuple::{Field, Tuple};
use crate::base::text::excerpt;
use crate::plants::automata::model::automaton::{Automaton, Role};
use crate::plants::automata::model::data::Clause;
use crate::plants::expression::{Assignment, Formula, Scope};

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

    #[inline]
    fn edges_from(&self, state: &Tuple) -> impl Iterator<Item = &Edge> {
        let source = state.get(self.field);
        self.edges[self.edges.partition_point(|edge| edge.source < source)..]
            .iter()
            .take_while(move |edge| edge.source == source)
    }
}

/// Where some of the shares lead.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Outcome {
    pub next: Tuple,
    pub is_legal: bool,
}

/// What stands in an edge's way.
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
    /// `None` if the plants rule the event out.
    pub fn outcome(&self) -> Result<Option<Outcome>, String> {
        let mut got_past_the_plants = false;
        if let Some(outcome) = self.only_outcome(self.shares, &mut |share, _| got_past_the_plants |= share.is_spec)? {
            return Ok(Some(outcome));
        }
        if !got_past_the_plants {
            return Ok(None);
        }
        let plants = self.shares.partition_point(|share| !share.is_spec);
        let mut first = None;
        self.choose(
            &self.shares[..plants],
            self.start(),
            &mut |outcome| _ = first.get_or_insert(outcome),
            &mut |_, _| {},
        )?;
        Ok(first.map(|outcome| Outcome { is_legal: false, ..outcome }))
    }

    /// Who gets furthest in the event's way, and how, as a clause. `None` if it is simply without an edge.
    pub fn objection(&self) -> Option<(&str, String)> {
        let mut furthest: Option<(usize, String)> = None;
        let mut blame = |share: &Share, obstacle: Option<Obstacle>| {
            let index = self.shares.iter().position(|other| std::ptr::eq(other, share)).unwrap_or(0);
            if furthest.as_ref().is_none_or(|(other, _)| index > *other) {
                furthest = Some((index, obstacle.map_or(String::new(), |obstacle| self.in_words(share, &obstacle))));
            }
        };
        let outcome = self.only_outcome(self.shares, &mut blame).ok()?;
        furthest
            .filter(|(_, words)| outcome.is_none() && !words.is_empty())
            .map(|(index, words)| (&*self.shares[index].name, words))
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

    fn start(&self) -> (Outcome, Tuple) {
        (Outcome { next: self.state.clone(), is_legal: true }, self.blank.clone())
    }

    #[inline]
    fn only_outcome(
        &self,
        shares: &[Share],
        blame: &mut impl FnMut(&Share, Option<Obstacle>),
    ) -> Result<Option<Outcome>, String> {
        let (mut first, mut second) = (None, None);
        let mut found = |outcome: Outcome| match &first {
            None => first = Some(outcome),
            Some(other) if *other != outcome => second = Some(outcome),
            Some(_) => {}
        };
        self.choose(shares, self.start(), &mut found, blame)?;
        let Some((one, other)) = first.as_ref().zip(second) else { return Ok(first) };
        let differs = self.store.cells.iter().find(|cell| one.next.get(cell.field) != other.next.get(cell.field));
        Err(differs.map_or(String::new(), |cell| {
            format!(
                "the model is nondeterministic: it leads `{}` to both {} and {}",
                cell.name,
                cell.shown(&one.next),
                cell.shown(&other.next)
            )
        }))
    }

    /// Tells `found` each way in which `shares` can go on from a state, in which the fields that are set in the tuple
    /// beside it have been assigned.
    fn choose(
        &self,
        shares: &[Share],
        so_far: (Outcome, Tuple),
        found: &mut impl FnMut(Outcome),
        blame: &mut impl FnMut(&Share, Option<Obstacle>),
    ) -> Result<(), String> {
        let Some((share, others)) = shares.split_first() else {
            found(so_far.0);
            return Ok(());
        };
        let mut has_an_edge = false;
        for edge in share.edges_from(self.state) {
            has_an_edge = true;
            let mut taken = so_far.clone();
            match self.take(edge, &mut taken).map_err(|cause| format!("“{}” meets {cause}", share.name))? {
                Some(obstacle) => blame(share, Some(obstacle)),
                None => {
                    taken.0.next.set(share.field, edge.target);
                    taken.0.is_legal &= !edge.enters_forbidden;
                    self.choose(others, taken, found, blame)?;
                }
            }
        }
        if !has_an_edge {
            blame(share, None);
        }
        Ok(())
    }

    #[inline]
    fn take<'e>(
        &self,
        edge: &'e Edge,
        (outcome, assigned): &mut (Outcome, Tuple),
    ) -> Result<Option<Obstacle<'e>>, String> {
        let read = &self.store.reader(self.state);
        if let Some(guard) = &edge.guard
            && !guard.holds(read)?
        {
            return Ok(Some(Obstacle::Guard(guard)));
        }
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
