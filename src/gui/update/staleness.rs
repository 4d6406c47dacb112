//! What each kind of change makes stale, so that it is worked out again.

use super::app::App;
use crate::base::Plant;
use crate::explain::deciding_lines::Folding;
use crate::gui::background::results::Results;
use crate::gui::state::view_state::{Camera, Hover};

impl App {
    pub fn refold(&mut self, change: impl FnOnce(&mut Folding)) {
        change(&mut self.view.folding);
        self.playback.is_playing = false;
        self.picture_changed();
    }

    pub fn forget_folds(&mut self) {
        let plain = Folding { columns: self.view.folding.columns, ..Folding::default() };
        if std::mem::replace(&mut self.view.folding, plain) != self.view.folding {
            self.view.camera = Camera::Automatic;
        }
    }

    pub fn position_changed(&mut self) {
        // Stale answers may stay on show, but not those whose events and states are another plant's.
        let revision = self.session.world().revision();
        if self.results.revision != revision {
            self.results = Results { revision, ..Results::default() };
            self.view.hover = Hover::Nothing;
            self.view.animation = Default::default();
        }
        // A reason may lag by a moment, but not by a whole position.
        if self.results.reasons.fresh().is_none() {
            self.results.reasons = Default::default();
        }
        self.view.focus = None;
        self.view.zoom.clear();
        self.forget_folds();
        self.question_changed();
    }

    pub fn question_changed(&mut self) {
        self.view.depth = self.session.setup().supervision.settings().window().events().unwrap_or(self.view.depth);
        self.view.preview = None;
        self.view.wants_exact_count = false;
        self.worker.needs_asking = true;
        self.view.zoom.truncate(usize::from(self.view.depth) - 1);
        self.results.expire();
        self.links.note_a_change(self.now);
    }

    pub fn picture_changed(&mut self) {
        self.results.whole_tree.expire();
        self.results.picture.expire();
        self.worker.needs_asking = true;
    }
}
