//! A position of a run, with what people are shown besides its state.

use super::state::{Identities, State};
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

    /// The waits one event later, when the plant is in `state`.
    pub fn after<P: Plant>(&self, plant: &P, state: &P::State) -> Self {
        if !plant.is_legal(state) {
            return Self::default();
        }
        let mut waits = Vec::with_capacity(self.0.len() + 1);
        let still_away = self.0.iter().filter(|&&(part, _)| !plant.is_at_rest(state, part));
        waits.extend(still_away.map(|&(part, events)| (part, events.saturating_add(1))));
        let newly_away = (0..plant.parts()).filter(|&part| !plant.is_at_rest(state, part) && self.of(part).is_none());
        waits.extend(newly_away.map(|part| (part, 0)));
        Self(waits)
    }
}

impl Situation {
    pub fn state(&self) -> &State {
        self.position.state()
    }
}
