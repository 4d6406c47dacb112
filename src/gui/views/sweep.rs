//! A plot of whole runs: the attitudes against N, or dispatchers against H.

use egui::emath::TSTransform;
use egui::{Key, Rect, Sense, TextEdit, Ui};

use super::{plot, widgets};
use crate::experiment::grid::{self, Variation};
use crate::experiment::interval::Estimate;
use crate::experiment::measure::Measure;
use crate::experiment::plot::Plot;
use crate::explain::HORIZON;
use crate::gui::background::sweeps::{Axis, SweepForm, Sweeps};
use crate::gui::draw::theme::Palette;
use crate::gui::draw::{self, key};
use crate::gui::state::dialog::{Dialog, Saving};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::plants::world::Output;
use crate::sim::Dispatcher;

pub fn sweep_ui(shown: &ViewContext, sweeps: &Sweeps, ui: &mut Ui, out: &mut Outbox) {
    form_ui(shown, sweeps, ui, out);
    let found = sweeps.found();
    if let Some(failure) = &sweeps.failure {
        let advice = if found.is_some() { " “Run the sweep” goes further." } else { "" };
        ui.colored_label(Palette::of(ui).unsure, format!("Stopped: {failure}.{advice}"));
    }
    let Some((sweep, rows)) = found else { return };
    let plot = sweep.plot(&rows, &[sweeps.measure]);
    let now = plot.as_ref().ok().and_then(|plot| present_place(shown, &sweeps.form, plot));
    match &plot {
        Ok(plot) => plot_ui(plot, now, ui, out),
        Err(cause) => widgets::note(ui, format!("There is no plot: {cause}.")),
    }
    if sweeps.job.is_some() {
        let (done, all) = (rows.len(), sweep.cases.len());
        ui.add(egui::ProgressBar::new(done as f32 / all as f32).text(format!("{done} of {all} points")));
        return;
    }
    sweep.notes(&rows, &[sweeps.measure]).into_iter().for_each(|note| _ = ui.label(note));
    let present = match (sweeps.form.axis, now) {
        (Axis::Window, Some(_)) => "The upright line is the present N, and the dispatcher is urgent.",
        (Axis::Window, None) => "The dispatcher is urgent.",
        (Axis::Horizon, Some(_)) => {
            "The upright line is the present H, and a dispatcher that has no horizon is a level line."
        }
        (Axis::Horizon, None) => "A dispatcher that has no horizon is a level line.",
    };
    widgets::note(ui, format!("{} {present} Click a point to see one of its runs.", sweep.method()));
    ui.horizontal_wrapped(|ui| {
        out.extend(ui.button("Copy the command line").clicked().then_some(Message::CopySweepCommand));
        for (name, saving) in [("Export the plot…", Saving::Plot), ("CSV…", Saving::PlotCsv)] {
            out.extend(ui.button(name).clicked().then(|| Message::Dialog(Some(Dialog::saving(saving)))));
        }
    });
}

/// The present N or H, if the axis of `plot` has it.
fn present_place(shown: &ViewContext, form: &SweepForm, plot: &Plot) -> Option<f64> {
    let setup = shown.session.setup();
    let now = match form.axis {
        Axis::Window => setup.supervision.depth(),
        Axis::Horizon => form.dispatchers.iter().any(|own| own.has_a_horizon()).then_some(setup.dispatching.horizon),
    };
    now.map(f64::from).filter(|now| (plot.range[0]..=plot.range[1]).contains(now))
}

fn plot_ui(plot: &Plot, now: Option<f64>, ui: &mut Ui, out: &mut Outbox) {
    let palette = Palette::of(ui);
    let axes = plot::plot_ui(&plot.panels[0].title, plot, 250.0, now, ui);
    for (index, (line, point)) in axes.points().enumerate() {
        let estimate = Estimate { mean: point.y, margin: point.interval.map(|[_, high]| high - point.y) };
        let place = if plot.along.is_empty() { String::new() } else { format!(", {} = {}", plot.along, point.x) };
        let name = format!("Point {}{place}: {}", line.name, estimate.in_words());
        let button =
            widgets::hotspot(ui, Rect::from_pos(axes.at(point.x, point.y)).expand(6.0), ("point", index), &name);
        let button =
            button.on_hover_text(format!("{}. Click to see a typical run.", name.trim_start_matches("Point ")));
        out.extend(point.case.filter(|_| button.clicked()).map(Message::OpenTypicalRun));
    }
    let key = key::key(&draw::plot::key(plot, palette), ui.available_width(), palette);
    let (room, _) = ui.allocate_exact_size(key.bounds.size(), Sense::hover());
    key.paint(ui.painter(), TSTransform::from_translation(room.min.to_vec2()));
}

