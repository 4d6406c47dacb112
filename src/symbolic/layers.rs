//! Lookahead as sets: the states whose cost is ∞, or 0, with each number of levels below them.

use super::kernel::{Outcome, Set};
use super::synthesis::Solution;
use super::system::{Events, System};
use crate::plants::world::State;

/// For each number of levels from 0, the legal states that are settled with that many. Each set holds the one before.
pub struct Layers(Vec<Set>);

impl Layers {
    /// The fewest levels that settle a legal `state`, if these layers go so far.
    pub fn depth(&self, system: &System, state: &State) -> Option<u32> {
        Some(self.0.partition_point(|layer| !system.has(layer, state)))
            .filter(|&depth| depth < self.0.len())
            .map(|depth| depth as u32)
    }

    /// The fewest levels that settle every state of `set`.
    pub fn depth_of_all(&self, system: &System, set: &Set) -> Outcome<Option<u32>> {
        self.first_where(&|layer| system.diagrams().is_subset(set, layer))
    }

    /// The fewest levels that settle some state of `set`.
    pub fn depth_of_any(&self, system: &System, set: &Set) -> Outcome<Option<u32>> {
        self.first_where(&|layer| Ok(!system.diagrams().and(set, layer)?.is_empty()))
    }

    fn first_where(&self, holds: &dyn Fn(&Set) -> Outcome<bool>) -> Outcome<Option<u32>> {
        let (mut low, mut high) = (0, self.0.len());
        while low < high {
            let middle = low.midpoint(high);
            if holds(&self.0[middle])? { high = middle } else { low = middle + 1 }
        }
        Ok((low < self.0.len()).then_some(low as u32))
    }

    /// The states that `depth` levels settle. With `None`, it is all that any do.
    pub fn at(&self, depth: Option<u32>) -> &Set {
        &self.0[depth.map_or(usize::MAX, |depth| depth as usize).min(self.0.len() - 1)]
    }
}

impl System {
    /// The layers of cost 0 within `supervised`, as far as it takes to settle all that is `wanted`, or all that ever is.
    pub fn proofs(&self, supervised: &Set, wanted: &Set) -> Outcome<Layers> {
        let (diagrams, needing) = (self.diagrams(), self.needing_a_move(supervised)?);
        let (mut open, mut layers) = (supervised.clone(), vec![Set::none()]);
        while !diagrams.and(wanted, &open)?.is_empty() {
            let still_open = self.still_open(&open, supervised, &needing)?;
            if still_open == open {
                break;
            }
            layers.push(diagrams.minus(supervised, &still_open)?);
            open = still_open;
        }
        Ok(Layers(layers))
    }

    /// All that the costs of `states` depend on, apart from the states in `not_lost`.
    fn bearing_on(&self, states: &Set, not_lost: &Set) -> Outcome<Set> {
        let within = self.diagrams().minus(&self.legal, not_lost)?;
        let unaided = self.reached(states, Events::Uncontrollable, &within)?;
        if self.needing_a_move(&unaided)?.is_empty() {
            Ok(unaided)
        } else {
            self.reached(&unaided, Events::All, &within)
        }
    }

    /// Those of the states that are `needing` a move in which every move is illegal, or leads to one that is `lost`.
    fn cornered(&self, needing: &Set, lost: &Set) -> Outcome<Set> {
        let diagrams = self.diagrams();
        let needing = diagrams.minus(needing, lost)?;
        if needing.is_empty() {
            return Ok(needing);
        }
        diagrams.minus(&needing, &self.before(&diagrams.minus(&self.legal, lost)?, Events::Moves, &needing)?)
    }

    /// The states in `region` or `known` that some window shows to be lost. Those in `known` are, and no other that an
    /// event leads to from the region.
    fn lost_in(&self, region: &Set, known: &Set) -> Outcome<Set> {
        let (diagrams, needing) = (self.diagrams(), self.needing_a_move(region)?);
        let all = diagrams.or(region, known)?;
        let mut lost = diagrams.or(known, &self.endangered(region)?)?;
        loop {
            lost = self.reaching(&lost, Events::Uncontrollable, &all)?;
            let cornered = self.cornered(&needing, &lost)?;
            if cornered.is_empty() {
                return Ok(lost);
            }
            lost = diagrams.or(&lost, &cornered)?;
        }
    }

    /// The layers of cost ∞, as far as it takes to settle all that is `wanted`, or all that ever is. No state in `not_lost` is lost.
    pub fn losses(&self, wanted: &Set, not_lost: &Set) -> Outcome<Layers> {
        let (diagrams, region) = (self.diagrams(), &self.bearing_on(wanted, not_lost)?);
        let needing = self.needing_a_move(region)?;
        let (mut lost, mut layers) = (Set::none(), vec![Set::none()]);
        while !diagrams.is_subset(wanted, &lost)? {
            let pushed = match layers.len() {
                1 => self.endangered(region)?,
                _ => self.before(&lost, Events::Uncontrollable, region)?,
            };
            let more = diagrams.union(vec![lost.clone(), pushed, self.cornered(&needing, &lost)?])?;
            if more == lost {
                break;
            }
            layers.push(more.clone());
            lost = more;
        }
        Ok(Layers(layers))
    }
}

impl Solution {
    /// The states in `region` that some window shows to be lost, and those that are known to be unsafe. No event leads from
    /// the region to any other state that is lost.
    pub(super) fn lost_in(&self, region: &Set) -> Outcome<Set> {
        self.system.lost_in(region, &self.unsafe_states)
    }

    /// The states that are reached without entering one that any window shows to be lost. Those in `known` are lost.
    pub fn unlost(&self, known: &Set) -> Outcome<Set> {
        let (system, diagrams) = (&self.system, self.system.diagrams());
        let known = diagrams.or(known, &self.unsafe_states)?;
        let region = system.reached(&system.starts, Events::All, &diagrams.minus(&system.legal, &known)?)?;
        system.reached(&system.starts, Events::All, &diagrams.minus(&region, &system.lost_in(&region, &known)?)?)
    }
}
