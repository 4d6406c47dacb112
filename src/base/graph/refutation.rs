//! The line that shows why a state is outside K↑.

use std::cmp::Ordering;

use hashbrown::HashMap;

use super::backward::SettleDepths;
use super::explore::{Edge, Graph, Hop};
use super::predecessors::Predecessors;
use super::supremal::{Objective, Supremal};
use super::table::{StateId, StateTable};
use crate::base::budgets;
use crate::base::limits::{Limits, SearchError, Unit};
use crate::base::line::{Ending, Line};
use crate::base::plant::{self, Plant, Shift};

/// How a state of a solved graph is lost: by the quickest breach or dead end if one can be forced, and otherwise in a
/// loop with no marked state.
pub fn losing_line<P: Plant>(
    plant: &P,
    graph: &Graph,
    table: &StateTable<P::State>,
    mut state: StateId,
    losing: &SettleDepths,
    supremal: &Supremal,
) -> Line {
    let mut walk = Vec::new();
    if losing.get(state).is_some() {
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
    // Where parts move, the line follows one that starves, so that this part never comes to rest in the loop.
    let starving_in = |state: StateId| supremal.starving_in.get(&state).map_or(&[][..], Vec::as_slice);
    let mut followed = starving_in(state).first().copied();
    let mut indices = HashMap::new();
    while !indices.contains_key(&(state, followed)) {
        indices.insert((state, followed), walk.len());
        let steps = followed.map(|part| (part, plant::steps(plant, table.state(state))));
        let mut onward = Vec::new();
        for (index, &edge) in graph.edges(state).iter().enumerate() {
            let target = edge.target();
            if supremal.kept[target] || losing.get(target).is_some() {
                continue;
            }
            match (supremal.dropped_at[target].cmp(&supremal.dropped_at[state]), &steps) {
                (Ordering::Greater, _) => {}
                (Ordering::Equal, Some((part, steps))) => {
                    let moved = Shift::follow(plant.shift(steps[index].0), *part);
                    onward
                        .extend(moved.filter(|part| starving_in(target).contains(part)).map(|_| (index, edge, moved)));
                }
                _ => onward.push((index, edge, starving_in(target).first().copied())),
            }
        }
        // A move shows nothing where the plant could have done worse by itself.
        let is_forced = onward.iter().any(|(_, edge, _)| edge.is_uncontrollable());
        let (index, edge, moved) = onward
            .into_iter()
            .filter(|(_, edge, _)| edge.is_uncontrollable() == is_forced)
            .min_by_key(|&(_, edge, moved)| {
                (supremal.dropped_at[edge.target()], !indices.contains_key(&(edge.target(), moved)))
            })
            .expect("a state that no tree shows to be lost has a child of the same kind");
        walk.push(Hop { source: state, index });
        (state, followed) = (edge.target(), moved);
    }
    let events = Graph::events_along(plant, table, &walk);
    let (stem, cycle) = events.split_at(indices[&(state, followed)]);
    let starved = supremal.starved.iter().find(|&&(moment, _)| moment == supremal.dropped_at[state]);
    Line { starving: followed.or(starved.map(|&(_, part)| part)), ..Line::looping(stem, cycle) }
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
        let losing = SettleDepths::losing(&graph, &predecessors, &|_| true)?;
        let supremal =
            Supremal::of(&graph, &predecessors, &losing, &Objective::of(plant, &graph, &table)?, &limits.monitor)?;
        let expanded = graph.flags.iter().filter(|flags| flags.is_expanded()).count();
        let is_whole = std::mem::replace(&mut explored, expanded) == expanded;
        // A breach may yet prove quicker, or be found at all, while the graph still grows.
        let is_settled = losing
            .get(0)
            .map_or(is_whole || graph.len() > budgets::BREACH_BEHIND_A_LIVELOCK, |depth| depth as usize <= radius);
        if !supremal.kept[0] && (is_settled || is_whole) {
            return Ok(Some(losing_line(plant, &graph, &table, 0, &losing, &supremal)));
        }
        if is_whole {
            return Ok(None);
        }
        radius += radius / 2;
    }
}
