//! Automata on a page: the variables' values, the cards, and then every guard and condition in full.

use std::sync::Arc;

use egui::Rect;

use super::cards;
use crate::gui::draw::automaton::{self, clause_in_words, state_label};
use crate::gui::draw::deck::Deck;
use crate::gui::draw::diagram::Diagram;
use crate::gui::draw::page::{self, Page};
use crate::gui::draw::text::LINE;
use crate::gui::draw::theme::Medium;
use crate::gui::state::view_context::ViewContext;
use crate::plants::automata::model::condition::ConditionKind;
use crate::plants::automata::model::names::readable;
use crate::plants::automata::{Automaton, Modular, Tuple};
use crate::plants::world::OwnState;

/// The most cards that are tried. No more than these fit on a page.
const MOST_CARDS: usize = 16;
/// The most transitions of a dense automaton that are all listed, since its arrows have no labels.
const MOST_LISTED: usize = 40;

pub fn print(plant: &Modular, shown: &ViewContext, page: &mut Page, bottom: f32) {
    let (state, automata) = (Tuple::of(shown.situation().state()), plant.automata());
    let values = Vec::from_iter(plant.values(state).map(|(name, value)| format!("{name} = {value}")));
    page.add_list("Variables", &values, ",  ", bottom / 3.0);

    let deck_of = |chosen: &[usize]| {
        let diagram = |_, automaton: &Automaton| {
            Some(Arc::new(Diagram::of(automaton, plant.local_state(state, automaton).unwrap_or(0))))
        };
        Deck::of(plant, chosen, page::WIDTH, (1.0, Medium::Paper), &|_| false, diagram)
    };
    let transitions_of =
        |chosen: &[usize]| Vec::from_iter(chosen.iter().flat_map(|&index| transitions(&automata[index])));
    let mut order = Vec::from_iter((0..automata.len()).filter(|&index| automata[index].role.takes_part()));
    cards::sort_by_relevance(&mut order, plant, shown, "");
    let conditions = conditions(shown);
    let (key, mut chosen) = (2.0 * LINE, Vec::new());
    let for_the_rest = Page::height_of(&conditions.join("\n")).min(bottom / 5.0) + 2.0 * LINE;
    for (tried, &index) in order.iter().enumerate().take(MOST_CARDS) {
        let with = [&chosen[..], &[index]].concat();
        let with = Vec::from_iter(std::collections::BTreeSet::from_iter(with));
        let others = if with.len() < order.len() { 4.0 * LINE } else { 0.0 };
        let needed =
            deck_of(&with).height + key + Page::height_of(&transitions_of(&with).join("\n")) + others + for_the_rest;
        if tried == 0 || page.height() + needed <= bottom {
            chosen = with;
        }
    }
    page.add(cards::figure(plant, &deck_of(&chosen), shown, page.palette, page::WIDTH, Rect::EVERYTHING));
    page.add_key(&automaton::key(page.palette));

    order.retain(|index| !chosen.contains(index));
    let whereabouts = |&index: &usize| {
        let automaton = &automata[index];
        let place = plant.local_state(state, automaton).map(|own| format!(" in {}", state_label(automaton, own)));
        automaton.name().to_owned() + &place.unwrap_or_default()
    };
    // Each list leaves room for at least the titles of those after it.
    let reserved = |lists: &[bool]| 3.0 * LINE * lists.iter().filter(|&&is_empty| !is_empty).count() as f32;
    page.add_list(
        "Transitions",
        &transitions_of(&chosen),
        "\n",
        bottom - reserved(&[order.is_empty(), conditions.is_empty()]),
    );
    page.add_list("Conditions", &conditions, "\n", bottom - reserved(&[order.is_empty()]));
    page.add_list("Not drawn", &Vec::from_iter(order.iter().map(whereabouts)), ",  ", bottom);
    if !order.is_empty() {
        page.warnings.push(format!(
            "the page has room for only {} of the {} components",
            chosen.len(),
            chosen.len() + order.len()
        ));
    }
}

/// A line for each transition whose card does not say all about it.
fn transitions(automaton: &Automaton) -> Vec<String> {
    let lists_all = Diagram::is_dense(automaton) && automaton.transitions.len() <= MOST_LISTED;
    let mut lines = Vec::new();
    for transition in &automaton.transitions {
        let clauses = automaton.clauses.get(transition).into_iter().flatten().map(clause_in_words);
        let mut clauses = Vec::from_iter(clauses.filter(|words| !words.is_empty()));
        clauses.extend((clauses.is_empty() && lists_all).then(String::new));
        let [source, target] = [transition.source, transition.target].map(|state| state_label(automaton, state));
        let event = readable(automaton.event_name(transition.event));
        lines
            .extend(clauses.iter().map(|clause| format!("{}, {source} → {target}: {event}{clause}", automaton.name())));
    }
    lines
}

/// A line for each condition that restricts states or events.
fn conditions(shown: &ViewContext) -> Vec<String> {
    let data = shown.session.world().model().data;
    let restricting =
        data.conditions.iter().filter(|own| matches!(own.kind, ConditionKind::Requirement | ConditionKind::Plant));
    let mut lines = Vec::from_iter(restricting.filter(|own| !own.repeats_its_automaton()).map(|own| {
        let kind = if own.kind == ConditionKind::Plant { "plant" } else { "requirement" };
        let needs = if own.events.is_empty() { "always ".to_owned() } else { own.events.join(", ") + " needs " };
        format!("{kind}: {}", own.quote.clone().unwrap_or_else(|| needs + own.holds.text()))
    }));
    lines.extend(data.forbidden.iter().map(|predicate| format!("forbidden: {}", predicate.text())));
    lines.extend(data.marked.iter().map(|predicate| format!("marked: {}", predicate.text())));
    lines
}
