//! The whole lookahead tree as a figure, once for each attitude, with the horizon across it.

use egui::{Align2, Color32, Pos2, Rangef, Rect, Vec2, pos2, vec2};

use super::depth_axis::DepthAxis;
use super::figure::{Figure, Pen, shortened, text_width};
use super::pruning::{Projection, Pruning};
use super::theme::Palette;
use crate::base::text::capitalised;
use crate::base::{Attitude, Event};
use crate::explain::past_horizon::Threat;
use crate::explain::whole_tree::{Fate, Heading, Node, WholeTree};
use crate::plants::world::World;

const TITLE_HEIGHT: f32 = 24.0;
const AXIS_HEIGHT: f32 = 20.0;
const TEXT: f32 = 11.5;

/// Where the parts of the picture go.
pub struct Sheet {
    pub bounds: Rect,
    /// The first events' names, which both copies share.
    pub headings: Rect,
    /// Where each attitude's tree goes.
    pub copies: Vec<(Attitude, Rect)>,
}

impl Sheet {
    pub fn within(bounds: Rect, attitudes: &[Attitude]) -> Self {
        let inner = bounds.shrink(5.0);
        let (headings, rest) = inner.split_left_right_at_x(inner.left() + (inner.width() * 0.17).clamp(112.0, 150.0));
        let width = (rest.width() + 6.0) / attitudes.len() as f32;
        let copy = |index: u8| {
            Rect::from_min_size(rest.min + vec2(f32::from(index) * width, 0.0), vec2(width - 6.0, rest.height()))
        };
        Self { bounds, headings, copies: attitudes.iter().copied().zip((0..).map(copy)).collect() }
    }

    pub fn title(copy: Rect) -> Rect {
        copy.with_max_y(copy.top() + TITLE_HEIGHT)
    }

    /// The breadth of the tree.
    pub fn rows(&self) -> Rangef {
        Rangef::new(self.headings.top() + TITLE_HEIGHT + AXIS_HEIGHT, self.headings.bottom() - 4.0)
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
    pub whole_tree: &'a WholeTree,
    pub sheet: &'a Sheet,
    /// N as it is drawn, which follows the slider smoothly.
    pub window: f32,
    /// The attitude of the supervisor in charge, if it has one.
    pub in_charge: Option<Attitude>,
    /// Whether attitudes have been taught. Until then the tree is only kept or pruned.
    pub has_attitudes: bool,
    pub threats: &'a [Threat],
    /// The move being explained, and the line that explains it.
    pub subject: Option<Event>,
    pub lit_line: &'a [Event],
    pub pointed_at: Option<usize>,
    pub growth: Option<Growth<'a>>,
}

impl Scene<'_> {
    pub fn projection(&self, copy: Rect) -> Projection {
        let root = self.whole_tree.zoom.len() as f32;
        let axis =
            DepthAxis { x: Rangef::new(copy.left() + 12.0, copy.right() - 8.0), root, window: self.window.max(root) };
        let mut projection = Projection { axis, rows: self.sheet.rows(), shift: 0.0 };
        if let Some(Growth { earlier, branch, progress }) = self.growth {
            let (span, rows) = (&earlier.nodes[branch].span, projection.rows);
            let ends = [(span.start, rows.min), (span.end, rows.max)];
            let [min, max] = ends.map(|(share, last)| egui::lerp(egui::lerp(rows, share)..=last, progress));
            projection.rows = Rangef::new(min, max);
            projection.shift = 1.0 - progress;
        }
        projection
    }

    /// The headings, and each copy's frame and axis.
    pub fn backdrop(&self, palette: &Palette) -> Figure {
        let mut figure = Figure::new(self.sheet.bounds);
        for &(attitude, copy) in &self.sheet.copies {
            self.frame(attitude, copy, &mut figure, palette);
        }
        let top = pos2(self.sheet.headings.right() - 6.0, self.sheet.rows().min - AXIS_HEIGHT / 2.0);
        figure.text(top, Align2::RIGHT_CENTER, 10.5, palette.faint, "events ahead");
        self.whole_tree.headings.iter().for_each(|heading| self.heading(heading, &mut figure, palette));
        figure
    }

    /// One attitude's tree, which may spill out of its bounds while it grows.
    pub fn tree(&self, attitude: Attitude, copy: Rect, palette: &Palette) -> Figure {
        let mut figure = Figure::new(copy.with_min_y(self.sheet.rows().min - 3.0).shrink(1.0));
        let projection = self.projection(copy);
        let pruning = Pruning { world: self.world, attitude, has_attitudes: self.has_attitudes, palette };
        if let Some(Growth { earlier, branch, progress }) = self.growth {
            let span = &earlier.nodes[branch].span;
            let height = projection.rows.span() / (span.end - span.start);
            let top = projection.rows.min - span.start * height;
            let around = Projection { rows: Rangef::new(top, top + height), shift: -progress, ..projection };
            let is_left_behind = |node: &Node| !span.contains(&node.middle()) || node.depth == 0;
            pruning.draw(earlier, around, 1.0 - progress, is_left_behind, &mut figure);
        }
        pruning.draw(self.whole_tree, projection, 1.0, |_| true, &mut figure);
        if self.growth.is_none() {
            self.highlights(attitude, projection, &mut figure, palette);
        }
        if attitude == Attitude::Optimistic && self.growth.is_none() {
            self.past_the_horizon(projection, copy, &mut figure, palette);
        }
        self.first_moves(attitude, projection, &mut figure, palette);
        figure
    }

