//! The cards of a plant's components, as they stand at the position on show.

use egui::{Rect, vec2};

use crate::base::sorting::sort_by_key;
use crate::base::{Event, Plant};
use crate::gui::draw::automaton::Card;
use crate::gui::draw::deck::Deck;
use crate::gui::draw::theme::Palette;
use crate::gui::draw::{Figure, Pen, SMALL};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::Hover;
use crate::plants::automata::{Automaton, Modular, Tuple};
use crate::plants::world::{OwnState, State};

/// The move that is being explained or, if there is none, the last event.
fn selected(shown: &ViewContext) -> Option<Event> {
    let reasons = shown.results.reasons.shown().and_then(|reasons| reasons.as_ref().ok());
    let subject = reasons.and_then(|reasons| shown.topic_of(reasons)?.event());
    match &shown.view.preview {
        Some(preview) => preview.events.get(preview.step.saturating_sub(1)).copied(),
        None => subject.or_else(|| shown.session.last_step()?.event()),
    }
}

/// Sorts components' indices: first those whose name has `search` in it, then the one that is at risk or forbids the
/// selected move, then those that the move changes, and then those that an active event would change.
pub fn sort_by_relevance(order: &mut [usize], plant: &Modular, shown: &ViewContext, search: &str) {
    const MAX_EVENTS_TRIED: usize = 12;
    let state = Tuple::of(shown.situation().state());
    let selected = selected(shown);
    let forbidding = || shown.session.world().breach(shown.situation(), selected?);
    let at_risk = shown.at_risk().or_else(forbidding).and_then(|violation| violation.component);
    let active = shown.session.world().listed_steps(shown.situation().state());
    sort_by_key(order, |&index| {
        let automaton = &plant.automata()[index];
        let is_touched = |event| plant.is_touched(automaton, state, event);
        let is_named = automaton.name().to_lowercase().contains(search);
        let is_at_risk = at_risk.as_deref() == Some(automaton.name());
        (
            !is_named,
            !is_at_risk,
            !selected.is_some_and(is_touched),
            !active.iter().take(MAX_EVENTS_TRIED).any(|&(event, _)| is_touched(event)),
        )
    });
}

/// Draws the cards that touch `view`.
pub fn figure(plant: &Modular, deck: &Deck, shown: &ViewContext, palette: &Palette, width: f32, view: Rect) -> Figure {
    let mut figure = Figure::new(Rect::from_min_size(egui::Pos2::ZERO, vec2(width, deck.height)));
    let (world, situation) = (shown.session.world(), shown.situation());
    let index_in = |state: &State, automaton: &Automaton| plant.local_state(Tuple::of(state), automaton);
    let before_breach = shown.before_breach();
    let verdict =
        shown.results.verdict_on(situation).filter(|_| shown.view.preview.is_none() && before_breach.is_none());
    let at_risk = shown.at_risk().and_then(|violation| violation.component);
    deck.groups.iter().filter(|group| group.rect.intersects(view)).for_each(|group| group.draw(&mut figure, palette));
    for (index, rect, diagram) in deck.cards.iter().filter(|(_, rect, _)| rect.intersects(view)) {
        let automaton = &plant.automata()[*index];
        let current =
            index_in(situation.state(), automaton).or_else(|| index_in(before_breach.as_ref()?.0.state(), automaton));
        let is_at_risk = at_risk.as_deref() == Some(automaton.name());
        let Some(diagram) = diagram else {
            Card::draw_folded(automaton, current, is_at_risk, &mut figure, *rect, palette);
            continue;
        };
        let estimate = verdict.iter().flat_map(|verdict| verdict.estimate.iter().flatten().take(500));
        let card = Card {
            world,
            automaton,
            diagram,
            current,
            ghost: if let Hover::Future(future, _) = &shown.view.hover {
                index_in(future.state(), automaton)
            } else {
                None
            },
            possible: estimate
                .filter_map(|state| index_in(state, automaton))
                .filter(|&state| Some(state) != current)
                .collect(),
            decision: verdict.map(|verdict| &verdict.outlook.decision),
            dead: shown.dead_events(),
            selected: selected(shown),
            is_at_risk,
            is_enlarged: shown.view.plant_zoom > 1.0,
        };
        card.draw(&mut figure, *rect, palette);
        if current.is_some_and(|state| plant.is_absent(automaton, state)) {
            figure.rect(*rect, 6.0, palette.screen.gamma_multiply(0.6), Pen::solid(1.0, palette.faint).dashed_if(true));
        }
        let part = (0..plant.parts()).find(|&part| plant.part_name(part) == automaton.name());
        if let Some(events) = part.and_then(|part| shown.waits()?.of(part)) {
            let corner = rect.right_bottom() - vec2(8.0, 4.0);
            figure.text(corner, egui::Align2::RIGHT_BOTTOM, SMALL, palette.unsure, format!("waited {events}"));
        }
    }
    figure
}
