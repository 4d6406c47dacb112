//! A model with some of its requirements left out.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::model::Model;
use super::requirements::Origin;
use crate::plants::airspace::Rules;
use crate::plants::automata::model::automaton::{Automaton, EventFlags, Role, StateFlags, Transition};
use crate::plants::automata::model::condition::ConditionKind;
use crate::plants::automata::model::data::{Clause, Data, Range};
use crate::plants::expression::{Actions, Builder, Operator};

impl Model {
    /// The same events and the same plant, without the requirements that have these `names`.
    pub(crate) fn without(self, names: &[String]) -> Self {
        self.watching(None, names)
    }

    /// As [`without`](Self::without). The `watcher` is left out too, but if it is an automaton it still follows the plant, so
    /// that the states are those that the plant has with it.
    pub(crate) fn watching(mut self, watcher: Option<&str>, names: &[String]) -> Self {
        if names.is_empty() && watcher.is_none() {
            return self;
        }
        let names = HashSet::<&str>::from_iter(names.iter().map(String::as_str).chain(watcher));
        let mut specs = Vec::new();
        // Later ones go first, so that the indices of the others stay true.
        for requirement in self.requirements().into_iter().rev().filter(|own| names.contains(own.name.as_str())) {
            match requirement.origin {
                Origin::Spec(index) => specs.push(index),
                Origin::ForbiddenStates(index) => Arc::make_mut(&mut self.automata[index])
                    .states
                    .values_mut()
                    .for_each(|state| state.forbidden = false),
                Origin::Condition(index) => _ = self.data.conditions.remove(index),
                Origin::Predicate(index) => _ = self.data.forbidden.remove(index),
                Origin::PapersRule(index) => self.rules.iter_mut().for_each(|rules| rules.waived[index] = true),
                Origin::LayoutRule => self
                    .layout
                    .iter_mut()
                    .for_each(|layout| Arc::make_mut(layout).waived.push(requirement.name.clone())),
            }
        }
        self.leave_out_specs(specs, watcher);
        self
    }

    /// Undoes [`without`](Self::without) for an airspace, and returns the names that had been left out.
    pub(crate) fn take_waived(&mut self) -> Vec<String> {
        let of_the_paper = self.rules.iter_mut().flat_map(|rules| std::mem::take(&mut rules.waived));
        let of_the_paper = of_the_paper.zip(Rules::REQUIREMENTS).filter(|&(is_waived, _)| is_waived);
        let layouts = self.layout.iter_mut().filter(|layout| !layout.waived.is_empty());
        let of_a_layout = layouts.flat_map(|layout| std::mem::take(&mut Arc::make_mut(layout).waived));
        of_the_paper.map(|(_, name)| name.to_owned()).chain(of_a_layout).collect()
    }

    /// A specification goes altogether, unless something else reads its state or what it sets.
    fn leave_out_specs(&mut self, mut specs: Vec<usize>, watcher: Option<&str>) {
        let names = HashSet::<String>::from_iter(specs.iter().map(|&index| self.automata[index].name.clone()));
        self.data.conditions.retain(|condition| {
            matches!(condition.kind, ConditionKind::Plant | ConditionKind::Initial)
                || condition.component.as_ref().is_none_or(|own| !names.contains(own))
        });
        while !specs.is_empty() {
            let readers = self.readers();
            let is_read = |&index: &usize| {
                let spec = &self.automata[index];
                let is_read_elsewhere =
                    |name: &str| readers.get(name).into_iter().flatten().any(|own| *own != Some(spec.name()));
                watcher == Some(spec.name()) || spec.assigned().into_iter().chain([spec.name()]).any(is_read_elsewhere)
            };
            let (read, unread): (Vec<usize>, Vec<usize>) = specs.iter().partition(|&index| is_read(index));
            drop(readers);
            if unread.is_empty() {
                break;
            }
            unread.into_iter().for_each(|index| self.remove_spec(index));
            specs = read;
        }
        for index in specs {
            self.automata[index] = Arc::new(only_following(&self.automata[index], &self.data));
        }
    }

