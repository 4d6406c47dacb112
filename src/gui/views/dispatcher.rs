//! The dispatcher's tab: each enabled move's value, why one wins, who is waiting, and what is at stake.

use egui::{Grid, Label, RichText, Sense, Ui, vec2};

use super::{learning, traffic, widgets};
use crate::base::text::{capitalised, counted};
use crate::gui::draw::shortened;
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::plants::world::{Output, Situation};
use crate::sim::{Appraisal, Dispatcher, DispatcherSettings};

pub fn dispatcher_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let setup = shown.session.setup();
    choice_ui(setup.dispatching, ui, out);
    ui.separator();
    let learns = setup.dispatching.dispatcher == Dispatcher::Learning;
    if learns {
        learning::learning_ui(shown.session, ui);
        traffic::traffic_ui(setup, ui, out);
        ui.separator();
    }
    // A fixed height, so that what is below stays put while the run plays.
    let area =
        egui::ScrollArea::vertical().id_salt("values").auto_shrink(false).max_height(150.0).min_scrolled_height(150.0);
    area.show(ui, |ui| match shown.results.appraisal.shown() {
        Some(Ok((situation, appraisal))) => values_ui(shown, situation, appraisal, ui, out),
        Some(Err(cause)) => widgets::note(ui, format!("No values: {cause}.")),
        None => widgets::note(ui, "Planning…"),
    });
    facts_ui(shown, ui);
    ui.separator();
    if !learns {
        traffic::traffic_ui(setup, ui, out);
    }
    if !matches!(setup.dispatching.dispatcher, Dispatcher::Urgent | Dispatcher::Fair) {
        rewards_ui(shown, ui, out);
    }
}

/// The dispatchers to choose from, and the chosen one's settings.
pub fn choice_ui(before: DispatcherSettings, ui: &mut Ui, out: &mut Outbox) {
    let mut chosen = before;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 14.0;
        for dispatcher in Dispatcher::ALL {
            if ui
                .radio(dispatcher == before.dispatcher, dispatcher.name())
                .on_hover_text(dispatcher.summary())
                .clicked()
            {
                chosen.dispatcher = dispatcher;
            }
        }
    });
    widgets::note(ui, format!("{}.", before.dispatcher.summary()));
    if before.dispatcher.has_a_horizon() {
        ui.horizontal(|ui| {
            let label = ui.label("Horizon H");
            let slider = egui::Slider::new(&mut chosen.horizon, 1..=200).logarithmic(true);
            ui.add(slider.clamping(egui::SliderClamping::Edits)).labelled_by(label.id);
        });
    }
    if before.dispatcher == Dispatcher::Learning {
        ui.horizontal(|ui| {
            let label = ui.label("Learning rate");
            let slider = egui::Slider::new(&mut chosen.learning_rate, 0.001..=1.0).logarithmic(true);
            ui.add(slider.clamping(egui::SliderClamping::Edits)).labelled_by(label.id);
        });
    }
    if chosen != before && chosen.check().is_ok() {
        out.push(Message::DispatcherSettings(chosen));
    }
}

