//! The variables of automata that are being drawn, and the predicates that read them.

use egui::{ScrollArea, Ui};

use super::automata_details::edit;
use super::fields::Field;
use crate::gui::draw::theme::Palette;
use crate::gui::state::message::Outbox;
use crate::gui::views::widgets;
use crate::plants::automata::model::data::{Range, Variable};
use crate::scenario::drawing::{AutomataEdit, Draft, Spot};

/// The most variables that get a row.
const MAX_ROWS: usize = 100;

pub fn variables_ui(draft: &Draft, ui: &mut Ui, out: &mut Outbox) {
    let Some(before) = draft.plant().data() else { return };
    let (mut data, mut removed) = (before.clone(), None);
    ui.separator();
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for (index, variable) in data.variables.iter_mut().enumerate().take(MAX_ROWS) {
            ui.push_id(index, |ui| removed = removed.or(variable_ui(index, variable, ui, out).then_some(index)));
            for fault in draft.faults().iter().filter(|fault| fault.spot == Spot::Variable(index)) {
                ui.colored_label(Palette::of(ui).bad, &fault.clause);
            }
        }
        if before.variables.len() > MAX_ROWS {
            widgets::note(ui, format!("Only the first {MAX_ROWS} variables can be changed here."));
        }
        for (label, predicates) in [("Marked if", &mut data.marked), ("Forbidden if", &mut data.forbidden)] {
            for (index, text) in predicates.iter_mut().enumerate().take(MAX_ROWS) {
                let typed = ui.push_id((label, index), |ui| {
                    ui.horizontal(|ui| Field { width: 260.0, ..Field::new(label, text) }.ui(ui))
                });
                typed.inner.inner.into_iter().for_each(|typed| *text = typed.into());
            }
            predicates.retain(|text| !text.trim().is_empty());
        }
        if ui.button("Add a variable").clicked() {
            let names = (0..).map(|number: u32| if number == 0 { "n".to_owned() } else { format!("n{}", number + 1) });
            let name = names.into_iter().find(|name| data.variables.iter().all(|other| other.name != *name));
            data.variables.push(Variable::integer(&name.unwrap_or_default(), 0..=3));
        }
    });
    removed.map(|index| data.variables.remove(index));
    out.extend((data != *before).then(|| edit(AutomataEdit::Data(data))));
}

/// Returns whether the variable is to be removed.
fn variable_ui(index: usize, variable: &mut Variable, ui: &mut Ui, out: &mut Outbox) -> bool {
    let row = ui.horizontal_wrapped(|ui| {
        let is_removed = widgets::symbol_button(ui, true, "✕", &format!("Remove the variable {}", variable.name));
        let name = Field { width: 70.0, ..Field::new("Variable", &variable.name) }.ui(ui);
        out.extend(name.map(|name| edit(AutomataEdit::RenameVariable(index, name))));
        let values = match &variable.range {
            Range::Numbers(low, high) => format!("{low}..{high}"),
            Range::Symbols(names) => names.join(", "),
        };
        if let Some(typed) = (Field { hint: "0..3, or on, off", ..Field::new("in", &values) }).ui(ui) {
            variable.range = match typed.split_once("..") {
                Some((low, high)) => Range::Numbers(low.trim().into(), high.trim_start_matches('=').trim().into()),
                None => Range::Symbols(typed.split(',').map(|name| name.trim().to_owned()).collect()),
            };
        }
        for (label, hint, text) in
            [("starts at", "the first", &mut variable.initial), ("marked if", "always", &mut variable.marked)]
        {
            if let Some(typed) =
                (Field { hint, width: 76.0, ..Field::new(label, text.as_deref().unwrap_or_default()) }).ui(ui)
            {
                *text = Some(typed.trim()).filter(|typed| !typed.is_empty()).map(Into::into);
            }
        }
        is_removed
    });
    row.inner
}
