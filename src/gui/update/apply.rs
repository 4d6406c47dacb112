//! The one place where messages change the window's state.

use super::app::App;
use crate::base::text::{capitalised, counted, grouped};
use crate::base::{Attitude, Event, Plant, Window};
use crate::explain::HORIZON;
use crate::explain::advice::Remedy;
use crate::explain::deciding_lines::Folding;
use crate::explain::findings::Exhibit;
use crate::gui::background::job::{Job, Start};
use crate::gui::background::results::{Fix, Results};
use crate::gui::state::message::Message;
use crate::gui::state::notice::Notice;
use crate::gui::state::preferences::SPEEDS;
use crate::gui::state::session::Session;
use crate::gui::state::view_state::{Camera, Hover, Pane, Tab, TreeView};
use crate::plants::world::{AfterAnEdit, Situation, World};
use crate::platform::IS_A_PAGE;
use crate::scenario::{Bookmark, Problem, Request, Shows, link};
use crate::sim::{Actor, Dispatcher, DispatcherSettings, Setup, Step, Unrecordable};
use crate::supervisors::{SupervisorConfig, SupervisorSettings, VLP};

/// How long a run that has just been opened stands still.
const FIRST_LOOK_SECONDS: f64 = 2.0;

impl App {
    pub fn apply(&mut self, message: Message) {
        if let Some(message) = self.unless_it_loses_work(message) {
            self.carry_out(message);
        }
    }

