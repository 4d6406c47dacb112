//! The lookahead tree as a figure.

use std::collections::BTreeMap;

use egui::{Align2, Color32, Pos2, Rect, Vec2, pos2, vec2};

use super::figure::{Figure, Pen, shortened, text_width};
use super::theme::Palette;
use crate::base::{Attitude, Cost, Event};
use crate::explain::deciding_lines::{DecidingLines, Kind, Node};
use crate::gui::background::results::Counts;
use crate::gui::state::view_state::Stage;

const TEXT: f32 = 12.0;
const NODE_HEIGHT: f32 = 20.0;
const ROW: f32 = 36.0;
const GAP: f32 = 16.0;
const VERDICTS_WIDTH: f32 = 38.0;
const SKIP_WIDTH: f32 = 56.0;
const MARGIN: f32 = 10.0;
/// How far from a node's right edge its two labels are: the optimistic, and then the conservative.
const BADGES_FROM_RIGHT: [f32; 2] = [30.0, 10.0];
const AXIS_HEIGHT: f32 = 34.0;

/// Where each node of an outline goes. Nodes are on a grid, so none overlap.
pub struct Placement {
    pub nodes: Vec<Rect>,
    pub bounds: Rect,
}

fn caption(node: &Node) -> String {
    if node.path.len() == 1 { shortened(&node.label.full(), 28) } else { shortened(&node.label.symbol, 16) }
}

fn width_for(caption: &str) -> f32 {
    text_width(caption, TEXT) + VERDICTS_WIDTH + 9.0
}

/// How many columns after the root fit in `width`. The airspace's symbols are short, and its first moves are in words.
pub fn columns_in(width: f32, symbols_are_short: bool) -> u16 {
    let (first, other) = if symbols_are_short { (197.0, 87.0) } else { (150.0, 107.0) };
    (1.0 + (width / 0.9 - 90.0 - first) / other).max(4.0) as u16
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
        Self { nodes, bounds: Rect::from_min_max(Pos2::ZERO, corner + vec2(MARGIN, MARGIN + 8.0)) }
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
    pub stage: Option<Stage>,
}

/// How one node is drawn.
struct Look {
    kind: Kind,
    /// The node's cost. With `None`, no verdicts are drawn.
    cost: Option<Cost>,
    colour: Color32,
    is_faded: bool,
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
            let colour = if self.look(node, palette).is_faded { palette.raised } else { palette.faint };
            let twig = if from.y == to.y { from } else { pos2(trunk_x, to.y) };
            figure.path([clipped(trunk_top), clipped(to.y)], Pen::solid(1.0, palette.line));
            figure.path([twig, to], Pen::solid(1.6, colour).dashed_if(!node.by_controllable));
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
                    10.5,
                    palette.accent,
                    format!("{} more", node.skipped),
                );
            }
            if let Some(colour) = self.light(node, palette) {
                figure.rect(rects[id].expand(3.5), 8.0, palette.tint(colour, 0.45), Pen::NONE);
            }
            draw_node(&mut figure, rects[id], &caption(node), &self.look(node, palette), palette);
            if node.path.len() != node.column {
                figure.text(
                    rects[id].left_top() + vec2(4.0, -1.0),
                    Align2::LEFT_BOTTOM,
                    9.0,
                    palette.faint,
                    format!("depth {}", node.path.len()),
                );
            }
            if node.hidden_children > 0 {
                let count = self.counts.and_then(|counts| counts.folded[id]).map(|count| count.short());
                figure.text(
                    rects[id].center_bottom() + vec2(0.0, 3.0),
                    Align2::CENTER_TOP,
                    9.5,
                    palette.faint,
                    format!("▸ {}", count.unwrap_or_default()),
                );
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
        figure.segment(pos2(MARGIN, top + 18.0), pos2(bounds.right(), top + 18.0), Pen::solid(1.0, palette.line));
        for (rect, least, most) in columns.values().copied() {
            let depth = match least {
                0 => "depth 0".to_owned(),
                _ if least == most => least.to_string(),
                _ => format!("{least} to {most}"),
            };
            figure.text(pos2(rect.left() + 6.0, top + 10.0), Align2::LEFT_CENTER, 11.0, palette.faint, depth);
            for (name, from_right) in ["opt", "con"]
                .into_iter()
                .zip(BADGES_FROM_RIGHT)
                .filter(|_| self.stage.is_none_or(|stage| stage >= Stage::Supremal))
            {
                figure.text(
                    pos2(rect.right() - from_right, top + 27.0),
                    Align2::CENTER_CENTER,
                    9.5,
                    palette.faint,
                    name,
                );
            }
        }
        if let Some((last, ..)) = columns.values().rfind(|&&(_, _, most)| most == usize::from(self.lines.window)) {
            let x = last.right() + GAP / 2.0;
            figure.segment(
                pos2(x, top + 18.0),
                pos2(x, bounds.bottom().min(view.bottom())),
                Pen::solid(2.0, palette.text),
            );
            figure.plate(pos2(x, top + 10.0), Align2::RIGHT_CENTER, 11.0, palette.text, palette.panel, "N".to_owned());
        }
    }

    fn light(&self, node: &Node, palette: &Palette) -> Option<Color32> {
        match (self.lit_branch, self.lit_line) {
            _ if self.stage.is_some() => None,
            (Some(first), _) => (node.path.first() == Some(&first)).then_some(palette.accent),
            (None, Some((line, colour))) => (line.starts_with(&node.path) && !node.path.is_empty()).then_some(colour),
            (None, None) => None,
        }
    }

    fn look(&self, node: &Node, palette: &Palette) -> Look {
        let Some((stage, survival)) = self.stage.zip(node.survival) else {
            return Look { kind: node.kind, cost: Some(node.cost), colour: palette.cost(node.cost), is_faded: false };
        };
        let is_uncontrolled = node.path.len() == 1 && !node.by_controllable;
        let is_kept = match stage {
            Stage::Project | Stage::Legality => true,
            Stage::Attitude => survival.attitude,
            Stage::Supremal => survival.supremal,
            Stage::Action => node.path.len() <= 1 && (survival.supremal || is_uncontrolled),
        };
        let kind = if stage == Stage::Project && node.kind != Kind::Marked { Kind::Plain } else { node.kind };
        let colour = match stage {
            _ if kind == Kind::Illegal => palette.bad,
            Stage::Action => palette.good,
            _ => palette.faint,
        };
        Look { kind, cost: (stage >= Stage::Supremal).then_some(node.cost), colour, is_faded: !is_kept }
    }
}

