//! How a product of automata moves, and what it tells a search.

use super::extension::Extension;
use super::guarded::{Attempt, Outcome};
use super::modular::Modular;
use super::outcomes::Outcomes;
use super::part::Part;
use super::tuple::Tuple;
use crate::base::once::get_or_compute;
use crate::base::recurrence::EventClass;
use crate::base::{Alphabet, Event, Goal, Plant, Revision, SearchError, plant};
use crate::plants::automata::reductions::confluence::Confluence;
use crate::plants::automata::reductions::heuristic::Heuristic;
use crate::plants::automata::reductions::independent_events::IndependentEvents;
use crate::plants::automata::reductions::symmetry::Symmetry;

impl Modular {
    fn heuristic(&self) -> &Heuristic {
        get_or_compute(&self.heuristic, || Heuristic::of(&self.with_fields(), &self.alphabet))
    }

    /// The copies that can swap places. There are none with guards or predicates, which can tell copies apart.
    fn symmetry(&self) -> &Symmetry {
        get_or_compute(&self.symmetry, || match self.has_data() {
            true => Symmetry::default(),
            false => Symmetry::of(&self.with_fields(), &self.alphabet),
        })
    }

    /// The groups of uncontrollable events whose order can't matter. There are none with variables, which link
    /// components without sharing an event, or with optional events.
    #[inline]
    fn independent_events(&self) -> &IndependentEvents {
        get_or_compute(&self.independent_events, || {
            let forced =
                Vec::from_iter(self.alphabet.events().filter(|&event| EventClass::of(self, event) != EventClass::Move));
            if self.has_data() || forced.iter().any(|&event| EventClass::of(self, event) == EventClass::Optional) {
                return IndependentEvents::default();
            }
            IndependentEvents::of(&forced, &self.parts, self.components.len())
        })
    }

    /// Calls `visit` with what `event` leads to, if it is active.
    #[inline]
    fn visit_event(&self, state: &Tuple, event: Event, visit: &mut impl FnMut(Event, Tuple)) {
        match &self.extension {
            Some(extension) => self.visit_with_data(extension, state, event, visit),
            None => {
                if let Some(next) = self.step(state, &self.parts[event.index()]) {
                    visit(event, next);
                }
            }
        }
    }

    /// The state after the event whose `parts` these are, or `None` if a plant blocks it.
    #[inline]
    pub(crate) fn step(&self, state: &Tuple, parts: &[Part]) -> Option<Tuple> {
        let mut next = state.clone();
        let mut legal = self.is_legal(state);
        for part in parts {
            match part.column.target(state.get(part.field)) {
                Some(target) => {
                    next.set(part.field, target);
                    legal &= !(part.has_forbidden && self.components[part.component].forbids(target));
                }
                None if part.is_spec => legal = false,
                None => return None,
            }
        }
        if !legal {
            self.break_rule(&mut next);
        }
        Some(next)
    }

    fn visit_with_data(
        &self,
        extension: &Extension,
        state: &Tuple,
        event: Event,
        visit: &mut impl FnMut(Event, Tuple),
    ) {
        let (Some(attempt), Some(field)) = (extension.attempt(state, event), extension.under_way) else {
            if let Some(only) = self.only_outcome(extension, state, event) {
                visit(event, self.target(extension, state, only));
            }
            return;
        };
        match self.searched_outcomes(extension, &attempt, event) {
            Outcomes { first: None, .. } => {}
            Outcomes { first: Some(only), others } if others.is_empty() => {
                visit(event, self.target(extension, state, only))
            }
            _ if self.alphabet.is_controllable(event) => {
                let mut next = state.clone();
                next.set(field, event.index() as u32 + 1);
                visit(event, next);
            }
            several => self.visit_outcomes(extension, state, event, several, visit),
        }
    }

    fn visit_outcomes(
        &self,
        extension: &Extension,
        state: &Tuple,
        event: Event,
        outcomes: Outcomes,
        visit: &mut impl FnMut(Event, Tuple),
    ) {
        for (number, outcome) in (1..).zip(outcomes.into_iter()) {
            visit(event.with_outcome(Some(number)), self.target(extension, state, outcome));
        }
    }

    pub(crate) fn outcomes(&self, extension: &Extension, state: &Tuple, event: Event) -> Outcomes {
        match extension.attempt(state, event) {
            Some(attempt) => self.searched_outcomes(extension, &attempt, event),
            None => Outcomes { first: self.only_outcome(extension, state, event), others: Vec::new() },
        }
    }

    #[inline]
    fn searched_outcomes(&self, extension: &Extension, attempt: &Attempt, event: Event) -> Outcomes {
        attempt.outcomes().unwrap_or_else(|flaw| {
            let flawed =
                extension.flawed(attempt.state, self.alphabet.name(event), self.is_legal(attempt.state), &flaw);
            Outcomes { first: Some(flawed), others: Vec::new() }
        })
    }

    /// The outcome of an event that can't have several, if it is active.
    #[inline]
    fn only_outcome(&self, extension: &Extension, state: &Tuple, event: Event) -> Option<Outcome> {
        let Some(attempt) = extension.attempt(state, event) else {
            return self
                .step(state, &self.parts[event.index()])
                .map(|next| Outcome { is_legal: self.is_legal(&next), next });
        };
        let flawed = |flaw: String| extension.flawed(state, self.alphabet.name(event), self.is_legal(state), &flaw);
        attempt.only_outcome().unwrap_or_else(|flaw| Some(flawed(flaw)))
    }

