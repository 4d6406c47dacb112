//! The online algorithms. A supervisor only enables and disables events: it never chooses among them.
//!
//! | type | in the paper | use it to |
//! |---|---|---|
//! | [`Vlp`] | Algorithm 3, with a record for each state | get answers: it equals `Tree`, and is fast |
//! | [`Tree`] | Algorithm 1 | read beside the paper |
//! | [`Recursive`] | Algorithm 2 | see what reusing the last tree saves |
//! | [`VlpS`] | Algorithms 4 and 5 | recognise cycles; unbounded, it is the offline supervisor |
//! | [`VlpPo`] | VLP-PO | keep a partly observed plant safe |

mod records;
mod recursive;
pub(crate) mod tree;
mod vlp;
mod vlp_po;
mod vlp_s;

pub use recursive::Recursive;
pub use tree::Tree;
pub use vlp::Vlp;
pub use vlp_po::VlpPo;
pub use vlp_s::VlpS;

use std::fmt;

use crate::limits::{Limits, SearchError, Work};
use crate::plant::{Event, Plant, Position};

/// An algorithm that decides from the plant's true state.
pub trait Supervisor<P: Plant> {
    /// The control action at `position`, which need not be one that this supervisor would have allowed.
    ///
    /// # Errors
    /// When the search is cancelled or exceeds `limits`. The supervisor stays usable.
    fn decide(
        &mut self,
        plant: &P,
        position: &Position<P::State>,
        attitude: Attitude,
        window: Window,
        limits: &Limits,
    ) -> Result<Decision, SearchError>;
}

/// What to assume about strings that are still pending at the edge of the window.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Attitude {
    /// They will turn out well.
    Optimistic,
    /// They will turn out badly.
    Conservative,
}

impl Attitude {
    pub(crate) const BOTH: [Self; 2] = [Self::Optimistic, Self::Conservative];

    pub(crate) fn other(self) -> Self {
        if self == Self::Optimistic { Self::Conservative } else { Self::Optimistic }
    }

    /// Whether a node of this cost is kept.
    pub fn accepts(self, cost: Cost) -> bool {
        match self {
            Self::Optimistic => cost != Cost::Infinite,
            Self::Conservative => cost == Cost::Zero,
        }
    }
}

impl fmt::Display for Attitude {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimistic => "optimistic",
            Self::Conservative => "conservative",
        })
    }
}

/// A node's cost-to-go, which gives both attitudes' labels at once. Ordered 0 < U < ∞.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cost {
    /// Proved safe within the window.
    Zero,
    /// The window is too short to tell.
    Undecided,
    /// Proved lost within the window.
    Infinite,
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Zero => "0",
            Self::Undecided => "U",
            Self::Infinite => "∞",
        })
    }
}

/// How many events ahead a supervisor looks: N.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Window(Option<u16>);

impl Window {
    /// The largest bounded window.
    pub const MAX: u16 = 10_000;

    /// As far as it takes, within the budget.
    pub const UNBOUNDED: Self = Self(None);

    /// A window of `events`, or `None` unless that is from 1 to [`MAX`](Self::MAX).
    pub const fn new(events: u16) -> Option<Self> {
        if events >= 1 && events <= Self::MAX { Some(Self(Some(events))) } else { None }
    }

    /// N, unless the window is unbounded.
    pub const fn events(self) -> Option<u16> {
        self.0
    }

    pub(crate) fn clamped(events: u16) -> Self {
        Self(Some(events.clamp(1, Self::MAX)))
    }
}

impl fmt::Display for Window {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(events) => events.fmt(f),
            None => f.pad("unbounded"),
        }
    }
}

impl std::str::FromStr for Window {
    type Err = BadWindow;

    fn from_str(text: &str) -> Result<Self, BadWindow> {
        match text.trim() {
            "unbounded" | "inf" | "∞" => Ok(Self::UNBOUNDED),
            number => number.parse().ok().and_then(Self::new).ok_or_else(|| BadWindow(crate::text::excerpt(text))),
        }
    }
}

/// Text that is not a [`Window`].
#[derive(Clone, Debug, thiserror::Error)]
#[error("a window is a whole number from 1 to {max}, or `unbounded`, not `{0}`", max = Window::MAX)]
pub struct BadWindow(String);

/// The supervisor has no way to keep the plant legal and nonblocking (Definitions 4 and 5).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ControlError {
    /// On the empty trace.
    Starting,
    /// On any other.
    RunTime,
}

/// A control action, and what it cost to find. Lists are in alphabet order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decision {
    /// The active events that may happen. After an error, only the uncontrollable ones.
    pub enabled: Vec<Event>,
    /// The other active events.
    pub disabled: Vec<Event>,
    /// Set when the present position is itself not accepted.
    pub error: Option<ControlError>,
    /// Set when an unbounded search gave up: the rest is then the attitude's answer at this window.
    pub undecided_at: Option<Window>,
    /// The effort spent.
    pub work: Work,
}

impl Decision {
    /// Applies the rule that every algorithm ends with. `accepts` is asked about controllable events only, and only
    /// if the root is accepted.
    fn from_verdicts<P: Plant>(
        plant: &P,
        position: &Position<P::State>,
        root_accepted: bool,
        mut accepts: impl FnMut(Event, &P::State) -> Result<bool, SearchError>,
    ) -> Result<Self, SearchError> {
        let (mut enabled, mut disabled) = (Vec::new(), Vec::new());
        for (event, target) in crate::plant::steps(plant, position.state()) {
            let allowed = !plant.alphabet().is_controllable(event) || (root_accepted && accepts(event, &target)?);
            if allowed { &mut enabled } else { &mut disabled }.push(event);
        }
        enabled.sort();
        disabled.sort();
        let error = (!root_accepted).then(|| ControlError::on(position.is_start()));
        Ok(Self { enabled, disabled, error, undecided_at: None, work: Work::default() })
    }
}

impl ControlError {
    fn on(empty_trace: bool) -> Self {
        if empty_trace { Self::Starting } else { Self::RunTime }
    }
}
