//! What would make it work: the requirements that conflict, and the changes that help, each with a button.

use egui::Ui;

use super::finding::finding_ui;
use super::plants::rules;
use super::widgets;
use crate::explain::repairs::Repair;
use crate::gui::background::jobs::Repairs;
use crate::gui::draw::shortened;
use crate::gui::state::message::{Message, Outbox};
use crate::plants::world::World;
use crate::scenario::drawing::{AirspaceEdit, Edit, PlantEdit};

pub fn repairs_ui(world: &World, repairs: &Repairs, ui: &mut Ui, out: &mut Outbox) {
    widgets::heading(ui, "There is no supervisor. What would make it work?");
    let (found, mut unsettled) = (repairs.found(), Vec::new());
    if let Some(Repair::Conflict(conflict)) = found.first() {
        finding_ui(world, &conflict.finding, ui, out);
    }
    let in_words = |setting: &str| {
        setting
            .split_once('=')
            .map(|(rule, value)| rules::in_words(world, rule, value))
            .unwrap_or_else(|| setting.to_owned())
    };
    let mut works = false;
    ui.horizontal_wrapped(|ui| {
        for repair in found {
            match repair {
                Repair::Conflict(_) => {}
                Repair::Without(name) => {
                    works = true;
                    let is_clicked = ui.button(format!("Leave out {}", shortened(&name, 48))).clicked();
                    out.extend(is_clicked.then_some(Message::Plant(Edit::Plant(PlantEdit::Required(name, false)))));
                }
                Repair::Works { setting } => {
                    works = true;
                    if ui.button(in_words(&setting)).clicked() {
                        let edit =
                            |(rule, value): (&str, &str)| AirspaceEdit::Set { rule: rule.into(), value: value.into() };
                        out.extend(setting.split_once('=').map(edit).map(Edit::Airspace).map(Message::Plant));
                    }
                }
                Repair::Unsettled { setting } => unsettled.push(in_words(&setting)),
            }
        }
    });
    widgets::note(
        ui,
        match (&repairs.job, works) {
            (Some(_), _) => "Trying one change at a time, the smallest first…",
            (None, true) if world.has_rules() => {
                "Each gives a supervisor, and a new value is the nearest one that does."
            }
            (None, true) => "Each gives a supervisor.",
            (None, false) => "No single change was found that gives one.",
        },
    );
    if !unsettled.is_empty() {
        widgets::note(ui, format!("Too large to settle: {}.", unsettled.join("; ")));
    }
    ui.separator();
}
