//! The lookahead tree's tab: which view of it, its size, and its tools.

use egui::{Frame, Panel, RichText, Ui};

use super::{deciding_lines, reasoning, whole_tree, widgets};
use crate::base::text::{counted, grouped};
use crate::gui::draw::Figure;
use crate::gui::draw::theme::Palette;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::{Camera, Stage, TreeView};
use crate::supervisors::Basis;

pub fn tree_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let mut from_tools = Outbox::new();
    widgets::split_row(ui, |ui| tools_ui(shown, ui, &mut from_tools), |ui| header_ui(shown, ui, out));
    out.extend(from_tools);
    if shown.shows_its_own_picture() {
        reasoning::reasoning_ui(shown, ui, out);
    } else if shown.view.shows_the_whole_tree() {
        let key = Panel::bottom("key").exact_size(17.0).resizable(false).frame(Frame::NONE);
        key.show_separator_line(false).show(ui, |ui| whole_tree::key_ui(shown, ui));
        whole_tree::whole_tree_ui(shown, shown.copies(), ui, out);
    } else {
        deciding_lines::lines_ui(shown, ui, out);
    }
}

/// The view of the tree that is on show, as a figure for a file.
pub fn tree_figure(shown: &ViewContext, palette: &Palette) -> Option<Figure> {
    if shown.shows_its_own_picture() {
        reasoning::figure(shown, palette)
    } else if shown.view.shows_the_whole_tree() {
        whole_tree::figure(shown, palette)
    } else {
        deciding_lines::figure(shown, palette)
    }
}

/// The buttons that choose the view of the tree. They are laid out from the right.
pub fn views_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let (lines, view) = ((TreeView::Lines, "Deciding lines"), shown.view.tree_view);
    let chosen = match shown.session.setup().supervision.kind().is_plain_lookahead() {
        true => widgets::choice(
            ui,
            if view == TreeView::Plain { TreeView::Whole } else { view },
            [lines, (TreeView::Whole, "Whole tree")],
        ),
        false => {
            widgets::choice(ui, view, [lines, (TreeView::Plain, "Plain tree"), (TreeView::Whole, "Its reasoning")])
        }
    };
    out.extend(chosen.map(Message::View));
}

/// The tools of the view on show. They are laid out from the right.
fn tools_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let view = shown.view;
    if view.shows_the_whole_tree() {
        return zoom_ui(shown, ui, out);
    }
    let is_staged = view.stage.is_some();
    let stages = ui.add(egui::Button::selectable(is_staged, "Algorithm 1").frame_when_inactive(true));
    if stages.on_hover_text("Step through the paper's five stages on the whole tree, for a small N").clicked() {
        out.push(Message::Stage((!is_staged).then_some(Stage::Project)));
    }
    if ui.button("Fit").on_hover_text("Show the whole drawing (F). Drag to pan, and scroll to zoom.").clicked() {
        out.push(Message::Camera(Camera::Fit));
    }
    let is_untidy =
        !view.folding.folds.is_empty() || !view.folding.unabridged.is_empty() || view.camera != Camera::Automatic;
    if is_untidy && ui.button("Tidy").on_hover_text("Go back to the first moves and their deciding lines").clicked() {
        out.extend([Message::Refold, Message::Camera(Camera::Automatic)]);
    }
}

/// The buttons that leave a zoomed tree. They are laid out from the right.
pub fn zoom_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let Some((_, above)) = shown.view.zoom.split_last() else { return };
    if ui.button("Back to now").clicked() {
        out.push(Message::Zoom(Vec::new()));
    }
    if !above.is_empty() && ui.button("Up one").clicked() {
        out.push(Message::Zoom(above.to_vec()));
    }
    let path = shown.session.world().write_trace(shown.session.situation(), &shown.view.zoom);
    ui.label(format!("after {}", crate::gui::draw::figure::shortened(&path, 32)));
}

fn header_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let palette = Palette::of(ui);
    let supervision = &shown.session.setup().supervision;
    if shown.shows_its_own_picture() {
        let kind = supervision.kind();
        let title = RichText::new(format!("{}: {supervision}", kind.title)).color(palette.accent);
        ui.add(egui::Label::new(title).truncate()).on_hover_text(kind.summary);
        return;
    }
    let counted_in_full = shown.results.counts.as_ref().filter(|_| shown.results.picture.fresh().is_some());
    // The last small size stays until the next has come, which is a frame or two later.
    let whole = shown.results.small_size.shown().copied().flatten().or(counted_in_full.map(|counts| counts.whole));
    let depth = shown.view.depth;
    let size = whole
        .map(|whole| format!(": {} node{}", whole.short(), if whole.nodes == 1 { "" } else { "s" }))
        .unwrap_or_default();
    let work = shown.results.verdict.shown().and_then(|verdict| verdict.as_ref().ok()).map(|verdict| {
        let (work, kind) = (verdict.outlook.decision.work, supervision.kind());
        let examined = counted(work.examined, if kind.basis == Basis::WholeTree { "node" } else { "new state" });
        format!("To decide, {} examined {examined}, and reused {}.", kind.name(), grouped(work.reused))
    });
    let count = |ui: &mut Ui| {
        if whole.is_some_and(|whole| !whole.is_exact) && !(shown.view.wants_exact_count && shown.results.is_complete) {
            let button = egui::Button::new(if shown.view.wants_exact_count { "Counting…" } else { "Count" });
            let button = ui
                .add_enabled(!shown.view.wants_exact_count, button)
                .on_hover_text("Count the nodes exactly. It can take some seconds.");
            if button.clicked() {
                out.push(Message::CountExactly);
            }
        }
    };
    widgets::split_row(ui, count, |ui| {
        // The tree's labels are always plain lookahead's, so they must not be taken for another supervisor's.
        let is_another = !supervision.kind().is_plain_lookahead();
        let whose = if is_another { "Plain lookahead's tree, for comparison. " } else { "" };
        let label = ui
            .add(egui::Label::new(RichText::new(format!("{whose}N = {depth}{size}")).color(palette.accent)).truncate());
        let nodes = whole.map(|whole| format!("The whole tree has {whole} nodes. ")).unwrap_or_default();
        label.on_hover_text(nodes + &work.unwrap_or_default());
    });
}
