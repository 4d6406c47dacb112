//! A net's places, tokens, transitions and arcs.

use egui::{Align2, Color32, Pos2, Rect, Vec2, vec2};

use super::figure::{Figure, Pen, shortened};
use super::springs;
use super::theme::Palette;
use crate::plants::petri::PetriNet;

const RADIUS: f32 = 13.0;
const BAR: Vec2 = vec2(20.0, 20.0);
const MARGIN: Vec2 = vec2(40.0, 32.0);
/// The least room between nodes that lie close. A net that needs more than the pane scrolls.
const SPACING: f32 = 44.0;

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
    /// The size at which the nodes are far enough apart.
    least: Vec2,
    /// Each arc: the spots of its place and its transition, its kind and its weight.
    arcs: Vec<(usize, usize, Kind, u32)>,
}

/// How one transition stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// The transition lacks tokens or room.
    Inactive,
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
        let needed = self.least + 2.0 * MARGIN;
        // A little crowding is better than scrolling.
        if (needed / 2.0 - room).max_elem() <= 0.0 { room } else { needed.max(room) }
    }

    fn centre(&self, spot: usize, size: Vec2) -> Pos2 {
        Rect::from_min_size(Pos2::ZERO, size).shrink2(MARGIN).lerp_inside(self.spots[spot].to_vec2())
    }

    pub fn transition_rect(&self, net: &PetriNet, transition: usize, size: Vec2) -> Rect {
        Rect::from_center_size(self.centre(net.places.len() + transition, size), BAR)
    }

    pub fn figure(
        &self,
        net: &PetriNet,
        tokens: &[u32],
        standings: &[Standing],
        size: Vec2,
        palette: &Palette,
    ) -> Figure {
        let mut figure = Figure::new(Rect::from_min_size(Pos2::ZERO, size));
        for &(place, transition, kind, weight) in &self.arcs {
            let is_active = standings[transition - net.places.len()] != Standing::Inactive;
            let pen = if is_active {
                Pen::solid(1.4, palette.text)
            } else {
                Pen::solid(1.0, palette.tint(palette.faint, 0.6))
            };
            let round = self.centre(place, size);
            let square = self.centre(transition, size);
            let (from, to) = if kind == Kind::Gives { (square, round) } else { (round, square) };
            // To one side, so that an arc each way shows as two.
            let along = (to - from).normalized();
            let aside = (to - from).normalized().rot90() * 2.5;
            let from = from + along * RADIUS + aside;
            let to = to - along * RADIUS + aside;
            figure.segment(from, to, pen);
            if kind == Kind::Inhibits {
                figure.circle(to - along * 3.0, 4.0, palette.screen, pen);
            } else {
                figure.arrowhead(to, along, 7.0, pen.colour);
            }
            if weight != 1 {
                figure.plate(
                    from.lerp(to, 0.5),
                    Align2::CENTER_CENTER,
                    10.0,
                    palette.text,
                    palette.screen,
                    weight.to_string(),
                );
            }
        }
        for (spot, (place, &count)) in net.places.iter().zip(tokens).enumerate() {
            let centre = self.centre(spot, size);
            figure.circle(
                centre,
                RADIUS,
                palette.raised,
                Pen::solid(1.3, if count > 0 { palette.arrival } else { palette.faint }),
            );
            draw_tokens(&mut figure, centre, count, palette.arrival);
            let capacity = place.capacity.map(|most| format!(" ≤{most}")).unwrap_or_default();
            figure.text(
                centre + vec2(0.0, RADIUS + 1.0),
                Align2::CENTER_TOP,
                10.0,
                palette.text,
                shortened(&place.name, 14) + &capacity,
            );
        }
        for (number, (transition, &standing)) in net.transitions.iter().zip(standings).enumerate() {
            let rect = self.transition_rect(net, number, size);
            let (colour, sign) = match standing {
                Standing::Inactive => (palette.faint, ""),
                Standing::Active => (palette.text, ""),
                Standing::Enabled => (palette.good, "✓"),
                Standing::Disabled => (palette.bad, "✗"),
                Standing::Uncontrollable => (palette.accent, "!"),
            };
            figure.rect(rect, 2.0, if sign.is_empty() { palette.line } else { colour }, Pen::solid(1.0, colour));
            figure.bold_text(rect.center(), Align2::CENTER_CENTER, 12.0, palette.screen, sign);
            figure.text(
                rect.center_bottom() + vec2(0.0, 1.0),
                Align2::CENTER_TOP,
                10.0,
                colour,
                shortened(&transition.name, 14),
            );
        }
        figure
    }
}

fn draw_tokens(figure: &mut Figure, centre: Pos2, count: u32, colour: Color32) {
    match count {
        1 => figure.dot(centre, 4.5, colour),
        0..=4 => (0..count).for_each(|token| {
            figure.dot(centre + Vec2::angled(std::f32::consts::TAU * token as f32 / count as f32) * 5.5, 3.2, colour)
        }),
        _ => figure.bold_text(
            centre,
            Align2::CENTER_CENTER,
            if count < 1000 { 11.0 } else { 8.0 },
            colour,
            count.to_string(),
        ),
    }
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