    pub fn heading_rect(&self, heading: &Heading) -> Rect {
        let span = &self.whole_tree.nodes[heading.node].span;
        let rows = self.projection(self.sheet.copies[0].1).rows;
        Rect::from_x_y_ranges(self.sheet.headings.x_range(), egui::lerp(rows, span.start)..=egui::lerp(rows, span.end))
    }

    fn frame(&self, attitude: Attitude, copy: Rect, figure: &mut Figure, palette: &Palette) {
        let (axis, rows) = (self.projection(copy).axis, self.sheet.rows());
        let is_in_charge = self.in_charge == Some(attitude);
        let edge = if is_in_charge { Pen::solid(1.5, palette.accent) } else { Pen::solid(1.0, palette.raised) };
        let horizon = axis.x_of(axis.window);
        figure.bar(Rect::from_min_max(pos2(horizon, rows.min - 3.0), copy.max), palette.tint(palette.raised, 0.5));
        figure.rect(copy, 5.0, Color32::TRANSPARENT, edge);

        let title = Sheet::title(copy).shrink2(vec2(8.0, 0.0));
        let name = match self.sheet.copies.len() {
            _ if !self.has_attitudes => "The lookahead tree".to_owned(),
            1 => format!("Plain, {attitude}"),
            _ => capitalised(&attitude.to_string()),
        };
        let (summary, colour) = self.summary(attitude, palette);
        let has_room = title.width() > text_width(&format!("{name} (in charge) {summary}"), 12.5);
        let name = if is_in_charge && has_room && self.has_attitudes { format!("{name} (in charge)") } else { name };
        let room = title.width() - text_width(&name, 13.5);
        figure.bold_text(
            title.left_center(),
            Align2::LEFT_CENTER,
            12.0,
            if is_in_charge { palette.accent } else { palette.faint },
            name,
        );

        let forms = [summary.as_str(), summary.trim_start_matches("enables ")];
        let summary = forms.into_iter().find(|form| text_width(form, TEXT) < room).unwrap_or_default();
        figure.text(title.right_center(), Align2::RIGHT_CENTER, TEXT, colour, summary);

        let label_y = rows.min - AXIS_HEIGHT / 2.0 - 2.0;
        for depth in axis.ticks(17.0) {
            let x = axis.x_of(depth.into());
            figure.segment(
                pos2(x, rows.min - 3.0),
                pos2(x, rows.max),
                Pen::solid(1.0, palette.tint(palette.raised, 0.7)),
            );
            figure.text(pos2(x, label_y), Align2::CENTER_CENTER, 10.0, palette.faint, depth.to_string());
        }
        figure.segment(pos2(horizon, label_y), pos2(horizon, copy.bottom()), Pen::solid(2.0, palette.text));
        figure.plate(
            pos2(horizon, label_y),
            Align2::CENTER_CENTER,
            11.0,
            palette.text,
            palette.panel,
            format!("N = {}", self.whole_tree.window),
        );
    }

    fn summary(&self, attitude: Attitude, palette: &Palette) -> (String, Color32) {
        let moves = || self.whole_tree.headings.iter().filter(|heading| self.world.is_controllable(heading.event));
        let kept = moves().filter(|heading| self.whole_tree.nodes[heading.node].fate.is_kept_by(attitude));
        let enabled: usize = kept.map(|heading| heading.events).sum();
        let is_unknown = |node: usize| self.whole_tree.nodes[node].fate == Fate::NotWorkedOut;
        match (
            self.whole_tree.nodes[0].fate.is_kept_by(attitude),
            self.whole_tree.zoom.is_empty(),
            moves().map(|heading| heading.events).sum(),
        ) {
            _ if is_unknown(0) || moves().any(|heading| is_unknown(heading.node)) => {
                ("not worked out".to_owned(), palette.faint)
            }
            (false, true, _) => ("error".to_owned(), palette.bad),
            (false, false, _) => ("pruned".to_owned(), palette.bad),
            (true, false, _) => ("kept".to_owned(), palette.text),
            (true, true, 0_usize) => ("no move yet".to_owned(), palette.faint),
            (true, true, all) => (format!("enables {enabled} of {all}"), palette.text),
        }
    }

