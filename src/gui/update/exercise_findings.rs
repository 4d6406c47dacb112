//! Taking in what an exercise's background search has found, and starting the next one.

use std::sync::Arc;

use super::app::App;
use crate::base::Plant;
use crate::explain::stage::Stage;
use crate::gui::background::practice::Finding;
use crate::gui::state::exercise::{Exercise, Phase};
use crate::plants::world::World;
use crate::practice::neighbours::Level;
use crate::practice::stages::{self, Tree};
use crate::practice::{ExerciseKind, Grade, Instance, Mark};
use crate::sim::{Actor, Setup, Step};

impl App {
    /// Takes in what has been found, and starts whatever the exercise needs next.
    pub fn advance_the_exercise(&mut self) {
        // An exercise is about one plant, which can be edited once it is over.
        let world = &self.session.setup().world.clone();
        let is_another_plant =
            |own: &Arc<World>| !Arc::ptr_eq(own, world) && own.starting_at(0) != world.starting_at(0);
        self.session.exercise.take_if(|exercise| is_another_plant(&exercise.instance.world));
        match self.jobs.practice.poll(self.session.moment()) {
            Some(Ok(finding)) => {
                self.take_finding(finding);
                // A finding may have moved the run, and the last position's error must not count as a win.
                self.drop_stale_results();
            }
            Some(Err(cause)) => self.fail(format!("This can't be worked out: {cause}.")),
            None => {}
        }
        let Some(exercise) = self.session.exercise.as_ref().filter(|_| !self.jobs.practice.is_busy()) else { return };
        let (kind, is_open) = (exercise.kind, exercise.is_open());
        if kind == ExerciseKind::Stages && is_open && exercise.tree.is_none() {
            let instance = exercise.instance.clone();
            self.search(Box::new(move |limits| Tree::of(&instance, limits).map(Finding::Tree)));
        } else if kind == ExerciseKind::Neighbours
            && exercise.level.is_none()
            && !matches!(exercise.phase, Phase::Failed(_))
        {
            let Instance { world, window, .. } = exercise.instance.clone();
            self.search(Box::new(move |limits| Level::first_from(&world, window, &[], limits).map(Finding::Level)));
        } else if kind == ExerciseKind::Neighbours && is_open {
            let (played, has_erred) =
                (self.session.played_in(exercise), self.results.outlook().is_some_and(|own| own.status.is_error()));
            if has_erred && exercise.level.as_ref().is_some_and(|level| level.solution.is_ok()) {
                self.note_as_solved();
                self.leave_the_open_phase(Some(Phase::Won(played.len())));
            }
        } else if kind == ExerciseKind::Supervisor && is_open {
            self.take_the_neighbours_turn();
        }
    }

    fn take_finding(&mut self, finding: Finding) {
        let (moment, Some(exercise)) = (self.session.moment(), self.session.exercise.clone()) else { return };
        let Exercise { kind, setup, instance, .. } = &exercise;
        match finding {
            Finding::Tree(Some(tree)) => {
                let own = Exercise::of(*kind, setup, tree.instance.clone());
                self.pose(Exercise { tree: Some(Arc::new(tree)), stage: exercise.stage, ..own });
            }
            Finding::Tree(None) => self.fail(format!(
                "Even at N = 1 this tree has more than {} nodes, which is too many to label.",
                stages::MAX_NODES
            )),
            Finding::Level(level) if level.window == instance.window => {
                self.session.exercise = Some(Exercise { level: Some(level), ..exercise })
            }
            Finding::Level(level) => {
                let own = Exercise::of(*kind, setup, Instance { window: level.window, ..instance.clone() });
                self.pose(Exercise { level: Some(level), ..own });
            }
            Finding::Another(Some((kind, instance)), seed) => {
                self.pose(Exercise::of(kind, &Setup { seed, ..setup.clone() }, instance))
            }
            Finding::Another(None, _) => {
                self.inform("No other question of this kind was found on this plant.".to_owned())
            }
            Finding::Mark(mark) => self.take_mark(mark),
            Finding::Hint(way) => {
                self.session.exercise =
                    Some(Exercise { hint: Some((moment, self.hint_in_words(way.as_deref()))), ..exercise })
            }
            Finding::Call(call) => self.session.exercise = Some(Exercise { turn: Some((moment, call)), ..exercise }),
            Finding::CallWhileHolding(Some(call)) => self.take(Step::Event(call, Actor::Traffic)),
            Finding::CallWhileHolding(None) => {
                self.inform("Nothing can happen until you make a move. To hold for ever, end the shift.".to_owned())
            }
            Finding::Review(review) => self.take_review(review, instance.trace.len()),
        }
    }

    fn take_mark(&mut self, mark: Mark) {
        let Some(exercise) = &self.session.exercise else { return };
        let is_the_last_part = exercise.kind != ExerciseKind::Stages || exercise.stage == Stage::Action;
        if mark.grade == Grade::Right && is_the_last_part && exercise.is_right_so_far {
            self.note_as_solved();
        }
        let (mut exhibit, is_right) = (mark.exhibit.clone(), mark.grade == Grade::Right);
        self.leave_the_open_phase(Some(Phase::Marked(mark)));
        // A right answer needs no counterexample, and the page's text goes on from the position on show.
        exhibit.take_if(|_| is_right);
        let Some(exhibit) = exhibit else { return };
        let is_on_show = exhibit.trace == self.session.history().trace_at(self.session.cursor())
            && exhibit.window == self.session.setup().supervision.depth().map(u32::from);
        if is_on_show && self.session.world().initial_states().len() == 1 || !is_the_last_part {
            self.view.focus = exhibit.focus;
            self.start_preview(exhibit.line);
        } else {
            self.show(&exhibit);
        }
    }

    fn fail(&mut self, cause: String) {
        match self.session.exercise_under_way() {
            Some(_) => self.leave_the_open_phase(Some(Phase::Failed(cause))),
            None => self.report_failure(cause),
        }
    }
}
