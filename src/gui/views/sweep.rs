//! Plots of whole runs: the attitudes against N, or dispatchers against H.

use egui::{RichText, Ui};
use egui_plot::{Line, LineStyle, Points, VLine};

use super::{plot, widgets};
use crate::base::Attitude;
use crate::base::text::counted;
use crate::explain::HORIZON;
use crate::gui::background::sweeps::{Axis, Sweeps};
use crate::gui::draw::theme::Palette;
use crate::gui::state::dialog::{Dialog, Saving};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::plants::world::Output;
use crate::sim::Dispatcher;
use crate::sim::sweep::{Point, Sweep};
use crate::supervisors::ATTITUDE;

type Measure = fn(&Point) -> f64;

struct Series<'a> {
    name: String,
    is_dashed: bool,
    /// A dispatcher with no horizon has one point, which stands at both ends of the axis.
    points: Vec<(u16, &'a Point)>,
}

pub fn sweep_ui(shown: &ViewContext, sweeps: &Sweeps, ui: &mut Ui, out: &mut Outbox) {
    plan_ui(sweeps, ui, out);
    let Some((axis, sweep)) = &sweeps.latest else { return };
    let (palette, points) = (Palette::of(ui), sweeps.points());
    if let Some(failure) = &sweeps.failure {
        widgets::note(ui, format!("Stopped early: {failure}. “Run the sweep” goes further."));
    }
    if sweeps.job.is_some() {
        let (done, all) = (points.len(), sweep.setups().len());
        ui.add(egui::ProgressBar::new(done as f32 / all as f32).text(format!("{done} of {all} points")));
    }
    let (end, present) = match axis {
        Axis::Window => (sweep.windows.last().and_then(|window| window.events()).unwrap_or(1), shown.view.depth),
        Axis::Horizon => (sweep.horizons.len() as u16, shown.session.setup().dispatching.horizon),
    };
    let series = series(*axis, sweep, &points, end);
    ui.horizontal_wrapped(|ui| {
        for (index, Series { name, is_dashed, .. }) in series.iter().enumerate() {
            ui.colored_label(plot::colour(palette, index), format!("{} {name}", if *is_dashed { "╍╍" } else { "━━" }));
        }
        ui.weak(format!("{} a point", counted(sweep.seeds, "seed")));
        if ui.button("CSV…").clicked() {
            out.push(Message::Dialog(Some(Dialog::saving(Saving::PlotsCsv))));
        }
    });
    for row in charts(*axis, sweep.setup.world.info().output).chunks(3) {
        ui.columns(3, |columns| {
            for (ui, &(title, measure)) in columns.iter_mut().zip(row) {
                ui.label(RichText::new(title).small());
                plot::show(ui, title, 118.0, [1.0, end.into()], |plot| {
                    for (index, Series { name, is_dashed, points }) in series.iter().enumerate() {
                        let spots = points.iter().map(|&(x, point)| [x.into(), measure(point)]);
                        let spots = Vec::from_iter(spots.filter(|[_, y]: &[f64; 2]| !y.is_nan()));
                        let style = if *is_dashed { LineStyle::dashed_dense() } else { LineStyle::Solid };
                        plot.points(Points::new("", spots.clone()).color(plot::colour(palette, index)).radius(1.8));
                        plot.line(Line::new(name, spots).color(plot::colour(palette, index)).style(style).width(2.0));
                    }
                    if present <= end {
                        plot.vline(VLine::new("now", present).color(palette.faint));
                    }
                });
            }
        });
    }
    widgets::note(
        ui,
        match axis {
            Axis::Window => {
                "The upright line is the present N. The dispatcher is urgent, and during an error it is the fallback that moves."
            }
            Axis::Horizon => "The upright line is the present H. A dispatcher that has no horizon is a level line.",
        },
    );
}

