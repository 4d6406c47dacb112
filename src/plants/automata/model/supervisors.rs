//! What belongs to the supervisors that were saved with a model, besides their automata.

use std::borrow::Cow;
use std::sync::Arc;

use super::automaton::{Automaton, Role};
use super::condition::{Condition, ConditionKind};
use super::data::Data;

impl Condition {
    /// Whether it is a supervisor's invariant, or was written in one of the supervisors with these `names`.
    pub fn is_of_a_supervisor(&self, names: &[&str]) -> bool {
        self.kind == ConditionKind::Supervisor || self.component.as_deref().is_some_and(|own| names.contains(&own))
    }
}

pub fn names(automata: &[Arc<Automaton>]) -> Vec<&str> {
    automata.iter().filter(|automaton| automaton.role == Role::Supervisor).map(|own| own.name()).collect()
}

/// `data`, without the conditions and the variables of the supervisors among `automata`.
pub fn data_without<'a>(data: &'a Data, automata: &[Arc<Automaton>]) -> Cow<'a, Data> {
    let (names, mut data) = (names(automata), Cow::Borrowed(data));
    if !names.is_empty() || data.conditions.iter().any(|condition| condition.is_of_a_supervisor(&[])) {
        let data = data.to_mut();
        data.conditions.retain(|condition| !condition.is_of_a_supervisor(&names));
        data.variables
            .retain(|variable| variable.name.rsplit_once('.').is_none_or(|(owner, _)| !names.contains(&owner)));
    }
    data
}

/// Makes requirements of the supervisors' invariants. Returns whether there were any.
pub fn require_invariants(data: &mut Data) -> bool {
    let invariants = data.conditions.iter_mut().filter(|condition| condition.kind == ConditionKind::Supervisor);
    invariants.map(|condition| condition.kind = ConditionKind::Requirement).count() > 0
}
