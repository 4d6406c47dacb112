//! Two supervisors on one position, and plots against N.

use egui::{Grid, RichText, Ui};
use egui_plot::{GridInput, GridMark, Line, LineStyle, Plot, Points, VLine};

use super::{settings, widgets};
use crate::explain::HORIZON;
use crate::gui::dialog::{Dialog, Document};
use crate::gui::insight::{EFFORT_BUDGET, Verdict};
use crate::gui::message::{Message, Outbox};
use crate::gui::shown::Shown;
use crate::gui::studies::Studies;
use crate::gui::theme::{self, Palette};
use crate::sim::sweep::Point;
use crate::supervision::Kind;
use crate::supervisor::{Attitude, Decision};
use crate::text::{counted, grouped};
use crate::world::Output;

pub fn compare_ui(shown: &Shown, studies: &Studies, ui: &mut Ui, out: &mut Outbox) {
    ui.label(theme::bold("Second supervisor"));
    let rival = settings::supervision_ui(&shown.looking.rival, shown.session.world(), shown.looking.depth, ui);
    out.extend(rival.map(Message::Rival));
    // A fixed height, so that the plots stay put while the run plays.
    egui::ScrollArea::vertical().id_salt("rival").auto_shrink(false).max_height(112.0).min_scrolled_height(112.0).show(
        ui,
        |ui| match (shown.insight.verdict.shown(), shown.insight.rival.shown()) {
            (Some(Ok(verdict)), Some(Ok(rival))) => table_ui(shown, verdict, rival, ui),
            (Some(Err(cause)), _) | (_, Some(Err(cause))) => widgets::note(ui, format!("No comparison: {cause}.")),
            _ => {}
        },
    );
    if let Some(efforts) = shown.insight.efforts.shown() {
        let effort = |&(algorithm, examined): &(&Kind, Option<u64>)| {
            format!("{} {}", algorithm.name(), examined.map_or(format!("over {}", grouped(EFFORT_BUDGET)), grouped))
        };
        let all = efforts.iter().map(effort).collect::<Vec<_>>().join("  ·  ");
        widgets::paragraph(
            ui,
            [RichText::new("Examined from scratch:  ").weak(), RichText::new(all).color(Palette::of(ui).text)],
        );
    }
    ui.separator();
    sweep_ui(shown, studies, ui, out);
}

fn table_ui(shown: &Shown, verdict: &Verdict, rival: &Decision, ui: &mut Ui) {
    let (palette, own) = (Palette::of(ui), &verdict.outlook.decision);
    Grid::new("comparison").striped(true).min_row_height(15.0).spacing([16.0, 3.0]).show(ui, |ui| {
        ui.label("");
        ui.weak(crate::gui::draw::shortened(&shown.session.setup().supervision.to_string(), 28));
        ui.weak(crate::gui::draw::shortened(&shown.looking.rival.to_string(), 28));
        ui.end_row();
        let mut row = |name: String, answers: [bool; 2], words: [&str; 2]| {
            ui.label(name);
            for answer in answers {
                ui.colored_label(palette.verdict(answer), words[usize::from(answer)]);
            }
            ui.label(theme::bold(if answers[0] == answers[1] { "" } else { "≠ disagree" }).color(palette.unsure));
            ui.end_row();
        };
        row(
            "this position".to_owned(),
            [own, rival].map(|decision| decision.error.is_none()),
            ["✗ error", "✓ accepted"],
        );
        for event in &verdict.outlook.moves {
            let name = shown.session.world().label(&verdict.situation, *event).full();
            row(name, [own, rival].map(|decision| decision.enabled.contains(event)), ["✗ disabled", "✓ enabled"]);
        }
    });
}

