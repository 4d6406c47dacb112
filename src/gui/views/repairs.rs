//! What would make it work: the rules to change, each with a button.

use egui::Ui;

use super::widgets;
use crate::explain::repairs::Repair;
use crate::gui::background::jobs::Repairs;
use crate::gui::state::message::{Message, Outbox};

pub fn repairs_ui(repairs: &Repairs, ui: &mut Ui, out: &mut Outbox) {
    widgets::heading(ui, "There is no supervisor. What would make it work?");
    let (found, mut unsettled) = (repairs.found(), Vec::new());
    let mut works = false;
    ui.horizontal_wrapped(|ui| {
        for repair in found {
            match repair {
                Repair::Works { setting, world } => {
                    works = true;
                    if ui.button(format!("Set {}", setting.replace('=', " = "))).clicked() {
                        out.push(Message::Plant(Ok(world)));
                    }
                }
                Repair::Unsettled { setting } => unsettled.push(setting.replace('=', " = ")),
            }
        }
    });
    widgets::note(
        ui,
        match (&repairs.job, works) {
            (Some(_), _) => "Trying each rule in turn, the smallest changes first…",
            (None, true) => "Each is the smallest change to that one rule that gives a supervisor.",
            (None, false) => "No change to a single rule was found that gives one.",
        },
    );
    if !unsettled.is_empty() {
        widgets::note(ui, format!("Too large to settle: {}.", unsettled.join(", ")));
    }
    ui.separator();
}
