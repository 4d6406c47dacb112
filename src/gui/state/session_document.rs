//! A session's document: editing it, saving it, and reading its files again.

use std::path::PathBuf;
use std::sync::Arc;

use super::dialog::{Dialog, Saving};
use super::session::{Session, carried};
use crate::base::diagnostic::Wording;
use crate::base::{Event, Plant};
use crate::formats::Format;
use crate::scenario::document::resolve::laid_over;
use crate::scenario::document::{Description, Sizes};
use crate::scenario::drawing::{Draft, Edit};
use crate::scenario::{Overrides, Problem};
use crate::sim::Unrecordable;

impl Session {
    /// The warnings, as the window shows them.
    pub fn warnings(&self) -> impl ExactSizeIterator<Item = String> {
        self.problem.warnings.values().iter().map(|warning| warning.clone().in_brief().worded(Wording::Window))
    }

    pub fn has_unsaved_work(&self) -> bool {
        self.draft.as_ref().is_some_and(Draft::is_unsaved)
    }

    /// Whether the plant that runs is only a stand-in, since the document has never had one that worked.
    pub fn has_no_plant_yet(&self) -> bool {
        self.problem.last_plant.as_ref().is_some_and(|plant| **plant == Description::stand_in())
    }

    /// The one scenario that a drawing was opened from. It is the only file of a problem that may be saved over.
    pub fn file_of_the_drawing(&self) -> Option<PathBuf> {
        let files = Some(self.problem.files())
            .filter(|files| files.len() == 1 && self.draft.is_some() && !self.problem.is_from_a_saved_run())?;
        files.into_iter().find(|file| Format::of(file) == Some(Format::Ron))
    }

    pub fn dialog_for_saving_the_drawing(&self) -> Dialog {
        let own = self.file_of_the_drawing().map(|file| Dialog::Save(Saving::Drawing, file.display().to_string()));
        own.unwrap_or_else(|| Dialog::saving(Saving::Drawing))
    }

    /// Makes what the controls have changed part of the document, in each of its versions.
    pub fn absorb_changes(&mut self) {
        let changes = self.problem.absorb_changes();
        if let Some(draft) = &mut self.draft {
            draft.take_changes(self.problem.document.clone(), &changes);
        }
    }

    pub fn begin_drawing(&mut self) {
        self.absorb_changes();
        self.draft.get_or_insert_with(|| Draft::of(self.problem.document.clone(), self.problem.page));
    }

    /// The problem after an edit from outside the editor, which must leave a plant.
    pub fn after(&mut self, edit: Edit) -> Result<Problem, String> {
        self.absorb_changes();
        let (problem, page) = (&self.problem, self.problem.page);
        let document = edit.applied_to(&problem.document, page)?;
        let world = document.plant.world()?;
        Ok(problem.revised(Arc::new(document), page, Some(world)))
    }

    /// The problem of the draft's present version.
    pub fn as_drawn(&mut self) -> Option<Problem> {
        let draft = self.draft.as_mut()?;
        let world = draft.build();
        Some(self.problem.revised(draft.document().clone(), draft.page(), world))
    }

    /// Goes on with another version of the problem. Returns whether the position survived.
    pub fn revise(&mut self, revised: Problem) -> Result<bool, Unrecordable> {
        let (mut setup, running) = (revised.setup.clone(), self.problem.setup.clone());
        self.problem = Problem { setup: running.clone(), opening: self.problem.opening.clone(), ..revised };
        if setup.world != running.world {
            return self.change_setup(setup);
        }
        setup.world = running.world;
        self.adjust(|own| *own = setup);
        Ok(true)
    }

    /// Looks for the document's faults again, since a change of settings may have mended one.
    pub fn review(&mut self) {
        if !self.problem.misfits.is_empty() && !self.problem.is_unfinished() {
            self.absorb_changes();
            let Problem { misfits, .. } = self.problem.as_it_will_open();
            self.problem.misfits = misfits;
            self.problem.review();
        }
    }

    /// Takes note that a file now holds `saved`, a version of this session's problem with its changes absorbed.
    pub fn note_saved(&mut self, saved: &Problem) {
        if let Some(draft) = &mut self.draft {
            draft.saved = Some(saved.document.clone());
            self.opened = Arc::new(saved.as_it_will_open());
        }
    }

    /// Whether `read`, which is this session's files read again, is what was opened or last saved. The session then
    /// takes only what is known about the files.
    pub fn is_up_to_date_with(&mut self, read: &Problem) -> bool {
        let is_the_same = (&read.document, &read.last_plant) == (&self.opened.document, &self.opened.last_plant);
        if is_the_same {
            self.problem.origin.clone_from(&read.origin);
        }
        is_the_same
    }

    /// A session of `read`, which is this one's files read again, and whether it could get to the same position.
    /// The user's own settings carry over, except where the files' have changed.
    pub fn reloaded(&self, mut read: Problem) -> (Self, bool) {
        let mut before = Problem::clone(&self.opened);
        if let Some(index) = self.problem.page {
            _ = (before.turn_to(index), read.turn_to(index));
        }
        read.bookmark.is_lesson_closed = self.page().is_none() && !before.lesson.is_empty();
        let mut session = Self::new(read);
        if session.exercise.is_some() {
            return (session, true);
        }
        let (old, new) = (self.world(), session.problem.setup.world.clone());
        let mut own = Overrides::between(&before.stated, self.setup());
        own.take_shared_with(&Overrides::between(&before.stated, &session.problem.stated));
        session.problem.setup = laid_over(&own, &Sizes::default(), session.problem.setup.clone(), &mut Vec::new());

        let names = |problem: &Problem| problem.plant().alphabet().names(&problem.opening);
        let has_a_new_opening = before.document.trace != session.problem.document.trace
            || (self.problem.page.is_some() && names(&before) != names(&session.problem));
        if has_a_new_opening {
            session.reset();
            return (session, true);
        }
        let trace = self.history().trace_at(self.cursor());
        let renamed: Vec<Event> = trace.iter().map_while(|&event| carried(event, old, &new)).collect();
        session.begin_after(&renamed);
        session.awaits_its_ticks = false;
        let has_its_position = session.cursor() == trace.len();
        (session, has_its_position)
    }
}
