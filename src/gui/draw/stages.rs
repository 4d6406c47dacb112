//! Algorithm 1's tree at one of its five stages. It grows downward, so that a wide pane holds all of it.

use egui::{Align2, Color32, Pos2, Rect, Vec2, pos2, vec2};

use super::key::Sample;
use super::labels::{Label, Labels, Text};
use super::occupancy::Cover;
use super::theme::Palette;
use super::{Figure, Pen, SMALL, Signal, shortened};
use crate::base::Event;
use crate::base::sorting::sort_by_key;
use crate::explain::deciding_lines::{DecidingLines, Kind, Node};
use crate::explain::stage::Stage;

/// The least room for a leaf. A tree that needs more than the pane scrolls.
const LEAST_PITCH: f32 = 5.0;
/// The room at the left for the depths.
const AXIS: f32 = 50.0;

pub struct Stages<'a> {
    pub tree: &'a DecidingLines,
    pub stage: Stage,
    /// The line to single out.
    pub line: &'a [Event],
    pub palette: &'a Palette,
}

impl Stages<'_> {
    pub fn leaves(&self) -> usize {
        self.tree.nodes.iter().filter(|node| node.shown_children == 0).count()
    }

    pub fn size(&self, room: Vec2) -> Vec2 {
        room.max(vec2(AXIS + 12.0 + LEAST_PITCH * self.leaves() as f32, 44.0 * f32::from(self.tree.window + 1)))
    }

    fn y_of(&self, depth: usize, room: Rect) -> f32 {
        egui::remap(
            depth as f32,
            0.0..=f32::from(self.tree.window),
            room.y_range().shrink((room.height() / 7.0).clamp(24.0, 38.0)),
        )
    }

    /// The square that each node has. Each leaf has a column, and each other node stands over the middle of its children.
    pub fn squares(&self, room: Rect) -> Vec<Rect> {
        let (nodes, pitch) = (&self.tree.nodes, (room.width() - AXIS - 12.0) / self.leaves() as f32);
        let mut spans =
            Vec::from_iter(nodes.iter().map(|node| egui::Rangef::new(node.row as f32, node.row as f32 + 1.0)));
        for (id, parent) in (0..nodes.len()).rev().filter_map(|id| Some((id, nodes[id].parent?))) {
            spans[parent].max = spans[parent].max.max(spans[id].max);
        }
        let square = |(node, span): (&Node, egui::Rangef)| {
            let at = pos2(room.left() + AXIS + span.center() * pitch, self.y_of(node.path.len(), room));
            Rect::from_pos(at)
                .expand((span.span() * pitch * 0.38).min(10.0).min((self.y_of(1, room) - self.y_of(0, room)) * 0.3))
        };
        nodes.iter().zip(spans).map(square).collect()
    }

    fn ink(&self, node: &Node) -> Color32 {
        match self.stage {
            _ if !self.stage.keeps(node) => self.palette.tint(self.palette.faint, 0.3),
            Stage::Project | Stage::Legality => self.palette.faint,
            Stage::Attitude | Stage::Supremal | Stage::Action => self.palette.good,
        }
    }

    pub fn figure(&self, room: Rect) -> Figure {
        let (mut figure, mut labels) = (Figure::new(room), Labels::within(room.with_min_x(room.left() + AXIS - 8.0)));
        let (nodes, squares, palette) = (&self.tree.nodes, self.squares(room), self.palette);
        let (window, level) = (usize::from(self.tree.window), self.y_of(1, room) - self.y_of(0, room));
        let stride = (SMALL / level).ceil() as usize;
        for depth in (0..=window).filter(|&depth| depth == window || (depth % stride == 0 && depth + stride <= window))
        {
            let (y, is_the_horizon) = (self.y_of(depth, room), depth == usize::from(self.tree.window));
            figure.segment(
                pos2(room.left() + AXIS, y),
                pos2(room.right() - 6.0, y),
                Pen::solid(1.0, if is_the_horizon { palette.line } else { palette.raised }),
            );
            let name = if is_the_horizon { format!("N = {depth}") } else { depth.to_string() };
            figure.text(pos2(room.left() + AXIS - 5.0, y), Align2::RIGHT_CENTER, SMALL, palette.faint, name);
        }
        for (node, square) in nodes.iter().zip(&squares).filter(|(node, _)| self.line.starts_with(&node.path)) {
            node.parent.inspect(|&parent| figure.segment(squares[parent].center(), square.center(), line_pen(palette)));
        }
        for (node, square) in nodes.iter().zip(&squares) {
            labels.taken.add(*square, Cover::Never);
            if let Some(ends) = node.parent.map(|parent| [squares[parent].center(), square.center()]) {
                let pen = Pen::solid((square.width() / 8.0).clamp(0.9, 2.2), self.ink(node));
                figure.segment(ends[0], ends[1], pen.dashed_if(!node.by_controllable));
            }
        }
        nodes.iter().zip(&squares).for_each(|(node, square)| self.node(node, *square, &mut figure));
        let mut order = Vec::from_iter(0..nodes.len());
        sort_by_key(&mut order, |&id| nodes[id].path.len());
        for id in order.into_iter().filter(|&id| squares[id].width() >= 15.0 || nodes[id].path.len() == 1) {
            self.name(&nodes[id], squares[id], level, &mut labels);
        }
        figure.marks.extend(labels.figure.marks);
        figure
    }

    fn node(&self, node: &Node, square: Rect, figure: &mut Figure) {
        let (palette, is_kept) = (self.palette, self.stage.keeps(node));
        if self.stage == Stage::Action && node.path.len() == 1 && node.by_controllable {
            return Signal::enabled_if(is_kept).draw(figure, square.center(), 10.0, palette);
        }
        // The first stage knows only what the plant can do.
        let kind = if self.stage == Stage::Project && node.kind != Kind::Marked { Kind::Plain } else { node.kind };
        let ink = match kind {
            Kind::Illegal => palette.tint(palette.bad, if is_kept { 1.0 } else { 0.45 }),
            Kind::Pending if self.stage == Stage::Legality => palette.unsure,
            Kind::Pending | Kind::Marked | Kind::Plain => self.ink(node),
        };
        draw_node(kind, square.center(), square.width() / 2.0, ink, palette, figure);
    }

    /// A node's last event: under a leaf, and above any other node. Between levels that are so close that a label would
    /// hide the edges, it goes beside the node.
    fn name(&self, node: &Node, square: Rect, level: f32, labels: &mut Labels) {
        let colour = if self.stage.keeps(node) { self.palette.text } else { self.palette.faint };
        let text = |words: &str| Text::small(shortened(words, 16), colour);
        let (words, symbol) = (&node.label.words, &node.label.symbol);
        let in_full = (words != symbol).then(|| Label::of([text(words), text(symbol)]));
        let is_at_the_bottom = node.path.len() == usize::from(self.tree.window);
        if level < 60.0 && !is_at_the_bottom {
            let label = Label::of([text(symbol)]).on_a_plate(self.palette.screen.gamma_multiply(0.6), Pen::NONE);
            let beside = square.expand(4.0);
            let sides = [(Align2::RIGHT_CENTER, beside.left_center()), (Align2::LEFT_CENTER, beside.right_center())];
            labels.put(&label, sides.map(|(anchor, at)| anchor.anchor_size(at + vec2(0.0, -3.0), label.size())));
            return;
        }
        for label in in_full.into_iter().filter(|_| node.path.len() == 1).chain([Label::of([text(symbol)])]) {
            let label = if is_at_the_bottom { label } else { label.on_a_plate(self.palette.screen, Pen::NONE) };
            let (anchor, at) = match is_at_the_bottom && node.path.len() > 1 {
                true => (Align2::CENTER_TOP, square.center_bottom() + vec2(0.0, 2.0)),
                false => (Align2::CENTER_BOTTOM, square.center_top() - vec2(0.0, 2.0)),
            };
            if labels.put(&label, [anchor.anchor_size(at, label.size())]).is_some() {
                return;
            }
        }
    }
}

