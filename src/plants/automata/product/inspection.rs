//! What a product of automata says about its states, for people.

use hashbrown::HashMap;

use super::conditions::{Check, Ruling, first_false};
use super::modular::{Component, Modular};
use super::tuple::{Field, Tuple};
use crate::base::{Event, Plant, plant};
use crate::plants::automata::model::automaton::{Automaton, Role};

impl Modular {
    /// Whether `state` is the one in which `automaton` has left the plant.
    pub(crate) fn is_absent(&self, automaton: &Automaton, state: u32) -> bool {
        let own = self.components.iter().find(|component| component.automaton.name == automaton.name);
        let mut jumps = self.changes.iter().flat_map(|(_, jumps)| jumps);
        own.is_some_and(|own| jumps.any(|jump| jump.field == own.field && jump.absent == state))
    }

    pub(crate) fn part_name(&self, part: usize) -> &str {
        let markings =
            self.extension.iter().flat_map(|extension| &extension.store.markings).map(|(name, _)| name.as_str());
        self.components.iter().map(|component| component.automaton.name()).chain(markings).nth(part).unwrap_or_default()
    }

    /// The move whose outcome is still to come in `state`, and the state in which it was made.
    pub(crate) fn move_under_way(&self, state: &Tuple) -> Option<(Event, Tuple)> {
        self.extension.as_ref()?.move_under_way(state)
    }

    /// The state in which the move that is under way was made, or `state` itself if there is none.
    fn before_any_move_under_way(&self, state: &Tuple) -> Tuple {
        self.move_under_way(state).map_or_else(|| state.clone(), |(_, source)| source)
    }

    /// What sets the state with this `index` apart from the other `states`, such as `Coin in heads, n = 2`.
    fn difference(&self, states: &[Tuple], index: usize) -> String {
        states.get(index).map_or(String::new(), |own| self.values_within(own, &Tuple::differing(states)))
    }

    /// The states and the values in `own` whose fields have a bit in `mask`.
    fn values_within(&self, own: &Tuple, mask: &Tuple) -> String {
        let varies = |field| mask.get(field) != 0;
        let components = self.components.iter().filter(|component| varies(component.field));
        let places = components
            .map(|each| format!("{} in {}", each.automaton.name, each.automaton.state_name(own.get(each.field))));
        let cells = self.extension.iter().flat_map(|extension| extension.store.variables());
        let values = cells.filter(|cell| varies(cell.field)).map(|cell| format!("{} = {}", cell.name, cell.shown(own)));
        places.chain(values).collect::<Vec<_>>().join(", ")
    }

    /// What sets an `outcome` apart from the others that its event has in `state`. `None` if it is not one of them.
    pub(crate) fn outcome_in_words(&self, state: &Tuple, outcome: Event) -> Option<String> {
        let index = outcome.outcome()? - 1;
        let source = self.before_any_move_under_way(state);
        let outcomes = self.outcomes(self.extension.as_ref()?, &source, outcome.without_outcome());
        let targets = Vec::from_iter(outcomes.into_iter().map(|outcome| outcome.next));
        Some(self.difference(&targets, index)).filter(|words| !words.is_empty())
    }

    /// The state in which the components and the variables are as in the `state` of `other`, which has all of them and more.
    pub(crate) fn state_like(&self, other: &Self, state: &Tuple) -> Tuple {
        fn fields(plant: &Modular) -> impl Iterator<Item = ((bool, &str), Field)> {
            let cells = plant.extension.iter().flat_map(|extension| extension.store.variables());
            let components = plant.components.iter().map(|own| ((true, own.automaton.name()), own.field));
            components.chain(cells.map(|cell| ((false, cell.name.as_str()), cell.field)))
        }
        let (theirs, mut own) = (HashMap::<_, _>::from_iter(fields(other)), self.layout.zeros());
        fields(self).for_each(|(name, field)| own.set(field, state.get(theirs[&name])));
        if !other.is_legal(state) {
            self.break_rule(&mut own);
        }
        own
    }

    /// What sets the initial state with this `index` apart from the others.
    pub(crate) fn start_in_words(&self, index: usize) -> String {
        let mask = self.differing_starts.get_or_init(|| Tuple::differing(&self.starts));
        self.starts.get(index).map_or(String::new(), |own| self.values_within(own, mask))
    }

    /// What the model charges for an event that leads to `state`. A move is charged only once its outcome has come.
    pub(crate) fn cost(&self, state: &Tuple) -> f64 {
        if self.move_under_way(state).is_some() {
            return 0.0;
        }
        let Some((extension, cost)) =
            self.extension.as_ref().and_then(|extension| Some((extension, extension.store.cost.as_ref()?)))
        else {
            return 0.0;
        };
        let note = |cause| extension.first_error.note(state, format!("the cost meets {cause}"));
        cost.value(&extension.store.reader(state)).map_err(note).unwrap_or(0) as f64
    }

