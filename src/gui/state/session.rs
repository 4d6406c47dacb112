//! The run that is open, and the tick of it that is on show.

use std::path::PathBuf;
use std::sync::Arc;

use super::dialog::{Dialog, Document};
use crate::base::{Event, Plant};
use crate::formats::Format;
use crate::plants::world::{AfterAnEdit, Model, Output, Situation, World};
use crate::scenario::drawing::Draft;
use crate::scenario::{Bookmark, Origin, Page, Problem, Shows, bundled, request};
use crate::sim::{History, Setup, Status, Step, Unrecordable};

#[derive(Clone)]
pub struct Session {
    pub title: String,
    pub about: String,
    pub warnings: Vec<String>,
    pub origin: Option<Origin>,
    pub lesson: Vec<Page>,
    pub page: usize,
    /// The drawing, once the editor has been opened. The plant is the last version of it that had no fault.
    pub draft: Option<Draft>,
    /// Whether the page's opening ticks are still to be played.
    pub awaits_its_ticks: bool,
    opening: Vec<Event>,
    history: History,
    cursor: usize,
    /// The setup as the controls show it. At a past tick it may differ from what was recorded, as a "what if".
    setup: Setup,
    situation: Situation,
}

impl Session {
    pub fn new(
        Problem { title, about, setup, opening, lesson, history, warnings, origin, bookmark, unfinished, .. }: Problem,
    ) -> Self {
        let is_recorded = history.is_some();
        let history = history.unwrap_or_else(|| History::opening_with(setup.clone(), &opening));
        let mut session = Self {
            title,
            about,
            warnings,
            origin,
            lesson,
            page: bookmark.page,
            draft: None,
            awaits_its_ticks: false,
            opening,
            situation: Situation::start(&setup.world),
            setup,
            cursor: 0,
            history,
        };
        session.seek(bookmark.tick.unwrap_or(usize::MAX));
        if !is_recorded {
            session.turn_to(bookmark.page);
        }
        if unfinished.is_some() || bookmark.is_unsaved {
            let mut draft = Draft::of(unfinished.unwrap_or_else(|| session.world().model()));
            draft.saved.take_if(|_| bookmark.is_unsaved);
            session.draft = Some(draft);
        }
        session
    }

    /// All of the session but its history, as a problem.
    pub fn problem(&self) -> Problem {
        let page = if self.lesson.is_empty() { 0 } else { self.page };
        Problem {
            about: self.about.clone(),
            opening: self.opening.clone(),
            lesson: self.lesson.clone(),
            bookmark: Bookmark { page, tick: self.is_in_the_past().then_some(self.cursor), ..Bookmark::default() },
            unfinished: self.unfinished(),
            ..Problem::of_setup(&self.title, self.setup.clone())
        }
    }

    /// A session of `problem`, which is this one's files read again, and whether it could get to the same position.
    /// The user's own settings carry over, except where the files' have changed.
    pub fn reloaded(&self, problem: Problem) -> (Self, bool) {
        let mut session = Self::new(problem);
        if !session.lesson.is_empty() {
            session.turn_to(self.page);
            return (session, true);
        }
        let mut setup = session.setup.clone();
        if let Some((before, now)) = self.origin.as_ref().zip(session.origin.as_ref()) {
            if before.setup.supervision == now.setup.supervision {
                setup.supervision = self.setup.supervision.clone().carried_to(&setup.world);
            }
            if (before.setup.traffic, before.setup.seed) == (now.setup.traffic, now.setup.seed) {
                setup.traffic = self.setup.traffic;
                setup.seed = self.setup.seed;
            }
            if before.setup.dispatching == now.setup.dispatching {
                setup.dispatching = self.setup.dispatching;
            }
        }
        let (old, new) = (self.setup.world.alphabet(), setup.world.alphabet());
        let has_a_new_opening =
            self.origin.as_ref().zip(session.origin.as_ref()).is_some_and(|(a, b)| a.trace != b.trace);
        let trace = self.history.trace_at(self.cursor);
        let renamed: Vec<Event> = trace.iter().map_while(|&event| new.find(old.name(event))).collect();
        session.history = History::opening_with(setup, if has_a_new_opening { &session.opening } else { &renamed });
        session.seek(usize::MAX);
        let has_its_position = has_a_new_opening || session.cursor == trace.len();
        (session, has_its_position)
    }

    /// What the open page of the lesson shows. With no lesson that is everything.
    pub fn shows(&self) -> Shows {
        self.lesson.get(self.page).map(|page| page.shows).unwrap_or_default()
    }

    /// A warning with its file's name in the place of its path, which can be longer than its words.
    pub fn warning_in_brief(&self, index: usize) -> String {
        let shorten = |text: String, path: PathBuf| {
            text.replace(&path.display().to_string(), &path.file_name().unwrap_or_default().to_string_lossy())
        };
        self.files().into_iter().fold(request::with_flag_names(&self.warnings[index]), shorten)
    }

    /// The drawing, if it is not a plant yet.
    pub fn unfinished(&self) -> Option<Model> {
        self.draft.as_ref().filter(|draft| !draft.faults().is_empty()).map(|draft| draft.model().clone())
    }

    pub fn has_unsaved_work(&self) -> bool {
        self.draft.as_ref().is_some_and(Draft::is_unsaved)
    }

