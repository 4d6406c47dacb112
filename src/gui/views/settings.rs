//! Everything about a run that is not on the toolbar: the supervisor's own settings, the dispatcher and the traffic.

use egui::{ScrollArea, Slider, Ui};
use indexmap::IndexSet;

use super::glossary::{Term, term_ui};
use super::{dispatcher, traffic, widgets};
use crate::base::text::capitalised;
use crate::base::{Event, Plant, Window};
use crate::explain::HORIZON;
use crate::gui::draw::{shortened, theme};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::playback::Dispatch;
use crate::gui::state::preferences::{Preferences, SPEEDS};
use crate::gui::state::view_context::ViewContext;
use crate::plants::world::World;
use crate::supervisors::survey::black_box::DEPTH;
use crate::supervisors::{ALL, Basis, Family, MAX_COUNTED, Setting, SupervisorConfig, SupervisorSettings, VLP, Value};

pub fn settings_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let setup = shown.session.setup();
    term_ui(ui, theme::bold("Supervisor"), Term::Supervisor);
    out.extend(supervision_ui(&setup.supervision, &setup.world, shown.view.depth, ui).map(Message::SupervisorConfig));
    ui.separator();
    dispatcher_ui(shown, ui, out);
    ui.separator();
    traffic::traffic_ui(setup, ui, out);
    ui.separator();
    pace_ui(shown.preferences, ui, out);
}

/// The kinds to choose from, and a control for each setting that the chosen one declares. Returns any change.
/// `depth` stands in for a window that has to become bounded.
pub fn supervision_ui(
    supervision: &SupervisorConfig,
    world: &World,
    depth: u16,
    ui: &mut Ui,
) -> Option<SupervisorConfig> {
    let mut choices = SupervisorSettings::of_kind(supervision.kind());
    for (family, occasion) in Family::ALL {
        ui.weak(occasion);
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 14.0;
            // The default comes first in its group.
            let others = ALL.iter().copied().filter(|kind| **kind != VLP);
            for kind in [&VLP].into_iter().chain(others).filter(|kind| kind.family == family) {
                let misfit = supervision.misfit(kind, world).filter(|_| kind != supervision.kind());
                let radio =
                    ui.add_enabled(misfit.is_none(), egui::RadioButton::new(kind == supervision.kind(), kind.title));
                let radio = radio.on_disabled_hover_text(format!("Not here: {}.", misfit.unwrap_or_default()));
                if radio.on_hover_text(format!("{}: {}.", kind.name(), kind.summary)).clicked() {
                    choices.kind = Some(kind);
                }
            }
        });
    }
    widgets::note(ui, format!("{}: {}.", supervision.kind().name(), supervision.kind().summary));
    for &setting in supervision.kind().settings {
        if let Some(value) = setting_ui(setting, supervision, world, depth, ui) {
            choices = choices.and(setting, value);
        }
    }
    if let Some(warning) = supervision.own_warning(world).filter(|_| supervision.kind().takes(&DEPTH)) {
        ui.add(
            egui::Label::new(egui::RichText::new(capitalised(&warning) + ".").color(theme::Palette::of(ui).unsure))
                .wrap(),
        );
    }
    let mut changed = supervision.with(&choices);
    if changed.kind().basis == Basis::WholeTree && changed.depth().is_none() {
        changed = changed.at_window(depth);
    }
    (changed != *supervision).then_some(changed)
}

