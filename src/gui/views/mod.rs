//! The parts of the window. Each reads the app and posts messages, and none changes anything itself.

mod airspace;
mod analysis;
mod automata;
mod banner;
mod compare;
mod dialogs;
mod glossary;
mod lesson;
mod menus;
mod model;
mod strip;
mod timeline;
mod toolbar;
mod tree;
mod why;
mod widgets;

pub use tree::tree_figure;

use egui::{CentralPanel, Frame, Margin, Panel, Ui};

use super::app::{App, Tab};
use super::draw::Figure;
use super::message::Message;
use super::theme::Palette;

type Outbox = Vec<Message>;

pub fn window_ui(app: &App, ui: &mut Ui, out: &mut Outbox) {
    let palette = Palette::of(ui);
    let frame = Frame::new().fill(palette.panel).inner_margin(Margin::symmetric(8, 5));
    let size = ui.available_size();
    Panel::top("toolbar").frame(frame).show(ui, |ui| toolbar::toolbar_ui(app, ui, out));
    banner::banner_ui(app, ui, out);
    lesson::lesson_ui(app, ui, out);
    Panel::bottom("timeline").resizable(false).frame(frame).show(ui, |ui| timeline::timeline_ui(app, ui, size.y, out));
    Panel::left("plant").resizable(false).exact_size((size.x * 0.42).round()).frame(frame).show(ui, |ui| {
        let height = if size.y < 800.0 { 118.0 } else { 138.0 };
        Panel::bottom("why")
            .exact_size(height)
            .resizable(false)
            .frame(Frame::NONE)
            .show_separator_line(false)
            .show(ui, |ui| why::why_ui(app, ui, out));
        match app.session.world().airspace() {
            Some(_) => airspace::airspace_ui(app, ui, out),
            None => automata::automata_ui(app, ui, out),
        }
    });
    CentralPanel::default().frame(frame).show(ui, |ui| tabs_ui(app, ui, out));
    dialogs::dialog_ui(app, ui, out);
    banner::notice_ui(app, ui, out);
}

fn tabs_ui(app: &App, ui: &mut Ui, out: &mut Outbox) {
    let model = if app.session.world().airspace().is_some() { "Rules" } else { "Model" };
    ui.horizontal(|ui| {
        let tabs = [
            (Tab::Tree, "Lookahead tree"),
            (Tab::Compare, "Compare"),
            (Tab::Analysis, "Analysis"),
            (Tab::Model, model),
        ];
        out.extend(widgets::choice(ui, app.tab, tabs).map(Message::Tab));
        if app.tab == Tab::Tree {
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| tree::tools_ui(app, ui, out));
        }
    });
    let page: fn(&App, &mut Ui, &mut Outbox) = match app.tab {
        Tab::Tree => {
            if app.stage.is_none() {
                let panel = Panel::bottom("strip")
                    .exact_size(strip::height(app))
                    .resizable(false)
                    .frame(Frame::NONE)
                    .show_separator_line(false);
                panel.show(ui, |ui| strip::strip_ui(app, ui, out));
            }
            return tree::tree_ui(app, ui, out);
        }
        Tab::Compare => compare::compare_ui,
        Tab::Analysis => analysis::analysis_ui,
        Tab::Model => model::model_ui,
    };
    ui.separator();
    egui::ScrollArea::vertical().id_salt(app.tab as u8).auto_shrink(false).show(ui, |ui| page(app, ui, out));
}

/// The airspace or the automata, as they are on show.
pub fn plant_figure(app: &App, palette: &Palette) -> Figure {
    airspace::scene(app)
        .map_or_else(|| automata::figure(app, palette, 640.0, egui::Rect::EVERYTHING), |scene| scene.figure(palette))
}