fn sweep_ui(shown: &Shown, studies: &Studies, ui: &mut Ui, out: &mut Outbox) {
    let palette = Palette::of(ui);
    let points = studies.points();
    ui.horizontal_wrapped(|ui| {
        let mut size = studies.sweep_size;
        ui.label(theme::bold("Against N"));
        size.largest_window =
            widgets::number(ui, "up to", size.largest_window, 2..=HORIZON, 0.1).unwrap_or(size.largest_window);
        size.seeds = widgets::number(ui, "seeds", size.seeds, 1..=1000, 0.1).unwrap_or(size.seeds);
        size.ticks = widgets::number(ui, "ticks each", size.ticks, 10..=1_000_000, 10.0).unwrap_or(size.ticks);
        out.extend((size != studies.sweep_size).then_some(Message::SweepSize(size)));
        if studies.sweeping.is_some() {
            out.extend(ui.button("Cancel").clicked().then_some(Message::CancelSweep));
        } else {
            out.extend(ui.button("Run the sweep").clicked().then_some(Message::Sweep));
        }
    });
    let Some(sweep) = &studies.sweep else { return };
    if let Some(failure) = &studies.sweep_failure {
        widgets::note(ui, format!("Stopped early: {failure}."));
    }
    if studies.sweeping.is_some() {
        ui.add(egui::ProgressBar::new(points.len() as f32 / sweep.setups().len() as f32).text(format!(
            "{} of {} points",
            points.len(),
            sweep.setups().len()
        )));
    }
    let colours = [palette.arrival, palette.departure];
    ui.horizontal_wrapped(|ui| {
        ui.colored_label(colours[0], "━━ optimistic");
        ui.colored_label(colours[1], "╍╍ conservative");
        ui.weak(format!("{} a point", counted(sweep.seeds, "seed")));
        out.extend(ui.button("CSV…").clicked().then(|| Message::Dialog(Some(Dialog::saving(Document::PlotsCsv)))));
    });

    fn per_thousand(count: u64, point: &Point) -> f64 {
        1000.0 * count as f64 / point.ticks.max(1) as f64
    }
    let counts_flights = sweep.setup.world.traits().output == Output::Flights;
    type Measure = fn(&Point) -> f64;
    let charts: [(&str, Measure); 6] = [
        ("Errors per 1,000 ticks", |point| per_thousand(point.run_time_errors, point)),
        ("Gridlocks per 1,000 ticks", |point| per_thousand(point.gridlocks, point)),
        ("% of ticks in error", |point| 100.0 * point.share_in_error),
        (if counts_flights { "Flights per 100 ticks" } else { "Actions per 100 ticks" }, |point| point.throughput),
        (if counts_flights { "Mean delay, in actions" } else { "Ticks held per action" }, |point| point.mean_delay),
        ("% of moves enabled", |point| 100.0 * point.share_enabled),
    ];
    for row in charts.chunks(3) {
        ui.columns(3, |columns| {
            for (ui, &(title, measure)) in columns.iter_mut().zip(row) {
                ui.label(RichText::new(title).small());
                let plot = Plot::new(title)
                    .height(118.0)
                    .include_y(0.0)
                    .include_x(1.0)
                    .include_x(*sweep.windows.end())
                    .y_grid_spacer(round_marks)
                    .x_grid_spacer(round_marks);
                let shown = plot
                    .allow_scroll(false)
                    .allow_drag(false)
                    .allow_zoom(false)
                    .grid_color(palette.raised)
                    .y_axis_min_width(24.0)
                    .y_axis_formatter(|mark, _| ((mark.value * 1e3).round() / 1e3).to_string())
                    .show(ui, |plot| {
                        for ((attitude, colour), style) in
                            Attitude::BOTH.into_iter().zip(colours).zip([LineStyle::Solid, LineStyle::dashed_dense()])
                        {
                            let series = points
                                .iter()
                                .filter(|point| point.attitude.unwrap_or(Attitude::Optimistic) == attitude)
                                .map(|point| [point.window.unwrap_or(1).into(), measure(point)]);
                            plot.points(Points::new("", series.clone().collect::<Vec<_>>()).color(colour).radius(1.8));
                            plot.line(
                                Line::new(attitude.to_string(), series.collect::<Vec<_>>())
                                    .color(colour)
                                    .style(style)
                                    .width(2.0),
                            );
                        }
                        if sweep.windows.contains(&shown.looking.depth) {
                            plot.vline(VLine::new("present N", shown.looking.depth).color(palette.faint));
                        }
                    });
                shown
                    .response
                    .widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Plot: {title}")));
            }
        });
    }
    widgets::note(
        ui,
        "The upright line is the present N. During an error it is the fallback that moves, not the supervisor.",
    );
}

/// A few round numbers, however small the plot. The default marks only powers of ten.
fn round_marks(input: GridInput) -> Vec<GridMark> {
    let (low, high) = input.bounds;
    let least_step = ((high - low) / 5.0).max(1e-3);
    let decade = 10_f64.powf(least_step.log10().floor());
    let step = [1.0, 2.0, 5.0]
        .into_iter()
        .map(|digit| digit * decade)
        .find(|&step| step >= least_step)
        .unwrap_or(10.0 * decade);
    // The plot fades out marks whose `step_size` is small on screen.
    (0..=(high / step) as u8).map(|count| GridMark { value: f64::from(count) * step, step_size: step * 4.0 }).collect()
}
