//! The length of the longest string of a given shape, or the cycle that makes such strings as long as one likes.

use serde::Serialize;

use crate::base::graph::{Edge, Graph, Hop, StateId};
use crate::base::limits::filled;
use crate::base::{Event, SearchError};

/// One of the paper's measures, each a maximum over a set of strings.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Measure {
    /// The maximum.
    Defined(u32),
    /// Undefined, because after `trace` the events of `cycle` can repeat for ever within such a string.
    #[non_exhaustive]
    Unbounded {
        /// The events from the start to the cycle.
        trace: Vec<Event>,
        /// The events that lead back to the same state.
        cycle: Vec<Event>,
    },
    /// Undefined, because the set is empty.
    NoSuchString,
    /// Not found out, because the plant has too many states beyond its illegal events.
    OverBudget,
}

impl Measure {
    /// The maximum, if it is defined and known.
    pub fn value(&self) -> Option<u32> {
        if let Self::Defined(value) = self { Some(*value) } else { None }
    }
}

/// The strings to be measured: those from a source to an end, by edges that `follows` accepts, with only inner states
/// on the way. From every inner state an end must be reachable in that way.
pub(super) struct Shape<Source, Follow, Inner, End> {
    pub is_source: Source,
    pub follows: Follow,
    pub is_inner: Inner,
    pub is_end: End,
}

/// Gives the events of a walk, which a graph does not store.
pub(super) type EventsAlong<'a> = &'a dyn Fn(&[Hop]) -> Vec<Event>;

const UNSEEN: u32 = u32::MAX;
const OPEN: u32 = u32::MAX - 1;

impl<Source, Follow, Inner, End> Shape<Source, Follow, Inner, End>
where
    Source: Fn(StateId) -> bool,
    Follow: Fn(Edge) -> bool,
    Inner: Fn(StateId) -> bool,
    End: Fn(StateId) -> bool,
{
    pub fn longest(&self, graph: &Graph, events_along: EventsAlong) -> Result<Measure, SearchError> {
        // A depth-first search. `onward` has the longest string from each finished inner state, and meeting an open one
        // is a cycle.
        let mut onward = filled(UNSEEN, graph.len())?;
        let mut overall = None;
        // Each entry is a state, how many of its edges are done, and the longest string from it so far.
        let mut path: Vec<(StateId, usize, Option<u32>)> = Vec::new();
        for source in graph.states().filter(|&state| (self.is_source)(state)) {
            path.push((source, 0, (self.is_end)(source).then_some(0)));
            while let Some((state, done, longest)) = path.last_mut() {
                let Some(&edge) = graph.edges(*state).get(*done) else {
                    let (state, longest) = (*state, *longest);
                    path.pop();
                    if path.is_empty() {
                        overall = overall.max(longest);
                    } else {
                        onward[state] = longest.unwrap_or(0);
                    }
                    continue;
                };
                let target = edge.target();
                if (self.follows)(edge) && (self.is_inner)(target) {
                    match onward[target] {
                        UNSEEN => {
                            onward[target] = OPEN;
                            path.push((target, 0, (self.is_end)(target).then_some(0)));
                            continue;
                        }
                        OPEN => return self.cycle_through(target, graph, events_along),
                        length => *longest = (*longest).max(Some(length + 1)),
                    }
                } else if (self.follows)(edge) && (self.is_end)(target) {
                    *longest = (*longest).max(Some(1));
                }
                *done += 1;
            }
        }
        Ok(overall.map_or(Measure::NoSuchString, Measure::Defined))
    }

    fn cycle_through(&self, state: StateId, graph: &Graph, events_along: EventsAlong) -> Result<Measure, SearchError> {
        let stays_inside = |edge: Edge| (self.follows)(edge) && (self.is_inner)(edge.target());
        let cycle = graph.shortest_walk(&[state], &stays_inside, &|reached| reached == state)?.unwrap_or_default();
        Ok(Measure::Unbounded { trace: events_along(&graph.walk_to(state)?), cycle: events_along(&cycle) })
    }
}
