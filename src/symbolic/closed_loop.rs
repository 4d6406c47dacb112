//! Checks the closed loop of a plant and its supervisors against the solution of the plant alone.

use std::sync::Arc;

use hashbrown::HashSet;
use num_bigint::BigUint;

use super::kernel::{Direction, Halt, Outcome, Relation, Set};
use super::of_automata::Product;
use super::source::{Source, Translation, Whole};
use super::synthesis::Solution;
use super::system::{Events, System};
use crate::base::{Event, Plant, plant};
use crate::plants::automata::Modular;
use crate::plants::expression::Slot;
use crate::plants::world::{State, World};

/// A shortest way through the closed loop to where a property fails.
pub struct Lapse {
    pub start: State,
    pub trace: Vec<Event>,
    pub end: State,
    /// The event that is illegal or is refused there, unless the state itself is at fault.
    pub event: Option<Event>,
}

pub struct Checked {
    pub states: BigUint,
    pub illegal: Option<Lapse>,
    pub uncontrollable: Option<Lapse>,
    pub blocking: Option<Lapse>,
    pub restrictive: Option<Lapse>,
}

struct Check<'a> {
    world: &'a World,
    system: System,
    /// The reachable states, and the initial ones among them.
    reachable: Set,
    starts: Set,
}

impl Solution {
    /// This must solve the plant with supervisors that refuse nothing. In `closed_loop` the same components are the real
    /// ones, as plants. `problem` has no supervisors at all.
    pub fn check(self, closed_loop: &World, problem: &Modular) -> Outcome<Checked> {
        let Self {
            system: System { space, events: free_events, legal: free_legal, starts: free_starts, .. },
            kept,
            ..
        } = self;
        let source = Arc::new(Product::of(closed_loop.product().ok_or(Halt::Unsuited)?));
        let translation = source.translate(&space)?;
        let system = System::new(source, space, &translation)?;
        let starts = system.diagrams().and(&system.starts, &system.legal)?;
        let reachable = system.reached(&starts, Events::All, &system.legal)?;
        let check = Check { world: closed_loop, system, reachable, starts };
        let (system, diagrams) = (&check.system, check.system.diagrams());
        if !diagrams.and(&check.reachable, &translation.flawed)?.is_empty() {
            return Err(Halt::Unsuited);
        }
        // The supervisors stood still while the plant was solved, so their states have no bearing on what is kept.
        let theirs = check.slots_beyond(problem);
        let kept = system.space.ignoring(&kept, &mut theirs.iter().copied())?;
        let mut refusals = Vec::new();
        for (free, own) in free_events.iter().zip(&system.events) {
            refusals.extend(Some((free, check.refusing(free, own)?)).filter(|(_, states)| !states.is_empty()));
        }
        let live = system.reaching(&system.marked, Events::All, &check.reachable)?;
        // A move may be under way here that has one outcome in the plant alone, since a supervisor may choose too.
        let within = diagrams.or(&kept, &diagrams.minus(&system.legal, &free_legal)?)?;
        Ok(Checked {
            states: system.count(&check.reachable)?,
            illegal: check.illegal(&translation)?,
            uncontrollable: check.uncontrollable(&refusals)?,
            blocking: check.way_to(&diagrams.minus(&check.reachable, &live)?, &check.reachable)?,
            restrictive: match check.refused_start(&diagrams.and(&free_starts, &kept)?, &theirs)? {
                None => check.restrictive(&refusals, &kept, &within)?,
                refused => refused,
            },
        })
    }
}

