//! The whole lookahead tree in as many nodes as a person can follow, with what each attitude keeps of it.
//!
//! A small tree has every node. In a larger one the first events and the deciding line are nodes, and all the rest is in
//! fans. Each future is in exactly one fan, or else ends at a node.

use super::fate::{Fate, Labeller};
use super::futures::Futures;
use crate::base::sorting::sort_by_key;
use crate::base::text::counted;
use crate::base::{Event, Plant, SearchError, Unit};
use crate::plants::world::{Label, Situation, State, World};
use crate::supervisors::Oracle;

/// The most nodes of a tree that is shown whole. One that is only two levels deep may have as many as fit.
const SMALL_TREE: usize = 45;
const SMALL_TREE_LEVELS: u16 = 12;
/// How many leaves of such a tree fit in one row.
const LEAVES_IN_A_ROW: usize = 4;
/// The most nodes of the deciding line. A longer line loses its middle.
const LINE_NODES: usize = 6;
/// The most uncontrollable first events, or illegal first moves, that each keep a row beside the legal moves.
const FEW: usize = 2;

type Step = (Event, State);

/// The part of the tree that is on show.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Zoom {
    /// The events from the present situation to the root.
    pub path: Vec<Event>,
    /// The root's events that are shown. If it is empty, they all are.
    pub only: Vec<Event>,
}

impl Zoom {
    /// All that is below the node at `path`.
    pub fn on(path: &[Event]) -> Self {
        Self { path: path.to_vec(), only: Vec::new() }
    }

    /// The next larger part of the tree, unless this is all of it.
    pub fn wider(&self) -> Option<Self> {
        Some(Self::on(if self.only.is_empty() { self.path.split_last()?.1 } else { &self.path }))
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    pub parent: Option<usize>,
    /// The events from the present situation. For a group they end with its first event.
    pub path: Vec<Event>,
    pub label: Label,
    /// The situation that the node stands for. A group of first events has none.
    pub situation: Option<Situation>,
    /// How many events between the parent and this node are left out.
    pub skipped: usize,
    pub fate: Fate,
    pub is_on_the_line: bool,
    pub fan: Option<Fan>,
}

impl Node {
    pub fn depth(&self) -> u16 {
        self.path.len() as u16
    }

    /// The node's own last event, unless it is the present or a group.
    pub fn event(&self) -> Option<Event> {
        self.path.last().copied().filter(|_| self.situation.is_some())
    }
}

/// The futures of a node that pass through none of its children in the picture.
#[derive(Clone, Debug)]
pub struct Fan {
    pub futures: Futures,
    /// The best fate among the events with which it begins.
    pub fate: Fate,
    pub opens: Zoom,
}

#[derive(Clone, Debug)]
pub struct WholeTree {
    /// The present situation, which is the root unless the picture is zoomed in.
    pub situation: Situation,
    pub zoom: Zoom,
    pub window: u16,
    /// The nodes, each before its children and from the top of the picture down.
    pub nodes: Vec<Node>,
    /// The root's controllable events, whether or not they have nodes of their own.
    pub moves: Vec<(Label, Fate)>,
    /// The deciding line from the present situation, which may go on past the horizon.
    pub line: Vec<Event>,
    pub has_every_node: bool,
    pub is_labelled: bool,
}

/// What is to be drawn, and what may be spent on it.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub situation: &'a Situation,
    pub zoom: &'a Zoom,
    pub line: &'a [Event],
    pub window: u16,
    /// How many nodes with words on them fit one above another.
    pub rows: u16,
    /// The most states to examine for the labels.
    pub budget: u64,
    /// About how many transitions to follow for all the fans' counts.
    pub work: usize,
}

