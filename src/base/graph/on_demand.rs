//! K↑ on demand: explores from one state only until it is proved won or lost.
//!
//! A state is won if it lies in a set that no uncontrollable event leaves, and in which each state has a way to a marked
//! one. The search grows such a set. It follows the uncontrollable events, and gives each state a *way on*: a child that
//! is marked, won, or has a way on itself. A state that has none is lost, and so is whatever can be forced into it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::table::StateTable;
use crate::base::limits::{Meter, SearchError};
use crate::base::plant::{self, Plant};

type Id = u32;
const NONE: u32 = u32::MAX;
/// A search for a way is mostly repetition if it visits more than so many states for each that it expands.
const MOST_REVISITS: u64 = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Open,
    Won,
    Lost,
}

struct Node {
    status: Status,
    is_marked: bool,
    has_uncontrollable: bool,
    /// Its places among the edges, once it is expanded.
    edges: Option<Range<u32>>,
    /// The latest edge into it.
    inward: u32,
    way_on: Option<Id>,
    /// The plant's guess at how far a marked state is.
    distance: Option<u32>,
    /// The last pass, and the last search for a way, to reach it, and from where that search did.
    pass: u32,
    search: u32,
    parent: Id,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Move,
    /// Uncontrollable, and to be followed.
    Forced,
    /// Uncontrollable, and its target is won if those of the forced ones beside it are.
    Implied,
}

#[derive(Clone, Copy)]
struct Edge {
    source: Id,
    target: Id,
    kind: Kind,
    /// The edge into the same target before this one.
    next_inward: u32,
}

/// The most dangerous last, so that they are followed first and a loss is found early.
fn children<P: Plant>(plant: &P, state: &P::State) -> impl Iterator<Item = (Kind, P::State)> {
    let steps = plant::steps(plant, state);
    let is_move = |event| plant.alphabet().is_controllable(event);
    let mut forced = Vec::from_iter(steps.iter().map(|&(event, _)| event).filter(|&event| !is_move(event)));
    let all = forced.len();
    plant.keep_earliest(state, &mut forced);
    let mut children = Vec::with_capacity(steps.len());
    for (event, target) in steps {
        let kind = match event {
            _ if is_move(event) => Kind::Move,
            _ if forced.len() == all || forced.contains(&event) => Kind::Forced,
            _ => Kind::Implied,
        };
        let danger = (kind == Kind::Forced && plant.is_legal(&target)).then(|| plant.distance_to_danger(&target));
        children.push((danger, kind, plant.representative(&target)));
    }
    children.sort_by_key(|&(danger, ..)| Reverse(danger));
    children.into_iter().map(|(_, kind, target)| (kind, target))
}

/// The effort at which a search must stop, unless it is allowed more when it gets there.
pub struct Allowance<'a> {
    most: u64,
    /// Gives the new limit, from the effort so far and a low estimate of the whole graph's transitions.
    extend: &'a mut dyn FnMut(u64, u64) -> Result<u64, SearchError>,
}

impl<'a> Allowance<'a> {
    pub fn new(extend: &'a mut dyn FnMut(u64, u64) -> Result<u64, SearchError>) -> Self {
        Self { most: 0, extend }
    }
}

/// What is known so far. It stays true whatever is asked later, and even if a search is cut short.
pub struct OnDemand<S> {
    table: StateTable<S>,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    stamp: u32,
    losses: u64,
    /// Steps taken, most of which examine no new state.
    effort: u64,
    /// The transitions of the expanded states and of all that those represent, which the whole graph must have too.
    proved_transitions: u64,
    /// How many states have been expanded, and how many have been met that were not lost at once.
    expanded: u64,
    alive: u64,
}

impl<S> Default for OnDemand<S> {
    fn default() -> Self {
        Self {
            table: StateTable::default(),
            nodes: Vec::new(),
            edges: Vec::new(),
            stamp: 0,
            losses: 0,
            effort: 0,
            proved_transitions: 0,
            expanded: 0,
            alive: 0,
        }
    }
}

impl<S: Clone + Eq + std::hash::Hash> OnDemand<S> {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn effort(&self) -> u64 {
        self.effort
    }

    /// Whether `state` is in K↑, if that is known.
    pub fn verdict<P: Plant<State = S>>(&self, plant: &P, state: &S) -> Option<bool> {
        let status = self.nodes[self.table.find(&plant.representative(state))?].status;
        (status != Status::Open).then_some(status == Status::Won)
    }

