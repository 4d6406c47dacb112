//! What each message does to the window's state.

use super::app::App;
use crate::base::text::counted;
use crate::gui::background::diagnosis::Diagnosis;
use crate::gui::background::job::Start;
use crate::gui::state::message::Message;
use crate::gui::state::preferences::SPEEDS;
use crate::gui::state::view_state::Tab;
use crate::plants::world::Situation;
use crate::scenario::{Request, link};
use crate::supervisors::SupervisorSettings;

impl App {
    pub fn apply(&mut self, message: Message) {
        if let Some(message) = self.unless_the_exercise_takes(message).and_then(|own| self.unless_it_loses_work(own)) {
            self.carry_out(message);
        }
        self.drop_stale_results();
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
            Message::Window(depth) => self.set_window(depth),
            Message::SupervisorConfig(supervision) => self.supervise(|_| supervision),
            Message::Traffic(traffic) => self.adjust(|setup| setup.traffic = traffic),
            Message::Seed(seed) => self.adjust(|setup| setup.seed = seed),
            Message::Chance(event, chance) => self.adjust(|setup| _ = setup.chances.insert(event, chance)),
            Message::DispatcherSettings(dispatching) => self.dispatch_by(dispatching),
            Message::Rewards(rewards) => self.adjust(|setup| setup.rewards = rewards),
            Message::Fix(fix) => self.take_fix(fix),
            Message::Editing(editing) => self.edit(editing),
            Message::Practising(practising) => self.practise(practising),
            Message::Plant(edit) => self.change_plant(edit),
            Message::Start(index) => self.start_at(index),

            Message::Seek(tick) => {
                self.playback.is_playing = false;
                self.playback.steps_owed = 0;
                self.session.seek(tick);
                self.alarm = None;
                self.position_changed();
            }
            Message::Inspect(tick) => {
                self.apply(Message::Seek(tick));
                self.view.tab = Tab::Tree;
            }
            Message::Branch => {
                self.note_branch();
                self.session.branch();
            }
            Message::FollowTheRecord => {
                self.session.follow_the_record();
                self.question_changed();
            }
            Message::Restore => {
                if let Some(previous) = self.previous.take() {
                    self.replace_session(previous, true);
                }
            }
            Message::CopyTrace => {
                let world = self.session.world();
                let trace = self.session.history().trace_at(self.session.cursor());
                let text = world.write_trace(&Situation::start(world), &trace);
                self.copy(text, format!("Copied a trace of {}.", counted(trace.len(), "event")));
            }
            Message::EnterTrace(text) if link::is_one(&text) => self.files.open(&self.context, Request::named(text)),
            Message::EnterTrace(text) => self.enter_trace(&text),
            Message::Exhibit(exhibit) => self.show(&exhibit),
            Message::Page(page) => {
                if let Some(session) = self.session.on_page(page) {
                    self.replace_session(session, true);
                }
            }
            Message::CloseLesson => {
                self.session.close_the_lesson();
                self.session.exercise = None;
                self.links.note_a_change(self.now);
            }

            Message::Focus(focus) => {
                // The next tick would take the answer away.
                self.playback.is_playing &= focus.is_none();
                self.view.focus = focus;
                self.view.chosen_at = self.now;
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
                self.view.tab = Tab::Tree;
                self.view.tree_view = view;
                self.view.stage = None;
            }
            Message::Zoom(zoom) => {
                self.view.zoom = zoom;
                self.playback.is_playing = false;
            }
            Message::Rows(rows) => self.view.rows = rows,
            Message::Pane(pane, is_open) => _ = self.view.panes.insert(pane, is_open),
            Message::Card(index) => {
                if !self.view.cards.remove(&index) {
                    self.view.cards.insert(index);
                }
            }
            Message::Group(name) => {
                if !self.view.groups.remove(&name) {
                    self.view.groups.insert(name);
                }
            }
            Message::Present(is_presenting) => {
                self.view.is_presenting = is_presenting;
                self.links.note_a_change(self.now);
            }
            Message::Fold(path, fold) => self.refold(|folding| _ = folding.folds.insert(path, fold)),
            Message::Unabridge(first) => self.refold(|folding| _ = folding.unabridged.insert(first)),
            Message::Refold => self.forget_folds(),
            Message::Columns(columns) => self.view.folding.columns = Some(columns),
            Message::Camera(camera) => self.view.camera = camera,
            Message::PlantZoom(zoom) => self.view.plant_zoom = zoom,
            Message::Stage(stage) => {
                self.view.tab = Tab::Tree;
                self.playback.is_playing &= self.view.stage.is_some();
                self.view.stage = Some(stage);
            }
            Message::CountExactly => {
                self.playback.is_playing = false;
                self.view.wants_exact_count = true;
            }
            Message::Tab(tab) => self.view.tab = tab,
            Message::Rival(rival) => self.view.rival = rival,
            Message::Preferences(preferences) => {
                self.preferences = preferences;
                self.preferences.speed = preferences.speed.max(*SPEEDS.start()).min(*SPEEDS.end());
                let fade = if preferences.has_motion { egui::Style::default().animation_time } else { 0.0 };
                self.context.all_styles_mut(|style| style.animation_time = fade);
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
                self.jobs.repair(&self.context, self.session.problem());
                self.view.tab = Tab::Analysis;
            }
            Message::Diagnose => self.jobs.diagnose(
                &self.context,
                self.session.problem(),
                Start::OnRequest,
                Diagnosis::ask_for_everything,
            ),
            Message::Verify => self.jobs.diagnose(
                &self.context,
                self.session.problem(),
                Start::OnRequest,
                Diagnosis::ask_for_a_verification,
            ),
            Message::CancelDiagnosis => self.jobs.diagnosis.iter_mut().for_each(Diagnosis::cancel),
            Message::Sweep => self.jobs.sweeps.start(&self.context, self.session.problem(), Start::OnRequest),
            Message::CancelSweep => self.jobs.sweeps.job = None,
            Message::SweepForm(form) => self.jobs.sweeps.form = form,
            Message::PlotMeasure(measure) => self.jobs.sweeps.measure = measure,
            Message::OpenTypicalRun(case) => self.jobs.sweeps.find_a_run(&self.context, case),
            Message::CopySweepCommand => self.jobs.sweeps.find_the_command_line(&self.context),

            Message::Open(request) => self.files.open(&self.context, *request),
            Message::OpenBundled(name) => self.open_bundled(name),
            Message::Save(document, path) => self.save(document, path),
            Message::Dialog(dialog) => self.show_dialog(dialog),
            Message::Browse => self.files.browse(&self.context),
            Message::MakeLink(is_presenting) => self.make_link(is_presenting),
            Message::CopyLink => self.copy_link(),
            Message::Quit => {
                self.is_quitting = true;
                self.links.discard_own();
                self.context.send_viewport_cmd(egui::ViewportCommand::Close);
            }
        }
    }
}
