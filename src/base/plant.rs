//! What a supervisor needs to know about the system that it controls.

use std::hash::Hash;
use std::sync::atomic::{AtomicU64, Ordering};

use serde::{Deserialize, Serialize};

use super::alphabet::{Alphabet, Event};
use super::budgets;
use super::limits::{Limits, SearchError, Unit};

/// What a supervisor must achieve, besides keeping to the rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Goal {
    /// The paper's goal: a marked state can always be reached, given that an active uncontrollable event comes in the
    /// end.
    #[default]
    Nonblocking,
    /// Every part can be brought to rest again and again, whether or not the optional events come.
    Orbital,
}

/// Identifies one version of one plant. A supervisor drops what it has learnt when this changes.
///
/// The default identifies nothing, so a [`Supervisor`](crate::supervisor::Supervisor) that is given such a plant keeps
/// nothing from one call to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Revision {
    own: u64,
    /// For a plant that wraps another, the other's number.
    wrapped: u64,
}

impl Revision {
    /// A revision unlike any other in this process.
    pub fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self { own: NEXT.fetch_add(1, Ordering::Relaxed), wrapped: 0 }
    }

    /// The revision of a plant that changes whenever the plant that it wraps does.
    pub(crate) fn with(self, wrapped: Self) -> Self {
        Self { own: self.own, wrapped: wrapped.own.max(wrapped.wrapped) }
    }

    /// Whether this is the default, which any number of different plants may share.
    pub(crate) fn is_anonymous(self) -> bool {
        self == Self::default()
    }
}

/// How many parts a plant has that can each be followed alone while only uncontrollable events happen. It is no part of the API.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default)]
pub struct Projections {
    /// The parts that come first. Where one of them has an active event, so has the plant.
    pub sources: usize,
    /// The others. Uncontrollable events can break a rule within so many events just if they can in one of these.
    pub dangers: usize,
}

/// How an event moves a part, where parts are known by their places. It is no part of the API.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Shift {
    pub from: usize,
    /// The part's next number, or `None` if it has left, and so is at rest.
    pub to: Option<usize>,
}

impl Shift {
    /// The number of `part` after an event that makes `shift`, or `None` if it has left.
    #[inline]
    pub fn follow(shift: Option<Self>, part: usize) -> Option<usize> {
        shift.filter(|shift| shift.from == part).map_or(Some(part), |shift| shift.to)
    }
}

/// A deterministic discrete-event system together with its specification. It need not be finite.
///
/// Supervisors remember answers by state, so within one [`revision`](Self::revision) every method must depend on its
/// arguments alone.
pub trait Plant {
    /// All that the future depends on. Searches copy and hash it millions of times, so keep it small.
    type State: Clone + Eq + Hash;

    /// The plant's events.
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

    /// Every state in which the plant may start, of which [`start`](Self::start) is one. [`analyze`](crate::analysis::analyze)
    /// begins from them all. A [`Problem`](crate::problem::Problem) that is made from code uses only `start`.
    fn initial_states(&self) -> Vec<Self::State> {
        vec![self.start()]
    }

    /// Whether there are too many initial states to list, so that [`initial_states`](Self::initial_states) has only the
    /// first. It is no part of the API.
    #[doc(hidden)]
    fn has_unlisted_starts(&self) -> bool {
        false
    }

    /// The state in a few words, for explanations, exports and the window. Without them a state goes by a number.
    fn describe_state(&self, _state: &Self::State) -> Option<String> {
        None
    }

    /// A plant that changes during a run must return a [`Revision::fresh`] taken at each change. One that never changes
    /// may keep a single fresh revision, so that a [`Supervisor`](crate::supervisor::Supervisor) can reuse its records
    /// from one call to the next.
    fn revision(&self) -> Revision {
        Revision::default()
    }

    /// What the supervisor must achieve. Under [`Goal::Orbital`], a state must be marked just when every part is at
    /// rest.
    fn goal(&self) -> Goal {
        Goal::Nonblocking
    }

    /// How many parts the plant has. Each is at rest or not, which matters to the orbital goal and to the dispatchers.
    fn parts(&self) -> usize {
        1
    }

