//! In how many events a part can be brought to rest in the closed loop, whatever the traffic does.

use hashbrown::HashMap;

use super::closed_loop::{ClosedLoop, NodeId};
use crate::base::plant::Shift;
use crate::base::{Plant, SearchError};
use crate::plants::world::World;
use crate::supervisors::Oracle;

/// What is known of one rank.
#[derive(Clone, Copy)]
struct Bounds {
    at_least: u16,
    at_most: u16,
}

#[derive(Default)]
pub struct Ranks {
    known: HashMap<(NodeId, u16), Bounds>,
}

impl Ranks {
    pub fn bytes(&self) -> usize {
        self.known.allocation_size()
    }

    /// The fewest events in which `part` can be brought to rest from node `id`, or `None` if that is more than `most`. A part
    /// that has left is `None`.
    pub fn of(
        &mut self,
        graph: &mut ClosedLoop,
        id: NodeId,
        part: Option<usize>,
        most: u16,
        oracle: &mut Oracle<World>,
    ) -> Result<Option<u16>, SearchError> {
        for events in 0..=most {
            if self.is_within(graph, id, part, events, oracle)? {
                return Ok(Some(events));
            }
        }
        Ok(None)
    }

    fn is_within(
        &mut self,
        graph: &mut ClosedLoop,
        id: NodeId,
        part: Option<usize>,
        events: u16,
        oracle: &mut Oracle<World>,
    ) -> Result<bool, SearchError> {
        let Some(part) = part else {
            let number = graph.shape_number(id, oracle)?;
            return Ok(!graph.shape(number).0.is_incident());
        };
        let key = (id, part as u16);
        let mut bounds = self.known.get(&key).copied().unwrap_or(Bounds { at_least: 0, at_most: u16::MAX });
        if events < bounds.at_least || events >= bounds.at_most {
            return Ok(events >= bounds.at_most);
        }
        let (world, number) = (oracle.plant, graph.shape_number(id, oracle)?);
        let (shape, _) = graph.shape(number);
        if shape.is_incident() || world.is_at_rest(graph.state(id), part) {
            return Ok(!shape.is_incident());
        }
        let Some(fewer) = events.checked_sub(1) else { return Ok(false) };
        let (uncontrollable, edges) = (shape.uncontrollable, shape.edges.len());
        // The part gets to rest in time if something must happen (a certain event, or a move that does), and it does
        // after every uncontrollable event.
        let mut holds = shape.edges[..uncontrollable].iter().any(|edge| !world.alphabet().is_optional(edge.event));
        let mut is_within = |edge: usize| {
            let moved = Shift::follow(world.shift(graph.shape(number).0.edges[edge].event), part);
            let target = graph.target(id, edge)?;
            self.is_within(graph, target, moved, fewer, oracle)
        };
        for edge in uncontrollable..edges {
            holds = holds || is_within(edge)?;
        }
        for edge in 0..uncontrollable {
            holds = holds && is_within(edge)?;
        }
        bounds = self.known.get(&key).copied().unwrap_or(bounds);
        if holds {
            bounds.at_most = bounds.at_most.min(events);
        } else {
            bounds.at_least = bounds.at_least.max(events + 1);
        }
        self.known.insert(key, bounds);
        Ok(holds)
    }
}
