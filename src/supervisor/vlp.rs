//! Algorithm 3 as a forward search that stops at the first child to settle a node, and remembers by state.
//!
//! With `d` levels left, a node costs ∞ if illegal; U if `d = 0`; the worst of its uncontrollable children if it has
//! any; 0 if marked; and otherwise the best of its children. Each attitude needs only one yes-or-no [`Claim`] about
//! that cost, which prunes far more than the three-valued cost would.

use super::records::{Claim, Finding, Records};
use super::{Attitude, Cost, Decision, Supervisor, Window};
use crate::limits::{Limits, Meter, SearchError, Unit};
use crate::plant::{Plant, Position, Revision};

const BUDGET: u64 = 10_000_000;
/// Smaller, because an endless orbit uses all of it on every decision.
const UNBOUNDED_BUDGET: u64 = 500_000;
const MEMORY_CAP: usize = 40 << 20;

/// The fast supervisor. It gives Algorithm 1's answers without building the tree.
///
/// Its records serve every later position, window and attitude, until the plant's revision changes. One call may
/// examine 10,000,000 states by default. With [`Window::UNBOUNDED`] it deepens until every cost is 0 or ∞, and after
/// 500,000 states sets [`Decision::undecided_at`].
pub struct Vlp<P: Plant> {
    memory_cap: usize,
    records: Records<P::State>,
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
    needs: Needs,
}

/// Which of a node's children a claim must hold for, and what those heard so far have shown.
#[derive(Clone, Copy)]
enum Needs {
    /// It has held for each so far, from this depth on.
    EveryChild { holds_from: u16 },
    /// It has failed for each so far, through this depth.
    AnyChild { fails_through: u16 },
}

impl Needs {
    const EVERY_CHILD: Self = Self::EveryChild { holds_from: 1 };
    const ANY_CHILD: Self = Self::AnyChild { fails_through: u16::MAX };

    /// Where the plant picks the child, one loss is enough and every child must be won.
    fn of_worst_child(claim: Claim) -> Self {
        if claim == Claim::Won { Self::EVERY_CHILD } else { Self::ANY_CHILD }
    }

    /// Where the supervisor picks it, one win is enough and every child must be lost.
    fn of_best_child(claim: Claim) -> Self {
        if claim == Claim::Won { Self::ANY_CHILD } else { Self::EVERY_CHILD }
    }

    /// Takes in a child's finding, and returns the node's own if that settles it.
    fn absorb(&mut self, child: Finding) -> Option<Finding> {
        match (self, child.one_level_up()) {
            (Self::EveryChild { holds_from }, Finding::HoldsFrom(depth)) => *holds_from = depth.max(*holds_from),
            (Self::AnyChild { fails_through }, Finding::FailsThrough(depth)) => {
                *fails_through = depth.min(*fails_through);
            }
            (_, settling) => return Some(settling),
        }
        None
    }

    /// The node's finding once every child has been heard, and none has settled it.
    fn in_the_end(self) -> Finding {
        match self {
            Self::EveryChild { holds_from } => Finding::HoldsFrom(holds_from),
            Self::AnyChild { fails_through } => Finding::FailsThrough(fails_through),
        }
    }
}

impl<P: Plant> Default for Vlp<P> {
    /// With a memory cap of 40 MiB.
    fn default() -> Self {
        Self::with_memory_cap(MEMORY_CAP)
    }
}

impl<P: Plant> Vlp<P> {
    /// Keeps about `bytes` of records at most. A small cap costs time, and never changes an answer.
    pub fn with_memory_cap(bytes: usize) -> Self {
        let records = Records::new(bytes, 0);
        Self { memory_cap: bytes, records, revision: None, path: Vec::new(), untried: Vec::new(), scratch: Vec::new() }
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
        self.metered_cost(plant, state, levels.min(Window::MAX), &mut limits.meter(BUDGET, Unit::States))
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
        let mut meter = limits.meter(BUDGET, Unit::States);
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

    fn metered_cost(
        &mut self,
        plant: &P,
        state: &P::State,
        depth: u16,
        meter: &mut Meter,
    ) -> Result<Cost, SearchError> {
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
        }
        self.path.clear();
        self.untried.clear();
        let mut returned = self.enter(plant, state.clone(), claim, depth, meter)?;
        while let Some(node) = self.path.last_mut() {
            let settled = returned.and_then(|child| node.needs.absorb(child));
            let (depth, first_untried) = (node.depth, node.first_untried);
            if let Some(finding) = settled.or((self.untried.len() == first_untried).then_some(node.needs.in_the_end()))
            {
                self.records.remember(&node.state, claim, finding)?;
                self.untried.truncate(first_untried);
                self.path.pop();
                returned = Some(finding);
            } else if let Some(child) = self.untried.pop() {
                returned = self.enter(plant, child, claim, depth - 1, meter)?;
            }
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
        let mut children = std::mem::take(&mut self.scratch);
        let mut uncontrollable = false;
        plant.successors(&state, |event, target| {
            let controllable = plant.alphabet().is_controllable(event);
            if !controllable && !uncontrollable {
                uncontrollable = true;
                children.clear();
            }
            if controllable != uncontrollable {
                children.push(target);
            }
        });
        let needs = if uncontrollable { Needs::of_worst_child(claim) } else { Needs::of_best_child(claim) };
        let mut node = Node { state, depth, first_untried: self.untried.len(), needs };
        let is_haven = !uncontrollable && plant.is_marked(&node.state);
        let mut settled = is_haven.then_some(if claim == Claim::Won { Finding::HoldsFrom(1) } else { Finding::NEVER });
        // Any child on record that settles the node saves a search below an earlier one.
        while let Some(child) = children.pop().filter(|_| settled.is_none()) {
            match self.at_a_glance(plant, &child, claim, depth - 1, meter)? {
                Some(finding) => settled = node.needs.absorb(finding),
                None => self.untried.push(child),
            }
        }
        children.clear();
        self.scratch = children;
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
        let mut meter = limits.meter(if window == Window::UNBOUNDED { UNBOUNDED_BUDGET } else { BUDGET }, Unit::States);
        let (decision, n) = match window.events() {
            Some(n) => (self.decide_within(plant, position, attitude, n, &mut meter)?, n),
            None => self.decide_unbounded(plant, position, attitude, &mut meter)?,
        };
        Ok((Decision { work: meter.work, ..decision }, n))
    }

    /// Doubles the window until the attitudes agree, which they do just when no cost that matters is U.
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
        self.decide_and_depth(plant, position, attitude, window, limits).map(|(decision, _)| decision)
    }
}
