//! The description of one kind of supervisor.

use super::setting::{Setting, Settings, Value};
use crate::plant::Event;
use crate::supervisor::Supervise;
use crate::world::World;

#[derive(Debug)]
pub struct Kind {
    /// As in RON. On the command line its underscores are hyphens.
    pub identifier: &'static str,
    pub summary: &'static str,
    /// To be said wherever it is named in full.
    pub caveat: Option<&'static str>,
    /// The settings that it heeds. It is offered no others.
    pub settings: &'static [&'static Setting],
    pub basis: Basis,
    pub memory: fn(&Settings) -> Memory,
    pub build: fn(&Brief) -> Box<dyn Supervise<World>>,
}

impl Kind {
    pub fn name(&self) -> String {
        self.identifier.replace('_', "-")
    }

    pub fn takes(&self, setting: &Setting) -> bool {
        self.settings.iter().any(|own| own.name == setting.name)
    }
}

impl PartialEq for Kind {
    fn eq(&self, other: &Self) -> bool {
        self.identifier == other.identifier
    }
}

/// What its decisions are reached from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// The lookahead tree, built whole, so the window must be bounded.
    WholeTree,
    /// The same tree, never built.
    Tree,
    StateGraph,
    /// The states that the plant may be in. Only these supervisors heed what is unobservable.
    Estimate,
}

/// What its decisions depend on, which is what must be gone through again after a rewind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memory {
    State,
    /// The events since the plant last started.
    Trace,
    /// Its own earlier decisions too.
    Run,
}

/// What a supervisor is built from.
pub struct Brief<'a> {
    pub world: &'a World,
    pub settings: &'a Settings,
    /// For records that only save time.
    pub memory_cap: usize,
}

impl Brief<'_> {
    pub fn events(&self, setting: &'static Setting) -> Vec<Event> {
        let Value::Order(names) = self.settings.get(setting) else { unreachable!("a value has its setting's type") };
        names.iter().filter_map(|name| self.world.find_event(name)).collect()
    }
}
