//! What variables, guards and predicates add to a product of automata.

use indexmap::IndexMap;

use super::conditions::{Conditions, first_false};
use super::guarded::{Attempt, Outcome, Share};
use super::store::Store;
use super::tuple::{Field, Layout, Tuple};
use crate::base::model_error::FirstModelError;
use crate::base::text::excerpt;
use crate::base::{Alphabet, Event};
use crate::plants::automata::model::automaton::{Automaton, Role};
use crate::plants::automata::model::data::Data;
use crate::plants::expression::Formula;

#[derive(Clone, Debug)]
pub(crate) struct Extension {
    pub store: Store,
    pub conditions: Conditions,
    /// By event. Empty for one that plain tables can step.
    shares: Vec<Vec<Share>>,
    /// The field for a move whose outcome is still to come, if any event may have several. It holds the event's index
    /// plus one, or 0.
    pub under_way: Option<Field>,
    /// A state with every field 0.
    pub blank: Tuple,
    pub first_error: FirstModelError<Tuple>,
}

impl Extension {
    pub fn new(
        data: &Data,
        alphabet: &Alphabet,
        components: &[(&Automaton, Field)],
        layout: &mut Layout,
    ) -> Result<Self, String> {
        let (mut store, scope) = Store::new(data, components, layout)?;
        let conditions = Conditions::new(&data.conditions, alphabet, &scope, &mut store)?;
        let mut by_event: IndexMap<&str, (bool, Vec<Share>)> = IndexMap::new();
        let (plants, specs): (Vec<_>, Vec<_>) =
            components.iter().partition(|(automaton, _)| automaton.role == Role::Plant);
        for &(automaton, field) in plants.into_iter().chain(specs) {
            let mut own = vec![(false, Share::new(automaton, field)); automaton.events.len()];
            let mut seen = hashbrown::HashSet::new();
            for (transition, clause) in automaton.edges() {
                let (is_guarded, share) = &mut own[transition.event as usize];
                *is_guarded |=
                    automaton.clauses.contains_key(&transition) || !seen.insert((transition.source, transition.event));
                share.add(automaton, [transition.source, transition.target], clause, &scope).map_err(|cause| {
                    let event = automaton.event_name(transition.event);
                    let source = automaton.state_name(transition.source);
                    format!(
                        "automaton `{}`, on `{}` from `{}`: {cause}",
                        excerpt(&automaton.name),
                        excerpt(event),
                        excerpt(source)
                    )
                })?;
            }
            for (name, (is_guarded, share)) in automaton.events.keys().zip(own) {
                let all = by_event.entry(name).or_default();
                all.0 |= is_guarded;
                all.1.push(share);
            }
        }
        let mut guarded = |event| {
            let has_conditions = !(conditions.before(event).is_empty() && conditions.of_the_plant.is_empty());
            by_event
                .swap_remove(alphabet.name(event))
                .filter(|all| all.0 || has_conditions)
                .map_or(Vec::new(), |all| all.1)
        };
        let shares: Vec<Vec<Share>> = alphabet.events().map(&mut guarded).collect();
        let under_way = shares.iter().flatten().any(Share::may_choose).then(|| layout.field(shares.len() + 1));
        Ok(Self {
            store,
            conditions,
            shares,
            under_way,
            blank: layout.zeros(),
            first_error: FirstModelError::default(),
        })
    }

    /// The components' shares in `event`, in the order of its parts. There are none if plain tables can step it.
    #[inline]
    pub fn shares(&self, event: Event) -> &[Share] {
        self.shares.get(event.index()).map_or(&[], Vec::as_slice)
    }

    /// `None` for an event with no guards, actions or conditions.
    #[inline]
    pub fn attempt<'a>(&'a self, state: &'a Tuple, event: Event) -> Option<Attempt<'a>> {
        let shares = Some(self.shares(event)).filter(|shares| !shares.is_empty())?;
        let (before, after) = (self.conditions.before(event), &self.conditions.of_the_plant);
        Some(Attempt { store: &self.store, shares, state, blank: &self.blank, before, after })
    }

    /// What is asked of the state that an event leads to.
    pub fn predicates_on_states(&self) -> impl Iterator<Item = &Formula> {
        let checks = self.conditions.required.iter().chain(&self.conditions.of_the_plant);
        checks.map(|check| &check.formula).chain(&self.store.forbidden)
    }

    /// Whether anything that a step evaluates may divide by zero.
    pub fn may_divide_by_zero(&self) -> bool {
        let of_edges = self.shares.iter().flatten().flat_map(Share::formulas);
        of_edges.chain(self.conditions.formulas()).chain(&self.store.forbidden).any(Formula::may_divide_by_zero)
    }

    /// What a `flaw` in the event `name` leads to. It counts as a breach until it is reported. One after a breach is no
    /// flaw, since nothing gets there.
    #[cold]
    pub fn flawed(&self, state: &Tuple, name: &str, was_legal: bool, flaw: &str) -> Outcome {
        if was_legal {
            self.first_error.note(state, format!("on the event `{}`, {flaw}", excerpt(name)));
        }
        Outcome { next: state.clone(), is_legal: false }
    }

    /// The move whose outcome is still to come in `state`, and the state in which it was made.
    #[inline]
    pub fn move_under_way(&self, state: &Tuple) -> Option<(Event, Tuple)> {
        let field = self.under_way?;
        let index = state.get(field).checked_sub(1)?;
        let mut source = state.clone();
        source.set(field, 0);
        Some((Event::from_index(index as usize), source))
    }

    #[inline]
    pub fn forbids(&self, state: &Tuple) -> bool {
        let unmet = || {
            first_false(&self.conditions.required, &self.store, state)
                .map_err(|cause| self.first_error.note(state, cause))
        };
        self.any_holds(&self.store.forbidden, state) || unmet().is_ok_and(|check| check.is_some())
    }

    pub fn is_at_rest(&self, state: &Tuple, marking: usize) -> bool {
        self.any_holds(&self.store.markings[marking].1, state)
    }

    #[inline]
    fn any_holds(&self, formulas: &[Formula], state: &Tuple) -> bool {
        let note = |cause| self.first_error.note(state, format!("a predicate meets {cause}"));
        self.store.first_true(formulas, state).map_err(note).is_ok_and(|found| found.is_some())
    }
}
