//! A run's past, compact enough for a day: a few bytes a tick, and a checkpoint now and then.

use std::ops::RangeInclusive;

use super::dispatchers::estimates::{Estimates, Reading};
use super::dispatchers::settings::Dispatcher;
use super::setup::Setup;
use super::status::{Incident, Status};
use super::step::{Actor, Step};
use crate::base::text::grouped;
use crate::base::{Event, Plant, SearchError, Unit};
use crate::plants::world::Situation;

/// The most ticks in a recorded run: about two days at the window's top speed.
pub const MAX_TICKS: usize = 5_000_000;
const CHECKPOINT_EVERY: usize = 256;
const READING_EVERY: usize = 4;
const MAX_CHANNELS: usize = 8;
const MAX_READINGS: usize = 200_000;

/// One tick of a run. Tick `t` is the moment before entry `t`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    /// How things stood before the step, if the supervisor had been heard by then.
    pub status: Option<Status>,
    pub step: Step,
    /// How many parts were busy before the step.
    pub load: u8,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unrecordable {
    #[error("that event is not active there")]
    NotActive,
    #[error("a run holds at most {} ticks", grouped(MAX_TICKS))]
    Full,
}

impl From<Unrecordable> for SearchError {
    fn from(error: Unrecordable) -> Self {
        match error {
            Unrecordable::NotActive => Self::NotActive,
            Unrecordable::Full => Self::OverBudget { budget: MAX_TICKS as u64, unit: Unit::Ticks },
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct History {
    entries: Vec<Entry>,
    /// Each setup, with the tick from which it applies. The first applies from tick 0.
    setups: Vec<(usize, Setup)>,
    incidents: Vec<(usize, Incident)>,
    /// The ticks at which the trace became empty again.
    restarts: Vec<usize>,
    checkpoints: Vec<(Situation, Estimates)>,
    latest: Situation,
    estimates: Estimates,
    /// The learning dispatcher's estimates, now and then, each with its tick.
    readings: Vec<(usize, Reading)>,
}

impl History {
    pub fn new(setup: Setup) -> Self {
        let latest = Situation::start(&setup.world);
        let entries = Vec::new();
        let incidents = Vec::new();
        let checkpoints = vec![(latest.clone(), Estimates::default())];
        let (estimates, readings) = Default::default();
        Self {
            entries,
            setups: vec![(0, setup)],
            incidents,
            restarts: vec![0],
            checkpoints,
            latest,
            estimates,
            readings,
        }
    }

    /// A run that begins with as much of `opening` as is legal.
    pub fn opening_with(setup: Setup, opening: &[Event]) -> Self {
        let mut history = Self::new(setup);
        history.enter_trace(opening);
        history
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn incidents(&self) -> &[(usize, Incident)] {
        &self.incidents
    }

    pub fn setup_at(&self, tick: usize) -> &Setup {
        &self.setups[self.setups.partition_point(|&(from, _)| from <= tick) - 1].1
    }

    pub fn setup_changes_at(&self, tick: usize) -> bool {
        self.setups.binary_search_by_key(&tick, |&(from, _)| from).is_ok()
    }

    /// The tick from which the plant and the supervisor have been as they are at the end.
    pub fn supervised_alike_since(&self) -> usize {
        let latest = self.setup_at(self.len());
        let alike = self.setups.iter().rev().take_while(|(_, setup)| setup.is_supervised_as(latest));
        alike.last().map_or(0, |&(from, _)| from)
    }

    /// Whether this history is `earlier`, perhaps with more ticks after it.
    pub fn carries_on(&self, earlier: &Self) -> bool {
        let until_then = |history: &'_ Self| history.setups.partition_point(|&(from, _)| from < earlier.len());
        self.entries.starts_with(&earlier.entries)
            && self.setups[..until_then(self)] == earlier.setups[..until_then(earlier)]
    }

    /// Puts `setup` in force from the latest tick on. Its plant must be the present one, unless the trace is empty.
    pub fn change_setup(&mut self, setup: Setup) {
        let now = self.len();
        self.setups.pop_if(|(from, _)| *from == now);
        if self.setups.last().is_none_or(|(_, last)| *last != setup) {
            self.setups.push((now, setup));
        }
    }

    pub fn check_room(&self) -> Result<(), Unrecordable> {
        if self.len() < MAX_TICKS { Ok(()) } else { Err(Unrecordable::Full) }
    }

    pub fn push(&mut self, status: Option<Status>, step: Step) -> Result<(), Unrecordable> {
        crate::platform::pause_point();
        self.check_room()?;
        let tick = self.len();
        let setup = &self.setups.last().expect("there is one from tick 0").1;
        let world = &setup.world;
        let next = step.applied_to(world, &self.latest).ok_or(Unrecordable::NotActive)?;
        let load = world.load(self.latest.state());
        if let Some(incident) = status.and_then(|status| status.incident(self.status_before(tick))) {
            self.incidents.push((tick, incident));
        }
        if setup.dispatching.dispatcher == Dispatcher::Learning && tick.is_multiple_of(READING_EVERY) {
            let readings = self.estimates.readings(setup, self.latest.state()).into_iter().take(MAX_CHANNELS);
            self.readings.extend(readings.map(|reading| (tick, reading)));
            if self.readings.len() > MAX_READINGS {
                self.readings.drain(..MAX_READINGS / 2);
            }
        }
        self.estimates.learn(setup, self.latest.state(), step);
        self.entries.push(Entry { status, step, load });
        if step == Step::Clear {
            self.restarts.push(tick + 1);
        }
        if self.len().is_multiple_of(CHECKPOINT_EVERY) {
            self.checkpoints.push((next.clone(), self.estimates.clone()));
        }
        self.latest = next;
        Ok(())
    }

    /// Appends `trace` up to its first event that is not active and legal. Returns how many events that is.
    pub fn enter_trace(&mut self, trace: &[Event]) -> usize {
        let world = self.setup_at(self.len()).world.clone();
        for (entered, &event) in trace.iter().enumerate() {
            let is_legal = self.latest.after(&world, event).is_some_and(|next| world.is_legal(next.state()));
            if !is_legal || self.push(None, Step::Event(event, Actor::Opening)).is_err() {
                return entered;
            }
        }
        trace.len()
    }

    /// Appends `events` as far as they are active, even if the last breaks a rule.
    pub fn enter_through_a_breach(&mut self, events: &[Event]) {
        _ = events.iter().try_for_each(|&event| self.push(None, Step::Event(event, Actor::Opening)));
    }

    /// Forgets everything after `tick`.
    pub fn truncate(&mut self, tick: usize) {
        (self.latest, self.estimates) = self.standing_at(tick);
        self.readings.retain(|&(at, _)| at < tick);
        self.entries.truncate(tick);
        self.setups.retain(|&(from, _)| from <= tick);
        self.incidents.retain(|&(at, _)| at < tick);
        self.restarts.retain(|&at| at <= tick);
        self.checkpoints.truncate(tick / CHECKPOINT_EVERY + 1);
    }

    pub fn status_before(&self, tick: usize) -> Option<Status> {
        self.entries.get(tick.checked_sub(1)?)?.status
    }

    pub fn situation_at(&self, tick: usize) -> Situation {
        self.standing_at(tick).0
    }

    /// The situation at `tick`, and what the learning dispatcher knew then.
    pub fn standing_at(&self, tick: usize) -> (Situation, Estimates) {
        if tick >= self.len() {
            return (self.latest.clone(), self.estimates.clone());
        }
        let checkpoint = tick / CHECKPOINT_EVERY;
        let (mut situation, mut estimates) = self.checkpoints[checkpoint].clone();
        for at in checkpoint * CHECKPOINT_EVERY..tick {
            let (setup, step) = (self.setup_at(at), self.entries[at].step);
            estimates.learn(setup, situation.state(), step);
            situation = step.applied_to(&setup.world, &situation).unwrap_or(situation);
        }
        (situation, estimates)
    }

    pub fn readings(&self, ticks: RangeInclusive<usize>) -> &[(usize, Reading)] {
        let from = self.readings.partition_point(|(tick, _)| tick < ticks.start());
        &self.readings[from..self.readings.partition_point(|(tick, _)| tick <= ticks.end())]
    }

    /// The events since the plant last started, up to `tick`, each with the tick before it.
    pub fn events_until(&self, tick: usize) -> impl DoubleEndedIterator<Item = (usize, Event)> {
        let restart = self.restarts[self.restarts.partition_point(|&at| at <= tick) - 1];
        (restart..tick).filter_map(|at| Some((at, self.entries[at].step.event()?)))
    }

    pub fn trace_at(&self, tick: usize) -> Vec<Event> {
        self.events_until(tick).map(|(_, event)| event).collect()
    }

    /// The last `most` of [`events_until`](Self::events_until), and the situation before them.
    pub fn recent_events(&self, tick: usize, most: usize) -> (Situation, Vec<(usize, Event)>) {
        let mut recent: Vec<_> = self.events_until(tick).rev().take(most).collect();
        recent.reverse();
        (self.situation_at(recent.first().map_or(tick, |&(at, _)| at)), recent)
    }
}
