//! What the search thread has found out about the position on show.

use super::key::{Finished, Key};
use super::strips::Strips;
use crate::base::{Event, Revision};
use crate::explain::advice::Remedy;
use crate::explain::count::Count;
use crate::explain::deciding_lines::DecidingLines;
use crate::explain::past_horizon::PastHorizon;
use crate::explain::whole_tree::WholeTree;
use crate::explain::why::Explanation;
use crate::plants::world::{Label, Situation, State, World};
use crate::sim::{Appraisal, Outlook, Risk};
use crate::supervisors::picture::{GraphPicture, MoveFate};
use crate::supervisors::{Decision, Descriptor};

pub struct Verdict {
    pub situation: Situation,
    pub outlook: Outlook,
    /// Where the supervisor thinks that the plant may be, if it can't be sure.
    pub estimate: Option<Vec<State>>,
    /// What is special to the supervisor.
    pub notes: Vec<String>,
}

#[derive(Clone)]
pub struct Reasons {
    pub situation: Situation,
    pub position: Option<Explanation>,
    pub moves: Vec<MoveReason>,
}

#[derive(Clone)]
pub struct MoveReason {
    pub event: Event,
    pub label: Label,
    pub is_enabled: bool,
    pub explanation: Explanation,
}

#[derive(Default)]
pub struct Remedies {
    pub advice: Option<String>,
    pub fix: Option<Fix>,
}

