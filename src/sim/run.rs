//! A run with no user: ticks one after another, in constant memory unless it is recorded.

use std::time::{Duration, Instant};

use super::dispatchers::appraisal::Appraisal;
use super::history::History;
use super::setup::Setup;
use super::simulator::Simulator;
use super::status::Status;
use super::step::Step;
use super::tally::Tally;
use crate::base::{Event, Limits, SearchError};
use crate::explain::why::Explanation;
use crate::plants::world::{State, World};
use crate::supervisors::{Decision, Subject, Supervise};

/// A seeded simulation: the supervisor enables, the traffic sends uncontrollable events, and the dispatcher moves.
pub struct Run {
    simulator: Simulator,
    limits: Limits,
    tally: Tally,
    pub(crate) recording: Option<History>,
}

/// What one tick did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tick {
    /// How things stood before it.
    pub status: Status,
    /// What happened.
    pub step: Step,
    /// How long the supervisor took.
    pub deciding_took: Duration,
    /// How long the traffic and the dispatcher took.
    pub choosing_took: Duration,
}

impl Run {
    /// After `opening`, under `supervisor` if there is one and otherwise the setup's.
    pub(crate) fn new(
        setup: &Setup,
        opening: &[Event],
        supervisor: Option<Box<dyn Supervise<World>>>,
        limits: &Limits,
    ) -> Result<Self, SearchError> {
        let mut simulator = Simulator::for_a_long_run(setup, supervisor);
        simulator.begin(setup, opening, limits)?;
        Ok(Self { simulator, limits: limits.clone(), tally: Tally::default(), recording: None })
    }

    /// Begins another run, whose totals are added to this one's.
    pub(crate) fn begin_again(&mut self, setup: &Setup, opening: &[Event]) -> Result<(), SearchError> {
        self.tally.start_again();
        self.simulator.begin(setup, opening, &self.limits)
    }

    /// The plant's state.
    pub fn state(&self) -> &State {
        self.simulator.situation().state()
    }

    /// The totals so far.
    pub fn tally(&self) -> &Tally {
        &self.tally
    }

    /// The supervisor's control action now.
    ///
    /// # Errors
    /// When its search is cancelled or exceeds the limits.
    pub fn decide(&mut self) -> Result<&Decision, SearchError> {
        self.simulator.decide(&self.limits)
    }

    /// Why the supervisor accepts `subject` now, or why not.
    ///
    /// # Errors
    /// As [`decide`](Self::decide), and for an event that is not active.
    pub fn why(&mut self, subject: Subject) -> Result<Explanation, SearchError> {
        self.simulator.case(&self.limits)?.of(subject)
    }

    /// What the dispatcher makes of each enabled move now.
    ///
    /// # Errors
    /// As [`decide`](Self::decide).
    pub fn appraise(&mut self) -> Result<Appraisal, SearchError> {
        self.simulator.appraise(&self.limits)
    }

    /// The chance that a rule is broken within the next H ticks, under this traffic and this dispatcher.
    ///
    /// # Errors
    /// As [`decide`](Self::decide).
    pub fn risk(&mut self) -> Result<f64, SearchError> {
        self.simulator.risk(&self.limits)
    }

    /// One tick on.
    ///
    /// # Errors
    /// As [`decide`](Self::decide), and when a recording is full.
    pub fn tick(&mut self) -> Result<Tick, SearchError> {
        self.limits.monitor.check()?;
        let began = Instant::now();
        self.simulator.decide(&self.limits)?;
        let deciding_took = began.elapsed();
        let outlook = self.simulator.outlook(&self.limits)?;
        let choosing_took = began.elapsed() - deciding_took;
        if let Some(history) = &mut self.recording {
            history.push(Some(outlook.status), outlook.next)?;
        }
        self.tally.add(self.simulator.setup(), self.simulator.situation(), &outlook.decision, outlook.next);
        self.simulator.take(outlook.next, &self.limits)?;
        Ok(Tick { status: outlook.status, step: outlook.next, deciding_took, choosing_took })
    }
}
