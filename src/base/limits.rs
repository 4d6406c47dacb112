//! Budgets, cancelling and progress for anything that searches.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use serde::Serialize;

use super::budgets;
use super::text::grouped;
use crate::platform;
use crate::platform::pause_point;

/// Shared with a running search, to follow or stop it from another thread.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<Signals>);

#[derive(Debug, Default)]
struct Signals {
    cancelled: AtomicBool,
    progress: AtomicU64,
}

impl Monitor {
    /// Makes the search return [`SearchError::Cancelled`] soon.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
    }

    /// How many states have been examined so far.
    pub fn progress(&self) -> u64 {
        self.0.progress.load(Ordering::Relaxed)
    }

    /// Fails if the search has been cancelled. A search calls this now and then.
    ///
    /// # Errors
    /// Once [`cancel`](Self::cancel) has been called.
    pub fn check(&self) -> Result<(), SearchError> {
        pause_point();
        let is_stopped =
            self.0.cancelled.load(Ordering::Relaxed) || platform::interruption::ask_the_watcher() == Some(true);
        if is_stopped { Err(SearchError::Cancelled) } else { Ok(()) }
    }

    pub(crate) fn advance(&self, amount: u64) -> Result<(), SearchError> {
        self.0.progress.fetch_add(amount, Ordering::Relaxed);
        self.check()
    }
}

/// How far one call may search. The default is each algorithm's own budget, and no way to cancel.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    pub(crate) budget: Option<u64>,
    pub(crate) monitor: Monitor,
    pub(crate) engine: Engine,
}

/// What finds exact answers. Either gives the same ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// Whichever suits the plant.
    #[default]
    Auto,
    /// A search that visits states one by one.
    Explicit,
    /// Decision diagrams.
    Symbolic,
}

impl Limits {
    /// Makes a search fail once it has examined this many states (or tree nodes).
    #[must_use]
    pub fn with_budget(self, states: u64) -> Self {
        Self { budget: Some(states), ..self }
    }

    /// Reports to `monitor`, and stops when it is cancelled.
    #[must_use]
    pub fn with_monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// The budget, if one was given.
    pub fn budget(&self) -> Option<u64> {
        self.budget
    }

    /// The monitor that a search reports to.
    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    /// These limits with `states` as the budget, unless they have a budget already.
    pub(crate) fn or_budget(&self, states: u64) -> Self {
        self.clone().with_budget(self.budget.unwrap_or(states))
    }

    /// A meter for one call, with `default_budget` unless these limits have a budget of their own.
    pub fn meter(&self, default_budget: u64, unit: Unit) -> Meter<'_> {
        Meter {
            monitor: &self.monitor,
            budget: self.budget.unwrap_or(default_budget),
            unit,
            bytes: 0,
            work: Work::default(),
        }
    }
}

/// What a budget counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// Nodes of the lookahead tree.
    Nodes,
    /// States of the plant.
    States,
    /// Transitions of the plant.
    Transitions,
    /// Ticks of a run.
    Ticks,
    /// Bytes that the plant's states take.
    Bytes,
    /// Nodes of decision diagrams.
    DiagramNodes,
    /// Steps of operations on decision diagrams.
    DiagramSteps,
}

impl std::fmt::Display for Unit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Nodes => "tree nodes",
            Self::States => "states",
            Self::Transitions => "transitions",
            Self::Bytes => "bytes of states",
            Self::Ticks => "ticks",
            Self::DiagramNodes => "nodes of decision diagrams",
            Self::DiagramSteps => "steps on decision diagrams",
        })
    }
}

/// Why a search gave no answer. A run-time error is an answer, and not one of these.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SearchError {
    /// The answer needs more work than was allowed.
    #[error("the answer needs more than the budget of {} {unit}", grouped(*.budget))]
    #[non_exhaustive]
    OverBudget {
        /// The number allowed.
        budget: u64,
        /// What was counted.
        unit: Unit,
    },
    /// The system refused memory before the budget ran out.
    #[error("the system ran out of memory before the budget was reached")]
    OutOfMemory,
    /// The algorithm builds the whole tree, and was given an unbounded window.
    #[error("this algorithm builds the whole tree, so it needs a bounded window")]
    NeedsBoundedWindow,
    /// The Markov optimum was asked for with a discount of 1, at which its values have no limit.
    #[error("the Markov optimum needs a discount below 1")]
    NeedsDiscount,
    /// The search reached a state in which the model makes no sense: it divides by zero, say, or has two targets.
    #[error("{0}")]
    BadModel(String),
    /// A supervisor was told of, or asked about, an event that can't happen where the plant is.
    #[error("that event is not active there")]
    NotActive,
    /// A run whose supervisor is not `Send` was used on another thread than the one that began it.
    #[error("this run's supervisor works only on the thread that began the run; begin it with `run_with` instead")]
    WrongThread,
    /// [`Monitor::cancel`] was called.
    #[error("the search was cancelled")]
    Cancelled,
}

impl SearchError {
    /// Whether the search needed more than its budget, or more memory than there is.
    pub(crate) fn is_for_lack_of_room(&self) -> bool {
        matches!(self, Self::OverBudget { .. } | Self::OutOfMemory)
    }
}

impl From<std::collections::TryReserveError> for SearchError {
    fn from(_: std::collections::TryReserveError) -> Self {
        Self::OutOfMemory
    }
}

/// What one answer cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Work {
    /// States or tree nodes looked at afresh.
    pub examined: u64,
    /// Costs taken from what was already known.
    pub reused: u64,
}

/// Counts the work of one call against its budget.
pub struct Meter<'a> {
    monitor: &'a Monitor,
    budget: u64,
    unit: Unit,
    /// The bytes of the states that have been kept.
    bytes: u64,
    pub(crate) work: Work,
}

impl Meter<'_> {
    const REPORT_EVERY: u64 = 1024;

    /// Counts one state or node.
    ///
    /// # Errors
    /// When the budget is spent, or the search has been cancelled.
    #[inline]
    pub fn examine(&mut self) -> Result<(), SearchError> {
        if self.work.examined >= self.budget {
            return Err(SearchError::OverBudget { budget: self.budget, unit: self.unit });
        }
        pause_point();
        self.work.examined += 1;
        if self.work.examined.is_multiple_of(Self::REPORT_EVERY) {
            self.monitor.advance(Self::REPORT_EVERY)
        } else {
            Ok(())
        }
    }

    /// Counts so many `bytes` of states as kept. A budget of states bounds these too, since states can be very large.
    pub(crate) fn hold(&mut self, bytes: usize) -> Result<(), SearchError> {
        self.bytes += bytes as u64;
        let budget = self.budget.saturating_mul(budgets::BYTES_PER_STATE).max(budgets::FEWEST_STATE_BYTES);
        if self.bytes > budget { Err(SearchError::OverBudget { budget, unit: Unit::Bytes }) } else { Ok(()) }
    }

    /// What has been counted so far.
    pub fn work(&self) -> Work {
        self.work
    }

    pub(crate) fn budget(&self) -> u64 {
        self.budget
    }
}

/// `vec![value; len]` that reports a lack of memory instead of aborting.
pub(crate) fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>, SearchError> {
    let mut vector = Vec::new();
    vector.try_reserve_exact(len)?;
    while vector.len() < len {
        vector.resize(len.min(vector.len().saturating_add(platform::HOST.items_between_pauses)), value.clone());
        pause_point();
    }
    Ok(vector)
}
