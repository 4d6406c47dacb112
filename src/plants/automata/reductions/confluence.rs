//! Uncontrollable events that may as well come first.
//!
//! Say that `a` can *overtake* `b` if, wherever both are active, `a b` can happen and is no better for the supervisor than
//! `b a`. If some active events can overtake all the others that may yet come, then every string of uncontrollable events
//! can be rearranged to begin with one of them, so only they need be followed. They must not be able to go on for ever,
//! or the others would be put off for ever.

use indexmap::IndexSet;

use crate::base::{Alphabet, Event, reach};
use crate::plants::automata::model::automaton::{Automaton, Role};
use crate::plants::automata::product::tuple::{Field, Tuple};

/// The most work to spend, in pairs of events times states. Beyond it, no event is found to overtake another.
const MAX_WORK: usize = 20_000_000;

/// What one event does to one component in one state.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Blocked,
    /// A rule is broken, or the component can never be marked again.
    Lost,
    To(u32),
}

/// One component under the uncontrollable events.
struct Local {
    field: Field,
    /// The outcome of each uncontrollable event in each state. A lost state blocks everything.
    columns: Vec<(Event, Vec<Outcome>)>,
    /// For each state, a number that it shares with the states that have the same transitions, and whether it is
    /// marked.
    futures: Vec<(usize, bool)>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Confluence {
    /// What is known of each event. It is empty if finding out would take too long.
    events: Vec<Standing>,
}

#[derive(Clone, Debug, Default)]
struct Standing {
    /// Whether the event can come only finitely often with no move between.
    runs_out: bool,
    /// The events that this one can't overtake.
    rivals: Vec<Event>,
    /// For each component that can rule the event out for good, the states from which uncontrollable events can lead to
    /// it.
    prospects: Vec<(Field, Vec<bool>)>,
}

impl Confluence {
    /// Works out which events overtake which. `is_lost` is given a component's index and one of its states.
    pub fn of(components: &[(&Automaton, Field)], alphabet: &Alphabet, is_lost: impl Fn(usize, u32) -> bool) -> Self {
        let work = |automaton: &Automaton| {
            let events = automaton.events.keys().filter_map(|name| alphabet.find(name));
            let forced = events.filter(|&event| !alphabet.is_controllable(event)).count();
            (forced * forced).saturating_mul(automaton.states.len())
        };
        if components.iter().map(|(automaton, _)| work(automaton)).fold(0, usize::saturating_add) > MAX_WORK {
            return Self::default();
        }
        let mut events = vec![Standing::default(); alphabet.events().len()];
        let mut clashing = IndexSet::new();
        let mut never_together = IndexSet::new();
        for (index, &(automaton, field)) in components.iter().enumerate() {
            let local = Local::of(automaton, field, alphabet, |state| is_lost(index, state));
            let sources = local.sources();
            let must_stop = local.must_stop(&sources);
            for (event, column) in &local.columns {
                let standing = &mut events[event.index()];
                standing.runs_out |= column.iter().zip(0..).all(|(&outcome, state)| match outcome {
                    Outcome::To(target) => target != state && must_stop[state as usize],
                    Outcome::Blocked | Outcome::Lost => true,
                });
                let prospects = leading_to(column, &sources);
                if prospects.contains(&false) {
                    standing.prospects.push((local.field, prospects));
                }
                for (other, others) in local.columns.iter().filter(|(other, _)| other != event) {
                    match local.can_overtake(column, others) {
                        None => _ = never_together.insert((*event, *other)),
                        Some(false) => _ = clashing.insert((*event, *other)),
                        Some(true) => {}
                    }
                }
            }
        }
        for &(event, rival) in clashing.difference(&never_together) {
            events[event.index()].rivals.push(rival);
        }
        Self { events }
    }

    /// Removes from `active`, the uncontrollable events of `state`, those that need not be tried first.
    pub fn narrow(&self, state: &Tuple, active: &mut Vec<Event>) {
        if self.events.is_empty() {
            return;
        }
        let mut fewest: Option<Vec<Event>> = None;
        for &first in active.iter() {
            let found = self.with_its_rivals(first, state, active);
            fewest = fewest.into_iter().chain(found).min_by_key(Vec::len);
            if fewest.as_ref().is_some_and(|fewest| fewest.len() == 1) {
                break;
            }
        }
        if let Some(fewest) = fewest {
            *active = fewest;
        }
    }