impl WholeTree {
    pub fn of(oracle: &mut Oracle<World>, frame: &Frame) -> Result<Self, SearchError> {
        let (world, window) = (oracle.plant, frame.window);
        let limits = oracle.limits.clone().with_budget(frame.budget);
        let labeller = Labeller { oracle, meter: limits.meter(0, Unit::States), window, has_given_up: false };
        let line = &frame.line[..frame.situation.along(world, frame.line).len() - 1];
        let mut builder = Builder {
            world,
            labeller,
            line,
            rows: usize::from(frame.rows).max(4),
            nodes: Vec::new(),
            fans: Vec::new(),
        };

        let mut root = builder.present(frame.situation)?;
        for &event in frame.zoom.path.iter().take(usize::from(window) - 1) {
            let Some(next) = builder.child(&root, event)? else { break };
            root = next;
        }
        let mut steps = builder.steps(&root);
        let only = Vec::from_iter(
            steps
                .iter()
                .map(|step| step.0)
                .filter(|event| root.path == frame.zoom.path && frame.zoom.only.contains(event)),
        );
        steps.retain(|(event, _)| only.is_empty() || only.contains(event));
        let zoom = Zoom { path: root.path.clone(), only };
        builder.nodes.push(root);

        let firsts = builder.children(0, &steps)?;
        let is_a_move = |node: &&Node| node.event().is_some_and(|event| world.is_controllable(event));
        let moves = firsts.iter().filter(is_a_move).map(|node| (node.label.clone(), node.fate)).collect();
        let has_every_node = builder.is_small(&steps);
        if has_every_node {
            firsts.into_iter().try_for_each(|node| builder.add_subtree(node))?;
        } else {
            builder.add_first_events(firsts, zoom.only.is_empty())?;
        }

        let Builder { mut nodes, fans, labeller, .. } = builder;
        let work = frame.work / fans.len().max(1);
        for Uncounted { node, roots, fate, opens } in fans {
            nodes[node].fan = Some(Fan { futures: Futures::below(world, &roots, work, &limits)?, fate, opens });
        }
        let (situation, is_labelled) = (frame.situation.clone(), !labeller.has_given_up);
        Ok(Self { situation, zoom, window, nodes, moves, line: line.to_vec(), has_every_node, is_labelled })
    }

    /// The futures of all the fans together.
    pub fn in_the_fans(&self) -> Futures {
        self.nodes.iter().flat_map(|node| &node.fan).map(|fan| fan.futures).fold(Futures::default(), Futures::plus)
    }

    /// The child of the root that `event` leads to, or the group that holds it.
    pub fn branch(&self, event: Event) -> Option<usize> {
        let holds = |node: &Node| match (node.event(), &node.fan) {
            (None, Some(fan)) => fan.opens.only.contains(&event),
            (own, _) => own == Some(event),
        };
        self.nodes.iter().position(|node| node.parent == Some(0) && holds(node))
    }
}

/// A fan whose futures are still to be counted.
struct Uncounted {
    node: usize,
    /// The subtrees that it holds, each a state with the levels below it.
    roots: Vec<(State, u16)>,
    fate: Fate,
    opens: Zoom,
}

struct Builder<'a, 'b> {
    world: &'a World,
    labeller: Labeller<'a, 'b>,
    line: &'a [Event],
    rows: usize,
    nodes: Vec<Node>,
    fans: Vec<Uncounted>,
}

impl Builder<'_, '_> {
    fn present(&mut self, situation: &Situation) -> Result<Node, SearchError> {
        Ok(Node {
            parent: None,
            path: Vec::new(),
            label: Label::of_name("now"),
            situation: Some(situation.clone()),
            skipped: 0,
            fate: self.labeller.fate(situation.state(), 0, Fate::KeptByBoth)?,
            is_on_the_line: !self.line.is_empty(),
            fan: None,
        })
    }

    /// The node that `event` leads to, with no parent yet. It is `None` if `event` is not active.
    fn child(&mut self, node: &Node, event: Event) -> Result<Option<Node>, SearchError> {
        let Some(before) = &node.situation else { return Ok(None) };
        let Some(after) = before.after(self.world, event) else { return Ok(None) };
        let path = [&node.path[..], &[event]].concat();
        Ok(Some(Node {
            parent: None,
            label: self.world.label(before, event),
            fate: self.labeller.fate(after.state(), node.depth() + 1, node.fate)?,
            situation: Some(after),
            skipped: 0,
            is_on_the_line: self.line.starts_with(&path),
            path,
            fan: None,
        }))
    }