fn plan_ui(sweeps: &Sweeps, ui: &mut Ui, out: &mut Outbox) {
    let mut plan = sweeps.plan.clone();
    ui.horizontal_wrapped(|ui| {
        let axes = [(Axis::Window, "Against N"), (Axis::Horizon, "Against H")];
        plan.axis = widgets::choice(ui, plan.axis, axes).unwrap_or(plan.axis);
        let largest = if plan.axis == Axis::Window { &mut plan.largest_window } else { &mut plan.largest_horizon };
        *largest = widgets::number(ui, "up to", *largest, 2..=HORIZON, 0.1).unwrap_or(*largest);
        plan.seeds = widgets::number(ui, "seeds", plan.seeds, 1..=1000, 0.1).unwrap_or(plan.seeds);
        plan.ticks = widgets::number(ui, "ticks each", plan.ticks, 10..=1_000_000, 10.0).unwrap_or(plan.ticks);
        let (text, message) =
            if sweeps.job.is_some() { ("Cancel", Message::CancelSweep) } else { ("Run the sweep", Message::Sweep) };
        if ui.button(text).clicked() {
            out.push(message);
        }
    });
    if plan.axis == Axis::Horizon {
        ui.horizontal_wrapped(|ui| {
            for dispatcher in Dispatcher::ALL {
                match widgets::checkbox(ui, plan.dispatchers.contains(&dispatcher), dispatcher.name()) {
                    Some(true) => _ = plan.dispatchers.insert(dispatcher),
                    Some(false) if plan.dispatchers.len() > 1 => _ = plan.dispatchers.remove(&dispatcher),
                    _ => {}
                }
            }
        });
    }
    if plan != sweeps.plan {
        out.push(Message::SweepPlan(plan));
    }
}

fn series<'a>(axis: Axis, sweep: &Sweep, points: &'a [Point], end: u16) -> Vec<Series<'a>> {
    let of_attitude = |attitude: Attitude| {
        let own = points.iter().filter(|point| point.attitude == Some(attitude));
        let points = own.map(|point| (point.window.unwrap_or(1), point)).collect();
        Series { name: attitude.to_string(), is_dashed: attitude == Attitude::Conservative, points }
    };
    let kind = sweep.setup.supervision.kind();
    let of_the_supervisor = || {
        let indices = |point: &'a Point| point.window.map_or(vec![(1, point), (end, point)], |n| vec![(n, point)]);
        Series { name: kind.name().to_owned(), is_dashed: false, points: points.iter().flat_map(indices).collect() }
    };
    let of_dispatcher = |&dispatcher: &Dispatcher| {
        let indices = |point: &'a Point| point.horizon.map_or(vec![(1, point), (end, point)], |h| vec![(h, point)]);
        let points = points.iter().filter(|point| point.dispatcher == dispatcher).flat_map(indices).collect();
        Series { name: dispatcher.name().to_owned(), is_dashed: !dispatcher.has_a_horizon(), points }
    };
    match axis {
        Axis::Window if kind.takes(&ATTITUDE) => Attitude::BOTH.map(of_attitude).into(),
        Axis::Window => vec![of_the_supervisor()],
        Axis::Horizon => sweep.dispatchers.iter().map(of_dispatcher).collect(),
    }
}

fn charts(axis: Axis, output: Output) -> [(&'static str, Measure); 6] {
    fn per_thousand(count: u64, point: &Point) -> f64 {
        1000.0 * count as f64 / point.ticks.max(1) as f64
    }
    let (done, delay) = match output {
        Output::Flights => ("Flights per 100 ticks", "Mean delay, in actions"),
        Output::Actions => ("Actions per 100 ticks", "Ticks held per action"),
    };
    let own: [(&str, Measure); 2] = match axis {
        Axis::Window => [
            ("% of ticks in error", |point| 100.0 * point.share_in_error),
            ("% of moves enabled", |point| 100.0 * point.share_enabled),
        ],
        Axis::Horizon => [
            ("Reward per 100 ticks", |point| point.reward),
            ("Longest wait, in events", |point| point.longest_wait.into()),
        ],
    };
    [
        ("Errors per 1,000 ticks", |point| per_thousand(point.run_time_errors, point)),
        ("Gridlocks per 1,000 ticks", |point| per_thousand(point.gridlocks, point)),
        own[0],
        (done, |point| point.throughput),
        (delay, |point| if point.has_a_mean_delay { point.mean_delay } else { f64::NAN }),
        own[1],
    ]
}
