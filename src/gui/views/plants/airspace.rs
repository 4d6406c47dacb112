//! The airspace pane: what to draw, and what can be clicked.

use egui::emath::TSTransform;
use egui::{Align2, Rect, Sense, Ui, Vec2};

use super::plant_view::PlantView;
use super::rules::rules_ui;
use crate::base::Event;
use crate::base::text::{capitalised, counted};
use crate::gui::draw::Figure;
use crate::gui::draw::airspace::aircraft::Traffic;
use crate::gui::draw::airspace::{Arrow, EntryStatus, Scene, Signal, geometry};
use crate::gui::draw::theme::Palette;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::{Hover, Tab};
use crate::gui::views::widgets::{self, hotspot};
use crate::plants::airspace::chart::{Move, Place};
use crate::plants::world::airspace::AnyAirspace;
use crate::plants::world::{OwnState, Symbols, World};
use crate::supervisors::Reason;

impl<A: AnyAirspace + Into<World>> PlantView for A {
    const EDITS_CONTROL: bool = false;

    fn pane_ui(&self, shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
        airspace_ui(&scene(self, shown), shown, ui, out);
    }

    fn figure(&self, shown: &ViewContext, palette: &Palette) -> Figure {
        scene(self, shown).figure(palette)
    }

    fn editor_ui(&self, ui: &mut Ui, out: &mut Outbox) {
        rules_ui(self, ui, out);
    }

    fn numbered_event(&self, number: usize) -> Option<Event> {
        self.chart().journeys().nth(number - 1).map(|(event, _)| event)
    }
}

fn scene<'a, A: AnyAirspace>(airspace: &'a A, shown: &ViewContext<'a>) -> Scene<'a> {
    let situation = shown.situation();
    let (chart, state) = (airspace.chart(), A::State::of(situation.state()));
    let verdict = shown.results.verdict_on(situation).filter(|_| shown.view.preview.is_none());
    let reasons = shown.results.reasons_on(situation);
    let rival =
        shown.results.rival.fresh().and_then(|rival| rival.as_ref().ok()).filter(|_| shown.view.tab == Tab::Compare);
    let mut arrows = Vec::new();
    for (outlook, event) in
        verdict.iter().flat_map(|verdict| verdict.outlook.moves.iter().map(|&event| (&verdict.outlook, event)))
    {
        let is_unproved = reasons.is_some_and(|reasons| {
            reasons.moves.iter().any(|m| m.event == event && m.explanation.reason == Reason::NotProvedSafe)
        });
        arrows.push(Arrow {
            event,
            symbol: match A::KIND.symbols {
                Symbols::Short => shown.session.world().label(situation, event).symbol,
                Symbols::Names => String::new(),
            },
            signal: match (outlook.enables(event), is_unproved) {
                (true, _) => Signal::Enabled,
                (false, true) => Signal::Unproved,
                (false, false) => Signal::Disabled,
            },
            is_focused: reasons
                .and_then(|reasons| reasons.subject(shown.view.focus))
                .is_some_and(|subject| subject.event == event),
            is_threatened: outlook.enables(event)
                && shown
                    .results
                    .past_horizon
                    .fresh()
                    .is_some_and(|past_horizon| past_horizon.threat_of(event).is_some()),
            is_disputed: rival.is_some_and(|rival| rival.enables(event) != outlook.enables(event)),
        });
    }
    let possible = || verdict.iter().flat_map(|verdict| verdict.estimate.iter().flatten()).map(A::State::of);
    let is_uncertain =
        |&cell: &usize| possible().any(|other| airspace.bound_for(other, cell) != airspace.bound_for(state, cell));
    let status = |entry| match airspace.refusal_at(state, entry) {
        _ if !airspace.is_legal(state) => EntryStatus::Unknown,
        refusal => refusal.map_or(EntryStatus::Open, EntryStatus::Refusing),
    };
    let exits = (0..chart.layout.exits.len()).filter(|_| airspace.is_legal(state));
    Scene {
        chart,
        alphabet: airspace.alphabet(),
        entries: (0..chart.layout.entries.len()).map(status).collect(),
        exits: exits.map(|exit| airspace.countdown(state, Place::Exit(exit))).collect(),
        traffic: Traffic {
            chart,
            from: shown.view.animation.from.aircraft(),
            roster: situation.identities.aircraft(),
            progress: shown.animation_progress,
            ghosts: if let Hover::Future(future, _) = &shown.view.hover {
                Some(future.identities.aircraft())
            } else {
                None
            },
            waits: shown.waits(),
        },
        arrows,
        at_risk: shown.at_risk().unwrap_or_default(),
        uncertain: (0..chart.layout.cells.len()).filter(is_uncertain).collect(),
    }
}

