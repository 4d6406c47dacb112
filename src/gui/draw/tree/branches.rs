//! The edges, nodes, fans and words of a tree, as one attitude judges it.

use egui::emath::ease_in_ease_out;
use egui::{Align2, Color32, Pos2, Rect, Vec2, pos2, vec2};

use super::layout::{BEND, Layout};
use crate::base::sorting::sort_by_key;
use crate::base::{Attitude, Cost, Event, Plant};
use crate::explain::fate::Fate;
use crate::explain::past_horizon::Threat;
use crate::explain::whole_tree::{Fan, Node, WholeTree};
use crate::gui::draw::occupancy::{Cover, Occupancy, around};
use crate::gui::draw::text::{LINE, SMALL, fitted, small_size, text_width};
use crate::gui::draw::theme::Palette;
use crate::gui::draw::{Figure, Pen, Signal, band};
use crate::plants::world::World;

const FIRST_MOVE_RADIUS: f32 = 9.0;

#[derive(Clone, Copy)]
pub struct Branches<'a> {
    pub world: &'a World,
    pub tree: &'a WholeTree,
    pub layout: &'a Layout,
    pub attitude: Attitude,
    /// The losses that lie past the horizon.
    pub threats: &'a [Threat],
    pub palette: &'a Palette,
}