fn setting_ui(
    setting: &'static Setting,
    supervision: &SupervisorConfig,
    world: &World,
    depth: u16,
    ui: &mut Ui,
) -> Option<Value> {
    let row = |ui: &mut Ui| match supervision.settings().get(setting) {
        Value::Attitude(_) => {
            widgets::attitude_choice(ui, supervision.settings().attitude()).map(|chosen| Value::Attitude(chosen.into()))
        }
        Value::Window(window) => {
            let bounded = window.events().and_then(|n| widgets::number(ui, "of", n, 1..=HORIZON, 0.1));
            let unbounded = ui
                .add_enabled_ui(!matches!(supervision.kind().basis, Basis::WholeTree | Basis::Own), |ui| {
                    widgets::checkbox(ui, *window == Window::UNBOUNDED, "Unbounded window")
                });
            let toggled = unbounded.inner.map(|is_on| if is_on { Window::UNBOUNDED } else { Window::clamped(depth) });
            toggled.or(bounded.map(Window::clamped)).map(Value::Window)
        }
        Value::Order(names) => ui.vertical(|ui| order_ui(names, world, ui)).inner.map(Value::Order),
        Value::Lines(lines) => ui.vertical(|ui| lines_ui(setting, lines, ui)).inner.map(Value::Lines),
        Value::Count(count) => widgets::number(ui, "", *count, 1..=MAX_COUNTED, 0.05).map(Value::Count),
        Value::Levels(levels) => {
            let given = levels.and_then(|levels| widgets::number(ui, "of", levels, 0..=depth - 1, 0.05)).map(Some);
            let toggled = widgets::checkbox(ui, levels.is_none(), "Found as it goes")
                .map(|is_left| (!is_left).then_some(1.min(depth - 1)));
            toggled.or(given).map(Value::Levels)
        }
        Value::Word(word, words) => {
            widgets::radios(ui, *word, words.iter().map(|&word| (word, word))).map(|word| Value::Word(word, words))
        }
    };
    let labelled = ui.horizontal_top(|ui| {
        ui.label(capitalised(setting.name)).on_hover_text(setting.help);
        row(ui)
    });
    labelled.inner
}

/// The editor of a list setting. What has been typed takes effect when its button is pressed.
fn lines_ui(setting: &Setting, lines: &[String], ui: &mut Ui) -> Option<Vec<String>> {
    let current = lines.join("\n");
    let id = ui.scope_id().with((setting.name, lines));
    let mut typed: String = ui.data(|data| data.get_temp(id)).unwrap_or_else(|| current.clone());
    ui.add(egui::TextEdit::multiline(&mut typed).desired_rows(2).desired_width(290.0).hint_text("one a line"));
    let is_applied = typed != current && ui.button("Apply").clicked();
    let lines = is_applied.then(|| typed.lines().map(str::to_owned).collect());
    ui.data_mut(|data| _ = data.insert_temp(id, typed));
    lines
}

fn order_ui(names: &[String], world: &World, ui: &mut Ui) -> Option<Vec<String>> {
    let (alphabet, mut raised) = (world.alphabet(), None);
    let order: IndexSet<Event> = names.iter().filter_map(|name| alphabet.find(name)).chain(alphabet.events()).collect();
    let mut order: Vec<Event> = order.into_iter().filter(|&event| alphabet.is_controllable(event)).collect();
    let row = ui.spacing().interact_size.y;
    ScrollArea::vertical().id_salt("order").max_height(110.0).min_scrolled_height(110.0).show_rows(
        ui,
        row,
        order.len(),
        |ui, indices| {
            for index in indices {
                let name = shortened(&world.title(order[index]), 28);
                ui.horizontal(|ui| {
                    if widgets::symbol_button(ui, index > 0, "▲", &format!("Try {name} earlier")) {
                        raised = Some(index);
                    }
                    ui.label(name);
                });
            }
        },
    );
    order.swap(raised? - 1, raised?);
    Some(alphabet.names(&order))
}

fn dispatcher_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    ui.horizontal(|ui| {
        term_ui(ui, theme::bold("Dispatcher"), Term::Dispatcher);
        let options = [(Dispatch::Automatic, "Automatic"), (Dispatch::Manual, "Manual")];
        out.extend(widgets::radios(ui, shown.playback.dispatch, options).map(Message::Dispatch));
    });
    dispatcher::choice_ui(shown.session.setup().dispatching, ui, out);
}

fn pace_ui(before: Preferences, ui: &mut Ui, out: &mut Outbox) {
    let mut preferences = before;
    ui.horizontal(|ui| {
        let label = ui.label(theme::bold("Speed"));
        let slider = Slider::new(&mut preferences.speed, SPEEDS).logarithmic(true).max_decimals(1);
        ui.add(slider.suffix(" ticks a second")).labelled_by(label.id);
    });
    ui.checkbox(&mut preferences.pauses_on_incidents, "Pause at an error, a breach or a gridlock");
    if preferences != before {
        out.push(Message::Preferences(preferences));
    }
}