/// Something that ends the present error.
#[derive(Clone, Debug, PartialEq)]
pub enum Fix {
    Advised(Remedy),
    Rewind(Rewind),
    /// Starts the run again, with this window if the present one would fail there too.
    Reset {
        window: Option<u16>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rewind {
    pub tick: usize,
    pub event: Event,
    pub label: Label,
    /// The larger window that would have seen it coming, and that the rewind sets.
    pub window: Option<u16>,
}

/// The last tick's tree, while one of its branches grows into this tick's.
pub struct PreviousTree {
    pub whole_tree: WholeTree,
    pub branch: usize,
    pub since: f64,
}

impl PreviousTree {
    fn of(earlier: WholeTree, later: &WholeTree, world: &World, now: f64) -> Option<Self> {
        let leads_there = |&event: &Event| earlier.situation.after(world, event).as_ref() == Some(&later.situation);
        let event =
            world.listed_steps(earlier.situation.state()).into_iter().map(|(event, _)| event).find(leads_there)?;
        let branch = earlier.branch(event).filter(|_| earlier.zoom.path.is_empty())?;
        Some(Self { whole_tree: earlier, branch, since: now })
    }
}

pub enum Picture {
    Tree(DecidingLines),
    /// Algorithm 1 was asked for on a tree too large to draw. This is the largest window that would do.
    TooLarge(Option<u16>),
    Failed(String),
}

/// The picture of a supervisor that is not plain lookahead.
pub enum OwnPicture {
    Graph(GraphPicture),
    Estimates {
        caption: String,
        tables: Vec<EstimateTable>,
    },
    /// A sentence on why there is none.
    Missing(String),
}

/// As much of one estimate as fits in a table.
pub struct EstimateTable {
    pub title: String,
    pub moves: Vec<TableMove>,
    pub states: Vec<StateRow>,
    /// How many states have no row.
    pub more: usize,
}

pub struct TableMove {
    pub event: Event,
    pub words: String,
    /// This estimate's vote, unless it has no say.
    pub vote: Option<bool>,
    pub is_enabled: bool,
}

pub struct StateRow {
    pub situation: Situation,
    pub words: String,
    pub fates: Vec<MoveFate>,
}

pub struct Counts {
    pub whole: Count,
    /// The size of the subtree under each node of the deciding lines that has hidden children.
    pub folded: Vec<Option<Count>>,
}

/// What each algorithm examines to decide from scratch. `None` if that is more than [`budgets::WINDOW_COMPARISON`].
pub type WorkByAlgorithm = Vec<(&'static Descriptor, Option<u64>)>;

pub enum Report {
    Verdict(Box<Result<Verdict, String>>),
    Reasons(Box<Result<Reasons, String>>),
    WholeTree(WholeTree),
    PastHorizon(PastHorizon),
    OwnPicture(Situation, OwnPicture),
    SmallSize(Option<Count>),
    Appraisal(Result<(Situation, Appraisal), String>),
    Risk(Option<Risk>),
    Picture(Picture),
    Remedies(Remedies),
    Rival(Result<Decision, String>),
    Strips(Result<Strips, String>),
    Counts(Counts),
    WorkByAlgorithm(WorkByAlgorithm),
    Done,
}

/// The latest answer to one question. It stays on show after the question has changed, until the next answer replaces
/// it, so that nothing flickers.
pub struct Slot<T> {
    value: Option<T>,
    is_fresh: bool,
}

impl<T> Default for Slot<T> {
    fn default() -> Self {
        Self { value: None, is_fresh: false }
    }
}

impl<T> Slot<T> {
    pub fn shown(&self) -> Option<&T> {
        self.value.as_ref()
    }

    pub fn fresh(&self) -> Option<&T> {
        self.shown().filter(|_| self.is_fresh)
    }

    fn fill(&mut self, value: T) {
        *self = Self { value: Some(value), is_fresh: true };
    }

    fn expire(&mut self) {
        self.is_fresh = false;
    }
}

#[derive(Default)]
pub struct Results {
    /// The revision of the plant that all the results are about.
    pub revision: Revision,
    /// What the fresh results depend on.
    pub key: Option<Key>,
    pub verdict: Slot<Result<Verdict, String>>,
    pub reasons: Slot<Result<Reasons, String>>,
    pub whole_tree: Slot<WholeTree>,
    pub previous_tree: Option<PreviousTree>,
    pub past_horizon: Slot<PastHorizon>,
    /// The supervisor's own picture, with the situation that it is of.
    pub own_picture: Slot<(Situation, OwnPicture)>,
    /// The size of the whole tree, if it is small enough to be counted at once.
    pub small_size: Slot<Option<Count>>,
    pub appraisal: Slot<Result<(Situation, Appraisal), String>>,
    /// The risk of a breach within H ticks. `None` if it is too dear to work out.
    pub risk: Slot<Option<Risk>>,
    pub picture: Slot<Picture>,
    pub remedies: Slot<Remedies>,
    pub rival: Slot<Result<Decision, String>>,
    pub strips: Slot<Result<Strips, String>>,
    pub efforts: Slot<WorkByAlgorithm>,
    /// The counts of nodes, which are always those of the picture on show.
    pub counts: Option<Counts>,
    pub is_complete: bool,
    pub finished: Finished,
}

impl Results {
    pub fn receive(&mut self, report: Report, world: &World, now: f64) {
        match report {
            Report::WholeTree(whole_tree) => {
                if let Some(earlier) =
                    self.whole_tree.value.take_if(|earlier| earlier.situation != whole_tree.situation)
                {
                    self.previous_tree = PreviousTree::of(earlier, &whole_tree, world, now);
                }
                self.whole_tree.fill(whole_tree);
            }
            Report::PastHorizon(past_horizon) => self.past_horizon.fill(past_horizon),
            Report::OwnPicture(situation, picture) => self.own_picture.fill((situation, picture)),
            Report::SmallSize(size) => self.small_size.fill(size),
            Report::Appraisal(appraisal) => self.appraisal.fill(appraisal),
            Report::Risk(risk) => self.risk.fill(risk),
            Report::Verdict(verdict) => self.verdict.fill(*verdict),
            Report::Reasons(reasons) => self.reasons.fill(*reasons),
            Report::Picture(picture) => {
                self.picture.fill(picture);
                self.counts = None;
            }
            Report::Remedies(remedies) => self.remedies.fill(remedies),
            Report::Rival(decision) => self.rival.fill(decision),
            Report::Strips(strips) => {
                // Strips do not depend on N, so those that reach further stay.
                let is_no_news = |old: &mut Result<Strips, String>| {
                    old.as_ref().is_ok_and(|old| {
                        strips.as_ref().is_ok_and(|new| new.situation == old.situation && new.reach < old.reach)
                    })
                };
                let known = self.strips.value.take_if(is_no_news);
                self.strips.fill(known.unwrap_or(strips));
            }
            Report::Counts(counts) => self.counts = Some(counts),
            Report::WorkByAlgorithm(efforts) => self.efforts.fill(efforts),
            Report::Done => {
                self.is_complete = true;
                // A search that gave no verdict may have stopped anywhere.
                self.finished =
                    if self.outlook().is_some() { Finished::PositionAndPictures } else { Finished::Nothing };
            }
        }
    }

    /// Expires each result that `key` changes. Returns whether it differs at all, so that there is a new question.
    pub fn change_key(&mut self, key: Key) -> bool {
        let Some(old) = self.key.replace(key.clone()) else { return true };
        // A reason may lag by a moment, but not by a whole position.
        if old.moment != key.moment && self.reasons.fresh().is_none() {
            self.reasons = Slot::default();
        }
        if (old.moment, &old.setup, old.depth) != (key.moment, &key.setup, key.depth) {
            self.expire();
        }
        if old.picture != key.picture {
            self.whole_tree.expire();
            self.picture.expire();
            self.finished = self.finished.min(Finished::Position);
        }
        if old.rival != key.rival {
            self.rival.expire();
        }
        old != key
    }

    fn expire(&mut self) {
        self.finished = Finished::Nothing;
        self.verdict.expire();
        self.reasons.expire();
        self.whole_tree.expire();
        self.past_horizon.expire();
        self.own_picture.expire();
        self.small_size.expire();
        self.appraisal.expire();
        self.risk.expire();
        self.picture.expire();
        self.remedies.expire();
        self.rival.expire();
        self.strips.expire();
        self.efforts.expire();
    }

    /// The supervisor's answer to the present question.
    pub fn outlook(&self) -> Option<&Outlook> {
        Some(&self.verdict.fresh()?.as_ref().ok()?.outlook)
    }

    /// The supervisor's latest answer about `situation`, perhaps under settings that have just changed.
    pub fn verdict_on(&self, situation: &Situation) -> Option<&Verdict> {
        self.verdict.shown()?.as_ref().ok().filter(|verdict| verdict.situation == *situation)
    }

    pub fn reasons_on(&self, situation: &Situation) -> Option<&Reasons> {
        self.reasons.shown()?.as_ref().ok().filter(|reasons| reasons.situation == *situation)
    }

    pub fn lines(&self) -> Option<&DecidingLines> {
        if let Picture::Tree(lines) = self.picture.shown()? { Some(lines) } else { None }
    }
}
