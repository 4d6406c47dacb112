//! The window. Views read state and post messages, [`update`] applies them, and every search runs on another thread.

pub mod background;
pub mod draw;
pub mod files;
pub mod state;
pub mod update;
pub mod views;

#[cfg(test)]
mod tests;

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::scenario::{Problem, Request};
use background::job;
use state::message;
use state::preferences::{self, Preferences};
use update::app::App;

const PREFERENCES_KEY: &str = "preferences";

/// Why the window could not be opened.
#[derive(Clone, Debug, thiserror::Error)]
#[error("can't open the window: {0}")]
pub struct WindowError(String);

impl Problem {
    /// Opens the window on this problem, and returns when it is closed. Call it from the main thread.
    ///
    /// # Errors
    /// When there is no display, or the window system fails.
    pub fn show(self) -> Result<(), WindowError> {
        open(self).map_err(WindowError)
    }
}

fn open(opened: Problem) -> Result<(), String> {
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icon.png"))
        .map_err(|error| error.to_string())?;
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("llp-tower")
        .with_icon(icon)
        .with_inner_size([1440.0, 900.0])
        .with_min_inner_size([900.0, 620.0]);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let create = Box::new(|context: &eframe::CreationContext| {
        let preferences = context.storage.and_then(|storage| eframe::get_value(storage, PREFERENCES_KEY));
        Ok(Box::new(App::new(&context.egui_ctx, opened, preferences.unwrap_or_default())) as Box<dyn eframe::App>)
    });
    // The window system's own crates panic when one of its libraries is missing.
    match catch_unwind(AssertUnwindSafe(|| eframe::run_native("llp-tower", options, create))) {
        Ok(Ok(())) => Ok(()),
        Ok(Err(eframe::Error::WinitEventLoop(_))) => {
            Err("there is no display, or its libraries are missing (see the README)".to_owned())
        }
        Ok(Err(error)) => Err(error.to_string()),
        Err(panic) => Err(job::panic_message(&*panic)),
    }
}

/// egui's own memory is kept too: eframe needs the zoom in it to restore the window's size.
impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.frame(ui);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, PREFERENCES_KEY, &self.preferences);
    }
}

/// The whole window with no display, for the frame benchmark.
pub struct Headless {
    context: egui::Context,
    app: App,
    began: std::time::Instant,
}

impl Headless {
    /// Playing `problem` at top speed, and not pausing on incidents.
    ///
    /// # Errors
    /// When the problem does not load.
    pub fn playing(problem: &str) -> Result<Self, String> {
        let context = egui::Context::default();
        let preferences =
            Preferences { speed: *preferences::SPEEDS.end(), pauses_on_incidents: false, ..Preferences::default() };
        let app = App::new(&context, Request::named(problem).open().map_err(|error| error.to_string())?, preferences);
        Ok(Self { context, app, began: std::time::Instant::now() })
    }

    /// Moves the N slider, then lays out and tessellates a frame of 1440 by 900. Returns the run's tick.
    pub fn frame(&mut self, window: u16) -> usize {
        self.app.apply(message::Message::Window(window));
        let screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1440.0, 900.0)));
        let input =
            egui::RawInput { screen_rect, time: Some(self.began.elapsed().as_secs_f64()), ..Default::default() };
        let mut output = self.context.run_ui(input, |ui| self.app.frame(ui));
        output.textures_delta.clear();
        std::hint::black_box(self.context.tessellate(output.shapes, output.pixels_per_point));
        self.app.session.cursor()
    }
}
