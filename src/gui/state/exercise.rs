//! The question or the game that is under way, and what the user can do in one.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::base::{Event, Revision, Window};
use crate::explain::stage::Stage;
use crate::practice::neighbours::Level;
use crate::practice::shift::Review;
use crate::practice::stages::Tree;
use crate::practice::{ExerciseKind, Grade, Instance, Mark};
use crate::scenario::{ExerciseBookmark, Page};
use crate::sim::Setup;
use crate::supervisors::{SupervisorSettings, VLP};

pub enum Practising {
    /// Begins an exercise about the position on show.
    Begin(ExerciseKind),
    PickNode(usize),
    PickWindow(u32),
    Check,
    /// Answers that there is no such window, or no such trace.
    SayNone,
    ShowTheKey,
    NextStage,
    Another,
    Hint,
    NextLevel,
    EndTheShift,
    /// Goes to the first move of the shift that lost, under the window that sees it.
    ShowTheSlip,
    Leave,
}

#[derive(Clone)]
pub struct Exercise {
    pub kind: ExerciseKind,
    pub instance: Instance,
    /// The settings under which the instance is run.
    pub setup: Setup,
    pub phase: Phase,
    /// The stage of Algorithm 1 that is being asked about.
    pub stage: Stage,
    /// Whether each earlier stage was labelled rightly.
    pub is_right_so_far: bool,
    pub picks: Picks,
    /// The tree to label, once it has been worked out.
    pub tree: Option<Arc<Tree>>,
    /// The level of “be the neighbours”, once it has been worked out.
    pub level: Option<Level>,
    /// The hint, with the moment that it is for.
    pub hint: Option<(Revision, String)>,
    /// The moment at which the neighbours of “be the supervisor” last had their turn, and what they are about to send.
    pub turn: Option<(Revision, Option<Event>)>,
}

/// The answer so far.
#[derive(Clone, Default)]
pub struct Picks {
    pub moves: BTreeSet<Event>,
    pub nodes: BTreeSet<usize>,
    pub window: u32,
}

#[derive(Clone)]
pub enum Phase {
    Open,
    Marked(Mark),
    /// A level has been won, in so many events.
    Won(usize),
    Reviewed(Review),
    /// It was answered before a reload.
    Answered,
    /// It can't be worked out, for this cause.
    Failed(String),
}

impl Exercise {
    /// `setup` gives the settings that are not the supervisor's.
    pub fn of(kind: ExerciseKind, setup: &Setup, instance: Instance) -> Self {
        let plain = SupervisorSettings::of_kind(&VLP).with_attitude(instance.attitude);
        let supervision = setup.supervision.with(&plain.with_window(Window::clamped(instance.window)));
        Self {
            kind,
            instance,
            setup: Setup { supervision, ..setup.clone() },
            phase: Phase::Open,
            stage: Stage::Legality,
            is_right_so_far: true,
            picks: Picks { window: 1, ..Picks::default() },
            tree: None,
            level: None,
            hint: None,
            turn: None,
        }
    }

    /// The same exercise with nothing answered.
    pub fn afresh(&self) -> Self {
        Self {
            tree: self.tree.clone(),
            level: self.level.clone(),
            ..Self::of(self.kind, &self.setup, self.instance.clone())
        }
    }

    /// Whether it is the one that `page` asks, and not another like it.
    pub fn is_that_of(&self, page: &Page) -> bool {
        page.ask == Some(self.kind) && page.opening == self.instance.trace && page.setup.seed == self.setup.seed
    }

    pub fn is_open(&self) -> bool {
        matches!(self.phase, Phase::Open)
    }

    /// Whether anything is still to be answered or played. Until then the settings are locked.
    pub fn is_under_way(&self) -> bool {
        let has_a_next_stage = self.kind == ExerciseKind::Stages && self.stage != Stage::Action;
        self.is_open() || (has_a_next_stage && matches!(self.phase, Phase::Marked(_)))
    }

    pub fn hides_the_verdicts(&self) -> bool {
        self.is_under_way() && self.kind != ExerciseKind::Neighbours
    }

    /// Whether the answer that has been marked is wrong about this node of the tree.
    pub fn is_wrong_about(&self, node: usize) -> bool {
        let is_wrong = matches!(&self.phase, Phase::Marked(mark) if mark.grade == Grade::Wrong);
        is_wrong
            && self
                .tree
                .as_ref()
                .is_some_and(|tree| tree.key(self.stage).contains(&node) != self.picks.nodes.contains(&node))
    }

    pub fn bookmark(&self) -> ExerciseBookmark {
        let earlier = if self.kind == ExerciseKind::Stages { self.stage as usize - 1 } else { 0 };
        let is_answered = !matches!(self.phase, Phase::Open | Phase::Failed(_));
        ExerciseBookmark { kind: self.kind, answered: earlier + usize::from(is_answered) }
    }

    /// Goes on after the first `answered` parts. Only the tree to label has more than one.
    pub fn skip(&mut self, answered: usize) {
        match Stage::ALL.get(answered.saturating_add(1)).filter(|_| self.kind == ExerciseKind::Stages) {
            Some(&stage) => self.stage = stage,
            None if answered > 0 => (self.phase, self.stage) = (Phase::Answered, Stage::Action),
            None => {}
        }
    }
}

/// What to tell a user whose supervisor is not the one that exercises use, as a clause.
pub fn replacement_notice(setup: &Setup) -> Option<String> {
    let own = setup.supervision.kind();
    (!own.is_plain_lookahead())
        .then(|| format!("exercises are about plain lookahead, which takes the place of “{}”", own.title))
}
