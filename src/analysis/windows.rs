//! The exact least valid window, from the controllable edges out of K↑'s reachable states.
//!
//! The optimistic attitude never disables an edge that stays in K↑, so it is valid once it sees every edge that leaves
//! as lost. The conservative never enables one that leaves, so it is valid once it proves the start and every edge
//! that stays.

use std::hash::Hash;

use serde::Serialize;

use super::solved::{Solved, reachable_within};
use super::unproved;
use crate::base::graph::{Edge, Graph, Hop, SettleDepths, StateId, losing_line};
use crate::base::{Attitude, Event, Line, Plant, SearchError};
use crate::plants::world::{State, World};

/// Whether an attitude is ever valid, and from when. Once valid, it stays so at every larger window.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum LeastWindow {
    /// The attitude is valid from this window on. The witness is what goes wrong at one less, unless the window is 1.
    From(u32, Option<Witness>),
    /// The attitude is valid at no window. The witness goes wrong however far it looks.
    Never(Witness),
    /// K↑ is empty, and a closed loop always holds the empty string.
    NoSupervisor,
}

impl LeastWindow {
    /// The window, if there is one.
    pub fn window(&self) -> Option<u32> {
        if let Self::From(window, _) = self { Some(*window) } else { None }
    }

    /// What goes wrong when the window is too small.
    pub fn witness(&self) -> Option<&Witness> {
        match self {
            Self::From(_, witness) => witness.as_ref(),
            Self::Never(witness) => Some(witness),
            Self::NoSupervisor => None,
        }
    }
}

/// A position at which an attitude decides differently from the offline supervisor.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Witness {
    /// The index, among the plant's initial states, of the one in which the trace begins.
    pub start: usize,
    /// A shortest trace that leads there, which K↑ allows.
    pub trace: Vec<Event>,
    /// The event that the optimistic attitude wrongly enables, or the conservative wrongly disables. `None` if it is
    /// wrong about the initial state itself.
    pub event: Option<Event>,
    /// Best play from the end of the trace, beginning with the event. For the optimistic attitude it is the line that
    /// loses. For the conservative it is the longest that a proof must follow, or a loop that no proof gets out of.
    pub line: Option<Line>,
    /// The initial state, if the plant has too many to list and this is not among them. `start` is then past the list.
    #[serde(skip)]
    pub(crate) unlisted_start: Option<State>,
}

impl Witness {
    /// `world`, starting where the trace begins.
    pub(crate) fn start_of(&self, world: &World) -> World {
        self.unlisted_start.as_ref().map_or_else(|| world.starting_at(self.start), |state| world.starting_in(state))
    }
}

/// The window that an attitude needs in order to get something right. Any window is ordered before `NoneWillDo`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    Window(u32),
    NoneWillDo,
}

impl Need {
    fn of(depth: Option<u32>, levels_above: u32) -> Self {
        depth.map_or(Self::NoneWillDo, |depth| Self::Window(depth + levels_above))
    }
}

pub(super) struct Needs<'a, S> {
    solved: &'a Solved<S>,
    winning: &'a SettleDepths,
    optimistic_edges: Need,
    conservative_edges: Need,
    /// The window at which the conservative attitude accepts every state that has a controllable edge to keep.
    conservative_sources: Need,
}

impl<'a, S: Clone + Eq + Hash> Needs<'a, S> {
    pub fn of(solved: &'a Solved<S>, winning: &'a SettleDepths) -> Self {
        let least = Need::Window(1);
        let mut needs =
            Self { solved, winning, optimistic_edges: least, conservative_edges: least, conservative_sources: least };
        for state in solved.graph.states().filter(|&state| solved.supervised[state]) {
            for &edge in solved.graph.edges(state) {
                if let Some(need) = needs.of_edge(edge, Attitude::Optimistic) {
                    needs.optimistic_edges = need.max(needs.optimistic_edges);
                } else if let Some(need) = needs.of_edge(edge, Attitude::Conservative) {
                    needs.conservative_edges = need.max(needs.conservative_edges);
                    needs.conservative_sources = Need::of(winning.get(state), 0).max(needs.conservative_sources);
                }
            }
        }
        needs
    }

    /// What `attitude` needs to get this edge right, if it could get it wrong.
    fn of_edge(&self, edge: Edge, attitude: Attitude) -> Option<Need> {
        if edge.is_uncontrollable() {
            return None;
        }
        match (attitude, self.solved.supervised[edge.target()]) {
            (Attitude::Optimistic, false) => Some(Need::of(self.solved.losing.get(edge.target()), 1)),
            (Attitude::Conservative, true) => Some(Need::of(self.winning.get(edge.target()), 1)),
            _ => None,
        }
    }

