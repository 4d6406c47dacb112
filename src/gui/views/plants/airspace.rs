//! The airspace pane: what to draw, and what can be clicked.

use egui::emath::TSTransform;
use egui::{Align2, Rect, Sense, Ui, Vec2};

use super::plant_view::PlantView;
use super::rules::rules_ui;
use crate::base::Event;
use crate::base::text::{capitalised, counted};
use crate::gui::draw::Figure;
use crate::gui::draw::airspace::{self as draw, Arrow, Scene, Signal};
use crate::gui::draw::theme::Palette;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::{Hover, Tab};
use crate::gui::views::widgets::{self, hotspot};
use crate::plants::airspace::geometry::{Cell, Exit, Flight, Gate, Move, Place};
use crate::plants::airspace::{Airspace, Sky};
use crate::plants::world::OwnState;
use crate::supervisors::Reason;

impl PlantView for Airspace {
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
        let arrivals = Gate::ALL.into_iter().map(Move::AnnounceArrival);
        arrivals.chain(Exit::ALL.map(Move::AnnounceDeparture)).nth(number - 1).map(Move::event)
    }
}

fn scene<'a>(airspace: &'a Airspace, shown: &ViewContext<'a>) -> Scene<'a> {
    let situation = shown.situation();
    let sky = *Sky::of(situation.state());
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
            action: Move::of(event),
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
    let possible = || verdict.iter().flat_map(|verdict| verdict.estimate.iter().flatten()).map(Sky::of);
    Scene {
        airspace,
        sky,
        from: shown.view.animation.from.aircraft(),
        roster: situation.identities.aircraft(),
        progress: shown.animation_progress,
        waits: shown.waits(),
        arrows,
        at_risk: shown.at_risk().unwrap_or_default(),
        ghosts: if let Hover::Future(future, _) = &shown.view.hover {
            Some(future.identities.aircraft())
        } else {
            None
        },
        uncertain: Cell::RING
            .into_iter()
            .filter(|&cell| possible().any(|other| other.flight(cell) != sky.flight(cell)))
            .collect(),
    }
}

fn airspace_ui(scene: &Scene, shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    const KEY_HEIGHT: f32 = 20.0;
    let palette = Palette::of(ui);
    let (pane, _) = ui.allocate_exact_size(ui.available_size().max(Vec2::splat(40.0)), Sense::hover());
    ui.painter().rect_filled(pane, 6.0, palette.screen);
    let room = pane.with_max_y(pane.bottom() - KEY_HEIGHT);
    let screen_from_grid = TSTransform::new(room.center().to_vec2(), (room.size() / draw::BOUNDS.size()).min_elem());
    scene.figure(palette).paint(&ui.painter_at(pane), screen_from_grid);
    key_ui(shown, ui, pane);
    if shown.view.preview.is_some() {
        ui.painter().rect_stroke(pane, 6.0, (2.0, palette.accent), egui::StrokeKind::Inside);
        return;
    }

    let mut way_in = |rect: Rect, notification: Move, name: String, invitation: &str| {
        let refusal = scene.airspace.why_refused(scene.sky, notification);
        let response = hotspot(ui, screen_from_grid * rect, &name, &name);
        if response.on_hover_text(refusal.map_or(invitation.to_owned(), |why| capitalised(&why))).clicked() {
            out.push(Message::Fire(notification.event()));
        }
    };
    for gate in Gate::ALL {
        way_in(
            draw::gate_rect(gate),
            Move::AnnounceArrival(gate),
            capitalised(&gate.to_string()),
            "Announce an arrival here",
        );
    }
    let either = Exit::ALL[shown.session.cursor() % 2];
    way_in(draw::RUNWAY.expand(4.0), Move::AnnounceDeparture(either), "Runway".to_owned(), "Announce a departure");
    for exit in Exit::ALL.into_iter().filter(|_| scene.roster.at(Place::Field).is_none()) {
        let name = format!("Departure for {}", exit.gate());
        way_in(draw::departure_rect(exit), Move::AnnounceDeparture(exit), name.clone(), &name);
    }

    let world = shown.session.world();
    for aircraft in &scene.roster.aircraft {
        let purpose = match aircraft.flight {
            Flight::Arrival => "to land".to_owned(),
            Flight::Departure(exit) => format!("bound for {}", exit.gate()),
        };
        let whereabouts = match aircraft.place {
            Place::Ring(cell) => format!("in {cell}"),
            Place::Outside(gate) => format!("waiting at {gate}"),
            Place::Field => "waiting on the runway".to_owned(),
        };
        let name = format!("Aircraft {aircraft}, {whereabouts}, {purpose}");
        let rect =
            Rect::from_center_size(draw::place_centre(aircraft.place) - egui::vec2(0.0, 6.0), egui::vec2(44.0, 40.0));
        let response = hotspot(ui, screen_from_grid * rect, ("aircraft", aircraft.number), &name).on_hover_text(&name);
        out.extend(widgets::move_messages(shown, &response, aircraft.next_move().event()));
    }
    for arrow in &scene.arrows {
        let event = arrow.action.event();
        let state = if arrow.signal == Signal::Enabled { "enabled" } else { "disabled" };
        let name = format!("Move {}: {state}", world.label(shown.session.situation(), event).words);
        let rect = match draw::arrow_ends(arrow.action) {
            Some((tail, tip)) => screen_from_grid * Rect::from_two_pos(tail, tip).expand(7.0),
            None if arrow.action != Move::Hold => continue,
            None => {
                let rect = screen_from_grid * Rect::from_center_size(egui::pos2(-204.0, 0.0), egui::vec2(70.0, 20.0));
                let is_enabled = arrow.signal == Signal::Enabled;
                widgets::overlay(
                    ui,
                    rect.center(),
                    Align2::CENTER_CENTER,
                    format!("{} hold", if is_enabled { '✓' } else { '✗' }),
                    palette.verdict(is_enabled),
                );
                rect
            }
        };
        out.extend(widgets::move_messages(shown, &hotspot(ui, rect, event, &name).on_hover_text(&name), event));
    }
}

/// The line under the airspace: a key, or what is being shown instead of the run.
fn key_ui(shown: &ViewContext, ui: &Ui, pane: Rect) {
    let palette = Palette::of(ui);
    let at = pane.center_bottom() - egui::vec2(0.0, 3.0);
    let parts = match (&shown.view.hover, &shown.view.preview) {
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
        .chain([("☒ unproved", palette.unsure), ("·  times in actions", palette.faint)])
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
