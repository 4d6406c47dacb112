//! The definitions, computed in the most naive way. Nothing here calls the code under test.

use std::collections::BTreeSet;

use llp_tower::Event;
use llp_tower::supervisor::{Cost, Decision};

use crate::toy::Toy;

/// For each state, the events enabled.
pub type Policy = Vec<Vec<Event>>;

pub fn enabled(decisions: &[Decision]) -> Policy {
    decisions.iter().map(|decision| decision.enabled.clone()).collect()
}

pub fn cost(toy: &Toy, state: usize, levels: u16) -> Cost {
    if !toy.legal[state] {
        return Cost::Infinite;
    }
    if levels == 0 {
        return Cost::Undecided;
    }
    let children = |controllable| {
        let edges = toy.edges[state].iter().filter(move |&&(event, _)| toy.controllable(event) == controllable);
        edges.map(|&(_, target)| cost(toy, target, levels - 1))
    };
    match children(false).max() {
        Some(worst) => worst,
        None if toy.marked[state] => Cost::Zero,
        None => children(true).min().unwrap_or(Cost::Infinite),
    }
}

/// The states of `within` that can reach a `goal` without leaving it.
pub fn coreachable(toy: &Toy, within: &[bool], goal: impl Fn(usize) -> bool) -> Vec<bool> {
    let mut live: Vec<bool> = toy.states().map(|state| within[state] && goal(state)).collect();
    for _ in toy.states() {
        for state in toy.states() {
            live[state] |= within[state] && toy.edges[state].iter().any(|&(_, target)| live[target]);
        }
    }
    live
}

/// The states of the prefix closure of K.
pub fn closure(toy: &Toy) -> Vec<bool> {
    coreachable(toy, &toy.legal, |state| toy.marked[state])
}

/// The union of every set of legal states that is controllable and nonblocking.
pub fn supremal(toy: &Toy) -> Vec<bool> {
    let mut union = vec![false; toy.edges.len()];
    for bits in 0..1_u32 << toy.edges.len() {
        let set: Vec<bool> = toy.states().map(|state| bits >> state & 1 == 1).collect();
        let is_closed = |state: usize| {
            toy.legal[state] && toy.edges[state].iter().all(|&(e, target)| toy.controllable(e) || set[target])
        };
        if toy.states().all(|state| !set[state] || is_closed(state))
            && coreachable(toy, &set, |state| toy.marked[state]) == set
        {
            toy.states().for_each(|state| union[state] |= set[state]);
        }
    }
    union
}

/// Enables what is uncontrollable, and what stays inside `set`.
pub fn staying_in(toy: &Toy, set: &[bool]) -> Policy {
    let allowed = |state: usize| {
        let edges =
            toy.edges[state].iter().filter(|&&(event, target)| !toy.controllable(event) || (set[state] && set[target]));
        edges.map(|&(event, _)| event).collect::<BTreeSet<_>>().into_iter().collect()
    };
    toy.states().map(allowed).collect()
}

pub fn reachable(
    toy: &Toy,
    from: impl IntoIterator<Item = usize>,
    follows: impl Fn(usize, Event, usize) -> bool,
) -> BTreeSet<usize> {
    let mut reached: BTreeSet<usize> = from.into_iter().collect();
    for _ in toy.states() {
        for state in reached.clone() {
            reached.extend(
                toy.edges[state]
                    .iter()
                    .filter(|&&(event, target)| follows(state, event, target))
                    .map(|&(_, target)| target),
            );
        }
    }
    reached
}

pub fn closed_loop(toy: &Toy, policy: &Policy) -> BTreeSet<usize> {
    reachable(toy, [0], |state, event, _| policy[state].contains(&event))
}

/// Whether every string of the closed loop under `smaller` is one under `larger`.
pub fn is_sublanguage(toy: &Toy, smaller: &Policy, larger: &Policy) -> bool {
    closed_loop(toy, smaller).iter().all(|&state| smaller[state].iter().all(|event| larger[state].contains(event)))
}

/// Definition 6: the closed loop equals the prefix closure of K↑.
pub fn equals_supremal(toy: &Toy, policy: &Policy) -> bool {
    let kept = supremal(toy);
    let offline = staying_in(toy, &kept);
    kept[0] && is_sublanguage(toy, policy, &offline) && is_sublanguage(toy, &offline, policy)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Longest {
    Is(u32),
    Unbounded,
    NoString,
}

impl Longest {
    pub fn plus(self, extra: u32) -> Option<u32> {
        if let Self::Is(length) = self { Some(length + extra) } else { None }
    }
}

/// Tries every length. A string longer than there are states repeats one, and can be pumped.
fn longest(
    toy: &Toy,
    sources: BTreeSet<usize>,
    follows: impl Fn(Event) -> bool,
    inner: impl Fn(usize) -> bool,
    end: impl Fn(usize) -> bool,
) -> Longest {
    let count = toy.edges.len() as u32;
    let (mut layer, mut found) = (sources, Longest::NoString);
    for length in 0..=3 * count + 2 {
        if layer.iter().any(|&state| end(state)) {
            found = if length > count + 1 { Longest::Unbounded } else { Longest::Is(length) };
        }
        let onward = layer.iter().filter(|&&state| length == 0 || inner(state)).flat_map(|&state| &toy.edges[state]);
        layer = onward.filter(|&&(event, _)| follows(event)).map(|&(_, target)| target).collect();
    }
    found
}

pub fn is_haven(toy: &Toy, state: usize) -> bool {
    toy.legal[state] && toy.marked[state] && toy.edges[state].iter().all(|&(event, _)| toy.controllable(event))
}

pub struct Measures {
    pub n_u_l: Longest,
    pub n_u_k: Longest,
    pub n_mcfc: Longest,
    pub n_mcmc: Longest,
}

pub fn measures(toy: &Toy) -> Measures {
    let (all, closure) = (reachable(toy, [0], |_, _, _| true), closure(toy));
    let uncontrollable = |event| !toy.controllable(event);
    let haven = |state| is_haven(toy, state);
    let crossing = |state: usize| {
        closure[state] && toy.edges[state].iter().any(|&(event, target)| uncontrollable(event) && !closure[target])
    };
    let sources = || all.iter().copied().filter(|&state| state == 0 || haven(state)).collect();
    Measures {
        n_u_l: longest(toy, all.clone(), uncontrollable, |_| true, |_| true),
        n_u_k: longest(toy, all.clone(), uncontrollable, |_| true, |state| closure[state]),
        n_mcfc: longest(toy, sources(), |_| true, |state| !haven(state) && !crossing(state), crossing),
        n_mcmc: longest(toy, sources(), |_| true, |state| !haven(state), haven),
    }
}
