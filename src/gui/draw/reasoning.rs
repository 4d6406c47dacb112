//! A supervisor's own tree or graph as a figure, in layers by distance from its root.

use egui::{Align2, Color32, Pos2, Rect, Vec2, pos2, vec2};
use indexmap::IndexMap;

use super::arrow::Arrow;
use super::figure::{Figure, Pen};
use super::text::{SMALL, shortened, text_width};
use super::theme::Palette;
use crate::base::Plant;
use crate::base::sorting::sort_by_key;
use crate::plants::world::{Output, Situation, World};
use crate::supervisors::picture::{Beyond, GraphPicture, PictureEdge};

const MIN_ROW: f32 = 42.0;
const MAX_ROW: f32 = 84.0;

pub struct Layout<'a> {
    world: &'a World,
    picture: &'a GraphPicture,
    pub bounds: Rect,
    pub nodes: Vec<Rect>,
    /// The plant's situation at each node, where the plant has a way there from the present.
    pub situations: Vec<Option<(Situation, usize)>>,
    /// The edge by which each node was first reached.
    arrivals: Vec<Option<PictureEdge>>,
}

impl<'a> Layout<'a> {
    /// Spreads the picture over `room`, or over more if it needs that.
    pub fn of(picture: &'a GraphPicture, world: &'a World, now: &Situation, room: Vec2) -> Self {
        let count = picture.nodes.len();
        let (mut arrivals, mut depths) = (vec![None; count], vec![0; count]);
        for edge in picture.edges.iter().filter(|edge| edge.to > edge.from) {
            if arrivals[edge.to].is_none() {
                (arrivals[edge.to], depths[edge.to]) = (Some(*edge), depths[edge.from] + 1);
            }
        }
        let mut layout =
            Self { world, picture, bounds: Rect::NOTHING, nodes: Vec::new(), situations: vec![None; count], arrivals };
        layout.find_situations(now);

        let levels = depths.iter().max().map_or(1, |deepest| deepest + 1);
        let mut widths = vec![0.0_f32; levels];
        let mut gaps = vec![0.0_f32; levels];
        for (node, &depth) in depths.iter().enumerate() {
            let own = &picture.nodes[node];
            widths[depth] = widths[depth].max(layout.size_of(node).x).max(text_width(&own.note, SMALL).min(150.0));
            let label = layout.arrivals[node].map_or(0.0, |edge| text_width(&layout.words(&edge), SMALL) + 34.0);
            gaps[depth] = gaps[depth].max(label);
        }
        let needed = widths.iter().chain(&gaps).sum::<f32>() + 70.0;
        let slack = ((room.x - needed) / levels as f32).clamp(0.0, 90.0);
        let mut right = 14.0 - slack;
        let columns = Vec::from_iter(widths.iter().zip(gaps).map(|(width, gap)| {
            right += gap + slack + width;
            right - width / 2.0
        }));
        let (mut rows, mut leaves) = (vec![0.0; count], 0.0);
        layout.place(0, &mut rows, &mut leaves);
        let row = ((room.y - 24.0) / leaves).clamp(MIN_ROW, MAX_ROW);
        let top = ((room.y - row * leaves) / 2.0).max(10.0);
        let centre = |node: usize| pos2(columns[depths[node]], top + (rows[node] + 0.5) * row);
        layout.nodes = (0..count).map(|node| Rect::from_center_size(centre(node), layout.size_of(node))).collect();
        layout.bounds = Rect::from_min_size(Pos2::ZERO, vec2(right + 56.0, row * leaves + 20.0).max(room));
        layout
    }

    fn find_situations(&mut self, now: &Situation) {
        self.situations[self.picture.now] = Some((now.clone(), 0));
        for edge in self.picture.edges.iter().filter(|edge| edge.from >= self.picture.now) {
            let after =
                |(situation, events): &(Situation, usize)| Some((situation.after(self.world, edge.event)?, events + 1));
            self.situations[edge.to] =
                self.situations[edge.to].clone().or_else(|| self.situations[edge.from].as_ref().and_then(after));
        }
    }

    /// Gives each leaf a row, and puts each other node in the middle of its children.
    fn place(&self, node: usize, rows: &mut [f32], leaves: &mut f32) {
        let first = *leaves;
        for child in (node + 1..rows.len()).filter(|&child| self.arrivals[child].is_some_and(|edge| edge.from == node))
        {
            self.place(child, rows, leaves);
        }
        *leaves = leaves.max(first + 1.0);
        rows[node] = (first + *leaves - 1.0) / 2.0;
    }

    /// An airspace's own names for states are codes, and pointing at a node shows the state better.
    fn name(&self, node: usize) -> String {
        let name = &self.picture.nodes[node].name;
        let is_a_code = self.world.info().output == Output::Flights && name.contains(['|', '.']);
        if is_a_code || self.picture.nodes[node].is_illegal { String::new() } else { shortened(name, 18) }
    }

    fn size_of(&self, node: usize) -> Vec2 {
        match self.name(node) {
            name if name.is_empty() => Vec2::splat(13.0),
            name => vec2(text_width(&name, SMALL) + 12.0, 21.0),
        }
    }

    pub fn words(&self, edge: &PictureEdge) -> String {
        let situation = self.situations[edge.from].as_ref().filter(|_| self.situations[edge.to].is_some());
        let name = || self.world.alphabet().name_in_trace(edge.event).into_owned();
        shortened(&situation.map_or_else(name, |(situation, _)| self.world.label(situation, edge.event).words), 18)
    }

