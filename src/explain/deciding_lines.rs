//! The part of the lookahead tree that is on show, laid out on a grid. It is a view of the records, made on request.

use std::collections::{BTreeMap, BTreeSet};

use super::first_rows::first_rows;
use crate::base::{Attitude, Cost, Event, Plant, SearchError};
use crate::plants::world::{Label, Situation, World};
use crate::supervisors::Oracle;
use crate::supervisors::lookahead::tree::{Stages, prefix_closure};

/// The most nodes to show. Past this, nodes stay folded.
const MAX_NODES: usize = 3_000;
/// The largest tree that is drawn whole for Algorithm 1's stages.
pub const MAX_STAGED_NODES: u64 = 700;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    /// Every child is shown.
    Open,
    /// No child is shown.
    Closed,
}

/// What the user has asked to see. By default that is every first move, and the line that decides each.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Folding {
    /// The nodes that the user has opened or closed, by their paths from the root.
    pub folds: BTreeMap<Vec<Event>, Fold>,
    /// The first moves whose lines are shown in full however long.
    pub unabridged: BTreeSet<Event>,
    /// The most columns for any other line, which loses its middle to fit.
    pub columns: Option<u16>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Illegal,
    /// The node is legal, and at the edge of the window.
    Pending,
    Marked,
    Plain,
}

/// Whether a string survives the third and fourth steps of Algorithm 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Survival {
    pub attitude: bool,
    pub supremal: bool,
}

#[derive(Clone, Debug)]
pub struct Node {
    /// The nearest ancestor on show.
    pub parent: Option<usize>,
    pub path: Vec<Event>,
    pub label: Label,
    pub by_controllable: bool,
    pub situation: Situation,
    pub cost: Cost,
    pub kind: Kind,
    pub shown_children: usize,
    pub hidden_children: usize,
    /// How many nodes between this and its parent are left out.
    pub skipped: usize,
    pub column: usize,
    pub row: usize,
    pub survival: Option<Survival>,
}

/// The nodes on show. Parents come before their children, and the root is first.
#[derive(Clone, Debug)]
pub struct DecidingLines {
    pub window: u16,
    pub nodes: Vec<Node>,
}

impl DecidingLines {
    pub fn of(
        oracle: &mut Oracle<World>,
        root: &Situation,
        window: u16,
        folding: &Folding,
    ) -> Result<Self, SearchError> {
        Builder { oracle, window, folding, all_open: false, nodes: Vec::new(), rows: 0 }.build(root)
    }

    /// The whole tree, with each node's fate in Algorithm 1 itself. Refuses past [`MAX_STAGED_NODES`].
    pub fn staged(
        oracle: &mut Oracle<World>,
        root: &Situation,
        window: u16,
        attitude: Attitude,
    ) -> Result<Self, SearchError> {
        let limits = oracle.limits.clone().with_budget(MAX_STAGED_NODES);
        let stages = Stages::compute(oracle.plant, root.state(), attitude, window, &limits)?;
        let by_attitude = prefix_closure(&stages.tree, &stages.by_attitude);
        let indices: BTreeMap<Vec<Event>, usize> = stages.tree.strings().zip(0..).collect();
        let folding = &Folding::default();
        let mut lines = Builder { oracle, window, folding, all_open: true, nodes: Vec::new(), rows: 0 }.build(root)?;
        for node in &mut lines.nodes {
            let survival =
                |&index: &usize| Survival { attitude: by_attitude[index], supremal: stages.supremal_closure[index] };
            node.survival = indices.get(&node.path).map(survival);
        }
        Ok(lines)
    }

    pub fn levels_below(&self, node: &Node) -> u16 {
        self.window - node.path.len() as u16
    }
}

struct Builder<'a, 'b> {
    oracle: &'a mut Oracle<'b, World>,
    window: u16,
    folding: &'a Folding,
    all_open: bool,
    nodes: Vec<Node>,
    rows: usize,
}

