//! The controls of the supervisor, the clock, the dispatcher and the traffic.

use clap::ValueEnum;
use egui::{Button, RichText, Slider, Ui};

use super::glossary::{Term, term_ui};
use super::widgets::{self, number};
use super::{Outbox, menus};
use crate::explain::HORIZON;
use crate::gui::app::App;
use crate::gui::message::{Dispatch, Message};
use crate::gui::preferences::{Preferences, SPEEDS};
use crate::gui::theme::Palette;
use crate::sim::{Algorithm, Rate, Traffic, TrafficKind};
use crate::supervisor::Window;

pub fn toolbar_ui(app: &App, ui: &mut Ui, out: &mut Outbox) {
    let width = ui.available_width();
    ui.horizontal_wrapped(|ui| {
        menus::menus_ui(app, ui, out);
        ui.separator();
        ui.spacing_mut().slider_width = (width - 820.0).clamp(90.0, 400.0);
        supervisor_ui(app, ui, out);
    });
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().slider_width = (width - 960.0).clamp(44.0, 110.0);
        clock_ui(app, ui, out);
        ui.separator();
        term_ui(ui, RichText::new("Dispatcher").weak(), Term::Dispatcher);
        let is_manual = app.dispatch == Dispatch::Manual;
        out.extend(widgets::choice(ui, is_manual, [(true, "Manual")]).map(|_| Message::Dispatch(app.dispatch.other())));
        ui.separator();
        traffic_ui(app, ui, out);
    });
}

fn supervisor_ui(app: &App, ui: &mut Ui, out: &mut Outbox) {
    let supervision = &app.session.setup().supervision;
    term_ui(ui, RichText::new("Supervisor").weak(), Term::Supervisor);
    let has_attitude = supervision.algorithm != Algorithm::VlpPo && !supervision.is_offline();
    if has_attitude {
        out.extend(widgets::attitude_choice(ui, supervision.attitude).map(Message::Attitude));
    } else {
        ui.label(if supervision.is_offline() { "offline: needs no attitude" } else { "safety only, no marking" });
    }
    window_ui(app, ui, out);
    let can_be_unbounded = !supervision.algorithm.needs_bounded_window() && supervision.algorithm != Algorithm::VlpPo;
    let is_unbounded = supervision.window == Window::UNBOUNDED;
    let unbounded = ui.add_enabled(can_be_unbounded, Button::selectable(is_unbounded, "∞").frame_when_inactive(true));
    unbounded.widget_info(|| {
        egui::WidgetInfo::selected(egui::Role::Button, can_be_unbounded, is_unbounded, "Unbounded window")
    });
    let hint = "An unbounded window. With vlp-s, that is the offline supervisor.";
    out.extend(unbounded.on_hover_text(hint).clicked().then_some(Message::Unbounded(!is_unbounded)));
    let menu = ui.menu_button(format!("{} ▾", supervision.algorithm.name()), |ui| {
        for &algorithm in Algorithm::value_variants() {
            let option = ui.selectable_label(
                algorithm == supervision.algorithm,
                format!("{}  ·  {}", algorithm.name(), algorithm.summary()),
            );
            out.extend(option.clicked().then_some(Message::Algorithm(algorithm)));
        }
    });
    menu.response.on_hover_text("The algorithm");
}

fn window_ui(app: &App, ui: &mut Ui, out: &mut Outbox) {
    let label = term_ui(ui, "N", Term::Window);
    let mut depth = app.depth;
    let slider = Slider::new(&mut depth, 1..=HORIZON).clamping(egui::SliderClamping::Edits).smart_aim(false);
    let slider = ui.add(slider).labelled_by(label.id);
    out.extend((depth != app.depth).then_some(Message::Window(depth)));

    let attitude = app.session.setup().supervision.attitude;
    let Some(analysed) = app.studies.analysis_of(app.session.world()) else { return };
    let palette = Palette::of(ui);
    let least = analysed.report.least_window(attitude).window();
    let text = least.map_or("never valid".to_owned(), |least| format!("valid ≥ {least}"));
    term_ui(
        ui,
        RichText::new(text).color(palette.verdict(least.is_some_and(|least| least <= app.depth.into()))),
        Term::Valid,
    );
    if let Some(least) = least.filter(|&least| least <= HORIZON.into()) {
        let inset = slider.rect.height() / 2.5;
        let rail =
            egui::Rangef::new(slider.rect.left() + inset, slider.rect.left() + ui.spacing().slider_width - inset);
        let x = egui::remap(least as f32, 1.0..=f32::from(HORIZON), rail);
        let stroke = egui::Stroke::new(2.0, palette.good);
        ui.painter().hline(x..=rail.max + inset, slider.rect.bottom(), stroke);
        ui.painter().vline(x, slider.rect.center().y + 4.0..=slider.rect.bottom() + 1.0, stroke);
    }
}

fn clock_ui(app: &App, ui: &mut Ui, out: &mut Outbox) {
    let play = Button::new(if app.is_playing { "Pause" } else { "Play" }).min_size(egui::vec2(56.0, 0.0));
    let palette = Palette::of(ui);
    out.extend(
        ui.add(play.fill(palette.tint(palette.good, 0.3)))
            .on_hover_text("Space")
            .clicked()
            .then_some(Message::TogglePlay),
    );
    out.extend(ui.button("Step").on_hover_text("One tick (→)").clicked().then_some(Message::Step));
    out.extend(
        ui.button("Reset").on_hover_text("Start again with these settings (R)").clicked().then_some(Message::Reset),
    );
    let label = ui.label("speed");
    let mut speed = app.preferences.speed;
    let slider = ui.add(Slider::new(&mut speed, SPEEDS).logarithmic(true).show_value(false)).labelled_by(label.id);
    slider.on_hover_text(format!("{speed:.1} ticks a second"));
    out.extend(
        (speed != app.preferences.speed).then_some(Message::Preferences(Preferences { speed, ..app.preferences })),
    );
}

fn traffic_ui(app: &App, ui: &mut Ui, out: &mut Outbox) {
    let setup = app.session.setup();
    let mut traffic: Traffic = setup.traffic;
    term_ui(ui, RichText::new("Traffic").weak(), Term::Traffic);
    if widgets::choice(ui, traffic.kind, [(TrafficKind::Adversarial, "Adversarial")]).is_some() {
        traffic.kind = if traffic.kind == TrafficKind::Random { TrafficKind::Adversarial } else { TrafficKind::Random };
    }
    let rates = match setup.world.airspace() {
        _ if setup.traffic.kind == TrafficKind::Adversarial => Vec::new(),
        Some(_) => vec![("arrivals", &mut traffic.arrivals), ("departures", &mut traffic.departures)],
        None => vec![("chance a tick", &mut traffic.uncontrollable)],
    };
    for (name, rate) in rates {
        *rate = number(ui, name, rate.chance(), 0.0..=1.0, 0.005).map_or(*rate, Rate::clamped);
    }
    out.extend((traffic != setup.traffic).then_some(Message::Traffic(traffic)));
    out.extend(number(ui, "seed", setup.seed, 0..=u64::from(u32::MAX), 0.1).map(Message::Seed));
}