    pub fn carry_out(&mut self, message: Message) {
        self.guide.notice(&message);
        match message {
            Message::TogglePlay => {
                self.playback.is_playing = !self.playback.is_playing;
                self.playback.last_tick_at = self.playback.last_tick_at.min(self.now);
                self.view.preview = None;
                self.playback.acknowledged = Some(self.session.cursor());
            }
            Message::Step => {
                self.playback.is_playing = false;
                self.view.preview = None;
                self.playback.steps_owed += 1;
            }
            Message::Reset => {
                self.keep_for_restoring();
                self.session.reset();
                self.alarm = None;
                self.position_changed();
            }
            Message::Fire(event) => self.fire(event),
            Message::Dispatch(dispatch) => self.playback.dispatch = dispatch,

            Message::Attitude(attitude) => {
                self.supervise(|now| now.with(&SupervisorSettings::of_kind(now.kind()).with_attitude(attitude)))
            }
            Message::Window(depth) => self.supervise(|now| now.at_window(depth)),
            Message::SupervisorConfig(supervision) => self.supervise(|_| supervision),
            Message::Traffic(traffic) => self.adjust(|setup| setup.traffic = traffic),
            Message::Seed(seed) => self.adjust(|setup| setup.seed = seed),
            Message::Chance(event, chance) => self.adjust(|setup| _ = setup.chances.insert(event, chance)),
            Message::DispatcherSettings(dispatching) => self.dispatch_by(dispatching),
            Message::Rewards(rewards) => self.adjust(|setup| setup.rewards = rewards),
            Message::Fix(fix) => self.take_fix(fix),
            Message::Editing(editing) => self.edit(editing),
            Message::Plant(Ok(world)) => self.take_plant(*world),
            Message::Plant(Err(cause)) => self.report_failure(capitalised(&format!("{cause}."))),

            Message::Seek(tick) => {
                self.playback.is_playing = false;
                self.playback.steps_owed = 0;
                self.session.seek(tick);
                self.alarm = None;
                self.position_changed();
            }
            Message::Inspect(tick) => {
                self.apply(Message::Seek(tick));
                self.view.panes.insert(Pane::Why, true);
            }
            Message::Branch => {
                self.note_branch();
                self.session.branch();
            }
            Message::Restore => {
                if let Some(previous) = self.previous.take() {
                    self.replace_session(previous, true);
                }
            }
            Message::CopyTrace => {
                let world = self.session.world();
                let trace = self.session.history().trace_at(self.session.cursor());
                self.context.copy_text(world.write_trace(&Situation::start(world), &trace));
                self.inform(format!("Copied a trace of {}.", counted(trace.len(), "event")));
            }
            Message::EnterTrace(text) if link::is_one(&text) => self.files.open(&self.context, Request::named(text)),
            Message::EnterTrace(text) => match self.session.world().read_trace(&text) {
                Ok((trace, _)) => {
                    self.files.dialog = None;
                    self.restart_with(self.session.setup().clone(), &trace);
                }
                Err(error) => self.file_failed(capitalised(&format!("{error}."))),
            },
            Message::Exhibit(exhibit) => self.show(&exhibit),
            Message::Page(page) => {
                self.session.turn_to(page);
                self.begin_session(true);
            }
            Message::CloseLesson => {
                self.worker.needs_asking = true;
                self.session.lesson.clear();
                self.links.note_a_change(self.now);
            }

            Message::Focus(focus) => {
                self.view.focus = focus;
                self.view.preview = None;
            }
            Message::Hover(hover) => self.view.hover = hover,
            Message::PlayLine(events) => {
                self.playback.is_playing = false;
                self.start_preview(events);
            }
            Message::ShowStep(step) => {
                self.view
                    .preview
                    .iter_mut()
                    .for_each(|preview| (preview.step, preview.next_at) = (step.min(preview.events.len()), None));
            }
            Message::StopLine => self.view.preview = None,
            Message::View(view) => {
                self.view.tree_view = view;
                self.view.stage = None;
                self.picture_changed();
            }
            Message::Zoom(path) => {
                self.view.zoom = path;
                self.playback.is_playing = false;
                self.picture_changed();
            }
            Message::Rows(rows) => {
                self.view.rows = rows;
                self.picture_changed();
            }
            Message::Pane(pane, is_open) => _ = self.view.panes.insert(pane, is_open),
            Message::Card(index) => {
                if !self.view.cards.remove(&index) {
                    self.view.cards.insert(index);
                }
            }
            Message::Present(is_presenting) => {
                self.view.is_presenting = is_presenting;
                self.links.note_a_change(self.now);
                self.view.tab = Tab::Tree;
                self.picture_changed();
            }
            Message::Fold(path, fold) => self.refold(|folding| _ = folding.folds.insert(path, fold)),
            Message::Unabridge(first) => self.refold(|folding| _ = folding.unabridged.insert(first)),
            Message::Refold => {
                self.forget_folds();
                self.picture_changed();
            }
            Message::Columns(columns) => {
                self.view.folding.columns = Some(columns);
                self.picture_changed();
            }
            Message::Camera(camera) => self.view.camera = camera,
            Message::Stage(stage) => {
                if std::mem::replace(&mut self.view.stage, stage).is_some() != stage.is_some() {
                    self.playback.is_playing = false;
                    self.view.camera = Camera::Automatic;
                    self.picture_changed();
                }
            }
            Message::CountExactly => {
                self.playback.is_playing = false;
                self.view.wants_exact_count = true;
                self.worker.needs_asking = true;
            }
            Message::Tab(tab) => {
                self.view.tab = tab;
                self.worker.needs_asking = self.worker.needs_asking || matches!(tab, Tab::Compare | Tab::Dispatcher);
            }
            Message::Rival(rival) => {
                self.view.rival = rival;
                self.worker.needs_asking = true;
                self.results.rival.expire();
            }
            Message::Preferences(preferences) => {
                self.preferences = preferences;
                self.preferences.speed = preferences.speed.max(*SPEEDS.start()).min(*SPEEDS.end());
                self.context.set_theme(if preferences.is_dark { egui::Theme::Dark } else { egui::Theme::Light });
                self.context.set_zoom_factor(if (0.2..=5.0).contains(&preferences.zoom) {
                    preferences.zoom
                } else {
                    1.0
                });
            }
            Message::DismissNotice => self.notice = None,

            Message::Analyse => self.jobs.analyse(&self.context, self.session.setup()),
            Message::CancelAnalysis => self.jobs.analysing = None,
            Message::Budget(budget) => self.set_budget(budget),
            Message::Repair => {
                self.jobs.repair(&self.context, &self.session.setup().world);
                self.view.tab = Tab::Analysis;
            }
            Message::Sweep => {
                self.jobs.sweeps.start(&self.context, self.session.setup(), self.session.opening(), Start::OnRequest)
            }
            Message::CancelSweep => self.jobs.sweeps.job = None,
            Message::SweepPlan(plan) => self.jobs.sweeps.plan = plan,

            Message::Open(request) => self.files.open(&self.context, request),
            Message::OpenBundled(name) => self.open_bundled(name),
            Message::Save(document, path) => self.save(document, path),
            Message::Dialog(dialog) => self.show_dialog(dialog),
            Message::Browse => self.files.browse(&self.context),
            Message::MakeLink(is_presenting) => self.make_link(is_presenting),
            Message::CopyLink => self.copy_link(),
            Message::Quit => {
                self.is_quitting = true;
                self.links.discard_recovered();
                self.context.send_viewport_cmd(egui::ViewportCommand::Close);
            }
        }
    }

    pub fn adopt(&mut self, opened: Problem) {
        let (is_saved_run, bookmark) = (opened.history.is_some(), opened.bookmark);
        self.replace_session(Session::new(opened), is_saved_run);
        self.open_at(bookmark);
    }

    /// Opens the view that a link asks for.
    pub fn open_at(&mut self, bookmark: Bookmark) {
        self.view.is_presenting = bookmark.is_presenting;
        if bookmark.is_editing || self.session.unfinished().is_some() {
            self.begin_editing();
        }
    }