impl Check<'_> {
    /// The states in which the supervisors refuse some outcome of an event. It is `free` without them.
    fn refusing(&self, free: &Whole, own: &Whole) -> Outcome<Set> {
        let diagrams = self.system.diagrams();
        let of_supervisors = diagrams.exists(&own.allowed.written, &free.allowed.written)?;
        let followed = diagrams.exists(&own.allowed.pairs, &of_supervisors)?;
        let unfollowed = diagrams.exists(&diagrams.minus(&free.allowed.pairs, &followed)?, &free.allowed.written)?;
        let refusing = diagrams.or(&unfollowed, &diagrams.minus(&free.breaking, &own.breaking)?)?;
        diagrams.and(&refusing, &self.system.idle)
    }

    fn way_to(&self, states: &Set, within: &Set) -> Outcome<Option<Lapse>> {
        if states.is_empty() {
            return Ok(None);
        }
        let starts = self.system.diagrams().and(&self.starts, within)?;
        let path = self.system.path(self.world, &starts, states, Events::All, within)?;
        Ok(Some(Lapse { start: path.start, trace: path.events, end: path.end, event: None }))
    }

    fn at_a_start(&self, states: &Set) -> Option<Lapse> {
        self.system.first(states).map(|start| Lapse { end: start.clone(), start, trace: Vec::new(), event: None })
    }

    /// The way to the nearest state that is listed for some event, with that event.
    fn way_to_an_event(&self, events: &[(Event, Set)], within: &Set) -> Outcome<Option<Lapse>> {
        let states = self.system.diagrams().union(events.iter().map(|(_, states)| states.clone()).collect())?;
        Ok(self.way_to(&states, within)?.map(|lapse| {
            let event = events.iter().find(|(_, states)| self.system.has(states, &lapse.end));
            Lapse { event: event.map(|&(event, _)| event), ..lapse }
        }))
    }

    fn illegal(&self, translation: &Translation) -> Outcome<Option<Lapse>> {
        let (system, diagrams) = (&self.system, self.system.diagrams());
        if let Some(lapse) = self.at_a_start(&diagrams.minus(&system.starts, &system.legal)?) {
            return Ok(Some(lapse));
        }
        let tests =
            translation.transitions.iter().map(|own| Relation { pairs: own.breaking.clone(), written: Set::all() });
        let breaking = diagrams.step(
            Direction::Backward,
            &Set::all(),
            &diagrams.family(&Vec::from_iter(tests))?,
            &self.reachable,
        )?;
        let states = diagrams.or(&breaking, &system.before(&system.illegal, Events::All, &self.reachable)?)?;
        let Some(lapse) = self.way_to(&states, &self.reachable)? else { return Ok(None) };
        let step = plant::steps(self.world, &lapse.end).into_iter().find(|(_, next)| !self.world.is_legal(next));
        Ok(Some(Lapse { event: Some(step.ok_or(Halt::Unsuited)?.0), ..lapse }))
    }

    fn uncontrollable(&self, refusals: &[(&Whole, Set)]) -> Outcome<Option<Lapse>> {
        let mut events = Vec::new();
        for (free, states) in refusals.iter().filter(|(free, _)| !free.is_controllable) {
            events.push((free.event, self.system.diagrams().and(states, &self.reachable)?));
        }
        self.way_to_an_event(&events, &self.reachable)
    }

    /// The components and the variables that `problem` lacks, which are the supervisors'.
    fn slots_beyond(&self, problem: &Modular) -> Vec<Slot> {
        let (System { space, source, .. }, alone) = (&self.system, Product::of(problem));
        let names = HashSet::<String>::from_iter((0..).map_while(|slot| Some(alone.subject(slot)?.name)));
        (0..space.coding.domains.len())
            .filter(|&slot| source.subject(slot).is_some_and(|own| !names.contains(&own.name)))
            .collect()
    }

    /// One of the `safe` starts in which the supervisors can't begin, whatever is in the slots that are `theirs`.
    fn refused_start(&self, safe: &Set, theirs: &[Slot]) -> Outcome<Option<Lapse>> {
        let System { space, starts, idle, .. } = &self.system;
        let accepted = space.ignoring(starts, &mut theirs.iter().copied())?;
        Ok(self.at_a_start(&space.diagrams.minus(&space.diagrams.and(safe, idle)?, &accepted)?))
    }

    /// An event that the offline supervisor enables and the closed loop refuses, after a string that both allow.
    fn restrictive(&self, refusals: &[(&Whole, Set)], kept: &Set, within: &Set) -> Outcome<Option<Lapse>> {
        let (system, diagrams) = (&self.system, self.system.diagrams());
        let shared = match diagrams.is_subset(&self.reachable, within)? {
            true => self.reachable.clone(),
            false => system.reached(&self.starts, Events::All, within)?,
        };
        let mut events = Vec::new();
        for (free, states) in refusals {
            let refusing = diagrams.and(states, &shared)?;
            let staying = system.leading(free, kept, &refusing)?;
            events.push((free.event, diagrams.minus(&staying, &system.risking(free, kept, &staying)?)?));
        }
        self.way_to_an_event(&events, &shared)
    }
}
