//! The trace, and the run's past to scrub through.

use egui::{RichText, Ui};
use egui_plot::{Bar, BarChart, MarkerShape, Plot, Points, VLine};

use super::glossary::{Term, term_ui};
use super::widgets;
use crate::gui::dialog::Dialog;
use crate::gui::draw::text_width;
use crate::gui::message::{Message, Outbox};
use crate::gui::shown::Shown;
use crate::gui::theme::{self, Palette};
use crate::sim::{Actor, Incident, Step};
use crate::text::grouped;

const TICKS_PLOTTED: usize = 240;

pub fn timeline_ui(shown: &Shown, window_height: f32, ui: &mut Ui, out: &mut Outbox) {
    let clipboard = |ui: &mut Ui| {
        out.extend(ui.button("Paste…").clicked().then(|| Message::Dialog(Some(Dialog::Trace(String::new())))));
        out.extend(ui.button("Copy").on_hover_text("Copy the whole trace").clicked().then_some(Message::CopyTrace));
    };
    widgets::split_row(ui, clipboard, |ui| trace_ui(shown, ui));
    ui.horizontal(|ui| scrubber_ui(shown, ui, out));
    plot_ui(shown, ui, if window_height < 800.0 { 44.0 } else { 66.0 }, out);
}

/// As many of the latest events as fit. Those made outside the supervisor are red and underlined.
fn trace_ui(shown: &Shown, ui: &mut Ui) {
    const SIZE: f32 = 14.0;
    let (palette, world, history) = (Palette::of(ui), shown.session.world(), shown.session.history());
    term_ui(ui, theme::bold("Trace"), Term::Trace);
    let (before, recent) = history.recent_events(shown.session.cursor(), 70);
    let situations = before.along(world, &recent.iter().map(|&(_, event)| event).collect::<Vec<_>>());
    let mut room = ui.available_width() - 30.0;
    let mut parts = Vec::new();
    for (&(tick, event), situation) in recent.iter().zip(&situations).rev() {
        let symbol = crate::automata::names::quoted(&world.label(situation, event).symbol);
        room -= text_width(&symbol, SIZE) + 0.32 * SIZE;
        if room < 0.0 {
            parts.push(RichText::new("… ").weak());
            break;
        }
        let text = RichText::new(symbol + " ").size(SIZE);
        parts.push(match history.entries()[tick].step {
            Step::Event(_, Actor::Fallback | Actor::Overrule) => text.color(palette.bad).underline(),
            _ if world.is_controllable(event) => text.color(palette.text),
            _ => text.color(palette.accent),
        });
    }
    parts.extend(parts.is_empty().then(|| RichText::new("ε, the empty trace").weak()));
    let hint =
        "Blue: uncontrollable. Red and underlined: outside the supervisor, by the fallback or by your overruling it.";
    ui.add(egui::Label::new(widgets::joined(ui, parts.into_iter().rev())).truncate()).on_hover_text(hint);
}

fn scrubber_ui(shown: &Shown, ui: &mut Ui, out: &mut Outbox) {
    let (cursor, last) = (shown.session.cursor(), shown.session.history().len());
    for (symbol, name, tick) in
        [("◀ !", "Previous incident", shown.incident_before()), ("! ▶", "Next incident", shown.incident_after())]
    {
        let is_clicked = widgets::symbol_button(ui, tick.is_some(), symbol, name);
        out.extend(tick.filter(|_| is_clicked).map(Message::Seek));
    }
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        let branch = ui
            .add_enabled(cursor < last, egui::Button::new("Branch here"))
            .on_hover_text("Drop the later ticks, and go on from this one");
        out.extend(branch.clicked().then_some(Message::Branch));
        out.extend(ui.add_enabled(cursor < last, egui::Button::new("Latest")).clicked().then_some(Message::Seek(last)));
        let text = format!("tick {} of {}", grouped(cursor), grouped(last));
        let width = text_width(&format!("tick {0} of {0}", grouped(last)), 13.0) + 6.0;
        let label = ui.add_sized([width, 20.0], egui::Label::new(text).extend());
        ui.spacing_mut().slider_width = (ui.available_width() - 4.0).max(20.0);
        let mut tick = cursor;
        ui.add_enabled(last > 0, egui::Slider::new(&mut tick, 0..=last.max(1)).show_value(false).smart_aim(false))
            .labelled_by(label.id);
        out.extend((tick != cursor).then_some(Message::Seek(tick)));
    });
}

