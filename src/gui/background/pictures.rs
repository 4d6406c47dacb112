//! The searches behind the whole tree and the deciding lines: first what is quick to draw, then its labels and its counts.

use std::time::Duration;

use super::question::Question;
use super::results::{Counts, Picture, Reasons, Report};
use super::topic::Topic;
use crate::base::language::{PostLanguage, truncation};
use crate::base::{Event, Limits, SearchError, budgets};
use crate::explain::count;
use crate::explain::deciding_lines::{DecidingLines, MAX_STAGED_NODES};
use crate::explain::past_horizon::PastHorizon;
use crate::explain::whole_tree::{Frame, WholeTree};
use crate::plants::world::{OwnState, Situation, World, with_plant};
use crate::sim::Snapshot;
use crate::supervisors::Oracle;

/// The pictures of one question, as far as they have been worked out. Each step sends what it finds.
pub struct Pictures<'a> {
    question: &'a Question,
    reasons: Option<Reasons>,
    send: &'a dyn Fn(Report),
    past_horizon: Option<PastHorizon>,
    tree: Option<WholeTree>,
    lines: Option<DecidingLines>,
}

impl<'a> Pictures<'a> {
    pub fn new(question: &'a Question, reasons: Option<Reasons>, send: &'a dyn Fn(Report)) -> Self {
        Self { question, reasons, send, past_horizon: None, tree: None, lines: None }
    }

    /// It does nothing once it has succeeded, so it can be tried again with a larger budget.
    pub fn look_past_the_horizon(&mut self, oracle: &mut Oracle<World>) {
        let Question { snapshot, depth, picture, .. } = self.question;
        if self.past_horizon.is_none() && picture.wants_past_horizon && self.is_of_plain_lookahead() {
            let found = PastHorizon::of(oracle, &snapshot.situation, *depth).ok();
            self.past_horizon = found.inspect(|found| (self.send)(Report::PastHorizon(found.clone())));
        }
    }

    pub fn draw_the_one_on_show(&mut self, oracle: &mut Oracle<World>) {
        if self.question.picture.leads_with_the_whole_tree {
            self.draw_the_tree(oracle, budgets::WINDOW_FIRST_PICTURE, budgets::WINDOW_FIRST_FANS);
        } else {
            self.draw_the_lines(oracle);
        }
    }

    /// Draws the tree again if it lacks labels, or if looking past the horizon has changed its deciding line.
    pub fn label_in_full(&mut self, oracle: &mut Oracle<World>) {
        if self.tree.as_ref().is_some_and(|tree| !tree.is_labelled || tree.line != self.deciding_line()) {
            self.draw_the_tree(oracle, budgets::WINDOW_LABELS, budgets::WINDOW_FIRST_FANS);
        }
    }

    pub fn finish(mut self, oracle: &mut Oracle<World>) {
        if self.question.picture.leads_with_the_whole_tree {
            self.draw_the_lines(oracle);
        }
        // Counting is the dearest part, and wasted while the slider is dragged or the run plays fast.
        let Some(lines) = self.lines.take().filter(|_| still_stands_after_a_pause(oracle.limits)) else { return };
        if self.tree.as_ref().is_some_and(|tree| tree.in_the_fans().is_an_estimate) {
            self.draw_the_tree(oracle, budgets::WINDOW_LABELS, budgets::WINDOW_FANS);
        }
        let on_request =
            self.question.picture.wants_exact_count.then_some(oracle.plant.info().state_budget as usize / 2);
        for budget in [budgets::WINDOW_COUNT].into_iter().chain(on_request) {
            let Ok(counts) = counts(oracle.plant, &lines, budget, oracle.limits) else { return };
            let is_exact = counts.whole.is_exact;
            (self.send)(Report::Counts(counts));
            if is_exact {
                return;
            }
        }
    }

    fn is_of_plain_lookahead(&self) -> bool {
        self.question.snapshot.setup.supervision.kind().is_plain_lookahead()
    }

    /// The tree is plain lookahead's, so another supervisor's lines do not belong in it.
    fn deciding_line(&self) -> Vec<Event> {
        let reasons = self.reasons.as_ref().filter(|_| self.is_of_plain_lookahead());
        let topic =
            reasons.and_then(|reasons| Topic::of(reasons, self.past_horizon.as_ref(), self.question.picture.focus));
        topic.map_or_else(Vec::new, |topic| topic.deciding_line().to_vec())
    }

    fn draw_the_tree(&mut self, oracle: &mut Oracle<World>, budget: u64, work: usize) {
        let (Question { snapshot, depth, picture, .. }, line) = (self.question, &self.deciding_line());
        let (situation, zoom, rows) = (&snapshot.situation, &picture.zoom, picture.rows);
        let tree = WholeTree::of(oracle, &Frame { situation, zoom, line, window: *depth, rows, budget, work }).ok();
        self.tree = tree.inspect(|tree| (self.send)(Report::WholeTree(tree.clone())));
    }

    fn draw_the_lines(&mut self, oracle: &mut Oracle<World>) {
        let picture = picture(oracle, self.question);
        self.lines = if let Picture::Tree(lines) = &picture { Some(lines.clone()) } else { None };
        (self.send)(Report::Picture(picture));
    }
}

fn still_stands_after_a_pause(limits: &Limits) -> bool {
    (0..12).all(|_| {
        crate::platform::sleep(Duration::from_millis(4));
        limits.monitor.check().is_ok()
    })
}

fn picture(oracle: &mut Oracle<World>, question: &Question) -> Picture {
    if question.picture.wants_stages {
        return stages(oracle, &question.snapshot, question.depth);
    }
    let lines = DecidingLines::of(oracle, &question.snapshot.situation, question.depth, &question.picture.folding);
    lines.map_or_else(|error| Picture::Failed(error.to_string()), Picture::Tree)
}

/// The tree of Algorithm 1, if it is small enough to draw.
pub(super) fn stages(oracle: &mut Oracle<World>, snapshot: &Snapshot, depth: u16) -> Picture {
    let language = PostLanguage::of_state(oracle.plant, snapshot.situation.state().clone());
    let limits = Limits::default().with_budget(MAX_STAGED_NODES);
    let largest = (1..=depth).take_while(|&n| truncation(&language, n.into(), &limits).is_ok()).last();
    if largest != Some(depth) {
        return Picture::TooLarge(largest);
    }
    let lines =
        DecidingLines::staged(oracle, &snapshot.situation, depth, snapshot.setup.supervision.settings().attitude());
    lines.map_or_else(|error| Picture::Failed(error.to_string()), Picture::Tree)
}

fn counts(world: &World, lines: &DecidingLines, budget: usize, limits: &Limits) -> Result<Counts, SearchError> {
    let folded = || lines.nodes.iter().filter(|node| node.hidden_children > 0);
    let (whole, sizes) = with_plant!(world, plant => {
        let own = |situation| OwnState::of(Situation::state(situation));
        let subtrees: Vec<_> = folded().map(|node| (Clone::clone(own(&node.situation)), lines.levels_below(node))).collect();
        count::count(plant, (own(&lines.nodes[0].situation), lines.window), &subtrees, budget, limits)?
    });
    let mut sizes = sizes.into_iter();
    Ok(Counts {
        whole,
        folded: lines.nodes.iter().map(|node| (node.hidden_children > 0).then(|| sizes.next()).flatten()).collect(),
    })
}
