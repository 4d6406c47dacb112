//! A position of a run, with what people are shown besides its state.

use super::state::{Identities, State};
use crate::base::plant::Shift;
use crate::base::{Plant, Position};

/// A position, with the facts about its past that people are shown and that no supervisor needs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Situation {
    pub position: Position<State>,
    pub identities: Identities,
    pub waits: Waits,
}

/// Each part that is away from rest, with the number of events for which it has been away. The longest away is first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Waits(pub Vec<(usize, u32)>);

impl Waits {
    pub fn of(&self, part: usize) -> Option<u32> {
        self.0.iter().find(|&&(other, _)| other == part).map(|&(_, events)| events)
    }

    /// The waits of a run that begins in `state`.
    pub fn at<P: Plant>(plant: &P, state: &P::State) -> Self {
        Self::default().after(plant, None, state)
    }

    /// The waits after an event that makes `shift` and leads to `state`.
    pub fn after<P: Plant>(&self, plant: &P, shift: Option<Shift>, state: &P::State) -> Self {
        let mut waits = Self(Vec::with_capacity(self.0.len() + 1));
        if !plant.is_legal(state) {
            return waits;
        }
        let moved =
            self.0.iter().filter_map(|&(part, events)| Some((Shift::follow(shift, part)?, events.saturating_add(1))));
        waits.0.extend(moved.filter(|&(part, _)| !plant.is_at_rest(state, part)));
        for part in (0..plant.parts()).filter(|&part| !plant.is_at_rest(state, part)) {
            if waits.of(part).is_none() {
                waits.0.push((part, 0));
            }
        }
        waits
    }
}

impl Situation {
    pub fn state(&self) -> &State {
        self.position.state()
    }
}
