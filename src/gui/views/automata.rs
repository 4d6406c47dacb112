//! The pane for a plant made of automata: its events to click, and its components.

use std::sync::Arc;

use egui::emath::TSTransform;
use egui::{Button, Rect, RichText, ScrollArea, Sense, Ui, pos2, vec2};

use super::{Outbox, widgets};
use crate::automata::{Automaton, Role, Tuple};
use crate::gui::app::{App, Hover};
use crate::gui::draw::automaton::{Card, is_wide};
use crate::gui::draw::diagram::Diagram;
use crate::gui::draw::{Figure, shortened};
use crate::gui::message::Message;
use crate::gui::theme::Palette;
use crate::plant::Plant;
use crate::world::{OwnState, State};

pub fn automata_ui(app: &App, ui: &mut Ui, out: &mut Outbox) {
    // A fixed height, so that the cards below stay put as events come and go.
    ScrollArea::vertical()
        .id_salt("events")
        .auto_shrink(false)
        .max_height(52.0)
        .min_scrolled_height(52.0)
        .show(ui, |ui| events_ui(app, ui, out));
    let palette = Palette::of(ui);
    egui::Frame::new().fill(palette.screen).corner_radius(6).show(ui, |ui| {
        ScrollArea::vertical().id_salt("cards").auto_shrink(false).show_viewport(ui, |ui, view| {
            let figure = figure(app, palette, ui.available_width(), view);
            let (rect, response) = ui.allocate_exact_size(figure.bounds.size(), Sense::hover());
            figure.paint(ui.painter(), TSTransform::from_translation(rect.min.to_vec2()));
            response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, description(app)));
        });
    });
}

fn description(app: &App) -> String {
    let states = app.session.world().modular().zip(Tuple::within(app.shown_situation().state()));
    let parts = states
        .into_iter()
        .flat_map(|(plant, tuple)| plant.describe(tuple))
        .map(|(name, state)| format!("{name} in {state}"));
    format!("Automata: {}", parts.collect::<Vec<_>>().join(", "))
}

fn events_ui(app: &App, ui: &mut Ui, out: &mut Outbox) {
    let (world, situation, palette) = (app.session.world(), app.session.situation(), Palette::of(ui));
    const MOST_MOVES: usize = 200;
    let active = world.listed_steps(situation.state());
    let (moves, others): (Vec<_>, Vec<_>) =
        active.into_iter().map(|(event, _)| event).partition(|&event| world.is_controllable(event));
    let name = |event| shortened(&world.label(situation, event).symbol, 30);
    ui.horizontal_wrapped(|ui| {
        ui.weak(if others.is_empty() { "Uncontrollable: none now" } else { "Uncontrollable" });
        for event in others {
            let button = ui.add(Button::new(name(event)).stroke((1.0, palette.accent))).on_hover_text("Make it happen");
            out.extend(button.clicked().then_some(Message::Fire(event)));
        }
    });
    ui.horizontal_wrapped(|ui| {
        ui.weak(if moves.is_empty() { "Moves: none now" } else { "Moves" });
        for &event in moves.iter().take(MOST_MOVES) {
            let text = match app.insight.verdict_on(situation).map(|verdict| verdict.outlook.enables(event)) {
                Some(is_enabled) => RichText::new(format!("{} {}", if is_enabled { '✓' } else { '✗' }, name(event)))
                    .color(palette.verdict(is_enabled)),
                None => RichText::new(format!("   {}", name(event))),
            };
            out.extend(widgets::move_messages(app, &ui.button(text), event));
        }
        if moves.len() > MOST_MOVES {
            ui.weak(format!("and {} more", moves.len() - MOST_MOVES));
        }
    });
}

/// Laying a large automaton out is too slow for every frame, so the last diagram of each is kept.
fn diagram(app: &App, place: usize, automaton: &Automaton, current: u32) -> Arc<Diagram> {
    let key = (app.session.world().revision(), Diagram::is_partial(automaton).then_some(current));
    app.context.data_mut(|data| {
        let kept = data.get_temp_mut_or_default::<Option<(_, Arc<Diagram>)>>(egui::Id::unique(("diagram", place)));
        kept.take_if(|(drawn_for, _)| *drawn_for != key);
        kept.get_or_insert_with(|| (key, Arc::new(Diagram::of(automaton, current)))).1.clone()
    })
}

/// The cards in rows `width` wide. Only those that touch `view` are drawn.
pub fn figure(app: &App, palette: &Palette, width: f32, view: Rect) -> Figure {
    const GAP: f32 = 6.0;
    let mut figure = Figure::new(Rect::ZERO);
    let (world, situation) = (app.session.world(), app.shown_situation());
    let Some(plant) = world.modular() else { return figure };
    let place_in = |state: &State, automaton: &Automaton| {
        plant.places(Tuple::within(state)?).find(|(other, _)| std::ptr::eq(*other, automaton)).map(|(_, place)| place)
    };
    let before_breach = app.before_breach();
    let lit_in = |automaton: &Automaton| {
        place_in(situation.state(), automaton).or_else(|| place_in(before_breach.as_ref()?.0.state(), automaton))
    };
    let verdict = app.insight.verdict_on(situation).filter(|_| app.preview.is_none() && before_breach.is_none());
    let at_risk = app.at_risk().and_then(|trouble| trouble.component);
    let (mut corner, mut bottom) = (pos2(GAP, GAP), 0.0_f32);
    for (place, automaton) in
        plant.automata().iter().enumerate().filter(|(_, automaton)| automaton.role != Role::Ignored)
    {
        let card_width =
            if is_wide(automaton) || width < 380.0 { width - 2.0 * GAP } else { (width - 3.0 * GAP) / 2.0 };
        if corner.x + card_width > width {
            corner = pos2(GAP, bottom + GAP);
        }
        let current = Diagram::is_partial(automaton).then(|| lit_in(automaton)).flatten();
        let diagram = diagram(app, place, automaton, current.unwrap_or(0));
        let height = if diagram.is_partial { 260.0 } else { diagram.height_at(card_width) };
        let rect = Rect::from_min_size(corner, vec2(card_width, height));
        (corner.x, bottom) = (rect.right() + GAP, bottom.max(rect.bottom()));
        if !rect.intersects(view) {
            continue;
        }
        let current = lit_in(automaton);
        let possible = verdict
            .iter()
            .flat_map(|verdict| verdict.estimate.iter().take(500))
            .filter_map(|state| place_in(state, automaton));
        let card = Card {
            world,
            automaton,
            diagram: &diagram,
            current,
            ghost: if let Hover::Future(future, _) = &app.hover { place_in(future.state(), automaton) } else { None },
            possible: possible.filter(|&state| Some(state) != current).collect(),
            decision: verdict.map(|verdict| &verdict.outlook.decision),
            is_at_risk: at_risk.as_deref() == Some(automaton.name()),
        };
        card.draw(&mut figure, rect, palette);
    }
    figure.bounds = Rect::from_min_size(egui::Pos2::ZERO, vec2(width, bottom + GAP));
    figure
}