    /// For each name in an expression or an action, the components that it stands in. `None` is the model itself.
    pub(crate) fn readers(&self) -> HashMap<&str, HashSet<Option<&str>>> {
        let mut readers = HashMap::<_, HashSet<_>>::new();
        for automaton in self.automata.iter().filter(|automaton| automaton.role != Role::Ignored) {
            let note = &mut |name| _ = readers.entry(name).or_default().insert(Some(automaton.name()));
            for (tests, actions) in automaton.clauses.values().flatten().map(Clause::taken_apart) {
                actions.iter().for_each(|&(variable, _)| note(variable));
                tests
                    .into_iter()
                    .chain(actions.into_iter().map(|(_, value)| value))
                    .for_each(|tree| tree.each_name(note));
            }
        }
        let Data { marked, forbidden, cost, start, conditions, .. } = &self.data;
        let predicates = marked.iter().chain(forbidden).chain(cost).chain(start).map(|expression| (expression, None));
        for (expression, owner) in predicates.chain(conditions.iter().map(|own| (&own.holds, own.component.as_deref())))
        {
            let note = &mut |name| _ = readers.entry(name).or_default().insert(owner);
            expression.tree().into_iter().for_each(|tree| tree.each_name(note));
        }
        readers
    }

    /// Puts in its place one state that allows all its events. That takes no part, unless it has an event that no plant has.
    fn remove_spec(&mut self, index: usize) {
        let spec = self.automata[index].clone();
        let assigned = spec.assigned();
        self.data.variables.retain(|variable| !assigned.contains(variable.name.as_str()));
        self.data.conditions.retain(|condition| condition.component.as_ref() != Some(&spec.name));
        let plants = || self.automata.iter().filter(|automaton| automaton.role == Role::Plant);
        let is_needed = |(name, flags): (&String, &EventFlags)| {
            !plants()
                .any(|plant| plant.events.get(name).is_some_and(|own| own.control.is_some() || flags.control.is_none()))
        };
        let role = if spec.events.iter().any(is_needed) { Role::Spec } else { Role::Ignored };
        let mut own = Automaton { events: spec.events.clone(), ..Automaton::new(&spec.name, role) };
        let state = own.add_state("any", StateFlags { initial: true, marked: true, ..StateFlags::default() });
        own.transitions.extend((0..own.events.len() as u32).map(|event| Transition {
            source: state,
            event,
            target: state,
        }));
        self.automata[index] = Arc::new(own);
    }
}

/// `spec`, marked everywhere, and staying where it is on any event that it would have refused.
fn only_following(spec: &Automaton, data: &Data) -> Automaton {
    let mut own =
        Automaton { states: spec.states.clone(), events: spec.events.clone(), ..Automaton::new(&spec.name, spec.role) };
    own.states.values_mut().for_each(|state| (state.marked, state.forbidden) = (true, false));
    let mut followed = HashMap::<_, Vec<Builder>>::new();
    for (transition, clause) in spec.edges() {
        let (tests, actions) = clause.taken_apart();
        let fits =
            Builder::all(actions.iter().map(|&(variable, value)| is_in_range(data, variable, &Builder::of(value))));
        let is_taken = Builder::all(tests.into_iter().map(Builder::of)).and(fits.clone());
        followed.entry((transition.source, transition.event)).or_default().push(is_taken);
        let guard = clause.guard.tree().map_or(Builder::truth(true), Builder::of).and(fits).guard();
        own.add_edge(transition, Clause::new(guard, clause.actions.clone()));
    }
    for (source, event) in
        (0..own.states.len() as u32).flat_map(|state| (0..spec.events.len() as u32).map(move |event| (state, event)))
    {
        let otherwise = Builder::any(followed.remove(&(source, event)).unwrap_or_default()).negated();
        if !otherwise.is(false) {
            own.add_edge(Transition { source, event, target: source }, Clause::new(otherwise.guard(), Actions::EMPTY));
        }
    }
    own
}

fn is_in_range(data: &Data, variable: &str, value: &Builder) -> Builder {
    let Some(Range::Numbers(low, high)) = data.variables.iter().find(|own| own.name == variable).map(|own| &own.range)
    else {
        return Builder::truth(true);
    };
    let ends = [(Operator::AtLeast, low), (Operator::AtMost, high)].into_iter();
    Builder::all(ends.filter_map(|(operator, end)| Some(value.clone().with(operator, Builder::of(end.tree().ok()?)))))
}
