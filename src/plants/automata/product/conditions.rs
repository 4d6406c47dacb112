//! A model's conditions, compiled and sorted by what they restrict.

use std::sync::Arc;

use super::store::Store;
use super::tuple::Tuple;
use crate::base::sorting::sort_by_key;
use crate::base::text::{excerpt, suggestion};
use crate::base::{Alphabet, Event};
use crate::plants::automata::model::condition::{Condition, ConditionKind};
use crate::plants::expression::{Formula, Scope};

/// One of the parts that `&` joins in a condition, ready to be tried.
#[derive(Debug)]
pub(crate) struct Check {
    pub stated: Arc<Condition>,
    pub formula: Formula,
}

pub(crate) type Checks = Vec<Arc<Check>>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Conditions {
    /// By event, those that must hold before it: the ranges, then the plant's, then the requirements.
    before: Vec<Checks>,
    /// The plant's conditions on states.
    pub of_the_plant: Checks,
    /// The requirements on states.
    pub required: Checks,
    /// What an initial state must meet, the plant's conditions on states included, split at each `&`.
    pub initial: Vec<Formula>,
}

/// What the conditions on an event say of it, in one state.
pub(crate) enum Ruling<'a> {
    Allowed,
    Impossible(&'a Check),
    Illegal(&'a Check),
}

impl Conditions {
    /// Compiles `stated`. The markings among them are added to `store`, as parts of the plant.
    pub fn new(stated: &[Condition], alphabet: &Alphabet, scope: &Scope, store: &mut Store) -> Result<Self, String> {
        let mut all = Self { before: vec![Vec::new(); alphabet.events().len()], ..Self::default() };
        for condition in stated {
            crate::platform::pause_point();
            all.add(condition, alphabet, scope, store).map_err(|cause| format!("{}: {cause}", condition.in_words()))?;
        }
        let rank = |kind| [ConditionKind::Range, ConditionKind::Plant].iter().position(|&own| own == kind).unwrap_or(2);
        all.before.iter_mut().for_each(|checks| sort_by_key(checks, |check| rank(check.stated.kind)));
        Ok(all)
    }

    #[inline]
    pub fn before(&self, event: Event) -> &[Arc<Check>] {
        self.before.get(event.index()).map_or(&[], Vec::as_slice)
    }

    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.before.iter().flatten().chain(&self.of_the_plant).chain(&self.required).map(|check| &check.formula)
    }

    fn add(&mut self, stated: &Condition, alphabet: &Alphabet, scope: &Scope, store: &mut Store) -> Result<(), String> {
        // The parts of a condition are checked one by one, so that each depends on as little as it can.
        let (parts, shared) = (scope.conditions(&stated.holds)?, Arc::new(stated.clone()));
        let checks =
            Vec::from_iter(parts.iter().cloned().map(|formula| Arc::new(Check { stated: shared.clone(), formula })));
        match (stated.kind, stated.events.is_empty()) {
            (ConditionKind::Initial | ConditionKind::Marked, false) => return Err("it can't have events".to_owned()),
            (ConditionKind::Range, true) => return Err("it needs events".to_owned()),
            (ConditionKind::Supervisor, _) => {}
            (ConditionKind::Initial, true) => self.initial.extend(parts),
            (ConditionKind::Marked, true) => {
                let name = stated.quote.as_deref().unwrap_or(&stated.holds);
                store.markings.push((excerpt(name), vec![scope.predicate(&stated.holds)?]));
            }
            (ConditionKind::Requirement, true) => self.required.extend(checks),
            (ConditionKind::Plant, true) => {
                self.initial.extend(parts);
                self.of_the_plant.extend(checks);
            }
            (_, false) => {
                for name in &stated.events {
                    let near = || suggestion(name, alphabet.events().map(|event| alphabet.name(event)));
                    let event =
                        alphabet.find(name).ok_or_else(|| format!("`{}` is not an event{}", excerpt(name), near()))?;
                    self.before[event.index()].extend(checks.iter().cloned());
                }
            }
        }
        Ok(())
    }
}

impl Check {
    /// That the condition is false in `state`, as a clause.
    pub fn failure(&self, store: &Store, state: &Tuple) -> String {
        let verb = if self.stated.kind == ConditionKind::Range { "would be left" } else { "is not met" };
        format!("{} {verb}{}", self.stated.in_words(), store.with_values(&self.formula, state))
    }
}

/// The first of `checks` that is false in `state`.
#[inline]
pub(crate) fn first_false<'a>(
    checks: &'a [Arc<Check>],
    store: &Store,
    state: &Tuple,
) -> Result<Option<&'a Check>, String> {
    for check in checks {
        if !check
            .formula
            .holds(&store.reader(state))
            .map_err(|cause| format!("{} meets {cause}", check.stated.in_words()))?
        {
            return Ok(Some(check));
        }
    }
    Ok(None)
}

impl<'a> Ruling<'a> {
    /// `checks` are in the order of [`Conditions::before`].
    #[inline]
    pub fn of(checks: &'a [Arc<Check>], store: &Store, state: &Tuple) -> Result<Self, String> {
        Ok(match first_false(checks, store, state)? {
            None => Self::Allowed,
            Some(check) if check.stated.kind == ConditionKind::Plant => Self::Impossible(check),
            Some(check) => Self::Illegal(check),
        })
    }
}
