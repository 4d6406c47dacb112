//! The airspace pane: its scope, and what a click on each part of it does.

use egui::emath::TSTransform;
use egui::{Pos2, Rect, Ui, vec2};

use super::plant_view::PlantView;
use super::rules::rules_ui;
use super::scope::scene;
use crate::base::Event;
use crate::base::text::capitalised;
use crate::gui::draw::airspace::scene::{self, Target};
use crate::gui::draw::page::{self, Page};
use crate::gui::draw::theme::Palette;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::views::widgets::{self, hotspot};
use crate::gui::views::zoomable::zoomable_ui;
use crate::plants::airspace::Chart;
use crate::plants::airspace::chart::{Move, Place};
use crate::plants::airspace::roster::Aircraft;
use crate::plants::world::World;
use crate::plants::world::airspace::AnyAirspace;
use crate::scenario::document::Description;

impl<A: AnyAirspace + Into<World>> PlantView for A {
    const EDITS_CONTROL: bool = false;

    fn pane_ui(&self, shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
        widgets::key_ui(&scene::key(shown.session.shows().has_everything()), ui)
            .on_hover_text("A is an arrival, and D a departure. Waits and gaps are counted in moves.");
        let zoom = zoomable_ui("The airspace", shown.view.plant_zoom, ui, |size, _, ui| {
            let (_, room) = ui.allocate_space(size);
            let (figure, targets) = scene(self, shown).figure(room, Palette::of(ui));
            figure.paint(&ui.painter_at(room), TSTransform::IDENTITY);

            for (target, rect) in targets.into_iter().filter(|_| shown.view.preview.is_none()) {
                target_ui(self.chart(), target, rect, shown, ui, out);
            }
        });
        out.extend(zoom.map(Message::PlantZoom));
    }

    fn print(&self, shown: &ViewContext, page: &mut Page, bottom: f32) {
        let room = Rect::from_min_size(Pos2::ZERO, vec2(page::WIDTH, (bottom - 40.0).min(580.0)));
        page.add(scene(self, shown).figure(room, page.palette).0);
        page.add_key(&scene::key(true));
    }

    fn editor_ui(&self, _: &Description, ui: &mut Ui, out: &mut Outbox) {
        rules_ui(self, ui, out);
    }

    fn numbered_event(&self, number: usize) -> Option<Event> {
        self.chart().journeys().nth(number - 1).map(|(event, _)| event)
    }
}

fn target_ui(chart: &Chart, target: Target, rect: Rect, shown: &ViewContext, ui: &Ui, out: &mut Outbox) {
    let (world, situation) = (shown.session.world(), shown.situation());
    let mut announce = |event: Event, name: String| {
        let refusal = world.refusal(situation.state(), event);
        let hint = refusal.map_or_else(
            || format!("Click, and {}", world.label(situation, event).clause),
            |(_, why)| capitalised(&why),
        );
        out.extend(
            hotspot(ui, rect, format!("{target:?}"), &name)
                .on_hover_text(hint)
                .clicked()
                .then_some(Message::Fire(event)),
        );
    };
    match target {
        Target::Entry(entry) => {
            let journeys = chart.journeys_from(entry);
            if let Some(&(any, _)) = journeys.get(shown.session.cursor() % journeys.len().max(1)) {
                announce(any, capitalised(chart.title(Place::Entry(entry))));
            }
        }
        Target::Journey(event) => {
            let Move::Announce(journey) = chart.move_of(event) else { return };
            let kind = if chart.is_a_runway[journey.entry] { "Departure" } else { "Arrival" };
            announce(event, format!("{kind} for {}", chart.title(Place::Exit(journey.exit))));
        }
        Target::Aircraft(aircraft) | Target::Tag(aircraft) => {
            let name = if target == Target::Tag(aircraft) {
                format!("Tag of {aircraft}")
            } else {
                description(chart, aircraft)
            };
            let button = hotspot(ui, rect, (target == Target::Tag(aircraft), aircraft.number), &name)
                .on_hover_text(description(chart, aircraft));
            out.extend(
                shown
                    .next_move(situation, aircraft)
                    .into_iter()
                    .flat_map(|event| widgets::move_messages(shown, &button, event)),
            );
        }
        Target::Move(event) => {
            let is_enabled = shown.results.verdict_on(situation).is_some_and(|verdict| verdict.outlook.enables(event));
            let verdict = match is_enabled {
                _ if shown.session.hides_the_verdicts() => "",
                true => ": enabled",
                false => ": disabled",
            };
            let name = format!("Move {}{verdict}", world.label(situation, event).words);
            out.extend(widgets::move_messages(shown, &hotspot(ui, rect, event, &name).on_hover_text(&name), event));
        }
    }
}

fn description(chart: &Chart, aircraft: Aircraft) -> String {
    let (exit, place) = (Place::Exit(aircraft.exit), chart.title(aircraft.place));
    let purpose =
        if chart.is_on_the_ground(exit) { "to land".to_owned() } else { format!("bound for {}", chart.title(exit)) };
    let whereabouts = match aircraft.place {
        Place::Entry(entry) if chart.is_a_runway[entry] => "waiting on the runway".to_owned(),
        Place::Entry(_) => format!("waiting at {place}"),
        _ => format!("in {place}"),
    };
    format!("Aircraft {aircraft}, {whereabouts}, {purpose}")
}
