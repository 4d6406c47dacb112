//! The Requirements tab: a switch and a cost for each, the events that they rule out, the guards, and a supervisor's check.

use egui::{Label, ProgressBar, RichText, Ui};

use super::finding::finding_ui;
use super::widgets;
use crate::analysis::guards;
use crate::base::text::{capitalised, counted, grouped, listed};
use crate::explain::requirements::Cost;
use crate::explain::verdicts;
use crate::gui::background::diagnosis::{Answer, Diagnosis, Standing};
use crate::gui::draw::shortened;
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::dialog::{Dialog, Saving};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::plants::world::World;
use crate::plants::world::requirements::Requirement;
use crate::scenario::drawing::{Edit, PlantEdit};

const LONGEST_GUARD: usize = 600;
const MOST_LISTED: usize = 40;

pub fn requirements_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let (world, Some(diagnosis)) = (shown.session.world(), shown.diagnosis) else { return };
    if let Some(Standing::Hopeless(conflict)) = diagnosis.standing.known() {
        widgets::heading(ui, "There is no supervisor");
        finding_ui(world, &conflict.finding, ui, out);
        ui.separator();
    }
    if diagnosis.has_supervisors {
        verification_ui(world, diagnosis, ui, out);
    }
    widgets::heading(ui, "What does each requirement cost?");
    standing_ui(world, diagnosis, ui, out);
    list_ui(world, diagnosis, ui, out);
    if !matches!(diagnosis.standing.known(), Some(Standing::Hopeless(_))) {
        guards_ui(world, diagnosis, ui, out);
    }
    if !diagnosis.has_supervisors && world.product().is_some() {
        verification_ui(world, diagnosis, ui, out);
    }
}

/// Stands for an answer that is not there yet. `ask` has it worked out in full.
fn awaited<'a, T: Send + 'static>(
    answer: &'a Answer<T>,
    what: &str,
    ask: Message,
    ui: &mut Ui,
    out: &mut Outbox,
) -> Option<&'a T> {
    match answer {
        Answer::Working(_) => {
            ui.horizontal(|ui| {
                out.extend(ui.button("Cancel").clicked().then_some(Message::CancelDiagnosis));
                ui.weak(format!("Working out {what}…"));
            });
        }
        Answer::Stopped(cause) => {
            widgets::note(ui, format!("Not done yet: {cause}."));
            out.extend(ui.button(format!("Work out {what}")).clicked().then_some(ask));
        }
        Answer::Unasked | Answer::Known(_) => {}
    }
    answer.known()
}

fn standing_ui(world: &World, diagnosis: &Diagnosis, ui: &mut Ui, out: &mut Outbox) {
    let standing = awaited(&diagnosis.standing, "the offline supervisor", Message::Diagnose, ui, out);
    let Some(Standing::Supervised { states, dead_events }) = standing else { return };
    ui.label(format!("With those that are switched on, the offline supervisor has {}.", counted(states, "state")));
    let more = dead_events.len().checked_sub(MOST_LISTED).filter(|&more| more > 0).map(|more| format!("{more} more"));
    let names = listed(dead_events.iter().take(MOST_LISTED).map(|&event| world.title(event)).chain(more), "and");
    match dead_events.len() {
        0 => widgets::note(ui, "Every event can happen under it."),
        _ => {
            _ = ui.add(
                Label::new(RichText::new(format!("⊘ Never under it: {names}.")).color(Palette::of(ui).unsure)).wrap(),
            )
        }
    }
}

fn list_ui(world: &World, diagnosis: &Diagnosis, ui: &mut Ui, out: &mut Outbox) {
    let requirements = &diagnosis.requirements;
    let mut costs = diagnosis.costs.known().into_iter().flatten().peekable();
    for requirement in &requirements.all {
        let (is_kept, cost) =
            (!requirements.left_out.contains(&requirement.name), costs.next_if(|cost| cost.name == requirement.name));
        let size = egui::vec2(
            ui.available_width(),
            ui.spacing().interact_size.y + if requirement.text.is_empty() { 0.0 } else { 20.0 },
        );
        if ui.is_rect_visible(egui::Rect::from_min_size(ui.cursor().min, size).expand(size.y)) {
            let cost = if is_kept {
                cost.map_or(String::new(), |cost| in_words(cost, diagnosis))
            } else {
                "left out".to_owned()
            };
            widgets::fixed(ui, &requirement.name, size, |ui| row_ui(requirement, is_kept, &cost, ui, out));
        } else {
            ui.allocate_space(size);
        }
    }
    let total = requirements.all.len().saturating_sub(requirements.left_out.len());
    match &diagnosis.costs {
        _ if requirements.all.is_empty() => widgets::note(ui, "This problem has none that can be left out."),
        Answer::Working(_) => {
            ui.horizontal(|ui| {
                out.extend(ui.button("Cancel").clicked().then_some(Message::CancelDiagnosis));
                let done = diagnosis.costed.progress();
                ui.add(ProgressBar::new(done as f32 / total.max(1) as f32).text(format!("{done} of {total}")));
            });
        }
        _ if diagnosis.lacks_a_cost() => {
            out.extend(ui.button("Work out the other costs").clicked().then_some(Message::Diagnose))
        }
        _ => {}
    }
    if world.has_rules() {
        widgets::note(
            ui,
            "A cell always holds one aircraft. The other gaps and the limit on aircraft bind the neighbours, under Rules.",
        );
    }
}