    /// Whether `state` is in K↑, or `None` if the allowance runs out before that is known.
    pub fn settle<P: Plant<State = S>>(
        &mut self,
        plant: &P,
        state: &S,
        allowance: &mut Allowance,
        meter: &mut Meter,
    ) -> Result<Option<bool>, SearchError> {
        let root = self.id(plant, state)?;
        let mut length = 0;
        // The allowance is asked even if the answer is known, since the caller's own work counts against it.
        while !self.is_spent(allowance)? && self.node(root).status == Status::Open {
            length = self.pass(plant, root, length, allowance, meter)?;
        }
        let status = self.node(root).status;
        Ok((status != Status::Open && self.effort < allowance.most).then_some(status == Status::Won))
    }

    #[inline]
    fn is_spent(&self, allowance: &mut Allowance) -> Result<bool, SearchError> {
        if self.effort >= allowance.most {
            // The whole graph must expand every state that has been met, and those are taken to be like the expanded ones.
            let foreseen = (self.proved_transitions / self.expanded.max(1)).saturating_mul(self.alive);
            allowance.most = (allowance.extend)(self.effort, foreseen)?;
        }
        Ok(self.effort >= allowance.most)
    }

    fn node(&self, id: Id) -> &Node {
        &self.nodes[id as usize]
    }

    fn node_mut(&mut self, id: Id) -> &mut Node {
        &mut self.nodes[id as usize]
    }

    fn edges_of(&self, id: Id) -> Range<usize> {
        self.node(id).edges.as_ref().map_or(0..0, |edges| edges.start as usize..edges.end as usize)
    }

    /// Whether it is taken instead of waiting for an event that must be followed anyway.
    fn is_hasty(&self, edge: &Edge) -> bool {
        self.node(edge.source).has_uncontrollable && edge.kind != Kind::Forced
    }

    fn has_a_way(&self, id: Id) -> bool {
        let node = self.node(id);
        node.status == Status::Won || (node.status == Status::Open && (node.is_marked || node.way_on.is_some()))
    }

    fn id<P: Plant<State = S>>(&mut self, plant: &P, state: &S) -> Result<Id, SearchError> {
        self.nodes.try_reserve(1)?;
        let id = self.table.insert(plant.representative(state))?;
        self.add_nodes(plant);
        Ok(id as Id)
    }

    /// For the states that are new to the table.
    fn add_nodes<P: Plant<State = S>>(&mut self, plant: &P) {
        for id in self.nodes.len()..self.table.len() {
            let state = self.table.state(id);
            let is_alive = plant.is_legal(state) && !plant.is_doomed(state);
            self.alive += u64::from(is_alive);
            self.nodes.push(Node {
                status: if is_alive { Status::Open } else { Status::Lost },
                is_marked: is_alive && plant.is_marked(state),
                has_uncontrollable: false,
                edges: None,
                inward: NONE,
                way_on: None,
                distance: None,
                pass: 0,
                search: 0,
                parent: NONE,
            });
        }
    }

    /// Grows the set from `root`, and marks it won if nothing was lost meanwhile. After a loss, part of the set may no
    /// longer be needed, so it stops, but only once it has done as much new work as the pass before took to repeat.
    /// Returns its own length.
    fn pass<P: Plant<State = S>>(
        &mut self,
        plant: &P,
        root: Id,
        before: usize,
        allowance: &mut Allowance,
        meter: &mut Meter,
    ) -> Result<usize, SearchError> {
        const CHEAPER_TO_REPEAT: usize = 32;
        self.stamp += 1;
        let pass = self.stamp;
        let losses = self.losses;
        let mut new_since_a_loss = 0;
        let mut to_close = vec![root];
        let mut to_lead = Vec::new();
        let mut reached = Vec::new();
        while self.node(root).status == Status::Open {
            if self.is_spent(allowance)?
                || (self.losses > losses && new_since_a_loss >= before.min(reached.len()) / CHEAPER_TO_REPEAT)
            {
                return Ok(reached.len());
            }
            self.effort += 1;
            let examined = meter.work.examined;
            if let Some(id) = to_close.pop() {
                if self.node(id).status == Status::Open && std::mem::replace(&mut self.node_mut(id).pass, pass) != pass
                {
                    self.expand(plant, id, meter)?;
                    reached.push(id);
                    to_lead.push(id);
                    let forced = self.edges[self.edges_of(id)].iter().filter(|edge| edge.kind == Kind::Forced);
                    to_close.extend(forced.filter(|_| self.node(id).status == Status::Open).map(|edge| edge.target));
                }
            } else if let Some(id) = to_lead.pop() {
                while self.node(id).status == Status::Open && !self.has_a_way(id) && !self.is_spent(allowance)? {
                    self.find_a_way(plant, id, allowance, meter)?;
                }
                to_close.extend(self.node(id).way_on);
            } else {
                if self.losses == losses {
                    reached.iter().for_each(|&id| self.nodes[id as usize].status = Status::Won);
                }
                break;
            }
            new_since_a_loss += if self.losses > losses { (meter.work.examined - examined) as usize } else { 0 };
        }
        Ok(reached.len())
    }

