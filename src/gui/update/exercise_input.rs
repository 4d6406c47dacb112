//! What clicks and keys mean while a question or a game is under way.

use super::app::App;
use crate::base::text::capitalised;
use crate::base::{Event, Plant};
use crate::gui::background::practice::Finding;
use crate::gui::state::dialog::{Dialog, Saving};
use crate::gui::state::editor::Editing;
use crate::gui::state::exercise::Exercise;
use crate::gui::state::message::Message;
use crate::practice::ExerciseKind::{self, Enabled, Neighbours, Supervisor, TraceToError};
use crate::practice::neighbours;
use crate::practice::shift::{self, Player};
use crate::scenario::link;
use crate::sim::{Actor, Step};

impl App {
    /// Takes the messages that play the exercise, refuses those that would change it or give it away, and returns the others.
    pub fn unless_the_exercise_takes(&mut self, message: Message) -> Option<Message> {
        let Some(exercise) = self.session.exercise_under_way() else { return Some(message) };
        let (kind, first_tick) = (exercise.kind, exercise.instance.trace.len());
        let is_played = kind.is_played();
        match message {
            Message::Focus(Some(event)) if kind == Enabled => self.pick_move(event),
            Message::Focus(Some(event)) if is_played && (kind != Neighbours || self.neighbours_may_pick(event)) => {
                self.play(kind, event)
            }
            Message::Fire(event) if is_played => self.play(kind, event),
            Message::Fire(event) if kind == Enabled && self.session.world().is_controllable(event) => {
                self.pick_move(event)
            }
            Message::Step if kind == Neighbours => return Some(message),
            Message::Step if kind == Supervisor => self.hold_every_move(),
            Message::Seek(tick) if is_played && kind != Supervisor => {
                self.carry_out(Message::Seek(tick.max(first_tick)));
                self.session.branch();
            }
            Message::Reset => self.pose(exercise.afresh()),
            Message::EnterTrace(text) if kind == TraceToError && !link::is_one(&text) => self.enter_answer(&text),
            _ if leaves_it_alone(&message) => return Some(message),
            _ if kind.is_a_game() => {
                self.inform("That is no part of this game. Finish it first, or leave it with ✕.".to_owned())
            }
            _ => self.inform("That would change the question. Answer it first, or leave it with ✕.".to_owned()),
        }
        None
    }

    fn neighbours_may_pick(&self, event: Event) -> bool {
        neighbours::player_picks_the_moves(self.session.world())
            && self.results.outlook().is_some_and(|own| own.enables(event))
    }

    fn pick_move(&mut self, event: Event) {
        if let Some(Exercise { picks, .. }) = &mut self.session.exercise
            && !picks.moves.remove(&event)
        {
            picks.moves.insert(event);
        }
    }

    fn play(&mut self, kind: ExerciseKind, event: Event) {
        let (world, situation) = (self.session.world(), self.session.situation());
        let is_a_change = world.after_change(situation.state(), event).is_some();
        let is_a_move = world.is_controllable(event);
        match kind {
            _ if is_a_change => self.inform("The plant does not change during an exercise.".to_owned()),
            Neighbours if is_a_move && !self.neighbours_may_pick(event) => {
                self.inform("You can't make that move.".to_owned())
            }
            Supervisor if !is_a_move => {
                self.inform("You only make the moves. The other events come unasked.".to_owned())
            }
            _ if !world.is_legal(situation.state()) => {
                self.inform("A rule has been broken, so nothing can follow.".to_owned())
            }
            _ if self.is_the_players_turn() => self.fire(event),
            _ => {}
        }
    }

    /// Whether the game has nothing to do before the player's next event.
    fn is_the_players_turn(&self) -> bool {
        self.session.exercise.as_ref().is_some_and(|exercise| match exercise.kind {
            Supervisor => exercise.turn == Some((self.session.moment(), None)),
            Neighbours => exercise.level.is_some() && self.playback.steps_owed == 0,
            _ => true,
        })
    }

    fn hold_every_move(&mut self) {
        let Some(exercise) = self.session.exercise.as_ref().filter(|_| self.is_the_players_turn()) else { return };
        let (present, seed) = (self.session.present_of(exercise), exercise.setup.seed);
        self.search(Box::new(move |limits| {
            shift::call(&present, Player::Holds, seed, limits).map(Finding::CallWhileHolding)
        }));
    }

    /// Makes a typed trace the answer so far. It begins at the question's position.
    fn enter_answer(&mut self, text: &str) {
        let Some(exercise) = &self.session.exercise else { return };
        match self.session.world().read_trace_through_a_breach(exercise.instance.situation(), text) {
            Ok(read) => {
                self.files.dialog = None;
                self.pose(exercise.afresh());
                let breach = read.breach.map(|breach| breach.event);
                read.legal.into_iter().chain(breach).for_each(|event| self.take(Step::Event(event, Actor::User)));
            }
            Err(error) => self.file_failed(capitalised(&format!("{error}."))),
        }
    }
}

/// Whether `message` neither changes an exercise nor gives it away. One that opens something else ends it.
fn leaves_it_alone(message: &Message) -> bool {
    match message {
        Message::Dialog(Some(Dialog::Save(saving, _))) => !matches!(saving, Saving::Figure(..) | Saving::TreeDot),
        Message::Editing(editing) => matches!(editing, Editing::Discard | Editing::Recover | Editing::DiscardRecovered),
        Message::EnterTrace(text) => link::is_one(text),
        other => matches!(
            other,
            Message::Practising(_)
                | Message::Restore
                | Message::CopyTrace
                | Message::Page(_)
                | Message::CloseLesson
                | Message::Focus(_)
                | Message::Hover(_)
                | Message::PlayLine(_)
                | Message::ShowStep(_)
                | Message::StopLine
                | Message::Zoom(_)
                | Message::Rows(_)
                | Message::Pane(..)
                | Message::Card(_)
                | Message::Group(_)
                | Message::Present(_)
                | Message::Columns(_)
                | Message::Camera(_)
                | Message::PlantZoom(_)
                | Message::CountExactly
                | Message::Preferences(_)
                | Message::DismissNotice
                | Message::Open(_)
                | Message::OpenBundled(_)
                | Message::Save(..)
                | Message::Dialog(_)
                | Message::Browse
                | Message::MakeLink(_)
                | Message::CopyLink
                | Message::Quit
        ),
    }
}
