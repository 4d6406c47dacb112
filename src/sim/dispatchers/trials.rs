//! Where the learning dispatcher goes in order to try a move that it has never made.

use super::closed_loop::ClosedLoop;
use super::estimates::Estimates;
use crate::base::reach::BreadthFirst;
use crate::base::{Event, Plant, SearchError, budgets};
use crate::plants::world::{State, World};
use crate::sim::setup::Setup;
use crate::supervisors::Oracle;

/// Where the traffic is thought to take this share of the ticks, a way through that state is no use.
const NEARLY_ALWAYS: f64 = 0.99;

/// The `enabled` moves that have never been made or, if there are none, the first move of a shortest way to one. That
/// way has moves alone, and may be longer than the horizon. The list is empty if there is nothing near to try.
pub fn first_moves(
    (setup, estimates): (&Setup, &Estimates),
    enabled: &[(Event, State)],
    graph: &mut ClosedLoop,
    oracle: &mut Oracle<World>,
) -> Result<Vec<Event>, SearchError> {
    let is_untried = |event: Event| setup.world.is_controllable(event) && !estimates.has_seen(event);
    let here = Vec::from_iter(enabled.iter().map(|&(event, _)| event).filter(|&event| is_untried(event)));
    if !here.is_empty() || !setup.world.alphabet().events().any(is_untried) {
        return Ok(here);
    }
    let targets = enabled.iter().map(|(_, target)| graph.id(target.clone())).collect::<Result<Vec<_>, _>>()?;
    let mut search = BreadthFirst::from(targets.clone());
    for _ in 0..budgets::WAY_TO_A_TRIAL {
        let Some(id) = search.next() else { break };
        let number = graph.shape_number(id, oracle)?;
        let (shape, state) = graph.shape(number);
        let events = Vec::from_iter(shape.edges.iter().map(|edge| edge.event));
        let (traffic, moves) = events.split_at(shape.uncontrollable);
        if estimates.chances(setup, state, traffic).into_iter().sum::<f64>() > NEARLY_ALWAYS {
            continue;
        }
        if moves.iter().any(|&event| is_untried(event)) {
            let first = targets.iter().position(|target| target == search.way_here().0);
            return Ok(Vec::from_iter(first.map(|index| enabled[index].0)));
        }
        for (edge, &event) in (traffic.len()..).zip(moves) {
            search.add(event, graph.target(id, edge)?);
        }
    }
    Ok(Vec::new())
}
