//! Builds an automaton from windows. A node's *future* is its subtree to depth D, and equal futures are one state.

use hashbrown::HashSet;
use indexmap::IndexMap;

use super::trees::{Tree, Trees};
use crate::base::{Alphabet, Attitude, Control, Cost, Event, Plant, Revision, Visibility};
use crate::plants::automata::model::automaton::{EventFlags, StateFlags};
use crate::plants::automata::{Automaton, Role};

#[derive(Clone)]
struct Known {
    is_legal: bool,
    is_marked: bool,
    /// The cost of the future's own subtree.
    cost: Cost,
    /// The targets, by their numbers. It is `None` while the future is on the frontier.
    transitions: Option<Vec<(Event, usize)>>,
}

/// Two windows show different successors for one future, so D is too small.
pub struct Contradiction;

/// What has been learnt, as a plant whose states are numbers. A state on the frontier is a marked dead end if the
/// attitude accepts its subtree, and is illegal if not.
#[derive(Clone)]
pub struct Learnt {
    pub depth: u16,
    attitude: Attitude,
    alphabet: Alphabet,
    futures: IndexMap<Tree, Known>,
    /// The windows and parts of windows that have nothing more to teach.
    absorbed: HashSet<Tree>,
    frontier: usize,
    revision: Revision,
}

impl Learnt {
    pub fn new(depth: u16, attitude: Attitude, alphabet: Alphabet) -> Self {
        let (futures, absorbed) = Default::default();
        Self { depth, attitude, alphabet, futures, absorbed, frontier: 0, revision: Revision::fresh() }
    }

    /// A learner that knows nothing yet, with a depth that is one greater.
    pub fn deeper(&self) -> Self {
        Self::new(self.depth + 1, self.attitude, self.alphabet.clone())
    }

    pub fn len(&self) -> usize {
        self.futures.len()
    }

    /// How many states are on the frontier.
    pub fn frontier(&self) -> usize {
        self.frontier
    }

    pub fn is_on_the_frontier(&self, state: usize) -> bool {
        self.futures[state].transitions.is_none()
    }

    /// The state at the root of `window`, if that window has been learnt from already.
    pub fn recognise(&self, window: Tree, trees: &mut Trees) -> Option<usize> {
        let future = self.absorbed.contains(&window).then(|| trees.cut(window, self.depth, &self.alphabet))?;
        self.futures.get_index_of(&future)
    }

    /// Takes in the futures of a window's nodes, and the transitions among them. Returns the state at its root.
    pub fn learn(&mut self, window: Tree, trees: &mut Trees) -> Result<usize, Contradiction> {
        crate::platform::pause_point();
        let state = self.state_of(trees.cut(window, self.depth, &self.alphabet), trees);
        if !self.absorbed.insert(window) || trees.root(window).levels <= self.depth {
            return Ok(state);
        }
        let children = trees.root(window).children.clone().into_iter();
        let transitions =
            children.map(|(event, child)| Ok((event, self.learn(child, trees)?))).collect::<Result<_, _>>()?;
        match &self.futures[state].transitions {
            Some(known) if *known != transitions => return Err(Contradiction),
            Some(_) => {}
            None => {
                self.futures[state].transitions = Some(transitions);
                self.frontier -= 1;
                self.revision = Revision::fresh();
            }
        }
        Ok(state)
    }

    fn state_of(&mut self, future: Tree, trees: &Trees) -> usize {
        self.futures.get_index_of(&future).unwrap_or_else(|| {
            let root = trees.root(future);
            self.frontier += usize::from(root.is_legal);
            self.revision = Revision::fresh();
            let transitions = (!root.is_legal).then(Vec::new);
            let known =
                Known { is_legal: root.is_legal, is_marked: root.is_marked, cost: trees.cost(future), transitions };
            self.futures.insert_full(future, known).0
        })
    }

    pub fn name(&self, state: usize) -> String {
        if self.futures[state].is_legal { format!("q{state}") } else { "illegal".to_owned() }
    }

    /// What has been learnt, beginning in `initial`. The name of a state on the frontier ends in `?`.
    pub fn automaton(&self, initial: usize) -> Automaton {
        let mut automaton = Automaton::new("Learnt", Role::Plant);
        for state in 0..self.len() {
            let (is_legal, suffix) = (self.is_legal(&state), if self.is_on_the_frontier(state) { "?" } else { "" });
            let flags = StateFlags {
                initial: state == initial,
                marked: is_legal && self.is_marked(&state),
                forbidden: !is_legal,
                position: None,
            };
            automaton.add_state(&(self.name(state) + suffix), flags);
        }
        for (source, known) in self.futures.values().enumerate() {
            for &(event, target) in known.transitions.iter().flatten() {
                let [source, target] = [source, target].map(|state| automaton.state_name(state as u32).to_owned());
                let name = self.alphabet.name_in_trace(event);
                automaton.connect(&source, &name, &target);
                let control = Some(Control::of(self.alphabet.is_controllable(event)));
                automaton.events[&*name] = EventFlags { control, visibility: Some(Visibility::Observable) };
            }
        }
        automaton
    }
}

impl Plant for Learnt {
    type State = usize;

    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn start(&self) -> usize {
        0
    }

    fn successors(&self, &state: &usize, mut visit: impl FnMut(Event, usize)) {
        self.futures[state].transitions.iter().flatten().for_each(|&(event, target)| visit(event, target));
    }

    fn is_legal(&self, &state: &usize) -> bool {
        let known = &self.futures[state];
        known.is_legal && (known.transitions.is_some() || self.attitude.accepts(known.cost))
    }

    fn is_marked(&self, &state: &usize) -> bool {
        self.futures[state].is_marked || self.is_on_the_frontier(state)
    }

    fn revision(&self) -> Revision {
        self.revision
    }
}