/// What lies under the edges of the line that is singled out.
pub fn line_pen(palette: &Palette) -> Pen {
    Pen::solid(8.0, palette.tint(palette.accent, 0.35))
}

fn draw_node(kind: Kind, at: Pos2, radius: f32, ink: Color32, palette: &Palette, figure: &mut Figure) {
    let ring = Pen::solid((radius / 4.5).max(1.0), ink);
    match kind {
        Kind::Illegal => figure.rect(Rect::from_pos(at).expand(radius), 0.0, ink, Pen::NONE),
        Kind::Pending => figure.circle(at, radius * 0.85, palette.screen, ring),
        Kind::Marked => {
            figure.circle(at, radius, palette.screen, ring);
            figure.dot(at, radius * 0.55, ink);
        }
        Kind::Plain => figure.dot(at, radius * 0.75, ink),
    }
}

/// What the signs of the stages mean.
pub fn key(palette: &Palette) -> Vec<(Sample, &'static str)> {
    vec![
        (
            Sample::Drawn(14.0, |figure, rect, own| {
                draw_node(Kind::Marked, rect.center(), 6.5, own.faint, own, figure)
            }),
            "marked",
        ),
        (
            Sample::Drawn(14.0, |figure, rect, own| {
                draw_node(Kind::Pending, rect.center(), 6.5, own.unsure, own, figure)
            }),
            "pending",
        ),
        (Sample::Fill(palette.bad), "illegal"),
        (Sample::Line(Pen::solid(2.2, palette.good)), "kept"),
        (Sample::Line(Pen::solid(2.2, palette.tint(palette.faint, 0.3))), "dropped"),
        (Sample::Line(Pen::solid(1.6, palette.faint).dashed_if(true)), "uncontrollable"),
    ]
}
