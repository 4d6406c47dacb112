//! One automaton in full, as the editor draws it: every state and every edge, each where it can be clicked.

use egui::{Align2, Color32, Pos2, Rect, Vec2, pos2, vec2};

use super::arrow::Arrow;
use super::diagram::Diagram;
use super::figure::{Figure, Pen};
use super::text::SMALL;
use super::text::{shortened, text_width};
use super::theme::Palette;
use crate::base::sorting::sort_by_key;
use crate::plants::automata::Automaton;
use crate::plants::automata::model::data::Clause;
const STATE_HEIGHT: f32 = 38.0;
const ROW: f32 = 17.0;

pub struct Sketch<'a> {
    pub automaton: &'a Automaton,
    /// Where each state is.
    pub positions: Vec<Pos2>,
}

/// How a state or an edge stands out.
#[derive(Clone, Copy, Default)]
pub struct Emphasis {
    pub is_selected: bool,
    pub is_wrong: bool,
    /// For a state, whether the run is in it. For an edge, whether it is uncontrollable.
    pub is_special: bool,
}

/// The automaton's own positions or, if it lacks any, some that are worked out.
pub fn positions_of(automaton: &Automaton) -> Vec<Pos2> {
    let own: Option<Vec<Pos2>> = automaton.states.values().map(|state| state.position.map(Pos2::from)).collect();
    let count = automaton.states.len();
    own.unwrap_or_else(|| match Diagram::is_partial(automaton) {
        true => (0..count)
            .map(|index| pos2((index % count.isqrt()) as f32 * 170.0, (index / count.isqrt()) as f32 * 120.0))
            .collect(),
        false => {
            let (diagram, width) = (Diagram::of(automaton, 0), 260.0 * (count as f32).sqrt());
            diagram
                .spots
                .values()
                .map(|spot| pos2(110.0 + spot.x * width, 130.0 + spot.y * width * diagram.aspect))
                .collect()
        }
    })
}

/// An edge's event, with its guard in brackets and its actions after a slash.
pub fn caption(event: &str, Clause { guard, actions, .. }: &Clause, most: usize) -> String {
    let guard = if guard.is_empty() { String::new() } else { format!(" [{}]", shortened(guard, most)) };
    let actions = if actions.is_empty() { String::new() } else { format!(" / {}", shortened(actions, most)) };
    format!("{}{guard}{actions}", shortened(event, most))
}

impl Sketch<'_> {
    fn name(&self, state: usize) -> String {
        shortened(self.automaton.state_name(state as u32), 16)
    }

    pub fn state_rect(&self, state: usize) -> Rect {
        let width = (text_width(&self.name(state), SMALL) + 16.0).max(STATE_HEIGHT);
        Rect::from_center_size(self.positions[state], vec2(width, STATE_HEIGHT))
    }

    /// Draws the edges, and returns the rectangle of each one's caption.
    pub fn draw_edges(
        &self,
        emphasis: impl Fn(usize, &str) -> Emphasis,
        figure: &mut Figure,
        palette: &Palette,
    ) -> Vec<Rect> {
        let mut bundles = indexmap::IndexMap::<(u32, u32), Vec<(usize, String, Emphasis)>>::new();
        for (index, (transition, clause)) in self.automaton.edges().enumerate() {
            let event = self.automaton.event_name(transition.event);
            let row = (index, caption(event, clause, 26), emphasis(index, event));
            bundles.entry((transition.source, transition.target)).or_default().push(row);
        }
        let colour = |emphasis: Emphasis| match emphasis {
            Emphasis { is_wrong: true, .. } => palette.bad,
            Emphasis { is_selected: true, .. } => palette.accent,
            _ => palette.text,
        };
        let mut captions = Vec::new();
        for (&(source, target), rows) in &bundles {
            let lit = rows.iter().map(|row| row.2).find(|emphasis| emphasis.is_wrong || emphasis.is_selected);
            let pen =
                Pen::solid(1.5, lit.map_or(palette.faint, colour)).dashed_if(rows.iter().all(|row| row.2.is_special));
            let (from, to) = (self.state_rect(source as usize), self.state_rect(target as usize));
            let height = rows.len() as f32 * ROW;
            let middle = if source == target {
                let centre = from.center_top() - vec2(0.0, 11.0);
                figure.circle(centre, 15.0, Color32::TRANSPARENT, pen);
                figure.arrowhead(centre + vec2(11.0, 10.5), vec2(-0.6, 1.0), 8.0, pen.colour);
                centre - vec2(0.0, 18.0 + height / 2.0)
            } else {
                let is_crossed = |other: &Pos2| {
                    (2..9).any(|tenth| from.center().lerp(to.center(), tenth as f32 / 10.0).distance(*other) < 22.0)
                };
                let others = self.positions.iter().filter(|&&at| at != from.center() && at != to.center());
                let bend = if others.into_iter().any(is_crossed) {
                    120.0
                } else if bundles.contains_key(&(target, source)) {
                    56.0
                } else {
                    0.0
                };
                Arrow::between(from, to, bend).drawn(pen, figure).at(0.5).0
            };
            for (row, (index, text, emphasis)) in rows.iter().enumerate() {
                let at = middle + vec2(0.0, (row as f32 + 0.5) * ROW - height / 2.0);
                let text = if emphasis.is_special { format!("! {text}") } else { text.clone() };
                captions.push((
                    *index,
                    Rect::from_center_size(at, vec2(text_width(&text, SMALL) + 8.0, ROW)),
                    text,
                    *emphasis,
                ));
            }
        }
        sort_by_key(&mut captions, |caption| caption.0);
        for (_, rect, text, emphasis) in &captions {
            let edge =
                if emphasis.is_selected || emphasis.is_wrong { Pen::solid(1.0, colour(*emphasis)) } else { Pen::NONE };
            figure.rect(*rect, 3.0, palette.screen, edge);
            figure.text(rect.center(), Align2::CENTER_CENTER, SMALL, colour(*emphasis), text.clone());
        }
        captions.into_iter().map(|caption| caption.1).collect()
    }

    pub fn draw_state(&self, state: usize, emphasis: Emphasis, figure: &mut Figure, palette: &Palette) {
        let (rect, flags) = (self.state_rect(state), self.automaton.states[state]);
        let colour = if emphasis.is_selected {
            palette.accent
        } else if flags.forbidden {
            palette.bad
        } else {
            palette.faint
        };
        let pen = Pen::solid(if emphasis.is_selected { 2.2 } else { 1.4 }, colour);
        let radius = if flags.forbidden { 0.0 } else { STATE_HEIGHT / 2.0 };
        if flags.marked {
            figure.rect(rect.expand(3.5), radius + 3.5, palette.screen, pen);
        }
        if flags.initial {
            let tip = rect.left_center() - vec2(4.0, 0.0);
            figure.path([tip - vec2(22.0, 0.0), tip], Pen::solid(1.4, palette.text));
            figure.arrowhead(tip, Vec2::X, 9.0, palette.text);
        }
        figure.rect(rect, radius, palette.tint(palette.accent, if emphasis.is_special { 0.3 } else { 0.0 }), pen);
        figure.text(rect.center(), Align2::CENTER_CENTER, SMALL, palette.text, self.name(state));
    }
}
