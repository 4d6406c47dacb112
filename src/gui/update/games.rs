//! The other side's turns in the two games, their hints, and the review of a shift.

use super::app::App;
use crate::base::Event;
use crate::base::text::counted;
use crate::gui::background::practice::Finding;
use crate::gui::state::exercise::Phase;
use crate::gui::state::message::Message;
use crate::gui::state::view_state::Pane;
use crate::practice::neighbours;
use crate::practice::shift::{self, Player, Review};
use crate::sim::{Actor, Outlook, Step};

/// How long the neighbours wait after an event, so that it can be seen to happen.
const SECONDS_BEFORE_A_CALL: f64 = 0.7;

impl App {
    /// When the neighbours of “be the supervisor” send what they are about to.
    pub fn next_call_at(&self) -> Option<f64> {
        let (_, call) =
            self.session.exercise_under_way()?.turn.filter(|&(moment, _)| moment == self.session.moment())?;
        call.map(|_| self.playback.last_tick_at + if self.preferences.has_motion { SECONDS_BEFORE_A_CALL } else { 0.0 })
    }

    pub(super) fn take_the_neighbours_turn(&mut self) {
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

    pub(super) fn find_a_hint(&mut self) {
        let Some(exercise) = &self.session.exercise else { return };
        let present = self.session.present_of(exercise);
        self.search(Box::new(move |limits| neighbours::hint(&present, limits).map(Finding::Hint)));
    }

    pub(super) fn review(&mut self) {
        let Some(exercise) = &self.session.exercise else { return };
        let (instance, played) = (exercise.instance.clone(), self.session.played_in(exercise));
        self.search(Box::new(move |limits| shift::review(&instance, &played, limits).map(Finding::Review)));
    }

    pub(super) fn hint_in_words(&self, way: Option<&[Event]>) -> String {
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

    pub(super) fn take_review(&mut self, review: Review, first_tick: usize) {
        if review.slip.is_none() && self.session.cursor() >= first_tick + shift::EVENTS {
            self.note_as_solved();
        }
        self.leave_the_open_phase(Some(Phase::Reviewed(review)));
        self.view.panes.insert(Pane::Timeline, true);
        self.show_the_slip();
    }

    pub(super) fn show_the_slip(&mut self) {
        if let Some((tick, slip)) = self.session.slip() {
            self.carry_out(Message::Seek(tick));
            self.set_window(slip.window);
            self.carry_out(Message::Focus(Some(slip.event)));
        }
    }
}
