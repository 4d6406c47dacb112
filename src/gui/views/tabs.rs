//! The pane beside the plant: the tree, or whichever other view has been chosen from its menu.

use egui::{Label, Ui};

use super::{analysis, compare, dispatcher, labelling, model, requirements, settings, tree, widgets};
use crate::explain::stage::Stage;
use crate::gui::background::jobs::Jobs;
use crate::gui::draw::theme;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::{Pane, Tab, TreeView};

pub fn tabs_ui(shown: &ViewContext, jobs: &Jobs, ui: &mut Ui, out: &mut Outbox) {
    if let Some((exercise, tree)) = shown.tree_to_label() {
        return labelling::labelling_ui(exercise, tree, ui, out);
    }
    let (tab, mut from_the_right) = (shown.view.tab, Outbox::new());
    let right = |ui: &mut Ui| {
        if shown.session.shows().has_everything() {
            widgets::menu("Views ▾", ui, |ui| menu_ui(shown, ui, &mut from_the_right));
        }
        let is_elsewhere = tab != Tab::Tree || !shown.view.shows_the_whole_tree();
        if is_elsewhere && widgets::symbol_button(ui, true, "✕", "Back to the tree") {
            from_the_right.push(Message::View(TreeView::Whole));
        }
        if tab == Tab::Tree {
            tree::tools_ui(shown, ui, &mut from_the_right);
        }
    };
    widgets::split_row(ui, right, |ui| match tab {
        Tab::Tree => tree::title_ui(shown, ui),
        _ => _ = ui.add(Label::new(theme::title(name(tab, shown))).truncate()),
    });
    out.extend(from_the_right);
    if tab == Tab::Tree {
        return tree::tree_ui(shown, ui, out);
    }
    widgets::card(ui, |ui| {
        egui::ScrollArea::vertical().id_salt(tab as u8).auto_shrink(false).show(ui, |ui| match tab {
            Tab::Tree => {}
            Tab::Dispatcher => dispatcher::dispatcher_ui(shown, ui, out),
            Tab::Compare => compare::compare_ui(shown, jobs, ui, out),
            Tab::Analysis => analysis::analysis_ui(shown.session.world(), shown.view.depth, jobs, ui, out),
            Tab::Requirements => requirements::requirements_ui(shown, ui, out),
            Tab::AnyPlant => model::model_ui(shown.session, ui, out),
            Tab::Settings => settings::settings_ui(shown, ui, out),
        });
    });
}

fn name(tab: Tab, shown: &ViewContext) -> &'static str {
    match tab {
        Tab::Tree => "Every future",
        Tab::Dispatcher => "Dispatcher",
        Tab::Compare => "Compare",
        Tab::Analysis => "Analysis",
        Tab::Requirements => "Requirements",
        Tab::AnyPlant => shown.session.world().info().editor,
        Tab::Settings => "Settings",
    }
}

fn menu_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let (view, is_plain) = (shown.view, shown.session.setup().supervision.kind().is_plain_lookahead());
    let mut entry = |name: &str, hint: &str, message: Message| {
        out.extend(ui.button(name).on_hover_text(hint).clicked().then_some(message))
    };
    if !is_plain {
        entry("Its own reasoning", "How this supervisor decides", Message::View(TreeView::Whole));
    }
    let whole = Message::View(if is_plain { TreeView::Whole } else { TreeView::Plain });
    entry(name(Tab::Tree, shown), "The lookahead tree, as each attitude judges it", whole);
    entry(
        "Deciding lines",
        "Each first event and best play after it, to unfold node by node",
        Message::View(TreeView::Lines),
    );
    entry("Algorithm 1", "The paper’s five stages, one at a time", Message::Stage(Stage::Project));
    for (tab, hint) in [
        (Tab::Analysis, "The offline supervisor, and the least N that equals it"),
        (Tab::Requirements, "What each one costs, the guards that keep them, and a check of your own supervisor"),
        (Tab::Compare, "A second supervisor, and plots against N"),
        (Tab::Dispatcher, "Who chooses among the enabled moves, and why"),
        (Tab::AnyPlant, "Change the plant and its goal"),
        (Tab::Settings, "Other supervisors, the traffic, and dispatching by hand"),
    ] {
        entry(name(tab, shown), hint, Message::Tab(tab));
    }
    ui.separator();
    for (pane, is_open, name) in [
        (Pane::Strips, shown.has_strips(ui.ctx()), "Strips: the verdict at each N"),
        (Pane::Timeline, view.is_open(Pane::Timeline, false), "The trace and the traffic"),
    ] {
        if pane == Pane::Strips || !view.is_presenting {
            out.extend(widgets::checkbox(ui, is_open, name).map(|is_open| Message::Pane(pane, is_open)));
        }
    }
}
