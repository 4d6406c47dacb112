//! What one event of a product leads to.

use super::extension::Extension;
use super::guarded::{Attempt, Outcome};
use super::modular::Modular;
use super::outcomes::Outcomes;
use super::part::Part;
use super::tuple::Tuple;
use crate::base::Event;
use crate::platform::pause_point;

impl Modular {
    /// Whether no rule has been broken on the way to `state`.
    #[inline]
    pub(super) fn is_unbroken(&self, state: &Tuple) -> bool {
        state.get(self.broken) == 0
    }

    /// Calls `visit` with what `event` leads to, if it is active.
    #[inline]
    pub(super) fn visit_event(&self, state: &Tuple, event: Event, visit: &mut impl FnMut(Event, Tuple)) {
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
        let mut legal = self.is_unbroken(state);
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
        // With hundreds of guarded events, one state's successors take milliseconds.
        pause_point();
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

    pub(super) fn visit_outcomes(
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
    pub(super) fn searched_outcomes(&self, extension: &Extension, attempt: &Attempt, event: Event) -> Outcomes {
        attempt.outcomes().unwrap_or_else(|flaw| {
            let flawed =
                extension.flawed(attempt.state, self.alphabet.name(event), self.is_unbroken(attempt.state), &flaw);
            Outcomes { first: Some(flawed), others: Vec::new() }
        })
    }

    /// The outcome of an event that can't have several, if it is active.
    #[inline]
    fn only_outcome(&self, extension: &Extension, state: &Tuple, event: Event) -> Option<Outcome> {
        let Some(attempt) = extension.attempt(state, event) else {
            return self
                .step(state, &self.parts[event.index()])
                .map(|next| Outcome { is_legal: self.is_unbroken(&next), next });
        };
        let flawed = |flaw: String| extension.flawed(state, self.alphabet.name(event), self.is_unbroken(state), &flaw);
        attempt.only_outcome().unwrap_or_else(|flaw| Some(flawed(flaw)))
    }

    /// The state that an `outcome` from `state` leads to, with a rule broken if it should be.
    #[inline]
    fn target(&self, extension: &Extension, state: &Tuple, outcome: Outcome) -> Tuple {
        let Outcome { mut next, is_legal } = outcome;
        if !is_legal || !self.is_unbroken(state) || extension.forbids(&next) {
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
