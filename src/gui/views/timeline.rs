//! The trace, and the run's past to scrub through.

use egui::{Align2, FontId, Rect, RichText, Sense, Ui, pos2, vec2};

use super::glossary::{Term, term_ui};
use super::widgets;
use crate::base::text::grouped;
use crate::gui::draw::text_width;
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::dialog::Dialog;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::Pane;
use crate::sim::{Actor, Incident, Step};

const TICKS_PLOTTED: usize = 240;

pub fn timeline_ui(shown: &ViewContext, is_open: bool, ui: &mut Ui, out: &mut Outbox) {
    ui.horizontal(|ui| {
        out.extend(widgets::fold_button(ui, Pane::Timeline, is_open, "the timeline"));
        scrubber_ui(shown, ui, out);
    });
    if !is_open {
        return;
    }
    let clipboard = |ui: &mut Ui| {
        if ui.button("Paste…").clicked() {
            out.push(Message::Dialog(Some(Dialog::Trace(String::new()))));
        }
        if ui.button("Copy").on_hover_text("Copy the whole trace").clicked() {
            out.push(Message::CopyTrace);
        }
    };
    widgets::split_row(ui, clipboard, |ui| trace_ui(shown, ui));
    plot_ui(shown, ui, out);
}

/// Shows as many of the latest events as fit. Those made outside the supervisor are red and underlined.
fn trace_ui(shown: &ViewContext, ui: &mut Ui) {
    const SIZE: f32 = 14.0;
    let palette = Palette::of(ui);
    let world = shown.session.world();
    let history = shown.session.history();
    term_ui(ui, theme::bold("Trace"), Term::Trace);
    let (before, recent) = history.recent_events(shown.session.cursor(), 70);
    let situations = before.along(world, &recent.iter().map(|&(_, event)| event).collect::<Vec<_>>());
    let mut room = ui.available_width() - 30.0;
    let mut parts = Vec::new();
    for (&(tick, event), situation) in recent.iter().zip(&situations).rev() {
        let symbol = crate::plants::automata::model::names::quoted(&world.label(situation, event).symbol);
        room -= text_width(&symbol, SIZE) + 0.32 * SIZE;
        if room < 0.0 {
            parts.push(RichText::new("… ").weak());
            break;
        }
        let text = RichText::new(symbol + " ").size(SIZE);
        parts.push(match history.entries()[tick].step {
            Step::Event(_, Actor::Change) => text.color(palette.unsure).underline(),
            Step::Event(_, Actor::Fallback | Actor::Overrule) => text.color(palette.bad).underline(),
            _ if world.is_controllable(event) => text.color(palette.text),
            _ => text.color(palette.accent),
        });
    }
    if parts.is_empty() {
        parts.push(RichText::new("ε, the empty trace").weak());
    }
    let hint =
        "Blue: uncontrollable. Red and underlined: outside the supervisor, by the fallback or by your overruling it.";
    ui.add(egui::Label::new(widgets::joined(ui, parts.into_iter().rev())).truncate()).on_hover_text(hint);
}

fn scrubber_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let cursor = shown.session.cursor();
    let last = shown.session.history().len();
    for (symbol, name, tick) in
        [("◀ !", "Previous incident", shown.incident_before()), ("! ▶", "Next incident", shown.incident_after())]
    {
        if widgets::symbol_button(ui, tick.is_some(), symbol, name) {
            out.extend(tick.map(Message::Inspect));
        }
    }
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        let branch = ui
            .add_enabled(cursor < last, egui::Button::new("Branch here"))
            .on_hover_text("Drop the later ticks, and go on from this one");
        if branch.clicked() {
            out.push(Message::Branch);
        }
        if ui.add_enabled(cursor < last, egui::Button::new("Latest")).clicked() {
            out.push(Message::Seek(last));
        }
        let text = format!("tick {} of {}", grouped(cursor), grouped(last));
        let width = text_width(&format!("tick {0} of {0}", grouped(last)), 13.0) + 6.0;
        let label = ui.add_sized([width, 20.0], egui::Label::new(text).extend());
        ui.spacing_mut().slider_width = (ui.available_width() - 4.0).max(20.0);
        let mut tick = cursor;
        ui.add_enabled(last > 0, egui::Slider::new(&mut tick, 0..=last.max(1)).show_value(false).smart_aim(false))
            .labelled_by(label.id);
        if tick != cursor {
            out.push(Message::Seek(tick));
        }
    });
}