    fn expand<P: Plant<State = S>>(&mut self, plant: &P, id: Id, meter: &mut Meter) -> Result<(), SearchError> {
        if self.node(id).edges.is_some() {
            return Ok(());
        }
        meter.examine()?;
        let (kinds, mut states): (Vec<Kind>, Vec<S>) = children(plant, self.table.state(id as usize)).unzip();
        plant.check()?;
        let mut targets = Vec::with_capacity(states.len());
        let first = self.edges.len() as u32;
        let represented = plant.represented(self.table.state(id as usize));
        self.proved_transitions =
            self.proved_transitions.saturating_add(represented.saturating_mul(states.len() as u64));
        self.expanded += 1;
        let known = self.table.len();
        self.nodes.try_reserve(states.len())?;
        self.table.insert_all(&mut states, |index, target| targets.push((kinds[index], target as Id)))?;
        self.add_nodes(plant);
        self.edges.try_reserve(targets.len())?;
        meter.hold((known..self.table.len()).map(|new| plant.heap_bytes(self.table.state(new))).sum())?;
        self.effort += 4 * targets.len() as u64;
        for (kind, target) in targets {
            let latest = self.edges.get(self.node(target).inward as usize);
            if latest.is_some_and(|edge| edge.source == id && edge.kind == kind) {
                continue;
            }
            let next_inward = std::mem::replace(&mut self.nodes[target as usize].inward, self.edges.len() as u32);
            self.edges.push(Edge { source: id, target, kind, next_inward });
            self.node_mut(id).has_uncontrollable |= kind == Kind::Forced;
        }
        self.node_mut(id).edges = Some(first..self.edges.len() as u32);
        if self.is_cornered(id) {
            self.lose(vec![id]);
        }
        Ok(())
    }

    fn is_cornered(&self, id: Id) -> bool {
        let edges = &self.edges[self.edges_of(id)];
        let is_lost = |edge: &Edge| self.node(edge.target).status == Status::Lost;
        edges.iter().any(|edge| edge.kind != Kind::Move && is_lost(edge))
            || (!self.node(id).is_marked && edges.iter().all(is_lost))
    }

    fn lose(&mut self, mut lost: Vec<Id>) {
        lost.iter().for_each(|&id| self.nodes[id as usize].status = Status::Lost);
        let mut astray = Vec::new();
        while let Some((id, is_lost)) = lost.pop().map(|id| (id, true)).or_else(|| Some((astray.pop()?, false))) {
            self.losses += u64::from(is_lost);
            self.node_mut(id).way_on = None;
            let mut index = self.node(id).inward;
            while let Some(&Edge { source, kind, next_inward, .. }) = self.edges.get(index as usize) {
                index = next_inward;
                self.effort += 1;
                if self.node(source).status != Status::Open {
                    continue;
                }
                if is_lost && (kind != Kind::Move || self.is_cornered(source)) {
                    self.node_mut(source).status = Status::Lost;
                    lost.push(source);
                } else if self.node_mut(source).way_on.take_if(|way| *way == id).is_some() {
                    astray.push(source);
                }
            }
        }
    }

