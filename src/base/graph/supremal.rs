//! The offline supervisor's states: K↑, or under the orbital goal the zone.

use hashbrown::HashMap;

use super::backward::{Awaited, SettleDepths, spread};
use super::explore::{Flags, Graph};
use super::moving_parts::{Away, Shifts};
use super::predecessors::{Predecessors, Source};
use super::table::{StateId, StateTable};
use crate::base::limits::{Monitor, SearchError, filled};
use crate::base::plant::{Goal, Plant};
use crate::platform::pause_point;

/// What the goal asks of a graph's states, besides what their flags say.
pub enum Objective {
    Nonblocking,
    Orbital(Away),
    /// The orbital goal, for a plant whose events move its parts.
    OrbitalWithShifts(Away, Shifts),
}

impl Objective {
    /// Reads the goal from `plant`. A state that was not expanded counts as at rest.
    pub fn of<P: Plant>(plant: &P, graph: &Graph, table: &StateTable<P::State>) -> Result<Self, SearchError> {
        if plant.goal() == Goal::Nonblocking {
            return Ok(Self::Nonblocking);
        }
        let away = Away::of(plant, graph, table)?;
        Ok(match Shifts::of(plant, graph, table)? {
            None => Self::Orbital(away),
            Some(shifts) => Self::OrbitalWithShifts(away, shifts),
        })
    }
}

/// A fixed point, which is also Algorithm 5: drop what can be forced out, then what can't come to rest, and repeat.
#[derive(Default)]
pub struct Supremal {
    /// The states of cost 0, reachable under control or not.
    pub kept: Vec<bool>,
    /// For each state that no lookahead tree shows to be lost, the moment at which it was dropped. States that could
    /// not come to rest at the same moment share a number. It is empty if there were none.
    pub dropped_at: Vec<u32>,
    /// Under the orbital goal, each moment at which states were dropped for starving, with the part that starved.
    pub starved: Vec<(u32, usize)>,
    /// Where parts move, this takes the place of `starved`: the parts that starve in each state that was dropped for it.
    pub starving_in: HashMap<StateId, Vec<usize>>,
    /// Under the orbital goal, each kept state's greatest rank.
    pub ranks: Vec<u32>,
    moment: u32,
}

impl Supremal {
    /// Starts from the states that `losing` has already ruled out. States not expanded count as marked.
    pub fn of(
        graph: &Graph,
        predecessors: &Predecessors,
        losing: &SettleDepths,
        objective: &Objective,
        monitor: &Monitor,
    ) -> Result<Self, SearchError> {
        let mut kept = filled(false, graph.len())?;
        for state in graph.states() {
            kept[state] = losing.get(state).is_none();
        }
        let mut supremal = Self { kept, ..Self::default() };
        match objective {
            Objective::Nonblocking => supremal.keep_the_nonblocking(graph, predecessors, monitor),
            Objective::Orbital(away) => supremal.keep_the_zone(graph, predecessors, away, monitor),
            Objective::OrbitalWithShifts(away, shifts) => {
                supremal.keep_the_zone_of_moving_parts(graph, predecessors, (away, shifts), monitor)
            }
        }?;
        Ok(supremal)
    }

    fn keep_the_nonblocking(
        &mut self,
        graph: &Graph,
        predecessors: &Predecessors,
        monitor: &Monitor,
    ) -> Result<(), SearchError> {
        let may_rest = |flags: Flags| flags.is_marked() || !flags.is_expanded();
        loop {
            monitor.check()?;
            let kept = &self.kept;
            let live =
                predecessors.reaching(|state| kept[state] && may_rest(graph.flags[state]), |state| kept[state])?;
            let blocking: Vec<StateId> = graph.states().filter(|&state| kept[state] && !live[state]).collect();
            if blocking.is_empty() {
                return Ok(());
            }
            self.drop_all(blocking, graph, predecessors)?;
        }
    }

