//! The trace, and the run's past to scrub through.

use egui::{Align2, Color32, FontId, Rect, RichText, Sense, Ui, pos2, vec2};

use super::glossary::{Term, term_ui};
use super::widgets;
use crate::base::text::grouped;
use crate::gui::draw::theme::{self, Palette};
use crate::gui::draw::{SMALL, text_width};
use crate::gui::state::dialog::Dialog;
use crate::gui::state::exercise::Practising;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::Pane;
use crate::sim::{Actor, Incident, Step};

const TICKS_PLOTTED: usize = 240;

pub fn timeline_ui(shown: &ViewContext, is_open: bool, ui: &mut Ui, out: &mut Outbox) {
    if is_open {
        details_ui(shown, ui, out);
    }
    scrubber_ui(shown, ui, out);
}

fn details_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let clipboard = |ui: &mut Ui| {
        out.extend(
            widgets::symbol_button(ui, true, "✕", "Close the trace").then_some(Message::Pane(Pane::Timeline, false)),
        );
        for (symbol, name, tick) in
            [("! ▶", "Next incident", shown.incident_after()), ("◀ !", "Previous incident", shown.incident_before())]
        {
            let is_clicked = widgets::symbol_button(ui, tick.is_some(), symbol, name);
            out.extend(tick.filter(|_| is_clicked).map(Message::Inspect));
        }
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

/// The slider over the whole run, with a mark at each incident.
fn scrubber_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let (cursor, last) = (shown.session.cursor(), shown.session.history().len());
    // The buttons neither come nor go during a drag, which would move the slider under the pointer.
    let id = ui.scope_id().with("buttons");
    let kept = ui.data(|data| data.get_temp(id)).filter(|_| ui.ctx().dragged_id().is_some());
    let (is_in_the_past, is_a_what_if) = kept.unwrap_or((cursor < last, shown.session.recorded_setup().is_some()));
    ui.data_mut(|data| data.insert_temp(id, (is_in_the_past, is_a_what_if)));
    let mut from_buttons = Outbox::new();
    let buttons = |ui: &mut Ui| {
        let mut button =
            |name, hint, message| from_buttons.extend(ui.button(name).on_hover_text(hint).clicked().then_some(message));
        if is_in_the_past {
            button("Latest", "Go to the end of the run", Message::Seek(last));
            button("Branch here", "Drop the later ticks, and go on from this one", Message::Branch);
        }
        if is_a_what_if {
            button(
                "As recorded",
                "This tick was played under other settings. Take those up again.",
                Message::FollowTheRecord,
            );
        }
    };
    let slider = |ui: &mut Ui| {
        let (text, widest) = match is_in_the_past {
            true => {
                (format!("tick {} of {}", grouped(cursor), grouped(last)), format!("tick {0} of {0}", grouped(last)))
            }
            false => (format!("tick {}", grouped(cursor)), format!("tick {}", grouped(last.max(999)))),
        };
        let size = vec2(text_width(&widest, theme::BODY) + 8.0, 23.0);
        ui.spacing_mut().slider_width = (ui.available_width() - size.x - 8.0).max(20.0);
        let mut tick = cursor;
        let slider =
            ui.add_enabled(last > 0, egui::Slider::new(&mut tick, 0..=last.max(1)).show_value(false).smart_aim(false));
        let label = ui.add_sized(size, egui::Label::new(RichText::new(text).weak()).extend());
        out.extend((tick != cursor).then_some(Message::Seek(tick)));
        incidents_ui(shown, slider.labelled_by(label.id).rect, ui, out);
    };
    match ui.available_width() < 600.0 && is_in_the_past {
        true => widgets::split_row_or_rows(ui, f32::INFINITY, buttons, slider),
        false => widgets::split_row(ui, buttons, slider),
    }
    out.extend(from_buttons);
}

