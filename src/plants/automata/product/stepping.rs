//! How a product of automata moves, and what it tells a search.

use super::modular::Modular;
use super::part::Part;
use super::tuple::Tuple;
use crate::base::once::get_or_compute;
use crate::base::recurrence::EventClass;
use crate::base::{Alphabet, Event, Goal, Plant, Projections, Revision, SearchError, plant};
use crate::plants::automata::reductions::confluence::Confluence;
use crate::plants::automata::reductions::heuristic::Heuristic;
use crate::plants::automata::reductions::independent_events::{IndependentEvents, Ties};
use crate::plants::automata::reductions::independent_moves::IndependentMoves;
use crate::plants::automata::reductions::influence::{Influence, Product};
use crate::plants::automata::reductions::symmetry::Symmetry;

impl Modular {
    #[inline]
    fn independent_moves(&self) -> &IndependentMoves {
        get_or_compute(&self.independent_moves, || {
            let (alphabet, components) = (&self.alphabet, &self.with_fields());
            let product = Product { alphabet, components, parts: &self.parts, extension: self.extension.as_ref() };
            let step = |state: &Tuple, event| {
                let mut found = None;
                self.visit_event(state, event, &mut |_, target| found = Some(target));
                found.filter(|target| self.is_legal(target))
            };
            IndependentMoves::of(product, &self.start(), step)
        })
    }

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

    /// The groups of uncontrollable events whose order can't matter. There are none with optional events, or where leaving an
    /// order out could hide a division by zero.
    #[inline]
    fn independent_events(&self) -> &IndependentEvents {
        get_or_compute(&self.independent_events, || {
            let (alphabet, components, extension) = (&self.alphabet, &self.with_fields(), self.extension.as_ref());
            let has_optional = alphabet.events().any(|event| EventClass::of(self, event) == EventClass::Optional);
            if has_optional || extension.is_some_and(|extension| extension.may_divide_by_zero()) {
                return IndependentEvents::default();
            }
            let influence =
                extension.map(|_| Influence::of(Product { alphabet, components, parts: &self.parts, extension }));
            let ties = |(event, parts): (Event, &Vec<Part>)| {
                (!alphabet.is_controllable(event) && !parts.is_empty()).then(|| match &influence {
                    Some(influence) => influence.ties(event),
                    None => Ties {
                        links: parts.iter().map(|part| part.component).collect(),
                        can_be_illegal: parts.iter().any(|part| part.is_spec || part.has_forbidden),
                    },
                })
            };
            IndependentEvents::of(&Vec::from_iter(alphabet.events().zip(&self.parts).map(ties)))
        })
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

    fn has_unlisted_starts(&self) -> bool {
        self.has_unlisted_starts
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
        self.is_unbroken(state)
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
        if let Some(extension) = self.extension.as_ref().filter(|_| self.independent_moves().are_several())
            && let Some(moves) = self.independent_moves().deciding_moves(state, &extension.store)
        {
            return moves.into_iter().for_each(|event| self.visit_event(state, event, &mut visit));
        }
        if !self.independent_events().are_several() {
            return self.successors(state, visit);
        }
        let mut steps = plant::steps(self, state);
        let step = |state: &Tuple, event: Event, then: &mut dyn FnMut(Option<Tuple>)| {
            self.visit_event(state, event, &mut |_, next| then(Some(next).filter(|next| self.is_legal(next))));
        };
        self.independent_events().thin_out(state, &mut steps, &step);
        steps.into_iter().for_each(|(event, next)| visit(event, next));
    }

    #[inline]
    fn projections(&self, state: &Tuple) -> Projections {
        let counts = self.all_projections().counts;
        if counts.sources == 0 || self.move_under_way(state).is_some() { Projections::default() } else { counts }
    }

    fn project(&self, index: usize, state: &Tuple) -> Tuple {
        self.all_projections().all[index].of_state(state)
    }

    fn projected_successors(&self, index: usize, state: &Tuple, visit: impl FnMut(Event, Option<Tuple>)) {
        self.step_within(&self.all_projections().all[index], state, visit);
    }

    /// Plain automata promise nothing, since symmetry and confluence let the exact search skip most of their states.
    fn fewest_unavoidable_states(&self, state: &Tuple) -> u64 {
        let is_counted = self.has_data() && self.is_legal(state) && self.move_under_way(state).is_none();
        if is_counted { self.states_of_harmless_parts(state) } else { 1 }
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
