//! The pane for a plant made of automata: its events to click, and its components.

use std::sync::Arc;

use egui::emath::TSTransform;
use egui::{Sense, Ui, Vec2};

use super::plant_view::PlantView;
use super::roles::{guards_ui, roles_ui};
use super::{automata_in_print, cards, events, predicates, variables};
use crate::base::{Event, Plant};
use crate::gui::draw::deck::Deck;
use crate::gui::draw::diagram::Diagram;
use crate::gui::draw::page::Page;
use crate::gui::draw::theme::{Medium, Palette};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::views::widgets;
use crate::gui::views::zoomable::zoomable_ui;
use crate::plants::automata::{Automaton, Modular, Tuple};
use crate::plants::world::{Automata, Domain, OwnState};
use crate::scenario::document::Description;

/// The most components that are ever all open at once, and that need no search.
const MAX_AT_ONCE: usize = 8;

impl PlantView for Automata {
    const EDITS_CONTROL: bool = true;

    fn pane_ui(&self, shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
        automata_ui(self.plant(), shown, ui, out);
    }

    fn print(&self, shown: &ViewContext, page: &mut Page, bottom: f32) {
        automata_in_print::print(self.plant(), shown, page, bottom);
    }

    fn editor_ui(&self, written: &Description, ui: &mut Ui, out: &mut Outbox) {
        roles_ui(written, ui, out);
        guards_ui(self.plant(), ui);
        predicates::conditions_ui(&self.model(), self.plant().starts.len(), ui);
        predicates::predicates_ui(written, "what the components mark", ui, out);
    }

    fn numbered_event(&self, _: usize) -> Option<Event> {
        None
    }
}

fn automata_ui(plant: &Modular, shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    events::start_ui(plant, ui, out);
    let search = search_ui(plant, ui);
    events::events_ui(shown, &search, ui, out);
    variables::values_ui(plant, shown, &search, ui, out);
    variables::trajectory_ui(plant, shown, ui);
    let palette = Palette::of(ui);
    let zoom = zoomable_ui("The components", shown.view.plant_zoom, ui, |room, view, ui| {
        let deck = deck(plant, shown, room, &search, ui.ctx());
        let figure = cards::figure(plant, &deck, shown, palette, room.x, view);
        let (rect, response) = ui.allocate_exact_size(figure.bounds.size(), Sense::hover());
        figure.paint(ui.painter(), TSTransform::from_translation(rect.min.to_vec2()));
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, description(plant, shown)));
        for group in deck.groups.iter().filter(|group| group.rect.intersects(view)) {
            let name = format!("{} the group {}", if group.is_unfolded { "Fold" } else { "Open" }, group.name);
            if widgets::hotspot(ui, group.rect.translate(rect.min.to_vec2()), (&group.name, "group"), &name).clicked() {
                out.push(Message::Group(group.name.clone()));
            }
        }
        for (index, card, diagram) in deck.cards.iter().filter(|(_, card, _)| card.intersects(view)) {
            let name =
                format!("{} {}", if diagram.is_some() { "Fold" } else { "Open" }, plant.automata()[*index].name());
            let title = card.with_max_y(card.top() + 22.0).translate(rect.min.to_vec2());
            if widgets::hotspot(ui, title, (index, "card"), &name).clicked() {
                out.push(Message::Card(*index));
            }
        }
    });
    out.extend(zoom.map(Message::PlantZoom));
}

/// A field for finding components and variables, where there are many. Returns what is in it, in lower case.
fn search_ui(plant: &Modular, ui: &mut Ui) -> String {
    if plant.automata().len() <= MAX_AT_ONCE && plant.values(&plant.start()).count() <= MAX_AT_ONCE {
        return String::new();
    }
    let id = egui::Id::unique(("search", plant.automata().len(), plant.automata()[0].name()));
    let mut text: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    ui.horizontal(|ui| {
        let label = ui.weak("Find");
        let field = egui::TextEdit::singleline(&mut text).hint_text("a component, an event or a variable");
        ui.add(field.desired_width(f32::INFINITY)).labelled_by(label.id);
    });
    ui.data_mut(|data| data.insert_temp(id, text.clone()));
    text.trim().to_lowercase()
}

fn description(plant: &Modular, shown: &ViewContext) -> String {
    let parts = plant.describe(Tuple::of(shown.situation().state())).map(|(name, state)| format!("{name} in {state}"));
    format!("Automata: {}", parts.collect::<Vec<_>>().join(", "))
}

/// The layout of one automaton. Laying it out is too slow for every frame, so the last one is kept in `cache`.
fn diagram(cache: &egui::Context, plant: &Modular, index: usize, automaton: &Automaton, current: u32) -> Arc<Diagram> {
    let key = (plant.revision(), Diagram::is_partial(automaton).then_some(current));
    cache.data_mut(|data| {
        let kept = data.get_temp_mut_or_default::<Option<(_, Arc<Diagram>)>>(egui::Id::unique(("diagram", index)));
        kept.take_if(|(drawn_for, _)| *drawn_for != key);
        kept.get_or_insert_with(|| (key, Arc::new(Diagram::of(automaton, current)))).1.clone()
    })
}

/// Opens every card that `search` finds, if they all fit in `room`. Otherwise it opens as many as fit, the most
/// relevant first. A click on a card turns that round.
fn deck(plant: &Modular, shown: &ViewContext, room: Vec2, search: &str, cache: &egui::Context) -> Deck {
    let state = Tuple::of(shown.situation().state());
    let open = |index, automaton: &Automaton| {
        Some(diagram(cache, plant, index, automaton, plant.local_state(state, automaton).unwrap_or(0)))
    };
    let is_found = |automaton: &Automaton| {
        let mut names = [automaton.name()].into_iter().chain(automaton.events.keys().map(String::as_str));
        automaton.role.takes_part() && (search.is_empty() || names.any(|name| name.to_lowercase().contains(search)))
    };
    let is_unfolded = &|group: &str| !search.is_empty() || shown.view.groups.contains(group);
    let mut order = Vec::from_iter((0..plant.automata().len()).filter(|&index| is_found(&plant.automata()[index])));
    let scale = (shown.view.plant_zoom, Medium::Screen);
    if order.len() <= MAX_AT_ONCE {
        let whole = Deck::of(plant, &order, room.x, scale, is_unfolded, open);
        if whole.height <= room.y {
            return whole.stretched(room.y);
        }
    }
    cards::sort_by_relevance(&mut order, plant, shown, search);
    let opening = |chosen: &[usize], laid_out: &[usize]| {
        Deck::of(plant, laid_out, room.x, scale, is_unfolded, |index, automaton| {
            let is_open = chosen.contains(&index) != shown.view.cards.contains(&index);
            if is_open { open(index, automaton) } else { None }
        })
    };
    // The first is opened in any case, and the others if that leaves some of the lines in sight.
    let mut chosen = Vec::new();
    for &index in order.iter().take(MAX_AT_ONCE) {
        chosen.push(index);
        if chosen.len() > 1 && opening(&chosen, &chosen).height + 44.0 > room.y {
            chosen.pop();
        }
    }
    opening(&chosen, &order).stretched(room.y)
}
