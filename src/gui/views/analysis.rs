//! The whole plant's answers: K↑, the least valid windows, and the paper's measures.

use egui::{Label, Ui};

use super::glossary::{self, Term};
use super::widgets;
use crate::gui::message::{Message, Outbox};
use crate::gui::studies::Studies;
use crate::gui::theme;
use crate::text::grouped;
use crate::world::World;

pub fn analysis_ui(world: &World, studies: &Studies, ui: &mut Ui, out: &mut Outbox) {
    let budget = studies.budget.unwrap_or(world.traits().state_budget);
    ui.horizontal(|ui| match &studies.analysing {
        Some(job) => {
            out.extend(ui.button("Cancel").clicked().then_some(Message::CancelAnalysis));
            let text = format!("{} states so far, of a budget of {}", grouped(job.progress()), grouped(budget));
            ui.add(egui::ProgressBar::new(job.progress() as f32 / budget as f32).text(text));
        }
        None => {
            out.extend(ui.button("Analyse").clicked().then_some(Message::Analyse));
            out.extend(
                widgets::number(ui, "Give up after this many states:", budget, 1..=1_000_000_000, 50_000.0)
                    .map(Message::Budget),
            );
        }
    });
    let Some(analysed) = studies.analysis_of(world) else {
        let about = "This visits every legal state, in the background, to find the offline supervisor and the least N at which each \
                     attitude matches it. The N slider then shows where validity begins, and the strip shows whether the offline \
                     supervisor agrees about each move.";
        return widgets::note(ui, about);
    };
    if let Some(caveat) = world.traits().caveat {
        widgets::note(ui, caveat);
    }
    for finding in &analysed.findings {
        ui.separator();
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(116.0);
                let topic = ui.label(theme::bold(&finding.topic));
                Term::named(&finding.topic).map(|term| topic.on_hover_text(glossary::meaning(term)));
                if let Some(exhibit) = &finding.exhibit {
                    let show = ui.button("Show me");
                    show.widget_info(|| {
                        egui::WidgetInfo::labeled(
                            egui::Role::Button,
                            true,
                            format!("Show the witness: {}", finding.topic),
                        )
                    });
                    out.extend(show.clicked().then(|| Message::Exhibit(exhibit.clone())));
                }
            });
            ui.add(Label::new(&finding.text).wrap());
        });
    }
}