    fn children(&mut self, parent: usize, steps: &[Step]) -> Result<Vec<Node>, SearchError> {
        let (node, mut children) = (self.nodes[parent].clone(), Vec::new());
        for &(event, _) in steps {
            children.extend(self.child(&node, event)?.map(|child| Node { parent: Some(parent), ..child }));
        }
        Ok(children)
    }

    fn levels_below(&self, node: &Node) -> u16 {
        self.labeller.window - node.depth()
    }

    fn steps(&self, node: &Node) -> Vec<Step> {
        let situation = node.situation.as_ref().filter(|_| self.levels_below(node) > 0);
        situation.map_or_else(Vec::new, |situation| self.world.listed_steps(situation.state()))
    }

    /// The subtree of a node, as a fan counts it.
    fn subtree(&self, node: &Node) -> Option<(State, u16)> {
        Some((node.situation.as_ref()?.state().clone(), self.levels_below(node)))
    }

    fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Whether there is room for every node below the root, whose children are `steps`.
    fn is_small(&self, steps: &[Step]) -> bool {
        let levels = self.levels_below(&self.nodes[0]);
        let mut open = Vec::from_iter(steps.iter().enumerate().map(|(branch, step)| (branch, step.1.clone(), 1)));
        let (mut nodes, mut leaves) = (0, vec![0; steps.len()]);
        while let Some((branch, state, depth)) = open.pop() {
            nodes += 1;
            if nodes + open.len() > if levels > 2 { SMALL_TREE } else { 2 * self.rows * LEAVES_IN_A_ROW }
                || depth > SMALL_TREE_LEVELS
            {
                return false;
            }
            let below = if depth < levels { self.world.listed_steps(&state) } else { Vec::new() };
            leaves[branch] += usize::from(below.is_empty());
            open.extend(below.into_iter().map(|(_, target)| (branch, target, depth + 1)));
        }
        // However few its leaves, a first event needs room for its words.
        leaves.iter().map(|&leaves| leaves.max(LEAVES_IN_A_ROW - 1)).sum::<usize>() <= self.rows * LEAVES_IN_A_ROW
    }

    fn add_subtree(&mut self, node: Node) -> Result<(), SearchError> {
        let steps = self.steps(&node);
        let id = self.add(node);
        self.children(id, &steps)?.into_iter().try_for_each(|child| self.add_subtree(child))
    }

    /// Gives each first event a row while there are rows, and puts the others in groups. With `by_kind`, the
    /// uncontrollable events and the illegal moves share a row each in any case, so that the legal moves stand out.
    fn add_first_events(&mut self, mut singles: Vec<Node>, by_kind: bool) -> Result<(), SearchError> {
        let world = self.world;
        let is_a_move = |node: &Node| node.event().is_some_and(|event| world.is_controllable(event));
        let is_legal = |node: &Node| node.situation.as_ref().is_some_and(|own| world.is_legal(own.state()));
        let depth = self.nodes[0].path.len();
        let line_length = self.line.len().min(self.labeller.window.into()).saturating_sub(depth);
        let has_the_line = singles.iter().any(|node| node.is_on_the_line);
        let line_nodes = if has_the_line {
            line_length.min(LINE_NODES).min(self.rows.saturating_sub(singles.len()).max(self.rows / 2))
        } else {
            1
        };
        let rows = self.rows + 1 - line_nodes;

        let mut groups: Vec<(String, Vec<Node>)> = Vec::new();
        let has_moves = singles.iter().any(|node| is_a_move(node) && is_legal(node));
        for (are_moves, noun) in [(false, world.info().uncontrollable_event), (true, "illegal move")] {
            let is_of_the_kind =
                |node: &Node| if are_moves { is_a_move(node) && !is_legal(node) } else { !is_a_move(node) };
            let is_a_member = |node: &Node| is_of_the_kind(node) && !node.is_on_the_line;
            let is_crowded = singles.len() + groups.len() > rows;
            let least = if is_crowded {
                2
            } else if has_moves {
                FEW + 1
            } else {
                usize::MAX
            };
            if by_kind && singles.iter().filter(|node| is_a_member(node)).count() >= least {
                let members = Vec::from_iter(singles.extract_if(.., |node| is_a_member(node)));
                let noun = if singles.iter().any(is_of_the_kind) { format!("other {noun}") } else { noun.to_owned() };
                groups.push((counted(members.len(), &noun), members));
            }
        }
        if singles.len() + groups.len() > rows {
            let mut ranked = Vec::from_iter(&singles);
            sort_by_key(&mut ranked, |node| (!node.is_on_the_line, node.fate != Fate::PrunedByBoth || !is_legal(node)));
            let kept = Vec::from_iter(
                ranked.iter().take(rows.saturating_sub(groups.len() + 1).max(1)).map(|node| node.event()),
            );
            let members = Vec::from_iter(singles.extract_if(.., |node| !kept.contains(&node.event())));
            let noun = if members.iter().all(is_a_move) { "more move" } else { "more event" };
            groups.insert(0, (counted(members.len(), noun), members));
        }

        for node in singles {
            if node.is_on_the_line {
                self.add_line(node, line_nodes)?;
            } else {
                self.add_with_all_below(node);
            }
        }
        groups.into_iter().for_each(|(words, members)| self.add_group(&words, &members));
        Ok(())
    }