    /// Gives `from` a way on, or finds that it has none, or gives up because a loss has cut its paths.
    ///
    /// Waiting for uncontrollable events is tried before any move beside them, since those must be followed anyway, and
    /// each move made in haste multiplies their orders.
    fn find_a_way<P: Plant<State = S>>(
        &mut self,
        plant: &P,
        from: Id,
        allowance: &mut Allowance,
        meter: &mut Meter,
    ) -> Result<(), SearchError> {
        self.stamp += 1;
        let (search, mut visited) = (self.stamp, Vec::new());
        let examined = meter.work.examined;
        // By moves made in haste, then by distance, then the latest first. A hasty move's distance is not yet asked for.
        let mut open = BinaryHeap::from([(Reverse((0_u32, Some(0))), 0_usize, from, NONE)]);
        while let Some((Reverse((haste, distance)), order, id, parent)) = open.pop() {
            self.effort += 1;
            if self.is_spent(allowance)? {
                return Ok(());
            }
            if self.node(id).search == search || self.node(id).status == Status::Lost {
                continue;
            }
            if distance.is_none() {
                open.push((Reverse((haste, Some(self.distance(plant, id)))), order, id, parent));
                continue;
            }
            let losses = self.losses;
            if !self.has_a_way(id) {
                self.expand(plant, id, meter)?;
            }
            if self.losses > losses + 1 {
                return Ok(());
            }
            self.node_mut(id).search = search;
            self.node_mut(id).parent = parent;
            if self.node(id).status == Status::Lost {
                continue;
            }
            visited.push(id);
            let arrivals = self.edges[self.edges_of(id)].iter().filter(|edge| self.has_a_way(edge.target));
            let is_free =
                |edge: &&Edge| !self.is_hasty(edge) || self.node(edge.target).status == Status::Won || haste > 0;
            let novelty =
                |edge: &&Edge| (self.node(edge.target).status != Status::Won, self.node(edge.target).edges.is_none());
            let arrival = if self.has_a_way(id) {
                Some(id)
            } else {
                arrivals.filter(is_free).min_by_key(novelty).map(|edge| edge.target)
            };
            if let Some(arrival) = arrival {
                let (mut step, mut onward) = if arrival == id { (parent, id) } else { (id, arrival) };
                while step != NONE {
                    self.node_mut(step).way_on = Some(onward);
                    (step, onward) = (self.node(step).parent, step);
                }
                if visited.len() as u64 > MOST_REVISITS * (1 + meter.work.examined - examined) {
                    self.share_ways(search, visited);
                }
                return Ok(());
            }
            for index in self.edges_of(id) {
                let target = self.edges[index].target;
                let is_hasty = self.is_hasty(&self.edges[index]);
                if self.node(target).search != search && self.node(target).status != Status::Lost {
                    let distance = (!is_hasty).then(|| self.distance(plant, target));
                    open.push((Reverse((haste + u32::from(is_hasty), distance)), visited.len(), target, id));
                }
            }
        }
        visited.retain(|&id| self.node(id).status == Status::Open);
        self.lose(visited);
        Ok(())
    }

    /// Gives a way on to every state that `search` has `visited` and that leads to a state with one.
    ///
    /// A search keeps only its own path, so the next one may cross the same expanded states again, and so on for each of
    /// them. That is quadratic. These ways may be poorer than a search would find, so they are shared only after a search
    /// that was mostly repetition.
    fn share_ways(&mut self, search: u32, mut visited: Vec<Id>) {
        while let Some(id) = visited.pop() {
            self.effort += 1;
            if self.node(id).status != Status::Open || self.has_a_way(id) {
                continue;
            }
            let mut targets = self.edges[self.edges_of(id)].iter().map(|edge| edge.target);
            let Some(onward) = targets.find(|&target| self.has_a_way(target)) else { continue };
            self.node_mut(id).way_on = Some(onward);
            let mut index = self.node(id).inward;
            while let Some(&Edge { source, next_inward, .. }) = self.edges.get(index as usize) {
                index = next_inward;
                visited.extend((self.node(source).search == search).then_some(source));
            }
        }
    }

    fn distance<P: Plant<State = S>>(&mut self, plant: &P, id: Id) -> u32 {
        const EFFORT_OF_A_GUESS: u64 = 40;
        if self.has_a_way(id) {
            return 0;
        }
        if self.node(id).distance.is_none() {
            self.effort += EFFORT_OF_A_GUESS;
            self.node_mut(id).distance = Some(plant.distance_to_marked(self.table.state(id as usize)).unwrap_or(1));
        }
        self.node(id).distance.unwrap_or(0)
    }
}
