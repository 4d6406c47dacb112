//! An airspace as the editor draws it: a layout that may be unfinished, on a grid, with its gaps and waits.

use egui::{Color32, Rect, Vec2};

use super::map::Map;
use super::tracks::Curve;
use crate::gui::draw::labels::{Label, Labels, Text};
use crate::gui::draw::occupancy::Cover;
use crate::gui::draw::{Figure, Pen, SMALL, shortened};
use crate::plants::airspace::Layout;
use crate::plants::airspace::layout::Square;

const GAPS: [f32; 3] = [2.0, 12.0, 26.0];

pub struct Plan<'a> {
    pub layout: &'a Layout,
    /// Each square that is at fault, with a word or two on why.
    pub faults: Vec<(Square, &'a str)>,
    /// The squares that are pointed at or selected.
    pub lit: Vec<Square>,
    /// The corners of the grid.
    pub first: Square,
    pub last: Square,
    pub map: Map<'a>,
}

impl Plan<'_> {
    pub fn figure(&self, room: Rect) -> Figure {
        let (mut figure, mut labels) = (Figure::new(room), Labels::within(room));
        let (layout, map, Map { projection, palette }) = (self.layout, &self.map, self.map);
        figure.rect(room, 8.0, palette.scope, Pen::NONE);
        for square in (self.first.0..=self.last.0).flat_map(|x| (self.first.1..=self.last.1).map(move |y| (x, y))) {
            figure.rect(projection.rect(square), 0.0, Color32::TRANSPARENT, Pen::solid(1.0, map.ink(0.16)));
        }
        layout.cells.iter().for_each(|&(_, square)| map.sector_floor(square, false, &mut figure));
        self.lit.iter().for_each(|&square| figure.bar(projection.rect(square), palette.wash(palette.accent)));
        layout.cells.iter().for_each(|(name, square)| map.sector(*square, name, &mut figure, &mut labels));
        let routes = Vec::from_iter(layout.routes.iter().map(|route| layout.squares_of(route)));
        let pen = Pen::solid(1.4 * projection.stroke(), palette.map);
        for squares in &routes {
            let curve = Curve(squares.iter().map(|&square| projection.centre(square)).collect());
            for index in 0..squares.len() {
                map.turn(
                    &curve,
                    index,
                    [index > 0, index + 1 < squares.len()].map(|is_a_step| is_a_step.then_some(pen)),
                    &mut figure,
                    &mut labels,
                );
            }
        }
        self.ports(&routes, &mut figure, &mut labels);

        let unused =
            layout.unused_places().into_iter().filter_map(|unused| Some((unused.at?, "unused", palette.unsure)));
        for (square, words, colour) in
            self.faults.iter().map(|&(square, words)| (square, words, palette.bad)).chain(unused)
        {
            let (rect, pen) = (projection.rect(square).shrink(2.0), Pen::solid(2.0, colour));
            figure.rect(rect, 0.0, Color32::TRANSPARENT, pen.dashed_if(colour != palette.bad));
            let note = Label::of([Text::small(words, colour)]).on_a_plate(palette.scope, Pen::solid(1.0, colour));
            labels.put_beside(&note, rect.shrink(12.0), Vec2::Y, &GAPS);
        }
        figure.marks.extend(labels.figure.marks);
        figure
    }

    fn ports(&self, routes: &[Vec<Square>], figure: &mut Figure, labels: &mut Labels) {
        let (layout, map, Map { projection, palette }) = (self.layout, &self.map, self.map);
        let mut draw = |square: Square, is_on_the_ground: bool, is_an_entry: bool| {
            let ends = |route: &Vec<Square>| {
                Some(*if is_an_entry { route.first_chunk::<2>()? } else { route.last_chunk::<2>()? })
            };
            let step = routes
                .iter()
                .filter_map(ends)
                .find(|step| step[usize::from(!is_an_entry)] == square && step[0] != step[1]);
            let heading =
                step.map_or(Vec2::X, |[from, to]| (projection.centre(to) - projection.centre(from)).normalized());
            let at = projection.centre(square);
            match (is_on_the_ground, is_an_entry) {
                _ if !is_an_entry && layout.entry_at(square).is_some() => {}
                (true, _) => map.runway(at, heading, figure),
                (false, true) => map.gate(at, heading, true, figure),
                (false, false) => map.exit(at, heading, false, figure),
            }
            let rect = if is_on_the_ground { map.runway_rect(at, heading) } else { map.gate_rect(at) };
            labels.taken.add(rect, Cover::Never);
            rect
        };
        let mut named = Vec::new();
        for entry in &layout.entries {
            let wait = layout.queue(&entry.queue).map(|queue| layout.queues[queue].1).unwrap_or_default();
            let figures = format!("gap {}, wait {wait}", entry.gap);
            named.push((
                draw(entry.at, entry.is_on_the_ground(), true),
                &entry.name,
                figures,
                palette.accent,
                -Vec2::Y,
            ));
        }
        for exit in &layout.exits {
            named.push((
                draw(exit.at, exit.is_on_the_ground(), false),
                &exit.name,
                format!("gap {}", exit.gap),
                palette.violet,
                Vec2::Y,
            ));
        }
        for (rect, name, figures, colour, toward) in named {
            let name = Text::bold(shortened(name, 14), SMALL, colour);
            let forms = [Label::of([name.clone(), Text::small(figures, colour)]), Label::of([name])];
            forms.iter().find_map(|label| labels.put_beside(label, rect, toward, &GAPS));
        }
    }
}