    /// For each part in turn, finds the kept states from which it can be brought to rest, and drops the others. It ends
    /// when a whole round drops nothing.
    fn keep_the_zone(
        &mut self,
        graph: &Graph,
        predecessors: &Predecessors,
        away: &Away,
        monitor: &Monitor,
    ) -> Result<(), SearchError> {
        self.ranks = filled(0, graph.len())?;
        let mut awaited = filled(Awaited::default(), graph.len())?;
        let mut sound_in_a_row = 0;
        for part in (0..away.parts()).cycle() {
            if sound_in_a_row == away.parts() {
                break;
            }
            monitor.check()?;
            let is_away = |state: StateId| away.has(state, part);
            let busy: Vec<StateId> = graph.states().filter(|&state| self.kept[state] && is_away(state)).collect();
            let mut one_from_rest = Vec::new();
            for &state in &busy {
                let edges = graph.edges(state);
                let uncontrollable =
                    edges.iter().filter(|edge| edge.is_uncontrollable() && is_away(edge.target())).count();
                let has_its_move = !graph.flags[state].needs_a_move()
                    || edges
                        .iter()
                        .any(|edge| !edge.is_uncontrollable() && !is_away(edge.target()) && self.kept[edge.target()]);
                awaited[state] = Awaited::new(uncontrollable, !has_its_move);
                if awaited[state].is_nothing() {
                    one_from_rest.push(state as u32);
                }
            }
            // Ranks only grow as the zone shrinks, so the greatest ever found is the greatest at the end.
            let rank = |state: StateId, rank: u32| self.ranks[state] = rank.max(self.ranks[state]);
            spread(predecessors, (Vec::new(), one_from_rest), rank, |source: Source| {
                awaited[source.state()].hear(source)
            });
            let starving: Vec<StateId> = busy.into_iter().filter(|&state| !awaited[state].is_nothing()).collect();
            // The next part's pass must find every counter at zero.
            starving.iter().for_each(|&state| awaited[state] = Awaited::default());
            if starving.is_empty() {
                sound_in_a_row += 1;
            } else {
                self.starved.push((self.moment + 1, part));
                self.drop_all(starving, graph, predecessors)?;
                sound_in_a_row = 0;
            }
        }
        Ok(())
    }

    /// As [`keep_the_zone`](Self::keep_the_zone). One part's rank rests on another's here, so all are found at once.
    fn keep_the_zone_of_moving_parts(
        &mut self,
        graph: &Graph,
        predecessors: &Predecessors,
        (away, shifts): (&Away, &Shifts),
        monitor: &Monitor,
    ) -> Result<(), SearchError> {
        self.ranks = filled(0, graph.len())?;
        loop {
            let unranked = shifts.rank((graph, predecessors), (away, &self.kept), &mut self.ranks, monitor)?;
            let starves = |&state: &StateId| self.kept[state] && unranked.parts_in(state).next().is_some();
            let starving = Vec::from_iter(graph.states().filter(starves));
            if starving.is_empty() {
                return Ok(());
            }
            self.starving_in.extend(starving.iter().map(|&state| (state, unranked.parts_in(state).collect())));
            self.drop_all(starving, graph, predecessors)?;
        }
    }

    /// Drops `dropped` at one moment, and then whatever can be forced into a state that has gone.
    fn drop_all(
        &mut self,
        mut dropped: Vec<StateId>,
        graph: &Graph,
        predecessors: &Predecessors,
    ) -> Result<(), SearchError> {
        if self.dropped_at.is_empty() {
            self.dropped_at = filled(0, graph.len())?;
        }
        self.moment += 1;
        for &state in &dropped {
            pause_point();
            self.kept[state] = false;
            self.dropped_at[state] = self.moment;
        }
        while let Some(state) = dropped.pop() {
            for edge in predecessors.of_state(state) {
                let source = edge.state();
                let has_no_move =
                    || graph.edges(source).iter().all(|edge| edge.is_uncontrollable() || !self.kept[edge.target()]);
                if self.kept[source] && (edge.is_uncontrollable() || (edge.is_a_needed_move() && has_no_move())) {
                    self.moment += 1;
                    self.kept[source] = false;
                    self.dropped_at[source] = self.moment;
                    dropped.push(source);
                }
            }
        }
        Ok(())
    }
}
