//! The pane for a plant made of automata: its events to click, and its components.

use std::sync::Arc;

use egui::emath::TSTransform;
use egui::{Button, Rect, RichText, ScrollArea, Sense, Ui, pos2, vec2};

use super::pictured::Pictured;
use super::roles::roles_ui;
use crate::automata::{Automaton, Modular, Role, Tuple};
use crate::gui::draw::automaton::{Card, is_wide};
use crate::gui::draw::diagram::Diagram;
use crate::gui::draw::{Figure, shortened};
use crate::gui::looking::Hover;
use crate::gui::message::{Message, Outbox};
use crate::gui::shown::Shown;
use crate::gui::theme::Palette;
use crate::gui::views::widgets;
use crate::plant::{Event, Plant};
use crate::world::{Automata, Domain, OwnState, State};

impl Pictured for Automata {
    const EDITS_CONTROL: bool = true;

    fn pane_ui(&self, shown: &Shown, ui: &mut Ui, out: &mut Outbox) {
        automata_ui(self.plant(), shown, ui, out);
    }

    fn figure(&self, shown: &Shown, palette: &Palette) -> Figure {
        figure(self.plant(), shown, palette, 640.0, Rect::EVERYTHING, None)
    }

    fn editor_ui(&self, ui: &mut Ui, out: &mut Outbox) {
        roles_ui(self, ui, out);
    }

    fn numbered_event(&self, _: usize) -> Option<Event> {
        None
    }
}

fn automata_ui(plant: &Modular, shown: &Shown, ui: &mut Ui, out: &mut Outbox) {
    // A fixed height, so that the cards below stay put as events come and go.
    ScrollArea::vertical()
        .id_salt("events")
        .auto_shrink(false)
        .max_height(52.0)
        .min_scrolled_height(52.0)
        .show(ui, |ui| events_ui(shown, ui, out));
    let palette = Palette::of(ui);
    egui::Frame::new().fill(palette.screen).corner_radius(6).show(ui, |ui| {
        ScrollArea::vertical().id_salt("cards").auto_shrink(false).show_viewport(ui, |ui, view| {
            let figure = figure(plant, shown, palette, ui.available_width(), view, Some(ui.ctx()));
            let (rect, response) = ui.allocate_exact_size(figure.bounds.size(), Sense::hover());
            figure.paint(ui.painter(), TSTransform::from_translation(rect.min.to_vec2()));
            response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, description(plant, shown)));
        });
    });
}

fn description(plant: &Modular, shown: &Shown) -> String {
    let parts = plant.describe(Tuple::of(shown.situation().state())).map(|(name, state)| format!("{name} in {state}"));
    format!("Automata: {}", parts.collect::<Vec<_>>().join(", "))
}

fn events_ui(shown: &Shown, ui: &mut Ui, out: &mut Outbox) {
    let (world, situation, palette) = (shown.session.world(), shown.session.situation(), Palette::of(ui));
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
            let text = match shown.insight.verdict_on(situation).map(|verdict| verdict.outlook.enables(event)) {
                Some(is_enabled) => RichText::new(format!("{} {}", if is_enabled { '✓' } else { '✗' }, name(event)))
                    .color(palette.verdict(is_enabled)),
                None => RichText::new(format!("   {}", name(event))),
            };
            out.extend(widgets::move_messages(shown, &ui.button(text), event));
        }
        if moves.len() > MOST_MOVES {
            ui.weak(format!("and {} more", moves.len() - MOST_MOVES));
        }
    });
}

/// Laying a large automaton out is too slow for every frame, so the last diagram of each is kept.
fn diagram(
    cache: Option<&egui::Context>,
    plant: &Modular,
    place: usize,
    automaton: &Automaton,
    current: u32,
) -> Arc<Diagram> {
    let Some(cache) = cache else { return Arc::new(Diagram::of(automaton, current)) };
    let key = (plant.revision(), Diagram::is_partial(automaton).then_some(current));
    cache.data_mut(|data| {
        let kept = data.get_temp_mut_or_default::<Option<(_, Arc<Diagram>)>>(egui::Id::unique(("diagram", place)));
        kept.take_if(|(drawn_for, _)| *drawn_for != key);
        kept.get_or_insert_with(|| (key, Arc::new(Diagram::of(automaton, current)))).1.clone()
    })
}

/// The cards in rows `width` wide. Only those that touch `view` are drawn.
fn figure(
    plant: &Modular,
    shown: &Shown,
    palette: &Palette,
    width: f32,
    view: Rect,
    cache: Option<&egui::Context>,
) -> Figure {
    const GAP: f32 = 6.0;
    let mut figure = Figure::new(Rect::ZERO);
    let (world, situation) = (shown.session.world(), shown.situation());
    let place_in = |state: &State, automaton: &Automaton| {
        plant.places(Tuple::within(state)?).find(|(other, _)| std::ptr::eq(*other, automaton)).map(|(_, place)| place)
    };
    let before_breach = shown.before_breach();
    let lit_in = |automaton: &Automaton| {
        place_in(situation.state(), automaton).or_else(|| place_in(before_breach.as_ref()?.0.state(), automaton))
    };
    let verdict =
        shown.insight.verdict_on(situation).filter(|_| shown.looking.preview.is_none() && before_breach.is_none());
    let at_risk = shown.at_risk().and_then(|trouble| trouble.component);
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
        let diagram = diagram(cache, plant, place, automaton, current.unwrap_or(0));
        let height = if diagram.is_partial { 260.0 } else { diagram.height_at(card_width) };
        let rect = Rect::from_min_size(corner, vec2(card_width, height));
        (corner.x, bottom) = (rect.right() + GAP, bottom.max(rect.bottom()));
        if !rect.intersects(view) {
            continue;
        }
        let current = lit_in(automaton);
        let possible = verdict
            .iter()
            .flat_map(|verdict| verdict.estimate.iter().flatten().take(500))
            .filter_map(|state| place_in(state, automaton));
        let card = Card {
            world,
            automaton,
            diagram: &diagram,
            current,
            ghost: if let Hover::Future(future, _) = &shown.looking.hover {
                place_in(future.state(), automaton)
            } else {
                None
            },
            possible: possible.filter(|&state| Some(state) != current).collect(),
            decision: verdict.map(|verdict| &verdict.outlook.decision),
            is_at_risk: at_risk.as_deref() == Some(automaton.name()),
        };
        card.draw(&mut figure, rect, palette);
    }
    figure.bounds = Rect::from_min_size(egui::Pos2::ZERO, vec2(width, bottom + GAP));
    figure
}