    pub fn replace_session(&mut self, session: Session, stays_paused: bool) {
        self.previous = Some(std::mem::replace(&mut self.session, session));
        self.files.watch(&self.context, self.session.origin.as_ref());
        // A budget that suited the last plant may be more than a page can afford for this one.
        self.jobs.budget.take_if(|_| IS_A_PAGE);
        self.jobs.abandon_analysis();
        self.begin_session(stays_paused);
    }

    pub fn begin_session(&mut self, stays_paused: bool) {
        self.position_changed();
        self.view.reset();
        self.notice = None;
        let other_attitude = SupervisorSettings::of_kind(&VLP)
            .with_attitude(self.session.setup().supervision.settings().attitude().other());
        self.view.rival = SupervisorConfig::default().with(&other_attitude).at_window(self.view.depth.min(HORIZON));
        let page = self.session.lesson.get(self.session.page);
        self.view.focus = page.and_then(|page| page.focus);
        let shows = self.session.shows();
        let unplayed = page.filter(|_| self.session.awaits_its_ticks).cloned();
        self.jobs.page_ticks = unplayed.map(|page| Job::start(&self.context, move |_| Ok(page.history())));
        self.view.tree_view = if shows == Shows::Lines { TreeView::Lines } else { TreeView::Whole };
        self.view.panes.insert(Pane::Strip, shows == Shows::Strip);
        let plans = self.session.setup().dispatching.dispatcher != Dispatcher::Urgent;
        if shows == Shows::Dispatcher || (plans && page.is_none()) {
            self.view.tab = Tab::Dispatcher;
        }

        self.alarm = None;
        self.preferences.shows_first_run_hint &= page.is_none();
        self.playback.is_playing = !stays_paused && page.is_none();
        self.playback.steps_owed = 0;
        self.playback.acknowledged = None;
        self.playback.last_tick_at = self.now + FIRST_LOOK_SECONDS;
        if let warnings @ 1.. = self.session.warnings.len() {
            self.playback.is_playing = false;
            let (first, tab) = (self.session.warning_in_brief(0), self.session.world().info().editor);
            let text = match warnings {
                1 => format!("Opened with 1 warning: {first}."),
                _ => format!(
                    "Opened with {}, which the {tab} tab lists. The first: {first}.",
                    counted(warnings, "warning")
                ),
            };
            self.notice = Some(Notice::warning(text));
        }
        if shows == Shows::Editor {
            self.begin_editing();
        }
        self.links.note_an_edit(self.now);
        self.session.awaits_its_ticks = false;
    }

    /// Plays one tick: the recorded one if that still applies, and otherwise `next`.
    pub fn tick(&mut self, next: Step) {
        if self.session.can_replay() {
            self.session.seek(self.session.cursor() + 1);
            self.playback.last_tick_at = self.now;
            self.position_changed();
        } else {
            self.take(next);
        }
    }

    fn take(&mut self, step: Step) {
        self.note_branch();
        let outcome = self.session.take(self.results.outlook().map(|outlook| outlook.status), step);
        self.playback.last_tick_at = self.now;
        self.recorded(outcome);
    }

    pub fn recorded<T>(&mut self, outcome: Result<T, Unrecordable>) -> Option<T> {
        self.position_changed();
        let refusal = |error: &Unrecordable| {
            self.playback.is_playing = false;
            self.report_failure(capitalised(&format!("{error}. Save it, and reset.")));
        };
        outcome.inspect_err(refusal).ok()
    }

    fn fire(&mut self, event: Event) {
        let (world, situation) = (self.session.world(), self.session.situation());
        if !world.is_legal(situation.state()) {
            return self.inform("A rule has been broken. Step on to clear it first.".to_owned());
        }
        if situation.after(world, event).is_none() {
            let plainly = || (world.label(situation, event).symbol, "not possible now".to_owned());
            let (subject, cause) = world.refusal(situation.state(), event).unwrap_or_else(plainly);
            return self.inform(format!("{subject}: {cause}."));
        }
        let overrules =
            world.is_controllable(event) && self.results.outlook().is_some_and(|outlook| !outlook.enables(event));
        self.take(Step::Event(event, if overrules { Actor::Overrule } else { Actor::User }));
    }

    pub fn keep_for_restoring(&mut self) {
        self.previous = Some(self.session.clone());
    }

    /// Keeps the run for restoring, and tells the user. Call it before anything that would drop the ticks after the one
    /// on show.
    pub fn note_branch(&mut self) {
        if self.session.is_in_the_past() {
            self.keep_for_restoring();
            let dropped = counted(self.session.history().len() - self.session.cursor(), "later tick");
            self.inform(format!("Branched, leaving {dropped}. File ▸ Restore brings back the run as it was."));
        }
    }

