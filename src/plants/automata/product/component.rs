//! Checks an automaton, and turns its transitions into tables that are quick to step.

use hashbrown::HashMap;

use crate::base::alphabet::MAX_EVENTS;
use crate::base::text::{excerpt, grouped};
use crate::plants::automata::model::automaton::Automaton;

pub const MAX_COMPONENTS: usize = 5_000;

/// An automaton that can't be part of a plant.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("automaton `{}`: {cause}", excerpt(.automaton))]
pub struct ModelError {
    automaton: String,
    cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Cause {
    #[error("it has no states, so no initial state")]
    NoStates,
    #[error("it has no initial state")]
    NoInitialState,
    #[error("it is nondeterministic: both `{0}` and `{1}` are initial states")]
    TwoInitialStates(String, String),
    #[error("it is nondeterministic: from state `{state}`, event `{event}` leads to both `{first}` and `{second}`")]
    TwoTargets { state: String, event: String, first: String, second: String },
    #[error("a plant may have at most {} components", grouped(MAX_COMPONENTS))]
    TooManyComponents,
    #[error("a plant may have at most {} events", grouped(MAX_EVENTS / 2))]
    TooManyEvents,
    #[error("the plant already has a component of that name")]
    NameTaken,
    #[error("the plant has no component of that name")]
    NoSuchComponent,
}

impl Cause {
    pub fn of(self, automaton: &str) -> ModelError {
        ModelError { automaton: automaton.to_owned(), cause: self }
    }
}

/// One event's transitions in one automaton, by source.
#[derive(Clone, Debug)]
pub(crate) enum Column {
    Dense(Vec<u32>),
    Sparse(HashMap<u32, u32>),
}

impl Column {
    const NONE: u32 = u32::MAX;

    #[inline]
    pub fn target(&self, source: u32) -> Option<u32> {
        match self {
            Self::Dense(targets) => Some(targets[source as usize]).filter(|&target| target != Self::NONE),
            Self::Sparse(targets) => targets.get(&source).copied(),
        }
    }

    /// Each source with its target, in order.
    pub fn edges(&self) -> Vec<(u32, u32)> {
        let mut edges = match self {
            Self::Dense(targets) => {
                Vec::from_iter((0..).zip(targets.iter().copied()).filter(|&(_, target)| target != Self::NONE))
            }
            Self::Sparse(targets) => Vec::from_iter(targets.clone()),
        };
        edges.sort_unstable();
        edges
    }

    /// A dense column, unless that would be mostly empty. Memory thus stays linear in the transitions.
    fn compacted(sparse: HashMap<u32, u32>, states: usize) -> Self {
        if states > 32 * (sparse.len() + 1) {
            return Self::Sparse(sparse);
        }
        Self::Dense((0..states as u32).map(|source| sparse.get(&source).copied().unwrap_or(Self::NONE)).collect())
    }
}

/// Whether an automaton may have several initial states, and several targets for one event.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Choices {
    Refused,
    /// A column then holds only one of the targets, so such an event must be stepped by its edges.
    Allowed,
}

/// The initial states, and a column for each event of the automaton's alphabet.
pub(crate) fn tabulate(automaton: &Automaton, choices: Choices) -> Result<(Vec<u32>, Vec<Column>), ModelError> {
    let name = |state| excerpt(automaton.state_name(state));
    let initial = (0..).zip(automaton.states.values()).filter(|(_, flags)| flags.initial).map(|(state, _)| state);
    let initial: Vec<u32> = initial.collect();
    match initial[..] {
        [] if automaton.states.is_empty() => return Err(Cause::NoStates.of(&automaton.name)),
        [] => return Err(Cause::NoInitialState.of(&automaton.name)),
        [first, second, ..] if choices == Choices::Refused => {
            return Err(Cause::TwoInitialStates(name(first), name(second)).of(&automaton.name));
        }
        _ => {}
    }
    let mut columns = vec![HashMap::new(); automaton.events.len()];
    for transition in &automaton.transitions {
        let earlier = columns[transition.event as usize].insert(transition.source, transition.target);
        if let (Some(first), Choices::Refused) = (earlier, choices) {
            let state = name(transition.source);
            let first = name(first);
            let second = name(transition.target);
            let event = excerpt(automaton.event_name(transition.event));
            return Err(Cause::TwoTargets { state, event, first, second }.of(&automaton.name));
        }
    }
    Ok((initial, columns.into_iter().map(|column| Column::compacted(column, automaton.states.len())).collect()))
}

impl Automaton {
    /// Whether it can be part of a plant.
    pub(crate) fn check(&self, choices: Choices) -> Result<(), String> {
        tabulate(self, choices).map(drop).map_err(|error| error.to_string())
    }
}
