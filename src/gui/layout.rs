//! Where each view goes, and what state it is given.

use egui::{CentralPanel, Frame, Margin, Panel, Ui};

use super::app::App;
use super::looking::Tab;
use super::message::{Message, Outbox};
use super::plants;
use super::shown::Shown;
use super::studies::Studies;
use super::theme::Palette;
use super::views::{
    analysis, banner, compare, dialogs, lesson, menus, model, settings, strip, timeline, toolbar, tree, why, widgets,
};

pub fn window_ui(app: &App, ui: &mut Ui, out: &mut Outbox) {
    let (shown, preferences, studies) = (&app.shown(), app.preferences, &app.studies);
    let frame = Frame::new().fill(Palette::of(ui).panel).inner_margin(Margin::symmetric(8, 5));
    let size = ui.available_size();
    Panel::top("toolbar").frame(frame).show(ui, |ui| {
        ui.horizontal(|ui| {
            menus::menus_ui(shown.session, preferences, app.previous.is_some(), ui, out);
            ui.separator();
            toolbar::clock_ui(shown.playback, ui, out);
            ui.separator();
            let mut from_settings = Outbox::new();
            widgets::split_row(
                ui,
                |ui| settings::settings_ui(shown, preferences, ui, &mut from_settings),
                |ui| toolbar::lookahead_ui(shown, studies, ui, out),
            );
            out.extend(from_settings);
        });
    });
    banner::banner_ui(shown, ui, out);
    lesson::lesson_ui(shown.session, preferences, ui, out);
    Panel::bottom("timeline")
        .resizable(false)
        .frame(frame)
        .show(ui, |ui| timeline::timeline_ui(shown, size.y, ui, out));
    Panel::left("plant").resizable(false).exact_size((size.x * 0.42).round()).frame(frame).show(ui, |ui| {
        let height = if size.y < 800.0 { 118.0 } else { 138.0 };
        let panel = Panel::bottom("why").exact_size(height).resizable(false).frame(Frame::NONE);
        panel.show_separator_line(false).show(ui, |ui| why::why_ui(shown, ui, out));
        plants::pane_ui(shown, ui, out);
    });
    CentralPanel::default().frame(frame).show(ui, |ui| tabs_ui(shown, studies, ui, out));
    dialogs::dialog_ui(&app.files, ui, out);
    if let Some(notice) = &app.notice {
        banner::notice_ui(notice, ui, out);
    }
}

fn tabs_ui(shown: &Shown, studies: &Studies, ui: &mut Ui, out: &mut Outbox) {
    let (tab, world) = (shown.looking.tab, shown.session.world());
    ui.horizontal(|ui| {
        let tabs = [
            (Tab::Tree, "Lookahead tree"),
            (Tab::Compare, "Compare"),
            (Tab::Analysis, "Analysis"),
            (Tab::Model, world.traits().editor),
        ];
        out.extend(widgets::choice(ui, tab, tabs).map(Message::Tab));
        if tab == Tab::Tree {
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| tree::tools_ui(shown, ui, out));
        }
    });
    let page = |ui: &mut Ui, contents: &mut dyn FnMut(&mut Ui)| {
        ui.separator();
        egui::ScrollArea::vertical().id_salt(tab as u8).auto_shrink(false).show(ui, contents);
    };
    match tab {
        Tab::Tree => {
            if shown.looking.stage.is_none() {
                let panel = Panel::bottom("strip").exact_size(strip::height(shown)).resizable(false).frame(Frame::NONE);
                panel.show_separator_line(false).show(ui, |ui| strip::strip_ui(shown, studies, ui, out));
            }
            tree::tree_ui(shown, ui, out);
        }
        Tab::Compare => page(ui, &mut |ui| compare::compare_ui(shown, studies, ui, out)),
        Tab::Analysis => page(ui, &mut |ui| analysis::analysis_ui(world, studies, ui, out)),
        Tab::Model => page(ui, &mut |ui| model::model_ui(shown.session, ui, out)),
    }
}