fn values_ui(shown: &ViewContext, situation: &Situation, appraisal: &Appraisal, ui: &mut Ui, out: &mut Outbox) {
    let (world, palette) = (shown.session.world(), Palette::of(ui));
    ui.add(Label::new(theme::bold(appraisal.sentence(world, situation))).wrap());
    let finite = || appraisal.moves.iter().map(|appraised| appraised.value).filter(|value| value.is_finite());
    let low = finite().fold(0.0, f64::min);
    let high = finite().fold(0.0, f64::max);
    let is_wide = ui.available_width() > 500.0;
    Grid::new("values").striped(true).spacing([14.0, 3.0]).show(ui, |ui| {
        if !appraisal.moves.is_empty() {
            ui.weak("enabled move");
            ui.weak(if is_wide { appraisal.dispatcher.measure() } else { "value" });
            ui.end_row();
        }
        for appraised in appraisal.moves.iter().take(100) {
            let is_best = appraisal.best.contains(&appraised.event);
            let colour = if is_best { palette.good } else { palette.text };
            let name = RichText::new(shortened(
                &world.label(situation, appraised.event).full(),
                if is_wide { 32 } else { 16 },
            ))
            .color(colour);
            let button = ui.add(egui::Button::new(name).frame_when_inactive(false));
            out.extend(widgets::move_messages(shown, &button, appraised.event));
            ui.colored_label(colour, appraisal.figure(appraised.value));
            let (room, _) = ui.allocate_exact_size(vec2(if is_wide { 150.0 } else { 20.0 }, 10.0), Sense::hover());
            if appraised.value.is_finite() && high > low {
                let x_of = |value: f64| room.left() + room.width() * ((value - low) / (high - low)) as f32;
                let span = x_of(appraised.value.min(0.0))..=x_of(appraised.value.max(0.0));
                let fill = if is_best { palette.good } else { palette.faint };
                ui.painter().rect_filled(egui::Rect::from_x_y_ranges(span, room.y_range()), 2.0, fill);
            }
            ui.colored_label(
                colour,
                match (is_best, is_wide) {
                    (false, _) => "",
                    (true, true) => "✓ best",
                    (true, false) => "✓",
                },
            );
            ui.end_row();
        }
    });
}

fn facts_ui(shown: &ViewContext, ui: &mut Ui) {
    let setup = shown.session.setup();
    let situation = shown.session.situation();
    let text = Palette::of(ui).text;
    let wait = |&(part, events): &(usize, u32)| format!("{} {events}", setup.world.part_name(situation, part));
    let waits: Vec<String> = situation.waits.0.iter().take(12).map(wait).collect();
    let risk = match shown.results.risk.shown() {
        Some(Some(risk)) => risk.to_string(),
        Some(None) => "too many futures to count".to_owned(),
        None => "…".to_owned(),
    };
    let facts = [
        ("Waiting, in events".to_owned(), if waits.is_empty() { "nobody".to_owned() } else { waits.join("  ·  ") }),
        (format!("Risk of a breach within {}", counted(setup.dispatching.horizon, "tick")), risk),
    ];
    for (name, fact) in facts {
        let parts = [RichText::new(format!("{name}:  ")).weak(), RichText::new(fact).color(text)];
        ui.add(Label::new(widgets::joined(ui, parts)).truncate());
    }
}

fn rewards_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    const MAX_REWARDS: usize = 24;
    let setup = shown.session.setup();
    let mut rewards = setup.rewards.clone();
    widgets::heading(ui, "Rewards and costs");
    ui.horizontal_wrapped(|ui| {
        if rewards.by_event.is_empty() {
            let unit = if setup.world.info().output == Output::Flights { "flight" } else { "action" };
            ui.label(capitalised(&format!("each {unit} earns 1;")));
        }
        let by_event =
            rewards.by_event.iter_mut().take(MAX_REWARDS).map(|(event, reward)| (&**event, reward, -1e6..=1e6, 0.05));
        let others = [
            ("a tick of waiting costs", &mut rewards.waiting_cost, 0.0..=1e6, 0.005),
            ("an incident costs", &mut rewards.penalty, 0.0..=1e6, 0.2),
            ("discount", &mut rewards.discount, 0.0..=1.0, 0.002),
        ];
        for (name, figure, range, speed) in by_event.chain(others) {
            *figure = widgets::number(ui, &shortened(name, 24), *figure, range, speed).unwrap_or(*figure);
        }
    });
    match shown.session.problem().document.plant.data().and_then(|data| data.cost.as_ref()) {
        Some(cost) => {
            widgets::note(ui, format!("Each event also costs {}, in the state that it leads to.", shortened(cost, 80)))
        }
        None if setup.world.cost(shown.session.situation().state()) != 0.0 => {
            widgets::note(ui, "Each event also costs what the plant charges for the state that it leads to.");
        }
        None => {}
    }
    if rewards != setup.rewards && rewards.check().is_ok() {
        out.push(Message::Rewards(rewards));
    }
}
