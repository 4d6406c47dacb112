//! A supervisor's own reasoning about its latest decision, in a form that can be drawn.

use std::collections::VecDeque;
use std::hash::Hash;

use indexmap::IndexMap;

use crate::base::{Event, Plant, SearchError};

/// The most nodes that a graph grows to, besides the first events from its root.
pub(crate) const MAX_NODES: usize = 36;
/// The most levels that a graph has below its root.
pub(crate) const MAX_LEVELS: u16 = 8;

/// What a supervisor shows of its reasoning, on a plant whose states are `S`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Picture<S> {
    /// A tree or a graph that the supervisor labels by its own rule.
    Graph(GraphPicture),
    /// The states that the plant may be in, and each move's fate there.
    Estimates(EstimatePicture<S>),
}

impl<S> Picture<S> {
    /// Whether the picture marks a controllable `event` as enabled now. It is `None` if that move is not in the picture.
    pub fn enables(&self, event: Event) -> Option<bool> {
        match self {
            Self::Graph(graph) => graph
                .edges
                .iter()
                .find(|edge| edge.from == graph.now && edge.event == event)
                .map(|edge| graph.keeps(edge)),
            Self::Estimates(picture) => {
                let index = picture.moves.iter().position(|&own| own == event)?;
                Some(picture.estimates.iter().all(|estimate| estimate.votes.get(index) != Some(&Some(false))))
            }
        }
    }
}

/// Nodes and edges. A tree is the case in which no two edges lead to one node.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GraphPicture {
    /// A sentence or two on how to read the picture.
    pub caption: String,
    /// The nodes. The first is the root, from which all the others can be reached.
    pub nodes: Vec<PictureNode>,
    /// The edges, in order of their sources.
    pub edges: Vec<PictureEdge>,
    /// The index of the node that stands for the present.
    pub now: usize,
}

/// One node of a [`GraphPicture`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PictureNode {
    /// The state that the node stands for. It may be empty.
    pub name: String,
    /// A few words on why the node is judged as it is. They may be empty.
    pub note: String,
    /// Whether the supervisor's rule accepts the node.
    pub is_accepted: bool,
    /// Whether a rule has been broken here.
    pub is_illegal: bool,
    /// Whether the plant may rest here.
    pub is_marked: bool,
    /// What lies past the node.
    pub beyond: Beyond,
}

impl PictureNode {
    /// The node for a state of `plant`, with no note.
    pub fn of<P: Plant>(plant: &P, state: &P::State, is_accepted: bool) -> Self {
        let is_legal = plant.is_legal(state);
        Self {
            name: is_legal.then(|| plant.describe_state(state)).flatten().unwrap_or_default(),
            is_accepted,
            is_illegal: !is_legal,
            is_marked: is_legal && plant.is_marked(state),
            ..Self::default()
        }
    }
}

/// What lies past a node of a picture, apart from the edges that are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Beyond {
    /// Nothing that the supervisor looks at.
    #[default]
    Nothing,
    /// More that the supervisor has looked at, and that the picture has no room for.
    NotDrawn,
    /// The supervisor does not know the plant from here on, and assumes something.
    Unknown,
}

/// One edge of a [`GraphPicture`], between the nodes with these indices.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PictureEdge {
    /// The source.
    pub from: usize,
    /// The event.
    pub event: Event,
    /// The target.
    pub to: usize,
}

impl GraphPicture {
    /// Draws a graph breadth first from `root`, until it is as large as a picture should be. `look` describes what a
    /// key stands for, at some distance from the root, and gives its successors. Equal keys are one node.
    ///
    /// # Errors
    /// When `look` fails.
    pub fn explore<K: Clone + Eq + Hash>(
        caption: impl Into<String>,
        root: K,
        mut look: impl FnMut(&K, u16) -> Result<(PictureNode, Vec<(Event, K)>), SearchError>,
    ) -> Result<Self, SearchError> {
        let mut picture = Self { caption: caption.into(), ..Self::default() };
        let (mut known, mut queue) = (IndexMap::from([(root.clone(), ())]), VecDeque::from([(root, 0)]));
        while let Some((key, distance)) = queue.pop_front() {
            let (mut node, mut successors) = look(&key, distance)?;
            let new = successors.iter().filter(|(_, key)| !known.contains_key(key)).count();
            if distance > 0 && new > 0 && (distance >= MAX_LEVELS || known.len() + new > MAX_NODES) {
                node.beyond = Beyond::NotDrawn;
                successors.clear();
            }
            for (event, key) in successors {
                let (to, before) = known.insert_full(key.clone(), ());
                queue.extend(before.is_none().then_some((key, distance + 1)));
                picture.edges.push(PictureEdge { from: picture.nodes.len(), event, to });
            }
            picture.nodes.push(node);
        }
        Ok(picture)
    }

    /// Whether the supervisor would take this edge: it accepts both of its ends.
    pub fn keeps(&self, edge: &PictureEdge) -> bool {
        self.nodes[edge.from].is_accepted && self.nodes[edge.to].is_accepted
    }
}

/// The estimates of a supervisor, or of each of its sites. A move is enabled unless one of them votes against it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EstimatePicture<S> {
    /// A sentence or two on how to read the picture.
    pub caption: String,
    /// The controllable events that are voted on.
    pub moves: Vec<Event>,
    /// One estimate for each point of view.
    pub estimates: Vec<Estimate<S>>,
}

impl<S> EstimatePicture<S> {
    /// A picture whose estimates each have a fate or a vote for each of the `moves`, in order.
    pub fn new(caption: impl Into<String>, moves: Vec<Event>, estimates: Vec<Estimate<S>>) -> Self {
        Self { caption: caption.into(), moves, estimates }
    }
}

/// The states that the plant may be in, from one point of view.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Estimate<S> {
    /// Whose estimate it is.
    pub title: String,
    /// Each state, with the fate of each move there.
    pub states: Vec<(S, Vec<MoveFate>)>,
    /// Whether each move is allowed. It is `None` for a move on which this estimate has no say.
    pub votes: Vec<Option<bool>>,
}

impl<S> Estimate<S> {
    /// An estimate that votes against each move that is unsafe in any of its states.
    pub fn cautious(title: impl Into<String>, moves: usize, states: Vec<(S, Vec<MoveFate>)>) -> Self {
        let vote = |index: usize| Some(states.iter().all(|(_, fates)| fates.get(index) != Some(&MoveFate::Unsafe)));
        Self { title: title.into(), votes: (0..moves).map(vote).collect(), states }
    }
}

/// What a move would do in one possible state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MoveFate {
    /// It can't happen there.
    Inactive,
    /// The supervisor would accept it there.
    Safe,
    /// The supervisor would refuse it there, or can accept nothing there.
    Unsafe,
}
