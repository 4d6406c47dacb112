//! A net's places, tokens, transitions and arcs.

use egui::{Align2, Color32, Pos2, Rect, Vec2, vec2};

use super::figure::{Figure, Pen};
use super::key::Sample;
use super::labels::{Label, Labels, Text, leader};
use super::occupancy::Cover;
use super::signal::Signal;
use super::springs;
use super::text::{SMALL, bold_width, shortened};
use super::theme::Palette;
use crate::base::sorting::sort_by_key;
use crate::plants::petri::PetriNet;

/// The radius of a place, where there is room for that.
const RADII: std::ops::RangeInclusive<f32> = 5.0..=16.0;
const MARGIN: Vec2 = vec2(48.0, 38.0);
/// The least room between nodes that lie close. A net that needs more than the pane scrolls.
const SPACING: f32 = 14.0;
/// How far out of sight names are still placed, so that those in sight keep their places during a drag.
const OFF_SCREEN: f32 = 150.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Takes,
    Gives,
    Inhibits,
}

/// The layout of a net, which does not depend on the marking.
pub struct Sketch {
    /// The places and then the transitions, in a unit square.
    spots: Vec<Pos2>,
    /// The size at which the nodes are just far enough apart.
    least: Vec2,
    /// Each arc: the spots of its place and its transition, its kind and its weight.
    arcs: Vec<(usize, usize, Kind, u32)>,
}

/// How one transition stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// The transition lacks tokens or room.
    Inactive,
    /// As `Inactive`, and it never fires under the offline supervisor.
    Dead,
    Enabled,
    Disabled,
    Uncontrollable,
    /// The transition can fire, and the supervisor has not been asked.
    Active,
}

impl Sketch {
    pub fn of(net: &PetriNet) -> Self {
        let by_name: hashbrown::HashMap<&str, usize> =
            net.places.iter().map(|place| place.name.as_str()).zip(0..).collect();
        let mut arcs = Vec::new();
        for (spot, transition) in (net.places.len()..).zip(&net.transitions) {
            for (kind, side) in [
                (Kind::Takes, &transition.takes),
                (Kind::Gives, &transition.gives),
                (Kind::Inhibits, &transition.inhibitors),
            ] {
                arcs.extend(side.iter().map(|(place, &weight)| (by_name[place.as_str()], spot, kind, weight)));
            }
        }
        let own = net.places.iter().map(|place| place.at).chain(net.transitions.iter().map(|transition| transition.at));
        let own: Option<Vec<Pos2>> = own.map(|at| at.map(Pos2::from).filter(|at| at.is_finite())).collect();
        let count = net.places.len() + net.transitions.len();
        let spots =
            own.filter(|spots| nearest(spots, Vec2::ONE).first().is_none_or(|&gap| gap > 1.0)).unwrap_or_else(|| {
                springs::laid_out(
                    count,
                    &Vec::from_iter(arcs.iter().map(|&(place, transition, ..)| [place, transition])),
                )
            });
        let bounds = Rect::from_points(&spots);
        let extent = bounds.size().max(Vec2::splat(1e-3));
        let spots: Vec<Pos2> =
            spots.iter().map(|&spot| (Vec2::splat(0.5) + (spot - bounds.center()) / extent).to_pos2()).collect();
        let gaps = nearest(&spots, extent);
        let least = extent * SPACING / gaps.get(gaps.len() / 2).map_or(f32::INFINITY, |gap| gap.max(1e-3));
        Self { spots, least: least.min(Vec2::splat(20_000.0)), arcs }
    }

    /// The size to draw at: that of `room`, or larger if the net needs more.
    pub fn size(&self, room: Vec2) -> Vec2 {
        (self.least + 2.0 * MARGIN).max(room)
    }

    fn radius(&self, size: Vec2) -> f32 {
        let spacing = SPACING * ((size - 2.0 * MARGIN) / self.least.max(Vec2::splat(1.0))).min_elem();
        (spacing * 0.33).clamp(*RADII.start(), *RADII.end())
    }

    fn centre(&self, spot: usize, size: Vec2) -> Pos2 {
        Rect::from_min_size(Pos2::ZERO, size).shrink2(MARGIN).lerp_inside(self.spots[spot].to_vec2())
    }

    pub fn place_rect(&self, place: usize, size: Vec2) -> Rect {
        Rect::from_pos(self.centre(place, size)).expand(self.radius(size))
    }