impl Builder<'_, '_> {
    fn build(mut self, root: &Situation) -> Result<DecidingLines, SearchError> {
        let label = Label { symbol: "now".to_owned(), words: "now".to_owned(), ..Label::default() };
        self.add(None, Vec::new(), label, root.clone(), &[])?;
        Ok(DecidingLines { window: self.window, nodes: self.nodes })
    }

    /// Adds a node and what is on show below it. `line` is the rest of the deciding line, if the node is on one.
    fn add(
        &mut self,
        parent: Option<usize>,
        path: Vec<Event>,
        label: Label,
        situation: Situation,
        line: &[Event],
    ) -> Result<(), SearchError> {
        let world = self.oracle.plant;
        let state = situation.state();
        let levels = self.window - path.len() as u16;
        let kind = match () {
            () if !world.is_legal(state) => Kind::Illegal,
            () if levels == 0 => Kind::Pending,
            () if world.is_marked(state) => Kind::Marked,
            () => Kind::Plain,
        };
        let steps = if matches!(kind, Kind::Marked | Kind::Plain) { world.listed_steps(state) } else { Vec::new() };
        let all = steps.len();
        // First events share rows until the root is opened.
        let shares_rows = path.is_empty() && !self.all_open && !self.folding.folds.contains_key(&path);
        let (mut children, rows): (Vec<Event>, _) = if shares_rows {
            let rows = first_rows(world, steps, |target| self.oracle.cost(target, levels - 1))?;
            (rows.iter().map(|row| row.event).collect(), rows)
        } else {
            (steps.into_iter().map(|(event, _)| event).collect(), Vec::new())
        };

        let is_first_move = path.len() == 1 && !self.all_open;
        let own_line = if is_first_move { self.oracle.line(state, levels)?.events } else { Vec::new() };
        let line = if is_first_move { &own_line } else { line };
        match self.folding.folds.get(&path) {
            _ if self.nodes.len() >= MAX_NODES => children.clear(),
            Some(Fold::Closed) => children.clear(),
            Some(Fold::Open) => {}
            None if path.is_empty() || self.all_open => {}
            None => children.retain(|event| line.first() == Some(event)),
        }

        let id = self.nodes.len();
        let skipped = parent.map_or(0, |parent| path.len() - self.nodes[parent].path.len() - 1);
        self.nodes.push(Node {
            parent,
            by_controllable: path.last().is_none_or(|&event| world.is_controllable(event)),
            path: path.clone(),
            label,
            cost: self.oracle.cost(state, levels)?,
            situation: situation.clone(),
            kind,
            shown_children: children.len(),
            hidden_children: all - children.len(),
            skipped,
            column: parent.map_or(0, |parent| self.nodes[parent].column + 1 + usize::from(skipped > 0)),
            row: self.rows,
            survival: None,
        });
        self.rows += usize::from(children.is_empty());

        for event in children {
            let is_on_line = line.first() == Some(&event);
            let stride = if is_on_line { 1 + self.nodes_to_skip(&path, line.len()) } else { 1 };
            let (events, rest) =
                if is_on_line { line.split_at(stride) } else { (std::slice::from_ref(&event), &[][..]) };
            if let [.., before, after] = situation.along(world, events).as_slice() {
                let row = rows.iter().find(|row| row.event == event);
                let label = row.map_or_else(|| world.label(before, events[stride - 1]), |row| row.label(world, before));
                self.add(Some(id), [&path, events].concat(), label, after.clone(), rest)?;
            }
        }
        Ok(())
    }

    /// How much of a line to leave out after the node at `path`, which has `remaining` events below it.
    fn nodes_to_skip(&self, path: &[Event], remaining: usize) -> usize {
        let (Some(columns), Some(first)) = (self.folding.columns, path.first()) else { return 0 };
        let columns = usize::from(columns).max(4);
        // The end of a line says more than its middle.
        let tail = (columns - 1) / 2;
        let head = columns - 1 - tail;
        let is_untouched =
            !self.folding.unabridged.contains(first) && !self.folding.folds.keys().any(|p| p.first() == Some(first));
        if is_untouched && path.len() == head && head + remaining > columns { remaining - tail } else { 0 }
    }
}
