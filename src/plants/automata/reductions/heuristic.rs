//! Guesses from the components at how far a product is from a marked state or from danger, to guide the exact search.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::base::Alphabet;
use crate::plants::automata::model::automaton::{Automaton, Role};
use crate::plants::automata::product::tuple::{Field, Tuple};

const FAR: u32 = u32::MAX;

/// One state of one component, numbered through them all.
type Local = u32;

#[derive(Clone, Copy, Debug)]
struct Step {
    event: u32,
    target: Local,
    /// The number of this component's say in the event. A component has a say if it can refuse the event.
    say: Option<u32>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Heuristic {
    /// Each component's field, and the number of its first state.
    components: Vec<(Field, Local)>,
    // By local state.
    owners: Vec<u32>,
    is_marked: Vec<bool>,
    is_doomed: Vec<bool>,
    to_danger: Vec<u32>,
    arcs: Vec<Vec<Step>>,
    /// For each event, how many components have a say in it.
    says: Vec<u32>,
    /// For each event, the source and target of each of its transitions that is not a self-loop.
    changes: Vec<Vec<(Local, Local)>>,
    /// How many says there are in all.
    all_says: usize,
}

/// For each state of `automaton`, the fewest transitions that `follows` accepts to one of `goals`.
fn distances(automaton: &Automaton, goals: impl Iterator<Item = u32>, follows: impl Fn(u32, u32) -> bool) -> Vec<u32> {
    let mut sources = vec![Vec::new(); automaton.states.len()];
    automaton
        .transitions
        .iter()
        .filter(|t| follows(t.source, t.event))
        .for_each(|t| sources[t.target as usize].push(t.source));
    let mut distances = vec![FAR; sources.len()];
    let mut open = VecDeque::from_iter(goals.map(|goal| (goal, 0)));
    while let Some((state, distance)) = open.pop_front() {
        if distances[state as usize] == FAR {
            distances[state as usize] = distance;
            open.extend(sources[state as usize].iter().map(|&source| (source, distance + 1)));
        }
    }
    distances
}

impl Heuristic {
    pub fn of(components: &[(&Automaton, Field)], alphabet: &Alphabet) -> Self {
        let events = alphabet.events().len();
        let mut heuristic = Self { says: vec![0; events], changes: vec![Vec::new(); events], ..Self::default() };
        components.iter().for_each(|&(automaton, field)| heuristic.add(automaton, field, alphabet));
        heuristic
    }

    fn add(&mut self, automaton: &Automaton, field: Field, alphabet: &Alphabet) {
        let first = self.owners.len() as Local;
        let states = || 0..automaton.states.len() as u32;
        let flags = |state: u32| automaton.states[state as usize];
        let events = Vec::from_iter(automaton.events.keys().filter_map(|name| alphabet.find(name)));
        let is_forced = |event: u32| !alphabet.is_controllable(events[event as usize]);
        let to_marked =
            distances(automaton, states().filter(|&s| flags(s).marked && !flags(s).forbidden), |source, _| {
                !flags(source).forbidden
            });
        let is_alive = |state: u32| to_marked[state as usize] != FAR;
        let live = || automaton.transitions.iter().filter(|t| is_alive(t.source) && is_alive(t.target));

        let (mut allowing, mut changes_it, mut forced_allowed) =
            (vec![0; events.len()], vec![false; events.len()], vec![0; to_marked.len()]);
        for transition in live() {
            allowing[transition.event as usize] += 1;
            changes_it[transition.event as usize] |= transition.source != transition.target;
            forced_allowed[transition.source as usize] += usize::from(is_forced(transition.event));
        }
        let forced = (0..events.len() as u32).filter(|&event| is_forced(event)).count();
        let is_dangerous = |&state: &u32| {
            !is_alive(state) || (automaton.role == Role::Spec && forced_allowed[state as usize] < forced)
        };
        self.to_danger.extend(distances(automaton, states().filter(is_dangerous), |_, event| is_forced(event)));

        // A component that only watches an event is left out of it, which keeps the guess cheap.
        let alive = states().filter(|&state| is_alive(state)).count();
        let mut says = Vec::new();
        for (own, event) in events.iter().enumerate() {
            let has_a_say = allowing[own] < alive && (changes_it[own] || 2 * allowing[own] <= alive);
            says.push(has_a_say.then_some(self.all_says as u32));
            self.says[event.index()] += u32::from(has_a_say);
            self.all_says += usize::from(has_a_say);
        }
        self.arcs.resize(self.owners.len() + to_marked.len(), Vec::new());
        for transition in live() {
            let event = events[transition.event as usize].index();
            let say = says[transition.event as usize];
            let source = first + transition.source;
            let target = first + transition.target;
            if source != target {
                self.changes[event].push((source, target));
            }
            if source != target || say.is_some() {
                self.arcs[source as usize].push(Step { event: event as u32, target, say });
            }
        }
        self.owners.extend(states().map(|_| self.components.len() as u32));
        self.is_marked.extend(states().map(|state| flags(state).marked));
        self.is_doomed.extend(states().map(|state| !is_alive(state)));
        self.components.push((field, first));
    }

