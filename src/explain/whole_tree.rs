//! The whole lookahead tree at the resolution of a picture, with what each attitude keeps of it.
//!
//! Every node has a share of the picture's breadth. While that is enough to tell its children apart, they are nodes too.
//! Below that, one string stands for each row of pixels: one that is kept for as long as any choice on the way allows.

use std::collections::VecDeque;
use std::ops::Range;

use super::first_rows::first_rows;
use crate::base::{Attitude, Event, Meter, Plant, SearchError, Unit};
use crate::plants::world::{Label, Situation, State, World};
use crate::supervisors::Oracle;

/// A tree of up to this many nodes is shown whole, however thin that makes them.
const SMALL_TREE: usize = 1_500;
/// The first levels share out the breadth by their leaves, down to the last level with at most this many.
const WEIGHED_LEAVES: usize = 600;

/// With more first events than this, the picture is coarser in proportion, since each node on a string lists them all.
const FINELY_DRAWN_EVENTS: usize = 48;

/// Which attitudes keep a string. What the conservative keeps, the optimist keeps too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    KeptByBoth,
    /// Only the optimistic attitude keeps the string.
    KeptOnTrust,
    PrunedByBoth,
    /// The budget ran out before the string was labelled.
    NotWorkedOut,
}

impl Fate {
    pub fn is_kept_by(self, attitude: Attitude) -> bool {
        self == Self::KeptByBoth || (self == Self::KeptOnTrust && attitude == Attitude::Optimistic)
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    /// The index of the node's parent, and the event from there.
    pub from: Option<(usize, Event)>,
    pub depth: u16,
    /// The node's share of the picture's breadth, from 0 to 1.
    pub span: Range<f32>,
    pub fate: Fate,
    pub is_legal: bool,
    pub is_marked: bool,
    pub children: Range<usize>,
}

impl Node {
    pub fn middle(&self) -> f32 {
        self.span.start.midpoint(self.span.end)
    }
}

/// One string below a node, standing for all those in its row of pixels.
#[derive(Clone, Debug)]
pub struct Strand {
    pub below: usize,
    pub span: Range<f32>,
    /// Each fate that the string has in turn, with the depth at which that fate ends.
    pub stretches: Vec<(Fate, u16)>,
    pub ends_illegal: bool,
}

/// A child of the root, which labels a row of the picture.
#[derive(Clone, Debug)]
pub struct Heading {
    pub node: usize,
    pub event: Event,
    pub label: Label,
    /// How many events the row stands for.
    pub events: usize,
}

#[derive(Clone, Debug)]
pub struct WholeTree {
    /// The present situation, which is the root unless the picture is zoomed in.
    pub situation: Situation,
    /// The events from the present situation to the root.
    pub zoom: Vec<Event>,
    pub window: u16,
    /// The nodes, breadth first.
    pub nodes: Vec<Node>,
    pub strands: Vec<Strand>,
    pub headings: Vec<Heading>,
    pub is_complete: bool,
}

/// What is to be drawn, and how finely.
pub struct Frame<'a> {
    pub situation: &'a Situation,
    pub zoom: &'a [Event],
    pub window: u16,
    /// The breadth in pixels.
    pub rows: u16,
    /// The most states to examine.
    pub budget: u64,
}

impl WholeTree {
    pub fn of(oracle: &mut Oracle<World>, frame: &Frame) -> Result<Self, SearchError> {
        let world = oracle.plant;
        let limits = oracle.limits.clone().with_budget(frame.budget);
        let mut labeller =
            Labeller { oracle, meter: limits.meter(0, Unit::States), window: frame.window, has_given_up: false };
        let zoom = &frame.zoom[..frame.zoom.len().min(usize::from(frame.window) - 1)];
        let situations = frame.situation.along(world, zoom);
        let mut fate = Fate::KeptByBoth;
        for (depth, situation) in (0..).zip(&situations) {
            fate = labeller.fate(situation.state(), depth, fate)?;
        }
        let root = &situations[situations.len() - 1];
        let zoom = zoom[..situations.len() - 1].to_vec();
        let mut whole_tree = Self {
            situation: frame.situation.clone(),
            window: frame.window,
            nodes: vec![node(world, root.state(), None, zoom.len() as u16, 0.0..1.0, fate)],
            zoom,
            strands: Vec::new(),
            headings: Vec::new(),
            is_complete: true,
        };
        whole_tree.grow(&mut labeller, root, f32::from(frame.rows))?;
        Ok(Self { is_complete: !labeller.has_given_up, ..whole_tree })
    }

