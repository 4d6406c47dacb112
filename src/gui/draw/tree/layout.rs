//! Where the nodes and fans of a tree go.

use egui::{Pos2, Rangef, Rect, pos2};

use crate::explain::whole_tree::{Node, WholeTree};
use crate::gui::draw::text::{LINE, SMALL, text_width};

/// The least height of a row that has a node, its words and a fan.
pub const ROW: f32 = 38.0;
/// The room past the horizon, for the fans' counts.
const PAST_THE_HORIZON: f32 = 74.0;
/// The width in which the edges from the root turn level.
pub const BEND: f32 = 32.0;
const TALLEST_ROW: f32 = 130.0;

pub struct Layout {
    pub bounds: Rect,
    pub horizon: f32,
    pub nodes: Vec<Pos2>,
    /// The height that each node has to itself, or else shares with its children.
    pub rows: Vec<Rangef>,
    /// The height that each node and all below it take.
    pub spans: Vec<Rangef>,
    /// How wide each node's fan is at its end.
    pub breadths: Vec<f32>,
    /// Where each node's fan ends. One whose futures are all shorter than the window stops short of the horizon.
    pub ends: Vec<f32>,
}

impl Layout {
    pub fn of(tree: &WholeTree, bounds: Rect) -> Self {
        let (root, horizon) = (bounds.left() + 28.0, bounds.right() - PAST_THE_HORIZON);
        let (rows, spans) = rows(tree, bounds.y_range().shrink(4.0));
        let largest =
            tree.nodes.iter().flat_map(|node| &node.fan).map(|fan| fan.futures.magnitude()).fold(0.5, f64::max);
        let breadth = |(node, row): (&Node, &Rangef)| {
            let size = node.fan.as_ref().map_or(0.0, |fan| (fan.futures.magnitude() / largest) as f32);
            (row.span() - LINE - 6.0) * egui::lerp(0.15..=1.0, size * size)
        };
        let breadths = tree.nodes.iter().zip(&rows).map(breadth).collect();

        let x_of = depth_scale(tree, Rangef::new(root, horizon));
        let mut nodes = Vec::from_iter(tree.nodes.iter().zip(&rows).map(|(node, row)| {
            // A node stands below the middle of its row, which leaves room for its words.
            let has_words_above = !tree.has_every_node || node.parent == Some(0);
            pos2(x_of(node.depth()), row.center() + if has_words_above { LINE / 2.0 } else { 0.0 })
        }));
        for id in (0..nodes.len()).rev().filter(|&id| id == 0 || tree.has_every_node) {
            let mut children = (id..nodes.len()).filter(|&child| tree.nodes[child].parent == Some(id));
            if let Some(first) = children.next() {
                nodes[id].y = nodes[first].y.midpoint(nodes[children.next_back().unwrap_or(first)].y);
            }
        }
        let end = |(node, at): (&Node, &Pos2)| match &node.fan {
            Some(fan) if !fan.futures.reach_the_horizon => egui::lerp(at.x..=horizon, 0.6),
            _ => horizon,
        };
        Self { bounds, horizon, ends: tree.nodes.iter().zip(&nodes).map(end).collect(), nodes, rows, spans, breadths }
    }

    /// The upper and the lower edge of a node's fan at `x`.
    pub fn fan_at(&self, node: usize, x: f32) -> Rangef {
        let share = egui::remap_clamp(x, self.nodes[node].x..=self.ends[node].max(self.nodes[node].x + 1.0), 0.0..=1.0);
        Rangef::point(self.nodes[node].y).expand(self.breadths[node] / 2.0 * egui::emath::ease_in_ease_out(share))
    }

    pub fn fan_rect(&self, node: usize) -> Rect {
        let at = self.nodes[node];
        Rect::from_x_y_ranges(
            at.x + 12.0..=self.bounds.right() - 3.0,
            Rangef::point(at.y).expand((self.breadths[node] / 2.0).max(8.0)),
        )
    }
}

/// The function from a depth to its place across `room`. In a tree with fans, each depth that has a node gets a column,
/// so that a line can be read however long it is.
fn depth_scale(tree: &WholeTree, room: Rangef) -> impl Fn(u16) -> f32 {
    let (root, is_whole) = (tree.nodes[0].depth(), tree.has_every_node);
    let mut columns = Vec::from_iter(
        tree.nodes
            .iter()
            .map(Node::depth)
            .chain((root..=tree.window).filter(|&depth| is_whole || depth == tree.window)),
    );
    columns.sort_unstable();
    columns.dedup();
    let levels = f32::from(tree.window - root);
    let firsts = tree.nodes.iter().filter(|node| node.parent == Some(0));
    let words = firsts.map(|node| text_width(&node.label.words, SMALL)).fold(0.0, f32::max);
    let least = if is_whole { BEND + words + 6.0 } else { BEND + 18.0 };
    let first = room.min
        + least
            .min(room.span() * if levels > 2.0 { 0.58 } else { 0.74 })
            .max(room.span() / if is_whole { levels } else { levels * levels });
    move |depth| match columns.partition_point(|&other| other < depth) {
        0 => room.min,
        1 => first,
        column => egui::lerp(first..=room.max, (column - 1) as f32 / (columns.len() - 2) as f32),
    }
}

/// Each node's own row, and the span of the rows below it.
fn rows(tree: &WholeTree, room: Rangef) -> (Vec<Rangef>, Vec<Rangef>) {
    let nodes = &tree.nodes;
    let is_a_leaf = |id: usize| nodes.get(id + 1).is_none_or(|next| next.parent != Some(id));
    let branch_of = |id: usize| nodes[..=id].iter().rposition(|node| node.parent == Some(0));
    // Each row has the height that it needs, and a share of what is then left.
    let claim = |id: usize| match () {
        () if !is_a_leaf(id) && (id == 0 || tree.has_every_node) => (0.0, 0.0),
        () if tree.has_every_node => {
            let fellows = (0..nodes.len()).filter(|&other| is_a_leaf(other) && branch_of(other) == branch_of(id));
            ((ROW * 0.75 / fellows.count() as f32).max(ROW / 4.0), 1.0)
        }
        () if nodes[id].fan.is_none() => (ROW, 0.3),
        () => (ROW, if nodes[id].is_on_the_line { 0.5 } else { 1.0 }),
    };
    let claims = Vec::from_iter((0..nodes.len()).map(claim));
    let (needed, shares) =
        claims.iter().fold((0.0, 0.0), |(needed, shares), claim| (needed + claim.0, shares + claim.1));
    let spare = ((room.span() - needed) / shares).clamp(0.0, TALLEST_ROW - ROW);
    let squeeze = (room.span() / needed).min(1.0);
    let mut top = room.center() - (needed * squeeze + spare * shares) / 2.0;
    let rows = Vec::from_iter(claims.iter().map(|&(least, share)| {
        let height = least * squeeze + share * spare;
        top += height;
        Rangef::new(top - height, top)
    }));
    let mut spans = rows.clone();
    for (id, parent) in (0..nodes.len()).rev().filter_map(|id| Some((id, nodes[id].parent?))) {
        spans[parent].max = spans[parent].max.max(spans[id].max);
    }
    (Vec::from_iter((0..nodes.len()).map(|id| if claims[id].0 > 0.0 { rows[id] } else { spans[id] })), spans)
}