    fn heading(&self, heading: &Heading, figure: &mut Figure, palette: &Palette) {
        let rect = self.heading_rect(heading);
        if rect.height() < 9.0 {
            return;
        }
        let is_a_move = self.world.is_controllable(heading.event);
        let is_threatened =
            self.whole_tree.zoom.is_empty() && self.threats.iter().any(|threat| threat.event == Some(heading.event));
        let sign = match self.whole_tree.nodes[heading.node].fate {
            _ if is_threatened => "⚠",
            Fate::KeptOnTrust if is_a_move && self.sheet.copies.len() > 1 => "≠",
            _ => "",
        };
        let size = (rect.height() - 1.0).min(TEXT);
        if self.whole_tree.zoom.is_empty() && self.subject == Some(heading.event) {
            let plate = Rect::from_center_size(rect.center(), vec2(rect.width() - 2.0, rect.height().min(20.0)));
            figure.rect(plate, 4.0, palette.raised, Pen::NONE);
        }
        let words = &heading.label.words;
        let room = rect.width() - if sign.is_empty() { 8.0 } else { 20.0 };
        let fits = (2..=words.chars().count().max(2))
            .rev()
            .map(|most| shortened(words, most))
            .find(|text| text_width(text, size) <= room);
        let ink = if is_a_move { palette.text } else { palette.faint };
        figure.text(rect.right_center() - vec2(6.0, 0.0), Align2::RIGHT_CENTER, size, ink, fits.unwrap_or_default());
        figure.bold_text(rect.left_center() + vec2(3.0, 0.0), Align2::LEFT_CENTER, size + 1.0, palette.unsure, sign);
    }

    fn first_moves(&self, attitude: Attitude, projection: Projection, figure: &mut Figure, palette: &Palette) {
        for heading in self.whole_tree.headings.iter().filter(|heading| self.world.is_controllable(heading.event)) {
            let node = &self.whole_tree.nodes[heading.node];
            let radius = ((node.span.end - node.span.start) * projection.rows.span() * 0.45).min(7.5);
            if node.fate != Fate::NotWorkedOut && radius > 2.5 {
                let is_kept = node.fate.is_kept_by(attitude);
                let fill = if is_kept { palette.good } else { palette.fate(node.fate) };
                figure.verdict(projection.of(node), radius, is_kept, fill, palette.screen);
            }
        }
    }

    fn highlights(&self, attitude: Attitude, projection: Projection, figure: &mut Figure, palette: &Palette) {
        let points = |path: &[Event]| -> Vec<Pos2> {
            self.whole_tree.along(path).into_iter().map(|id| projection.of(&self.whole_tree.nodes[id])).collect()
        };
        match self.pointed_at {
            Some(node) => {
                figure.path(points(&self.whole_tree.path_to(node)), Pen::solid(2.5, palette.accent));
                figure.circle(
                    projection.of(&self.whole_tree.nodes[node]),
                    6.0,
                    Color32::TRANSPARENT,
                    Pen::solid(2.0, palette.accent),
                );
            }
            None if self.in_charge.is_none_or(|in_charge| in_charge == attitude) && !self.lit_line.is_empty() => {
                figure.path(self.course(self.lit_line, projection), Pen::solid(2.0, palette.text.gamma_multiply(0.75)));
            }
            None => {}
        }
    }

    /// The points through the nodes along `path`, and then straight on to the depth of its end.
    fn course(&self, path: &[Event], projection: Projection) -> Vec<Pos2> {
        let mut points: Vec<Pos2> =
            self.whole_tree.along(path).into_iter().map(|id| projection.of(&self.whole_tree.nodes[id])).collect();
        if let Some(&last) = points.last() {
            let end = projection.axis.x_of((path.len() as f32).min(projection.axis.end()));
            points.push(pos2(end.max(last.x), last.y));
        }
        points
    }

    fn past_the_horizon(&self, projection: Projection, copy: Rect, figure: &mut Figure, palette: &Palette) {
        let mut captioned: Vec<f32> = Vec::new();
        for threat in self.threats {
            let course = self.course(&threat.line.events, projection);
            let Some((&end, within)) = course.split_last() else { continue };
            let at_the_horizon = pos2(projection.axis.x_of(projection.axis.window).min(end.x), end.y);
            let faint = palette.tint(palette.bad, 0.8);
            let is_in_sight = threat.line.events.len() as f32 <= projection.axis.end();
            figure.path([within, &[at_the_horizon]].concat(), Pen::solid(2.2, faint));
            figure.segment(at_the_horizon, end, Pen::solid(1.8, faint).dashed_if(true));
            if is_in_sight {
                figure.verdict(end, 6.0, false, faint, palette.screen);
            } else {
                figure.arrowhead(end + vec2(4.0, 0.0), Vec2::X, 9.0, faint);
            }
            // Clear of the line's end, and of its first move's mark.
            let first_move = course.get(1).map_or(end.y, |at| at.y.clamp(end.y - 17.0, end.y + 17.0));
            let above = end.y.min(first_move) - 17.0;
            let below = end.y.max(first_move) + 17.0;
            let y = if below + 9.0 < projection.rows.max { below } else { above };
            // In a narrow picture a caption covers much of the tree, so it is not repeated.
            let gap = if copy.width() < 300.0 { f32::INFINITY } else { 18.0 };
            if captioned.iter().all(|other| (other - y).abs() > gap) {
                figure.plate(
                    pos2(copy.right() - 4.0, y),
                    Align2::RIGHT_CENTER,
                    11.0,
                    palette.bad,
                    palette.screen,
                    threat.caption(),
                );
                captioned.push(y);
            }
        }
    }
}
