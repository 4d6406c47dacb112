//! The deciding lines as a figure.

use std::collections::BTreeMap;

use egui::{Align2, Color32, Pos2, Rect, Vec2, pos2, vec2};

use super::figure::{Figure, Pen};
use super::key::Sample;
use super::signal::Signal;
use super::text::SMALL;
use super::text::{shortened, text_width};
use super::theme::Palette;
use crate::base::{Attitude, Event};
use crate::explain::deciding_lines::{DecidingLines, Kind, Node};
use crate::explain::fate::Fate;
use crate::gui::background::results::Counts;

const NODE_HEIGHT: f32 = 22.0;
const ROW: f32 = 42.0;
const GAP: f32 = 16.0;
const VERDICTS_WIDTH: f32 = 50.0;
const SKIP_WIDTH: f32 = 66.0;
const MARGIN: f32 = 10.0;
/// How far from a node's right edge its two labels are: the optimistic, and then the conservative.
const BADGES_FROM_RIGHT: [f32; 2] = [40.0, 13.0];
const AXIS_HEIGHT: f32 = 40.0;

/// Where each node of an outline goes. Nodes are on a grid, so none overlap.
pub struct Placement {
    pub nodes: Vec<Rect>,
    pub bounds: Rect,
}

fn caption(node: &Node) -> String {
    if node.path.len() == 1 { shortened(&node.label.full(), 28) } else { shortened(&node.label.symbol, 16) }
}

fn width_for(caption: &str) -> f32 {
    text_width(caption, SMALL) + VERDICTS_WIDTH + 9.0
}

/// How many columns after the root fit in `width`. The airspace's symbols are short, and its first moves are in words.
pub fn columns_in(width: f32, symbols_are_short: bool) -> u16 {
    let (first, other) = if symbols_are_short { (220.0, 100.0) } else { (170.0, 125.0) };
    (1.0 + (width - 130.0 - first) / other).max(3.0) as u16
}

impl Placement {
    /// Places the nodes. Rows spread out a little if that brings the drawing nearer to the shape of `room`.
    pub fn of(lines: &DecidingLines, room: Vec2) -> Self {
        let mut widths = vec![SKIP_WIDTH; lines.nodes.iter().map(|node| node.column + 1).max().unwrap_or(0)];
        for node in &lines.nodes {
            widths[node.column] = widths[node.column].max(width_for(&caption(node)));
        }
        let lefts: Vec<f32> =
            widths.iter().scan(MARGIN, |x, width| Some(std::mem::replace(x, *x + width + GAP))).collect();
        let width: f32 = widths.iter().map(|width| width + GAP).sum();
        let rows = lines.nodes.last().map_or(1, |node| node.row + 1) as f32;
        let row_height =
            ((room.y * (width / room.x).clamp(0.85, 1.2) - AXIS_HEIGHT - 2.0 * MARGIN) / rows).clamp(ROW, 1.4 * ROW);
        let place = |node: &Node| {
            Rect::from_min_size(
                pos2(lefts[node.column], AXIS_HEIGHT + 12.0 + node.row as f32 * row_height),
                vec2(widths[node.column], NODE_HEIGHT),
            )
        };
        let nodes: Vec<Rect> = lines.nodes.iter().map(place).collect();
        let corner = nodes.iter().fold(Pos2::ZERO, |corner, rect| corner.max(rect.max));
        Self { nodes, bounds: Rect::from_min_max(Pos2::ZERO, corner + vec2(MARGIN, MARGIN + 12.0)) }
    }

    /// Where the stand-in for the nodes skipped before `node` goes.
    pub fn skip_rect(&self, node: usize, parent: usize) -> Rect {
        let middle = pos2(self.nodes[parent].right().midpoint(self.nodes[node].left()), self.nodes[node].center().y);
        Rect::from_center_size(middle, vec2(SKIP_WIDTH, NODE_HEIGHT))
    }
}

pub struct Scene<'a> {
    pub lines: &'a DecidingLines,
    pub placement: &'a Placement,
    pub counts: Option<&'a Counts>,
    /// A line to light, and in what colour.
    pub lit_line: Option<(&'a [Event], Color32)>,
    /// A first move whose whole branch is lit.
    pub lit_branch: Option<Event>,
}

