//! Algorithm 1, stage by stage.

use egui::emath::TSTransform;
use egui::{ScrollArea, Sense, Ui, vec2};

use super::widgets;
use crate::explain::deciding_lines::DecidingLines;
use crate::explain::stage::Stage;
use crate::gui::background::results::Picture;
use crate::gui::draw::stages::{self, Stages};
use crate::gui::draw::theme::Palette;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::Hover;

pub fn stages_ui(shown: &ViewContext, stage: Stage, ui: &mut Ui, out: &mut Outbox) {
    steps_ui(shown, stage, ui, out);
    widgets::key_ui(&stages::key(Palette::of(ui)), ui);
    widgets::card(ui, |ui| match shown.results.picture.shown() {
        Some(Picture::Tree(tree)) if is_staged(tree) => {
            tree_ui(&Stages { tree, stage, line: &[], palette: Palette::of(ui) }, ui, out)
        }
        Some(Picture::Failed(cause)) => {
            widgets::note(ui, format!("The tree can't be labelled: {cause}. Try a smaller N."))
        }
        Some(Picture::TooLarge(largest)) => {
            ui.label(format!(
                "Algorithm 1 works on the whole tree, which at N = {} is too large to draw.",
                shown.view.depth
            ));
            ui.horizontal(|ui| {
                for n in largest.iter().flat_map(|&largest| 1..=largest.min(4)) {
                    out.extend(ui.button(format!("Use N = {n}")).clicked().then_some(Message::Window(n)));
                }
            });
        }
        Some(Picture::Tree(_)) | None => {}
    });
}

/// Whether `tree` has been through Algorithm 1. The deciding lines stay in its place until it has.
fn is_staged(tree: &DecidingLines) -> bool {
    tree.nodes[0].survival.is_some()
}

fn tree_ui(stages: &Stages, ui: &mut Ui, out: &mut Outbox) {
    // Room is left for a scroll bar, so that one does not bring on the other.
    let size = stages.size(ui.available_size() - vec2(12.0, 12.0));
    ScrollArea::both().id_salt("stages").auto_shrink(false).show(ui, |ui| {
        let (room, response) = ui.allocate_exact_size(size, Sense::hover());
        let name = format!("Algorithm 1's tree of {} nodes", stages.tree.nodes.len());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, &name));
        stages.figure(room).paint(ui.painter(), TSTransform::IDENTITY);
        for (node, square) in stages.tree.nodes.iter().zip(stages.squares(room)).skip(1) {
            let name = format!(
                "Node {}, depth {}: {}",
                node.label.full(),
                node.path.len(),
                if stages.stage.keeps(node) { "kept" } else { "dropped" }
            );
            if widgets::is_pointed_at(
                &widgets::hotspot(ui, square.expand2(vec2(0.5, 4.0)), &node.path, &name).on_hover_text(&name),
            ) {
                out.push(Message::Hover(Hover::Future(node.situation.clone(), node.path.len())));
            }
        }
    });
}

/// The buttons for the stages, and what this one does.
fn steps_ui(shown: &ViewContext, stage: Stage, ui: &mut Ui, out: &mut Outbox) {
    let stages = Stage::ALL.map(|stage| (stage, stage.name()));
    ui.horizontal_wrapped(|ui| {
        let next = stages.into_iter().map(|(own, _)| own).find(|&own| own > stage);
        let chosen =
            widgets::choice(ui, stage, stages).or(next.filter(|_| widgets::main_button("Next stage", ui).clicked()));
        out.extend(chosen.map(Message::Stage));
    });
    let caption = stage.summary(shown.session.setup().supervision.settings().attitude());
    // Room for two lines, so that the tree holds still from stage to stage.
    let size = vec2(ui.available_width(), if ui.available_width() < 500.0 { 60.0 } else { 40.0 });
    widgets::fixed(ui, "stage", size, |ui| ui.add(egui::Label::new(egui::RichText::new(caption).size(16.0)).wrap()));
}
