//! The nodes and strands of a tree, as one attitude prunes them.

use std::ops::Range;

use egui::{Color32, Pos2, Rangef, Rect, Vec2, pos2};

use super::depth_axis::DepthAxis;
use super::figure::{Figure, Pen};
use super::theme::Palette;
use crate::base::Attitude;
use crate::explain::whole_tree::{Fate, Node, WholeTree};
use crate::plants::world::World;

/// From a tree's depths and shares to the page.
#[derive(Clone, Copy)]
pub struct Projection {
    pub axis: DepthAxis,
    /// Where the shares 0 and 1 go.
    pub rows: Rangef,
    /// A number of levels that is added to every depth, while the tree is moving.
    pub shift: f32,
}

impl Projection {
    fn x_at(&self, depth: u16) -> f32 {
        self.axis.x_of(f32::from(depth) + self.shift)
    }

    fn rows_of(&self, span: &Range<f32>) -> Rangef {
        Rangef::new(egui::lerp(self.rows, span.start), egui::lerp(self.rows, span.end))
    }

    pub fn of(&self, node: &Node) -> Pos2 {
        pos2(self.x_at(node.depth), egui::lerp(self.rows, node.middle()))
    }
}

/// Draws a tree as one attitude has it: what it keeps is bright, and what it prunes is dim.
pub struct Pruning<'a> {
    pub world: &'a World,
    pub attitude: Attitude,
    /// Whether to colour apart what only the optimist keeps.
    pub has_attitudes: bool,
    pub palette: &'a Palette,
}

impl Pruning<'_> {
    fn ink(&self, fate: Fate) -> Color32 {
        let is_kept = fate.is_kept_by(self.attitude);
        let colour = if is_kept && !self.has_attitudes { self.palette.good } else { self.palette.fate(fate) };
        self.palette.tint(colour, if is_kept { 0.95 } else { 0.36 })
    }

    pub fn draw(
        &self,
        whole_tree: &WholeTree,
        projection: Projection,
        opacity: f32,
        includes: impl Fn(&Node) -> bool,
        figure: &mut Figure,
    ) {
        let ink = |fate| self.ink(fate).gamma_multiply(opacity);
        let breach = self.palette.bad.gamma_multiply(opacity);
        let in_sight = figure.bounds.y_range().expand(4.0);
        let is_drawn = |node: &Node| includes(node) && in_sight.intersects(projection.rows_of(&node.span));
        for strand in whole_tree.strands.iter().filter(|strand| is_drawn(&whole_tree.nodes[strand.below])) {
            let node = &whole_tree.nodes[strand.below];
            let row = projection.rows_of(&strand.span);
            let row = row.shrink(row.span() * 0.15);
            let mut from = projection.x_at(node.depth + 1);
            for (index, &(fate, depth)) in strand.stretches.iter().enumerate() {
                if index == 0 {
                    figure.segment(
                        projection.of(node),
                        pos2(from, row.center()),
                        Pen::solid(row.span().min(1.0), ink(fate)),
                    );
                }
                let to = projection.x_at(depth);
                figure.bar(Rect::from_x_y_ranges(from..=to, row), ink(fate));
                from = to;
            }
            if strand.ends_illegal {
                figure.bar(Rect::from_x_y_ranges(from - 1.0..=from + 1.5, row), breach);
            }
        }
        // Leaves first, so that each parent lies over its edges.
        for node in whole_tree.nodes.iter().rev().filter(|node| is_drawn(node)) {
            let at = projection.of(node);
            let breadth = (node.span.end - node.span.start) * projection.rows.span();
            if let Some((parent, event)) = node.from {
                let is_dashed = !self.world.is_controllable(event) && breadth > 5.0;
                let pen = Pen::solid((breadth * 0.4).clamp(0.6, 1.6), ink(node.fate)).dashed_if(is_dashed);
                figure.segment(projection.of(&whole_tree.nodes[parent]), at, pen);
            }
            let level = projection.x_at(node.depth + 1) - at.x;
            let radius = (breadth * 0.36).min(level * 0.3).clamp(0.9, 5.0);
            if !node.is_legal {
                figure.bar(Rect::from_center_size(at, Vec2::splat(2.0 * radius.max(1.3))), breach);
            } else if node.is_marked && radius > 3.0 {
                figure.circle(at, radius + 0.5, self.palette.screen, Pen::solid(1.0, ink(node.fate)));
                figure.dot(at, radius - 1.8, ink(node.fate));
            } else if breadth > 1.5 {
                figure.dot(at, radius, ink(node.fate));
            }
        }
    }
}