    /// Draws the picture. Returns the figure, with the rectangle of each first move's label.
    pub fn figure(&self, palette: &Palette) -> (Figure, Vec<(PictureEdge, Rect)>) {
        let (picture, mut figure, mut first_moves) = (self.picture, Figure::new(self.bounds), Vec::new());
        let ink = |is_kept: bool| if is_kept { palette.good } else { palette.tint(palette.bad, 0.75) };
        let mut bundles: IndexMap<(usize, usize), Vec<PictureEdge>> = IndexMap::new();
        picture.edges.iter().for_each(|edge| bundles.entry((edge.from, edge.to)).or_default().push(*edge));
        let (mut labels, mut taken) = (Vec::new(), self.nodes.clone());
        for (&(from, to), edges) in &bundles {
            let is_forced = edges.iter().all(|edge| !self.world.is_controllable(edge.event));
            let is_first = self.arrivals[to].is_some_and(|edge| edge.from == from);
            let colour =
                palette.tint(ink(picture.keeps(&edges[0])), if is_first || from == picture.now { 1.0 } else { 0.6 });
            let (pen, source, target) =
                (Pen::solid(1.3, colour).dashed_if(is_forced), self.nodes[from], self.nodes[to]);
            let spots = if from == to {
                figure.circle(source.center_top() - vec2(0.0, 7.0), 8.0, Color32::TRANSPARENT, pen);
                vec![source.center_top() - vec2(0.0, 22.0)]
            } else if is_first {
                // The last stretch is level, and its label stands on it.
                let bend = pos2(source.right() + 16.0, target.center().y);
                figure.path([source.right_center(), bend, target.left_center()], pen);
                figure.arrowhead(target.left_center(), Vec2::X, 7.0, colour);
                vec![bend.lerp(target.left_center(), 0.5) - vec2(3.0, 10.0)]
            } else {
                let arrow = Arrow::between(source, target, 30.0 + source.center().distance(target.center()) * 0.12)
                    .drawn(pen, &mut figure);
                Arrow::LABEL_SHARES.map(|share| arrow.at(share).0).to_vec()
            };
            labels.extend(
                edges
                    .iter()
                    .enumerate()
                    .take(if from == picture.now { usize::MAX } else { 2 })
                    .map(|(row, edge)| (*edge, row, spots.clone(), is_first)),
            );
        }
        sort_by_key(&mut labels, |label| !label.3);
        for (edge, row, spots, _) in labels {
            let is_a_first_move = edge.from == picture.now && self.world.is_controllable(edge.event);
            let sign = if !is_a_first_move {
                ""
            } else if picture.keeps(&edge) {
                "✓ "
            } else {
                "✗ "
            };
            let text = format!("{sign}{}", self.words(&edge));
            let plate = |&spot: &Pos2| {
                Rect::from_center_size(spot + vec2(0.0, 17.0 * row as f32), vec2(text_width(&text, SMALL) + 4.0, 15.0))
            };
            let rect = spots
                .iter()
                .map(plate)
                .find(|rect| !taken.iter().any(|other| other.intersects(*rect)))
                .unwrap_or(plate(&spots[0]));
            taken.push(rect);
            figure.rect(rect, 3.0, palette.screen, Pen::NONE);
            if is_a_first_move {
                figure.bold_text(
                    rect.center(),
                    Align2::CENTER_CENTER,
                    SMALL,
                    palette.verdict(picture.keeps(&edge)),
                    text,
                );
                first_moves.push((edge, rect));
            } else {
                figure.text(rect.center(), Align2::CENTER_CENTER, SMALL, palette.faint, text);
            }
        }
        (0..self.nodes.len())
            .for_each(|node| self.draw_node(node, ink(picture.nodes[node].is_accepted), &mut figure, palette));
        (figure, first_moves)
    }

    fn draw_node(&self, index: usize, ink: Color32, figure: &mut Figure, palette: &Palette) {
        let (node, rect) = (&self.picture.nodes[index], self.nodes[index]);
        let radius = if node.is_illegal { 0.0 } else { rect.height() / 2.0 };
        if node.is_marked {
            figure.rect(rect.expand(2.5), radius + 2.5, palette.screen, Pen::solid(1.0, ink));
        }
        let fill = match index == self.picture.now {
            _ if node.is_illegal => palette.bad,
            true => palette.tint(palette.accent, 0.3),
            false => palette.tint(ink, 0.2),
        };
        figure.rect(rect, radius, fill, Pen::solid(1.2, ink));
        figure.text(rect.center(), Align2::CENTER_CENTER, SMALL, palette.text, self.name(index));
        let note = if node.note.is_empty() && index == self.picture.now { "now" } else { &node.note };
        figure.text(
            rect.center_bottom() + vec2(0.0, 3.0),
            Align2::CENTER_TOP,
            SMALL,
            palette.unsure,
            shortened(note, 26),
        );
        let past = rect.right_center() + vec2(5.0, 0.0);
        match node.beyond {
            Beyond::NotDrawn => figure.text(past, Align2::LEFT_CENTER, SMALL, palette.faint, "…"),
            Beyond::Unknown => {
                for rise in [-8.0, 0.0, 8.0] {
                    figure.segment(past, past + vec2(24.0, rise), Pen::solid(1.0, palette.unsure).dashed_if(true));
                }
                figure.text(past + vec2(28.0, 0.0), Align2::LEFT_CENTER, SMALL, palette.unsure, "?");
            }
            Beyond::Nothing => {}
        }
    }
}
