//! A copy of one diagram that needs no table, and can only be asked what it holds.

use hashbrown::HashMap;

use super::table::{FALSE, Id, LEAF, Level, Node, TRUE, Table};
use crate::platform::pause_point;

pub struct Frozen {
    nodes: Vec<Node>,
    root: Id,
}

impl Frozen {
    pub(super) fn of(table: &Table, root: Id) -> Self {
        let mut nodes = vec![table.get(FALSE), table.get(TRUE)];
        let mut numbers: HashMap<Id, Id> = [(FALSE, FALSE), (TRUE, TRUE)].into();
        let mut number = |id: Id, nodes: &mut Vec<Node>| {
            *numbers.entry(id).or_insert_with(|| {
                nodes.push(table.get(id));
                nodes.len() as Id - 1
            })
        };
        let (root, mut done) = (number(root, &mut nodes), 2);
        while let Some(&Node { level, low, high }) = nodes.get(done) {
            pause_point();
            nodes[done] = Node { level, low: number(low, &mut nodes), high: number(high, &mut nodes) };
            done += 1;
        }
        Self { nodes, root }
    }

    pub fn holds(&self, value_of: impl Fn(Level) -> bool) -> bool {
        holds(self.root, |id| self.nodes[id as usize], value_of)
    }
}

#[inline]
pub(super) fn holds(mut id: Id, node_of: impl Fn(Id) -> Node, value_of: impl Fn(Level) -> bool) -> bool {
    loop {
        match node_of(id) {
            Node { level: LEAF, .. } => return id == TRUE,
            Node { level, low, high } => id = if value_of(level) { high } else { low },
        }
    }
}
