//! The line that shows why a state is outside K↑.

use hashbrown::HashMap;

use super::backward::SettleDepths;
use super::explore::{Edge, Graph, Hop};
use super::predecessors::Predecessors;
use super::supremal::{Objective, Supremal};
use super::table::{StateId, StateTable};
use crate::base::budgets;
use crate::base::limits::{Limits, SearchError, Unit};
use crate::base::line::{Ending, Line};
use crate::base::plant::Plant;

/// How the root of a solved graph is lost: by the quickest breach or dead end if one can be forced, and otherwise in a
/// loop with no marked state.
pub fn losing_line<P: Plant>(
    plant: &P,
    graph: &Graph,
    table: &StateTable<P::State>,
    losing: &SettleDepths,
    supremal: &Supremal,
) -> Line {
    let (mut walk, mut state): (Vec<Hop>, StateId) = (Vec::new(), 0);
    if losing.get(0).is_some() {
        while let Some(depth) = losing.get(state).and_then(|depth| depth.checked_sub(1)) {
            let is_next = |edge: Edge| losing.get(edge.target()) == Some(depth);
            let forced = graph.hop(state, |edge| edge.is_uncontrollable() && is_next(edge));
            let Some(hop) = forced.or_else(|| graph.hop(state, is_next)) else { break };
            walk.push(hop);
            state = graph.target(hop);
        }
        let ending = if graph.flags[state].is_legal() { Ending::DeadEnd } else { Ending::Illegal };
        return Line::new(Graph::events_along(plant, table, &walk), ending);
    }
    // Always on to the state dropped first, so the line can only come round among states dropped together.
    let mut indices = HashMap::new();
    while !indices.contains_key(&state) {
        indices.insert(state, walk.len());
        let blocks = |edge: Edge| {
            let target = edge.target();
            !supremal.kept[target]
                && losing.get(target).is_none()
                && supremal.dropped_at[target] <= supremal.dropped_at[state]
        };
        // A move shows nothing where the plant could have done worse by itself.
        let is_forced = graph.edges(state).iter().any(|&edge| edge.is_uncontrollable() && blocks(edge));
        let onward = graph
            .edges(state)
            .iter()
            .enumerate()
            .filter(|&(_, &edge)| edge.is_uncontrollable() == is_forced && blocks(edge));
        let (index, edge) = onward
            .min_by_key(|(_, edge)| (supremal.dropped_at[edge.target()], !indices.contains_key(&edge.target())))
            .expect("a state that no tree shows to be lost has a child of the same kind");
        walk.push(Hop { source: state, index });
        state = edge.target();
    }
    let events = Graph::events_along(plant, table, &walk);
    let (stem, cycle) = events.split_at(indices[&state]);
    let starved = supremal.starved.iter().find(|&&(moment, _)| moment == supremal.dropped_at[state]);
    Line { starving: starved.map(|&(_, part)| part), ..Line::looping(stem, cycle) }
}

/// The [`losing_line`] of `root`, found in the part of a finished proof that is nearest to it. `is_lost` must accept
/// `root` and every state that the proof rests on. The result is `None` if it does not.
pub fn refute<P: Plant>(
    plant: &P,
    root: &P::State,
    is_lost: impl Fn(&P::State) -> bool,
    budget: u64,
    limits: &Limits,
) -> Result<Option<Line>, SearchError> {
    let (mut radius, mut explored) = (4, 0);
    loop {
        let meter = &mut limits.meter(budget, Unit::States);
        let (graph, table) = Graph::explore(
            plant,
            [root.clone()],
            |state, at| at.distance < radius && plant.is_legal(state) && is_lost(state),
            meter,
        )?;
        let predecessors = Predecessors::of(&graph)?;
        let losing = SettleDepths::losing(&graph, &predecessors, |_| true)?;
        let supremal =
            Supremal::of(&graph, &predecessors, &losing, &Objective::of(plant, &graph, &table)?, &limits.monitor)?;
        let expanded = graph.flags.iter().filter(|flags| flags.is_expanded()).count();
        let is_whole = std::mem::replace(&mut explored, expanded) == expanded;
        // A breach may yet prove quicker, or be found at all, while the graph still grows.
        let is_settled = losing
            .get(0)
            .map_or(is_whole || graph.len() > budgets::BREACH_BEHIND_A_LIVELOCK, |depth| depth as usize <= radius);
        if !supremal.kept[0] && (is_settled || is_whole) {
            return Ok(Some(losing_line(plant, &graph, &table, &losing, &supremal)));
        }
        if is_whole {
            return Ok(None);
        }
        radius += radius / 2;
    }
}