    /// The one scenario that a drawing was opened from. It is the only file of a problem that may be saved over.
    pub fn file_of_the_drawing(&self) -> Option<PathBuf> {
        let files = Some(self.files()).filter(|files| files.len() == 1 && self.draft.is_some())?;
        files.into_iter().find(|file| Format::of(file) == Some(Format::Ron))
    }

    pub fn dialog_for_saving_the_drawing(&self) -> Dialog {
        let name = self.file_of_the_drawing().map_or("drawing.ron".to_owned(), |file| file.display().to_string());
        Dialog::Save(Document::Scenario, name)
    }

    /// A built-in scenario's title and its sentence are no longer true once it has been drawn on. A lesson's are.
    pub fn disown_the_built_in_title(&mut self) {
        if self.lesson.is_empty() && bundled::INDEX.iter().any(|entry| entry.title == self.title) {
            self.title = "Your drawing".to_owned();
            self.about.clear();
        }
    }

    /// The files that the problem was read from.
    pub fn files(&self) -> Vec<PathBuf> {
        self.origin.as_ref().map_or(Vec::new(), |origin| origin.request.files())
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn cursor(&self) -> usize {
        self.cursor
    }

    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    pub fn world(&self) -> &World {
        &self.setup.world
    }

    pub fn situation(&self) -> &Situation {
        &self.situation
    }

    /// The trace that a reset goes back to.
    pub fn opening(&self) -> &[Event] {
        &self.opening
    }

    pub fn is_in_the_past(&self) -> bool {
        self.cursor < self.history.len()
    }

    /// Whether the next tick is on record under the present settings.
    pub fn can_replay(&self) -> bool {
        self.is_in_the_past() && self.setup == *self.history.setup_at(self.cursor)
    }

    /// The step that led to the tick on show.
    pub fn last_step(&self) -> Option<Step> {
        Some(self.history.entries()[self.cursor.checked_sub(1)?].step)
    }

    pub fn seek(&mut self, tick: usize) {
        self.cursor = tick.min(self.history.len());
        self.setup = self.history.setup_at(self.cursor).clone();
        self.situation = self.history.situation_at(self.cursor);
    }

    /// Makes the tick on show the latest.
    pub fn branch(&mut self) {
        self.history.truncate(self.cursor);
        self.history.change_setup(self.setup.clone());
    }

    pub fn take(&mut self, status: Option<Status>, step: Step) -> Result<(), Unrecordable> {
        if self.is_in_the_past() {
            self.branch();
        }
        self.history.push(status, step).map(|()| self.seek(usize::MAX))
    }

    /// Changes the setup in any way that leaves the plant as it is.
    pub fn adjust(&mut self, change: impl FnOnce(&mut Setup)) {
        change(&mut self.setup);
        if !self.is_in_the_past() {
            self.history.change_setup(self.setup.clone());
        }
    }

    /// Clears the plant, and enters as much of `trace` as is legal under `setup`. Returns how much that is.
    pub fn restart_with(&mut self, setup: Setup, trace: &[Event]) -> Result<usize, Unrecordable> {
        self.branch();
        if self.history.events_until(self.cursor).next().is_some() {
            self.history.push(None, Step::Clear)?;
        }
        self.history.change_setup(setup);
        let entered = self.history.enter_trace(trace);
        self.seek(usize::MAX);
        Ok(entered)
    }

    /// Replaces the plant, and enters what was under way again as far as the new plant allows. Returns whether the
    /// position survived.
    pub fn change_world(&mut self, world: World) -> Result<bool, Unrecordable> {
        let (old, new) = (self.setup.world.alphabet(), world.alphabet());
        let renamed = |events: &[Event]| {
            Vec::from_iter(
                events.iter().filter_map(|&event| Some(new.find(old.name(event))?.with_outcome(event.outcome()))),
            )
        };
        let entries = self.history.entries();
        let goes_on =
            [&world, &*self.setup.world].iter().all(|world| world.info().after_an_edit == AfterAnEdit::RunGoesOn);
        let is_an_airspace = world.info().output == Output::Flights;
        let is_empty_before = |&(tick, _): &(usize, Event)| is_an_airspace && entries[tick].load == 0;
        let since = self.history.events_until(self.cursor).rev().find(is_empty_before).map_or(0, |(tick, _)| tick);
        let recent = self.history.events_until(self.cursor).filter(|&(tick, _)| tick >= since);
        let trace = renamed(&recent.map(|(_, event)| event).collect::<Vec<_>>());

        self.opening = renamed(&self.opening);
        let setup = self.setup.clone().carried_to(Arc::new(world));
        if !goes_on {
            self.history = History::new(setup.clone());
            self.seek(0);
        }
        Ok(self.restart_with(setup, &trace)? == trace.len())
    }

    pub fn reset(&mut self) {
        self.history = History::opening_with(self.setup.clone(), &self.opening);
        self.seek(usize::MAX);
    }

    pub fn turn_to(&mut self, page: usize) {
        let Some(shown) = self.lesson.get(page) else { return };
        self.page = page;
        self.draft = None;
        self.setup = shown.setup.clone();
        self.opening = shown.opening.clone();
        self.history = History::opening_with(shown.setup.clone(), &shown.opening);
        self.awaits_its_ticks = shown.ticks > 0;
        self.seek(usize::MAX);
    }

    /// Takes the ticks that the page opens with, which have been played in the background, unless the user has begun.
    pub fn take_ticks(&mut self, history: History) {
        if history.carries_on(&self.history) && self.setup == *history.setup_at(0) && !self.is_in_the_past() {
            self.history = history;
            self.seek(usize::MAX);
        }
    }
}
