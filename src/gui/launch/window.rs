//! The app as eframe runs it, with what is remembered from one launch to the next.

use egui::{Vec2, ViewportCommand};

use super::recovery::Recovery;
use crate::gui::state::preferences::Preferences;
use crate::gui::state::progress::Progress;
use crate::gui::update::app::App;
use crate::platform::interruption;
use crate::scenario::Problem;

const PREFERENCES_KEY: &str = "preferences";
const PROGRESS_KEY: &str = "progress";
const PAGE_ADDRESS_KEY: &str = "page-address";
/// Where earlier releases kept their one unsaved drawing.
const DRAWING_KEY: &str = "unsaved-drawing";
/// The room to leave on a screen for a window's frame and title, and for a task bar.
const SCREEN_MARGIN: Vec2 = Vec2::new(16.0, 96.0);

/// Who opens the window.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Launcher {
    /// Our own program, which needs no console once the window is open.
    Program,
    /// Somebody else's program, or Python, whose console must be left alone.
    Library,
}

pub struct Window {
    app: App,
    recovery: Recovery,
    stored_progress: Progress,
    /// Whether the drawing that is offered back is an earlier release's.
    offers_a_released_copy: bool,
    /// Whether this is a first launch, whose window has not yet been compared with its screen.
    needs_fitting: bool,
}

impl Window {
    pub fn new(context: &eframe::CreationContext, opened: Problem) -> Self {
        let preferences: Option<Preferences> =
            context.storage.and_then(|storage| eframe::get_value(storage, PREFERENCES_KEY));
        let mut app = App::new(&context.egui_ctx, opened, preferences.unwrap_or_default());
        app.links.address =
            context.storage.and_then(|storage| storage.get_string(PAGE_ADDRESS_KEY)).unwrap_or_default();
        app.progress = context.storage.and_then(|storage| eframe::get_value(storage, PROGRESS_KEY)).unwrap_or_default();
        let stored_progress = app.progress.clone();
        let mut recovery = Recovery::of_this_user();
        let released =
            context.storage.and_then(|storage| storage.get_string(DRAWING_KEY)).filter(|link| !link.is_empty());
        let offers_a_released_copy = released.is_some();
        app.links.recovered = released.or_else(|| recovery.left_behind());
        Self { app, recovery, stored_progress, offers_a_released_copy, needs_fitting: preferences.is_none() }
    }

    /// Wayland tells a window its screen only once it is shown, so the size can't be chosen beforehand.
    fn fit_the_screen(&mut self, context: &egui::Context) {
        let Some(screen) = context.input(|input| input.viewport().monitor_size) else { return };
        self.needs_fitting = false;
        let size = context.content_rect().size();
        let fitted = size.min(screen - SCREEN_MARGIN);
        if fitted != size && fitted.min_elem() > 0.0 {
            context.send_viewport_cmd(ViewportCommand::InnerSize(fitted));
            context.send_viewport_cmd(ViewportCommand::OuterPosition(egui::Pos2::ZERO));
        }
    }
}

/// egui's own memory is kept too: eframe needs the zoom in it to restore the window's size.
impl eframe::App for Window {
    /// This runs while the window is minimised too, and `ui` does not.
    fn logic(&mut self, _: &egui::Context, _: &mut eframe::Frame) {
        self.app.ask_before_closing();
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut eframe::Frame) {
        if self.needs_fitting {
            self.fit_the_screen(ui.ctx());
        }
        if let Some(must_stop) = interruption::ask_the_watcher() {
            ui.ctx().request_repaint_after(5 * interruption::WHILE_WAITING);
            if must_stop {
                self.app.is_quitting = true;
                ui.ctx().send_viewport_cmd(ViewportCommand::Close);
            }
        }
        self.app.frame(ui);
        // Progress is stored at once, since a page may be closed at any time. Another tab may have stored its own.
        if let Some(storage) = frame.storage_mut().filter(|_| self.app.progress != self.stored_progress) {
            self.app.progress.merge(eframe::get_value(storage, PROGRESS_KEY).unwrap_or_default());
            eframe::set_value(storage, PROGRESS_KEY, &self.app.progress);
            storage.flush();
            self.stored_progress = self.app.progress.clone();
        }
        // The drawing is stored at once, since a crash gives no notice.
        if self.app.links.to_store.take().is_some_and(|link| !self.recovery.store(&link)) {
            self.app.links.is_done_with_the_recovered = false;
            self.app
                .report_failure("A crash would lose this drawing, since no copy can be stored. Save it.".to_owned());
        }
        if std::mem::take(&mut self.app.links.is_done_with_the_recovered) {
            self.recovery.delete_the_one_left_behind();
            if let Some(storage) = frame.storage_mut().filter(|_| self.offers_a_released_copy) {
                storage.set_string(DRAWING_KEY, String::new());
                storage.flush();
            }
        }
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, PREFERENCES_KEY, &self.app.preferences);
        if self.app.links.is_outdated_by(&self.app.session) {
            self.recovery.store("");
        }
        storage.set_string(PAGE_ADDRESS_KEY, self.app.links.address.clone());
    }
}
