//! The window's state, and one frame of it.

use super::files::Files;
use super::insight::Insight;
use super::message::{Dispatch, Message, Stage};
use super::preferences::Preferences;
use super::scout::{Question, Scout};
use super::session::Session;
use super::studies::Studies;
use super::{keys, theme, views};
use crate::atc::roster::Roster;

use crate::explain::outline::Folding;
use crate::plant::{Event, Revision};
use crate::scenario::Opened;
use crate::sim::Algorithm;
use crate::supervisor::Attitude;
use crate::world::Situation;

/// How long a search may take before the window says that it is waiting.
const PATIENCE: f64 = 0.4;
const NOTICE_SECONDS: f64 = 5.0;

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
    /// The plant that `insight` and `hover` are about.
    pub revision: Revision,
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
            revision: Revision::default(),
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
}