    fn restart_with(&mut self, setup: Setup, trace: &[Event]) {
        self.note_branch();
        self.playback.is_playing = false;
        let outcome = self.session.restart_with(setup, trace);
        self.recorded(outcome);
    }

    fn show(&mut self, exhibit: &Exhibit) {
        let world = self.session.world();
        if world.initial_states().get(exhibit.start) != Some(&world.start()) {
            self.change_world(world.starting_at(exhibit.start));
        }
        let mut setup = self.session.setup().clone();
        let window =
            Window::clamped(exhibit.window.map_or(self.view.depth, |window| window.try_into().unwrap_or(u16::MAX)));
        setup.supervision = setup
            .supervision
            .with(&SupervisorSettings::of_kind(&VLP).with_attitude(exhibit.attitude).with_window(window));
        self.restart_with(setup, &exhibit.trace);
        self.view.focus = exhibit.focus;
        self.view.tab = Tab::Tree;
        if !exhibit.line.is_empty() {
            self.start_preview(exhibit.line.clone());
        }
    }

    fn take_fix(&mut self, fix: Fix) {
        // The settings that found the error are the ones that the fix was worked out for.
        let supervision = self.session.setup().supervision.clone();
        match fix {
            Fix::Advised(Remedy::Window(window)) => self.apply(Message::Window(window)),
            Fix::Advised(Remedy::BeOptimistic) => self.apply(Message::Attitude(Attitude::Optimistic)),
            Fix::Advised(Remedy::Open { name, window }) => {
                self.open_bundled(name);
                self.supervise(|_| supervision.at_window(window));
            }
            Fix::Rewind(rewind) => {
                self.apply(Message::Seek(rewind.tick));
                self.supervise(|_| supervision);
                self.view.focus = Some(rewind.event);
            }
            Fix::Reset { window } => {
                self.supervise(|now| window.map_or(supervision, |window| now.at_window(window)));
                self.apply(Message::Reset);
            }
        }
    }

    pub fn change_world(&mut self, world: World) {
        // A drawing has its own undo.
        if world.info().after_an_edit == AfterAnEdit::NewRun && self.session.draft.is_none() {
            self.keep_for_restoring();
        }
        self.note_branch();
        self.session.warnings = world.warnings();
        self.view.rival = self.view.rival.clone().carried_to(&world);
        let outcome = self.session.change_world(world);
        self.jobs.abandon_analysis();
        if self.recorded(outcome) == Some(false) && self.view.editor.is_none() {
            self.inform("The trace is not legal after this change, so it stops at its last legal event.".to_owned());
        }
    }

    fn set_budget(&mut self, budget: u64) {
        let most = self.session.world().info().state_budget;
        if IS_A_PAGE && budget > most {
            self.report_failure(format!(
                "A web page has too little memory for a budget of {} states: its limit for this kind of plant is {}. \
                 The desktop program has no such limit.",
                grouped(budget),
                grouped(most)
            ));
        } else {
            self.jobs.budget = Some(budget);
        }
    }

    fn dispatch_by(&mut self, dispatching: DispatcherSettings) {
        let is_another = dispatching.dispatcher != self.session.setup().dispatching.dispatcher;
        self.adjust(|setup| {
            setup.dispatching = dispatching;
            setup.traffic.ignore_probabilities &= !is_another;
        });
        if is_another && self.view.tab == Tab::Tree {
            self.view.tab = Tab::Dispatcher;
        }
    }

    fn supervise(&mut self, change: impl FnOnce(&SupervisorConfig) -> SupervisorConfig) {
        self.adjust(|setup| setup.supervision = change(&setup.supervision));
    }

    fn adjust(&mut self, change: impl FnOnce(&mut Setup)) {
        let before = self.session.setup().clone();
        self.session.adjust(change);
        if *self.session.setup() != before {
            self.playback.acknowledged = None;
            self.question_changed();
        }
    }

    fn refold(&mut self, change: impl FnOnce(&mut Folding)) {
        change(&mut self.view.folding);
        self.playback.is_playing = false;
        self.picture_changed();
    }

    fn forget_folds(&mut self) {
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

    fn question_changed(&mut self) {
        self.view.depth = self.session.setup().supervision.settings().window().events().unwrap_or(self.view.depth);
        self.view.preview = None;
        self.view.wants_exact_count = false;
        self.worker.needs_asking = true;
        self.view.zoom.truncate(usize::from(self.view.depth) - 1);
        self.results.expire();
        self.links.note_a_change(self.now);
    }

    fn picture_changed(&mut self) {
        self.results.whole_tree.expire();
        self.results.picture.expire();
        self.worker.needs_asking = true;
    }
}
