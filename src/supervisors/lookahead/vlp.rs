//! Algorithm 3 as a forward search that stops at the first child to settle a node, and remembers by state.
//!
//! With `d` levels left, a node costs ∞ if illegal, U if `d = 0`, and otherwise what `rule` says. Each attitude needs
//! only one yes-or-no [`Claim`] about that cost, which prunes far more than the three-valued cost would.

use super::children::Children;
use super::projected::Projected;
use super::records::{Claim, Finding, Records};
use crate::base::recurrence::{self, EventClass};
use crate::base::{Attitude, Cost, Limits, Meter, Plant, Position, Revision, SearchError, Unit, Window, budgets};
use crate::supervisors::decision::Decision;
use crate::supervisors::supervisor::Supervisor;

/// The fast supervisor. It gives Algorithm 1's answers without building the tree.
///
/// Its records serve every later position, window and attitude, for as long as the plant has the same
/// [`Revision`](crate::Revision) of its own. One call may
/// examine 10,000,000 states by default. With [`Window::UNBOUNDED`] it deepens until every cost is 0 or ∞, and after
/// 500,000 states sets [`Decision::undecided_at`].
pub struct Vlp<P: Plant> {
    memory_cap: usize,
    records: Records<P::State>,
    projected: Projected<P::State>,
    revision: Option<Revision>,
    /// The path being searched. It is kept off the call stack, so that a deep window can't overflow that.
    path: Vec<Node<P::State>>,
    /// The children still to try, those of the deepest node last.
    untried: Vec<P::State>,
    scratch: Vec<P::State>,
}

struct Node<S> {
    state: S,
    depth: u16,
    first_untried: usize,
    children: Children,
    stage: Stage,
}

/// Which of a node's children are being searched. A node that has optional events and needs a move is searched twice:
/// first for those events, and then for its moves.
#[derive(Clone, Copy)]
enum Stage {
    Only,
    MovesToFollow,
    /// The moves are being searched. This is what the optional children have shown.
    Moves(Children),
}

impl<P: Plant> Default for Vlp<P> {
    /// A search with a memory cap of 40 MiB.
    fn default() -> Self {
        Self::with_memory_cap(budgets::RECORD_BYTES)
    }
}

impl<P: Plant> Vlp<P> {
    /// Keeps about `bytes` of records at most. A small cap costs time, and never changes an answer.
    pub fn with_memory_cap(bytes: usize) -> Self {
        let records = Records::new(bytes, 0);
        Self {
            memory_cap: bytes,
            records,
            projected: Projected::new(bytes, 0),
            revision: None,
            path: Vec::new(),
            untried: Vec::new(),
            scratch: Vec::new(),
        }
    }

    /// How many records are held.
    pub fn records(&self) -> usize {
        self.records.len()
    }

    /// The cost of a node in `state` with `levels` below it. A first move under window N has N − 1.
    /// More than [`Window::MAX`] levels count as that many.
    ///
    /// # Errors
    /// When the search is cancelled or exceeds `limits`.
    pub fn cost(&mut self, plant: &P, state: &P::State, levels: u16, limits: &Limits) -> Result<Cost, SearchError> {
        self.forget_if_anonymous(plant);
        self.cost_on_same_plant(plant, state, levels, limits)
    }

    /// Drops the records if nothing shows that they are about `plant`.
    pub(crate) fn forget_if_anonymous(&mut self, plant: &P) {
        if plant.revision().is_anonymous() {
            self.revision = None;
        }
    }

    /// The least depth, up to `most`, at which the cost of `state` is `cost` (0 or ∞).
    pub(crate) fn settles_at(
        &mut self,
        plant: &P,
        state: &P::State,
        cost: Cost,
        most: u16,
        limits: &Limits,
    ) -> Result<Option<u16>, SearchError> {
        let claim = if cost == Cost::Zero { Claim::Won } else { Claim::Lost };
        let mut meter = limits.meter(budgets::VLP_DECISION, Unit::States);
        // Proofs are cheap when shallow, so grow the depth until one appears, then close in on the first.
        let (mut least, mut found) = (0, None);
        while least <= most && found.is_none_or(|found| least < found) {
            let depth = found.map_or((least * 2).min(most), |found: u16| least.midpoint(found - 1));
            match self.prove(plant, state, claim, depth, &mut meter)? {
                Finding::HoldsFrom(depth) => found = Some(depth),
                Finding::FailsThrough(depth) => least = depth.saturating_add(1),
            }
        }
        Ok(found)
    }

