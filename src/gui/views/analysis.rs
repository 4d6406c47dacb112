//! The whole plant's answers: K↑, the least valid windows, and the paper's measures.

use egui::{Align2, FontId, Rangef, Rect, Sense, Ui, pos2, vec2};

use super::finding::finding_ui;
use super::{repairs, widgets};
use crate::analysis::Report;
use crate::base::text::{capitalised, grouped};
use crate::base::{Attitude, Plant};
use crate::explain::findings::Finding;
use crate::explain::{HORIZON, advice};
use crate::gui::background::jobs::Jobs;
use crate::gui::draw::SMALL;
use crate::gui::draw::theme::Palette;
use crate::gui::state::message::{Message, Outbox};
use crate::plants::world::World;
use crate::supervisors::Fact;

pub fn analysis_ui(world: &World, depth: u16, jobs: &Jobs, ui: &mut Ui, out: &mut Outbox) {
    if let Some(found) = &jobs.repairs {
        repairs::repairs_ui(world, found, ui, out);
    }
    let analysed = jobs.analysis_of(world);
    if analysed.is_none() {
        progress_ui(world, jobs, ui, out);
        Fact::modular_window(world)
            .into_iter()
            .for_each(|fact| widgets::note(ui, format!("{}: {}.", fact.topic, fact.sentence)));
    }
    widgets::heading(ui, "From which N does each attitude equal the offline supervisor?");
    windows_ui(world, analysed.map(|analysed| &analysed.report), depth, ui, out);
    if let Some(caveat) = world.info().caveat {
        widgets::note(ui, caveat);
    }
    match analysed {
        Some(analysed) => analysed.findings.iter().for_each(|finding| finding_ui(world, finding, ui, out)),
        None => world.published().iter().for_each(|figure| {
            let awaited =
                Finding { topic: figure.topic.to_owned(), text: "not analysed yet".to_owned(), exhibit: None };
            finding_ui(world, &awaited, ui, out);
        }),
    }
}

fn progress_ui(world: &World, jobs: &Jobs, ui: &mut Ui, out: &mut Outbox) {
    let attempt = jobs.attempt_on(world);
    if let Some((job, attempt)) = jobs.analysing.as_ref().zip(attempt) {
        let (done, budget) = (job.progress(), attempt.budget);
        ui.horizontal(|ui| {
            out.extend(ui.button("Cancel").clicked().then_some(Message::CancelAnalysis));
            ui.add(egui::ProgressBar::new(done as f32 / budget as f32));
        });
        widgets::note(
            ui,
            format!(
                "Working: as much as {} states would take so far, with a budget of {}.",
                grouped(done),
                grouped(budget)
            ),
        );
        return;
    }
    if let Some(failure) = attempt.and_then(|attempt| attempt.failure.as_ref()) {
        let is_hopeless =
            world.fewest_unavoidable_states(&world.start()) > jobs.budget.unwrap_or(world.info().state_budget);
        ui.label(match is_hopeless {
            true => {
                format!("This plant has too many states to analyse. {}.", capitalised(advice::WITHOUT_THE_WHOLE_PLANT))
            }
            false => format!("Not done yet: {failure}. Going further takes some seconds, and up to a gigabyte."),
        });
    }
    ui.horizontal(|ui| {
        if ui.button("Analyse").clicked() {
            out.push(Message::Analyse);
        }
        let budget = jobs.budget.unwrap_or(world.info().state_budget);
        out.extend(
            widgets::number(ui, "Give up after this many states:", budget, 1..=1_000_000_000, 50_000.0)
                .map(Message::Budget),
        );
    });
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    NotAnalysed,
    StartingError,
    Invalid,
    Valid,
}

fn standing(report: Option<&Report>, attitude: Attitude, n: u32) -> Standing {
    let Some(report) = report.filter(|report| report.known_window(attitude).is_some()) else {
        return Standing::NotAnalysed;
    };
    let starts = match attitude {
        Attitude::Optimistic => report.optimistic_starting_error_from.is_none_or(|from| n < from),
        Attitude::Conservative => report.conservative_starts_from.is_some_and(|from| n >= from),
    };
    match report.least_window(attitude).window() {
        _ if !starts => Standing::StartingError,
        Some(least) if n >= least => Standing::Valid,
        _ => Standing::Invalid,
    }
}

