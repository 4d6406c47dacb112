//! The one place where messages change the window's state.

use super::app::{App, Camera, Hover, Tab};
use super::insight::Insight;
use super::message::Message;
use super::preferences::SPEEDS;
use super::session::Session;
use crate::atc::geometry::Move;

use crate::explain::HORIZON;
use crate::explain::advice::Remedy;
use crate::explain::findings::Exhibit;
use crate::explain::outline::Folding;
use crate::plant::{Event, Plant};
use crate::scenario::Opened;
use crate::sim::{Actor, Algorithm, Setup, Step, Supervision, Unrecordable};
use crate::supervisor::{Attitude, Window};
use crate::text::{capitalised, counted};
use crate::world::Situation;

impl App {
    pub fn apply(&mut self, message: Message) {
        match message {
            Message::TogglePlay => {
                self.is_playing = !self.is_playing;
                (self.preview, self.acknowledged) = (None, Some(self.session.cursor()));
            }
            Message::Step => (self.is_playing, self.preview, self.steps_owed) = (false, None, self.steps_owed + 1),
            Message::Reset => {
                self.keep_for_restoring();
                self.session.reset();
                self.position_changed();
            }
            Message::Fire(event) => self.fire(event),
            Message::Dispatch(dispatch) => self.dispatch = dispatch,

            Message::Attitude(attitude) => self.supervise(|supervision| supervision.attitude = attitude),
            Message::Window(depth) => self.supervise(|supervision| supervision.window = Window::clamped(depth)),
            Message::Unbounded(is_unbounded) => {
                let window = if is_unbounded { Window::UNBOUNDED } else { Window::clamped(self.depth) };
                self.supervise(|supervision| supervision.window = window);
            }
            Message::Algorithm(algorithm) => {
                let bounded = algorithm.needs_bounded_window().then(|| Window::clamped(self.depth));
                self.supervise(|supervision| {
                    (supervision.algorithm, supervision.window) = (algorithm, bounded.unwrap_or(supervision.window))
                });
            }
            Message::Priority(priority) => self.supervise(|supervision| supervision.priority = priority),
            Message::Traffic(traffic) => self.adjust(|setup| setup.traffic = traffic),
            Message::Seed(seed) => self.adjust(|setup| setup.seed = seed),
            Message::Remedy(remedy) => self.take_remedy(remedy),

            Message::Rules(rules) => self.change_airspace(Some(rules), |_| {}),
            Message::Role(place, role) => self.change_automata(|automata| automata[place].role = role),
            Message::Control(event, control) => self.change_flags(event, |flags| flags.control = Some(control)),
            Message::Visibility(event, visibility) => {
                self.change_airspace(None, |airspace| airspace.set_visibility(event, visibility));
                self.change_flags(event, |flags| flags.visibility = Some(visibility));
            }

            Message::Seek(tick) => {
                (self.is_playing, self.steps_owed) = (false, 0);
                self.session.seek(tick);
                self.position_changed();
            }
            Message::Rewind(tick, event) => {
                // The settings that found the error are the ones to try at the choice.
                let supervision = self.session.setup().supervision.clone();
                self.apply(Message::Seek(tick));
                self.supervise(|recorded| *recorded = supervision);
                self.focus = Some(event);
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
                let (world, trace) = (self.session.world(), self.session.history().trace_at(self.session.cursor()));
                self.context.copy_text(world.write_trace(&Situation::start(world), &trace));
                self.inform(format!("Copied a trace of {}.", counted(trace.len(), "event")));
            }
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
            Message::CloseLesson => self.session.lesson.clear(),

            Message::Focus(focus) => (self.focus, self.preview) = (focus, None),
            Message::Hover(hover) => self.hover = hover,
            Message::PlayLine(events) => {
                self.is_playing = false;
                self.start_preview(events);
            }
            Message::ShowStep(step) => {
                self.preview
                    .iter_mut()
                    .for_each(|preview| (preview.step, preview.next_at) = (step.min(preview.events.len()), None));
            }
            Message::StopLine => self.preview = None,
            Message::Fold(path, fold) => self.refold(|folding| _ = folding.folds.insert(path, fold)),
            Message::Unabridge(first) => self.refold(|folding| _ = folding.unabridged.insert(first)),
            Message::Refold => {
                self.forget_folds();
                self.picture_changed();
            }
            Message::Columns(columns) => {
                self.folding.columns = Some(columns);
                self.picture_changed();
            }
            Message::Camera(camera) => self.camera = camera,
            Message::Stage(stage) => {
                if std::mem::replace(&mut self.stage, stage).is_some() != stage.is_some() {
                    (self.is_playing, self.camera) = (false, Camera::Automatic);
                    self.picture_changed();
                }
            }
            Message::CountExactly => (self.is_playing, self.wants_exact_count, self.needs_asking) = (false, true, true),
            Message::Tab(tab) => (self.tab, self.needs_asking) = (tab, self.needs_asking || tab == Tab::Compare),
            Message::Rival(attitude, window) => {
                (self.rival, self.needs_asking) = ((attitude, window), true);
                self.insight.rival.expire();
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

            Message::Analyse => self.studies.analyse(&self.context, self.session.setup().world.clone()),
            Message::CancelAnalysis => self.studies.analysing = None,
            Message::Budget(budget) => self.studies.budget = Some(budget),
            Message::Sweep => self.studies.start_sweep(&self.context, self.session.setup().clone()),
            Message::CancelSweep => self.studies.sweeping = None,
            Message::SweepSize(size) => self.studies.sweep_size = size,

            Message::Open(request) => self.open(request),
            Message::OpenBundled(name) => self.open_bundled(name),
            Message::Save(document, path) => self.save(document, path),
            Message::Dialog(dialog) => self.show_dialog(dialog),
            Message::Browse => self.browse(),
        }
    }

    pub fn adopt(&mut self, opened: Opened) {
        let is_saved_run = opened.history.is_some();
        self.replace_session(Session::new(opened), is_saved_run);
    }

    fn replace_session(&mut self, session: Session, stays_paused: bool) {
        self.previous = Some(std::mem::replace(&mut self.session, session));
        self.studies.analysing = None;
        self.begin_session(stays_paused);
    }

    pub fn begin_session(&mut self, stays_paused: bool) {
        self.position_changed();
        (self.tab, self.stage, self.camera, self.notice) = (Tab::Tree, None, Camera::Automatic, None);
        self.rival = (self.session.setup().supervision.attitude.other(), self.depth.min(HORIZON));
        let page = self.session.lesson.get(self.session.page);
        self.focus = page.and_then(|page| page.focus);
        self.preferences.shows_first_run_hint &= page.is_none();
        (self.is_playing, self.steps_owed, self.acknowledged) = (!stays_paused && page.is_none(), 0, None);
        if let warnings @ 1.. = self.session.warnings.len() {
            self.is_playing = false;
            self.tab = Tab::Model;
            self.inform(format!("Opened with {}.", counted(warnings, "warning")));
        }
    }

    /// One tick on: what is on record if that still applies, and otherwise `next`.
    pub fn tick(&mut self, next: Step) {
        if self.session.can_replay() {
            self.session.seek(self.session.cursor() + 1);
            self.last_tick_at = self.now;
            self.position_changed();
        } else {
            self.take(next);
        }
    }

    fn take(&mut self, step: Step) {
        self.note_branch();
        let outcome = self.session.take(self.insight.outlook().map(|outlook| outlook.status), step);
        self.last_tick_at = self.now;
        self.recorded(outcome);
    }

    pub fn recorded<T>(&mut self, outcome: Result<T, Unrecordable>) -> Option<T> {
        self.position_changed();
        let refusal = |error: &Unrecordable| {
            self.is_playing = false;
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
            let refusal =
                world.airspace().zip(situation.sky()).and_then(|(plant, sky)| plant.why_refused(sky, Move::of(event)));
            let subject = match world.airspace().map(|_| Move::of(event)) {
                Some(Move::AnnounceArrival(gate)) => capitalised(&gate.to_string()),
                Some(Move::AnnounceDeparture(_)) => "Runway".to_owned(),
                _ => world.label(situation, event).symbol,
            };
            return self.inform(format!("{subject}: {}.", refusal.as_deref().unwrap_or("not possible now")));
        }
        let overrules = self.insight.outlook().is_some_and(|outlook| !outlook.enables(event));
        self.take(Step::Event(event, if overrules { Actor::Overrule } else { Actor::User }));
    }

    pub fn keep_for_restoring(&mut self) {
        self.previous = Some(self.session.clone());
    }

    /// Called before anything that would drop the ticks after the one on show.
    pub fn note_branch(&mut self) {
        if self.session.is_in_the_past() {
            self.keep_for_restoring();
            let dropped = counted(self.session.history().len() - self.session.cursor(), "later tick");
            self.inform(format!("Branched, leaving {dropped}. File ▸ Restore brings back the run as it was."));
        }
    }

    fn restart_with(&mut self, setup: Setup, trace: &[Event]) {
        self.note_branch();
        self.is_playing = false;
        let outcome = self.session.restart_with(setup, trace);
        self.recorded(outcome);
    }

    fn show(&mut self, exhibit: &Exhibit) {
        let mut setup = self.session.setup().clone();
        let window = Window::clamped(exhibit.window.map_or(self.depth, |window| window.try_into().unwrap_or(u16::MAX)));
        setup.supervision =
            Supervision { algorithm: Algorithm::Vlp, attitude: exhibit.attitude, window, ..setup.supervision };
        self.restart_with(setup, &exhibit.trace);
        (self.focus, self.tab) = (exhibit.focus, Tab::Tree);
    }

    fn take_remedy(&mut self, remedy: Remedy) {
        match remedy {
            Remedy::Window(window) => self.apply(Message::Window(window)),
            Remedy::BeOptimistic => self.apply(Message::Attitude(Attitude::Optimistic)),
            Remedy::Open { name, window } => {
                let attitude = self.session.setup().supervision.attitude;
                self.open_bundled(name);
                self.supervise(|supervision| {
                    (supervision.attitude, supervision.window) = (attitude, Window::clamped(window))
                });
            }
        }
    }

    fn supervise(&mut self, change: impl FnOnce(&mut Supervision)) {
        self.adjust(|setup| change(&mut setup.supervision));
    }

    fn adjust(&mut self, change: impl FnOnce(&mut Setup)) {
        let before = self.session.setup().clone();
        self.session.adjust(change);
        if *self.session.setup() != before {
            self.acknowledged = None;
            self.question_changed();
        }
    }

    fn refold(&mut self, change: impl FnOnce(&mut Folding)) {
        change(&mut self.folding);
        self.is_playing = false;
        self.picture_changed();
    }

    fn forget_folds(&mut self) {
        let plain = Folding { columns: self.folding.columns, ..Folding::default() };
        if std::mem::replace(&mut self.folding, plain) != self.folding {
            self.camera = Camera::Automatic;
        }
    }

    fn position_changed(&mut self) {
        // Stale answers may stay on show, but not those whose events and states are another plant's.
        if std::mem::replace(&mut self.revision, self.session.world().revision()) != self.revision {
            (self.insight, self.hover) = (Insight::default(), Hover::Nothing);
        }
        self.focus = None;
        self.forget_folds();
        self.question_changed();
    }

    fn question_changed(&mut self) {
        self.depth = self.session.setup().supervision.window.events().unwrap_or(self.depth);
        (self.preview, self.wants_exact_count, self.needs_asking) = (None, false, true);
        self.insight.expire();
    }

    fn picture_changed(&mut self) {
        self.insight.picture.expire();
        self.needs_asking = true;
    }
}