/// The incidents along a `slider`, as far as they can be told apart. Page Up and Page Down reach them all.
fn incidents_ui(shown: &ViewContext, slider: Rect, ui: &Ui, out: &mut Outbox) {
    const WIDTH: f32 = 12.0;
    let (history, rail) = (shown.session.history(), slider.x_range().shrink(slider.height() / 2.5));
    let x_of = |tick: usize| egui::lerp(rail, tick as f32 / history.len().max(1) as f32);
    if let Some((tick, _)) = shown.session.slip() {
        let (at, name) =
            (pos2(x_of(tick), slider.center().y), format!("The first move that lost, at tick {}", grouped(tick)));
        ui.painter().text(at, Align2::CENTER_CENTER, "◆", FontId::proportional(22.0), Palette::of(ui).bad);
        let mark = widgets::hotspot(ui, Rect::from_pos(at).expand(WIDTH / 2.0), "slip", &name).on_hover_text(&name);
        out.extend(mark.clicked().then_some(Message::Practising(Practising::ShowTheSlip)));
    }
    let mut rest = history.incidents();
    while let Some(&(tick, kind)) = rest.first() {
        rest = &rest[rest.partition_point(|&(later, _)| x_of(later) < x_of(tick) + WIDTH).max(1)..];
        let ((sign, name, colour), at) = (look(kind, Palette::of(ui)), pos2(x_of(tick), slider.center().y));
        let mark = ui.interact(Rect::from_pos(at).expand(WIDTH / 2.0), ui.scope_id().with(tick), Sense::CLICK);
        ui.painter().text(at, Align2::CENTER_CENTER, sign, FontId::proportional(17.0), colour);
        out.extend(
            mark.on_hover_text(format!("Open the {name} at tick {}", grouped(tick)))
                .clicked()
                .then_some(Message::Inspect(tick)),
        );
    }
}

/// An incident's sign, name and colour.
fn look(kind: Incident, palette: &Palette) -> (&'static str, &'static str, Color32) {
    match kind {
        Incident::Error => ("▲", "error", palette.bad),
        Incident::Breach => ("✖", "breach", palette.bad),
        Incident::Gridlock => ("■", "gridlock", palette.unsure),
    }
}

fn plot_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    const KEY_WIDTH: f32 = 170.0;
    const AXIS_HEIGHT: f32 = 16.0;
    const MARKS_HEIGHT: f32 = 14.0;
    let palette = Palette::of(ui);
    let world = shown.session.world();
    let history = shown.session.history();
    let cursor = shown.session.cursor();
    let (whole, response) = ui.allocate_exact_size(vec2(ui.available_width(), 62.0), Sense::CLICK);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Timeline of traffic and incidents"));
    let painter = ui.painter_at(whole);
    let plot = whole.with_min_x(whole.left() + KEY_WIDTH).with_max_y(whole.bottom() - AXIS_HEIGHT);
    let write = |at, anchor, text: &str, colour| painter.text(at, anchor, text, FontId::proportional(SMALL), colour);
    let look = |kind| look(kind, palette);
    let key = [Incident::Error, Incident::Breach, Incident::Gridlock].map(look);
    for (index, (sign, name, colour)) in (0_u8..).zip([("▬", world.info().load, palette.accent)].into_iter().chain(key))
    {
        let at = whole.min + vec2(f32::from(index % 2) * 92.0, f32::from(index / 2) * 18.0);
        write(at, Align2::LEFT_TOP, &format!("{sign} {name}"), colour);
    }

    // In the past the plot turns by pages, so that it holds still under the pointer.
    let end = (cursor + TICKS_PLOTTED / 8).next_multiple_of(TICKS_PLOTTED / 2).min(history.len());
    let first = end.saturating_sub(TICKS_PLOTTED);
    let left = plot.left() + 8.0;
    let step = (plot.width() - 24.0) / TICKS_PLOTTED as f32;
    let x_of = |tick: usize| left + (tick - first) as f32 * step;
    painter.rect_filled(plot, 3.0, palette.screen);
    let stride = if plot.width() < 500.0 { 80 } else { 20 };
    for tick in (first.next_multiple_of(stride)..=first + TICKS_PLOTTED).step_by(stride) {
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