    fn add_group(&mut self, words: &str, members: &[Node]) {
        let Some(fate) = members.iter().map(|node| node.fate).min() else { return };
        let node = self.add(Node { label: Label::of_name(words), situation: None, fate, ..members[0].clone() });
        let opens = Zoom { path: self.nodes[0].path.clone(), only: members.iter().filter_map(Node::event).collect() };
        let roots = members.iter().filter_map(|member| self.subtree(member)).collect();
        self.fans.push(Uncounted { node, roots, fate, opens });
    }

    /// Adds a node whose whole subtree is one fan.
    fn add_with_all_below(&mut self, node: Node) {
        if !self.steps(&node).is_empty() {
            let (roots, opens) = (Vec::from_iter(self.subtree(&node)), Zoom::on(&node.path));
            self.fans.push(Uncounted { node: self.nodes.len(), roots, fate: node.fate, opens });
        }
        self.add(node);
    }

    /// Adds the deciding line from its `first` node, in at most `most` nodes, each with a fan of what leaves the line there.
    fn add_line(&mut self, first: Node, most: usize) -> Result<(), SearchError> {
        let mut line = vec![first];
        for &event in self.line.iter().take(self.labeller.window.into()).skip(line[0].path.len()) {
            line.extend(self.child(&line[line.len() - 1], event)?);
        }
        let head = if line.len() > most { most.div_ceil(2) } else { line.len() };
        let left_out = head..head + line.len().saturating_sub(most);
        let mut parent = 0;
        for index in (0..line.len()).filter(|index| !left_out.contains(index)) {
            let skipped = if index == left_out.end { left_out.len() } else { 0 };
            let node = Node { parent: Some(parent), skipped, ..line[index].clone() };
            let next = if index + 1 == left_out.start { left_out.end } else { index + 1 };
            if next >= line.len() {
                self.add_with_all_below(node);
                break;
            }
            parent = self.add(node);
            self.add_fan_beside(parent, &line[index..=next])?;
        }
        Ok(())
    }

    /// Gives `node` a fan of the futures that leave `stretch`, which is the line from there to its next node in the picture.
    fn add_fan_beside(&mut self, node: usize, stretch: &[Node]) -> Result<(), SearchError> {
        let (mut roots, mut only, mut fate) = (Vec::new(), Vec::new(), Fate::NotWorkedOut);
        for pair in stretch.windows(2) {
            for (event, target) in self.steps(&pair[0]).into_iter().filter(|step| Some(step.0) != pair[1].event()) {
                if fate > pair[0].fate {
                    fate = fate.min(self.labeller.fate(&target, pair[1].depth(), pair[0].fate)?);
                }
                only.push(event);
                roots.push((target, self.levels_below(&pair[1])));
            }
        }
        if stretch.len() > 2 {
            only.clear();
        }
        if !roots.is_empty() {
            self.fans.push(Uncounted { node, roots, fate, opens: Zoom { path: stretch[0].path.clone(), only } });
        }
        Ok(())
    }
}