    /// As [`cost`](Self::cost), for a caller that knows that it has given no other plant.
    pub(crate) fn cost_on_same_plant(
        &mut self,
        plant: &P,
        state: &P::State,
        levels: u16,
        limits: &Limits,
    ) -> Result<Cost, SearchError> {
        let depth = levels.min(Window::MAX);
        let meter = &mut limits.meter(budgets::VLP_DECISION, Unit::States);
        Ok(if self.prove(plant, state, Claim::Lost, depth, meter)?.holds() {
            Cost::Infinite
        } else if self.prove(plant, state, Claim::Won, depth, meter)?.holds() {
            Cost::Zero
        } else {
            Cost::Undecided
        })
    }

    fn prove(
        &mut self,
        plant: &P,
        state: &P::State,
        claim: Claim,
        depth: u16,
        meter: &mut Meter,
    ) -> Result<Finding, SearchError> {
        if self.revision.replace(plant.revision()) != Some(plant.revision()) {
            self.records = Records::new(self.memory_cap, plant.heap_bytes_per_state());
            self.projected = Projected::new(self.memory_cap, plant.heap_bytes_per_state());
        }
        self.path.clear();
        self.untried.clear();
        let mut returned = self.enter(plant, state.clone(), claim, depth, meter)?;
        // A depth-first search. `returned` is the finding of the child that has just been left, if there is one.
        while let Some(node) = self.path.last_mut() {
            let settled = returned.and_then(|child| node.children.absorb(child));
            let has_heard_all = self.untried.len() == node.first_untried;
            returned = match (settled, node.stage) {
                (None, _) if !has_heard_all => {
                    let child = self.untried.pop().expect("a child is untried");
                    let depth = node.depth - 1;
                    self.enter(plant, child, claim, depth, meter)?
                }
                (None, Stage::MovesToFollow) => {
                    node.stage = Stage::Moves(node.children);
                    node.children = Children::of_best_child(claim);
                    plant.successors(&node.state, |event, target| {
                        if EventClass::of(plant, event) == EventClass::Move {
                            self.untried.push(target);
                        }
                    });
                    self.untried[node.first_untried..].reverse();
                    None
                }
                (settled, stage) => {
                    let mut finding = settled.unwrap_or(node.children.in_the_end());
                    if let Stage::Moves(optional) = stage {
                        finding = optional.with_best_move(finding);
                    }
                    self.records.remember(&node.state, claim, finding)?;
                    self.untried.truncate(node.first_untried);
                    self.path.pop();
                    Some(finding)
                }
            };
        }
        Ok(returned.expect("the root is the last node to return"))
    }

    /// The finding for a node that needs no search: illegal, pending or on record.
    #[inline]
    fn at_a_glance(
        &mut self,
        plant: &P,
        state: &P::State,
        claim: Claim,
        depth: u16,
        meter: &mut Meter,
    ) -> Result<Option<Finding>, SearchError> {
        if !plant.is_legal(state) {
            return Ok(Some(if claim == Claim::Lost { Finding::HoldsFrom(0) } else { Finding::NEVER }));
        }
        if depth == 0 {
            return Ok(Some(Finding::FailsThrough(0)));
        }
        let recalled = self.records.recall(state, claim, depth)?;
        meter.work.reused += u64::from(recalled.is_some());
        Ok(recalled)
    }

    /// Returns the node's finding if that needs no deeper search, and otherwise puts the node on the path.
    fn enter(
        &mut self,
        plant: &P,
        state: P::State,
        claim: Claim,
        depth: u16,
        meter: &mut Meter,
    ) -> Result<Option<Finding>, SearchError> {
        if let Some(finding) = self.at_a_glance(plant, &state, claim, depth, meter)? {
            return Ok(Some(finding));
        }
        meter.examine()?;
        if plant.projections(&state).sources > 0
            && let Some(finding) = self.projected.finding(plant, &state, claim, depth, meter)?
        {
            self.records.remember(&state, claim, finding)?;
            return Ok(Some(finding));
        }
        let mut targets = std::mem::take(&mut self.scratch);
        // The uncontrollable children if there are any, and otherwise the moves.
        let (mut has_uncontrollable, mut has_certain) = (false, false);
        plant.deciding_successors(&state, |event, target| match EventClass::of(plant, event) {
            EventClass::Move if has_uncontrollable => {}
            EventClass::Move => targets.push(target),
            force => {
                if !std::mem::replace(&mut has_uncontrollable, true) {
                    targets.clear();
                }
                has_certain |= force == EventClass::Certain;
                targets.push(target);
            }
        });
        let worst = Children::of_worst_child(claim);
        let best = Children::of_best_child(claim);
        let (children, stage, mut settled) =
            match (has_uncontrollable, recurrence::needs_a_move(has_certain, || plant.is_marked(&state))) {
                (true, true) => (worst, Stage::MovesToFollow, None),
                (true, false) => (worst, Stage::Only, None),
                (false, true) => (best, Stage::Only, None),
                (false, false) => (worst, Stage::Only, Some(worst.in_the_end())),
            };
        let mut node = Node { state, depth, first_untried: self.untried.len(), children, stage };
        // Any child on record that settles the node saves a search below an earlier one.
        while let Some(child) = targets.pop().filter(|_| settled.is_none()) {
            match self.at_a_glance(plant, &child, claim, depth - 1, meter)? {
                Some(finding) => settled = node.children.absorb(finding),
                None => self.untried.push(child),
            }
        }
        targets.clear();
        self.scratch = targets;
        match settled {
            Some(finding) => {
                self.untried.truncate(node.first_untried);
                self.records.remember(&node.state, claim, finding)?;
            }
            None => self.path.push(node),
        }
        Ok(settled)
    }

