//! Algorithm 2: costs worked backward over the layers of the tree, reusing the last tree.
//!
//! It departs from the tutorial's pseudocode in three places. A transient state may be saved by an uncontrollable
//! child as well as by a controllable one. The exit on an all-zero layer is taken only when no earlier layer has an
//! illegal or dead-end node, whose cost owes nothing to the later layers. And the last tree is reused only while the
//! plant, the attitude and the window stay the same.

use std::ops::Range;

use crate::base::recurrence::{self, EventClass};
use crate::base::{Attitude, Limits, Meter, Plant, Position, Revision, SearchError, Unit, Window, budgets};
use crate::supervisors::decision::Decision;
use crate::supervisors::supervisor::Supervisor;

/// The supervisor of Algorithm 2. It holds the whole tree, and refuses past 5,000,000 nodes by default.
///
/// Its `examined` counts the costs that it had to work out, and `reused` those that it took from the last tree or
/// from an early exit.
pub struct Recursive<P: Plant> {
    last: Option<(Question, Layers<P::State>)>,
}

type Question = (Revision, Attitude, u16);
type Layers<S> = Vec<Vec<Node<S>>>;

#[derive(Clone)]
struct Node<S> {
    state: S,
    class: EventClass,
    /// The indices of the node's children in the next layer.
    children: Range<u32>,
    /// Whether the cost is 0 rather than ∞. It is the last tree's value until this tree's pass reaches the node.
    is_good: Option<bool>,
}

impl<P: Plant> Default for Recursive<P> {
    fn default() -> Self {
        Self { last: None }
    }
}

impl<P: Plant> Supervisor<P> for Recursive<P> {
    fn decide(
        &mut self,
        plant: &P,
        position: &Position<P::State>,
        attitude: Attitude,
        window: Window,
        limits: &Limits,
    ) -> Result<Decision, SearchError> {
        self.forget_if_anonymous(plant);
        self.decide_on_same_plant(plant, position, attitude, window, limits)
    }
}

impl<P: Plant> Recursive<P> {
    /// Drops the last tree if nothing shows that it is about `plant`.
    pub(crate) fn forget_if_anonymous(&mut self, plant: &P) {
        if plant.revision().is_anonymous() {
            self.last = None;
        }
    }

    /// As [`Supervisor::decide`], for a caller that knows that it has given no other plant.
    pub(crate) fn decide_on_same_plant(
        &mut self,
        plant: &P,
        position: &Position<P::State>,
        attitude: Attitude,
        window: Window,
        limits: &Limits,
    ) -> Result<Decision, SearchError> {
        let n = window.events().ok_or(SearchError::NeedsBoundedWindow)?;
        let question = (plant.revision(), attitude, n);
        let mut meter = limits.meter(budgets::TREE_NODES, Unit::Nodes);
        let reusable = self.last.take().filter(|(asked, _)| *asked == question);
        let mut layers = reusable.and_then(|(_, layers)| subtree(layers, position.state())).unwrap_or_else(|| {
            vec![vec![Node { state: position.state().clone(), class: EventClass::Move, children: 0..0, is_good: None }]]
        });
        layers.iter().flatten().try_for_each(|_| meter.examine())?;
        while layers.len() <= n.into() {
            grow(plant, &mut layers, &mut meter)?;
        }
        let examined = assign_costs(plant, &mut layers, attitude);

        let is_good = |node: &Node<P::State>| node.is_good == Some(true);
        let mut decision = Decision::from_verdicts(plant, position, is_good(&layers[0][0]), |_, target| {
            Ok(layers[1].iter().any(|child| child.state == *target && is_good(child)))
        })?;
        decision.work.examined = examined;
        decision.work.reused = meter.work.examined - examined;
        self.last = Some((question, layers));
        Ok(decision)
    }
}

/// The part of the last tree below the child of its root that is in `state`.
fn subtree<S: Eq>(mut layers: Layers<S>, state: &S) -> Option<Layers<S>> {
    layers.remove(0);
    let child = layers[0].iter().position(|node| node.state == *state)? as u32;
    let mut kept = child..child + 1;
    for layer in &mut layers {
        layer.truncate(kept.end as usize);
        layer.drain(..kept.start as usize);
        kept = layer.first().zip(layer.last()).map_or(0..0, |(first, last)| first.children.start..last.children.end);
        for node in layer {
            node.children = node.children.start - kept.start..node.children.end - kept.start;
        }
    }
    Some(layers)
}

fn grow<P: Plant>(plant: &P, layers: &mut Layers<P::State>, meter: &mut Meter) -> Result<(), SearchError> {
    let mut next = Vec::new();
    for node in layers.last_mut().into_iter().flatten() {
        let first = next.len() as u32;
        if plant.is_legal(&node.state) {
            next.try_reserve(plant.alphabet().events().len())?;
            plant.successors(&node.state, |event, state| {
                next.push(Node { state, class: EventClass::of(plant, event), children: 0..0, is_good: None });
            });
        }
        node.children = first..next.len() as u32;
        node.children.clone().try_for_each(|_| meter.examine())?;
    }
    layers.push(next);
    Ok(())
}

fn is_good<P: Plant>(
    plant: &P,
    node: &Node<P::State>,
    next_layer: &[Node<P::State>],
    is_good: impl Fn(&Node<P::State>) -> bool,
) -> bool {
    let children = &next_layer[node.children.start as usize..node.children.end as usize];
    let has_certain = children.iter().any(|child| child.class == EventClass::Certain);
    plant.is_legal(&node.state)
        && children.iter().all(|child| child.class == EventClass::Move || is_good(child))
        && (!recurrence::needs_a_move(has_certain, || plant.is_marked(&node.state))
            || children.iter().any(|child| child.class == EventClass::Move && is_good(child)))
}

/// Gives every node its cost, and returns how many had to be worked out.
fn assign_costs<P: Plant>(plant: &P, layers: &mut Layers<P::State>, attitude: Attitude) -> u64 {
    let optimistic = attitude == Attitude::Optimistic;
    let n = layers.len() - 1;
    // Such a node is bad even if all its children are good.
    let has_a_bad_leaf = |j: usize| layers[j].iter().any(|node| !is_good(plant, node, &layers[j + 1], |_| true));
    let first_bad_leaf = (0..n).position(has_a_bad_leaf).unwrap_or(n);

    for node in &mut layers[n] {
        node.is_good = Some(optimistic && plant.is_legal(&node.state));
    }
    let mut examined = layers[n].len() as u64;
    for j in (0..n).rev() {
        let (earlier, later) = layers.split_at_mut(j + 1);
        let mut unchanged = true;
        for node in &mut earlier[j] {
            // A longer view never takes back a conservative 0 or an optimistic ∞.
            if node.is_good == Some(!optimistic) {
                continue;
            }
            examined += 1;
            let is_good = is_good(plant, node, &later[0], |child| child.is_good == Some(true));
            unchanged &= node.is_good.replace(is_good) == Some(is_good);
        }
        if j <= first_bad_leaf && earlier[j].iter().all(|node| node.is_good == Some(true)) {
            earlier[..j].iter_mut().flatten().for_each(|node| node.is_good = Some(true));
            break;
        }
        // An empty layer matches a tree that may never have been computed.
        if unchanged && earlier[0][0].is_good.is_some() {
            break;
        }
    }
    examined
}
