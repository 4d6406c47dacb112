//! Events, and the alphabet that gives them their names and flags.

use std::borrow::Cow;

use indexmap::IndexMap;
use serde::Serialize;

/// The most outcomes that one event may have in one state.
pub(crate) const MAX_OUTCOMES: usize = 4_000;
/// An event's index takes the low bits of its handle, and the number of its outcome takes the others.
const INDEX_BITS: u32 = 20;
pub(crate) const MAX_EVENTS: usize = 1 << INDEX_BITS;

/// An event, as a handle into its plant's [`Alphabet`].
///
/// Where automata give an event several outcomes, each outcome has a handle of its own, so that a trace still leads to
/// one state. An outcome is never controllable: a controllable event happens first, and its outcome follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Event(u32);

impl Event {
    /// The event's index in its alphabet, from 0. An outcome has the index of its event.
    pub const fn index(self) -> usize {
        self.0 as usize % MAX_EVENTS
    }

    /// Which of its event's outcomes this is, from 1. `None` for the event itself.
    pub const fn outcome(self) -> Option<usize> {
        match self.0 >> INDEX_BITS {
            0 => None,
            number => Some(number as usize),
        }
    }

    /// The event itself, whichever outcome this is.
    #[must_use]
    pub const fn without_outcome(self) -> Self {
        Self::from_index(self.index())
    }

    /// The outcome of this event with the given `number`. With `None` it is the event itself.
    pub(crate) fn with_outcome(self, number: Option<usize>) -> Self {
        Self(self.index() as u32 | (number.unwrap_or(0) as u32) << INDEX_BITS)
    }

    pub(crate) const fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

impl Serialize for Event {
    /// An event is its index, and an outcome is a pair of that and its number.
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.outcome() {
            None => self.index().serialize(serializer),
            Some(number) => (self.index(), number).serialize(serializer),
        }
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
    ///
    /// # Panics
    /// If there would be more than 2²² events.
    pub fn add(&mut self, name: &str, control: Control) -> Event {
        let entry = self.events.entry(name.to_owned());
        assert!(entry.index() < MAX_EVENTS, "an alphabet holds at most {MAX_EVENTS} events");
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

    /// Says that an uncontrollable `event` may never come. Only [`Goal::Orbital`](crate::Goal::Orbital) heeds that.
    pub fn set_optional(&mut self, event: Event) {
        self.events[event.index()].is_optional = true;
    }

    /// Gives each event the control and the visibility that its namesake has in `other`.
    pub(crate) fn take_flags_from(&mut self, other: &Self) {
        for (name, flags) in &mut self.events {
            if let Some(theirs) = other.events.get(name) {
                (flags.control, flags.visibility) = (theirs.control, theirs.visibility);
            }
        }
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

    /// The name of `event` in a trace. That of an outcome has its number after a `#`, or after several if an event
    /// already has that name.
    pub(crate) fn name_in_trace(&self, event: Event) -> Cow<'_, str> {
        let Some(number) = event.outcome() else { return self.name(event).into() };
        let mut names = (1..).map(|signs| format!("{}{}{number}", self.name(event), "#".repeat(signs)));
        names.find(|name| self.find(name).is_none()).unwrap_or_default().into()
    }

    /// The outcome that has this name in a trace, given a way to find an event by its own name.
    pub(crate) fn find_outcome(&self, name: &str, find: impl Fn(&str) -> Option<Event>) -> Option<Event> {
        let (event, number) = name.rsplit_once('#')?;
        let number = number.parse().ok().filter(|number| (1..=MAX_OUTCOMES).contains(number))?;
        Some(find(event).or_else(|| find(event.trim_end_matches('#')))?.with_outcome(Some(number)))
    }

    /// The event that occurs with `step`. It is `None` for the outcome of a controllable event, which has occurred
    /// already.
    #[inline]
    pub(crate) fn occurrence(&self, step: Event) -> Option<Event> {
        let event = step.without_outcome();
        (event == step || !self.is_controllable(event)).then_some(event)
    }

    /// The name that `event` was added with. An outcome has the name of its event.
    pub fn name(&self, event: Event) -> &str {
        self.events.get_index(event.index()).expect("an event of this alphabet").0
    }

    /// Whether `event` can be disabled.
    #[inline]
    pub fn is_controllable(&self, event: Event) -> bool {
        // An outcome's handle lies beyond every index.
        self.events.get_index(event.0 as usize).is_some_and(|(_, flags)| flags.control == Control::Controllable)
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

    pub(crate) fn names(&self, events: &[Event]) -> Vec<String> {
        events.iter().map(|&event| self.name_in_trace(event).into_owned()).collect()
    }
}