fn plot_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    const KEY_WIDTH: f32 = 130.0;
    const AXIS_HEIGHT: f32 = 13.0;
    const MARKS_HEIGHT: f32 = 11.0;
    let palette = Palette::of(ui);
    let world = shown.session.world();
    let history = shown.session.history();
    let cursor = shown.session.cursor();
    let (whole, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), ui.available_height().max(40.0)), Sense::CLICK);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Timeline of traffic and incidents"));
    let painter = ui.painter_at(whole);
    let plot = whole.with_min_x(whole.left() + KEY_WIDTH).with_max_y(whole.bottom() - AXIS_HEIGHT);
    let write = |at, anchor, text: &str, colour| painter.text(at, anchor, text, FontId::proportional(10.5), colour);
    let look = |kind| match kind {
        Incident::Error => ("▲", "error", palette.bad),
        Incident::Breach => ("✕", "breach", palette.bad),
        Incident::Gridlock => ("■", "gridlock", palette.unsure),
    };
    let key = [Incident::Error, Incident::Breach, Incident::Gridlock].map(look);
    for (index, (sign, name, colour)) in (0_u8..).zip([("▬", world.info().load, palette.accent)].into_iter().chain(key))
    {
        let at = whole.min + vec2(f32::from(index % 2) * 70.0, f32::from(index / 2) * 15.0);
        write(at, Align2::LEFT_TOP, &format!("{sign} {name}"), colour);
    }

    // In the past the plot turns by pages, so that it holds still under the pointer.
    let end = (cursor + TICKS_PLOTTED / 8).next_multiple_of(TICKS_PLOTTED / 2).min(history.len());
    let first = end.saturating_sub(TICKS_PLOTTED);
    let left = plot.left() + 8.0;
    let step = (plot.width() - 24.0) / TICKS_PLOTTED as f32;
    let x_of = |tick: usize| left + (tick - first) as f32 * step;
    painter.rect_filled(plot, 3.0, palette.screen);
    for tick in (first.next_multiple_of(20)..=first + TICKS_PLOTTED).step_by(20) {
        painter.vline(x_of(tick), plot.y_range(), (1.0, palette.raised));
        write(pos2(x_of(tick), whole.bottom()), Align2::CENTER_BOTTOM, &grouped(tick), palette.faint);
    }
    let latest = world.load(history.situation_at(history.len()).state());
    let load = |tick: usize| f32::from(history.entries().get(tick).map_or(latest, |entry| entry.load));
    let unit = (plot.height() - MARKS_HEIGHT) / (first..=end).map(load).fold(5.0, f32::max);
    for tick in first..=end {
        let bar = Rect::from_x_y_ranges(
            x_of(tick) - step / 2.0..=x_of(tick) + step / 2.0,
            plot.bottom() - load(tick) * unit..=plot.bottom(),
        );
        painter.rect_filled(bar, 0.0, palette.tint(palette.accent, 0.6));
    }
    let outlook = shown.results.outlook().filter(|_| cursor == history.len());
    let pending = outlook.and_then(|outlook| outlook.status.incident(history.status_before(cursor)));
    let recorded = &history.incidents()[history.incidents().partition_point(|&(tick, _)| tick < first)..];
    let incidents: Vec<_> = recorded
        .iter()
        .copied()
        .take_while(|&(tick, _)| tick <= end)
        .chain(pending.map(|kind| (cursor, kind)))
        .collect();
    for &(tick, kind) in &incidents {
        write(pos2(x_of(tick), plot.top() - 1.0), Align2::CENTER_TOP, look(kind).0, look(kind).2);
    }
    painter.vline(x_of(cursor), plot.y_range(), (1.5, palette.text));
    if let Some(pointer) =
        response.interact_pointer_pos().filter(|pointer| response.clicked() && pointer.x > plot.left())
    {
        let near = incidents.iter().find(|&&(tick, _)| (x_of(tick) - pointer.x).abs() < 6.0);
        let pointed_at = first + ((pointer.x - left) / step).round().max(0.0) as usize;
        out.push(near.map_or(Message::Seek(pointed_at), |&(tick, _)| Message::Inspect(tick)));
    }
}
