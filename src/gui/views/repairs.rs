//! What would make it work: the rules to change, each with a button.

use egui::Ui;

use super::plants::rules;
use super::widgets;
use crate::explain::repairs::Repair;
use crate::gui::background::jobs::Repairs;
use crate::gui::state::message::{Message, Outbox};
use crate::plants::world::World;
use crate::scenario::drawing::{AirspaceEdit, Edit};

pub fn repairs_ui(world: &World, repairs: &Repairs, ui: &mut Ui, out: &mut Outbox) {
    widgets::heading(ui, "There is no supervisor. What would make it work?");
    let (found, mut unsettled) = (repairs.found(), Vec::new());
    let in_words = |setting: &str| {
        setting.split_once('=').map(|(rule, value)| rules::in_words(world, rule, value)).unwrap_or_default()
    };
    let mut works = false;
    ui.horizontal_wrapped(|ui| {
        for repair in found {
            match repair {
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
            (Some(_), _) => "Trying each rule in turn, the smallest changes first…",
            (None, true) => "Each is the smallest change to that one rule that gives a supervisor.",
            (None, false) => "No change to a single rule was found that gives one.",
        },
    );
    if !unsettled.is_empty() {
        widgets::note(ui, format!("Too large to settle: {}.", unsettled.join("; ")));
    }
    ui.separator();
}
