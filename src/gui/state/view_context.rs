//! The position on show and what is known about it: what nearly every view reads.

use super::editor::EditorView;
use super::playback::{Dispatch, Playback};
use super::session::Session;
use super::view_state::{Preview, TreeView, ViewState};
use crate::base::{Attitude, Event, Goal, Plant};
use crate::gui::background::results::Results;
use crate::plants::violation::Violation;
use crate::plants::world::{Situation, Waits};
use crate::scenario::drawing::Draft;
use crate::sim::{Actor, Dispatcher, Status, Step};

#[derive(Clone, Copy)]
pub struct ViewContext<'a> {
    pub session: &'a Session,
    pub results: &'a Results,
    pub view: &'a ViewState,
    pub playback: &'a Playback,
    /// How far things have moved from the last tick's places, from 0 to 1.
    pub animation_progress: f32,
    /// How far the tree has grown from a branch of the last one, from 0 to 1.
    pub growth_progress: f32,
    /// The states examined so far, once the present search has been going for long enough to mention.
    pub slow_search: Option<u64>,
}

impl<'a> ViewContext<'a> {
    /// The situation on show: the step of the line being played, or else the run's own.
    pub fn situation(&self) -> &'a Situation {
        self.view.preview.as_ref().map_or(self.session.situation(), |preview| &preview.situations[preview.step])
    }

    /// The drawing and the editor's view of it, while the editor is on show. A line being played takes its place.
    pub fn editing(&self) -> Option<(&'a Draft, &'a EditorView)> {
        self.session.draft.as_ref().zip(self.view.editor.as_ref()).filter(|_| self.view.preview.is_none())
    }

    /// Whether the picture on show is that of a supervisor which is not plain lookahead.
    pub fn shows_its_own_picture(&self) -> bool {
        let is_chosen =
            self.view.is_presenting || (self.view.tree_view == TreeView::Whole && self.view.stage.is_none());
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