    pub(crate) fn accepts(
        &mut self,
        plant: &P,
        state: &P::State,
        depth: u16,
        attitude: Attitude,
        meter: &mut Meter,
    ) -> Result<bool, SearchError> {
        match attitude {
            Attitude::Optimistic => self.prove(plant, state, Claim::Lost, depth, meter).map(|lost| !lost.holds()),
            Attitude::Conservative => self.prove(plant, state, Claim::Won, depth, meter).map(Finding::holds),
        }
    }

    fn decide_within(
        &mut self,
        plant: &P,
        position: &Position<P::State>,
        attitude: Attitude,
        n: u16,
        meter: &mut Meter,
    ) -> Result<Decision, SearchError> {
        let mut accepts = |state: &P::State, depth| self.accepts(plant, state, depth, attitude, meter);
        let root_accepted = accepts(position.state(), n)?;
        Decision::from_verdicts(plant, position, root_accepted, |_, child| accepts(child, n - 1))
    }

    /// A decision, and the window at which it was reached.
    pub(crate) fn decide_and_depth(
        &mut self,
        plant: &P,
        position: &Position<P::State>,
        attitude: Attitude,
        window: Window,
        limits: &Limits,
    ) -> Result<(Decision, u16), SearchError> {
        let mut meter = limits.meter(
            if window == Window::UNBOUNDED { budgets::VLP_UNBOUNDED_DECISION } else { budgets::VLP_DECISION },
            Unit::States,
        );
        let (decision, n) = match window.events() {
            Some(n) => (self.decide_within(plant, position, attitude, n, &mut meter)?, n),
            None => self.decide_unbounded(plant, position, attitude, &mut meter)?,
        };
        Ok((Decision { work: meter.work, ..decision }, n))
    }

    /// Doubles the window until the two attitudes agree, which they do just when no cost that matters is undecided.
    fn decide_unbounded(
        &mut self,
        plant: &P,
        position: &Position<P::State>,
        attitude: Attitude,
        meter: &mut Meter,
    ) -> Result<(Decision, u16), SearchError> {
        let mut n = 1;
        let mut decision = self.decide_within(plant, position, attitude, n, meter)?;
        let gave_up = loop {
            match self.decide_within(plant, position, attitude.other(), n, meter) {
                Ok(second_opinion) if second_opinion == decision => return Ok((decision, n)),
                Ok(_) if n == Window::MAX => break None,
                Ok(_) => {}
                Err(error) => break Some(error),
            }
            let deeper = (n * 2).min(Window::MAX);
            match self.decide_within(plant, position, attitude, deeper, meter) {
                Ok(better) => (decision, n) = (better, deeper),
                Err(error) => break Some(error),
            }
        };
        match gave_up {
            None | Some(SearchError::OverBudget { .. }) => {
                Ok((Decision { undecided_at: Window::new(n), ..decision }, n))
            }
            Some(error) => Err(error),
        }
    }
}

impl<P: Plant> Supervisor<P> for Vlp<P> {
    fn decide(
        &mut self,
        plant: &P,
        position: &Position<P::State>,
        attitude: Attitude,
        window: Window,
        limits: &Limits,
    ) -> Result<Decision, SearchError> {
        self.forget_if_anonymous(plant);
        self.decide_and_depth(plant, position, attitude, window, limits).map(|(decision, _)| decision)
    }
}