fn form_ui(shown: &ViewContext, sweeps: &Sweeps, ui: &mut Ui, out: &mut Outbox) {
    let (mut form, output) = (sweeps.form.clone(), shown.session.world().info().output);
    ui.horizontal_wrapped(|ui| {
        widgets::menu(format!("{} ▾", sweeps.measure.title(output)), ui, |ui| {
            for measure in Measure::ALL.into_iter().filter(|&own| own != Measure::Flights || output == Output::Flights)
            {
                out.extend(ui.button(measure.title(output)).clicked().then_some(Message::PlotMeasure(measure)));
            }
        });
        let axes = [(Axis::Window, "Against N"), (Axis::Horizon, "Against H")];
        form.axis = widgets::choice(ui, form.axis, axes).unwrap_or(form.axis);
        let largest = if form.axis == Axis::Window { &mut form.largest_window } else { &mut form.largest_horizon };
        *largest = widgets::number(ui, "up to", *largest, 2..=HORIZON, 0.1).unwrap_or(*largest);
    });
    if form.axis == Axis::Horizon {
        ui.horizontal_wrapped(|ui| {
            for dispatcher in Dispatcher::ALL {
                match widgets::checkbox(ui, form.dispatchers.contains(&dispatcher), dispatcher.name()) {
                    Some(true) => _ = form.dispatchers.insert(dispatcher),
                    Some(false) if form.dispatchers.len() > 1 => _ = form.dispatchers.remove(&dispatcher),
                    _ => {}
                }
            }
        });
    }
    ui.horizontal_wrapped(|ui| variation_ui(shown, &mut form, ui));
    ui.horizontal_wrapped(|ui| {
        form.seeds = widgets::number(ui, "seeds", form.seeds, 1..=1000, 0.1).unwrap_or(form.seeds);
        form.ticks = widgets::number(ui, "ticks each", form.ticks, 10..=1_000_000, 10.0).unwrap_or(form.ticks);
        let (text, message) =
            if sweeps.job.is_some() { ("Cancel", Message::CancelSweep) } else { ("Run the sweep", Message::Sweep) };
        out.extend(ui.button(text).clicked().then_some(message));
    });
    if form != sweeps.form {
        // The form goes first, so that a click on the button runs what has just been typed.
        out.insert(0, Message::SweepForm(form));
    }
}

/// A menu of what can be varied, and once there is something, a field with its values.
fn variation_ui(shown: &ViewContext, form: &mut SweepForm, ui: &mut Ui) {
    widgets::menu("Vary ▾", ui, |ui| {
        if ui.button("nothing").clicked() {
            form.variation = None;
        }
        for variation in grid::suggestions(shown.session.problem()) {
            if ui.button(&variation.name).clicked() {
                form.variation = Some(variation);
            }
        }
    });
    let Some(current) = form.variation.as_ref().map(Variation::to_string) else { return };
    // What is being typed is kept until the variation itself changes.
    let id = egui::Id::unique(("variation", &current));
    let mut typed: String = ui.data(|data| data.get_temp(id)).unwrap_or_else(|| current.clone());
    let field = ui.add(TextEdit::singleline(&mut typed).id_salt("variation").desired_width(250.0));
    field.widget_info(|| egui::WidgetInfo::labeled(egui::Role::TextInput, true, "Values to try"));
    let is_entered = field.lost_focus() && !ui.input(|input| input.key_pressed(Key::Escape));
    match typed.parse::<Variation>() {
        Ok(variation) if is_entered => {
            form.variation = Some(variation);
            return ui.data_mut(|data| data.remove::<String>(id));
        }
        Ok(_) if typed != current => _ = ui.weak("Press Enter"),
        Ok(_) => {}
        Err(cause) => _ = ui.colored_label(Palette::of(ui).unsure, cause),
    }
    ui.data_mut(|data| _ = data.insert_temp(id, typed));
}
