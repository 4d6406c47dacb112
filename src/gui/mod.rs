//! The window. Views read state and post messages, [`update`] applies them, and every search runs in the background.

pub mod background;
pub mod draw;
pub mod files;
mod launch;
pub mod print;
pub mod state;
pub mod update;
pub mod views;

#[cfg(test)]
mod tests;

use crate::scenario::{Problem, Request};

use launch::Launcher;
use state::message;
use state::preferences::{self, Preferences};
use update::app::App;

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
        launch::open(self, Launcher::Library).map_err(WindowError)
    }

    /// As [`show`](Self::show), for our own program.
    pub(crate) fn show_as_the_program(self) -> Result<(), WindowError> {
        launch::open(self, Launcher::Program).map_err(WindowError)
    }
}

/// The whole window with no display, for the frame benchmark.
pub struct Headless {
    context: egui::Context,
    app: App,
    began: crate::platform::Instant,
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
        Ok(Self { context, app, began: crate::platform::Instant::now() })
    }

    /// Moves the N slider, then lays out and tessellates a frame of 1440 by 900. Returns the run's tick.
    pub fn frame(&mut self, window: u16) -> usize {
        let screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1440.0, 900.0)));
        let input =
            egui::RawInput { screen_rect, time: Some(self.began.elapsed().as_secs_f64()), ..Default::default() };
        let mut output = self.context.run_ui(input, |ui| {
            // As with the slider, the change comes after the frame has taken in the answers for the last N.
            self.app.frame(ui);
            self.app.apply(message::Message::Window(window));
            self.app.ask();
        });
        output.textures_delta.clear();
        std::hint::black_box(self.context.tessellate(output.shapes, output.pixels_per_point));
        self.app.session.cursor()
    }
}