fn plot_ui(shown: &Shown, ui: &mut Ui, height: f32, out: &mut Outbox) {
    let (palette, session) = (Palette::of(ui), &shown.session);
    let (history, cursor) = (session.history(), session.cursor());
    // In the past the plot turns by pages, so that it holds still under the pointer.
    let end = (cursor + TICKS_PLOTTED / 8).next_multiple_of(TICKS_PLOTTED / 2).min(history.len());
    let first = end.saturating_sub(TICKS_PLOTTED);
    let latest = session.world().load(history.situation_at(history.len()).state());
    let load = |tick: usize| f64::from(history.entries().get(tick).map_or(latest, |entry| entry.load));
    let top = (first..=end).map(load).fold(5.0, f64::max);
    let bars = (first..=end).filter(|&tick| load(tick) > 0.0).map(|tick| Bar::new(tick as f64, load(tick)).width(1.0));
    let bars: Vec<Bar> =
        bars.map(|bar| bar.fill(palette.tint(palette.accent, 0.6)).stroke(egui::Stroke::NONE)).collect();

    let pending = shown
        .insight
        .outlook()
        .filter(|_| cursor == history.len())
        .and_then(|outlook| outlook.status.incident(history.status_before(cursor)));
    let recorded = &history.incidents()[history.incidents().partition_point(|&(tick, _)| tick < first)..];
    let incidents: Vec<_> = recorded
        .iter()
        .copied()
        .take_while(|&(tick, _)| tick <= end)
        .chain(pending.map(|kind| (cursor, kind)))
        .collect();
    let kinds = [
        (Incident::Error, "▲ error", MarkerShape::Up, palette.bad),
        (Incident::Breach, "✕ breach", MarkerShape::Cross, palette.bad),
        (Incident::Gridlock, "■ gridlock", MarkerShape::Square, palette.unsure),
    ];
    let series = &*format!("▬ {}", session.world().traits().load);

    let key = |ui: &mut Ui| {
        egui::Grid::new("timeline key").spacing([6.0, 0.0]).min_row_height(16.0).show(ui, |ui| {
            let entries =
                [(series, palette.accent)].into_iter().chain(kinds.map(|(_, name, _, colour)| (name, colour)));
            for (place, (name, colour)) in entries.enumerate() {
                ui.label(RichText::new(name).small().color(colour));
                if place == 1 {
                    ui.end_row();
                }
            }
        });
    };
    ui.horizontal(|ui| {
        key(ui);
        let plot = Plot::new("timeline")
            .height(height)
            .min_size(egui::Vec2::ZERO)
            .show_axes([height > 50.0, false])
            .show_grid([true, false])
            .grid_color(palette.raised)
            .show_x(false)
            .show_y(false)
            .allow_drag(false)
            .allow_zoom(false)
            .allow_scroll(false)
            .allow_boxed_zoom(false)
            .allow_axis_zoom_drag(false);
        let shown = plot.show(ui, |plot| {
            plot.set_plot_bounds_x(first as f64 - 1.0..=(first + TICKS_PLOTTED + 3) as f64);
            plot.set_plot_bounds_y(-0.08 * top..=1.45 * top);
            plot.bar_chart(BarChart::new(series, bars).allow_hover(false));
            for (kind, name, shape, colour) in kinds {
                let ticks =
                    incidents.iter().filter(|&&(_, found)| found == kind).map(|&(tick, _)| [tick as f64, 1.22 * top]);
                plot.points(Points::new(name, ticks.collect::<Vec<_>>()).shape(shape).radius(4.5).color(colour));
            }
            plot.vline(VLine::new("now", cursor as f64).color(palette.text));
            plot.pointer_coordinate()
        });
        shown
            .response
            .widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Timeline of traffic and incidents"));
        out.extend(
            shown
                .inner
                .filter(|_| shown.response.clicked())
                .map(|point| Message::Seek(point.x.round().max(0.0) as usize)),
        );
    });
}
