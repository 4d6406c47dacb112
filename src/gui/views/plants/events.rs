//! What can happen now, above a plant's picture: the enabled moves, the disabled ones with their causes, and the rest.

use egui::{Button, RichText, ScrollArea, Ui, vec2};

use crate::base::sorting::sort_by_key;
use crate::base::text::counted;
use crate::base::{Event, Plant};
use crate::gui::draw::shortened;
use crate::gui::draw::theme::Palette;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::views::widgets;
use crate::plants::automata::Modular;
use crate::plants::automata::product::change::Timing;
use crate::plants::world::Situation;
use crate::supervisors::Reason;

/// The most events, or initial states, that are offered in one list.
const MAX_BUTTONS: usize = 300;
/// The most of the plant's pane that the lists take together.
const LARGEST_SHARE: f32 = 0.66;
const HEADING_WIDTH: f32 = 112.0;

/// The choice of an initial state, for a plant that has several.
pub fn start_ui(plant: &Modular, ui: &mut Ui, out: &mut Outbox) {
    if plant.starts.len() < 2 {
        return;
    }
    ui.horizontal(|ui| {
        let label = ui.weak("Start");
        let words = |index| shortened(&plant.start_in_words(index), 50);
        let list = egui::ComboBox::from_id_salt("start").selected_text(words(plant.start)).show_ui(ui, |ui| {
            for index in 0..plant.starts.len().min(MAX_BUTTONS) {
                if ui.selectable_label(index == plant.start, words(index)).clicked() && index != plant.start {
                    out.push(Message::Start(index));
                }
            }
            if plant.has_unlisted_starts {
                ui.weak("and more, which are too many to list");
            } else if plant.starts.len() > MAX_BUTTONS {
                ui.weak(format!("and {} more, which are too many to list", plant.starts.len() - MAX_BUTTONS));
            }
        });
        list.response.labelled_by(label.id);
    });
}

/// The active events whose names hold `search`, which is in lower case.
pub fn events_ui(shown: &ViewContext, search: &str, ui: &mut Ui, out: &mut Outbox) {
    let world = shown.session.world();
    let is_found = |event: &Event| search.is_empty() || world.alphabet().name(*event).to_lowercase().contains(search);
    let active = world.listed_steps(shown.session.situation().state()).into_iter().map(|(event, _)| event);
    let others = Vec::from_iter(active.filter(|&event| !world.is_controllable(event)).filter(is_found));
    if shown.session.hides_the_verdicts() {
        return unjudged_ui(
            shown,
            &Vec::from_iter(shown.moves_to_judge().into_iter().filter(is_found)),
            &others,
            ui,
            out,
        );
    }
    // The last verdict stays for the moment until the next comes, unless that takes long enough to notice.
    let verdict =
        if shown.slow_search.is_some() { shown.results.verdict.fresh() } else { shown.results.verdict.shown() };
    let verdict = verdict.and_then(|verdict| verdict.as_ref().ok());
    let moves = |are_enabled: bool| {
        let all = verdict.iter().flat_map(|verdict| {
            verdict.outlook.moves.iter().filter(move |&&event| verdict.outlook.enables(event) == are_enabled)
        });
        Vec::from_iter(all.copied().filter(is_found))
    };
    let situation = verdict.map(|verdict| &verdict.situation);

    // Each list keeps the most room that it has needed, so that what is below it stays put as events come and go.
    let id = ui.scope_id().with((world.revision(), search, ui.available_width() as u32));
    let mut needs: [f32; 3] = ui.data(|data| data.get_temp(id)).unwrap_or([ui.spacing().interact_size.y; 3]);
    let (before, heights) = (needs, shared_out(ui.available_height() * LARGEST_SHARE, needs));
    for (index, heading) in ["Enabled", "Disabled", "Uncontrollable"].into_iter().enumerate() {
        let is_stacked = ui.available_width() < 440.0;
        if is_stacked {
            ui.weak(heading);
        }
        ui.horizontal_top(|ui| {
            if !is_stacked {
                widgets::fixed(ui, heading, vec2(HEADING_WIDTH, 23.0), |ui| ui.horizontal(|ui| ui.weak(heading)));
            }
            let area = ScrollArea::vertical()
                .id_salt(heading)
                .auto_shrink(false)
                .max_height(heights[index])
                .min_scrolled_height(heights[index]);
            let list = ui.vertical(|ui| {
                area.show(ui, |ui| match (index, situation) {
                    (0, Some(situation)) => enabled_ui(shown, situation, &moves(true), ui, out),
                    (1, Some(situation)) => disabled_ui(shown, situation, &moves(false), ui, out),
                    (0 | 1, None) => _ = ui.weak("not known yet"),
                    _ => uncontrollable_ui(shown, &others, ui, out),
                })
            });
            needs[index] = needs[index].max(list.inner.content_size.y.ceil());
        });
    }
    if needs != before {
        ui.data_mut(|data| data.insert_temp(id, needs));
        ui.ctx().request_repaint();
    }
}

/// The active events while an exercise hides the verdicts.
fn unjudged_ui(shown: &ViewContext, moves: &[Event], others: &[Event], ui: &mut Ui, out: &mut Outbox) {
    let area = ScrollArea::vertical().id_salt("unjudged").max_height(ui.available_height() * LARGEST_SHARE);
    area.show(ui, |ui| {
        let heading = |name: &str, ui: &mut Ui| {
            widgets::fixed(ui, name, vec2(HEADING_WIDTH, 23.0), |ui| ui.horizontal(|ui| ui.weak(name)))
        };
        ui.horizontal_top(|ui| {
            heading("Moves", ui);
            ui.horizontal_wrapped(|ui| {
                for &event in moves.iter().take(MAX_BUTTONS) {
                    let button = Button::new(button_text(shown, shown.session.situation(), event))
                        .selected(shown.is_picked(event));
                    out.extend(widgets::move_messages(shown, &ui.add(button), event));
                }
                if moves.is_empty() {
                    ui.weak("none now");
                }
            });
        });
        ui.horizontal_top(|ui| {
            heading("Uncontrollable", ui);
            uncontrollable_ui(shown, others, ui, out);
        });
    });
}

