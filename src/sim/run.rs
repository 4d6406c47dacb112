//! A run with no user: ticks one after another, in constant memory unless it is recorded.

use std::time::Duration;

use serde::Serialize;

use super::dispatchers::appraisal::Appraisal;
use super::history::History;
use super::risk::Risk;
use super::setup::Setup;
use super::simulator::Simulator;
use super::status::Status;
use super::step::{Actor, Step};
use super::tally::Tally;
use crate::base::{Event, Limits, Plant, SearchError};
use crate::explain::why::Explanation;
use crate::plants::automata::Automaton;
use crate::plants::world::State;
use crate::platform::Instant;
use crate::supervisors::fork::BoxedSupervisor;
use crate::supervisors::picture::Picture;
use crate::supervisors::{Decision, Subject};

/// A seeded simulation: the supervisor enables, the traffic sends uncontrollable events, and the dispatcher moves.
pub struct Run {
    pub(crate) simulator: Simulator,
    pub(crate) limits: Limits,
    pub(super) tally: Tally,
    pub(crate) recording: Option<History>,
}

/// What one tick did.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Tick {
    /// How things stood before the tick.
    pub status: Status,
    /// What happened.
    pub step: Step,
    /// How long the supervisor took.
    pub deciding_took: Duration,
    /// How long the traffic and the dispatcher took.
    pub choosing_took: Duration,
}

impl Run {
    /// A run that stands after `opening`, under `supervisor` if there is one and otherwise under the setup's.
    pub(crate) fn new(
        setup: &Setup,
        opening: &[Event],
        supervisor: Option<BoxedSupervisor>,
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

    /// The totals so far, after which they count from zero.
    pub(crate) fn take_tally(&mut self) -> Tally {
        std::mem::take(&mut self.tally)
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
        self.simulator.explainer(&self.limits)?.of(subject)
    }

    /// The supervisor's own picture of its decision now. Plain lookahead has none.
    ///
    /// # Errors
    /// As [`decide`](Self::decide).
    pub fn picture(&mut self) -> Result<Option<Picture<State>>, SearchError> {
        self.simulator.picture(&self.limits)
    }

    /// The automaton that the supervisor has learnt so far, if it learns one.
    ///
    /// # Errors
    /// As [`decide`](Self::decide).
    pub fn learnt_model(&mut self) -> Result<Option<Automaton>, SearchError> {
        self.simulator.learnt_model(&self.limits)
    }

    /// What the dispatcher makes of each enabled move now.
    ///
    /// # Errors
    /// As [`decide`](Self::decide).
    pub fn appraise(&mut self) -> Result<Appraisal, SearchError> {
        self.simulator.appraise(&self.limits)
    }

    /// The chance that a rule is broken within the next H ticks, under this supervisor, traffic and dispatcher. It may
    /// come from sampled runs, and [`assess_risk`](Self::assess_risk) says if so.
    ///
    /// # Errors
    /// As [`decide`](Self::decide).
    pub fn risk(&mut self) -> Result<f64, SearchError> {
        self.assess_risk().map(|risk| risk.chance)
    }

    /// As [`risk`](Self::risk), with an interval if there are too many futures for an exact figure. A supervisor of your
    /// own is restarted and told each future in turn.
    ///
    /// # Errors
    /// As [`decide`](Self::decide).
    pub fn assess_risk(&mut self) -> Result<Risk, SearchError> {
        self.simulator.risk(&self.limits)
    }

    /// Plays one tick.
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
        self.take(outlook.next)?;
        Ok(Tick { status: outlook.status, step: outlook.next, deciding_took, choosing_took })
    }

    /// Makes `event` happen, in place of whatever the traffic or the dispatcher would do on this tick. It may be an event
    /// that the supervisor has disabled, and the step then says [`Actor::Overrule`].
    ///
    /// # Errors
    /// As [`tick`](Self::tick), and with [`SearchError::NotActive`] if the event can't happen now or a rule is broken.
    pub fn fire(&mut self, event: Event) -> Result<Tick, SearchError> {
        let began = Instant::now();
        let is_enabled = self.simulator.decide(&self.limits)?.enables(event);
        let deciding_took = began.elapsed();
        let world = &*self.simulator.setup().world;
        if !world.is_legal(self.state()) || self.simulator.situation().after(world, event).is_none() {
            return Err(SearchError::NotActive);
        }
        let overrules = world.is_controllable(event) && !is_enabled;
        let step = Step::Event(event, if overrules { Actor::Overrule } else { Actor::User });
        Ok(Tick { status: self.take(step)?, step, deciding_took, choosing_took: Duration::ZERO })
    }

    /// Counts, records and takes `step`. Returns how things stood before it.
    pub(super) fn take(&mut self, step: Step) -> Result<Status, SearchError> {
        // Nothing is kept until the step has been taken, so that a search that is stopped leaves the run as it was.
        let mut tally = self.tally.clone();
        let status = self.simulator.count(&mut tally, step, &self.limits)?;
        if let Some(history) = &self.recording {
            history.check_room()?;
        }
        self.simulator.take(step, &self.limits)?;
        if let Some(history) = &mut self.recording {
            history.push(Some(status), step)?;
        }
        self.tally = tally;
        Ok(status)
    }
}
