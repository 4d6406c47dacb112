//! The two copies of the tree: their frames and titles, the rows on which they differ, and the slide from tick to tick.

use egui::{Align2, Color32, Pos2, Rangef, Rect, pos2, vec2};

use super::branches::Branches;
use super::layout::{Layout, ROW};
use crate::base::text::capitalised;
use crate::base::{Attitude, Cost, Plant};
use crate::explain::fate::Fate;
use crate::explain::past_horizon::Threat;
use crate::explain::whole_tree::WholeTree;
use crate::gui::draw::key::Sample;
use crate::gui::draw::text::{SMALL, bold_width, text_width};
use crate::gui::draw::theme::Palette;
use crate::gui::draw::{Figure, Pen, Signal};
use crate::plants::world::World;

const TITLE_HEIGHT: f32 = 46.0;
const TITLE: f32 = 15.0;
/// The gap between the copies, in which a sign marks each row on which they differ.
const GUTTER: f32 = 12.0;
/// The least width of a copy. Where two do not fit side by side, one goes above the other.
const LEAST_WIDTH: f32 = 220.0;

/// Where each attitude's copy goes.
pub struct Sheet {
    pub copies: Vec<(Attitude, Rect)>,
}

impl Sheet {
    pub fn within(bounds: Rect, attitudes: &[Attitude]) -> Self {
        let count = attitudes.len() as f32;
        let along = if bounds.width() < count * LEAST_WIDTH { vec2(0.0, 1.0) } else { vec2(1.0, 0.0) };
        let stride = along * (bounds.size() + vec2(GUTTER, GUTTER)) / count;
        let copy = |index: u8| {
            Rect::from_min_size(bounds.min + stride * f32::from(index), bounds.size() - stride * (count - 1.0))
        };
        Self { copies: attitudes.iter().copied().zip((0..).map(copy)).collect() }
    }

    pub fn holds_two(bounds: Rect) -> bool {
        bounds.width() >= 2.0 * LEAST_WIDTH || bounds.height() >= 2.0 * Self::height_for(5)
    }

    pub fn title(copy: Rect) -> Rect {
        copy.with_max_y(copy.top() + TITLE_HEIGHT)
    }

    pub fn body(copy: Rect) -> Rect {
        copy.with_min_y(copy.top() + TITLE_HEIGHT)
    }

    pub fn height_for(rows: u16) -> f32 {
        TITLE_HEIGHT + 8.0 + f32::from(rows.max(4)) * ROW
    }

    /// How many nodes with words on them fit one above another.
    pub fn rows(&self) -> u16 {
        ((Self::body(self.copies[0].1).height() - 8.0) / ROW) as u16
    }
}

/// The tree on its way from being one branch of the last.
#[derive(Clone, Copy)]
pub struct Growth<'a> {
    pub earlier: &'a WholeTree,
    /// The node of that branch in the earlier tree.
    pub branch: usize,
    /// How far the branch has grown, from 0 to 1.
    pub progress: f32,
}

pub struct Scene<'a> {
    pub world: &'a World,
    pub tree: &'a WholeTree,
    pub sheet: &'a Sheet,
    /// The attitude of the supervisor in charge, if it has one.
    pub in_charge: Option<Attitude>,
    /// Whether attitudes have been taught. Until then the tree is only kept or pruned.
    pub has_attitudes: bool,
    pub threats: &'a [Threat],
    /// The child of the root whose move is being explained or pointed at.
    pub lit: Option<usize>,
    pub growth: Option<Growth<'a>>,
    pub palette: &'a Palette,
}

