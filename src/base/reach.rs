//! Breadth-first reachability, for searches that need no [`Graph`](super::graph::Graph).

use std::hash::Hash;

use indexmap::IndexMap;

use super::alphabet::Event;

/// The nodes that a breadth-first search has found, and how it reached each. The caller takes nodes with
/// [`next`](Iterator::next) and gives their children to [`add`](Self::add), so it decides what a child is and when to stop.
pub struct BreadthFirst<N> {
    /// Each node with the index of its parent and the event from there. A root has neither.
    found: IndexMap<N, Option<(usize, Event)>>,
    /// How many nodes have been taken.
    taken: usize,
}

impl<N: Clone + Eq + Hash> BreadthFirst<N> {
    pub fn from(roots: impl IntoIterator<Item = N>) -> Self {
        Self { found: roots.into_iter().map(|root| (root, None)).collect(), taken: 0 }
    }

    /// Notes that `event` leads to `child` from the node that was taken last.
    pub fn add(&mut self, event: Event, child: N) {
        self.found.entry(child).or_insert(Some((self.taken - 1, event)));
    }

    /// A shortest way to the node that was taken last: the root at which it begins, and its events.
    pub fn way_here(&self) -> (&N, Vec<Event>) {
        let mut index = self.taken - 1;
        let mut events = Vec::new();
        while let Some((parent, event)) = self.found[index] {
            events.push(event);
            index = parent;
        }
        events.reverse();
        (self.found.get_index(index).expect("a parent has been found").0, events)
    }

    /// Every node found, in the order of finding.
    pub fn into_nodes(self) -> impl Iterator<Item = N> {
        self.found.into_keys()
    }
}

impl<N: Clone> Iterator for BreadthFirst<N> {
    type Item = N;

    fn next(&mut self) -> Option<N> {
        let (node, _) = self.found.get_index(self.taken)?;
        self.taken += 1;
        Some(node.clone())
    }
}

/// For nodes that are numbered from 0 to `count`: whether each can be reached from one of the `roots`.
pub fn reachable<I: IntoIterator<Item = usize>>(
    count: usize,
    roots: impl IntoIterator<Item = usize>,
    children: impl Fn(usize) -> I,
) -> Vec<bool> {
    let mut is_reached = vec![false; count];
    let mut open = Vec::from_iter(roots);
    while let Some(node) = open.pop() {
        if !is_reached[node] {
            is_reached[node] = true;
            open.extend(children(node));
        }
    }
    is_reached
}
