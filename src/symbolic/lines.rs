//! The line that shows why the offline supervisor refuses a state.

use hashbrown::HashMap;

use super::kernel::{Halt, Outcome};
use super::layers::Layers;
use super::synthesis::Solution;
use super::system::Events;
use crate::base::{Ending, Line, Plant, budgets, plant};
use crate::plants::world::{State, World};

impl Solution {
    /// By the quickest breach or dead end if one can be forced, and otherwise in a loop that never comes to rest.
    pub fn losing_line(&self, world: &World, state: &State) -> Outcome<Line> {
        if !world.is_legal(state) {
            return Ok(Line::new(Vec::new(), Ending::Illegal));
        }
        let losses = self.system.losses(&self.system.only(state)?, &self.kept)?;
        if self.system.has(losses.at(None), state) {
            self.forcing_line(world, state, &losses)
        } else {
            self.livelock(world, state)
        }
    }

    /// The line of a `state` that `losses` settle.
    pub fn forcing_line(&self, world: &World, state: &State, losses: &Layers) -> Outcome<Line> {
        let depth_of = |state: &State| if world.is_legal(state) { losses.depth(&self.system, state) } else { Some(0) };
        let (mut state, mut events) = (state.clone(), Vec::new());
        for depth in (0..depth_of(&state).ok_or(Halt::Unsuited)?).rev() {
            let onward = plant::steps(world, &state).into_iter().filter(|(_, next)| depth_of(next) == Some(depth));
            let Some((event, next)) = onward.min_by_key(|&(event, _)| world.is_controllable(event)) else { break };
            events.push(event);
            state = next;
        }
        Ok(Line::new(events, if world.is_legal(&state) { Ending::DeadEnd } else { Ending::Illegal }))
    }

    /// The line of a refused `state` that no window shows to be lost. It never goes on to a state that was dropped later,
    /// so it comes round among states that were stuck together.
    pub fn livelock(&self, world: &World, state: &State) -> Outcome<Line> {
        let (system, diagrams) = (&self.system, self.system.diagrams());
        let ahead =
            system.reached(&system.only(state)?, Events::All, &diagrams.minus(&self.refused, &self.unsafe_states)?)?;
        let unlost = diagrams.minus(&ahead, &self.lost_in(&ahead)?)?;
        let round_of = |state: &State| self.rounds.partition_point(|round| system.has(&round.kept, state));
        let (mut state, mut events, mut indices) = (state.clone(), Vec::new(), HashMap::new());
        while events.len() < budgets::LONGEST_LINE {
            let own = round_of(&state);
            let round = self.rounds.get(own).ok_or(Halt::Unsuited)?;
            if !system.has(&round.stuck, &state) {
                let stuck = diagrams.and(&round.stuck, &unlost)?;
                let path = system.path(world, &system.only(&state)?, &stuck, Events::Uncontrollable, &unlost)?;
                events.extend(path.events);
                state = path.end;
                continue;
            }
            if let Some(index) = indices.insert(state.clone(), events.len()) {
                return Ok(Line { starving: round.starving, ..Line::looping(&events[..index], &events[index..]) });
            }
            let is_onward = |next: &State| {
                world.is_legal(next)
                    && system.has(&unlost, next)
                    && (round_of(next) < own || system.has(&round.stuck, next))
            };
            let onward = plant::steps(world, &state).into_iter().filter(|(_, next)| is_onward(next));
            // A move shows nothing where the plant could have done worse by itself.
            let best = onward.min_by_key(|(event, next)| {
                (world.is_controllable(*event), round_of(next), !indices.contains_key(next))
            });
            let (event, next) = best.ok_or(Halt::Unsuited)?;
            events.push(event);
            state = next;
        }
        Err(Halt::TooManySteps)
    }
}
