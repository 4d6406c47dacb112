//! The supervisors of the lookahead tree, following a run.

use super::oracle::Oracle;
use super::projected::note_on_endless_events;
use super::recursive::Recursive;
use super::tree::Tree;
use super::vlp::Vlp;
use crate::base::{Attitude, Cost, Event, Limits, Plant, Position, SearchError, Window};
use crate::supervisors::decision::{Decision, Subject};
use crate::supervisors::evidence::{Evidence, Reason};
use crate::supervisors::supervise::Supervise;
use crate::supervisors::supervisor::Supervisor;

/// Limited lookahead with one attitude and one window. Its evidence is best play in the tree that it decided on.
pub struct Lookahead<P: Plant> {
    attitude: Attitude,
    window: Window,
    position: Position<P::State>,
    /// The search, whose records give the evidence. Algorithms 1 and 2 keep no records, but label the same tree alike.
    vlp: Vlp<P>,
    literal: Option<Literal<P>>,
    /// The decision in force, and the window at which it was reached.
    decided: Option<(Decision, u16)>,
}

enum Literal<P: Plant> {
    Tree,
    Recursive(Recursive<P>),
}

impl<P: Plant> Lookahead<P> {
    /// A supervisor that decides by [`Vlp`], at the plant's start.
    pub fn new(plant: &P, attitude: Attitude, window: Window) -> Self {
        let position = Position::start(plant);
        Self { attitude, window, position, vlp: Vlp::default(), literal: None, decided: None }
    }

    /// Decides by [`Tree`] instead.
    #[must_use]
    pub fn by_tree(self) -> Self {
        Self { literal: Some(Literal::Tree), ..self }
    }

    /// Decides by [`Recursive`] instead.
    #[must_use]
    pub fn by_layers(self) -> Self {
        Self { literal: Some(Literal::Recursive(Recursive::default())), ..self }
    }

    /// Keeps about `bytes` of records at most.
    #[must_use]
    pub fn with_memory_cap(self, bytes: usize) -> Self {
        Self { vlp: Vlp::with_memory_cap(bytes), ..self }
    }

    fn decide_afresh(&mut self, plant: &P, limits: &Limits) -> Result<(Decision, u16), SearchError> {
        let &mut Self { attitude, window, ref position, .. } = self;
        let decision = match &mut self.literal {
            None => return self.vlp.decide_and_depth(plant, position, attitude, window, limits),
            Some(Literal::Tree) => Tree.decide(plant, position, attitude, window, limits)?,
            Some(Literal::Recursive(recursive)) => {
                recursive.decide_on_same_plant(plant, position, attitude, window, limits)?
            }
        };
        Ok((decision, window.events().ok_or(SearchError::NeedsBoundedWindow)?))
    }
}

impl<P: Plant> Supervise<P> for Lookahead<P> {
    fn reset(&mut self, plant: &P) {
        self.vlp.forget_if_anonymous(plant);
        if let Some(Literal::Recursive(recursive)) = &mut self.literal {
            recursive.forget_if_anonymous(plant);
        }
        self.restart(plant);
    }

    fn restart(&mut self, plant: &P) {
        self.jump_to(&Position::start(plant));
    }

    fn observe(&mut self, plant: &P, event: Event, _: &Limits) -> Result<(), SearchError> {
        self.decided = None;
        self.position.advance(plant, event)
    }

    fn decide(&mut self, plant: &P, limits: &Limits) -> Result<Decision, SearchError> {
        let decided = self.decide_afresh(plant, limits)?;
        Ok(self.decided.insert(decided).0.clone())
    }

    fn evidence(&mut self, plant: &P, subject: Subject, limits: &Limits) -> Result<Evidence<P::State>, SearchError> {
        let (decision, n) = match self.decided.clone() {
            Some(decided) => decided,
            None => self.decide_afresh(plant, limits)?,
        };
        let first = subject.event();
        let state = self.position.state_after(plant, first)?;
        let levels = n - u16::from(first.is_some());
        let mut oracle = Oracle { plant, vlp: &mut self.vlp, limits };
        let cost = oracle.cost(&state, levels)?;
        if first.is_some() && decision.error.is_some() && cost != Cost::Infinite {
            return Ok(Evidence::new(Reason::PositionInError));
        }
        let reason = match (cost, self.attitude) {
            (Cost::Infinite, _) => Reason::ProvablyLoses,
            (Cost::Zero, _) => Reason::ProvedSafe,
            (Cost::Undecided, Attitude::Optimistic) => Reason::NotProvedToLose,
            (Cost::Undecided, Attitude::Conservative) => Reason::NotProvedSafe,
        };
        let levels = if cost == Cost::Infinite { oracle.lost_at(&state, levels)?.unwrap_or(levels) } else { levels };
        Ok(Evidence::new(reason).with_line(oracle.line(&state, levels)?.after(first)).within(Some(n)))
    }

    fn notes(&self, plant: &P) -> Vec<String> {
        note_on_endless_events(plant, self.position.state()).into_iter().map(str::to_owned).collect()
    }

    fn jump_to(&mut self, position: &Position<P::State>) -> bool {
        self.position = position.clone();
        self.decided = None;
        true
    }

    fn retune(&mut self, attitude: Attitude, window: Window) -> bool {
        self.attitude = attitude;
        self.window = window;
        self.decided = None;
        true
    }
}