fn draw_node(figure: &mut Figure, rect: Rect, caption: &str, look: &Look, palette: &Palette) {
    let ink = |colour: Color32| if look.is_faded { palette.tint(colour, 0.25) } else { colour };
    let pen = Pen::solid(1.2, ink(look.colour));
    match look.kind {
        Kind::Illegal => figure.rect(rect, 0.0, ink(palette.tint(look.colour, 0.45)), Pen { width: 2.4, ..pen }),
        Kind::Pending => figure.rect(rect, 6.0, palette.screen, pen.dashed_if(true)),
        Kind::Marked => {
            figure.rect(rect.expand(1.5), 7.5, palette.screen, pen);
            figure.rect(rect.shrink(1.0), 5.0, palette.screen, pen);
        }
        Kind::Plain => figure.rect(rect, 6.0, palette.screen, pen),
    }
    figure.text(rect.left_center() + vec2(6.0, 0.0), Align2::LEFT_CENTER, TEXT, ink(palette.text), caption);
    for (cost, (attitude, from_right)) in look
        .cost
        .into_iter()
        .flat_map(|cost| Attitude::BOTH.into_iter().zip(BADGES_FROM_RIGHT).map(move |slot| (cost, slot)))
    {
        let accepted = attitude.accepts(cost);
        let fill = if accepted { palette.good } else { palette.cost(cost) };
        figure.verdict(rect.right_center() - vec2(from_right, 0.0), 5.8, accepted, ink(fill), palette.screen);
    }
}

/// The key to the tree, wrapped to `width`, with its top left at `origin`.
pub fn legend(palette: &Palette, origin: Pos2, width: f32) -> Figure {
    enum Sample {
        Node(Kind, Option<Cost>),
        Edge { is_controllable: bool },
        Count,
    }
    let entries = [
        (Sample::Node(Kind::Plain, Some(Cost::Zero)), "safe (0)"),
        (Sample::Node(Kind::Plain, Some(Cost::Undecided)), "undecided (U)"),
        (Sample::Node(Kind::Plain, Some(Cost::Infinite)), "lost (∞)"),
        (Sample::Node(Kind::Marked, None), "marked"),
        (Sample::Node(Kind::Pending, None), "pending"),
        (Sample::Node(Kind::Illegal, None), "illegal"),
        (Sample::Edge { is_controllable: true }, "controllable"),
        (Sample::Edge { is_controllable: false }, "uncontrollable"),
        (Sample::Count, "nodes folded here"),
    ];
    const LINE: f32 = 20.0;
    let mut figure = Figure::new(Rect::NOTHING);
    let mut at = origin + vec2(0.0, LINE / 2.0);
    for (sample, meaning) in entries {
        let sample_width = match sample {
            Sample::Node(_, Some(_)) => 41.0,
            _ => 22.0,
        };
        let entry_width = sample_width + 5.0 + text_width(meaning, 11.0);
        if at.x + entry_width > origin.x + width && at.x > origin.x {
            at = pos2(origin.x, at.y + LINE);
        }
        let rect = Rect::from_min_size(at - vec2(0.0, 7.5), vec2(sample_width, 15.0));
        match sample {
            Sample::Node(kind, cost) => {
                let colour = cost
                    .map_or(if kind == Kind::Illegal { palette.bad } else { palette.faint }, |cost| palette.cost(cost));
                draw_node(
                    &mut figure,
                    if cost.is_some() { rect } else { rect.shrink(1.5) },
                    "",
                    &Look { kind, cost, colour, is_faded: false },
                    palette,
                );
            }
            Sample::Edge { is_controllable } => {
                figure.path(
                    [rect.left_center(), rect.right_center()],
                    Pen::solid(1.6, palette.faint).dashed_if(!is_controllable),
                );
            }
            Sample::Count => figure.text(rect.right_center(), Align2::RIGHT_CENTER, 11.0, palette.text, "▸ n"),
        }
        figure.text(at + vec2(sample_width + 5.0, 0.0), Align2::LEFT_CENTER, 11.0, palette.faint, meaning);
        at.x += entry_width + 11.0;
    }
    figure.bounds = Rect::from_min_max(origin, pos2(origin.x + width, at.y + LINE / 2.0));
    figure
}