impl Scene<'_> {
    /// Draws what touches `view`.
    pub fn figure(&self, palette: &Palette, view: Rect) -> Figure {
        let mut figure = Figure::new(self.placement.bounds);
        let rects = &self.placement.nodes;
        // Lit edges go on top, and siblings share one trunk.
        let mut trunk_ends: Vec<f32> = rects.iter().map(|rect| rect.center().y).collect();
        let mut lit_edges = Vec::new();
        for (id, node) in self.lines.nodes.iter().enumerate() {
            let Some(parent) = node.parent else { continue };
            let (from, to) = (rects[parent].right_center(), rects[id].left_center());
            let trunk_x = from.x + GAP / 3.0;
            let trunk_top = std::mem::replace(&mut trunk_ends[parent], to.y);
            if !Rect::from_two_pos(from, to).expand(2.0).intersects(view) {
                continue;
            }
            let clipped = |y: f32| pos2(trunk_x, y.clamp(view.top() - ROW, view.bottom() + ROW));

            let twig = if from.y == to.y { from } else { pos2(trunk_x, to.y) };
            figure.path([clipped(trunk_top), clipped(to.y)], Pen::solid(1.0, palette.line));
            figure.path([twig, to], Pen::solid(1.6, palette.faint).dashed_if(!node.by_controllable));
            lit_edges.extend(
                self.light(node, palette)
                    .map(|colour| (from, [clipped(from.y), clipped(to.y)], [twig, to], colour, node)),
            );
        }
        for (from, trunk, twig, colour, node) in lit_edges {
            if trunk[0] != trunk[1] {
                figure.path([from, pos2(trunk[0].x, from.y)], Pen::solid(2.0, colour));
                figure.path(trunk, Pen::solid(2.0, colour));
            }
            figure.path(twig, Pen::solid(3.0, colour).dashed_if(!node.by_controllable));
        }
        for (id, node) in
            self.lines.nodes.iter().enumerate().filter(|&(id, _)| rects[id].expand(2.0 * SKIP_WIDTH).intersects(view))
        {
            if let Some(parent) = node.parent.filter(|_| node.skipped > 0) {
                let rect = self.placement.skip_rect(id, parent);
                figure.rect(rect, 4.0, palette.screen, Pen::NONE);
                figure.text(
                    rect.center(),
                    Align2::CENTER_CENTER,
                    SMALL,
                    palette.accent,
                    format!("{} more", node.skipped),
                );
            }
            if let Some(colour) = self.light(node, palette) {
                figure.rect(rects[id].expand(3.5), 8.0, palette.tint(colour, 0.45), Pen::NONE);
            }
            draw_node(&mut figure, rects[id], node, palette);
            let depth = (node.path.len() != node.column).then(|| format!("depth {}", node.path.len()));
            let count = self.counts.and_then(|counts| counts.folded[id]).map(|count| count.short());
            let folded = (node.hidden_children > 0).then(|| format!("▸ {}", count.unwrap_or_default()));
            if let Some(note) = folded.or(depth) {
                figure.text(rects[id].center_bottom() + vec2(0.0, 2.0), Align2::CENTER_TOP, SMALL, palette.faint, note);
            }
        }
        self.axis(&mut figure, palette, view);
        figure
    }

    /// Each column's depth and the names of its two labels, which stay at the top of `view`; and the horizon.
    fn axis(&self, figure: &mut Figure, palette: &Palette, view: Rect) {
        let (top, bounds) = (view.top().max(0.0), self.placement.bounds);
        let mut columns: BTreeMap<usize, (Rect, usize, usize)> = BTreeMap::new();
        for (node, &rect) in self.lines.nodes.iter().zip(&self.placement.nodes) {
            let (_, least, most) = columns.entry(node.column).or_insert((rect, usize::MAX, 0));
            *least = node.path.len().min(*least);
            *most = node.path.len().max(*most);
        }
        figure.bar(Rect::from_x_y_ranges(view.x_range(), top..=top + AXIS_HEIGHT), palette.screen);
        figure.segment(pos2(MARGIN, top + 20.0), pos2(bounds.right(), top + 20.0), Pen::solid(1.0, palette.line));
        for (rect, least, most) in columns.values().copied() {
            let depth = match least {
                0 => "depth 0".to_owned(),
                _ if least == most => least.to_string(),
                _ => format!("{least} to {most}"),
            };
            figure.text(pos2(rect.left() + 6.0, top + 10.0), Align2::LEFT_CENTER, SMALL, palette.faint, depth);
            for (name, from_right) in ["opt", "con"].into_iter().zip(BADGES_FROM_RIGHT) {
                figure.text(
                    pos2(rect.right() - from_right, top + 30.0),
                    Align2::CENTER_CENTER,
                    SMALL,
                    palette.faint,
                    name,
                );
            }
        }
        if let Some((last, ..)) = columns.values().rfind(|&&(_, _, most)| most == usize::from(self.lines.window)) {
            let x = last.right() + GAP / 2.0;
            figure.segment(
                pos2(x, top + 20.0),
                pos2(x, bounds.bottom().min(view.bottom())),
                Pen::solid(2.0, palette.text),
            );
            figure.plate(pos2(x, top + 10.0), Align2::RIGHT_CENTER, SMALL, palette.text, palette.panel, "N".to_owned());
        }
    }

    fn light(&self, node: &Node, palette: &Palette) -> Option<Color32> {
        match (self.lit_branch, self.lit_line) {
            (Some(first), _) => (node.path.first() == Some(&first)).then_some(palette.accent),
            (None, Some((line, colour))) => (line.starts_with(&node.path) && !node.path.is_empty()).then_some(colour),
            (None, None) => None,
        }
    }
}

