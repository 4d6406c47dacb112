//! What a supervisor needs to know about the system that it controls.

use std::hash::Hash;
use std::sync::atomic::{AtomicU64, Ordering};

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::limits::SearchError;

/// An event, as a handle into its plant's [`Alphabet`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Event(u32);

impl Event {
    /// The event's place in its alphabet, from 0.
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) const fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

/// Whether a supervisor may disable an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// It may.
    Controllable,
    /// The event can happen whenever it is active.
    Uncontrollable,
}

impl Control {
    pub(crate) fn of(controllable: bool) -> Self {
        if controllable { Self::Controllable } else { Self::Uncontrollable }
    }
}

/// Whether a supervisor is told that an event happened. Only [`VlpPo`](crate::supervisor::VlpPo) heeds this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    /// It is.
    Observable,
    /// It is not.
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
    /// Another event that it can't be told from.
    label: Option<Event>,
}

impl PartialEq for Alphabet {
    /// Order matters, since it gives events their handles.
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

/// What a supervisor must achieve, besides keeping to the rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Goal {
    /// The paper's: a marked state can always be reached, given that an active uncontrollable event comes in the end.
    #[default]
    Nonblocking,
    /// Every part can be brought to rest again and again, whether or not the optional events come.
    Orbital,
}

/// Identifies one version of one plant. A supervisor drops what it has learnt when this changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Revision(u64);

impl Revision {
    /// A revision unlike any other in this process.
    pub fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// A deterministic discrete-event system together with its specification. It need not be finite.
///
/// Supervisors remember answers by state, so within one [`revision`](Self::revision) every method must depend on its
/// arguments alone.
pub trait Plant {
    /// All that the future depends on. Searches copy and hash it millions of times, so keep it small.
    type State: Clone + Eq + Hash;

    /// The events.
    fn alphabet(&self) -> &Alphabet;

    /// The state after the empty trace.
    fn start(&self) -> Self::State;

    /// Calls `visit` with each active event, legal or not, and its target: once an event, and always in the same
    /// order. Searches try events in this order, so listing the most promising first saves work.
    fn successors(&self, state: &Self::State, visit: impl FnMut(Event, Self::State));

    /// Whether no rule has been broken on the way here. Whatever follows an illegal state must be illegal too.
    fn is_legal(&self, state: &Self::State) -> bool;

    /// Whether the system may rest here. Asked of legal states only.
    fn is_marked(&self, state: &Self::State) -> bool;

    /// A plant that changes, or that shares a supervisor with other plants, must return a [`Revision::fresh`] taken
    /// at each change. Otherwise the supervisor answers from stale records.
    fn revision(&self) -> Revision {
        Revision::default()
    }

    /// Under [`Goal::Orbital`], a state must be marked just when every part is at rest.
    fn goal(&self) -> Goal {
        Goal::Nonblocking
    }

    /// How many parts it has, each of which is at rest or not.
    fn parts(&self) -> usize {
        1
    }

    /// Whether the part with this number, from 0, is at rest. Asked of legal states only.
    fn is_at_rest(&self, state: &Self::State, _part: usize) -> bool {
        self.is_marked(state)
    }

    /// Where `event` leads, if it is a change to the plant that can be made in `state`. Such an event is never among the
    /// [`successors`](Self::successors), so no supervisor foresees it.
    fn after_change(&self, _state: &Self::State, _event: Event) -> Option<Self::State> {
        None
    }

    /// As [`successors`](Self::successors), but it may leave out what can't change a node's cost at any depth: the moves
    /// beside a certain event, and uncontrollable events that could as well happen later. It must keep a certain event
    /// if there is one.
    #[inline]
    fn deciding_successors(&self, state: &Self::State, visit: impl FnMut(Event, Self::State)) {
        self.successors(state, visit);
    }