    pub fn conservative_language(&self) -> Option<u32> {
        match self.conservative_edges.max(self.conservative_sources) {
            Need::Window(window) if self.solved.safe_starts().next().is_some() => Some(window),
            _ => None,
        }
    }

    pub fn least_window(&self, plant: &impl Plant<State = S>, attitude: Attitude) -> Result<LeastWindow, SearchError> {
        if self.solved.safe_starts().next().is_none() {
            return Ok(LeastWindow::NoSupervisor);
        }
        let of_start = |root: StateId| match (attitude, self.solved.supervised[root]) {
            (Attitude::Optimistic, false) => Need::of(self.solved.losing.get(root), 0).max(Need::Window(1)),
            (Attitude::Conservative, true) => Need::of(self.winning.get(root), 0),
            _ => Need::Window(1),
        };
        let start = self.solved.graph.roots().rev().max_by_key(|&root| of_start(root)).unwrap_or(0);
        let at_start = of_start(start);
        let on_edges = match attitude {
            Attitude::Optimistic => self.optimistic_edges,
            Attitude::Conservative => self.conservative_edges,
        };
        if at_start.max(on_edges) == Need::Window(1) {
            return Ok(LeastWindow::From(1, None));
        }
        let Solved { graph, table, losing, supremal, .. } = self.solved;
        let walk = if at_start >= on_edges { Vec::new() } else { self.nearest_edge_needing(attitude, on_edges)? };
        let end = walk.last().map_or(start, |&hop| graph.target(hop));
        let line = match attitude {
            Attitude::Optimistic => Some(losing_line(plant, graph, table, end, losing, supremal)),
            Attitude::Conservative => {
                let depth_of =
                    |state: &S| table.find(state).filter(|&id| supremal.kept[id]).map(|id| self.winning.get(id));
                unproved::line(plant, table.state(end), &depth_of)
            }
        };
        let mut trace = Graph::events_along(plant, table, &walk);
        let (start, event) = (walk.first().map_or(start, |hop| hop.source), trace.pop());
        let witness = Witness { start, trace, event, line: line.map(|line| line.after(event)), unlisted_start: None };
        Ok(match at_start.max(on_edges) {
            Need::Window(window) => LeastWindow::From(window, Some(witness)),
            Need::NoneWillDo => LeastWindow::Never(witness),
        })
    }

    /// The least window that shows every start and every move as lost by which the plant could enter a lost state.
    pub fn error_free_window(&self) -> Result<Option<u32>, SearchError> {
        let Solved { graph, losing, supremal, supervised, .. } = self.solved;
        // With no livelock, what no window shows to be lost is K↑.
        let beyond = (!supremal.dropped_at.is_empty())
            .then(|| reachable_within(graph, &Vec::from_iter(graph.states().map(|state| losing.get(state).is_none()))));
        let (beyond, starts) = (beyond.transpose()?, graph.roots().filter_map(|root| losing.get(root)));
        let unlost = beyond.as_ref().unwrap_or(supervised);
        let on_edges = match (&beyond, self.optimistic_edges) {
            (None, Need::Window(window)) => window,
            _ => {
                let edges = graph.states().filter(|&state| unlost[state]).flat_map(|state| graph.edges(state));
                edges.filter_map(|edge| losing.get(edge.target())).fold(1, |most, depth| most.max(depth + 1))
            }
        };
        Ok(graph.roots().any(|root| unlost[root]).then(|| starts.fold(on_edges, u32::max)))
    }

    /// The walk to the edge with this `need` that is nearest to the start, and over it. No other such edge lies on the way to it, so a window
    /// that is one too small still allows the trace.
    fn nearest_edge_needing(&self, attitude: Attitude, need: Need) -> Result<Vec<Hop>, SearchError> {
        let Solved { graph, supervised, .. } = self.solved;
        let wrong_hop = |state: StateId| graph.hop(state, |edge| self.of_edge(edge, attitude) == Some(need));
        let mut walk = Vec::from_iter(self.solved.safe_starts().find_map(wrong_hop));
        if walk.is_empty() {
            let (allow, is_goal) = (|edge: Edge| supervised[edge.target()], |state| wrong_hop(state).is_some());
            walk =
                graph.shortest_walk(&Vec::from_iter(self.solved.safe_starts()), &allow, &is_goal)?.unwrap_or_default();
            walk.extend(walk.last().and_then(|&hop| wrong_hop(graph.target(hop))));
        }
        Ok(walk)
    }
}
