//! Reading an automaton back, for programs.

use serde::Serialize;

use super::automaton::{Automaton, Role};
use crate::base::{Control, Visibility};

/// One state of an [`Automaton`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct StateInfo<'a> {
    /// Its name.
    pub name: &'a str,
    /// Whether the automaton may start there.
    pub is_initial: bool,
    /// Whether the automaton may rest there.
    pub is_marked: bool,
    /// Whether it is illegal to enter it.
    pub is_forbidden: bool,
}

/// One event of an [`Automaton`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct EventInfo<'a> {
    /// Its name.
    pub name: &'a str,
    /// Whether it can be disabled. `None` if this automaton leaves that to the others.
    pub control: Option<Control>,
    /// Whether it is seen. `None` if this automaton leaves that to the others.
    pub visibility: Option<Visibility>,
}

/// One transition of an [`Automaton`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TransitionInfo<'a> {
    /// The state that it leaves.
    pub source: &'a str,
    /// Its event.
    pub event: &'a str,
    /// The state that it enters.
    pub target: &'a str,
    /// What must hold for it to be taken. It is empty if nothing need.
    pub guard: &'a str,
    /// What it does to the variables. It is empty if it does nothing.
    pub actions: &'a str,
}

impl Automaton {
    /// The part that it plays in a problem.
    pub fn role(&self) -> Role {
        self.role
    }

    /// Its states, in the order in which they were first named.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateInfo<'_>> {
        self.states.iter().map(|(name, flags)| StateInfo {
            name,
            is_initial: flags.initial,
            is_marked: flags.marked,
            is_forbidden: flags.forbidden,
        })
    }

    /// Its alphabet, in the order in which the events were first named.
    pub fn events(&self) -> impl ExactSizeIterator<Item = EventInfo<'_>> {
        self.events.iter().map(|(name, flags)| EventInfo { name, control: flags.control, visibility: flags.visibility })
    }

    /// Its transitions, in the order in which they were added.
    pub fn transitions(&self) -> impl Iterator<Item = TransitionInfo<'_>> {
        self.edges().map(|(transition, clause)| TransitionInfo {
            source: self.state_name(transition.source),
            event: self.event_name(transition.event),
            target: self.state_name(transition.target),
            guard: &clause.guard,
            actions: &clause.actions,
        })
    }
}