impl Branches<'_> {
    /// Draws the tree. Returns the figure, and the place of each node's words where it has any.
    pub fn figure(&self) -> (Figure, Vec<Option<Rect>>) {
        let (mut figure, nodes) = (Figure::new(self.layout.bounds), &self.tree.nodes);
        let mut taken = Occupancy::within(self.layout.bounds.shrink(1.0));
        for (id, fan) in nodes.iter().enumerate().filter_map(|(id, node)| Some((id, node.fan.as_ref()?))) {
            self.fan(id, fan, &mut figure, &mut taken);
        }
        for (id, node) in nodes.iter().enumerate().skip(1) {
            let points = self.edge(id);
            taken.add_line(
                &points,
                1.0,
                if self.tree.has_every_node && node.parent != Some(0) { Cover::Never } else { Cover::Reluctantly },
            );
            figure.path(points, self.pen(node));
        }
        (0..nodes.len()).for_each(|id| taken.add(self.node_rect(id), Cover::Never));
        self.past_the_horizon(&mut figure, &mut taken);
        (0..nodes.len()).for_each(|id| self.node(id, &mut figure));

        // The first events and the line have their words before any other node takes the room.
        let mut order = Vec::from_iter(0..nodes.len());
        sort_by_key(&mut order, |&id| (nodes[id].parent != Some(0), !nodes[id].is_on_the_line, nodes[id].depth()));
        let mut places = vec![None; nodes.len()];
        for id in order {
            places[id] = self.words(id, &mut figure, &mut taken);
        }
        nodes
            .iter()
            .enumerate()
            .filter(|(_, node)| node.skipped > 0)
            .for_each(|(id, _)| self.gap(id, &mut figure, &mut taken));
        (figure, places)
    }

    /// Says how many events are left out before a node, beside the edge that stands for them.
    fn gap(&self, id: usize, figure: &mut Figure, taken: &mut Occupancy) {
        let (node, at) = (&self.tree.nodes[id], self.layout.nodes[id]);
        let above = node.parent.map_or(at, |parent| self.layout.nodes[parent]);
        let edge = Rect::from_pos(pos2(above.x, above.y.midpoint(at.y))).expand(3.0);
        let text = format!("{} more", node.skipped);
        if let Some(place) = taken.take(around(edge, small_size(&text), -Vec2::X, &[2.0, 10.0])) {
            figure.text(place.center(), Align2::CENTER_CENTER, SMALL, self.palette.faint, text);
        }
    }

    fn is_legal(&self, node: &Node) -> bool {
        node.situation.as_ref().is_none_or(|situation| self.world.is_legal(situation.state()))
    }

    /// Whether the deciding line ends at `node`, in a breach or a dead end.
    fn ends_a_loss(&self, node: &Node) -> bool {
        node.is_on_the_line
            && node.path.len() == self.tree.line.len()
            && node.fate == Fate::PrunedByBoth
            && node.fan.is_none()
    }

    fn is_a_first_move(&self, node: &Node) -> bool {
        node.parent == Some(0) && node.event().is_some_and(|event| self.world.is_controllable(event))
    }

    fn ink(&self, fate: Fate) -> Color32 {
        Signal::of(fate, self.attitude).map_or(self.palette.faint, |signal| signal.colour(self.palette))
    }

    /// The threat that the drawn line leads to.
    fn threat(&self) -> Option<&Threat> {
        self.threats.iter().find(|threat| threat.line.events == self.tree.line)
    }

    fn pen(&self, node: &Node) -> Pen {
        let is_a_move = node.path.last().is_some_and(|&event| self.world.is_controllable(event));
        let width = match () {
            () if node.is_on_the_line => 3.2,
            () if self.is_a_first_move(node) => 2.4,
            () => 1.5,
        };
        let is_prominent = node.is_on_the_line || self.is_a_first_move(node) || node.fate.is_kept_by(self.attitude);
        let colour = self.palette.tint(self.ink(node.fate), if is_prominent { 1.0 } else { 0.5 });
        Pen::solid(width, colour).dashed_if(!is_a_move || node.skipped > 0)
    }

    /// The curve from a node's parent to the node.
    pub fn edge(&self, id: usize) -> Vec<Pos2> {
        const STEPS: u8 = 12;
        let Some(parent) = self.tree.nodes[id].parent else { return Vec::new() };
        let (from, to) = (self.layout.nodes[parent], self.layout.nodes[id]);
        let shares = (0..=STEPS).map(|step| f32::from(step) / f32::from(STEPS));
        if parent > 0 && !self.tree.has_every_node {
            // The line goes down and then across, which keeps it clear of the fan that its parent has.
            let radius = (to.x - from.x).min(12.0);
            let centre = pos2(from.x + radius, to.y - radius);
            let turn = shares.map(|share| centre + Vec2::angled((2.0 - share) * std::f32::consts::FRAC_PI_2) * radius);
            return [from].into_iter().chain(turn).chain([to]).collect();
        }
        let bend = if parent == 0 { BEND } else { (to.x - from.x) * 0.6 };
        let curve = shares.map(|share| pos2(from.x + bend * share, egui::lerp(from.y..=to.y, ease_in_ease_out(share))));
        curve.chain([to]).collect()
    }

    fn radius(&self, id: usize) -> f32 {
        let node = &self.tree.nodes[id];
        match () {
            () if self.is_a_first_move(node) => FIRST_MOVE_RADIUS,
            () if id == 0 || self.ends_a_loss(node) => 7.0,
            () => (self.layout.rows[id].span() * 0.42).clamp(2.5, 5.0),
        }
    }

    pub fn node_rect(&self, id: usize) -> Rect {
        Rect::from_pos(self.layout.nodes[id]).expand(self.radius(id))
    }

    fn node(&self, id: usize, figure: &mut Figure) {
        let (node, at, radius, palette) = (&self.tree.nodes[id], self.layout.nodes[id], self.radius(id), self.palette);
        let ink = if id == 0 { self.ink(node.fate) } else { self.pen(node).colour };
        let is_marked =
            node.situation.as_ref().is_some_and(|own| self.is_legal(node) && self.world.is_marked(own.state()));
        match Signal::of(node.fate, self.attitude) {
            Some(signal) if self.is_a_first_move(node) || id == 0 || self.ends_a_loss(node) => {
                signal.draw(figure, at, radius, palette)
            }
            _ if !self.is_legal(node) => figure.rect(self.node_rect(id), 0.0, palette.bad, Pen::NONE),
            _ if is_marked && radius > 3.5 => {
                figure.circle(at, radius, palette.screen, Pen::solid(1.2, ink));
                figure.dot(at, radius - 2.2, ink);
            }
            _ => figure.dot(at, radius - 0.5, ink),
        }
    }

    /// A fan in three bands. What the attitude does not keep is dim, and so are the conservative's pending futures.
    fn fan(&self, id: usize, fan: &Fan, figure: &mut Figure, taken: &mut Occupancy) {
        const STEPS: u8 = 16;
        let (layout, palette, futures) = (self.layout, self.palette, &fan.futures);
        let (from, end) = (layout.nodes[id], layout.ends[id]);
        let xs = (0..=STEPS).map(|step| egui::lerp(from.x..=end, f32::from(step) / f32::from(STEPS)));
        let bands = [
            (futures.safe, Cost::Zero),
            (futures.pending, Cost::Undecided),
            (futures.illegal + futures.dead_ends, Cost::Infinite),
        ];
        // A share that is not nothing is never drawn too thin to see.
        let thickness = |count: f64| {
            if count > 0.0 { ((count / futures.total()) as f32).max(2.5 / layout.breadths[id].max(10.0)) } else { 0.0 }
        };
        let (mut above, whole) = (0.0, bands.iter().map(|band| thickness(band.0)).sum::<f32>());
        for (count, cost) in bands.into_iter().filter(|&(count, _)| count > 0.0 && from.x < end) {
            let shares = [above, above + thickness(count) / whole];
            let edges = xs.clone().map(|x| shares.map(|share| pos2(x, egui::lerp(layout.fan_at(id, x), share))));
            let is_distrusted = cost == Cost::Undecided && self.attitude == Attitude::Conservative;
            let strength = if fan.fate.is_kept_by(self.attitude) && !is_distrusted { 1.0 } else { 0.3 };
            band::draw(edges.collect(), cost, strength, figure, palette);
            above = shares[1];
        }
        xs.clone().zip(xs.skip(1)).for_each(|(left, right)| {
            taken.add(Rect::from_x_y_ranges(left..=right, layout.fan_at(id, right)), Cover::Never)
        });
        let count = futures.short();
        let left = if end + 10.0 + small_size(&count).x < layout.horizon { end } else { layout.horizon };
        let place = Align2::LEFT_CENTER.anchor_size(pos2(left + 6.0, from.y), small_size(&count));
        taken.add(place, Cover::Never);
        figure.text(place.left_center(), Align2::LEFT_CENTER, SMALL, palette.faint, count);
    }

    /// The rest of a line that loses where the window can't see it.
    fn past_the_horizon(&self, figure: &mut Figure, taken: &mut Occupancy) {
        let (layout, palette) = (self.layout, self.palette);
        let last = self.tree.nodes.iter().rposition(|node| node.is_on_the_line && node.depth() == self.tree.window);
        let Some((threat, last)) = self.threat().zip(last) else { return };
        let (from, to) = (layout.nodes[last], pos2(layout.bounds.right() - 22.0, layout.nodes[last].y));
        let pen = Pen::solid(2.0, palette.bad);
        figure.segment(from, to, pen.dashed_if(true));
        figure.rect(Rect::from_pos(to).expand(8.0), 2.0, palette.screen, Pen::solid(1.5, palette.bad));
        for rise in [4.0, -4.0] {
            figure.segment(to - vec2(4.0, rise), to + vec2(4.0, rise), pen);
        }
        taken.add(Rect::from_two_pos(from, to).expand2(vec2(0.0, 8.0)).with_max_x(to.x + 8.0), Cover::Never);
        let text = format!("lost at {}", threat.seen_from);
        let text = if text_width(&text, SMALL) < layout.bounds.right() - layout.horizon - 6.0 {
            text
        } else {
            format!("at {}", threat.seen_from)
        };
        let spot = |side: f32| {
            Rect::from_center_size(
                pos2(layout.horizon.midpoint(layout.bounds.right()), to.y + side * 18.0),
                small_size(&text),
            )
        };
        if let Some(place) = taken.take([1.0, -1.0].map(spot)) {
            figure.text(place.center(), Align2::CENTER_CENTER, SMALL, palette.bad, text);
        }
    }

    /// The forms of a node's words from the best down, each with whether it may lie across the horizon.
    fn forms(&self, id: usize) -> Vec<(String, bool)> {
        let (node, label) = (&self.tree.nodes[id], &self.tree.nodes[id].label);
        let is_threatened =
            |event: Event| node.depth() == 1 && self.threats.iter().any(|threat| threat.event == Some(event));
        let words =
            if node.event().is_some_and(is_threatened) { format!("⚠ {}", label.words) } else { label.words.clone() };
        let has_a_row = !self.tree.has_every_node || node.parent == Some(0);
        let (is_the_papers, may_cross) = (label.latex.is_some() && id > 0, !self.tree.has_every_node);
        let with_its_symbol = (is_the_papers && has_a_row).then(|| (format!("{words} {}", label.symbol), false));
        let shorter = match is_the_papers {
            true => vec![label.symbol.clone()],
            false => Vec::from_iter(
                [180.0, 140.0, 110.0, 80.0, 50.0]
                    .into_iter()
                    .filter(|&width| width < text_width(&words, SMALL))
                    .map(|width| fitted(&words, width)),
            ),
        };
        let either_way = |form: String| [(form.clone(), false), (form, may_cross)];
        with_its_symbol.into_iter().chain([words].into_iter().chain(shorter).flat_map(either_way)).collect()
    }

    /// Where words of `size` may go: above the node, and as near to it as its edge and its fan allow.
    fn spots(&self, id: usize, size: Vec2) -> Vec<Rect> {
        let (layout, at, node) = (self.layout, self.layout.nodes[id], &self.tree.nodes[id]);
        let Some(parent) = node.parent.filter(|&parent| parent == 0 || !self.tree.has_every_node) else {
            if id == 0 {
                let below =
                    |rise: f32| Align2::LEFT_CENTER.anchor_size(pos2(layout.bounds.left() + 4.0, at.y + rise), size);
                return vec![below(17.0), below(-17.0)];
            }
            // Words on only some of the nodes in a crowd could not be told from their neighbours'.
            return match (layout.rows[id].span() > LINE || node.is_on_the_line, at.x < layout.horizon) {
                (false, _) => Vec::new(),
                (true, true) => around(self.node_rect(id), size, vec2(-1.0, -1.0), &[2.0]).collect(),
                (true, false) => around(self.node_rect(id), size, Vec2::X, &[2.0]).take(1).collect(),
            };
        };
        let (start, radius) = (layout.nodes[parent].x + if parent == 0 { BEND * 0.6 } else { 7.0 }, self.radius(id));
        let above = |left: f32| {
            let fan =
                node.fan.as_ref().map_or(at.y, |_| layout.fan_at(id, left + size.x + 12.0).min.min(at.y - LINE / 2.0));
            let is_over_the_node = left + size.x >= at.x - radius;
            let bottom = fan.min(at.y - if is_over_the_node { radius } else { 2.0 }) - 1.5;
            Align2::LEFT_BOTTOM.anchor_size(pos2(left, bottom), size)
        };
        let end =
            if self.tree.has_every_node || at.x >= layout.horizon { at.x - radius - 2.0 } else { layout.horizon - 4.0 };
        let within = Some((at.x - 14.0).min(end - size.x)).filter(|&left| left >= start);
        let beside = Align2::RIGHT_CENTER.anchor_size(pos2(layout.nodes[parent].x - 7.0, at.y - LINE / 4.0), size);
        let has_room_beside = parent > 0 && beside.left() > layout.nodes[0].x + BEND;
        within.map(above).into_iter().chain(has_room_beside.then_some(beside)).chain([above(start)]).collect()
    }

    fn words(&self, id: usize, figure: &mut Figure, taken: &mut Occupancy) -> Option<Rect> {
        let (node, palette) = (&self.tree.nodes[id], self.palette);
        let crosses_the_horizon = |spot: &Rect| spot.x_range().contains(self.layout.horizon);
        let (place, text) = self.forms(id).into_iter().find_map(|(form, may_cross)| {
            let spots = self.spots(id, small_size(&form)).into_iter();
            Some((taken.take(spots.filter(|spot| may_cross || !crosses_the_horizon(spot)))?, form))
        })?;
        if crosses_the_horizon(&place) {
            figure.rect(place, 3.0, palette.screen, Pen::NONE);
        }
        let own = if node.situation.is_some() && id > 0 { palette.text } else { palette.faint };
        let colour = node.label.aircraft.filter(|_| id > 0).map_or(own, |number| palette.aircraft(number));
        figure.text(place.left_center(), Align2::LEFT_CENTER, SMALL, colour, text);
        Some(place)
    }
}
