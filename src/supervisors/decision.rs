//! A control action.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::base::{Alphabet, Event, Plant, Position, SearchError, Window, Work};

/// The supervisor has no way to keep the plant legal and nonblocking (Definitions 4 and 5).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum ControlError {
    /// The error comes on the empty trace.
    Starting,
    /// The error comes after some event.
    RunTime,
}

/// What a verdict is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Subject {
    /// The present position, which is accepted or in error.
    Position,
    /// A controllable event, which is enabled or disabled.
    Event(Event),
}

impl Subject {
    pub(crate) fn event(self) -> Option<Event> {
        match self {
            Self::Position => None,
            Self::Event(event) => Some(event),
        }
    }
}

/// A control action, and what it cost to find. Its lists are in alphabet order, and hold events but not their outcomes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Decision {
    /// The active events that may happen. After an error, only the uncontrollable ones.
    pub enabled: Vec<Event>,
    /// The other active events.
    pub disabled: Vec<Event>,
    /// Set when the present position is itself not accepted.
    pub error: Option<ControlError>,
    /// Set when an unbounded search gave up. The decision is then the attitude's answer at this window.
    pub undecided_at: Option<Window>,
    /// The effort spent.
    pub work: Work,
}

impl Decision {
    /// Enables those of the `active` events that `allows` accepts, and every uncontrollable one.
    pub fn new(alphabet: &Alphabet, active: impl IntoIterator<Item = Event>, allows: impl Fn(Event) -> bool) -> Self {
        let active: BTreeSet<Event> = active.into_iter().filter_map(|step| alphabet.occurrence(step)).collect();
        let (enabled, disabled) = active.into_iter().partition(|&e| !alphabet.is_controllable(e) || allows(e));
        Self { enabled, disabled, error: None, undecided_at: None, work: Work::default() }
    }

    /// An error, which leaves only the uncontrollable ones of the `active` events enabled.
    pub fn in_error(alphabet: &Alphabet, active: impl IntoIterator<Item = Event>, error: ControlError) -> Self {
        Self { error: Some(error), ..Self::new(alphabet, active, |_| false) }
    }

    /// Whether `event`, which must be active, may happen. An outcome always may.
    pub fn enables(&self, event: Event) -> bool {
        event.outcome().is_some() || self.enabled.contains(&event)
    }

    /// Whether this decision lets `subject` pass: the position with no error, or the event enabled.
    pub fn accepts(&self, subject: Subject) -> bool {
        match subject {
            Subject::Position => self.error.is_none(),
            Subject::Event(event) => self.enables(event),
        }
    }

    /// The controllable events that this decision is about, in alphabet order.
    pub(crate) fn moves(&self, alphabet: &Alphabet) -> Vec<Event> {
        let all = BTreeSet::from_iter(self.enabled.iter().chain(&self.disabled).copied());
        all.into_iter().filter(|&event| alphabet.is_controllable(event)).collect()
    }

    /// Applies the rule that every algorithm ends with. `accepts` is asked about controllable events only, and only
    /// if the root is accepted.
    pub(crate) fn from_verdicts<P: Plant>(
        plant: &P,
        position: &Position<P::State>,
        root_accepted: bool,
        mut accepts: impl FnMut(Event, &P::State) -> Result<bool, SearchError>,
    ) -> Result<Self, SearchError> {
        let (mut enabled, mut disabled) = (Vec::new(), Vec::new());
        for (event, target) in crate::base::plant::steps(plant, position.state()) {
            let allowed = !plant.alphabet().is_controllable(event) || (root_accepted && accepts(event, &target)?);
            if allowed { &mut enabled } else { &mut disabled }.extend(plant.alphabet().occurrence(event));
        }
        plant.check()?;
        enabled.sort();
        enabled.dedup();
        disabled.sort();
        let error = (!root_accepted).then(|| ControlError::on(position.is_start()));
        Ok(Self { enabled, disabled, error, undecided_at: None, work: Work::default() })
    }
}

impl ControlError {
    pub(crate) fn on(empty_trace: bool) -> Self {
        if empty_trace { Self::Starting } else { Self::RunTime }
    }
}