    pub fn transition_rect(&self, net: &PetriNet, transition: usize, size: Vec2) -> Rect {
        Rect::from_center_size(self.centre(net.places.len() + transition, size), Vec2::splat(1.6 * self.radius(size)))
    }

    /// The net at `size`. Only the nodes that are `in_sight` get names.
    pub fn figure(
        &self,
        net: &PetriNet,
        tokens: &[u32],
        standings: &[Standing],
        size: Vec2,
        in_sight: Rect,
        palette: &Palette,
    ) -> Figure {
        let (mut figure, radius) = (Figure::new(Rect::from_min_size(Pos2::ZERO, size)), self.radius(size));
        let mut labels = Labels::within(figure.bounds.intersect(in_sight.expand(OFF_SCREEN)));
        let mut names = self.arcs(net.places.len(), standings, size, &mut figure, &mut labels, palette);
        for (spot, (place, &count)) in net.places.iter().zip(tokens).enumerate() {
            let centre = self.centre(spot, size);
            figure.circle(
                centre,
                radius,
                palette.raised,
                Pen::solid(1.5, if count > 0 { palette.accent } else { palette.faint }),
            );
            let is_counted = draw_tokens(&mut figure, centre, radius, count, palette.accent);
            let capacity = place.capacity.map(|most| format!(" ≤{most}")).unwrap_or_default();
            let count_in_words = if is_counted { String::new() } else { format!(" = {count}") };
            let text = Text::small(shortened(&place.name, 20) + &count_in_words + &capacity, palette.text);
            names.push(Name { text, subject: self.place_rect(spot, size), is_live: count > 0 });
        }
        for (number, (transition, &standing)) in net.transitions.iter().zip(standings).enumerate() {
            let subject = self.transition_rect(net, number, size);
            let colour = draw_transition(&mut figure, subject, standing, palette);
            names.push(Name {
                text: Text::small(
                    if standing == Standing::Dead { "⊘ " } else { "" }.to_owned() + &shortened(&transition.name, 20),
                    colour,
                ),
                subject,
                is_live: standing != Standing::Inactive,
            });
        }

        names.retain(|name| labels.figure.bounds.contains(name.subject.center()));
        names.iter().for_each(|name| labels.taken.add(name.subject, Cover::Never));
        sort_by_key(&mut names, |name| !name.is_live);
        // The place for a note on the names that have no room is kept free, so that the note covers none.
        let note = |count: usize| Label::of([Text::small(palette.note_on_hidden(count, "name"), palette.faint)]);
        let corner =
            Align2::LEFT_BOTTOM.align_size_within_rect(note(999).size(), in_sight.intersect(figure.bounds).shrink(4.0));
        labels.taken.add(corner, Cover::Never);
        let mut hidden = 0;
        for Name { text, subject, .. } in names {
            let (colour, label) = (text.colour, Label::of([text]));
            let far = |labels: &mut Labels| labels.put_beside(&label, subject, Vec2::Y, &[10.0, 20.0, 34.0]);
            if labels.put_beside(&label, subject, Vec2::Y, &[1.5]).is_none() {
                match far(&mut labels) {
                    Some(place) => leader(subject, place, Pen::solid(0.7, colour).dashed_if(true), &mut figure),
                    None => hidden += 1,
                }
            }
        }
        if hidden > 0 {
            figure.rect(corner, 3.0, palette.screen, Pen::NONE);
            note(hidden).draw(corner, &mut figure);
        }
        figure.marks.extend(labels.figure.marks);
        figure
    }

    /// Draws the arcs, and returns the weights that are still to be written.
    fn arcs(
        &self,
        places: usize,
        standings: &[Standing],
        size: Vec2,
        figure: &mut Figure,
        labels: &mut Labels,
        palette: &Palette,
    ) -> Vec<Name> {
        let (radius, mut weights) = (self.radius(size), Vec::new());
        for &(place, transition, kind, weight) in &self.arcs {
            let is_active = !matches!(standings[transition - places], Standing::Inactive | Standing::Dead);
            let pen = if is_active {
                Pen::solid(1.6, palette.text)
            } else {
                Pen::solid(1.1, palette.tint(palette.faint, 0.6))
            };
            let (round, square) = (self.centre(place, size), self.centre(transition, size));
            let (from, to) = if kind == Kind::Gives { (square, round) } else { (round, square) };
            // To one side, so that an arc each way shows as two.
            let along = (to - from).normalized();
            let aside = along.rot90() * 2.5;
            let (from, to) = (from + along * radius + aside, to - along * radius + aside);
            figure.segment(from, to, pen);
            if kind == Kind::Inhibits {
                figure.circle(to - along * 3.0, 4.0, palette.screen, pen);
            } else {
                figure.arrowhead(to, along, radius.min(8.0), pen.colour);
            }
            labels.taken.add_line(&[from, to], 0.5, Cover::Never);
            labels.taken.add(Rect::from_pos(to - along * 4.0).expand(4.0), Cover::Never);
            if weight != 1 {
                let subject = Rect::from_pos(from.lerp(to, 0.5)).expand(2.0);
                weights.push(Name {
                    text: Text::bold(weight.to_string(), SMALL, palette.text),
                    subject,
                    is_live: true,
                });
            }
        }
        weights
    }
}