/// A bar for each attitude along an axis of N, with the paper's windows marked on it.
fn windows_ui(world: &World, report: Option<&Report>, depth: u16, ui: &mut Ui, out: &mut Outbox) {
    const ROW: f32 = 46.0;
    let palette = Palette::of(ui);
    let (whole, response) = ui.allocate_exact_size(vec2(ui.available_width(), 2.0 * ROW + 26.0), Sense::CLICK);
    response
        .widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "The least valid windows, on an axis of N"));
    let leasts = Attitude::BOTH.map(|attitude| report.and_then(|report| report.least_window(attitude).window()));
    let papers = world.published().iter().filter_map(|figure| figure.window.map(u32::from));
    let largest = leasts.into_iter().flatten().chain(papers).max().unwrap_or(HORIZON.into());
    let end = (largest * 3 / 2).clamp(16, largest.max(HORIZON.into()) + 8);
    let painter = ui.painter_at(whole);
    let scale = Rangef::new(whole.left() + 96.0, whole.right() - 10.0);
    let x_of = |n: f32| egui::remap(n, 0.5..=end as f32 + 0.5, scale);
    let write = |at, anchor, text: String, colour| painter.text(at, anchor, text, FontId::proportional(SMALL), colour);
    painter.rect_filled(whole, 6.0, palette.screen);
    for (row, attitude) in (0_u8..).zip(Attitude::BOTH) {
        let name = capitalised(&attitude.to_string());
        let top = whole.top() + 20.0 + f32::from(row) * ROW;
        let bar = Rangef::new(top, top + 24.0);
        write(pos2(whole.left() + 8.0, bar.center()), Align2::LEFT_CENTER, name.clone(), palette.text);
        let windows: Vec<u32> = (1..=end).collect();
        for run in windows.chunk_by(|&a, &b| standing(report, attitude, a) == standing(report, attitude, b)) {
            let (words, colour) = match (standing(report, attitude, run[0]), attitude) {
                (Standing::NotAnalysed, _) => ("not analysed yet".to_owned(), palette.line),
                (Standing::StartingError, _) => ("starting error".to_owned(), palette.bad),
                (Standing::Invalid, Attitude::Optimistic) => ("allows too much".to_owned(), palette.unsure),
                (Standing::Invalid, Attitude::Conservative) => ("forbids too much".to_owned(), palette.unsure),
                (Standing::Valid, _) => (format!("valid from N = {}", run[0]), palette.good),
            };
            let rect =
                Rect::from_x_y_ranges(x_of(run[0] as f32 - 0.5)..=x_of(run[run.len() - 1] as f32 + 0.5) - 1.0, bar);
            painter.rect_filled(rect, 3.0, palette.tint(colour, 0.3));
            if crate::gui::draw::text_width(&words, SMALL) + 8.0 < rect.width() {
                write(rect.left_center() + vec2(5.0, 0.0), Align2::LEFT_CENTER, words, palette.text);
            }
        }
        for n in world.published().iter().filter(|figure| figure.topic == name).filter_map(|figure| figure.window) {
            write(pos2(x_of(n.into()) - 5.0, top), Align2::LEFT_BOTTOM, format!("▼ the paper: {n}"), palette.accent);
        }
    }
    let step = end.div_ceil((scale.span() / 40.0).max(1.0) as u32);
    for n in (step..=end).step_by(step as usize).filter(|&n| (x_of(n as f32) - x_of(depth.into())).abs() > 40.0) {
        write(pos2(x_of(n as f32), whole.bottom() - 4.0), Align2::CENTER_BOTTOM, n.to_string(), palette.faint);
    }
    if u32::from(depth) <= end {
        painter.vline(x_of(depth.into()), whole.top() + 18.0..=whole.bottom() - 19.0, (1.0, palette.text));
        write(
            pos2(x_of(depth.into()), whole.bottom() - 4.0),
            Align2::CENTER_BOTTOM,
            format!("N = {depth}"),
            palette.text,
        );
    }
    if let Some(pointer) =
        response.interact_pointer_pos().filter(|pointer| response.clicked() && scale.contains(pointer.x))
    {
        out.push(Message::Window(egui::remap(pointer.x, scale, 0.5..=end as f32 + 0.5).round() as u16));
    }
}