/// Shares `room` among three lists. One that needs less than its third leaves the rest to the others.
fn shared_out(mut room: f32, needs: [f32; 3]) -> [f32; 3] {
    let (mut order, mut heights) = ([0, 1, 2], needs);
    order.sort_by(|&one, &other| needs[one].total_cmp(&needs[other]));
    for (index, left) in order.into_iter().zip([3.0, 2.0, 1.0]) {
        heights[index] = needs[index].min((room / left).max(23.0));
        room -= heights[index];
    }
    heights
}

fn button_text(shown: &ViewContext, situation: &Situation, event: Event) -> String {
    let label = shown.session.world().label(situation, event);
    shortened(if event.outcome().is_some() { &label.words } else { &label.symbol }, 36)
}

fn uncontrollable_ui(shown: &ViewContext, others: &[Event], ui: &mut Ui, out: &mut Outbox) {
    let (world, situation, palette) = (shown.session.world(), shown.session.situation(), Palette::of(ui));
    let name = |event| button_text(shown, situation, event);
    ui.horizontal_wrapped(|ui| {
        if others.is_empty() {
            ui.weak("none now");
        }
        for &event in others.iter().take(MAX_BUTTONS) {
            let button = ui.add(Button::new(name(event)).stroke((1.0, palette.accent))).on_hover_ui(|ui| {
                ui.label(match event.outcome() {
                    Some(_) => format!("Make it happen: {}", world.label(situation, event).full()),
                    None => "Make it happen".to_owned(),
                });
            });
            if button.clicked() {
                out.push(Message::Fire(event));
            }
        }
        if others.len() > MAX_BUTTONS {
            ui.weak(format!("and {} more", others.len() - MAX_BUTTONS));
        }
        for (event, timing) in world.changes(situation.state(), shown.session.cursor()) {
            let button = Button::new(shortened(&world.label(situation, event).words, 30)).stroke((1.0, palette.unsure));
            if timing != Timing::Now && ui.add(button).on_hover_text("Change the plant now").clicked() {
                out.push(Message::Fire(event));
            }
        }
    });
}

fn move_ui(shown: &ViewContext, situation: &Situation, event: Event, is_enabled: bool, ui: &mut Ui, out: &mut Outbox) {
    let text = format!("{} {}", if is_enabled { '✓' } else { '✗' }, button_text(shown, situation, event));
    let colour = Palette::of(ui).verdict(is_enabled);
    let edge = if shown.lit_move() == Some(event) { colour } else { egui::Color32::TRANSPARENT };
    let button = Button::new(RichText::new(text).color(colour)).fill(Palette::of(ui).raised).stroke((1.0, edge));
    out.extend(widgets::move_messages(shown, &ui.add(button), event));
}

fn enabled_ui(shown: &ViewContext, situation: &Situation, moves: &[Event], ui: &mut Ui, out: &mut Outbox) {
    ui.horizontal_wrapped(|ui| {
        moves.iter().take(MAX_BUTTONS).for_each(|&event| move_ui(shown, situation, event, true, ui, out));
        match moves.len() {
            0 => _ = ui.weak("none now"),
            count if count > MAX_BUTTONS => _ = ui.weak(format!("and {} more", count - MAX_BUTTONS)),
            _ => {}
        }
    });
}

/// A row for each move, with the requirement that it would break. Those that only lookahead finds out come first.
fn disabled_ui(shown: &ViewContext, situation: &Situation, moves: &[Event], ui: &mut Ui, out: &mut Outbox) {
    let reasons = shown.results.reasons_on(situation).into_iter().flat_map(|reasons| &reasons.moves);
    let reasons = hashbrown::HashMap::<_, _>::from_iter(reasons.map(|own| (own.event, &own.explanation)));
    let length = |event: &Event| reasons.get(event).and_then(|own| own.line.as_ref()).map(|line| line.events.len());
    let mut moves = moves.to_vec();
    sort_by_key(&mut moves, |event| length(event) == Some(1));
    if moves.is_empty() {
        ui.horizontal(|ui| ui.weak("none now"));
    }
    for event in moves {
        let size = vec2(ui.available_width(), ui.spacing().interact_size.y + 2.0);
        if !ui.is_rect_visible(egui::Rect::from_min_size(ui.cursor().min, size).expand(size.y)) {
            ui.allocate_space(size);
            continue;
        }
        let cause = reasons.get(&event).map(|own| match (own.at_risk.clause.as_str(), length(&event)) {
            ("", _) => own.reason.heading().to_owned(),
            _ if own.reason == Reason::PositionInError => own.reason.heading().to_owned(),
            (clause, Some(events @ 2..)) => format!("{} later, {clause}", counted(events - 1, "event")),
            (clause, _) => clause.to_owned(),
        });
        widgets::fixed(ui, &format!("{event:?}"), size, |ui| {
            ui.horizontal(|ui| {
                move_ui(shown, situation, event, false, ui, out);
                ui.add(egui::Label::new(cause.unwrap_or_default()).truncate());
            })
        });
    }
}
