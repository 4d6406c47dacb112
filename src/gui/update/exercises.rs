//! Posing a question or a game, marking it, and taking the other side's turns.

use std::sync::Arc;

use super::app::App;
use crate::base::text::counted;
use crate::base::{Event, Plant};
use crate::explain::stage::Stage;
use crate::gui::background::practice::{Finding, Search};
use crate::gui::state::exercise::{Exercise, Phase, Picks, Practising};
use crate::gui::state::message::Message;
use crate::gui::state::view_state::Pane;
use crate::plants::world::World;
use crate::practice::least_window::Key;
use crate::practice::neighbours::{self, Level};
use crate::practice::shift::{self, Player, Review};
use crate::practice::stages::{self, Tree};
use crate::practice::{ExerciseKind, Grade, Instance, Mark, another, enabled, to_an_error};
use crate::sim::{Actor, Outlook, Setup, Step};

/// How long the neighbours wait after an event, so that it can be seen to happen.
const SECONDS_BEFORE_A_CALL: f64 = 0.7;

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
        let own = setup.supervision.kind();
        // Restore brings back the user's own run, and not an earlier exercise.
        if session.exercise.is_none() {
            self.keep_for_restoring();
        }
        self.session.close_the_lesson();
        self.pose(Exercise::of(kind, &setup, Instance::of(kind, &setup, &trace, Some(depth))));
        if !own.is_plain_lookahead() {
            self.inform(format!(
                "Exercises are about plain lookahead, which takes the place of “{}”. More ▸ Restore brings that back.",
                own.title
            ));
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

    fn find_a_hint(&mut self) {
        let Some(exercise) = &self.session.exercise else { return };
        let present = self.session.present_of(exercise);
        self.search(Box::new(move |limits| neighbours::hint(&present, limits).map(Finding::Hint)));
    }

    fn review(&mut self) {
        let Some(exercise) = &self.session.exercise else { return };
        let (instance, played) = (exercise.instance.clone(), self.session.played_in(exercise));
        self.search(Box::new(move |limits| shift::review(&instance, &played, limits).map(Finding::Review)));
    }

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

    /// When the neighbours of “be the supervisor” send what they are about to.
    pub fn next_call_at(&self) -> Option<f64> {
        let (_, call) =
            self.session.exercise_under_way()?.turn.filter(|&(moment, _)| moment == self.session.moment())?;
        call.map(|_| self.playback.last_tick_at + if self.preferences.has_motion { SECONDS_BEFORE_A_CALL } else { 0.0 })
    }

    fn take_the_neighbours_turn(&mut self) {
        let (session, Some(exercise)) = (&self.session, &self.session.exercise) else { return };
        let is_stuck = || session.world().listed_steps(session.situation().state()).is_empty();
        match exercise.turn.filter(|&(moment, _)| moment == session.moment()) {
            Some((_, Some(call))) if self.next_call_at().is_some_and(|at| at <= self.now) => {
                self.take(Step::Event(call, Actor::Traffic))
            }
            Some(_) => {}
            None if session.played_in(exercise).len() >= shift::EVENTS || is_stuck() => self.review(),
            None => {
                let (present, seed) = (session.present_of(exercise), exercise.setup.seed);
                self.search(Box::new(move |limits| {
                    shift::call(&present, Player::MayMove, seed, limits).map(Finding::Call)
                }));
            }
        }
    }

    /// Takes a Step that is owed in “be the neighbours”, now that the supervisor's answer is `outlook`.
    pub fn step_in_the_game(&mut self, outlook: &Outlook) {
        if self.playback.steps_owed == 0 || self.session.exercise.as_ref().is_none_or(|own| own.level.is_none()) {
            return;
        }
        self.playback.steps_owed -= 1;
        let enabled = Vec::from_iter(outlook.moves.iter().copied().filter(|&event| outlook.enables(event)));
        match neighbours::next_moves(self.session.world(), self.session.situation().state(), enabled).first().copied() {
            Some(event) => self.take(Step::Event(event, Actor::Dispatcher)),
            None => self
                .inform("No move is enabled, so the dispatcher has none to make. Send something, or undo.".to_owned()),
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

    fn hint_in_words(&self, way: Option<&[Event]>) -> String {
        let (world, situation) = (self.session.world(), self.session.situation());
        let Some(way @ [next, ..]) = way else { return "It can't be won from here. Undo, or begin again.".to_owned() };
        let (label, rest) = (world.label(situation, *next), counted(way.len(), "event"));
        match world.is_controllable(*next) {
            true if neighbours::player_picks_the_moves(world) => {
                format!("Click “{}”. It can be won in {rest} from here.", label.full())
            }
            true => format!("Send nothing, and press Step. It can be won in {rest} from here."),
            false => format!("Send “{}”. It can be won in {rest} from here.", label.full()),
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

    fn take_review(&mut self, review: Review, first_tick: usize) {
        if review.slip.is_none() && self.session.cursor() >= first_tick + shift::EVENTS {
            self.note_as_solved();
        }
        self.leave_the_open_phase(Some(Phase::Reviewed(review)));
        self.view.panes.insert(Pane::Timeline, true);
        self.show_the_slip();
    }

    fn show_the_slip(&mut self) {
        if let Some((tick, slip)) = self.session.slip() {
            self.carry_out(Message::Seek(tick));
            self.set_window(slip.window);
            self.carry_out(Message::Focus(Some(slip.event)));
        }
    }

    fn fail(&mut self, cause: String) {
        match self.session.exercise_under_way() {
            Some(_) => self.leave_the_open_phase(Some(Phase::Failed(cause))),
            None => self.report_failure(cause),
        }
    }

    /// Puts the exercise in the `next` phase, or removes it if there is none. Once it is over, the page shows what it was hiding.
    fn leave_the_open_phase(&mut self, next: Option<Phase>) {
        let was_under_way = self.session.exercise_under_way().is_some();
        self.session.exercise =
            self.session.exercise.take().zip(next).map(|(exercise, phase)| Exercise { phase, ..exercise });
        (self.jobs.practice, self.notice, self.playback.steps_owed) = Default::default();
        if was_under_way && self.session.exercise_under_way().is_none() {
            self.show_what_the_page_shows();
        }
        self.links.note_a_change(self.now);
    }

    fn note_as_solved(&mut self) {
        if let Some(page) = self.session.open_page().filter(|page| page.ask.is_some()) {
            self.progress.add(self.session.title(), page.index);
        }
    }
}
