//! A shortest way from one set of states to another.

use super::kernel::{Halt, Outcome, Set};
use super::system::{Events, System};
use crate::base::{Event, Plant, plant};
use crate::plants::world::{State, World};

pub struct Path {
    pub start: State,
    pub events: Vec<Event>,
    pub end: State,
}

impl System {
    /// A shortest way by `events` that stays in `within`. There must be one.
    pub fn path(&self, world: &World, from: &Set, to: &Set, events: Events, within: &Set) -> Outcome<Path> {
        let diagrams = self.diagrams();
        // The states within each distance of either end. The side whose last step took less work goes on.
        let (mut rings, mut work) = ([vec![from.clone()], vec![to.clone()]], [0, 0]);
        let meeting = loop {
            let [ahead, behind] = [0, 1].map(|side| rings[side][rings[side].len() - 1].clone());
            if let Some(state) = self.first(&diagrams.and(&ahead, &behind)?) {
                break state;
            }
            let (side, steps) = (usize::from(work[1] < work[0]), diagrams.steps());
            let (last, more) = match side {
                0 => (&ahead, self.after(&ahead, events, within)?),
                _ => (&behind, self.before(&behind, events, within)?),
            };
            let ring = Some(diagrams.or(last, &more)?).filter(|ring| ring != last).ok_or(Halt::Unsuited)?;
            rings[side].push(ring);
            work[side] = diagrams.steps() - steps;
        };
        let mut states = vec![meeting];
        for ring in rings[0].iter().rev().skip(1) {
            let earlier = self.before(&self.only(&states[states.len() - 1])?, events, ring)?;
            states.push(self.first(&earlier).ok_or(Halt::Unsuited)?);
        }
        let start = states.pop().ok_or(Halt::Unsuited)?;
        let mut path = Path { end: start.clone(), start, events: Vec::new() };
        for next in states.iter().rev() {
            path.extend(world, events, &|state| state == next)?;
        }
        for ring in rings[1].iter().rev().skip(1) {
            path.extend(world, events, &|state| self.has(ring, state))?;
        }
        Ok(path)
    }
}

impl Path {
    /// Goes on by the first of `events` that leads to a legal state which `is_next` accepts. There must be one.
    pub fn extend(&mut self, world: &World, events: Events, is_next: &dyn Fn(&State) -> bool) -> Outcome<()> {
        let is_among = |event| events == Events::All || world.is_controllable(event) == (events == Events::Moves);
        let mut steps = plant::steps(world, &self.end).into_iter();
        let (event, next) = steps
            .find(|(event, next)| is_among(*event) && world.is_legal(next) && is_next(next))
            .ok_or(Halt::Unsuited)?;
        self.events.push(event);
        self.end = next;
        Ok(())
    }
}
