//! Random plain automata, and their product by brute force. It uses nothing of the library.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

/// The first three are controllable.
pub const EVENTS: [&str; 5] = ["a", "b", "c", "u", "v"];

pub type Tuple = Vec<usize>;

#[derive(Clone)]
pub struct Machine {
    pub name: String,
    pub role: &'static str,
    events: Vec<usize>,
    edges: BTreeMap<(usize, usize), usize>,
    marked: Vec<usize>,
}

impl Machine {
    /// It has three states, of which 0 is initial. The one called `P1` has every event.
    pub fn random(dice: &mut ChaCha8Rng, name: &str, role: &'static str) -> Self {
        let events = Vec::from_iter((0..5).filter(|_| name == "P1" || dice.random_bool(0.45)));
        let mut edges = BTreeMap::new();
        for (state, &event) in (0..3).flat_map(|state| events.iter().map(move |event| (state, event))) {
            let share = match (role, event < 3) {
                ("plant", false) => 0.4,
                (_, false) => 0.85,
                _ => 0.75,
            };
            edges.extend(dice.random_bool(share).then(|| ((state, event), dice.random_range(0..3))));
        }
        let marked = (0..3).filter(|&state| dice.random_bool(if state == 0 { 0.95 } else { 0.6 })).collect();
        Self { name: name.to_owned(), role, events, edges, marked }
    }

    pub fn step(&self, state: usize, event: usize) -> Option<usize> {
        if self.events.contains(&event) { self.edges.get(&(state, event)).copied() } else { Some(state) }
    }

    fn ron(&self) -> String {
        let Self { name, role, .. } = self;
        let events = Vec::from_iter(self.events.iter().map(|&event| EVENTS[event]));
        let marked = Vec::from_iter(self.marked.iter().map(|state| format!("s{state}")));
        let edge = |(&(from, event), to): (&(usize, usize), _)| (format!("s{from}"), EVENTS[event], format!("s{to}"));
        let edges = Vec::from_iter(self.edges.iter().map(edge));
        format!(
            r#"(name: "{name}", role: {role}, states: ["s0", "s1", "s2"], events: {events:?}, marked: {marked:?}, transitions: {edges:?})"#
        )
    }
}

pub struct Product(pub Vec<Machine>);

impl Product {
    pub fn ron(&self) -> String {
        format!(
            r#"(controllable: ["a", "b", "c"], automata: [{}])"#,
            Vec::from_iter(self.0.iter().map(Machine::ron)).join(", ")
        )
    }

    pub fn only(&self, is_kept: impl Fn(&Machine) -> bool) -> Self {
        Self(self.0.iter().filter(|machine| is_kept(machine)).cloned().collect())
    }

    pub fn start(&self) -> Tuple {
        vec![0; self.0.len()]
    }

    /// Whether every machine with this `role` allows the event.
    pub fn allows(&self, role: &str, state: &Tuple, event: usize) -> bool {
        self.0.iter().zip(state).all(|(machine, &own)| machine.role != role || machine.step(own, event).is_some())
    }

    /// Where the event leads, if every machine allows it.
    pub fn step(&self, state: &Tuple, event: usize) -> Option<Tuple> {
        self.0.iter().zip(state).map(|(machine, &own)| machine.step(own, event)).collect()
    }

    pub fn is_marked(&self, state: &Tuple) -> bool {
        self.0.iter().zip(state).all(|(machine, own)| machine.marked.contains(own))
    }

    /// The distance of each state that can be reached from `from` without leaving `within`.
    pub fn reach(&self, from: &Tuple, within: &dyn Fn(&Tuple) -> bool) -> BTreeMap<Tuple, usize> {
        let (mut distances, mut open) = (BTreeMap::new(), VecDeque::from([(from.clone(), 0)]));
        while let Some((state, distance)) = open.pop_front() {
            if within(&state) && !distances.contains_key(&state) {
                open.extend((0..5).filter_map(|event| Some((self.step(&state, event)?, distance + 1))));
                distances.insert(state, distance);
            }
        }
        distances
    }

    /// The states that are reachable under K↑.
    pub fn supervised(&self) -> BTreeSet<Tuple> {
        let mut kept = BTreeSet::from_iter(self.reach(&self.start(), &|_| true).into_keys());
        loop {
            let is_good = |state: &&Tuple| {
                let stays = |event| self.step(state, event).is_some_and(|next| kept.contains(&next));
                (3..5).all(|event| !self.allows("plant", state, event) || stays(event))
                    && self.reach(state, &|own| kept.contains(own)).keys().any(|own| self.is_marked(own))
            };
            let good = BTreeSet::from_iter(kept.iter().filter(is_good).cloned());
            if good == kept {
                return self.reach(&self.start(), &|own| kept.contains(own)).into_keys().collect();
            }
            kept = good;
        }
    }
}