    /// The events from the present situation to a node.
    pub fn path_to(&self, node: usize) -> Vec<Event> {
        let steps = std::iter::successors(self.nodes[node].from, |&(parent, _)| self.nodes[parent].from);
        let backwards: Vec<Event> = steps.map(|(_, event)| event).collect();
        self.zoom.iter().chain(backwards.iter().rev()).copied().collect()
    }

    /// The nodes along `path` from the present situation, for as far as they are in the picture.
    pub fn along(&self, path: &[Event]) -> Vec<usize> {
        let Some(below) = path.strip_prefix(&self.zoom[..]) else { return Vec::new() };
        let mut events = below.iter();
        let child = |&parent: &usize| {
            let event = *events.next()?;
            self.nodes[parent].children.clone().find(|&child| self.nodes[child].from == Some((parent, event)))
        };
        std::iter::successors(Some(0), child).collect()
    }

    fn grow(&mut self, labeller: &mut Labeller, root: &Situation, rows: f32) -> Result<(), SearchError> {
        let world = labeller.oracle.plant;
        let levels = self.window - self.nodes[0].depth;
        let sizes = level_sizes(world, root.state(), levels);
        let rows =
            rows * FINELY_DRAWN_EVENTS as f32 / sizes.first().map_or(0, |&first| first).max(FINELY_DRAWN_EVENTS) as f32;
        let is_small = sizes.len() == usize::from(levels) && sizes.iter().sum::<usize>() <= SMALL_TREE;
        let weighed =
            if is_small { sizes.len() } else { sizes.iter().take_while(|&&size| size <= WEIGHED_LEAVES).count() };
        let weighed_until = self.nodes[0].depth + weighed as u16;

        let mut queue = VecDeque::from([(0, root.state().clone())]);
        let mut too_thin = Vec::new();
        while let Some((id, state)) = queue.pop_front() {
            let Node { depth, span, fate, .. } = self.nodes[id].clone();
            let mut steps = if depth < self.window { world.listed_steps(&state) } else { Vec::new() };
            if id == 0 {
                let first = first_rows(world, steps, |target| labeller.fate(target, depth + 1, fate))?;
                for (node, row) in (1..).zip(&first) {
                    self.headings.push(Heading {
                        node,
                        event: row.event,
                        label: row.label(world, root),
                        events: row.events,
                    });
                }
                steps = first.into_iter().map(|row| (row.event, row.target)).collect();
            } else if !is_small && (span.end - span.start) * rows < steps.len() as f32 {
                too_thin.push((id, steps));
                continue;
            }
            let weight = |(_, target): &(Event, State)| leaves(world, target, weighed_until.saturating_sub(depth + 1));
            let weights: Vec<f32> = steps.iter().map(weight).collect();
            // The root's children have labels to make room for.
            let total = weights.iter().sum::<f32>();
            let evenness = if id == 0 { 0.6 } else { 0.0 };
            let mut from = span.start;
            self.nodes[id].children = self.nodes.len()..self.nodes.len() + steps.len();
            for (step, weight) in steps.iter().zip(&weights) {
                let share = evenness / weights.len() as f32 + (1.0 - evenness) * weight / total;
                let event = step.0;
                let target = &step.1;
                let to = from + share * (span.end - span.start);

                queue.push_back((self.nodes.len(), target.clone()));
                let fate = labeller.fate(target, depth + 1, fate)?;
                self.nodes.push(node(world, target, Some((id, event)), depth + 1, from..to, fate));
                from = to;
            }
        }
        too_thin.into_iter().try_for_each(|(id, steps)| self.add_strands(labeller, id, steps, rows))
    }

    fn add_strands(
        &mut self,
        labeller: &mut Labeller,
        below: usize,
        steps: Vec<(Event, State)>,
        rows: f32,
    ) -> Result<(), SearchError> {
        let Node { depth, span, fate, .. } = self.nodes[below].clone();
        let count = (((span.end - span.start) * rows / 1.5) as usize).clamp(1, steps.len());
        let edge = |index: usize| span.start + (span.end - span.start) * index as f32 / count as f32;
        for index in 0..count {
            let own = steps[index * steps.len() / count..(index + 1) * steps.len() / count].to_vec();
            let (stretches, ends_illegal) = labeller.strand(own, depth, fate)?;
            self.strands.push(Strand { below, span: edge(index)..edge(index + 1), stretches, ends_illegal });
        }
        Ok(())
    }
}

