//! A plot in the window.

use egui::emath::TSTransform;
use egui::{Sense, Ui, vec2};

use crate::experiment::plot::Plot;
use crate::gui::draw::plot::Axes;
use crate::gui::draw::theme::Palette;

/// Paints the first panel of `plot`, with an upright line at `now`. `name` is what a screen reader calls it.
pub fn plot_ui<'a>(name: &str, plot: &'a Plot, height: f32, now: Option<f64>, ui: &mut Ui) -> Axes<'a> {
    let (room, response) = ui.allocate_exact_size(vec2(ui.available_width().max(120.0), height), Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Plot: {name}")));
    let axes = Axes::within(room, plot, &plot.panels[0]);
    axes.figure(now, Palette::of(ui)).paint(&ui.painter_at(room), TSTransform::IDENTITY);
    axes
}
