//! Small plants that have nothing to do with aircraft.

use llp_tower::supervisor::{Attitude, Decision, Supervisor, Vlp, Window};
use llp_tower::{Alphabet, Control, Event, Limits, Plant, Position, Revision};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::brute;

pub const ATTITUDES: [Attitude; 2] = [Attitude::Optimistic, Attitude::Conservative];

#[derive(Clone, Debug)]
pub struct Toy {
    pub alphabet: Alphabet,
    pub edges: Vec<Vec<(Event, usize)>>,
    pub legal: Vec<bool>,
    pub marked: Vec<bool>,
    revision: Revision,
}

impl Plant for Toy {
    type State = usize;

    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn start(&self) -> usize {
        0
    }

    fn successors(&self, &state: &usize, mut visit: impl FnMut(Event, usize)) {
        self.edges[state].iter().for_each(|&(event, target)| visit(event, target));
    }

    fn is_legal(&self, &state: &usize) -> bool {
        self.legal[state]
    }

    fn is_marked(&self, &state: &usize) -> bool {
        self.marked[state]
    }

    fn revision(&self) -> Revision {
        self.revision
    }
}

impl Toy {
    /// Events whose names begin with `u` are uncontrollable.
    pub fn of(edges: &[(usize, &str, usize)], marked: &[usize], illegal: &[usize]) -> Self {
        let states = 0..=edges.iter().map(|&(source, _, target)| source.max(target)).max().unwrap_or(0);
        let mut toy = Self {
            alphabet: Alphabet::default(),
            edges: states.clone().map(|_| Vec::new()).collect(),
            legal: states.clone().map(|state| !illegal.contains(&state)).collect(),
            marked: states.map(|state| marked.contains(&state)).collect(),
            revision: Revision::fresh(),
        };
        for &(source, name, target) in edges {
            let control = if name.starts_with('u') { Control::Uncontrollable } else { Control::Controllable };
            toy.edges[source].push((toy.alphabet.add(name, control), target));
        }
        toy
    }

    /// What `plant` can reach from `from` in `depth` events, with the state that each number stands for. State 0 is `from`.
    pub fn around<P: Plant>(plant: &P, from: P::State, depth: usize) -> (Self, Vec<P::State>) {
        let (mut states, mut depths) = (indexmap::IndexSet::from([from]), vec![0]);
        let mut toy = Self { alphabet: plant.alphabet().clone(), ..Self::of(&[], &[], &[]) };
        (toy.edges, toy.legal, toy.marked) = Default::default();
        while let Some(state) = states.get_index(toy.edges.len()).cloned() {
            let (own, is_legal, mut edges) = (depths[toy.edges.len()], plant.is_legal(&state), Vec::new());
            if is_legal && own < depth {
                plant.successors(&state, |event, target| edges.push((event, states.insert_full(target).0)));
                depths.resize(states.len(), own + 1);
            }
            toy.edges.push(edges);
            toy.legal.push(is_legal);
            toy.marked.push(is_legal && plant.is_marked(&state));
        }
        (toy, states.into_iter().collect())
    }

    pub fn random(dice: &mut ChaCha8Rng) -> Self {
        let legal = dice.random_range(1..=6);
        let states = legal + dice.random_range(0..=2);
        let (density, forward, marking) =
            (dice.random_range(0.25..0.8), dice.random_bool(0.5), dice.random_range(0.2..0.9));
        let mut edges = vec![];
        for source in 0..states {
            for name in ["a", "u", "b", "c", "uu"] {
                let uncontrollable = name.starts_with('u');
                // Half the plants have no uncontrollable cycle, so that the paper's measures are often defined.
                let lowest =
                    if uncontrollable && forward { source + 1 } else { 0 }.max(if source < legal { 0 } else { legal });
                if lowest < states && dice.random_bool(if uncontrollable { density / 2.0 } else { density }) {
                    edges.push((source, name, dice.random_range(lowest..states)));
                }
            }
        }
        let marked: Vec<usize> = (0..legal).filter(|_| dice.random_bool(marking)).collect();
        Self::of(&edges, &marked, &(legal..states).collect::<Vec<_>>())
    }

    /// With every legal state marked.
    pub fn prefix_closed(self) -> Self {
        Self { marked: self.legal.clone(), revision: Revision::fresh(), ..self }
    }

    /// With the states that can't reach a marked one made illegal, as the theorems assume.
    pub fn trimmed(self) -> Self {
        Self { legal: brute::closure(&self), revision: Revision::fresh(), ..self }
    }

    pub fn states(&self) -> std::ops::Range<usize> {
        0..self.edges.len()
    }

    pub fn event(&self, name: &str) -> Event {
        self.alphabet.find(name).unwrap()
    }

    pub fn controllable(&self, event: Event) -> bool {
        self.alphabet.is_controllable(event)
    }

    pub fn decide(
        &self,
        supervisor: &mut impl Supervisor<Self>,
        state: usize,
        attitude: Attitude,
        window: Window,
    ) -> Decision {
        supervisor.decide(self, &Position::at(state), attitude, window, &Limits::default()).unwrap()
    }

    /// The fast supervisor's decision in each state.
    pub fn policy(&self, attitude: Attitude, n: u32) -> Vec<Decision> {
        let mut vlp = Vlp::default();
        self.states().map(|state| self.decide(&mut vlp, state, attitude, window(n))).collect()
    }
}

pub fn window(n: u32) -> Window {
    Window::new(n.try_into().unwrap()).unwrap()
}

/// `count` random plants, each with its own dice. The same ones every time.
pub fn toys(count: u64) -> impl Iterator<Item = (Toy, ChaCha8Rng)> {
    (0..count).map(|seed| {
        let mut dice = ChaCha8Rng::seed_from_u64(seed);
        (Toy::random(&mut dice), dice)
    })
}

/// What a decision says, without what it cost.
pub fn gist(decision: &Decision) -> (Vec<Event>, bool) {
    (decision.enabled.clone(), decision.error.is_some())
}