    /// Whether the part with this number, from 0, is at rest. Asked of legal states only.
    fn is_at_rest(&self, state: &Self::State, _part: usize) -> bool {
        self.is_marked(state)
    }

    /// The part that `event` moves, which stays away from rest under another number. It is no part of the API.
    #[doc(hidden)]
    fn shift(&self, _event: Event) -> Option<Shift> {
        None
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

    /// The parts into which the future of `state` can be split. This method and the next three are no part of the API.
    #[doc(hidden)]
    #[inline]
    fn projections(&self, _state: &Self::State) -> Projections {
        Projections::default()
    }

    /// What the part with this index keeps of `state`.
    #[doc(hidden)]
    fn project(&self, _index: usize, state: &Self::State) -> Self::State {
        state.clone()
    }

    /// Calls `visit` with each active event of a part, and with its target unless that is illegal.
    #[doc(hidden)]
    fn projected_successors(
        &self,
        _index: usize,
        _state: &Self::State,
        _visit: impl FnMut(Event, Option<Self::State>),
    ) {
    }

    /// How many legal states uncontrollable events can surely reach from `state`, all of which an exact search must visit
    /// before it accepts that state.
    #[doc(hidden)]
    fn fewest_unavoidable_states(&self, _state: &Self::State) -> u64 {
        1
    }

    /// What it costs to enter this legal state. The planning dispatchers keep the sum small, and supervisors ignore it.
    fn running_cost(&self, _state: &Self::State) -> f64 {
        0.0
    }

    /// A short cut for the exact search. It may remove some of the active `uncontrollable` events of `state`, leaving
    /// at least one. Taking a remaining event first must never be better for the supervisor than taking a removed one
    /// before it, and no remaining event may lie on a cycle of uncontrollable events.
    fn keep_earliest(&self, _state: &Self::State, _uncontrollable: &mut Vec<Event>) {}

    /// One state to stand for all that have the same future as `state`, but for the names of events. The exact search
    /// explores only these.
    fn representative(&self, state: &Self::State) -> Self::State {
        state.clone()
    }

    /// How many reachable states a [`representative`](Self::representative) stands for. It changes no answer, and tells
    /// the exact search that writing them all out would be slow.
    fn represented(&self, _state: &Self::State) -> u64 {
        1
    }

    /// Whether it is obvious, with no search, that no marked state can be reached from this legal state. If so, this
    /// must also hold of every legal state that follows it.
    fn is_doomed(&self, _state: &Self::State) -> bool {
        false
    }

    /// A guess at how far a marked state is, to guide the exact search. It changes no answer.
    fn distance_to_marked(&self, _state: &Self::State) -> Option<u32> {
        None
    }

    /// A guess at how soon uncontrollable events can break a rule, to guide the exact search. It changes no answer.
    fn distance_to_danger(&self, _state: &Self::State) -> Option<u32> {
        None
    }

    /// Reports a mistake in the model that a search has run into. Searches call this before they answer.
    ///
    /// # Errors
    /// [`SearchError::BadModel`], once the plant has been asked about a state in which it makes no sense.
    fn check(&self) -> Result<(), SearchError> {
        Ok(())
    }

    /// The heap memory that a typical state owns, so that memory caps can count it.
    fn heap_bytes_per_state(&self) -> usize {
        0
    }

    /// The heap memory that this state owns, for a plant whose states vary much in size.
    fn heap_bytes(&self, _state: &Self::State) -> usize {
        self.heap_bytes_per_state()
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

/// Does an exact `search` from `state`. If that state surely can't be accepted within the budget, the search may only look
/// briefly for a reason to refuse it, so that the user is not kept waiting for a refusal.
pub(crate) fn unless_too_large<P: Plant, T>(
    plant: &P,
    state: &P::State,
    limits: &Limits,
    search: impl FnOnce(&Limits) -> Result<T, SearchError>,
) -> Result<T, SearchError> {
    let budget = limits.budget().unwrap_or(budgets::STATE_GRAPH);
    if plant.fewest_unavoidable_states(state) <= budget {
        return search(limits);
    }
    search(&limits.clone().with_budget(budget.min(budgets::HOPELESS_SEARCH))).map_err(|error| match error {
        SearchError::OverBudget { .. } => SearchError::OverBudget { budget, unit: Unit::States },
        other => other,
    })
}