fn node(world: &World, state: &State, from: Option<(usize, Event)>, depth: u16, span: Range<f32>, fate: Fate) -> Node {
    let is_legal = world.is_legal(state);
    Node { from, depth, span, fate, is_legal, is_marked: is_legal && world.is_marked(state), children: 0..0 }
}

/// How many nodes each level below `root` has, until that is more than a small tree's.
fn level_sizes(world: &World, root: &State, levels: u16) -> Vec<usize> {
    let (mut level, mut sizes) = (vec![root.clone()], Vec::new());
    while sizes.len() < levels.into() && sizes.iter().sum::<usize>() <= SMALL_TREE {
        let children = level.iter().flat_map(|state| world.listed_steps(state)).map(|(_, target)| target);
        level = children.take(SMALL_TREE + 1).collect();
        sizes.push(level.len());
    }
    sizes
}

fn leaves(world: &World, state: &State, levels: u16) -> f32 {
    let steps = if levels == 0 { Vec::new() } else { world.listed_steps(state) };
    steps.iter().map(|(_, target)| leaves(world, target, levels - 1)).sum::<f32>().max(1.0)
}

/// Labels nodes until its budget is spent.
struct Labeller<'a, 'b> {
    oracle: &'a mut Oracle<'b, World>,
    meter: Meter<'a>,
    window: u16,
    has_given_up: bool,
}

impl Labeller<'_, '_> {
    /// The fate of a string, given its parent's. A string is kept only if its prefixes are.
    fn fate(&mut self, state: &State, depth: u16, of_parent: Fate) -> Result<Fate, SearchError> {
        if !self.oracle.plant.is_legal(state) {
            return Ok(Fate::PrunedByBoth);
        }
        let levels = self.window - depth;
        let mut accepts = |attitude| self.oracle.accepts(state, levels, attitude, &mut self.meter);
        let mut find = || match of_parent {
            Fate::PrunedByBoth | Fate::NotWorkedOut => Ok(of_parent),
            _ if !accepts(Attitude::Optimistic)? => Ok(Fate::PrunedByBoth),
            Fate::KeptByBoth if accepts(Attitude::Conservative)? => Ok(Fate::KeptByBoth),
            Fate::KeptByBoth | Fate::KeptOnTrust => Ok(Fate::KeptOnTrust),
        };
        match find() {
            Err(SearchError::OverBudget { .. }) => {
                self.has_given_up = true;
                Ok(Fate::NotWorkedOut)
            }
            found => found,
        }
    }

    /// Follows one string down from a node at `depth`: by one of `steps`, and then always to the first child that fares
    /// best. Returns its stretches, and whether it ends in a breach.
    fn strand(
        &mut self,
        mut steps: Vec<(Event, State)>,
        mut depth: u16,
        mut fate: Fate,
    ) -> Result<(Vec<(Fate, u16)>, bool), SearchError> {
        let (world, mut stretches) = (self.oracle.plant, Vec::new());
        loop {
            self.oracle.limits.monitor.check()?;
            let mut best: Option<(Fate, bool, State)> = None;
            for (_, target) in steps {
                let own = self.fate(&target, depth + 1, fate)?;
                let is_illegal = !world.is_legal(&target);
                if best
                    .as_ref()
                    .is_none_or(|&(other, other_is_illegal, _)| (own, is_illegal) < (other, other_is_illegal))
                {
                    best = Some((own, is_illegal, target));
                }
                if (own == fate || own == Fate::NotWorkedOut) && !is_illegal {
                    break;
                }
            }
            let Some((own, is_illegal, state)) = best else { return Ok((stretches, false)) };
            depth += 1;
            fate = own;
            stretches.pop_if(|(last, _)| *last == fate);
            stretches.push((fate, depth));
            if is_illegal || depth == self.window {
                return Ok((stretches, is_illegal));
            }
            steps = world.listed_steps(&state);
        }
    }
}