    /// Of the active `uncontrollable` events of `state`, it may keep only some, at least one, for the exact search to
    /// follow. Taking one of those first must never be better for the supervisor than taking other uncontrollable events
    /// before it, and none may lie on a cycle of uncontrollable events.
    fn keep_earliest(&self, _state: &Self::State, _uncontrollable: &mut Vec<Event>) {}

    /// One state to stand for all that have the same future as `state`, but for the names of events. The exact search
    /// explores only these.
    fn representative(&self, state: &Self::State) -> Self::State {
        state.clone()
    }

    /// Whether it is plain, with no search, that no marked state can be reached from this legal state. The same must then
    /// be plain of every legal state that follows it.
    fn is_doomed(&self, _state: &Self::State) -> bool {
        false
    }

    /// A guess at how far a marked state is, to guide the exact search. It changes no answer.
    fn distance_to_marked(&self, _state: &Self::State) -> Option<u32> {
        None
    }

    /// A guess at how soon uncontrollable events can break a rule, likewise.
    fn distance_to_danger(&self, _state: &Self::State) -> Option<u32> {
        None
    }

    /// Searches call this before they answer.
    ///
    /// # Errors
    /// [`SearchError::BadModel`], once the plant has been asked about a state in which it makes no sense.
    fn check(&self) -> Result<(), SearchError> {
        Ok(())
    }

    /// The heap memory that one state owns, so that memory caps can count it.
    fn heap_bytes_per_state(&self) -> usize {
        0
    }
}

/// The active events of `state` with their targets, in the plant's order.
pub(crate) fn steps<P: Plant>(plant: &P, state: &P::State) -> Vec<(Event, P::State)> {
    // Enough for most states, so that it seldom grows.
    let mut steps = Vec::with_capacity(12);
    plant.successors(state, |event, target| steps.push((event, target)));
    steps
}

/// Where `event` leads, if it is active or is a change that can be made.
pub(crate) fn target<P: Plant>(plant: &P, state: &P::State, event: Event) -> Option<P::State> {
    let mut found = None;
    plant.successors(state, |active, target| {
        if active == event {
            found = Some(target);
        }
    });
    found.or_else(|| plant.after_change(state, event))
}

/// Where a trace has brought a plant. It tells the empty trace from a return to the first state, since only the
/// former can have a starting error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position<S> {
    state: S,
    is_start: bool,
}

impl<S> Position<S> {
    /// After the empty trace.
    pub fn start(plant: &impl Plant<State = S>) -> Self {
        Self { state: plant.start(), is_start: true }
    }

    /// In `state`, after some trace that is not empty.
    pub fn at(state: S) -> Self {
        Self { state, is_start: false }
    }

    /// After `trace`, or `None` if the plant can't generate it.
    pub fn of_trace(plant: &impl Plant<State = S>, trace: &[Event]) -> Option<Self> {
        trace.iter().try_fold(Self::start(plant), |position, &event| position.after(plant, event))
    }

    /// One event on, or `None` if `event` is not active.
    pub fn after(&self, plant: &impl Plant<State = S>, event: Event) -> Option<Self> {
        target(plant, &self.state, event).map(Self::at)
    }

    /// Moves one event on.
    pub(crate) fn advance(&mut self, plant: &impl Plant<State = S>, event: Event) -> Result<(), SearchError> {
        *self = self.after(plant, event).ok_or(SearchError::NotActive)?;
        Ok(())
    }

    /// The state after `event`, or with none the present one.
    pub(crate) fn state_after(&self, plant: &impl Plant<State = S>, event: Option<Event>) -> Result<S, SearchError>
    where
        S: Clone,
    {
        match event {
            Some(event) => target(plant, &self.state, event).ok_or(SearchError::NotActive),
            None => Ok(self.state.clone()),
        }
    }

    /// The plant's state.
    pub fn state(&self) -> &S {
        &self.state
    }

    /// Whether the trace is empty.
    pub fn is_start(&self) -> bool {
        self.is_start
    }
}
