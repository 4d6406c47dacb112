//! A supervisor's estimates as a figure: a table for each, with a row for each state and a column for each move.

use egui::{Align2, Pos2, Rect, Vec2, pos2, vec2};

use super::figure::{Figure, Pen};
use super::signal::Signal;
use super::text::{SMALL, fitted, shortened, text_width};
use super::theme::Palette;
use crate::base::Event;
use crate::base::text::counted;
use crate::gui::background::results::EstimateTable;
use crate::plants::world::Situation;
use crate::supervisors::picture::MoveFate;

const ROW: f32 = 24.0;
const PADDING: f32 = 10.0;

pub struct Tables<'a> {
    pub figure: Figure,
    /// Each state's row.
    pub rows: Vec<(Rect, &'a Situation)>,
    /// Each move's heading.
    pub headings: Vec<(Rect, Event)>,
}

/// Sets the tables side by side where `room` allows, and otherwise one under another. `actual` is the true situation.
pub fn tables<'a>(estimates: &'a [EstimateTable], actual: &Situation, room: Vec2, palette: &Palette) -> Tables<'a> {
    let mut tables =
        Tables { figure: Figure::new(Rect::from_min_size(Pos2::ZERO, room)), rows: Vec::new(), headings: Vec::new() };
    let (mut corner, mut bottom) = (pos2(PADDING, PADDING), 0.0_f32);
    let share = room.x / estimates.len().clamp(1, 3) as f32 - 1.5 * PADDING;
    for estimate in estimates {
        let columns = Vec::from_iter(
            estimate.moves.iter().map(|own| text_width(&shortened(&own.words, 14), SMALL).max(30.0) + 12.0),
        );
        let longest = estimate.states.iter().map(|row| text_width(&row.words, SMALL) + 22.0).fold(130.0, f32::max);
        let fixed = columns.iter().sum::<f32>() + 2.0 * PADDING;
        let names = longest.min((share - fixed).max((room.x - 2.0 * PADDING - fixed).clamp(130.0, 220.0)));
        let size = vec2(
            (names + fixed).max(share.min(300.0)),
            ROW * (estimate.states.len() + 3 + usize::from(estimate.more > 0)) as f32 + PADDING,
        );
        if corner.x > PADDING && corner.x + size.x > room.x {
            corner = pos2(PADDING, bottom + PADDING);
        }
        let rect = Rect::from_min_size(corner, size);
        tables.draw(estimate, actual, rect, &columns, palette);
        tables.figure.bounds = tables.figure.bounds.union(rect.expand(PADDING - 2.0));
        (corner.x, bottom) = (rect.right() + PADDING, bottom.max(rect.bottom()));
    }
    tables
}

impl<'a> Tables<'a> {
    fn draw(
        &mut self,
        estimate: &'a EstimateTable,
        actual: &Situation,
        rect: Rect,
        columns: &[f32],
        palette: &Palette,
    ) {
        let figure = &mut self.figure;
        figure.rect(rect, 6.0, palette.tint(palette.raised, 0.3), Pen::solid(1.0, palette.line));
        let line =
            |index: usize| Rect::from_min_size(rect.min + vec2(0.0, 4.0 + ROW * index as f32), vec2(rect.width(), ROW));
        let start = |index: usize| line(index).left_center() + vec2(PADDING, 0.0);
        let first_column = rect.right() - PADDING - columns.iter().sum::<f32>();
        let cell = |row: usize, column: usize| {
            let left = first_column + columns[..column].iter().sum::<f32>();
            Rect::from_x_y_ranges(left..=left + columns[column], line(row).y_range())
        };
        figure.bold_text(
            start(0),
            Align2::LEFT_CENTER,
            SMALL,
            palette.text,
            shortened(&estimate.title, (rect.width() / 9.0) as usize),
        );
        figure.text(
            start(1),
            Align2::LEFT_CENTER,
            SMALL,
            palette.faint,
            counted(estimate.states.len() + estimate.more, "possible state"),
        );
        for (row, state) in (2..).zip(&estimate.states) {
            let is_true = state.situation.state() == actual.state();
            let text = format!("{} {}", if is_true { '●' } else { '○' }, state.words);
            figure.text(
                start(row),
                Align2::LEFT_CENTER,
                SMALL,
                if is_true { palette.text } else { palette.faint },
                fitted(&text, first_column - rect.left() - PADDING),
            );
            self.rows.push((line(row).with_max_x(first_column), &state.situation));
            for (column, &fate) in state.fates.iter().enumerate() {
                let (at, is_a_veto) =
                    (cell(row, column), fate == MoveFate::Unsafe && estimate.moves[column].vote == Some(false));
                if is_a_veto {
                    figure.rect(at.shrink(1.0), 4.0, palette.wash(palette.bad), Pen::solid(1.0, palette.bad));
                }
                match fate {
                    MoveFate::Inactive => figure.text(at.center(), Align2::CENTER_CENTER, SMALL, palette.faint, "–"),
                    MoveFate::Safe => figure.text(at.center(), Align2::CENTER_CENTER, SMALL, palette.good, "✓"),
                    MoveFate::Unsafe => figure.text(
                        at.center(),
                        Align2::CENTER_CENTER,
                        SMALL,
                        palette.bad,
                        if is_a_veto { "veto" } else { "✗" },
                    ),
                }
            }
        }
        let last = estimate.states.len() + 2 + usize::from(estimate.more > 0);
        if estimate.more > 0 {
            figure.text(
                start(last - 1),
                Align2::LEFT_CENTER,
                SMALL,
                palette.faint,
                format!("and {} more", estimate.more),
            );
        }
        figure.segment(line(last).left_top(), line(last).right_top(), Pen::solid(1.0, palette.line));
        let summary = if estimate.moves.is_empty() { "No move to vote on" } else { "Its vote" };
        figure.text(start(last) + vec2(0.0, 2.0), Align2::LEFT_CENTER, SMALL, palette.text, summary);
        for (column, own) in estimate.moves.iter().enumerate() {
            figure.text(
                cell(1, column).center(),
                Align2::CENTER_CENTER,
                SMALL,
                palette.verdict(own.is_enabled),
                shortened(&own.words, 14),
            );
            self.headings.push((cell(1, column), own.event));
            let at = cell(last, column).center() + vec2(0.0, 2.0);
            match own.vote {
                Some(vote) => Signal::enabled_if(vote).draw(figure, at, 8.0, palette),
                None => figure.text(at, Align2::CENTER_CENTER, SMALL, palette.faint, "no say"),
            }
        }
    }
}
