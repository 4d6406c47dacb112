//! What the buttons of a question or a game do: posing it, having it marked, and leaving it.

use super::app::App;
use crate::base::Plant;
use crate::base::text::capitalised;
use crate::explain::stage::Stage;
use crate::gui::background::practice::{Finding, Search};
use crate::gui::state::exercise::{Exercise, Phase, Picks, Practising, replacement_notice};
use crate::practice::least_window::Key;
use crate::practice::neighbours::Level;
use crate::practice::{ExerciseKind, Grade, Instance, another, enabled, to_an_error};
use crate::sim::Setup;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reply {
    /// What has been picked or played.
    Given,
    ThereIsNone,
    ShowTheKey,
}

impl App {
    pub fn practise(&mut self, practising: Practising) {
        if let Practising::Begin(kind) = practising {
            return self.begin_exercise(kind);
        }
        let Some(exercise) = &mut self.session.exercise else { return };
        match practising {
            Practising::Begin(_) => {}
            Practising::PickNode(index) => {
                exercise.tree.iter().for_each(|tree| tree.toggle(exercise.stage, index, &mut exercise.picks.nodes))
            }
            Practising::PickWindow(window) => exercise.picks.window = window,
            Practising::Check => self.mark(Reply::Given),
            Practising::SayNone => self.mark(Reply::ThereIsNone),
            Practising::ShowTheKey => self.mark(Reply::ShowTheKey),
            Practising::NextStage => {
                exercise.stage = Stage::ALL.into_iter().find(|&own| own > exercise.stage).unwrap_or(exercise.stage);
                exercise.is_right_so_far &=
                    matches!(&exercise.phase, Phase::Marked(mark) if mark.grade == Grade::Right);
                (exercise.phase, exercise.picks) = (Phase::Open, Picks::default());
                self.position_changed();
            }
            Practising::Another => {
                let (kind, last, seed) =
                    (exercise.kind, exercise.instance.clone(), exercise.setup.seed.wrapping_add(1));
                self.playback.is_playing = false;
                match kind {
                    ExerciseKind::Neighbours | ExerciseKind::Supervisor => {
                        let again = Exercise { setup: Setup { seed, ..exercise.setup.clone() }, ..exercise.afresh() };
                        self.pose(again);
                    }
                    _ => self.search(Box::new(move |limits| {
                        Ok(Finding::Another(another::like(kind, &last, seed, limits)?, seed))
                    })),
                }
            }
            Practising::Hint => self.find_a_hint(),
            Practising::NextLevel => {
                let Some(Level { window, solution: Ok(known) }) = exercise.level.clone() else { return };
                let world = exercise.instance.world.clone();
                self.playback.is_playing = false;
                self.search(Box::new(move |limits| {
                    Level::first_from(&world, window + 1, &known, limits).map(Finding::Level)
                }));
            }
            Practising::EndTheShift => self.review(),
            Practising::ShowTheSlip => self.show_the_slip(),
            Practising::Leave => self.leave_the_open_phase(None),
        }
    }

    fn begin_exercise(&mut self, kind: ExerciseKind) {
        let (session, mut setup) = (&self.session, self.session.setup().clone());
        if !session.world().is_legal(session.situation().state()) && !kind.is_a_game() {
            return self
                .inform("A rule has been broken here, so there is nothing to ask. Step on, or go back.".to_owned());
        }
        let trace = if kind.is_a_game() { Vec::new() } else { session.history().trace_at(session.cursor()) };
        if kind == ExerciseKind::Neighbours {
            setup.supervision = setup.supervision.at_window(1);
        }
        let depth = if kind == ExerciseKind::Neighbours { 1 } else { self.view.depth };
        // Restore brings back the user's own run, and not an earlier exercise.
        if session.exercise.is_none() {
            self.keep_for_restoring();
        }
        self.session.close_the_lesson();
        self.pose(Exercise::of(kind, &setup, Instance::of(kind, &setup, &trace, Some(depth))));
        if let Some(notice) = replacement_notice(&setup) {
            self.inform(format!("{}. More ▸ Restore brings that back.", capitalised(&notice)));
        }
    }

    pub fn pose(&mut self, exercise: Exercise) {
        self.session.pose(exercise);
        self.pause_and_reset_the_view();
    }

    pub fn search(&mut self, search: Search) {
        self.jobs.practice.start(&self.context, self.session.moment(), search);
    }

    fn mark(&mut self, reply: Reply) {
        let Some(exercise) = self.session.exercise.clone().filter(Exercise::is_open) else { return };
        let (played, is_answered, is_given) =
            (self.session.played_in(&exercise), reply != Reply::ShowTheKey, reply == Reply::Given);
        self.search(Box::new(move |limits| {
            let Exercise { instance, picks, .. } = &exercise;
            let window = is_answered.then_some(is_given.then_some(picks.window));
            let mark = match (exercise.kind, &exercise.tree) {
                (_, Some(tree)) => tree.mark(exercise.stage, is_answered.then_some(&picks.nodes), limits)?,
                (ExerciseKind::LeastWindow, _) => Key::of_the_plant(instance, limits)?.mark(window),
                (ExerciseKind::LeastWindowHere, _) => Key::of_the_position(instance, limits)?.mark(window),
                (ExerciseKind::TraceToError, _) => {
                    to_an_error::mark(instance, is_answered.then_some(is_given.then_some(&played[..])), limits)?
                }
                _ => enabled::mark(instance, is_answered.then_some(&picks.moves), limits)?,
            };
            Ok(Finding::Mark(mark))
        }));
    }

    /// Puts the exercise in the `next` phase, or removes it if there is none. Once it is over, the page shows what it was hiding.
    pub(super) fn leave_the_open_phase(&mut self, next: Option<Phase>) {
        let was_under_way = self.session.exercise_under_way().is_some();
        self.session.exercise =
            self.session.exercise.take().zip(next).map(|(exercise, phase)| Exercise { phase, ..exercise });
        (self.jobs.practice, self.notice, self.playback.steps_owed) = Default::default();
        if was_under_way && self.session.exercise_under_way().is_none() {
            self.show_what_the_page_shows();
        }
        self.links.note_a_change(self.now);
    }

    pub(super) fn note_as_solved(&mut self) {
        if let Some(page) = self.session.open_page().filter(|page| page.ask.is_some()) {
            self.progress.add(self.session.title(), page.index);
        }
    }
}