    /// The names of the variables that the cost reads, and their values.
    pub(crate) fn steered(&self, state: &Tuple) -> Vec<(&str, i64)> {
        let Some(store) = self.extension.as_ref().map(|extension| &extension.store) else { return Vec::new() };
        store
            .cost
            .iter()
            .flat_map(|cost| &cost.reads)
            .map(|&slot| (&*store.cells[slot].name, store.reader(state)(slot)))
            .collect()
    }

    /// Each variable's name and value.
    pub(crate) fn values(&self, state: &Tuple) -> impl Iterator<Item = (&str, String)> {
        let cells = self.extension.iter().flat_map(|extension| extension.store.variables());
        cells.map(|cell| (cell.name.as_str(), cell.shown(state)))
    }

    /// The guard, action or predicate that stands in the way of `event`, as a clause, and its component.
    pub(crate) fn objection(&self, state: &Tuple, event: Event) -> Option<(Option<String>, String)> {
        let extension = self.extension.as_ref()?;
        let source = self.before_any_move_under_way(state);
        let index = event.outcome().map_or(0, |number| number - 1);
        let attempt = extension.attempt(&source, event);
        let (store, conditions) = (&extension.store, &extension.conditions);
        let outcome = self.outcomes(extension, &source, event).into_iter().nth(index);
        let blame = |check: &Check, state| Some((check.stated.component.clone(), check.failure(store, state)));
        match Ruling::of(conditions.before(event), store, &source).ok()? {
            Ruling::Illegal(check) if outcome.is_some() => return blame(check, &source),
            Ruling::Impossible(check) => return blame(check, &source),
            Ruling::Illegal(_) | Ruling::Allowed => {}
        }
        if let Some((name, clause)) = attempt.as_ref().and_then(|attempt| attempt.objection(index)) {
            return Some((Some(name.to_owned()), clause));
        }
        let next = outcome.filter(|outcome| outcome.is_legal)?.next;
        if let Some(check) = first_false(&conditions.required, store, &next).ok()? {
            return blame(check, &next);
        }
        let met = extension.store.first_true(&extension.store.forbidden, &next).ok()??;
        Some((None, format!("the forbidden `{}` comes true{}", met.text, extension.store.with_values(met, &next))))
    }

    /// The chance that the automata's own transitions give to `event`, multiplied if there are several.
    pub(crate) fn chance(&self, state: &Tuple, event: Event) -> Option<f64> {
        let given = self.parts[event.index()].iter().filter_map(|part| {
            self.components[part.component].automaton.chance(state.get(part.field), self.alphabet().name(event))
        });
        given.reduce(|product, chance| product * chance)
    }

    /// Each component's name with the name of its state. Once a rule is broken, only the plants are listed.
    pub fn describe(&self, state: &Tuple) -> impl Iterator<Item = (&str, &str)> {
        self.local_states(state).map(|(automaton, index)| (automaton.name(), automaton.state_name(index)))
    }

    pub(crate) fn state_name(&self, state: &Tuple) -> String {
        let values = self.values(state).map(|(name, value)| format!("{name}={value}"));
        let under_way = self.move_under_way(state).map(|(event, _)| format!("{} under way", self.alphabet.name(event)));
        self.describe(state)
            .map(|(_, state)| state.to_owned())
            .chain(values)
            .chain(under_way)
            .collect::<Vec<_>>()
            .join("|")
    }

    /// Each component with the state that it is in. Once a rule is broken, only the plants are listed.
    pub(crate) fn local_states(&self, state: &Tuple) -> impl Iterator<Item = (&Automaton, u32)> {
        let known = |component: &&Component| self.is_legal(state) || component.automaton.role == Role::Plant;
        self.components.iter().filter(known).map(|component| (&*component.automaton, state.get(component.field)))
    }

    /// The state that `automaton`, which must be one of this plant's own, is in.
    pub(crate) fn local_state(&self, state: &Tuple, automaton: &Automaton) -> Option<u32> {
        self.local_states(state).find(|(other, _)| std::ptr::eq(*other, automaton)).map(|(_, index)| index)
    }

    /// Whether `event` would move `automaton` to another state, or be refused by it.
    pub(crate) fn is_touched(&self, automaton: &Automaton, state: &Tuple, event: Event) -> bool {
        self.parts[event.index()].iter().any(|part| {
            let source = state.get(part.field);
            std::ptr::eq(&*self.components[part.component].automaton, automaton)
                && part.column.target(source) != Some(source)
        })
    }

    /// The component that makes `event` illegal in `state`, with the state that it is in. If the event would enter a
    /// forbidden state, the third value is that state.
    pub(crate) fn objector(&self, state: &Tuple, event: Event) -> Option<(&Automaton, u32, Option<u32>)> {
        self.parts[event.index()].iter().find_map(|part| {
            let component = &self.components[part.component];
            let source = state.get(part.field);
            // Where guards choose among targets, the table has only one of them.
            let actual = || plant::target(self, state, event).map(|next| next.get(part.field));
            let target = part
                .column
                .target(source)
                .map(|listed| if self.has_data() && !part.is_spec { actual().unwrap_or(listed) } else { listed });
            target.is_none_or(|target| component.forbids(target)).then_some((&*component.automaton, source, target))
        })
    }
}
