//! A session's exercise: beginning one, and what has been played in it.

use super::exercise::{Exercise, Phase, replacement_notice};
use super::session::Session;
use crate::base::{Diagnostic, Event};
use crate::practice::Instance;
use crate::practice::shift::Slip;
use crate::scenario::ExerciseBookmark;
use crate::sim::{Actor, Step};

impl Session {
    /// Begins a new run at the position of `exercise`.
    pub fn pose(&mut self, exercise: Exercise) {
        self.problem.setup = exercise.setup.clone();
        self.begin_after(&exercise.instance.trace);
        self.exercise = Some(exercise);
    }

    /// Poses what the link or the page asks. A recorded run goes on with its exercise, whose position is where it began.
    pub(super) fn open_its_exercise(&mut self, asked: Option<ExerciseBookmark>, is_recorded: bool) {
        let of_the_page = self.open_page().and_then(|page| page.ask).filter(|_| !is_recorded);
        let Some(ExerciseBookmark { kind, answered }) = asked.or(of_the_page.map(ExerciseBookmark::of)) else { return };
        // A page's text is not about an exercise that only the link asks for.
        if !is_recorded && of_the_page != Some(kind) {
            self.close_the_lesson();
        }
        let given = self.history().entries().iter().map_while(|entry| match entry.step {
            Step::Event(event, Actor::Opening) => Some(event),
            _ => None,
        });
        let given = if is_recorded { given.collect() } else { self.opening().to_vec() };
        let setup = self.history().setup_at(0);
        let mut exercise = Exercise::of(kind, setup, Instance::of(kind, setup, &given, None));
        exercise.skip(answered);
        let notice = replacement_notice(setup).map(Diagnostic::new);
        self.problem.warnings.extend(notice);
        let is_its_run = exercise.setup == *self.setup() && exercise.instance.trace == given && kind.is_played();
        if is_recorded && (is_its_run || !exercise.is_under_way()) {
            self.exercise = Some(exercise);
        } else {
            self.pose(exercise);
        }
    }

    /// The exercise, while anything in it is still to be answered or played.
    pub fn exercise_under_way(&self) -> Option<&Exercise> {
        self.exercise.as_ref().filter(|exercise| exercise.is_under_way())
    }

    pub fn hides_the_verdicts(&self) -> bool {
        self.exercise.as_ref().is_some_and(Exercise::hides_the_verdicts)
    }

    /// The events that have been played since the position of `exercise`.
    pub fn played_in(&self, exercise: &Exercise) -> Vec<Event> {
        self.history().trace_at(self.cursor()).into_iter().skip(exercise.instance.trace.len()).collect()
    }

    /// The first move of a finished shift that lost, with its tick, for as long as the run has it.
    pub fn slip(&self) -> Option<(usize, Slip)> {
        let Some(Exercise { phase: Phase::Reviewed(review), instance, .. }) = &self.exercise else { return None };
        let (tick, slip) = review.slip.map(|slip| (instance.trace.len() + slip.index, slip))?;
        let is_on_record =
            self.history().entries().get(tick).is_some_and(|entry| entry.step.event() == Some(slip.event));
        is_on_record.then_some((tick, slip))
    }

    /// The instance of `exercise`, at the position on show.
    pub fn present_of(&self, exercise: &Exercise) -> Instance {
        Instance { trace: self.history().trace_at(self.cursor()), ..exercise.instance.clone() }
    }
}
