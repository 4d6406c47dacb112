//! Two supervisors on one position, and the sweep.

use egui::{Grid, RichText, Ui};

use super::{settings, sweep, widgets};
use crate::base::budgets;
use crate::base::text::grouped;
use crate::gui::background::jobs::Jobs;
use crate::gui::background::results::Verdict;
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::supervisors::{Decision, Descriptor};

pub fn compare_ui(shown: &ViewContext, jobs: &Jobs, ui: &mut Ui, out: &mut Outbox) {
    ui.horizontal_wrapped(|ui| {
        ui.label(theme::bold("Second supervisor"));
        widgets::form_menu(ui, &format!("{} ▾", shown.view.rival), |ui| {
            let rival = settings::supervision_ui(&shown.view.rival, shown.session.world(), shown.view.depth, ui);
            out.extend(rival.map(Message::Rival));
        });
    });
    // A fixed height, so that the plots stay put while the run plays.
    egui::ScrollArea::vertical().id_salt("rival").auto_shrink(false).max_height(112.0).min_scrolled_height(112.0).show(
        ui,
        |ui| match (shown.results.verdict.shown(), shown.results.rival.shown()) {
            (Some(Ok(verdict)), Some(Ok(rival))) => table_ui(shown, verdict, rival, ui),
            (Some(Err(cause)), _) | (_, Some(Err(cause))) => widgets::note(ui, format!("No comparison: {cause}.")),
            _ => {}
        },
    );
    if let Some(efforts) = shown.results.efforts.shown() {
        let effort = |&(algorithm, examined): &(&Descriptor, Option<u64>)| {
            format!(
                "{} {}",
                algorithm.name(),
                examined.map_or(format!("over {}", grouped(budgets::WINDOW_COMPARISON)), grouped)
            )
        };
        let all = efforts.iter().map(effort).collect::<Vec<_>>().join(" · ");
        widgets::paragraph(
            ui,
            [RichText::new("Examined from scratch:  ").weak(), RichText::new(all).color(Palette::of(ui).text)],
        );
    }
    ui.separator();
    sweep::sweep_ui(shown, &jobs.sweeps, ui, out);
}

fn table_ui(shown: &ViewContext, verdict: &Verdict, rival: &Decision, ui: &mut Ui) {
    let (palette, own) = (Palette::of(ui), &verdict.outlook.decision);
    let widest = (ui.available_width() - 64.0) / 3.0;
    Grid::new("comparison")
        .max_col_width(widest.max(if widgets::is_narrow(ui) { 0.0 } else { 260.0 }))
        .striped(true)
        .min_row_height(15.0)
        .spacing([16.0, 3.0])
        .show(ui, |ui| {
            ui.label("");
            ui.weak(crate::gui::draw::shortened(&shown.session.setup().supervision.to_string(), 28));
            ui.weak(crate::gui::draw::shortened(&shown.view.rival.to_string(), 28));
            ui.end_row();
            let mut row = |name: String, answers: [bool; 2], words: [&str; 2]| {
                ui.label(name);
                for answer in answers {
                    ui.colored_label(palette.verdict(answer), words[usize::from(answer)]);
                }
                ui.label(theme::bold(if answers[0] == answers[1] { "" } else { "≠ disagree" }).color(palette.unsure));
                ui.end_row();
            };
            row(
                "this position".to_owned(),
                [own, rival].map(|decision| decision.error.is_none()),
                ["✗ error", "✓ accepted"],
            );
            for event in &verdict.outlook.moves {
                let name = shown.session.world().label(&verdict.situation, *event).full();
                row(name, [own, rival].map(|decision| decision.enables(*event)), ["✗ disabled", "✓ enabled"]);
            }
        });
}