fn airspace_ui(scene: &Scene, shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    const KEY_HEIGHT: f32 = 20.0;
    let palette = Palette::of(ui);
    let (pane, _) = ui.allocate_exact_size(ui.available_size().max(Vec2::splat(40.0)), Sense::hover());
    ui.painter().rect_filled(pane, 6.0, palette.screen);
    let room = pane.with_max_y(pane.bottom() - KEY_HEIGHT);
    let figure = scene.figure(palette);
    let screen_from_grid = widgets::fitting(figure.bounds, room, 2.0);
    figure.paint(&ui.painter_at(pane), screen_from_grid);
    key_ui(shown, ui, pane);
    if shown.view.preview.is_some() {
        ui.painter().rect_stroke(pane, 6.0, (2.0, palette.accent), egui::StrokeKind::Inside);
        return;
    }

    (0..scene.entries.len()).for_each(|entry| entry_ui(scene, entry, shown, screen_from_grid, ui, out));
    aircraft_ui(scene, shown, screen_from_grid, ui, out);
    for arrow in &scene.arrows {
        let is_enabled = arrow.signal == Signal::Enabled;
        let words = shown.session.world().label(shown.session.situation(), arrow.event).words;
        let name = format!("Move {words}: {}", if is_enabled { "enabled" } else { "disabled" });
        let rect = match (
            geometry::arrow_ends(scene.chart, scene.chart.move_of(arrow.event)),
            scene.chart.move_of(arrow.event),
        ) {
            (Some((tail, tip)), _) => screen_from_grid * Rect::from_two_pos(tail, tip).expand(7.0),
            (None, Move::Hold) => {
                let rect = Rect::from_min_size(pane.min + Vec2::splat(8.0), egui::vec2(56.0, 20.0));
                let text = format!("{} hold", if is_enabled { '✓' } else { '✗' });
                widgets::overlay(ui, rect.center(), Align2::CENTER_CENTER, text, palette.verdict(is_enabled));
                rect
            }
            (None, _) => continue,
        };
        out.extend(widgets::move_messages(
            shown,
            &hotspot(ui, rect, arrow.event, &name).on_hover_text(&name),
            arrow.event,
        ));
    }
}

/// Makes an entry a button, and each of its exits too where it shows them.
fn entry_ui(scene: &Scene, entry: usize, shown: &ViewContext, to_screen: TSTransform, ui: &Ui, out: &mut Outbox) {
    let (chart, journeys) = (scene.chart, scene.chart.journeys_from(entry));
    let mut button = |rect: Rect, event: Event, name: &str, invitation: &str| {
        let refusal = shown.session.world().refusal(shown.situation().state(), event);
        let response = hotspot(ui, to_screen * rect, (entry, name), name);
        if response.on_hover_text(refusal.map_or(invitation.to_owned(), |(_, why)| capitalised(&why))).clicked() {
            out.push(Message::Fire(event));
        }
    };
    let (kind, invitation) = if chart.is_a_runway[entry] {
        ("Departure", "Announce a departure")
    } else {
        ("Arrival", "Announce an arrival here")
    };
    let Some(&(any, _)) = journeys.get(shown.session.cursor() % journeys.len().max(1)) else { return };
    button(geometry::entry_rect(chart, entry), any, &capitalised(chart.title(Place::Entry(entry))), invitation);
    for (index, &(event, journey)) in journeys.iter().enumerate().filter(|_| scene.has_buttons(entry)) {
        let name = format!("{kind} for {}", chart.title(Place::Exit(journey.exit)));
        button(geometry::journey_rect(chart, entry, index, journeys.len()), event, &name, &name);
    }
}

/// Makes each aircraft a button for its most direct move.
fn aircraft_ui(scene: &Scene, shown: &ViewContext, to_screen: TSTransform, ui: &Ui, out: &mut Outbox) {
    let chart = scene.chart;
    for aircraft in &scene.traffic.roster.aircraft {
        let (exit, place) = (Place::Exit(aircraft.exit), chart.title(aircraft.place));
        let purpose = if chart.is_on_the_ground(exit) {
            "to land".to_owned()
        } else {
            format!("bound for {}", chart.title(exit))
        };
        let whereabouts = match aircraft.place {
            Place::Entry(entry) if chart.is_a_runway[entry] => "waiting on the runway".to_owned(),
            Place::Entry(_) => format!("waiting at {place}"),
            _ => format!("in {place}"),
        };
        let name = format!("Aircraft {aircraft}, {whereabouts}, {purpose}");
        let rect = Rect::from_center_size(
            geometry::place_centre(chart, aircraft.place) - egui::vec2(0.0, 6.0),
            egui::vec2(44.0, 40.0),
        );
        let response = hotspot(ui, to_screen * rect, ("aircraft", aircraft.number), &name).on_hover_text(&name);
        out.extend(
            aircraft.onward(chart).iter().take(1).flat_map(|step| widgets::move_messages(shown, &response, step.event)),
        );
    }
}

/// The line under the airspace: a key, or what is being shown instead of the run.
fn key_ui(shown: &ViewContext, ui: &Ui, pane: Rect) {
    let palette = Palette::of(ui);
    let at = pane.center_bottom() - egui::vec2(0.0, 3.0);
    let parts = match (&shown.view.hover, &shown.view.preview) {
        (Hover::Future(_, 0), _) => vec![("A state that the plant may be in".to_owned(), palette.accent)],
        (Hover::Future(_, events), _) => {
            vec![(format!("A possible future, {} on", counted(events, "event")), palette.accent)]
        }
        (_, Some(_)) => vec![("What if: this is a line being played, not the run".to_owned(), palette.accent)],
        _ => [
            ("A arrival", palette.arrival),
            ("D departure", palette.departure),
            ("➜ enabled", palette.good),
            ("☒ disabled", palette.bad),
        ]
        .into_iter()
        .chain(shown.session.shows().has_everything().then_some(("☒ unproved", palette.unsure)))
        .chain([("·  times in actions", palette.faint)])
        .map(|(text, colour)| (text.to_owned(), colour))
        .collect(),
    };
    let mut job = egui::text::LayoutJob::default();
    for (text, colour) in parts {
        job.append(
            &text,
            if job.is_empty() { 0.0 } else { 9.0 },
            egui::TextFormat::simple(egui::FontId::proportional((pane.width() / 43.0).floor().min(11.0)), colour),
        );
    }
    let galley = ui.painter().layout_job(job);
    ui.painter_at(pane).galley(Align2::CENTER_BOTTOM.anchor_size(at, galley.size()).min, galley, palette.text);
}
