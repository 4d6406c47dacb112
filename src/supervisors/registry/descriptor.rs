//! The description of one kind of supervisor.

use super::fact::Fact;
use super::setting::{Setting, Settings, Value};
use crate::base::{Event, Limits, SearchError};
use crate::plants::world::World;
use crate::supervisors::fork::BoxedSupervisor;

#[derive(Debug)]
pub struct Descriptor {
    /// The supervisor's name in RON. On the command line its underscores are hyphens.
    pub identifier: &'static str,
    /// A word or two for a menu.
    pub title: &'static str,
    pub family: Family,
    pub summary: &'static str,
    /// A limit of the supervisor, to be shown wherever it is named in full.
    pub caveat: Option<&'static str>,
    /// The settings that the supervisor heeds. It is offered no others.
    pub settings: &'static [&'static Setting],
    pub basis: Basis,
    pub memory: fn(&Settings) -> Memory,
    /// The smallest N that the other settings allow, at which a sweep begins.
    pub smallest_window: fn(&Settings) -> u16,
    /// Builds the supervisor, quickly. It fails with the reason if the supervisor does not fit the plant, or its
    /// settings are wrong.
    pub build: fn(&BuildContext) -> Built,
    /// What to warn of when the supervisor is used on this plant.
    pub warning: fn(&BuildContext) -> Option<String>,
    /// What the supervisor adds to an analysis of the whole plant.
    pub facts: fn(&BuildContext, &Limits) -> Result<Vec<Fact>, SearchError>,
    /// The settings that those facts depend on.
    pub analysed: &'static [&'static Setting],
}

/// A supervisor, or the reason why it does not fit the plant.
pub type Built = Result<BoxedSupervisor, String>;

impl Descriptor {
    /// The values of the fields that a descriptor leaves out.
    pub const DEFAULTS: Self = Self {
        identifier: "",
        title: "",
        family: Family::FullView,
        summary: "",
        caveat: None,
        settings: &[],
        basis: Basis::Own,
        memory: |_| Memory::Trace,
        smallest_window: |_| 1,
        build: |_| Err(String::new()),
        warning: |_| None,
        facts: |_, _| Ok(Vec::new()),
        analysed: &[],
    };

    pub fn name(&self) -> String {
        self.identifier.replace('_', "-")
    }

    /// Whether its decisions are those of the lookahead tree, which is then its picture.
    pub fn is_plain_lookahead(&self) -> bool {
        matches!(self.basis, Basis::WholeTree | Basis::Tree)
    }

    pub fn takes(&self, setting: &Setting) -> bool {
        self.settings.iter().any(|own| own.name == setting.name)
    }
}

impl PartialEq for Descriptor {
    fn eq(&self, other: &Self) -> bool {
        self.identifier == other.identifier
    }
}

/// When a supervisor is the one to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    FullView,
    UncertainModel,
    UnseenEvents,
}

impl Family {
    pub const ALL: [(Self, &str); 3] = [
        (Self::FullView, "When the plant is known, and every event is seen"),
        (Self::UncertainModel, "When the plant is not fully known"),
        (Self::UnseenEvents, "When some events are not seen"),
    ];
}

/// What a supervisor's decisions are reached from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// The lookahead tree, built whole, so the window must be bounded.
    WholeTree,
    /// The lookahead tree, searched without being built.
    Tree,
    StateGraph,
    /// A search of its own within the window.
    Own,
    /// The states that the plant may be in. Only these supervisors heed what is unobservable.
    Estimate,
}

/// What a supervisor's decisions depend on, which is what must be gone through again after a rewind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memory {
    State,
    /// The events since the plant last started.
    Trace,
    /// The events since the run began, and the supervisor's own earlier decisions.
    Run,
}

/// What a supervisor is built from.
pub struct BuildContext<'a> {
    pub world: &'a World,
    pub settings: &'a Settings,
    /// The most bytes to spend on records that only save time.
    pub memory_cap: usize,
}

impl<'a> BuildContext<'a> {
    /// The entries of a list setting that are not blank.
    pub fn lines(&self, setting: &'static Setting) -> impl Iterator<Item = &'a str> + use<'a> {
        let Value::Lines(lines) = self.settings.get(setting) else { unreachable!("a value has its setting's type") };
        lines.iter().map(|line| line.trim()).filter(|line| !line.is_empty())
    }

    /// The events that `list` names, in an entry of `setting`.
    pub fn events_in(&self, setting: &Setting, list: &str) -> Result<Vec<Event>, String> {
        let named =
            |name: &String| self.world.event_named(name).map_err(|cause| format!("`{}`: {cause}", setting.name));
        self.world.split_events(list).iter().map(named).collect()
    }

    pub fn events(&self, setting: &'static Setting) -> Vec<Event> {
        let Value::Order(names) = self.settings.get(setting) else { unreachable!("a value has its setting's type") };
        names.iter().filter_map(|name| self.world.find_event(name)).collect()
    }
}
