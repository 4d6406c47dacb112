//! Moving the run on, and branching it.

use super::app::App;
use crate::base::text::{capitalised, counted};
use crate::base::{Attitude, Event, Plant, Window};
use crate::explain::advice::Remedy;
use crate::explain::findings::Exhibit;
use crate::gui::background::results::Fix;
use crate::gui::state::message::Message;
use crate::gui::state::notice::Notice;
use crate::gui::state::view_state::Tab;
use crate::plants::world::Situation;
use crate::sim::{Actor, Setup, Step, Unrecordable};
use crate::supervisors::{SupervisorSettings, VLP};

impl App {
    /// Plays one tick: the recorded one if that still applies, and otherwise `next`.
    pub fn tick(&mut self, next: Step) {
        let is_the_same_tick =
            self.results.outlook().is_some_and(|outlook| self.session.agrees_with_the_record(outlook));
        if self.session.can_replay() || is_the_same_tick {
            self.session.seek(self.session.cursor() + 1);
            // A trace that was given is played to its end, and no further.
            let was_given = matches!(self.session.last_step(), Some(Step::Event(_, Actor::Opening)));
            self.playback.is_playing &= self.session.is_in_the_past() || !was_given;
            self.playback.last_tick_at = self.now;
            self.position_changed();
        } else {
            self.take(next);
        }
    }

    pub fn take(&mut self, step: Step) {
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

    pub fn fire(&mut self, event: Event) {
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
            self.inform(format!("Branched, leaving {dropped}. More ▸ Restore brings back the run as it was."));
        }
    }

    pub fn restart_with(&mut self, setup: Setup, trace: &[Event]) {
        self.note_branch();
        self.playback.is_playing = false;
        let outcome = self.session.restart_with(setup, trace);
        self.recorded(outcome);
    }

    /// Clears the plant and takes it through a typed trace, and through the breach if that ends in one.
    pub fn enter_trace(&mut self, text: &str) {
        let world = self.session.world();
        match world.read_trace_through_a_breach(Situation::start(world), text) {
            Ok(read) => {
                self.files.dialog = None;
                self.restart_with(self.session.setup().clone(), &read.legal);
                if let Some(breach) = read.breach {
                    self.session.enter_breach(breach.event);
                    self.position_changed();
                    let news =
                        format!("{}. Drag the timeline back, and press Play to see it come about.", breach.news());
                    self.notice = Some(Notice::warning(capitalised(&news)));
                }
            }
            Err(error) => self.file_failed(capitalised(&format!("{error}."))),
        }
    }

    pub fn show(&mut self, exhibit: &Exhibit) {
        let world = self.session.world();
        if world.initial_states().get(exhibit.start) != Some(&world.start()) {
            self.start_at(exhibit.start);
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

    pub fn take_fix(&mut self, fix: Fix) {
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
                self.supervise(|_| rewind.window.map_or(supervision.clone(), |window| supervision.at_window(window)));
                // With nothing changed, the next step would only replay the move that led to the error.
                if self.session.can_replay() {
                    self.apply(Message::Branch);
                }
                self.apply(Message::Focus(Some(rewind.event)));
            }
            Fix::Reset { window } => {
                self.supervise(|now| window.map_or(supervision, |window| now.at_window(window)));
                self.apply(Message::Reset);
            }
        }
    }
}