fn draw_box(figure: &mut Figure, rect: Rect, kind: Kind, colour: Color32, palette: &Palette) {
    let pen = Pen::solid(1.2, colour);
    match kind {
        Kind::Illegal => figure.rect(rect, 0.0, palette.tint(colour, 0.3), Pen { width: 2.4, ..pen }),
        Kind::Pending => figure.rect(rect, 6.0, palette.screen, pen.dashed_if(true)),
        Kind::Marked => {
            figure.rect(rect.expand(1.5), 7.5, palette.screen, pen);
            figure.rect(rect.shrink(1.0), 5.0, palette.screen, pen);
        }
        Kind::Plain => figure.rect(rect, 6.0, palette.screen, pen),
    }
}

fn draw_node(figure: &mut Figure, rect: Rect, node: &Node, palette: &Palette) {
    draw_box(figure, rect, node.kind, palette.cost(node.cost), palette);
    figure.text(rect.left_center() + vec2(6.0, 0.0), Align2::LEFT_CENTER, SMALL, palette.text, caption(node));
    for (attitude, from_right) in Attitude::BOTH.into_iter().zip(BADGES_FROM_RIGHT) {
        let signal = Signal::of(Fate::of(node.cost), attitude);
        signal.inspect(|signal| signal.draw(figure, rect.right_center() - vec2(from_right, 0.0), 6.5, palette));
    }
}

/// What the signs of the deciding lines mean.
pub fn key(palette: &Palette) -> Vec<(Sample, &'static str)> {
    fn node(kind: Kind, figure: &mut Figure, rect: Rect, palette: &Palette) {
        let colour = if kind == Kind::Illegal { palette.bad } else { palette.faint };
        draw_box(figure, rect.shrink(1.0), kind, colour, palette);
    }
    vec![
        (Sample::Signal(Signal::Enabled), "accepted"),
        (Sample::Signal(Signal::Unproved), "undecided (U)"),
        (Sample::Signal(Signal::Disabled), "lost (∞)"),
        (Sample::Drawn(22.0, |figure, rect, palette| node(Kind::Marked, figure, rect, palette)), "marked"),
        (Sample::Drawn(22.0, |figure, rect, palette| node(Kind::Pending, figure, rect, palette)), "pending"),
        (Sample::Drawn(22.0, |figure, rect, palette| node(Kind::Illegal, figure, rect, palette)), "illegal"),
        (Sample::Line(Pen::solid(1.6, palette.faint).dashed_if(true)), "uncontrollable"),
    ]
}
