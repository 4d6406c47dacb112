//! One frame: hear from the other threads, let time pass, draw, and apply what the user asked for.

use super::app::App;
use super::layout;
use crate::analysis::guards;
use crate::gui::background::diagnosis::Diagnosis;
use crate::gui::background::job::Job;
use crate::gui::background::job::Start;
use crate::gui::background::jobs::Jobs;
use crate::gui::background::key::Key;
use crate::gui::background::question::Question;
use crate::gui::background::results::Results;
use crate::gui::background::sweeps::Sequel;
use crate::gui::background::worker::Worker;
use crate::gui::draw::theme;
use crate::gui::files::links::Links;
use crate::gui::files::transfers::Files;
use crate::gui::state::guide::Guide;
use crate::gui::state::message::Message;
use crate::gui::state::playback::Playback;
use crate::gui::state::preferences::Preferences;
use crate::gui::state::progress::Progress;
use crate::gui::state::session::Session;
use crate::gui::state::view_state::{Animation, Hover, Tab, ViewState};
use crate::gui::views::keys;
use crate::scenario::Problem;
use crate::sim::{Setup, Snapshot};

impl App {
    pub fn new(context: &egui::Context, opened: Problem, preferences: Preferences) -> Self {
        theme::install(context);
        let waker = context.clone();
        crate::platform::on_input(move || waker.request_repaint());
        let (is_saved_run, bookmark) = (opened.history.is_some(), opened.bookmark);
        let mut app = Self {
            context: context.clone(),
            now: 0.0,
            preferences,
            session: Session::new(opened),
            previous: None,
            playback: Playback::default(),
            view: ViewState::default(),
            worker: Worker::new(context.clone()),
            results: Results::default(),
            jobs: Jobs::default(),
            files: Files::default(),
            links: Links::default(),
            notice: None,
            alarm: None,
            guide: Guide::default(),
            progress: Progress::default(),
            no_results: Results::default(),
            presenting_zoom: None,
            held_back: None,
            is_quitting: false,
        };
        app.apply(Message::Preferences(preferences));
        app.begin_session(is_saved_run);
        app.open_at(bookmark);
        app.files.watch(context, app.session.problem().origin.as_ref());
        app
    }

    pub fn frame(&mut self, ui: &mut egui::Ui) {
        // Fonts added while a frame is under way arrive with the next.
        if !theme::is_installed(ui.ctx()) {
            return ui.ctx().request_repaint();
        }
        self.now = ui.input(|input| input.time);
        self.follow_the_zoom();
        self.listen();
        self.drop_stale_results();
        self.start_cheap_jobs();
        self.advance_the_exercise();
        self.advance();
        self.ask();
        let identities = &self.shown().situation().identities;
        if *identities != self.view.animation.to {
            let to = identities.clone();
            self.view.animation = Animation { to, from: std::mem::take(&mut self.view.animation.to), began: self.now };
        }

        let mut messages =
            if self.files.dialog.is_some() { Vec::new() } else { keys::pressed(&self.shown(), ui.ctx()) };
        layout::window_ui(self, ui, &mut messages);
        let hover = messages.extract_if(.., |message| matches!(message, Message::Hover(_))).last();
        let is_eventful = !messages.is_empty();
        let hovered_before = self.view.hover.clone();
        self.apply(hover.unwrap_or(Message::Hover(Hover::Nothing)));
        messages.into_iter().for_each(|message| self.apply(message));
        self.ask();
        if is_eventful || self.view.hover != hovered_before {
            ui.ctx().request_repaint();
        }
        self.schedule_wake_up();
    }

    fn listen(&mut self) {
        for report in self.worker.reports() {
            self.results.receive(report, self.session.world(), self.now);
        }
        if let Some(failure) = self.jobs.poll() {
            self.report_failure(failure);
        }
        match Job::poll(&mut self.jobs.page_ticks) {
            Some(Ok(history)) => {
                self.session.take_ticks(history);
                self.position_changed();
                self.view.focus = self.session.open_page().and_then(|page| page.focus);
            }
            Some(Err(cause)) => self.report_failure(format!("The page's ticks were not played: {cause}.")),
            None => {}
        }
        match Job::poll(&mut self.jobs.sweeps.sequel) {
            Some(Ok(Sequel::Run(run))) => {
                let news =
                    format!("This is seed {}, a typical run of that point. More ▸ Restore goes back.", run.setup.seed);
                self.adopt(*run);
                self.inform(news);
            }
            Some(Ok(Sequel::CommandLine(line))) => {
                self.copy(line, "Copied the command line that repeats this plot.".to_owned())
            }
            Some(Err(cause)) => self.report_failure(cause),
            None => {}
        }
        self.poll_files();
        self.poll_links();
        self.notice.take_if(|notice| notice.expires.is_some_and(|expires| expires <= self.now));
    }

    /// Starts the open tab's job, so that the tab has something to show as soon as it is opened.
    fn start_cheap_jobs(&mut self) {
        if self.view.editor.is_some() {
            self.jobs.analyse_if_cheap(&self.context, self.session.problem());
        }
        if self.session.setup().supervision.is_offline() && guards::why_none(self.session.world()).is_none() {
            self.jobs.diagnose(&self.context, self.session.problem(), Start::Unasked, Diagnosis::ask_for_guards);
        }
        match self.view.tab {
            Tab::Requirements => {
                self.jobs.diagnose(&self.context, self.session.problem(), Start::Unasked, Diagnosis::ask_for_everything)
            }
            Tab::Analysis => self.jobs.analyse_if_cheap(&self.context, self.session.problem()),
            Tab::Compare => self.jobs.sweeps.start_unless_swept(&self.context, self.session.problem()),
            Tab::Tree | Tab::Dispatcher | Tab::AnyPlant | Tab::Settings => {}
        }
    }

    /// Sends the search task a question about the position on show, unless it already has that one.
    pub fn ask(&mut self) {
        self.drop_stale_results();
        let Some(key) = self.results.key.as_ref().filter(|_| self.worker.needs_asking()).cloned() else { return };
        self.worker.ask(self.question(key), self.now);
        self.results.is_complete = false;
    }

    pub fn question(&self, key: Key) -> Question {
        const BLAME_REACH: usize = 200;
        let session = &self.session;
        let (history, tick) = (session.history(), session.cursor());
        Question {
            snapshot: Snapshot::of(history, tick, session.setup()),
            recent: history.recent_events(tick, BLAME_REACH),
            opening: session.opening().to_vec(),
            depth: key.depth,
            picture: key.picture,
            wants_appraisal: key.wants_appraisal,
            rival: key.rival.map(|supervision| Snapshot::of(history, tick, &Setup { supervision, ..key.setup })),
            finished: self.results.finished,
        }
    }
}
