//! How a [`Projection`] of a product moves.

use indexmap::IndexSet;

use super::conditions::first_false;
use super::guarded::{Attempt, Outcome};
use super::modular::Modular;
use super::tuple::Tuple;
use crate::base::Event;
use crate::base::once::get_or_compute;
use crate::plants::automata::model::cycles::longest_run;
use crate::plants::automata::reductions::influence::Product;
use crate::plants::automata::reductions::projections::{Projection, Projections};

impl Projection {
    pub fn of_state(&self, state: &Tuple) -> Tuple {
        let mut projected = state.clone();
        projected.keep_only(&self.fields);
        projected
    }
}

impl Modular {
    #[inline]
    pub(crate) fn all_projections(&self) -> &Projections {
        get_or_compute(&self.projections, || {
            let (alphabet, components) = (&self.alphabet, &self.with_fields());
            let is_forced = |name: &str| alphabet.find(name).is_some_and(|event| !alphabet.is_controllable(event));
            let product = Product { alphabet, components, parts: &self.parts, extension: self.extension.as_ref() };
            Projections::of(product, |automaton| longest_run(automaton, is_forced).is_none(), &self.layout.zeros())
        })
    }

    /// Calls `visit` with each event of `projection` that is active in its `state`, and the target if that is legal.
    pub(crate) fn step_within(
        &self,
        projection: &Projection,
        state: &Tuple,
        mut visit: impl FnMut(Event, Option<Tuple>),
    ) {
        let is_forbidden = |next: &Tuple| {
            self.extension.as_ref().map(|extension| &extension.store).is_some_and(|store| {
                !matches!(store.first_true(&projection.forbidden, next), Ok(None))
                    || !matches!(first_false(&projection.required, store, next), Ok(None))
            })
        };
        for own in &projection.events {
            let mut report = |Outcome { next, is_legal }| {
                visit(own.event, (is_legal && !is_forbidden(&next)).then(|| projection.of_state(&next)));
            };
            if let Some((extension, shares)) = self.extension.as_ref().zip(own.shares.as_ref()) {
                let (store, blank, after) = (&extension.store, &extension.blank, &projection.of_the_plant);
                let attempt = Attempt { store, shares, state, blank, before: &own.before, after };
                self.searched_outcomes(extension, &attempt, own.event).into_iter().for_each(report);
            } else if let Some(next) = self.step(state, &own.parts) {
                report(Outcome { is_legal: self.is_unbroken(&next), next });
            }
        }
    }

    /// The product of the states that each harmless part can reach by itself from `state`.
    pub(crate) fn states_of_harmless_parts(&self, state: &Tuple) -> u64 {
        let count = |projection: &Projection| {
            let (mut seen, mut next) = (IndexSet::from([projection.of_state(state)]), 0);
            while let Some(state) = seen.get_index(next).cloned() {
                self.step_within(projection, &state, |_, target| seen.extend(target));
                next += 1;
            }
            seen.len() as u64
        };
        self.all_projections().harmless.iter().map(count).fold(1, u64::saturating_mul)
    }
}
