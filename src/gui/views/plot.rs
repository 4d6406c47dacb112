//! The look that every plot shares.

use egui::{Color32, Ui};
use egui_plot::{GridInput, GridMark, Plot, PlotUi};

use crate::gui::draw::theme::Palette;

/// Colours that can be told apart, for as many series as there can be.
pub fn colour(palette: &Palette, series: usize) -> Color32 {
    let colours = [palette.accent, palette.violet, palette.unsure, palette.good, palette.bad, palette.text];
    colours[series % colours.len()]
}

pub fn show<'a>(ui: &mut Ui, title: &str, height: f32, along: [f64; 2], contents: impl FnOnce(&mut PlotUi<'a>) + 'a) {
    let plot = Plot::new(title)
        .height(height)
        .include_y(0.0)
        .include_y(0.1)
        .include_x(along[0])
        .include_x(along[1])
        .y_grid_spacer(round_marks)
        .x_grid_spacer(round_marks)
        .allow_scroll(false)
        .allow_drag(false)
        .allow_zoom(false)
        .grid_color(Palette::of(ui).raised)
        .y_axis_min_width(24.0)
        .y_axis_formatter(|mark, _| ((mark.value * 1e3).round() / 1e3).to_string());
    let response = plot.show(ui, contents).response;
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Plot: {title}")));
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
    let mark = |count: i32| GridMark { value: f64::from(count) * step, step_size: step * 4.0 };
    ((low / step) as i32..=(high / step) as i32).take(12).map(mark).collect()
}
