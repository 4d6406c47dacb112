//! The position on show and what is known about it: what nearly every view reads.

use std::collections::BTreeSet;

use super::editor::EditorView;
use super::exercise::Exercise;
use super::playback::{Dispatch, Playback};
use super::preferences::Preferences;
use super::session::Session;
use super::view_state::{Hover, Pane, Preview, Tab, TreeView, ViewState};
use crate::base::{Attitude, Event, Goal, Plant};
use crate::explain::past_horizon::PastHorizon;
use crate::gui::background::diagnosis::Diagnosis;
use crate::gui::background::results::{Reasons, Results};
use crate::gui::background::topic::Topic;
use crate::plants::airspace::roster::Aircraft;
use crate::plants::violation::Violation;
use crate::plants::world::{Situation, Waits};
use crate::practice::stages::Tree;
use crate::scenario::drawing::Draft;
use crate::sim::{Actor, Dispatcher, Status, Step};

#[derive(Clone, Copy)]
pub struct ViewContext<'a> {
    pub session: &'a Session,
    pub results: &'a Results,
    pub view: &'a ViewState,
    pub playback: &'a Playback,
    pub preferences: Preferences,
    /// How far things have moved from the last tick's places, from 0 to 1.
    pub animation_progress: f32,
    /// How far the tree has grown from a branch of the last one, from 0 to 1.
    pub growth_progress: f32,
    /// How far the ghosts have flown the line of the move that the user has chosen, from 0 to 1.
    pub ghost_progress: f32,
    /// The states examined so far, once the present search has been going for long enough to mention.
    pub slow_search: Option<u64>,
    /// What is known about the requirements and the guards, once something has asked.
    pub diagnosis: Option<&'a Diagnosis>,
}

