//! The tree that a question asks to have labelled.

use egui::emath::TSTransform;
use egui::{ScrollArea, Sense, Ui, vec2};

use super::widgets;
use crate::explain::stage::Stage;
use crate::gui::draw::stages::{self, Stages};
use crate::gui::draw::theme::Palette;
use crate::gui::draw::{Figure, Pen, Signal};
use crate::gui::state::exercise::{Exercise, Practising};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_state::Hover;
use crate::practice::stages::Tree;

/// The room that a leaf needs in order to be clicked.
const LEAST_PITCH: f32 = 20.0;

/// Until a stage has been answered, the tree is as the stage before left it, with a sign on each node that is picked.
pub fn labelling_ui(exercise: &Exercise, tree: &Tree, ui: &mut Ui, out: &mut Outbox) {
    let (palette, asked, is_open) = (Palette::of(ui), exercise.stage, exercise.is_open());
    let stage = if is_open { Stage::ALL[asked as usize - 1] } else { asked };
    let drawing = Stages { tree: &tree.lines, stage, line: &[], palette };
    widgets::key_ui(&stages::key(palette), ui);
    widgets::card(ui, |ui| {
        let room =
            (ui.available_size() - vec2(12.0, 12.0)).max(vec2(62.0 + LEAST_PITCH * drawing.leaves() as f32, 0.0));
        ScrollArea::both().id_salt("labelling").auto_shrink(false).show(ui, |ui| {
            let (room, _) = ui.allocate_exact_size(drawing.size(room), Sense::hover());
            let (mut figure, mut signs) = (drawing.figure(room), Figure::new(room));
            for (index, (node, square)) in tree.lines.nodes.iter().zip(drawing.squares(room)).enumerate() {
                let is_picked = exercise.picks.nodes.contains(&index);
                let string = match index {
                    0 => "ε".to_owned(),
                    _ => tree.instance.world.write_trace(&tree.lines.nodes[0].situation, &node.path),
                };
                let name = format!("String {string}{}", if is_picked { ", picked" } else { "" });
                let spot = widgets::hotspot(ui, square.expand(2.0), index, &name).on_hover_text(&name);
                if widgets::is_pointed_at(&spot) && index > 0 {
                    out.push(Message::Hover(Hover::Future(node.situation.clone(), node.path.len())));
                }
                if spot.clicked() && is_open && tree.asks_about(asked, index) {
                    out.push(Message::Practising(Practising::PickNode(index)));
                }
                if is_open && is_picked {
                    Signal::enabled_if(asked == Stage::Action).draw(&mut signs, square.center(), 10.0, palette);
                } else if !is_open && exercise.is_wrong_about(index) {
                    signs.circle(square.center(), 16.0, egui::Color32::TRANSPARENT, Pen::solid(3.0, palette.text));
                }
            }
            figure.marks.extend(signs.marks);
            figure.paint(ui.painter(), TSTransform::IDENTITY);
        });
    });
}
