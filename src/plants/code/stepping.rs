//! A plant given as code, with the goal and the events' flags that the user has chosen for it.

use super::erased::{CodeState, DynPlant, SharedPlant};
use crate::base::{Alphabet, Event, Goal, Plant, Revision, SearchError};

#[derive(Clone, Debug)]
pub struct CodePlant {
    pub inner: SharedPlant,
    alphabet: Alphabet,
    goal: Goal,
    /// Whether the goal and the flags are still the plant's own. Its short cuts may be wrong under any others.
    is_as_given: bool,
    /// The revision of the choices above. It also stands for a plant that has none of its own.
    revision: Revision,
}

impl CodePlant {
    pub fn new(inner: SharedPlant) -> Self {
        let alphabet = inner.0.alphabet().clone();
        Self { alphabet, goal: inner.0.goal(), is_as_given: true, revision: Revision::fresh(), inner }
    }

    /// With another goal, and with whatever `edit` does to the events' flags.
    pub fn edited(&self, goal: Goal, edit: impl FnOnce(&mut Alphabet)) -> Self {
        let mut alphabet = self.alphabet.clone();
        edit(&mut alphabet);
        let is_as_given = goal == self.inner.0.goal() && alphabet == *self.inner.0.alphabet();
        Self { inner: self.inner.clone(), alphabet, goal, is_as_given, revision: Revision::fresh() }
    }

    fn short_cuts(&self) -> Option<&dyn DynPlant> {
        self.is_as_given.then_some(&*self.inner.0)
    }

    /// Under the orbital goal a state is marked just when every part is at rest, whatever the plant's own marking.
    fn has_gained_the_orbital_goal(&self) -> bool {
        self.goal == Goal::Orbital && self.inner.0.goal() != Goal::Orbital
    }
}

impl Plant for CodePlant {
    type State = CodeState;

    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn start(&self) -> CodeState {
        self.inner.0.start()
    }

    fn successors(&self, state: &CodeState, mut visit: impl FnMut(Event, CodeState)) {
        self.inner.0.successors(state, &mut visit);
    }

    fn is_legal(&self, state: &CodeState) -> bool {
        self.inner.0.is_legal(state)
    }

    fn is_marked(&self, state: &CodeState) -> bool {
        if self.has_gained_the_orbital_goal() {
            return (0..self.parts()).all(|part| self.is_at_rest(state, part));
        }
        self.inner.0.is_marked(state)
    }

    fn describe_state(&self, state: &CodeState) -> Option<String> {
        self.inner.0.describe_state(state)
    }

    fn revision(&self) -> Revision {
        self.revision.with(self.inner.0.revision())
    }

    fn goal(&self) -> Goal {
        self.goal
    }

    fn parts(&self) -> usize {
        self.inner.0.parts()
    }

    fn is_at_rest(&self, state: &CodeState, part: usize) -> bool {
        self.inner.0.is_at_rest(state, part)
    }

    fn after_change(&self, state: &CodeState, event: Event) -> Option<CodeState> {
        self.inner.0.after_change(state, event)
    }

    fn deciding_successors(&self, state: &CodeState, mut visit: impl FnMut(Event, CodeState)) {
        match self.short_cuts() {
            Some(plant) => plant.deciding_successors(state, &mut visit),
            None => self.successors(state, visit),
        }
    }

    fn keep_earliest(&self, state: &CodeState, uncontrollable: &mut Vec<Event>) {
        if let Some(plant) = self.short_cuts() {
            plant.keep_earliest(state, uncontrollable);
        }
    }

    fn representative(&self, state: &CodeState) -> CodeState {
        self.short_cuts().map_or_else(|| state.clone(), |plant| plant.representative(state))
    }

    fn represented(&self, state: &CodeState) -> u64 {
        self.short_cuts().map_or(1, |plant| plant.represented(state))
    }

    fn is_doomed(&self, state: &CodeState) -> bool {
        self.short_cuts().is_some_and(|plant| plant.is_doomed(state))
    }

    fn distance_to_marked(&self, state: &CodeState) -> Option<u32> {
        self.inner.0.distance_to_marked(state)
    }

    fn distance_to_danger(&self, state: &CodeState) -> Option<u32> {
        self.inner.0.distance_to_danger(state)
    }

    fn running_cost(&self, state: &CodeState) -> f64 {
        self.inner.0.running_cost(state)
    }

    fn check(&self) -> Result<(), SearchError> {
        self.inner.0.check()
    }

    fn heap_bytes(&self, state: &CodeState) -> usize {
        self.inner.0.heap_bytes(state)
    }

    fn heap_bytes_per_state(&self) -> usize {
        self.inner.0.heap_bytes_per_state()
    }
}
