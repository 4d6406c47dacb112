//! Trees of event names, in which each node is legal or not and marked or not. Equal trees are kept once, so a window
//! of 10²¹ nodes takes little room, and two trees are compared by their numbers.

use hashbrown::HashMap;
use indexmap::IndexSet;

use crate::base::{Alphabet, Cost, Event, recurrence};

/// A tree, by its number in [`Trees`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tree(u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Root {
    pub is_legal: bool,
    pub is_marked: bool,
    /// How many levels below the root were looked at. Nothing follows an illegal root, so that has none.
    pub levels: u16,
    /// In order of event.
    pub children: Vec<(Event, Tree)>,
}

impl Root {
    pub const ILLEGAL: Self = Self { is_legal: false, is_marked: false, levels: 0, children: Vec::new() };
}

#[derive(Default)]
pub struct Trees {
    roots: IndexSet<Root, hashbrown::DefaultHashBuilder>,
    /// Each tree's cost, by the paper's recurrence.
    costs: Vec<Cost>,
    cuts: HashMap<(Tree, u16), Tree>,
}

impl Trees {
    pub fn len(&self) -> usize {
        self.roots.len()
    }

    pub fn root(&self, tree: Tree) -> &Root {
        &self.roots[tree.0 as usize]
    }

    pub fn cost(&self, tree: Tree) -> Cost {
        self.costs[tree.0 as usize]
    }

    pub fn add(&mut self, root: Root, alphabet: &Alphabet) -> Tree {
        let cost = self.cost_of(&root, alphabet);
        let (number, is_new) = self.roots.insert_full(root);
        self.costs.extend(is_new.then_some(cost));
        Tree(number as u32)
    }

    fn cost_of(&self, root: &Root, alphabet: &Alphabet) -> Cost {
        if !root.is_legal || root.levels == 0 {
            return if root.is_legal { Cost::Undecided } else { Cost::Infinite };
        }
        let costs = |is_a_move: bool| {
            let own = root.children.iter().filter(move |&&(event, _)| alphabet.is_controllable(event) == is_a_move);
            own.map(|&(_, child)| self.cost(child))
        };
        match costs(false).max() {
            worst if recurrence::needs_a_move(worst.is_some(), || root.is_marked) => {
                costs(true).min().unwrap_or(Cost::Infinite)
            }
            worst => worst.unwrap_or(Cost::Zero),
        }
    }

    /// The first `levels` of `tree`.
    pub fn cut(&mut self, tree: Tree, levels: u16, alphabet: &Alphabet) -> Tree {
        if self.root(tree).levels <= levels {
            return tree;
        }
        if let Some(&cut) = self.cuts.get(&(tree, levels)) {
            return cut;
        }
        crate::platform::pause_point();
        let mut root = Root { levels, ..self.root(tree).clone() };
        root.children.retain(|_| levels > 0);
        root.children.iter_mut().for_each(|(_, child)| *child = self.cut(*child, levels - 1, alphabet));
        let cut = self.add(root, alphabet);
        self.cuts.insert((tree, levels), cut);
        cut
    }
}
