//! The offline supervisor's states: K↑, or under the orbital goal the zone.

use std::sync::Arc;

use super::coding::Coding;
use super::kernel::{Frozen, Outcome, Set};
use super::source::Source;
use super::system::{Events, System};
use crate::base::Goal;
use crate::plants::world::State;

/// States that were dropped together, since they could not come to rest.
pub(super) struct Round {
    pub stuck: Set,
    /// Under the orbital goal, the part that starves in them.
    pub starving: Option<usize>,
    /// What was left once the states had gone too from which uncontrollable events lead to those.
    pub kept: Set,
}

pub struct Solution {
    pub system: System,
    /// States that the offline supervisor accepts, with all that are reachable under it.
    pub kept: Set,
    /// The legal states that it refuses. Of a state in neither set, nothing is known.
    pub refused: Set,
    /// Some states in which uncontrollable events can break a rule.
    pub(super) unsafe_states: Set,
    /// Every legal state that can be reached, if that was found on the way.
    pub reachable: Option<Set>,
    pub(super) rounds: Vec<Round>,
}

impl Solution {
    /// Solves for whatever can be reached from the system's starts. `reachable` is all of that, if it is known.
    pub(super) fn of(system: System, goal: Goal, reachable: Option<Set>) -> Outcome<Self> {
        let diagrams = system.diagrams();
        let all = reachable.as_ref().unwrap_or(&system.legal);
        let unsafe_states = system.reaching(&system.endangered(all)?, Events::Uncontrollable, all)?;
        let mut safe = diagrams.minus(all, &unsafe_states)?;
        if reachable.is_none() || !unsafe_states.is_empty() {
            safe = system.reached(&system.starts, Events::All, &safe)?;
        }
        let rounds =
            if goal == Goal::Orbital { keep_the_zone(&system, &safe) } else { keep_the_nonblocking(&system, &safe) }?;
        let kept = rounds.last().map_or(&safe, |round| &round.kept).clone();
        let refused = diagrams.or(&unsafe_states, &diagrams.minus(&safe, &kept)?)?;
        Ok(Self { system, kept, refused, unsafe_states, reachable, rounds })
    }

    /// What is reachable under the supervisor.
    pub fn supervised(&self) -> Outcome<Set> {
        if self.rounds.is_empty() {
            Ok(self.kept.clone())
        } else {
            self.system.reached(&self.system.starts, Events::All, &self.kept)
        }
    }

    /// Under the orbital goal, the most events that it can take to bring any one part to rest from a state of `set`.
    pub fn most_events_to_rest(&self, set: &Set) -> Outcome<u32> {
        let needing = self.system.needing_a_move(set)?;
        self.system
            .at_rest
            .iter()
            .try_fold(0, |most, at_rest| Ok(most.max(starving(&self.system, set, &needing, at_rest)?.1)))
    }

    pub fn verdicts(&self) -> Verdicts {
        let (diagrams, system) = (self.system.diagrams(), &self.system);
        let (source, coding) = (system.source.clone(), system.space.coding.clone());
        Verdicts {
            source,
            coding,
            kept: diagrams.freeze(&self.kept),
            refused: diagrams.freeze(&self.refused),
            grows: self.reachable.is_some(),
        }
    }
}

fn keep_the_nonblocking(system: &System, safe: &Set) -> Outcome<Vec<Round>> {
    let (mut kept, mut rounds) = (safe.clone(), Vec::new());
    loop {
        let live = system.reaching(&system.marked, Events::All, &kept)?;
        if live == kept {
            return Ok(rounds);
        }
        let round = Round::dropping(system, system.diagrams().minus(&kept, &live)?, None, &kept)?;
        let is_last = round.kept == live;
        kept = round.kept.clone();
        rounds.push(round);
        if is_last {
            return Ok(rounds);
        }
    }
}

fn keep_the_zone(system: &System, safe: &Set) -> Outcome<Vec<Round>> {
    let (mut kept, mut rounds, needing) = (safe.clone(), Vec::new(), system.needing_a_move(safe)?);
    let mut sound_in_a_row = 0;
    for (part, at_rest) in system.at_rest.iter().enumerate().cycle() {
        if sound_in_a_row == system.at_rest.len() {
            break;
        }
        let (stuck, _) = starving(system, &kept, &needing, at_rest)?;
        sound_in_a_row += 1;
        if !stuck.is_empty() {
            let round = Round::dropping(system, stuck, Some(part), &kept)?;
            (kept, sound_in_a_row) = (round.kept.clone(), 0);
            rounds.push(round);
        }
    }
    Ok(rounds)
}

/// The states of `kept` from which a part can be kept from being `at_rest`, and the most events that it takes from the others.
fn starving(system: &System, kept: &Set, needing_a_move: &Set, at_rest: &Set) -> Outcome<(Set, u32)> {
    let (mut away, mut events) = (system.diagrams().minus(kept, at_rest)?, 0);
    loop {
        let still_away = system.still_open(&away, kept, needing_a_move)?;
        if still_away == away {
            return Ok((away, events));
        }
        (away, events) = (still_away, events + 1);
    }
}

impl System {
    /// Those of the `open` states from which the next event can't be made to lead to one of `kept` that is not open.
    pub(super) fn still_open(&self, open: &Set, kept: &Set, needing_a_move: &Set) -> Outcome<Set> {
        let diagrams = self.diagrams();
        let pulled_back = self.before(open, Events::Uncontrollable, open)?;
        let needing = diagrams.minus(&diagrams.and(open, needing_a_move)?, &pulled_back)?;
        let with_a_way_out = self.before(&diagrams.minus(kept, open)?, Events::Moves, &needing)?;
        diagrams.or(&pulled_back, &diagrams.minus(&needing, &with_a_way_out)?)
    }
}

impl Round {
    fn dropping(system: &System, stuck: Set, starving: Option<usize>, kept: &Set) -> Outcome<Self> {
        let dropped = system.reaching(&stuck, Events::Uncontrollable, kept)?;
        Ok(Self { kept: system.diagrams().minus(kept, &dropped)?, stuck, starving })
    }
}

/// What a [`Solution`] says of each state, without the memory that it took to find that.
pub struct Verdicts {
    source: Arc<dyn Source>,
    coding: Coding,
    kept: Frozen,
    refused: Frozen,
    /// Whether a state may have values that the coding has no room for.
    grows: bool,
}

impl Verdicts {
    /// Whether the offline supervisor accepts a legal `state`, if that is known.
    pub fn of(&self, state: &State) -> Option<bool> {
        let code_of = |slot| self.source.code(state, slot);
        if self.grows && self.coding.domains.iter().enumerate().any(|(slot, domain)| code_of(slot) > domain.last) {
            return None;
        }
        let is_in = |set: &Frozen| set.holds(|level| self.coding.value_of(level, code_of));
        if is_in(&self.kept) { Some(true) } else { is_in(&self.refused).then_some(false) }
    }
}
