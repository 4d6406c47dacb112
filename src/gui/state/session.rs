//! The run that is open, and the tick of it that is on show.

use std::sync::Arc;

use super::exercise::Exercise;
use crate::base::{Event, Plant, Revision};
use crate::plants::world::{AfterAnEdit, Output, Situation, World};
use crate::scenario::drawing::Draft;
use crate::scenario::{Bookmark, Page, Problem, Shows};
use crate::sim::{Actor, History, Outlook, Setup, Status, Step, Unrecordable};

#[derive(Clone)]
pub struct Session {
    /// Its setup is as the controls show it. At a past tick that may differ from what was recorded, as a "what if".
    pub(super) problem: Problem,
    /// The problem as it was opened or last saved. A lesson's page begins from it.
    pub(super) opened: Arc<Problem>,
    /// The versions of the problem's document, once the editor has been opened.
    pub draft: Option<Draft>,
    pub exercise: Option<Exercise>,
    /// Whether the page's opening ticks are still to be played.
    pub awaits_its_ticks: bool,
    history: History,
    /// Whether the user has changed a setting. The settings then stay as they are, whichever tick is on show.
    keeps_its_settings: bool,
    cursor: usize,
    situation: Situation,
    /// It changes whenever the run or the tick on show does.
    moment: Revision,
}

