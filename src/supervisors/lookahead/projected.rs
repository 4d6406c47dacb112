//! The cost of a node below which uncontrollable events never stop, found in the plant's [`Projections`].
//!
//! No move counts below such a node, and no branch ends. So it is never won, and it is lost just if uncontrollable events can
//! break a rule within its depth.

use std::hash::Hash;

use indexmap::IndexSet;

use super::records::{Claim, Finding, Records};
use crate::base::recurrence::EventClass;
use crate::base::{Limits, Meter, Plant, Projections, SearchError, Unit, budgets, plant};

/// A search goes on past the depth that was asked until it has seen so many states, since a projection that has been seen
/// whole never has to be searched again.
const STATES_WORTH_FINISHING: usize = 4_096;

pub struct Projected<S> {
    /// By projection and state. "Lost" stands for what is looked for there: a stop in a source, or a breach in a danger.
    records: Records<(usize, S)>,
    /// The source that last showed that events go on. It is tried first.
    source: usize,
}

impl<S: Clone + Eq + Hash> Projected<S> {
    pub fn new(memory_cap: usize, heap_bytes_per_state: usize) -> Self {
        Self { records: Records::new(memory_cap, heap_bytes_per_state), source: 0 }
    }

    /// The finding for a legal node with levels below it. It is `None` unless uncontrollable events go on through them all.
    pub fn finding<P: Plant<State = S>>(
        &mut self,
        plant: &P,
        state: &S,
        claim: Claim,
        depth: u16,
        meter: &mut Meter,
    ) -> Result<Option<Finding>, SearchError> {
        let Some(mut fails_through) = self.levels_without_a_stop(plant, state, depth, meter)? else { return Ok(None) };
        let Projections { sources, dangers } = plant.projections(state);
        for danger in (sources..sources + dangers).filter(|_| claim == Claim::Lost) {
            match self.search(plant, danger, state, depth, meter)? {
                Finding::FailsThrough(levels) => fails_through = fails_through.min(levels),
                lost => return Ok(Some(lost)),
            }
        }
        Ok(Some(Finding::FailsThrough(fails_through)))
    }

    /// For how many levels below `state` a certain event is surely active, if that is at least `depth`.
    fn levels_without_a_stop<P: Plant<State = S>>(
        &mut self,
        plant: &P,
        state: &S,
        depth: u16,
        meter: &mut Meter,
    ) -> Result<Option<u16>, SearchError> {
        let (sources, first) = (plant.projections(state).sources, self.source);
        for source in (0..sources).map(|offset| (first + offset) % sources) {
            if let Finding::FailsThrough(levels) = self.search(plant, source, state, depth, meter)? {
                self.source = source;
                return Ok(Some(levels));
            }
        }
        Ok(None)
    }

    /// Searches one projection breadth-first for what is looked for there.
    fn search<P: Plant<State = S>>(
        &mut self,
        plant: &P,
        index: usize,
        state: &S,
        depth: u16,
        meter: &mut Meter,
    ) -> Result<Finding, SearchError> {
        let root = (index, plant.project(index, state));
        if let Some(known) = self.records.recall(&root, Claim::Lost, depth)? {
            return Ok(known);
        }
        let is_a_source = index < plant.projections(state).sources;
        let mut seen = IndexSet::<_, foldhash::fast::RandomState>::from_iter([root]);
        // The distance of each state that has been taken up, and the levels of the root that are known to be clear.
        let (mut distances, mut clear) = (Vec::new(), u16::MAX);
        let (mut distance, mut level_end) = (0_u16, 1);
        while let Some(next) = seen.get_index(distances.len()).cloned() {
            if distances.len() == level_end {
                (distance, level_end) = (distance + 1, seen.len());
            }
            if distance >= depth && seen.len() > STATES_WORTH_FINISHING {
                clear = clear.min(distance);
                break;
            }
            let finding = match self.records.recall(&next, Claim::Lost, depth.saturating_sub(distance).max(1))? {
                Some(known) => known,
                None => {
                    meter.examine()?;
                    let (mut goes_on, mut breaks_a_rule) = (false, false);
                    plant.projected_successors(index, &next.1, |event, target| {
                        goes_on |= EventClass::of(plant, event) == EventClass::Certain;
                        breaks_a_rule |= target.is_none();
                        seen.extend(target.map(|target| (index, target)));
                    });
                    let is_found = if is_a_source { !goes_on } else { breaks_a_rule };
                    if is_found { Finding::HoldsFrom(1) } else { Finding::NEVER }
                }
            };
            match finding {
                Finding::FailsThrough(levels) => clear = clear.min(levels.saturating_add(distance)),
                Finding::HoldsFrom(levels) if distance < depth => {
                    let found = Finding::HoldsFrom(levels + distance);
                    self.records.remember(&seen[0], Claim::Lost, found)?;
                    return Ok(found);
                }
                Finding::HoldsFrom(_) => {
                    clear = clear.min(distance);
                    break;
                }
            }
            distances.push(distance);
        }
        for (state, distance) in seen.iter().zip(distances) {
            let levels = if clear == u16::MAX { clear } else { clear.saturating_sub(distance) };
            self.records.remember(state, Claim::Lost, Finding::FailsThrough(levels))?;
        }
        Ok(Finding::FailsThrough(clear))
    }
}

/// What to tell the user, if uncontrollable events can never stop after `state` or after any legal move from it.
pub fn note_on_endless_events<P: Plant>(plant: &P, state: &P::State) -> Option<&'static str> {
    if plant.projections(state).sources == 0 || !plant.is_legal(state) {
        return None;
    }
    let (mut search, limits) = (Projected::new(budgets::SHORT_LIVED_RECORD_BYTES, 0), Limits::default());
    let meter = &mut limits.meter(budgets::VLP_DECISION, Unit::States);
    let moves = plant::steps(plant, state).into_iter().filter(|(event, _)| plant.alphabet().is_controllable(*event));
    let mut states =
        [state.clone()].into_iter().chain(moves.map(|(_, target)| target).filter(|each| plant.is_legal(each)));
    states.all(|state| search.levels_without_a_stop(plant, &state, 1, meter) == Ok(Some(u16::MAX))).then_some(
        "Some uncontrollable event is always active here, so the conservative attitude is in error at every N, \
         and the optimistic one sees breaches but never blocking.",
    )
}
