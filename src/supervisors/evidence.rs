//! The grounds on which a supervisor gave a verdict.

use serde::Serialize;

use crate::base::{Event, Line};

/// The kind of grounds for a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Reason {
    /// A breach or a dead end can be forced.
    ProvablyLoses,
    /// Nothing is proved, and the attitude is conservative.
    NotProvedSafe,
    /// The plant can be brought to a marked state in which it can be held.
    ProvedSafe,
    /// The state graph shows that the offline supervisor accepts it.
    AllowedOffline,
    /// Uncontrollable events alone break no rule, from any state that the plant may be in.
    SafeInEveryPossibleState,
    /// Nothing is proved, and the attitude is optimistic.
    NotProvedToLose,
    /// Events can go on, but no marked state can be reached safely.
    Blocks,
    /// It would be unsafe in a state that the supervisor can't tell from the true one.
    UnsafeInAPossibleState,
    /// It is safe alone, but not together with an event of higher priority.
    Outranked,
    /// The move may be fine, but an error disables them all.
    PositionInError,
    /// The supervisor has a rule of its own, which the evidence's remark states.
    OwnRule,
    /// Every move is disabled, and an uncontrollable event can still come.
    Holding,
    /// Every move is disabled, and no uncontrollable event can come.
    Gridlock,
}

impl Reason {
    /// The reason in a few words.
    pub fn heading(self) -> &'static str {
        match self {
            Self::ProvablyLoses => "provably loses",
            Self::NotProvedSafe => "not proved safe within N",
            Self::ProvedSafe => "proved safe",
            Self::AllowedOffline => "allowed offline",
            Self::SafeInEveryPossibleState => "safe in every possible state",
            Self::NotProvedToLose => "not proved to lose",
            Self::Blocks => "blocks",
            Self::UnsafeInAPossibleState => "unsafe in a possible state",
            Self::Outranked => "outranked",
            Self::PositionInError => "an error disables every move",
            Self::OwnRule => "by this supervisor's rule",
            Self::Holding => "holding",
            Self::Gridlock => "gridlock",
        }
    }
}

/// Why a supervisor accepts or refuses a [`Subject`](super::Subject), on a plant whose states are `S`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evidence<S> {
    /// The kind of grounds.
    pub reason: Reason,
    /// The string that shows the reason. It begins in the present state, unless `elsewhere` is set. If the subject is
    /// an event, the line includes it.
    pub line: Option<Line>,
    /// The possible state in which the line begins, if that is not the true one.
    pub elsewhere: Option<S>,
    /// The window within which nothing more could be proved.
    pub window: Option<u16>,
    /// The enabled events that outrank this one.
    pub rivals: Vec<Event>,
    /// The supervisor's own words, as a clause with no capital or full stop.
    pub remark: Option<String>,
}

impl<S> Evidence<S> {
    /// Evidence that has a reason and nothing more.
    pub fn new(reason: Reason) -> Self {
        Self { reason, line: None, elsewhere: None, window: None, rivals: Vec::new(), remark: None }
    }

    /// Adds the string that shows the reason.
    #[must_use]
    pub fn with_line(self, line: Line) -> Self {
        Self { line: Some(line), ..self }
    }

    /// Adds the supervisor's own words, which an explanation uses in place of the reason's.
    #[must_use]
    pub fn with_remark(self, clause: impl Into<String>) -> Self {
        Self { remark: Some(clause.into()), ..self }
    }

    pub(crate) fn within(self, window: Option<u16>) -> Self {
        Self { window, ..self }
    }
}
