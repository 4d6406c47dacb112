//! What a model requires, in one list however its file has put it.

use hashbrown::HashMap;

use super::model::Model;
use crate::base::text::counted;
use crate::plants::airspace::{Layout, Rules};
use crate::plants::automata::Role;
use crate::plants::automata::model::condition::{Condition, ConditionKind};
use crate::plants::automata::model::supervisors;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Requirement {
    /// No other requirement of its model has this name.
    pub name: String,
    /// What it says, if its name does not.
    pub text: String,
    pub(super) origin: Origin,
}

/// Where a requirement stands in its model, by its index there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    /// A specification, with every condition that was written in it.
    Spec(usize),
    ForbiddenStates(usize),
    Condition(usize),
    Predicate(usize),
    PapersRule(usize),
    LayoutRule,
}

impl Model {
    /// The specifications, the plants' forbidden states, the invariants and the predicates that forbid, or else the rules that
    /// an airspace's tower must keep. That a cell holds one aircraft is none of them, since no state has two there.
    pub(crate) fn requirements(&self) -> Vec<Requirement> {
        let mut all = match (&self.rules, &self.layout) {
            (Some(rules), _) => of_the_paper(rules),
            (_, Some(layout)) => of_a_layout(layout),
            _ => self.requirements_as_data(),
        };
        let mut counts = HashMap::<String, usize>::new();
        for Requirement { name, .. } in &mut all {
            if let count @ 2.. = *counts.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
                *name = format!("{name} ({count})");
            }
        }
        all
    }

    fn requirements_as_data(&self) -> Vec<Requirement> {
        let of_automata = self.automata.iter().enumerate().filter_map(|(index, automaton)| {
            let (name, origin) = match automaton.role {
                Role::Spec => (automaton.name.clone(), Origin::Spec(index)),
                Role::Plant if automaton.states.values().any(|state| state.forbidden) => {
                    (format!("the forbidden states of {}", automaton.name), Origin::ForbiddenStates(index))
                }
                _ => return None,
            };
            Some(Requirement { name, text: String::new(), origin })
        });
        let specs = self.automata.iter().filter(|automaton| automaton.role == Role::Spec).map(|own| own.name());
        let owners = Vec::from_iter(specs.chain(supervisors::names(&self.automata)));
        let stands_alone = |(_, condition): &(usize, &Condition)| {
            condition.kind == ConditionKind::Requirement
                && condition.component.as_deref().is_none_or(|own| !owners.contains(&own))
        };
        let of_conditions = self.data.conditions.iter().enumerate().filter(stands_alone).map(|(index, condition)| {
            let text = condition.quote.clone().unwrap_or_else(|| condition.holds.to_string());
            let (name, text) = match (&condition.place, condition.name.as_str()) {
                (Some(place), group) => (format!("{place} {group}").trim_end().to_owned(), text),
                (None, "") => (text, String::new()),
                (None, name) => (name.to_owned(), text),
            };
            Requirement { name, text, origin: Origin::Condition(index) }
        });
        let of_predicates = self.data.forbidden.iter().enumerate().map(|(index, predicate)| Requirement {
            name: format!("never {predicate}"),
            text: String::new(),
            origin: Origin::Predicate(index),
        });
        of_automata.chain(of_conditions).chain(of_predicates).collect()
    }
}

fn of_the_paper(rules: &Rules) -> Vec<Requirement> {
    let texts = [
        format!("an arrival waits at most {}", counted(rules.max_arrival_delay, "action")),
        format!("a departure waits at most {}", counted(rules.max_departure_delay, "action")),
        format!("exits by one gate are {} apart", counted(rules.exit_gap, "action")),
    ];
    let each = Rules::REQUIREMENTS.into_iter().zip(texts).enumerate();
    each.map(|(index, (name, text))| Requirement { name: name.to_owned(), text, origin: Origin::PapersRule(index) })
        .collect()
}

fn of_a_layout(layout: &Layout) -> Vec<Requirement> {
    let waits = (layout.queues.iter()).map(|(name, wait)| {
        (format!("{name}.wait"), format!("nobody waits in {name} for over {}", counted(wait, "action")))
    });
    // The next action is always one later, so a gap of 1 requires nothing.
    let gaps = layout.exits.iter().filter(|exit| exit.gap > 1).map(|exit| {
        (layout.exit_rule(&exit.name), format!("exits by {} are {} apart", exit.name, counted(exit.gap, "action")))
    });
    waits.chain(gaps).map(|(name, text)| Requirement { name, text, origin: Origin::LayoutRule }).collect()
}
