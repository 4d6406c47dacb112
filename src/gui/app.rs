//! The window's state, and one frame of it.

use std::ops::RangeInclusive;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::files::Files;
use super::insight::Insight;
use super::message::{Dispatch, Message, Stage};
use super::scout::{Question, Scout};
use super::session::Session;
use super::studies::Studies;
use super::{keys, theme, views};
use crate::atc::roster::Roster;
use crate::atc::trouble::Trouble;
use crate::explain::outline::Folding;
use crate::plant::{Event, Plant};
use crate::scenario::Opened;
use crate::sim::{Actor, Algorithm, Step};
use crate::supervisor::Attitude;
use crate::world::Situation;

/// Ticks a second.
pub const SPEEDS: RangeInclusive<f32> = 0.5..=30.0;
/// How long a search may take before the window says that it is waiting.
const PATIENCE: f64 = 0.4;
const SECONDS_PER_LINE_STEP: f64 = 1.0;
const NOTICE_SECONDS: f64 = 5.0;

/// Remembered between sessions.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub version: u32,
    pub is_dark: bool,
    pub zoom: f32,
    pub speed: f32,
    pub pauses_on_incidents: bool,
    pub shows_first_run_hint: bool,
}

impl Default for Preferences {
    fn default() -> Self {
        Self { version: 1, is_dark: true, zoom: 1.0, speed: 1.5, pauses_on_incidents: true, shows_first_run_hint: true }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Tree,
    Compare,
    Analysis,
    Model,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Camera {
    /// As much as fits while staying legible.
    Automatic,
    /// All of it, however small.
    Fit,
    Manual {
        zoom: f32,
        offset: egui::Vec2,
    },
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Hover {
    #[default]
    Nothing,
    /// A node of the tree, this many events on.
    Future(Situation, usize),
    /// An aircraft or a move, whose branch begins with this event.
    Branch(Event),
}

/// A line being played on the plant, apart from the run.
pub struct Preview {
    pub events: Vec<Event>,
    pub situations: Vec<Situation>,
    pub step: usize,
    /// When to go on. `None` once it has stopped.
    pub next_at: Option<f64>,
}

/// Aircraft on their way from one roster to the next.
#[derive(Default)]
pub struct Glide {
    pub from: Roster,
    pub to: Roster,
    began: f64,
}

pub struct Notice {
    pub text: String,
    /// `None` for a failure, which stays until it is dismissed.
    pub expires: Option<f64>,
}

pub struct App {
    pub context: egui::Context,
    pub now: f64,
    pub preferences: Preferences,
    pub session: Session,
    pub previous: Option<Session>,
    pub insight: Insight,
    pub studies: Studies,
    pub files: Files,
    pub notice: Option<Notice>,

    pub is_playing: bool,
    pub dispatch: Dispatch,
    /// Steps asked for before the supervisor had answered.
    pub steps_owed: usize,
    /// The tick whose incident the user has chosen to play through.
    pub acknowledged: Option<usize>,
    pub last_tick_at: f64,

    /// The slider's N, which the tree keeps to even when the supervisor has no window.
    pub depth: u16,
    pub tab: Tab,
    pub focus: Option<Event>,
    pub hover: Hover,
    pub preview: Option<Preview>,
    pub glide: Glide,
    pub folding: Folding,
    pub camera: Camera,
    pub stage: Option<Stage>,
    pub wants_exact_count: bool,
    pub rival: (Attitude, u16),

    scout: Scout,
    pub needs_asking: bool,
    /// Since when the supervisor's answer has been awaited.
    asked_at: f64,
    has_fonts: bool,
}

impl App {
    pub fn new(context: &egui::Context, opened: Opened, preferences: Preferences) -> Self {
        theme::install(context);
        let is_saved_run = opened.history.is_some();
        let mut app = Self {
            context: context.clone(),
            now: 0.0,
            preferences,
            session: Session::new(opened),
            previous: None,
            insight: Insight::default(),
            studies: Studies::default(),
            files: Files::default(),
            notice: None,
            is_playing: false,
            dispatch: Dispatch::Automatic,
            steps_owed: 0,
            acknowledged: None,
            last_tick_at: 0.0,
            depth: 12,
            tab: Tab::Tree,
            focus: None,
            hover: Hover::Nothing,
            preview: None,
            glide: Glide::default(),
            folding: Folding::default(),
            camera: Camera::Automatic,
            stage: None,
            wants_exact_count: false,
            rival: (Attitude::Conservative, 12),
            scout: Scout::new(context.clone()),
            needs_asking: true,
            asked_at: 0.0,
            has_fonts: false,
        };
        app.apply(Message::Preferences(preferences));
        app.begin_session(is_saved_run);
        app
    }

    pub fn frame(&mut self, ui: &mut egui::Ui) {
        // Fonts added while a frame is under way arrive with the next.
        if !std::mem::replace(&mut self.has_fonts, true) {
            return ui.ctx().request_repaint();
        }
        self.now = ui.input(|input| input.time);
        self.preferences.zoom = ui.ctx().zoom_factor();
        self.listen();
        self.advance();
        self.ask();
        let shown = &self.shown_situation().roster;
        if *shown != self.glide.to {
            self.glide = Glide { to: shown.clone(), from: std::mem::take(&mut self.glide.to), began: self.now };
        }

        let mut messages = keys::pressed(self, ui.ctx());
        views::window_ui(self, ui, &mut messages);
        let hover = messages.extract_if(.., |message| matches!(message, Message::Hover(_))).last();
        let is_eventful = !messages.is_empty();
        let hovered_before = self.hover.clone();
        self.apply(hover.unwrap_or(Message::Hover(Hover::Nothing)));
        messages.into_iter().for_each(|message| self.apply(message));
        self.ask();
        if is_eventful || self.hover != hovered_before {
            ui.ctx().request_repaint();
        }
        self.schedule_wake_up();
    }

    /// The step of the line being played, or else the run's own.
    pub fn shown_situation(&self) -> &Situation {
        self.preview.as_ref().map_or(self.session.situation(), |preview| &preview.situations[preview.step])
    }

    /// From 0 to 1.
    pub fn glide_progress(&self) -> f32 {
        let seconds = (0.6 / self.preferences.speed).min(0.4);
        ((self.now - self.glide.began) as f32 / seconds).clamp(0.0, 1.0)
    }

    /// The states examined so far, once the present search has been going for long enough to mention.
    pub fn slow_search(&self) -> Option<u64> {
        (!self.insight.is_complete && self.now - self.asked_at > PATIENCE).then(|| self.scout.progress())
    }

    pub fn inform(&mut self, text: String) {
        self.notice = Some(Notice { text, expires: Some(self.now + NOTICE_SECONDS) });
    }

    pub fn report_failure(&mut self, text: String) {
        self.notice = Some(Notice { text, expires: None });
    }

    pub fn start_preview(&mut self, events: Vec<Event>) {
        let situations = self.session.situation().along(self.session.world(), &events);
        let events = events[..situations.len() - 1].to_vec();
        self.preview =
            Some(Preview { events, situations, step: 0, next_at: Some(self.now + SECONDS_PER_LINE_STEP / 2.0) });
    }

    /// Whether manual mode is waiting for the user to choose a move.
    pub fn awaits_the_user(&self) -> bool {
        let is_a_choice = |step| matches!(step, Step::Event(_, Actor::Dispatcher | Actor::Fallback));
        self.dispatch == Dispatch::Manual
            && !self.session.can_replay()
            && self
                .insight
                .outlook()
                .is_some_and(|outlook| is_a_choice(outlook.next) || outlook.status == crate::sim::Status::Gridlock)
    }

    /// The rule that the last event broke, if it broke one.
    pub fn breach(&self) -> Option<Trouble> {
        let (session, event) = (&self.session, self.session.last_step()?.event()?);
        let is_broken = !session.world().is_legal(session.situation().state());
        is_broken.then(|| session.world().breach(&session.history().situation_at(session.cursor() - 1), event))?
    }

    /// What to show in red: a breach, the trap that a line being played has reached, or what an error puts at risk.
    pub fn at_risk(&self) -> Option<Trouble> {
        let world = self.session.world();
        if let Some(Preview { situations, events, step, .. }) = &self.preview {
            let situation = &situations[*step];
            let trap = || world.airspace()?.blocked_gate(situation.sky()?, &situation.roster);
            return step.checked_sub(1).and_then(|last| world.breach(&situations[last], events[last])).or_else(trap);
        }
        let situation = self.session.situation();
        let is_in_error = self.insight.verdict_on(situation).is_some_and(|verdict| verdict.outlook.status.is_error());
        let threat =
            || Some(self.insight.reasons_on(situation).filter(|_| is_in_error)?.position.as_ref()?.at_risk.clone());
        self.breach().or_else(threat)
    }

    /// The tick of the last incident before the one on show.
    pub fn incident_before(&self) -> Option<usize> {
        let incidents = self.session.history().incidents();
        Some(incidents[..incidents.partition_point(|&(tick, _)| tick < self.session.cursor())].last()?.0)
    }

    pub fn incident_after(&self) -> Option<usize> {
        let incidents = self.session.history().incidents();
        Some(incidents.get(incidents.partition_point(|&(tick, _)| tick <= self.session.cursor()))?.0)
    }

    fn listen(&mut self) {
        for report in self.scout.reports() {
            self.insight.receive(report);
        }
        if let Some(failure) = self.studies.poll() {
            self.report_failure(failure);
        }
        self.poll_files();
        self.notice.take_if(|notice| notice.expires.is_some_and(|expires| expires <= self.now));
    }

    fn next_tick_at(&self) -> f64 {
        self.last_tick_at + 1.0 / f64::from(self.preferences.speed)
    }

    /// Lets time pass: for the line being played, and for the run.
    fn advance(&mut self) {
        if let Some(preview) = self.preview.as_mut().filter(|preview| preview.next_at.is_some_and(|at| at <= self.now))
        {
            preview.step = (preview.step + 1).min(preview.events.len());
            preview.next_at = (preview.step < preview.events.len()).then_some(self.now + SECONDS_PER_LINE_STEP);
        }
        if let Some(Err(_)) = self.insight.verdict.fresh() {
            (self.is_playing, self.steps_owed) = (false, 0);
        }
        let Some(outlook) = self.insight.outlook() else { return };
        let cursor = self.session.cursor();
        let is_new_incident = outlook.status.incident(self.session.history().status_before(cursor)).is_some();
        if is_new_incident && self.preferences.pauses_on_incidents && self.acknowledged != Some(cursor) {
            self.is_playing = false;
        }
        // Each tick's tree is worth a short wait, but not a long one.
        let is_drawn = self.insight.picture.fresh().is_some() || self.slow_search().is_some();
        let is_due = self.is_playing && is_drawn && self.now >= self.next_tick_at() && !self.awaits_the_user();
        if self.steps_owed > 0 || is_due {
            self.steps_owed = self.steps_owed.saturating_sub(1);
            self.tick(outlook.next);
        }
    }

    fn ask(&mut self) {
        const BLAME_REACH: usize = 200;
        if !std::mem::take(&mut self.needs_asking) {
            return;
        }
        let session = &self.session;
        let (history, tick) = (session.history(), session.cursor());
        let is_observing = session.setup().supervision.algorithm == Algorithm::VlpPo;
        self.scout.ask(Question {
            setup: session.setup().clone(),
            situation: session.situation().clone(),
            tick,
            trace: if is_observing { history.trace_at(tick) } else { Vec::new() },
            recent: history.recent_events(tick, BLAME_REACH),

            depth: self.depth,
            folding: self.folding.clone(),
            wants_stages: self.stage.is_some(),
            wants_exact_count: self.wants_exact_count,
            rival: (self.tab == Tab::Compare).then_some(self.rival),
        });
        (self.insight.is_complete, self.asked_at) = (false, self.now);
    }

    /// Asks for a frame only when something is due. Answers from other threads ask for their own.
    fn schedule_wake_up(&self) {
        const PROGRESS_SECONDS: f64 = 0.2;
        let is_ticking = self.is_playing && !self.awaits_the_user() && self.next_tick_at() > self.now;
        let due = [
            (self.glide_progress() < 1.0).then_some(self.now),
            is_ticking.then(|| self.next_tick_at()),
            self.preview.as_ref().and_then(|preview| preview.next_at),
            self.notice.as_ref().and_then(|notice| notice.expires),
            (self.studies.are_running() || !self.insight.is_complete).then_some(self.now + PROGRESS_SECONDS),
        ];
        if let Some(soonest) = due.into_iter().flatten().min_by(f64::total_cmp) {
            self.context.request_repaint_after(Duration::from_secs_f64((soonest - self.now).max(0.0)));
        }
    }
}
