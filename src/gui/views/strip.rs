//! The window strip: each move's cost at every N.

use egui::{Align2, FontId, Rect, RichText, ScrollArea, Sense, Ui, pos2, vec2};

use super::glossary::{Term, term_ui};
use super::widgets;
use crate::base::Cost;
use crate::explain::HORIZON;
use crate::gui::background::jobs::Jobs;
use crate::gui::background::results::StripRow;
use crate::gui::draw::shortened;
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::{Hover, Pane};

const ROW: f32 = 16.0;
const LABEL_WIDTH: f32 = 150.0;
const OFFLINE_WIDTH: f32 = 92.0;

/// The strip's height. It is fixed while rows come and go, so that the tree above holds still.
pub fn height(rows: u8) -> f32 {
    28.0 + ROW * f32::from(rows)
}

pub fn strip_ui(shown: &ViewContext, jobs: &Jobs, is_open: bool, ui: &mut Ui, out: &mut Outbox) {
    let palette = Palette::of(ui);
    let is_analysed = jobs.analysis_of(shown.session.world()).is_some();
    let full = ui.max_rect();
    let scale = egui::Rangef::new(
        full.left() + LABEL_WIDTH,
        full.right() - 12.0 - if is_analysed { OFFLINE_WIDTH } else { 0.0 },
    );
    // The left edge of the cell for window `n`.
    let x_of = |n: f32| egui::remap(n, 1.0..=f32::from(HORIZON) + 1.0, scale);
    ui.add_space(3.0);
    let heading = ui.horizontal(|ui| {
        out.extend(widgets::fold_button(ui, Pane::Strip, is_open, "the cost at each N"));
        term_ui(ui, theme::bold("Cost at each N").size(12.0), Term::Cost).rect
    });
    if !is_open {
        return;
    }
    let title = heading.inner;
    for n in [1, 8, 16, 24, 32, 40, 48, 56, 64]
        .into_iter()
        .filter(|&n| shown.view.depth.abs_diff(n) > 3)
        .chain([shown.view.depth.min(HORIZON)])
    {
        let (size, colour) = if n == shown.view.depth { (12.0, palette.text) } else { (10.0, palette.faint) };
        ui.painter().text(
            pos2(x_of(f32::from(n) + 0.5), title.center().y),
            Align2::CENTER_CENTER,
            n,
            FontId::proportional(size),
            colour,
        );
    }
    if is_analysed {
        let rect = Rect::from_x_y_ranges(scale.max + 6.0..=full.right(), title.y_range());
        term_ui(
            &mut ui.new_child(egui::UiBuilder::new().max_rect(rect)),
            RichText::new("Offline (K↑)").size(11.0).weak(),
            Term::Supremal,
        );
    }
    match shown.results.strip.shown() {
        Some(Ok(rows)) => {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.set_opacity(if shown.results.strip.fresh().is_none() && shown.slow_search.is_some() {
                0.3
            } else {
                1.0
            });
            ScrollArea::vertical().id_salt("strip").min_scrolled_height(0.0).auto_shrink(false).show_rows(
                ui,
                ROW,
                rows.len(),
                |ui, indices| {
                    rows[indices].iter().for_each(|row| row_ui(shown, jobs, row, scale, &x_of, ui, out));
                },
            );
        }
        Some(Err(cause)) => widgets::note(ui, format!("Not computed: {cause}.")),
        None => {}
    }
}

