//! Figures for print, which need no display. The command line, the window's exports and Python all come here.

mod figures;
mod png;
mod svg;
mod tikz;

#[cfg(test)]
mod tests;

use std::io::{self, Write};

use egui::{Pos2, Rect, Theme, vec2};

use crate::experiment::plot::Plot;
use crate::experiment::plot_tex;
use crate::formats::image::ImageFormat;
use crate::gui::draw::Figure;
use crate::gui::draw::page::{HEIGHT, Page, WIDTH};
use crate::gui::draw::plot::{self, Axes};
use crate::gui::draw::theme::Palette;
pub use figures::{NoFigure, Order};

pub fn write(page: &Page, format: ImageFormat, out: &mut dyn Write) -> io::Result<()> {
    let write = match format {
        ImageFormat::Svg => svg::write,
        ImageFormat::Png => png::write,
        ImageFormat::Tex => tikz::write,
    };
    write(&page.figure, page.palette.screen, out)
}

/// Writes `plot` with the paragraphs of its `caption` under it.
pub fn write_plot(plot: &Plot, caption: &[String], format: ImageFormat, out: &mut dyn Write) -> io::Result<()> {
    if format == ImageFormat::Tex {
        return plot_tex::write(plot, caption, out);
    }
    let palette = Palette::for_paper(Theme::Light);
    let mut foot = Page::new(palette);
    foot.add_key(&plot::key(plot, palette));
    caption.iter().for_each(|paragraph| foot.add_text(paragraph, palette.faint));
    let columns = plot.panels.len().min(if plot.panels.len() > 6 { 3 } else { 2 });
    let share = (HEIGHT - foot.height()) / plot.panels.len().div_ceil(columns) as f32 - 8.0;
    let size = vec2(WIDTH / columns as f32, share.clamp(120.0, if columns == 1 { 380.0 } else { 260.0 }));
    let mut page = Page::new(palette);
    for row in plot.panels.chunks(columns) {
        let mut figure = Figure::new(Rect::from_min_size(Pos2::ZERO, vec2(WIDTH, size.y)));
        for (column, panel) in (0_u8..).zip(row) {
            let room = Rect::from_min_size(Pos2::new(size.x * f32::from(column), 0.0), size);
            figure.marks.extend(Axes::within(room.shrink(4.0), plot, panel).figure(None, palette).marks);
        }
        page.add(figure);
    }
    page.add(foot.figure);
    write(&page, format, out)
}
