//! One finding, with a button that shows its witness.

use egui::{Label, Ui};

use super::glossary::{self, Term};
use crate::explain::findings::Finding;
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::message::{Message, Outbox};
use crate::plants::world::World;

pub fn finding_ui(world: &World, finding: &Finding, ui: &mut Ui, out: &mut Outbox) {
    ui.separator();
    ui.horizontal_top(|ui| {
        ui.vertical(|ui| {
            ui.set_width(128.0);
            let topic = ui.label(theme::bold(&finding.topic));
            Term::named(&finding.topic).map(|term| topic.on_hover_text(glossary::meaning(term)));
            if let Some(exhibit) = &finding.exhibit {
                let show = ui.button("Show me");
                show.widget_info(|| {
                    egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Show the witness: {}", finding.topic))
                });
                if show.clicked() {
                    out.push(Message::Exhibit(exhibit.clone()));
                }
            }
        });
        ui.vertical(|ui| {
            ui.add(Label::new(&finding.text).wrap());
            for figure in world.published().iter().filter(|figure| figure.topic == finding.topic) {
                ui.colored_label(Palette::of(ui).accent, format!("The paper: {}.", figure.says));
            }
        });
    });
}