/// Something to write beside a node or an arc.
struct Name {
    text: Text,
    subject: Rect,
    /// Whether it matters in this marking, and so has the first choice of places.
    is_live: bool,
}

/// What the signs of a net mean.
pub fn key() -> Vec<(Sample, &'static str)> {
    vec![
        (Sample::Signal(Signal::Enabled), "enabled"),
        (Sample::Signal(Signal::Disabled), "disabled"),
        (
            Sample::Drawn(14.0, |figure, rect, own| _ = draw_transition(figure, rect, Standing::Uncontrollable, own)),
            "uncontrollable",
        ),
        (
            Sample::Drawn(14.0, |figure, rect, own| _ = draw_transition(figure, rect, Standing::Inactive, own)),
            "can’t fire",
        ),
        (Sample::Drawn(14.0, |figure, rect, own| figure.dot(rect.center(), 4.0, own.accent)), "token"),
    ]
}

/// Returns the colour for the transition's name.
fn draw_transition(figure: &mut Figure, rect: Rect, standing: Standing, palette: &Palette) -> Color32 {
    let (centre, radius) = (rect.center(), rect.width() / 2.0);
    match standing {
        Standing::Enabled | Standing::Disabled => {
            let signal = Signal::enabled_if(standing == Standing::Enabled);
            figure.rect(rect, 2.0, signal.colour(palette), Pen::NONE);
            signal.draw(figure, centre, radius, palette);
            signal.colour(palette)
        }
        Standing::Uncontrollable => {
            figure.rect(rect, 2.0, palette.accent, Pen::NONE);
            figure.segment(
                centre - vec2(0.0, radius * 0.65),
                centre + vec2(0.0, radius * 0.2),
                Pen::solid(radius * 0.3, palette.screen),
            );
            figure.dot(centre + vec2(0.0, radius * 0.56), radius * 0.18, palette.screen);
            palette.accent
        }
        Standing::Inactive | Standing::Dead | Standing::Active => {
            let colour = if standing == Standing::Active { palette.text } else { palette.faint };
            figure.rect(rect, 2.0, palette.line, Pen::solid(1.0, colour));
            colour
        }
    }
}

/// Returns whether the count can be read from the place itself.
fn draw_tokens(figure: &mut Figure, centre: Pos2, radius: f32, count: u32, colour: Color32) -> bool {
    let number = count.to_string();
    match count {
        1 => figure.dot(centre, radius * 0.4, colour),
        0..=4 => (0..count).for_each(|token| {
            figure.dot(
                centre + Vec2::angled(std::f32::consts::TAU * token as f32 / count as f32) * radius * 0.43,
                radius * 0.25,
                colour,
            )
        }),
        _ if bold_width(&number, SMALL).max(SMALL) < 1.8 * radius => {
            figure.bold_text(centre, Align2::CENTER_CENTER, SMALL, colour, number)
        }
        _ => {
            figure.dot(centre, radius * 0.7, colour);
            return false;
        }
    }
    true
}

/// Each spot's distance to its nearest neighbour, in order, with the axes stretched by `scale`. A vast net is sampled.
fn nearest(spots: &[Pos2], scale: Vec2) -> Vec<f32> {
    let gap = |one: usize| {
        (0..spots.len())
            .filter(|&other| other != one)
            .map(|other| ((spots[other] - spots[one]) * scale).length())
            .reduce(f32::min)
    };
    let mut gaps: Vec<f32> = (0..spots.len().min(500)).filter_map(gap).collect();
    gaps.sort_by(f32::total_cmp);
    gaps
}
