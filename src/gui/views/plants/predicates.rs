//! The editor of what is marked and what is forbidden.

use egui::{TextEdit, Ui};

use crate::base::text::capitalised;
use crate::gui::draw::shortened;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::views::widgets;
use crate::plants::expression::Expression;
use crate::plants::world::Model;
use crate::scenario::document::Description;
use crate::scenario::drawing::{Edit, PlantEdit};

pub fn edit(marked: Vec<Expression>, forbidden: Vec<Expression>) -> Message {
    Message::Plant(Edit::Plant(PlantEdit::Predicates { marked, forbidden }))
}

/// The editor. `usual` says what is marked when no predicate is given.
pub fn predicates_ui(written: &Description, usual: &str, ui: &mut Ui, out: &mut Outbox) {
    let Some(data) = written.data() else { return };
    widgets::heading(ui, "Marked and forbidden");
    let current = [&data.marked, &data.forbidden]
        .map(|predicates| Vec::from_iter(predicates.iter().map(Expression::text)).join("\n"));
    // What has been typed is kept until the plant's own predicates change.
    let id = egui::Id::unique(("predicates", &current));
    let mut typed: [String; 2] = ui.data(|data| data.get_temp(id)).unwrap_or_else(|| current.clone());
    for ((name, hint), text) in
        [("Marked if", usual), ("Forbidden if", "nothing; try a + 2 * b > 3")].into_iter().zip(&mut typed)
    {
        ui.horizontal_top(|ui| {
            let label = ui.add_sized([84.0, 18.0], egui::Label::new(name));
            ui.add(TextEdit::multiline(text).desired_rows(1).desired_width(380.0).hint_text(hint))
                .labelled_by(label.id);
        });
    }
    ui.horizontal(|ui| {
        if ui.add_enabled(typed != current, egui::Button::new("Apply")).clicked() {
            let [marked, forbidden] = typed
                .each_ref()
                .map(|text| text.lines().filter(|line| !line.trim().is_empty()).map(Expression::from).collect());
            out.push(edit(marked, forbidden));
        }
        ui.weak("One a line, and any one will do. Put a name with blanks in `backquotes`.");
    });
    ui.data_mut(|data| _ = data.insert_temp(id, typed));
}

/// Where the model may start, and its invariants and other conditions, to read.
pub fn conditions_ui(model: &Model, starts: usize, ui: &mut Ui) {
    const LONGEST: usize = 400;
    let conditions = &model.data.conditions;
    if starts > 1 {
        widgets::note(ui, shortened(&format!("It may start wherever {}.", model.initial_predicate()), LONGEST));
    }
    if conditions.is_empty() {
        return;
    }
    ui.collapsing("Requirements and other conditions", |ui| {
        widgets::note(ui, "These are changed in the model's file, which is read again when it is saved.");
        let row_height = ui.text_style_height(&egui::TextStyle::Body);
        egui::ScrollArea::vertical().max_height(300.0).show_rows(ui, row_height, conditions.len(), |ui, rows| {
            for condition in &conditions[rows] {
                ui.add(egui::Label::new(capitalised(&condition.in_words())).truncate());
            }
        });
    });
}