impl Session {
    pub fn new(mut problem: Problem) -> Self {
        problem.open_its_lesson();
        let (recorded, bookmark) = (problem.history.take(), problem.bookmark);
        let is_recorded = recorded.is_some();
        let mut session = Self {
            history: recorded.unwrap_or_else(|| History::opening_with(problem.setup.clone(), &problem.opening)),
            situation: Situation::start(problem.plant()),
            opened: Arc::new(problem.clone()),
            problem,
            draft: None,
            exercise: None,
            awaits_its_ticks: false,
            keeps_its_settings: false,
            cursor: 0,
            moment: Revision::fresh(),
        };
        let tick = bookmark.tick.unwrap_or(session.history.len());
        if let Some(page) = session.open_page().filter(|page| !is_recorded && page.opening == session.problem.opening) {
            session.history.enter_through_a_breach(&page.then.clone());
        }
        session.seek(tick);
        session.open_its_exercise(bookmark.exercise, is_recorded);
        session.awaits_its_ticks = !is_recorded && session.open_page().is_some_and(|page| page.ticks > 0);
        if session.problem.is_unfinished() || bookmark.is_unsaved {
            let mut draft = Draft::of(session.problem.document.clone(), session.problem.page);
            draft.saved.take_if(|_| bookmark.is_unsaved);
            session.draft = Some(draft);
        }
        session
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The problem, with a bookmark at the tick on show.
    pub fn bookmarked(&self) -> Problem {
        let (tick, is_lesson_closed) =
            (self.is_in_the_past().then_some(self.cursor), self.problem.bookmark.is_lesson_closed);
        let exercise = self.exercise.as_ref().map(Exercise::bookmark);
        Problem {
            bookmark: Bookmark { tick, is_lesson_closed, exercise, ..Bookmark::default() },
            ..self.problem.clone()
        }
    }

    pub fn title(&self) -> &str {
        &self.problem.document.title
    }

    pub fn about(&self) -> &str {
        &self.problem.document.about
    }

    /// The lesson's pages, while one of them is open.
    pub fn lesson(&self) -> &[Page] {
        if self.open_page().is_some() { &self.opened.lesson } else { &[] }
    }

    /// The place of the open page in the [`lesson`](Self::lesson).
    pub fn page(&self) -> Option<usize> {
        let index = self.problem.page.filter(|_| !self.problem.bookmark.is_lesson_closed)?;
        self.opened.lesson.iter().position(|page| page.index == index)
    }

    pub fn open_page(&self) -> Option<&Page> {
        self.opened.lesson.get(self.page()?)
    }

    pub fn has_a_closed_lesson(&self) -> bool {
        self.page().is_none() && !self.opened.lesson.is_empty() && !self.problem.document.lesson.is_empty()
    }

    pub fn close_the_lesson(&mut self) {
        self.problem.bookmark.is_lesson_closed = true;
    }

    /// What the exercise under way leaves on show, or else what the lesson's page shows. With neither it is everything.
    pub fn shows(&self) -> Shows {
        match self.exercise_under_way() {
            Some(exercise) if exercise.hides_the_verdicts() => Shows::Plant,
            Some(_) => Shows::Horizon,
            None => self.open_page().map(|page| page.shows).unwrap_or_default(),
        }
    }

    pub fn moment(&self) -> Revision {
        self.moment
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn cursor(&self) -> usize {
        self.cursor
    }

    pub fn setup(&self) -> &Setup {
        &self.problem.setup
    }

    pub fn world(&self) -> &World {
        &self.problem.setup.world
    }

    pub fn situation(&self) -> &Situation {
        &self.situation
    }

    /// The trace that a reset goes back to.
    pub fn opening(&self) -> &[Event] {
        &self.problem.opening
    }

    pub fn is_in_the_past(&self) -> bool {
        self.cursor < self.history.len()
    }

    /// The settings that the tick on show was played under, if the present ones are others.
    pub fn recorded_setup(&self) -> Option<&Setup> {
        Some(self.history.setup_at(self.cursor)).filter(|&recorded| *recorded != self.problem.setup)
    }

    /// Whether the next tick is on record under the present settings.
    pub fn can_replay(&self) -> bool {
        self.is_in_the_past() && self.recorded_setup().is_none()
    }

    /// Whether the next tick on record could also be the next under the present settings, whose `outlook` this is.
    pub fn agrees_with_the_record(&self, outlook: &Outlook) -> bool {
        self.history.entries().get(self.cursor).is_some_and(|entry| match entry.step {
            Step::Event(event, Actor::User | Actor::Opening) => {
                !self.world().is_controllable(event) || outlook.enables(event)
            }
            step => step == outlook.next,
        })
    }

    /// The step that led to the tick on show.
    pub fn last_step(&self) -> Option<Step> {
        Some(self.history.entries()[self.cursor.checked_sub(1)?].step)
    }

    pub fn seek(&mut self, tick: usize) {
        self.cursor = tick.min(self.history.len());
        let recorded = self.history.setup_at(self.cursor);
        // Settings name a plant's events, so they can't be taken to a tick that had another plant.
        self.keeps_its_settings &= recorded.world == self.problem.setup.world;
        if !self.keeps_its_settings {
            self.problem.setup = recorded.clone();
        } else if !self.is_in_the_past() {
            self.history.change_setup(self.problem.setup.clone());
        }
        self.situation = self.history.situation_at(self.cursor);
        self.moment = Revision::fresh();
    }

    /// Goes back to showing each tick under the settings that it was played under.
    pub fn follow_the_record(&mut self) {
        self.keeps_its_settings = false;
        self.seek(self.cursor);
    }

    /// Makes the tick on show the latest.
    pub fn branch(&mut self) {
        self.history.truncate(self.cursor);
        self.history.change_setup(self.problem.setup.clone());
    }

    pub fn take(&mut self, status: Option<Status>, step: Step) -> Result<(), Unrecordable> {
        if self.is_in_the_past() {
            self.branch();
        }
        self.history.push(status, step).map(|()| self.seek(usize::MAX))
    }

    /// Changes the setup in any way that leaves the plant as it is.
    pub fn adjust(&mut self, change: impl FnOnce(&mut Setup)) {
        let before = self.problem.setup.clone();
        change(&mut self.problem.setup);
        self.keeps_its_settings |= self.problem.setup != before;
        if !self.is_in_the_past() {
            self.history.change_setup(self.problem.setup.clone());
        }
    }

    /// Clears the plant, and enters as much of `trace` as is legal under `setup`. Returns how much that is.
    pub fn restart_with(&mut self, setup: Setup, trace: &[Event]) -> Result<usize, Unrecordable> {
        self.branch();
        if self.history.events_until(self.cursor).next().is_some() {
            self.history.push(None, Step::Clear)?;
        }
        self.problem.setup = setup.clone();
        self.history.change_setup(setup);
        let entered = self.history.enter_trace(trace);
        self.seek(usize::MAX);
        Ok(entered)
    }

    /// Makes an event that breaks a rule the last of a trace that has just been entered.
    pub fn enter_breach(&mut self, event: Event) {
        self.history.enter_through_a_breach(&[event]);
        self.seek(usize::MAX);
    }

    /// Goes on under `setup`, whose plant may be another, and enters what was under way again as far as that plant
    /// allows. Returns whether the position survived.
    pub fn change_setup(&mut self, setup: Setup) -> Result<bool, Unrecordable> {
        let (world, before) = (setup.world.clone(), self.problem.setup.world.clone());
        let renamed =
            |events: &[Event]| Vec::from_iter(events.iter().filter_map(|&event| carried(event, &before, &world)));
        let entries = self.history.entries();
        let goes_on = [&world, &before].iter().all(|world| world.info().after_an_edit == AfterAnEdit::RunGoesOn);
        let is_an_airspace = world.info().output == Output::Flights;
        let is_empty_before = |&(tick, _): &(usize, Event)| is_an_airspace && entries[tick].load == 0;
        let since = self.history.events_until(self.cursor).rev().find(is_empty_before).map_or(0, |(tick, _)| tick);
        let recent = self.history.events_until(self.cursor).filter(|&(tick, _)| tick >= since);
        let trace = renamed(&recent.map(|(_, event)| event).collect::<Vec<_>>());

        self.problem.opening = renamed(&self.problem.opening);
        if !goes_on {
            self.history = History::new(setup.clone());
            self.seek(0);
        }
        Ok(self.restart_with(setup, &trace)? == trace.len())
    }

    pub fn reset(&mut self) {
        self.begin_after(&self.problem.opening.clone());
    }

    /// Begins a new run, after as much of `trace` as is legal.
    pub(super) fn begin_after(&mut self, trace: &[Event]) {
        self.history = History::opening_with(self.problem.setup.clone(), trace);
        self.seek(usize::MAX);
    }

    /// The session on another page of the lesson, which begins from the problem as it was opened or last saved.
    pub fn on_page(&self, page: usize) -> Option<Self> {
        let mut problem = Problem { bookmark: Bookmark::default(), ..Problem::clone(&self.opened) };
        problem.turn_to(self.opened.lesson.get(page)?.index).ok()?;
        Some(Self::new(problem))
    }

    /// Takes the ticks that the page opens with, which have been played in the background, unless the user has begun.
    pub fn take_ticks(&mut self, history: History) {
        if history.carries_on(&self.history) && self.problem.setup == *history.setup_at(0) && !self.is_in_the_past() {
            self.history = history;
            self.seek(usize::MAX);
        }
    }
}

/// What an event of the plant `before` is in the plant `after`. One that has been renamed has kept its place.
pub(super) fn carried(event: Event, before: &World, after: &World) -> Option<Event> {
    let (old, new, plain) = (before.alphabet(), after.alphabet(), event.without_outcome());
    let is_renamed = || old.events().len() == new.events().len() && old.find(new.name(plain)).is_none();
    Some(new.find(old.name(event)).or_else(|| is_renamed().then_some(plain))?.with_outcome(event.outcome()))
}
