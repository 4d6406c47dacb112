//! What the view forgets when the position or the settings change.

use super::app::App;
use crate::explain::deciding_lines::Folding;
use crate::explain::whole_tree::Zoom;
use crate::gui::state::view_state::Camera;

impl App {
    /// While presenting, zooms the window until it is laid out as a small one would be, so that all of it is large.
    /// Otherwise it takes note of the user's own zoom.
    pub fn follow_the_zoom(&mut self) {
        /// On a screen of 1920 by 1080 this makes the smallest text 20 pixels.
        const PRESENTED_SIZE: egui::Vec2 = egui::vec2(1240.0, 620.0);
        let screen = self.context.content_rect().size() * self.context.zoom_factor();
        let fitting = ((screen / PRESENTED_SIZE).min_elem() * 20.0).round() / 20.0;
        let wanted = self.view.is_presenting.then_some(fitting.max(self.preferences.zoom));
        if wanted != self.presenting_zoom {
            self.presenting_zoom = wanted;
            self.context.set_zoom_factor(wanted.unwrap_or(self.preferences.zoom));
        } else if wanted.is_none() {
            self.preferences.zoom = self.context.zoom_factor();
        }
    }

    pub fn refold(&mut self, change: impl FnOnce(&mut Folding)) {
        change(&mut self.view.folding);
        self.playback.is_playing = false;
    }

    pub fn forget_folds(&mut self) {
        let plain = Folding { columns: self.view.folding.columns, ..Folding::default() };
        if std::mem::replace(&mut self.view.folding, plain) != self.view.folding {
            self.view.camera = Camera::Automatic;
        }
    }

    pub fn position_changed(&mut self) {
        self.view.focus = None;
        self.view.zoom = Zoom::default();
        self.forget_folds();
        self.question_changed();
    }

    pub fn question_changed(&mut self) {
        self.view.depth = self.session.setup().supervision.settings().window().events().unwrap_or(self.view.depth);
        self.view.preview = None;
        self.view.wants_exact_count = false;
        if self.view.zoom.path.len() >= self.view.depth.into() {
            self.view.zoom = Zoom::on(&self.view.zoom.path[..usize::from(self.view.depth) - 1]);
        }
        self.links.note_a_change(self.now);
    }
}
