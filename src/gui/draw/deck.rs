//! Where the components of a plant go: a card for each that is open, and a line for each other and for each group of them.

use std::sync::Arc;

use egui::{Align2, Rangef, Rect, pos2, vec2};
use indexmap::IndexMap;

use super::automaton::{card_height, is_wide};
use super::diagram::Diagram;
use super::figure::{Figure, Pen};
use super::text::SMALL;
use super::text::shortened;
use super::theme::{Medium, Palette};
use crate::base::text::counted;
use crate::plants::automata::{Automaton, Modular};

const GAP: f32 = 6.0;
const LINE: f32 = 22.0;

/// The line of the components whose names begin alike, up to a dot, as those in a group of CIF's do.
pub struct Group {
    pub name: String,
    pub rect: Rect,
    size: usize,
    pub is_unfolded: bool,
}

impl Group {
    pub fn draw(&self, figure: &mut Figure, palette: &Palette) {
        let (rect, sign) = (self.rect, if self.is_unfolded { '▾' } else { '▸' });
        figure.rect(rect, 4.0, palette.raised, Pen::NONE);
        let name = format!("{sign} {}", shortened(&self.name, (rect.width() / 14.0).max(4.0) as usize));
        figure.bold_text(rect.left_center() + vec2(6.0, 0.0), Align2::LEFT_CENTER, SMALL, palette.text, name);
        let size = counted(self.size, "component");
        figure.text(rect.right_center() - vec2(8.0, 0.0), Align2::RIGHT_CENTER, SMALL, palette.faint, size);
    }
}

/// The components' places on a page `width` wide.
pub struct Deck {
    /// Each card: the automaton's index, where the card goes, and its diagram if it is open.
    pub cards: Vec<(usize, Rect, Option<Arc<Diagram>>)>,
    pub groups: Vec<Group>,
    pub height: f32,
}

impl Deck {
    /// Lays the open cards out first, and then gives the others a line each.
    pub fn of(
        plant: &Modular,
        order: &[usize],
        width: f32,
        (zoom, medium): (f32, Medium),
        is_unfolded: &dyn Fn(&str) -> bool,
        diagram_if_open: impl Fn(usize, &Automaton) -> Option<Arc<Diagram>>,
    ) -> Self {
        let (mut cards, mut folded) = (Vec::new(), Vec::new());
        let (mut corner, mut bottom) = (pos2(GAP, GAP), 0.0_f32);
        for &index in order {
            let automaton = &plant.automata()[index];
            let Some(diagram) = diagram_if_open(index, automaton) else {
                folded.push(index);
                continue;
            };
            let card_width =
                if is_wide(automaton) || width < 460.0 { width - 2.0 * GAP } else { (width - 3.0 * GAP) / 2.0 };
            if corner.x + card_width > width {
                corner = pos2(GAP, bottom + GAP);
            }
            let rect = Rect::from_min_size(
                corner,
                vec2(card_width, card_height(automaton, &diagram, card_width, zoom, medium)),
            );
            corner.x = rect.right() + GAP;
            bottom = bottom.max(rect.bottom());
            cards.push((index, rect, Some(diagram)));
        }
        let mut deck = Self { cards, groups: Vec::new(), height: bottom + GAP };
        let named = folded.into_iter().map(|index| (index, plant.automata()[index].name()));
        deck.add_lines(&Vec::from_iter(named), 0, Rangef::new(GAP, width - GAP), is_unfolded);
        deck
    }

    /// Adds a line for each of `members`, whose names agree in so many bytes. Those whose names agree up to the next dot too
    /// go under a group's line.
    fn add_lines(
        &mut self,
        members: &[(usize, &str)],
        agreed: usize,
        span: Rangef,
        is_unfolded: &dyn Fn(&str) -> bool,
    ) {
        const INDENT: f32 = 12.0;
        let mut by_group = IndexMap::<&str, Vec<_>>::new();
        for &(index, name) in members {
            let end = name[agreed..].find('.').map_or(name.len(), |dot| agreed + dot + 1);
            by_group.entry(&name[..end]).or_default().push((index, name));
        }
        for (prefix, members) in by_group {
            let rect = Rect::from_x_y_ranges(span, self.height..=self.height + LINE);
            self.height += LINE + 2.0;
            if let [(index, _)] = members[..] {
                self.cards.push((index, rect, None));
                continue;
            }
            let name = prefix.trim_end_matches('.');
            self.groups.push(Group {
                name: name.to_owned(),
                rect,
                size: members.len(),
                is_unfolded: is_unfolded(name),
            });
            if is_unfolded(name) {
                self.add_lines(&members, prefix.len(), Rangef::new(span.min + INDENT, span.max), is_unfolded);
            }
        }
    }

    /// Shares the height that is left in `room` among the open cards that have a drawing of more than one row.
    pub fn stretched(mut self, room: f32) -> Self {
        const MOST: f32 = 300.0;
        let is_tall = |diagram: &Option<Arc<Diagram>>| {
            diagram.as_ref().is_some_and(|own| own.aspect > 0.0 && own.spots.len() > 4)
        };
        let mut tops = Vec::from_iter(self.cards.iter().filter(|card| is_tall(&card.2)).map(|card| card.1.top()));
        tops.dedup();
        let extra = ((room - self.height) / tops.len().max(1) as f32).clamp(0.0, MOST).floor();
        for (_, rect, diagram) in &mut self.cards {
            *rect = rect.translate(vec2(0.0, extra * tops.iter().filter(|&&top| top < rect.top()).count() as f32));
            rect.max.y += if is_tall(diagram) { extra } else { 0.0 };
        }
        self.groups
            .iter_mut()
            .for_each(|group| group.rect = group.rect.translate(vec2(0.0, extra * tops.len() as f32)));
        Self { height: self.height + extra * tops.len() as f32, ..self }
    }
}