    /// The state that an `outcome` from `state` leads to, with a rule broken if it should be.
    #[inline]
    fn target(&self, extension: &Extension, state: &Tuple, outcome: Outcome) -> Tuple {
        let Outcome { mut next, is_legal } = outcome;
        if !is_legal || !self.is_legal(state) || extension.forbids(&next) {
            self.break_rule(&mut next);
        }
        next
    }

    #[inline]
    pub(crate) fn break_rule(&self, state: &mut Tuple) {
        state.keep_only(&self.plant_bits);
        state.set(self.broken, 1);
    }
}

impl Plant for Modular {
    type State = Tuple;

    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn start(&self) -> Tuple {
        let only = || self.judged(self.first_values(|component| component.initial[0]));
        self.starts.get(self.start).cloned().unwrap_or_else(only)
    }

    fn initial_states(&self) -> Vec<Tuple> {
        if self.starts.is_empty() { vec![self.start()] } else { self.starts.to_vec() }
    }

    fn successors(&self, state: &Tuple, mut visit: impl FnMut(Event, Tuple)) {
        if let Some(extension) = &self.extension
            && let Some((event, source)) = extension.move_under_way(state)
        {
            let outcomes = self.outcomes(extension, &source, event);
            return self.visit_outcomes(extension, &source, event, outcomes, &mut visit);
        }
        if let Some(event_index) = &self.event_index {
            return event_index
                .candidates(state)
                .into_iter()
                .for_each(|event| self.visit_event(state, event, &mut visit));
        }
        for (chunk, events) in self.parts.chunks(64).enumerate() {
            // Most events are ruled out by their first plant. Asking that with no branch saves a misprediction each.
            let passes = |part: &Part| part.is_spec | part.column.target(state.get(part.field)).is_some();
            let mut candidates =
                events.iter().rfold(0_u64, |bits, parts| bits << 1 | u64::from(parts.first().is_some_and(passes)));
            while candidates != 0 {
                let index = candidates.trailing_zeros() as usize;
                candidates &= candidates - 1;
                self.visit_event(state, Event::from_index(chunk * 64 + index), &mut visit);
            }
        }
    }

    #[inline]
    fn is_legal(&self, state: &Tuple) -> bool {
        state.get(self.broken) == 0
    }

    fn is_marked(&self, state: &Tuple) -> bool {
        self.components.iter().all(|component| component.marked[state.get(component.field) as usize])
            && (self.components.len()..self.parts()).all(|part| self.is_at_rest(state, part))
    }

    #[inline]
    fn goal(&self) -> Goal {
        self.goal
    }

    fn parts(&self) -> usize {
        self.components.len() + self.extension.as_ref().map_or(0, |extension| extension.store.markings.len())
    }

    fn is_at_rest(&self, state: &Tuple, part: usize) -> bool {
        match self.components.get(part) {
            Some(component) => component.marked[state.get(component.field) as usize],
            None => self
                .extension
                .as_ref()
                .is_some_and(|extension| extension.is_at_rest(state, part - self.components.len())),
        }
    }

    fn after_change(&self, state: &Tuple, event: Event) -> Option<Tuple> {
        let (_, jumps) = self
            .changes
            .iter()
            .find(|(change, _)| *change == event)
            .filter(|_| self.is_legal(state) && self.move_under_way(state).is_none())?;
        let mut next = state.clone();
        for jump in jumps.iter().filter(|jump| (state.get(jump.field) == jump.absent) != (jump.to == jump.absent)) {
            next.set(jump.field, jump.to);
        }
        (next != *state).then(|| self.judged(next))
    }

    fn deciding_successors(&self, state: &Tuple, mut visit: impl FnMut(Event, Tuple)) {
        if !self.independent_events().are_several() {
            return self.successors(state, visit);
        }
        let mut steps = plant::steps(self, state);
        let step = |state: &Tuple, event: Event| {
            self.step(state, &self.parts[event.index()]).map(|next| Some(next).filter(|next| self.is_legal(next)))
        };
        self.independent_events().thin_out(state, &mut steps, &step);
        steps.into_iter().for_each(|(event, next)| visit(event, next));
    }

    fn keep_earliest(&self, state: &Tuple, uncontrollable: &mut Vec<Event>) {
        if uncontrollable.len() > 1 && !self.has_data() {
            let is_lost = |component, state| self.heuristic().is_doomed_at(component, state);
            let confluence = || Confluence::of(&self.with_fields(), &self.alphabet, is_lost);
            get_or_compute(&self.confluence, confluence).narrow(state, uncontrollable);
        }
    }

    fn representative(&self, state: &Tuple) -> Tuple {
        self.symmetry().representative(state.clone())
    }

    fn represented(&self, state: &Tuple) -> u64 {
        self.symmetry().orbit_size(state)
    }

    fn is_doomed(&self, state: &Tuple) -> bool {
        self.heuristic().is_doomed(state)
    }

    fn distance_to_marked(&self, state: &Tuple) -> Option<u32> {
        Some(self.heuristic().to_marked(state))
    }

    fn distance_to_danger(&self, state: &Tuple) -> Option<u32> {
        Some(self.heuristic().to_danger(state))
    }

    fn check(&self) -> Result<(), SearchError> {
        self.extension.as_ref().map_or(Ok(()), |extension| extension.first_error.check(self))
    }

    fn revision(&self) -> Revision {
        self.revision
    }

    fn heap_bytes_per_state(&self) -> usize {
        self.layout.heap_bytes()
    }
}
