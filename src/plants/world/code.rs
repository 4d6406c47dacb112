//! A plant given as code, as a kind of plant.

use super::domain::Domain;
use super::kind_info::KindInfo;
use super::model::Model;
use super::state::Identities;
use crate::base::{Event, Plant, plant};
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::automata::product::change::Timing;
use crate::plants::code::{CodePlant, CodeState};
use crate::plants::violation::Violation;

impl Domain for CodePlant {
    type Plant = Self;

    const INFO: &'static KindInfo = &KindInfo::GENERAL;

    fn plant(&self) -> &Self {
        self
    }

    fn state_name(&self, state: &CodeState) -> String {
        self.describe_state(state).unwrap_or_else(|| format!("{state:?}"))
    }

    fn marking(&self) -> &'static str {
        "the plant is in a marked state"
    }

    fn breach(&self, state: &CodeState, _: &Identities, event: Event) -> Option<Violation> {
        let target = plant::target(self, state, event).filter(|target| !self.is_legal(target))?;

        Some(Violation::saying(match self.describe_state(&target) {
            Some(words) => format!("the plant enters the illegal state “{words}”"),
            None => "the plant enters an illegal state".to_owned(),
        }))
    }

    fn part_name(&self, _: &Identities, part: usize) -> String {
        if self.parts() == 1 { "the plant".to_owned() } else { format!("part {}", part + 1) }
    }

    /// The plant does not say when its changes come, so each is left to the user.
    fn changes(&self, state: &CodeState, _: u64) -> Vec<(Event, Timing)> {
        let possible = self.alphabet().events().filter(|&event| self.after_change(state, event).is_some());
        possible.map(|event| (event, Timing::ByChance(0.0))).collect()
    }

    fn model(&self) -> Model {
        let alphabet = self.alphabet();
        let controllable = alphabet.names_where(|event| alphabet.is_controllable(event));
        Model { code: Some(self.inner.clone()), controllable, ..Model::with_flags_of(self) }
    }

    fn with_flags(&self, event: Event, flags: EventFlags) -> Result<Self, String> {
        Ok(self.edited(self.goal(), |alphabet| flags.apply_to(alphabet, event)))
    }
}