impl Scene<'_> {
    pub fn layout(&self, copy: Rect) -> Layout {
        Layout::of(self.tree, Sheet::body(copy))
    }

    pub fn branches<'a>(&'a self, attitude: Attitude, layout: &'a Layout) -> Branches<'a> {
        Branches { world: self.world, tree: self.tree, layout, attitude, threats: self.threats, palette: self.palette }
    }

    /// The first moves that only the optimist enables.
    fn disputed(&self) -> impl Iterator<Item = usize> {
        (0..self.tree.nodes.len()).filter(|&id| {
            let node = &self.tree.nodes[id];
            let is_a_move = node.path.last().is_some_and(|&event| self.world.is_controllable(event));
            self.sheet.copies.len() > 1 && node.parent == Some(0) && is_a_move && node.fate == Fate::KeptOnTrust
        })
    }

    /// One copy's frame, title and horizon.
    pub fn backdrop(&self, attitude: Attitude, copy: Rect, layout: &Layout) -> Figure {
        let (mut figure, palette) = (Figure::new(copy), self.palette);
        figure.rect(copy, 8.0, palette.screen, Pen::NONE);
        let body = layout.bounds.shrink(2.0);
        figure.rect(body.with_min_x(layout.horizon), 4.0, palette.tint(palette.raised, 0.45), Pen::NONE);
        if let Some(lit) = self.lit.filter(|_| self.growth.is_none()) {
            let colour = self.tree.nodes[lit].label.aircraft.map_or(palette.accent, |number| palette.aircraft(number));
            let band = Rect::from_x_y_ranges(body.x_range(), layout.spans[lit]);
            figure.rect(band, 6.0, colour.gamma_multiply(0.1), Pen::solid(1.0, colour.gamma_multiply(0.45)));
        }
        figure.segment(
            pos2(layout.horizon, body.top()),
            pos2(layout.horizon, body.bottom()),
            Pen::solid(2.0, palette.faint),
        );
        let is_in_charge = self.in_charge == Some(attitude) && self.has_attitudes;
        let edge = if is_in_charge { Pen::solid(2.0, palette.accent) } else { Pen::solid(1.0, palette.raised) };
        figure.rect(copy.shrink(1.0), 8.0, Color32::TRANSPARENT, edge);
        self.title(attitude, Sheet::title(copy).shrink2(vec2(10.0, 6.0)), layout.horizon, &mut figure);
        figure
    }

    fn title(&self, attitude: Attitude, room: Rect, horizon: f32, figure: &mut Figure) {
        let (palette, root) = (self.palette, self.tree.nodes[0].fate);
        let name = match self.sheet.copies.len() {
            _ if !self.has_attitudes => "The lookahead tree".to_owned(),
            1 => format!("Plain, {attitude}"),
            _ => capitalised(&attitude.to_string()),
        };
        let first_that_fits = |forms: &[&str], width: f32| {
            forms.iter().find(|form| text_width(form, SMALL) <= width).map_or(String::new(), |&form| form.to_owned())
        };
        let (summary, colour) = self.summary(attitude);
        let summary = first_that_fits(
            &[&summary, summary.trim_start_matches("enables ")],
            room.width() - bold_width(&name, TITLE) - 8.0,
        );
        figure.text(room.right_top() + vec2(0.0, 2.0), Align2::RIGHT_TOP, SMALL, colour, summary);
        let colour = if self.in_charge == Some(attitude) { palette.accent } else { palette.text };
        figure.bold_text(room.left_top(), Align2::LEFT_TOP, TITLE, colour, name);

        let is_broken = self.tree.nodes[0].situation.as_ref().is_some_and(|own| !self.world.is_legal(own.state()));
        let outlook: &[&str] = match (attitude, root) {
            _ if !self.has_attitudes => &[],
            _ if is_broken => &["a rule is broken"],
            (_, Fate::PrunedByBoth) => &["a failure can be forced from here", "a failure can be forced"],
            (Attitude::Optimistic, _) => &["trusts what it can’t see", "trusts the unseen"],
            (Attitude::Conservative, Fate::KeptOnTrust) => &["sees no sure way to safety", "nothing is proved"],
            (Attitude::Conservative, _) => &["distrusts what it can’t see", "distrusts the unseen"],
        };
        let window = format!("N = {}", self.tree.window);
        let outlook = first_that_fits(outlook, horizon - bold_width(&window, SMALL) / 2.0 - 8.0 - room.left());
        figure.text(room.left_bottom() + vec2(0.0, 2.0), Align2::LEFT_BOTTOM, SMALL, palette.faint, outlook);
        figure.bold_text(pos2(horizon, room.bottom() + 5.0), Align2::CENTER_BOTTOM, SMALL, palette.text, window);
    }

    fn summary(&self, attitude: Attitude) -> (String, Color32) {
        let (tree, palette, root) = (self.tree, self.palette, self.tree.nodes[0].fate);
        let enabled = tree.moves.iter().filter(|(_, fate)| fate.is_kept_by(attitude)).count();
        let colour = Signal::of(root, attitude).map_or(palette.faint, |signal| signal.colour(palette));
        let text = match tree.moves.len() {
            _ if root == Fate::NotWorkedOut || tree.moves.iter().any(|(_, fate)| *fate == Fate::NotWorkedOut) => {
                return ("not worked out".to_owned(), palette.faint);
            }
            _ if tree.zoom.wider().is_some() => if root.is_kept_by(attitude) { "kept" } else { "pruned" }.to_owned(),
            0 if root.is_kept_by(attitude) => return ("no move yet".to_owned(), palette.faint),
            0 => "can’t go on".to_owned(),
            all if root.is_kept_by(attitude) => return (format!("enables {enabled} of {all}"), palette.text),
            all => format!("enables 0 of {all}"),
        };
        (text, colour)
    }

    /// The signs on the rows where the attitudes differ. They go over both copies.
    pub fn differences(&self) -> Figure {
        let (mut figure, palette) = (Figure::new(Rect::NOTHING), self.palette);
        let [(_, first), (_, second)] = self.sheet.copies[..] else { return figure };
        let layout = self.layout(second);
        let x = if first.top() == second.top() { second.left() - GUTTER / 2.0 } else { second.left() + 9.0 };
        for id in self.disputed().filter(|_| self.growth.is_none()) {
            let at = pos2(x, layout.nodes[id].y);
            figure.dot(at, 9.5, palette.unsure);
            let pen = Pen::solid(1.7, palette.screen);
            for (from, to) in [((-5.0, -2.2), (5.0, -2.2)), ((-5.0, 2.2), (5.0, 2.2)), ((-2.8, 6.0), (2.8, -6.0))] {
                figure.segment(at + from.into(), at + to.into(), pen);
            }
        }
        figure
    }

    /// `settled`, which is the finished tree, as far as it has grown out of the last one.
    pub fn grown(&self, attitude: Attitude, layout: &Layout, settled: Figure) -> Figure {
        let Some(Growth { earlier, branch, progress }) = self.growth else { return settled };
        let before = Layout::of(earlier, layout.bounds);
        let (seed, root) = (before.nodes[branch], layout.nodes[0]);
        let thinness = (before.spans[branch].span() / layout.bounds.height()).max(0.1);
        // The branch's node goes to where the root will be, and the horizon stays.
        let anchor = seed.lerp(root, progress);
        let mapping = |from: Pos2, stretch: f32| {
            let (old, new) =
                (Rangef::new(from.x, layout.horizon.max(from.x + 1.0)), Rangef::new(anchor.x, layout.horizon));
            move |at: Pos2| {
                let x = if at.x < from.x {
                    at.x + anchor.x - from.x
                } else if at.x < old.max {
                    egui::remap(at.x, old, new)
                } else {
                    at.x
                };
                pos2(x, anchor.y + (at.y - from.y) * stretch)
            }
        };
        let scale = egui::lerp(thinness..=1.0, progress);
        let (old, _) =
            Branches { tree: earlier, layout: &before, threats: &[], ..self.branches(attitude, layout) }.figure();
        let mut figure = old.moved(mapping(seed, scale / thinness), (1.0 - progress).powi(2));
        figure.marks.extend(settled.moved(mapping(root, scale), progress * progress).marks);
        figure
    }
}

/// What the signs of a tree mean.
pub fn key(has_attitudes: bool, palette: &Palette) -> Vec<(Sample, &'static str)> {
    let signals = [(Signal::Enabled, "kept"), (Signal::Unproved, "unproved"), (Signal::Disabled, "lost")];
    let signals = signals.into_iter().filter(|&(signal, _)| has_attitudes || signal != Signal::Unproved);
    let fills = [(Cost::Zero, "safe"), (Cost::Undecided, "pending"), (Cost::Infinite, "illegal")];
    (signals.map(|(signal, meaning)| (Sample::Signal(signal), meaning)))
        .chain(fills.map(|(cost, meaning)| (Sample::Futures(cost), meaning)))
        .chain([(Sample::Line(Pen::solid(1.5, palette.faint).dashed_if(true)), "uncontrollable")])
        .collect()
}