    fn locals(&self, state: &Tuple) -> impl Iterator<Item = usize> {
        self.components.iter().map(|&(field, first)| (first + state.get(field)) as usize)
    }

    pub fn is_doomed(&self, state: &Tuple) -> bool {
        self.locals(state).any(|local| self.is_doomed[local])
    }

    pub fn is_doomed_at(&self, component: usize, state: u32) -> bool {
        self.is_doomed[(self.components[component].1 + state) as usize]
    }

    /// How far the components are from danger, summed. Far ones count as equally far, so that nearing any one danger
    /// shows.
    pub fn to_danger(&self, state: &Tuple) -> u32 {
        const SAFE_ENOUGH: u32 = 8;
        self.locals(state).map(|local| 256 - (256 >> self.to_danger[local].min(SAFE_ENOUGH))).sum()
    }

    /// The sum of the components' distances to a marked state, in a relaxed product in which a component may stay in
    /// every state that it has been in. An event costs one more than the sum of what it takes each component to allow
    /// it. Sums can be vast, so the result keeps only their order.
    pub fn to_marked(&self, state: &Tuple) -> u32 {
        let mut is_done = Vec::from_iter(self.locals(state).map(|local| self.is_marked[local]));
        let mut left = is_done.iter().filter(|&&is_done| !is_done).count();
        let mut total = 0.0_f32;
        let (mut costs, mut is_settled) = (vec![f32::INFINITY; self.owners.len()], vec![false; self.owners.len()]);
        let (mut awaited, mut prices, mut is_heard) =
            (self.says.clone(), vec![0.0_f32; self.says.len()], vec![false; self.all_says]);
        // The bits of a float that is not negative are in its order.
        let mut open = BinaryHeap::from_iter(self.locals(state).map(|local| Reverse((0, local as Local))));
        // Dijkstra's algorithm over local states. An event opens once every component with a say in it has been heard.
        while let Some(Reverse((bits, local))) = open.pop().filter(|_| left > 0) {
            if std::mem::replace(&mut is_settled[local as usize], true) {
                continue;
            }
            let cost = f32::from_bits(bits);
            if self.is_marked[local as usize]
                && !std::mem::replace(&mut is_done[self.owners[local as usize] as usize], true)
            {
                left -= 1;
                total += cost;
            }
            costs[local as usize] = cost;
            for &Step { event, target, say } in &self.arcs[local as usize] {
                let (event, own) = (event as usize, [(local, target)]);
                let is_new = say.is_some_and(|say| !std::mem::replace(&mut is_heard[say as usize], true));
                if is_new {
                    awaited[event] -= 1;
                    prices[event] += cost;
                }
                // When the last say opens an event, all its transitions open. After that, only the one at hand is new.
                let opened: &[_] = if awaited[event] > 0 {
                    &[]
                } else if is_new {
                    &self.changes[event]
                } else {
                    &own
                };
                for &(source, target) in opened.iter().filter(|&&(source, _)| is_settled[source as usize]) {
                    let further = costs[source as usize].max(prices[event]) + 1.0;
                    if !is_settled[target as usize] && further < costs[target as usize] {
                        costs[target as usize] = further;
                        open.push(Reverse((further.to_bits(), target)));
                    }
                }
            }
        }
        if left > 0 { FAR } else { total.to_bits() }
    }
}