fn row_ui(requirement: &Requirement, is_kept: bool, cost: &str, ui: &mut Ui, out: &mut Outbox) {
    let Requirement { name, text, .. } = requirement;
    let switch = |ui: &mut Ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
        let switched = widgets::checkbox(ui, is_kept, name);
        out.extend(switched.map(|is_kept| Message::Plant(Edit::Plant(PlantEdit::Required(name.clone(), is_kept)))));
    };
    ui.spacing_mut().item_spacing.y = 0.0;
    widgets::split_row(ui, |ui| _ = ui.add(Label::new(cost).truncate()), switch);
    if !text.is_empty() {
        ui.horizontal_top(|ui| {
            ui.add_space(ui.spacing().icon_width + ui.spacing().icon_spacing);
            ui.add(Label::new(RichText::new(text).weak()).truncate());
        });
    }
}

fn in_words(cost: &Cost, diagnosis: &Diagnosis) -> String {
    let is_hopeless = matches!(diagnosis.standing.known(), Some(Standing::Hopeless(_)));
    match (cost.is_redundant, &cost.states_without) {
        (Some(true), _) if is_hopeless => "none without it either".to_owned(),
        (Some(true), _) => "redundant".to_owned(),
        (_, Some(states)) if states.to_u64().is_some_and(|states| states < 1_000_000_000_000) => {
            format!("{} without it", counted(states, "state"))
        }
        (_, Some(states)) => {
            let digits = states.to_string();
            format!("{}.{}e{} states without it", &digits[..1], &digits[1..3], grouped(digits.len() - 1))
        }
        (Some(false), None) if is_hopeless => "there is one without it".to_owned(),
        (_, None) => "not known yet".to_owned(),
    }
}

fn guards_ui(world: &World, diagnosis: &Diagnosis, ui: &mut Ui, out: &mut Outbox) {
    ui.separator();
    widgets::heading(ui, "What does the offline supervisor add to them?");
    if let Some(cause) = guards::why_none(world) {
        return widgets::note(ui, format!("There are no guards here: {cause}."));
    }
    let Some(found) = awaited(&diagnosis.guards, "the guards", Message::Diagnose, ui, out) else { return };
    let named = found.by_event.iter().map(|(event, guard)| (world.title(*event), guard));
    let needed = Vec::from_iter(
        named.chain([("A start".to_owned(), &found.initial)]).filter(|(_, guard)| guard.text() != "true"),
    );
    for (name, guard) in &needed {
        let guard = RichText::new(shortened(guard, LONGEST_GUARD)).color(Palette::of(ui).text);
        widgets::paragraph(ui, [theme::bold(name), RichText::new(" needs ").weak(), guard]);
    }
    widgets::note(
        ui,
        if needed.is_empty() { "Nothing: no event needs a guard." } else { "No other event needs a guard." },
    );
    out.extend(
        ui.button("Export as CIF with guards…")
            .clicked()
            .then(|| Message::Dialog(Some(Dialog::saving(Saving::Guarded)))),
    );
}

fn verification_ui(world: &World, diagnosis: &Diagnosis, ui: &mut Ui, out: &mut Outbox) {
    if diagnosis.has_supervisors {
        widgets::heading(ui, "Is the problem’s own supervisor right?");
    } else {
        ui.separator();
        widgets::heading(ui, "Would the specifications do as a supervisor?");
        if matches!(diagnosis.verified, Answer::Unasked) {
            out.extend(
                ui.button("Check them")
                    .on_hover_text(capitalised(verdicts::OF_THE_SPECS))
                    .clicked()
                    .then_some(Message::Verify),
            );
        }
    }
    if let Some(verified) = awaited(&diagnosis.verified, "the closed loop", Message::Verify, ui, out) {
        ui.label(format!("The closed loop has {}.", counted(&verified.states, "state")));
        verified.findings.iter().for_each(|finding| finding_ui(world, finding, ui, out));
    }
    if diagnosis.has_supervisors {
        ui.separator();
    }
}