impl<'a> ViewContext<'a> {
    /// The situation on show: the step of the line being played, or else the run's own.
    pub fn situation(&self) -> &'a Situation {
        self.view.preview.as_ref().map_or(self.session.situation(), |preview| &preview.situations[preview.step])
    }

    /// The events that are known never to happen under the offline supervisor.
    pub fn dead_events(&self) -> &'a [Event] {
        self.diagnosis.map_or(&[], Diagnosis::dead_events)
    }

    /// What is being explained about the run's own position.
    pub fn topic(&self) -> Option<Topic<'a>> {
        self.topic_of(self.results.reasons_on(self.session.situation())?)
    }

    pub fn topic_of(&self, reasons: &'a Reasons) -> Option<Topic<'a>> {
        Topic::of(reasons, self.past_horizon_on(&reasons.situation), self.view.focus)
    }

    /// What the supervisor in charge can't see from `situation`, if that is known and is to be shown.
    pub fn past_horizon_on(&self, situation: &Situation) -> Option<&'a PastHorizon> {
        let is_wanted =
            self.session.shows().has_the_horizon() && self.session.setup().supervision.kind().is_plain_lookahead();
        self.results
            .past_horizon
            .shown()
            .filter(|past| is_wanted && past.situation == *situation && past.window == self.view.depth)
    }

    /// The move that lights up everywhere: the one under the pointer, or else the one that is being explained.
    pub fn lit_move(&self) -> Option<Event> {
        match self.view.hover {
            Hover::Branch(event) => Some(event),
            Hover::Nothing | Hover::Future(..) => self.topic()?.event().filter(|_| self.session.shows().has_reasons()),
        }
    }

    /// The one of an aircraft's moves that its tag and its strip are about: the one that is being explained, or else
    /// the most direct that is enabled, or else the most direct.
    pub fn next_move(&self, situation: &Situation, aircraft: Aircraft) -> Option<Event> {
        let (verdict, topic) = (self.results.verdict_on(situation), self.topic().and_then(|topic| topic.event()));
        let is_enabled = |event| verdict.is_some_and(|verdict| verdict.outlook.enables(event));
        let moves = aircraft.onward(self.session.world().chart()?).iter().map(|step| step.event);
        moves.min_by_key(|&event| (Some(event) != topic, !is_enabled(event)))
    }

    /// The active moves of the run's own position, in an order that says nothing of their verdicts.
    pub fn moves_to_judge(&self) -> Vec<Event> {
        let world = self.session.world();
        let active = world.listed_steps(self.session.situation().state()).into_iter().map(|(event, _)| event);
        BTreeSet::from_iter(active.filter(|&event| world.is_controllable(event))).into_iter().collect()
    }

    /// Whether the user has picked this move as enabled, in answer to a question.
    pub fn is_picked(&self, event: Event) -> bool {
        self.session.exercise.as_ref().is_some_and(|exercise| exercise.picks.moves.contains(&event))
    }

    /// The tree that a question asks about, for as long as the run and its settings are the question's.
    pub fn tree_to_label(&self) -> Option<(&'a Exercise, &'a Tree)> {
        let (session, exercise) = (self.session, self.session.exercise.as_ref()?);
        let is_on_show = || {
            *session.setup() == exercise.setup
                && (self.view.tab, self.view.tree_view) == (Tab::Tree, TreeView::Whole)
                && session.history().trace_at(session.cursor()) == exercise.instance.trace
        };
        Some((exercise, exercise.tree.as_deref()?)).filter(|_| exercise.is_under_way() || is_on_show())
    }

    /// The drawing and the editor's view of it, while the editor is on show. A line being played takes its place.
    pub fn editing(&self) -> Option<(&'a Draft, &'a EditorView)> {
        self.session.draft.as_ref().zip(self.view.editor.as_ref()).filter(|_| self.view.preview.is_none())
    }

    /// Whether the picture on show is that of a supervisor which is not plain lookahead.
    pub fn shows_its_own_picture(&self) -> bool {
        let is_chosen = self.view.tree_view == TreeView::Whole && self.view.stage.is_none();
        is_chosen && !self.session.setup().supervision.kind().is_plain_lookahead()
    }

    /// The attitudes for which the whole tree is drawn. The first lessons have only the one in charge.
    pub fn copies(&self) -> &'static [Attitude] {
        if self.session.shows().has_everything() { &Attitude::BOTH } else { self.copies_for_comparison() }
    }

    /// The one attitude whose tree stands beside another supervisor's picture.
    pub fn copies_for_comparison(&self) -> &'static [Attitude] {
        match self.session.setup().supervision.settings().attitude() {
            Attitude::Optimistic => &[Attitude::Optimistic],
            Attitude::Conservative => &[Attitude::Conservative],
        }
    }

    /// How long each part has waited, where that matters: under the orbital goal, or with a dispatcher that plans.
    pub fn waits(&self) -> Option<&'a Waits> {
        let setup = self.session.setup();
        let matter = setup.world.goal() == Goal::Orbital || setup.dispatching.dispatcher != Dispatcher::Urgent;
        matter.then(|| &self.situation().waits)
    }

    /// Whether the strips are on show. Unasked, they leave their room to a lesson, a lecture or a zoomed airspace.
    pub fn has_strips(&self, context: &egui::Context) -> bool {
        let has_room = context.zoom_factor() <= 1.0
            && ((self.session.lesson().is_empty() && self.session.exercise.is_none())
                || context.content_rect().height() >= 880.0);
        let is_usual =
            self.session.world().chart().is_some() && self.session.shows().has_everything() && !self.view.is_presenting;
        self.view.is_open(Pane::Strips, is_usual && has_room) && self.session.exercise_under_way().is_none()
    }

    /// Whether manual mode is waiting for the user to choose a move.
    pub fn awaits_the_user(&self) -> bool {
        let is_a_choice = |step| matches!(step, Step::Event(_, Actor::Dispatcher | Actor::Fallback));
        self.playback.dispatch == Dispatch::Manual
            && !self.session.can_replay()
            && self
                .results
                .outlook()
                .is_some_and(|outlook| is_a_choice(outlook.next) || outlook.status == Status::Gridlock)
    }

    /// The situation before the breach that is on show, and the event that broke the rule. `None` if no breach is on
    /// show.
    pub fn before_breach(&self) -> Option<(Situation, Event)> {
        let session = &self.session;
        if session.world().is_legal(self.situation().state()) {
            return None;
        }
        match &self.view.preview {
            Some(Preview { situations, events, step, .. }) => {
                step.checked_sub(1).map(|last| (situations[last].clone(), events[last]))
            }
            None => {
                session.last_step()?.event().map(|event| (session.history().situation_at(session.cursor() - 1), event))
            }
        }
    }

    pub fn breach(&self) -> Option<Violation> {
        self.before_breach().and_then(|(before, event)| self.session.world().breach(&before, event))
    }

    /// What to show in red: a breach, the trap that a line being played has reached, or what an error puts at risk.
    pub fn at_risk(&self) -> Option<Violation> {
        let situation = self.situation();
        if self.view.preview.is_some() {
            return self.breach().or_else(|| self.session.world().trap(situation));
        }
        let is_in_error = self.results.verdict_on(situation).is_some_and(|verdict| verdict.outlook.status.is_error());
        let threat =
            || Some(self.results.reasons_on(situation).filter(|_| is_in_error)?.position.as_ref()?.at_risk.clone());
        self.breach().or_else(threat)
    }

    /// The tick of the last incident before the one on show.
    pub fn incident_before(&self) -> Option<usize> {
        let incidents = self.session.history().incidents();
        Some(incidents[..incidents.partition_point(|&(tick, _)| tick < self.session.cursor())].last()?.0)
    }

    pub fn incident_after(&self) -> Option<usize> {
        let incidents = self.session.history().incidents();
        Some(incidents.get(incidents.partition_point(|&(tick, _)| tick <= self.session.cursor()))?.0)
    }
}