    /// `first`, its rivals, their rivals, and so on. `None` if one of them could go on for ever, or is not active but
    /// may yet be.
    fn with_its_rivals(&self, first: Event, state: &Tuple, active: &[Event]) -> Option<Vec<Event>> {
        if !self.events[first.index()].runs_out {
            return None;
        }
        let may_come = |event: Event| {
            self.events[event.index()].prospects.iter().all(|(field, leads)| leads[state.get(*field) as usize])
        };
        let (mut chosen, mut next) = (vec![first], 0);
        while let Some(event) = chosen.get(next) {
            for &rival in &self.events[event.index()].rivals {
                if chosen.contains(&rival) || !may_come(rival) {
                    continue;
                }
                if !active.contains(&rival) || !self.events[rival.index()].runs_out {
                    return None;
                }
                chosen.push(rival);
            }
            next += 1;
        }
        Some(chosen)
    }
}

/// For each state, whether uncontrollable events can lead to a state that allows the event of `column`.
fn leading_to(column: &[Outcome], sources: &[Vec<usize>]) -> Vec<bool> {
    let allowing = (0..column.len()).filter(|&state| column[state] != Outcome::Blocked);
    reach::reachable(column.len(), allowing, |state| sources[state].iter().copied())
}

impl Local {
    fn of(automaton: &Automaton, field: Field, alphabet: &Alphabet, is_lost: impl Fn(u32) -> bool) -> Self {
        let states = 0..automaton.states.len() as u32;
        let is_a_breach = |state| automaton.role == Role::Spec && !is_lost(state);
        let lacking =
            Vec::from_iter(states.map(|state| if is_a_breach(state) { Outcome::Lost } else { Outcome::Blocked }));
        let column = |name: &String| {
            alphabet.find(name).filter(|&event| !alphabet.is_controllable(event)).map(|event| (event, lacking.clone()))
        };
        let mut columns = Vec::from_iter(automaton.events.keys().map(column));
        let mut rows = vec![Vec::new(); automaton.states.len()];
        for transition in automaton.transitions.iter().filter(|transition| !is_lost(transition.source)) {
            let (source, target) = (transition.source as usize, transition.target);
            rows[source].push((transition.event, target));
            if let Some((_, column)) = &mut columns[transition.event as usize] {
                column[source] = if is_lost(target) { Outcome::Lost } else { Outcome::To(target) };
            }
        }
        let mut numbered = IndexSet::new();
        let futures = rows.into_iter().zip(automaton.states.values()).map(|(mut row, flags)| {
            row.sort_unstable();
            (numbered.insert_full(row).0, flags.marked)
        });
        Self { field, futures: futures.collect(), columns: columns.into_iter().flatten().collect() }
    }

    /// For each state, the other states that lead to it, once for each uncontrollable event.
    fn sources(&self) -> Vec<Vec<usize>> {
        let mut sources = vec![Vec::new(); self.futures.len()];
        for (source, &outcome) in self.columns.iter().flat_map(|(_, column)| column.iter().enumerate()) {
            if let Outcome::To(target) = outcome
                && target as usize != source
            {
                sources[target as usize].push(source);
            }
        }
        sources
    }

    /// For each state, whether uncontrollable events can change the component only finitely often from there.
    fn must_stop(&self, sources: &[Vec<usize>]) -> Vec<bool> {
        let mut ways_on = vec![0; sources.len()];
        sources.iter().flatten().for_each(|&source| ways_on[source] += 1);
        let mut stopping = Vec::from_iter((0..sources.len()).filter(|&state| ways_on[state] == 0));
        while let Some(state) = stopping.pop() {
            for &source in &sources[state] {
                ways_on[source] -= 1;
                if ways_on[source] == 0 {
                    stopping.push(source);
                }
            }
        }
        ways_on.into_iter().map(|left| left == 0).collect()
    }

    /// Whether `early` can overtake `late` in this component. `None` if the component never allows both in one state.
    fn can_overtake(&self, early: &[Outcome], late: &[Outcome]) -> Option<bool> {
        let then = |outcome, column: &[Outcome]| match outcome {
            Outcome::To(state) => column[state as usize],
            ended => ended,
        };
        let mut both =
            early.iter().zip(late).filter(|&(&a, &b)| a != Outcome::Blocked && b != Outcome::Blocked).peekable();
        both.peek()?;
        Some(both.all(|(&a, &b)| match (then(a, late), then(b, early)) {
            (Outcome::Lost, _) => true,
            (Outcome::To(overtaken), Outcome::To(as_it_was)) => {
                let [(future, is_marked), (same, was_marked)] =
                    [overtaken, as_it_was].map(|at| self.futures[at as usize]);
                future == same && is_marked <= was_marked
            }
            _ => false,
        }))
    }
}
