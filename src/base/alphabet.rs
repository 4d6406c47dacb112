//! Events, and the alphabet that gives them their names and flags.

use indexmap::IndexMap;
use serde::Serialize;

/// An event, as a handle into its plant's [`Alphabet`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct Event(u32);

impl Event {
    /// The event's index in its alphabet, from 0.
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) const fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

/// Whether a supervisor may disable an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Control {
    /// A supervisor may disable the event.
    Controllable,
    /// The event can happen whenever it is active.
    Uncontrollable,
}

impl Control {
    pub(crate) fn of(controllable: bool) -> Self {
        if controllable { Self::Controllable } else { Self::Uncontrollable }
    }
}

/// Whether a supervisor is told that an event happened. Only the supervisors for partial observation heed this:
/// [`VlpPo`](crate::supervisor::VlpPo) and its relatives, and the decentralised and fault-tolerant ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Visibility {
    /// The supervisor sees the event.
    Observable,
    /// The supervisor does not see the event.
    Unobservable,
}

impl Visibility {
    pub(crate) fn of(observable: bool) -> Self {
        if observable { Self::Observable } else { Self::Unobservable }
    }
}

/// A plant's events, with their names and flags. A method given another alphabet's event may panic.
#[derive(Clone, Debug, Default, Eq)]
pub struct Alphabet {
    events: IndexMap<String, Flags>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Flags {
    control: Control,
    visibility: Visibility,
    is_optional: bool,
    /// Another event that an observer can't tell this one from.
    label: Option<Event>,
}

impl PartialEq for Alphabet {
    /// Two alphabets are equal only in the same order, since the order gives events their handles.
    fn eq(&self, other: &Self) -> bool {
        self.events.as_slice() == other.events.as_slice()
    }
}

impl Alphabet {
    /// Adds an observable event. A name that is already there keeps its handle and takes the new `control`.
    pub fn add(&mut self, name: &str, control: Control) -> Event {
        let entry = self.events.entry(name.to_owned());
        let event = Event::from_index(entry.index());
        entry
            .or_insert(Flags { control, visibility: Visibility::Observable, is_optional: false, label: None })
            .control = control;
        event
    }

    /// Changes whether `event` can be disabled.
    pub fn set_control(&mut self, event: Event, control: Control) {
        self.events[event.index()].control = control;
    }

    /// Changes whether `event` is seen.
    pub fn set_visibility(&mut self, event: Event, visibility: Visibility) {
        self.events[event.index()].visibility = visibility;
    }

    /// Says that an uncontrollable `event` may never come. Only [`Goal::Orbital`] heeds that.
    pub fn set_optional(&mut self, event: Event) {
        self.events[event.index()].is_optional = true;
    }

    /// Makes every event observable and certain to come, so that a model's own lists can say which are not.
    pub(crate) fn clear_visibility_and_optional(&mut self) {
        for flags in self.events.values_mut() {
            flags.visibility = Visibility::Observable;
            flags.is_optional = false;
        }
    }

    /// Whether `event` is uncontrollable and may never come.
    #[inline]
    pub fn is_optional(&self, event: Event) -> bool {
        self.events[event.index()].is_optional && !self.is_controllable(event)
    }

    /// Says that an observer sees `event` as `label`, which must be seen as itself.
    pub fn set_label(&mut self, event: Event, label: Event) {
        self.events[event.index()].label = Some(label).filter(|&label| label != event);
    }

    /// What an observer takes `event` for: itself, unless it shares a label.
    pub fn label(&self, event: Event) -> Event {
        self.events[event.index()].label.unwrap_or(event)
    }

    /// The event with exactly this name.
    pub fn find(&self, name: &str) -> Option<Event> {
        self.events.get_index_of(name).map(Event::from_index)
    }

    /// The name that `event` was added with.
    pub fn name(&self, event: Event) -> &str {
        self.events.get_index(event.index()).expect("an event of this alphabet").0
    }

    /// Whether `event` can be disabled.
    #[inline]
    pub fn is_controllable(&self, event: Event) -> bool {
        self.events[event.index()].control == Control::Controllable
    }

    /// Whether `event` is seen.
    pub fn is_observable(&self, event: Event) -> bool {
        self.events[event.index()].visibility == Visibility::Observable
    }

    /// Every event, in the order added.
    pub fn events(&self) -> impl ExactSizeIterator<Item = Event> + Clone + use<> {
        (0..self.events.len()).map(Event::from_index)
    }

    pub(crate) fn names_where(&self, has: impl Fn(Event) -> bool) -> Vec<String> {
        self.events().filter(|&event| has(event)).map(|event| self.name(event).to_owned()).collect()
    }

    pub(crate) fn names(&self, events: &[Event]) -> Vec<&str> {
        events.iter().map(|&event| self.name(event)).collect()
    }
}
