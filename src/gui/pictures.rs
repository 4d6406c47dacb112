//! The window's two pictures of a position, drawn with no window.

use std::time::Duration;

use super::draw::theme::Palette;
use super::files::content::Content;
use super::state::dialog::Saving;
use super::state::message::Message;
use super::state::preferences::Preferences;
use super::state::view_state::TreeView;
use super::update::app::App;
use crate::base::{Limits, SearchError};
use crate::platform;
use crate::scenario::Problem;

/// The plant and its lookahead trees as SVG, after the problem's opening trace. One that can't be worked out is left out.
pub fn as_svg(problem: Problem, limits: &Limits) -> Result<Vec<String>, SearchError> {
    let context = egui::Context::default();
    let mut app = App::new(&context, problem, Preferences::default());
    app.playback.is_playing = false;
    if !app.session.setup().supervision.kind().is_plain_lookahead() {
        app.apply(Message::View(TreeView::Plain));
    }
    let screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1440.0, 760.0)));
    // Each frame is a minute after the last, so that nothing is drawn halfway through a movement.
    for minute in 0.. {
        let input = egui::RawInput { screen_rect, time: Some(60.0 * f64::from(minute)), ..Default::default() };
        context.run_ui(input, |ui| app.frame(ui)).textures_delta.clear();
        let has_the_tree = app.results.whole_tree.fresh().is_some_and(|tree| tree.is_labelled);
        if minute > 3 && (has_the_tree || app.results.is_complete) {
            break;
        }
        limits.monitor.check()?;
        platform::sleep(Duration::from_millis(5));
    }
    app.now += 60.0;
    let drawn = |saving| {
        let content = Content::of(saving, &app.shown(), &app.jobs, Palette::for_theme(egui::Theme::Light))?;
        String::from_utf8(content.bytes(limits.clone()).ok()?.0).ok()
    };
    Ok([Saving::PlantSvg, Saving::TreeSvg].into_iter().filter_map(drawn).collect())
}