fn row_ui(
    shown: &ViewContext,
    jobs: &Jobs,
    row: &StripRow,
    scale: egui::Rangef,
    x_of: &dyn Fn(f32) -> f32,
    ui: &mut Ui,
    out: &mut Outbox,
) {
    let palette = Palette::of(ui);
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::hover());
    let rect = rect.shrink2(vec2(0.0, 1.0));
    let font = FontId::proportional(11.0);
    let subject = shown
        .results
        .reasons_on(shown.session.situation())
        .and_then(|reasons| reasons.subject(shown.view.focus))
        .map(|subject| subject.event);
    let name = rect.with_max_x(scale.min - 4.0);
    if row.event.is_some() && row.event == subject {
        ui.painter().rect_filled(name, 3.0, palette.raised);
    }
    let ink = if row.event.is_some() { palette.text } else { palette.faint };
    ui.painter().text(
        name.left_center() + vec2(3.0, 0.0),
        Align2::LEFT_CENTER,
        shortened(&row.label, 23),
        font.clone(),
        ink,
    );
    let button = widgets::hotspot(ui, name.shrink(1.0), (row.event, "name"), &format!("Explain {}", row.label));
    out.extend(row.event.filter(|_| widgets::is_pointed_at(&button)).map(|event| Message::Hover(Hover::Branch(event))));
    if button.clicked() {
        out.push(Message::Focus(row.event));
    }

    let marker = egui::Rangef::new(x_of(shown.view.depth.into()), x_of(f32::from(shown.view.depth) + 1.0) - 1.0);
    let turns_at = row.settling.map_or(HORIZON + 1, |settling| settling.levels);
    let settled = row.settling.map(|settling| (settling.levels, HORIZON + 1, settling.cost));
    for (from, to, cost) in
        [(1, turns_at, Cost::Undecided)].into_iter().chain(settled).filter(|(from, to, _)| from < to)
    {
        let run = Rect::from_x_y_ranges(x_of(from.into())..=x_of(to.into()) - 1.0, rect.y_range());
        ui.painter().rect_filled(run, 2.0, palette.tint(palette.cost(cost), 0.42));
        let long = match cost {
            Cost::Zero => format!("0  safe from N = {from}"),
            Cost::Undecided => "U  undecided".to_owned(),
            Cost::Infinite => format!("∞  loses from N = {from}"),
        };
        // On whichever side of the present N there is room.
        let before = run.with_max_x(marker.min.min(run.right()));
        let after = run.with_min_x(marker.max.max(run.left()));
        let room = if before.width() > 135.0 || before.width() >= after.width() { before } else { after };
        let (text, room) = match room.width() {
            135.0.. => (long, room),
            12.0.. => (cost.to_string(), room),
            _ => (cost.to_string(), run),
        };
        let at = room.left_center() + vec2((room.width() - 9.0).clamp(0.0, 4.0), 0.0);
        ui.painter_at(run).text(at, Align2::LEFT_CENTER, text, font.clone(), palette.text);
    }
    if shown.view.depth <= HORIZON {
        for x in [marker.min, marker.max] {
            ui.painter().vline(x, rect.expand(1.0).y_range(), (1.0, palette.text));
        }
    }
    let cells = ui.interact(
        Rect::from_x_y_ranges(scale, rect.y_range()),
        ui.scope_id().with((row.event, "cells")),
        Sense::CLICK | Sense::DRAG,
    );
    let summary = row
        .settling
        .map_or(format!("U up to N = {HORIZON}"), |settling| format!("{} from N = {}", settling.cost, settling.levels));
    cells.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Cost of {}: {summary}", row.label))
    });
    let window_at =
        |pointer: egui::Pos2| (egui::remap(pointer.x, scale, 1.0..=f32::from(HORIZON) + 1.0) as u16).clamp(1, HORIZON);
    out.extend(
        cells.interact_pointer_pos().map(window_at).filter(|&window| window != shown.view.depth).map(Message::Window),
    );
    if let Some(window) = cells.hover_pos().map(window_at) {
        let cost =
            row.settling.filter(|settling| settling.levels <= window).map_or(Cost::Undecided, |settling| settling.cost);
        cells.on_hover_text_at_pointer(format!("Cost {cost} at N = {window}. Click to set N."));
    }

    if let Some(agrees) = offline_agreement(shown, jobs, row) {
        let text = if agrees { "✓ agrees" } else { "✗ disagrees" };
        ui.painter().text(
            pos2(scale.max + 6.0, rect.center().y),
            Align2::LEFT_CENTER,
            text,
            font,
            palette.verdict(agrees),
        );
    }
}

/// Whether the offline supervisor does with this row what the present one does.
fn offline_agreement(shown: &ViewContext, jobs: &Jobs, row: &StripRow) -> Option<bool> {
    let accepts = &jobs.analysis_of(shown.session.world())?.accepts;
    let verdict = shown.results.verdict.shown()?.as_ref().ok()?;
    let root = &shown.results.strip.shown()?.as_ref().ok()?.first()?.target;
    let offline = accepts(root).filter(|_| root == verdict.situation.state())? && accepts(&row.target)?;
    Some(offline == row.event.map_or(verdict.outlook.decision.error.is_none(), |event| verdict.outlook.enables(event)))
}
