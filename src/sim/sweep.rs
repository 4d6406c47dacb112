//! Many runs: supervisors and dispatchers against each other, over several seeds, on every core.

use crate::platform;
use serde::Serialize;

use super::dispatchers::settings::{Dispatcher, DispatcherSettings};
use super::run::Run;
use super::setup::Setup;
use super::starts;
use super::tally::Tally;
use crate::base::{Attitude, Event, Limits, SearchError, Window};
use crate::plants::world::Output;
use crate::supervisors::{ATTITUDE, SupervisorSettings, WINDOW};

#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    pub setup: Setup,
    pub opening: Vec<Event>,
    pub start: Start,
    /// The attitudes to try, if the supervisor has one.
    pub attitudes: Vec<Attitude>,
    /// The windows to try, if the supervisor has one.
    pub windows: Vec<Window>,
    pub dispatchers: Vec<Dispatcher>,
    /// The horizons to try, with the dispatchers that have one.
    pub horizons: Vec<u16>,
    /// How many seeds to try, counting up from the setup's own.
    pub seeds: u64,
    pub ticks: u64,
}

/// Where the runs of a point begin, if the plant has several initial states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    OfTheSetup,
    /// In the first that the point's own supervisor accepts, as a single run does.
    FirstAccepted,
}

/// One supervisor with one dispatcher, over all the seeds.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Point {
    #[serde(serialize_with = "as_text")]
    pub attitude: Option<Attitude>,
    pub window: Option<u16>,
    pub ticks: u64,
    pub flights: u64,
    pub run_time_errors: u64,
    pub breaches: u64,
    pub gridlocks: u64,
    /// The share of ticks in error, on which the fallback was in charge.
    pub share_in_error: f64,
    /// Flights per 100 ticks; for automata, actions.
    pub throughput: f64,
    /// Actions waited per aircraft; for automata, ticks spent holding or in gridlock per action.
    pub mean_delay: f64,
    /// Whether any aircraft was let in, or any action taken. A mean of none is no score, and is not plotted.
    #[serde(skip)]
    pub has_a_mean_delay: bool,
    pub share_enabled: f64,
    /// The reward per 100 ticks.
    pub reward: f64,
    pub longest_wait: u32,
    #[serde(serialize_with = "by_name")]
    pub dispatcher: Dispatcher,
    pub horizon: Option<u16>,
    pub forbidden_strings: u64,
    /// How many of the run-time errors were starting errors.
    pub starting_errors: u64,
}

impl Point {
    /// The order of the rows: optimistic first, and then by window, dispatcher and horizon.
    pub fn order(&self) -> (bool, Option<u16>, Dispatcher, Option<u16>) {
        (self.attitude == Some(Attitude::Conservative), self.window, self.dispatcher, self.horizon)
    }

    fn of(setup: &Setup, tally: &Tally) -> Self {
        let ratio = |part: u64, whole: u64| (part as f64 / whole.max(1) as f64 * 1e6).round() / 1e6;
        let (done, waited, served) = match setup.world.info().output {
            Output::Flights => (tally.flights, tally.total_delay, tally.admissions),
            Output::Actions => (tally.actions, tally.ticks_holding + tally.ticks_in_gridlock, tally.actions),
        };
        Self {
            attitude: setup.supervision.attitude(),
            window: setup.supervision.depth(),
            ticks: tally.ticks,
            flights: tally.flights,
            run_time_errors: tally.run_time_errors,
            breaches: tally.breaches,
            gridlocks: tally.gridlocks,
            share_in_error: ratio(tally.ticks_in_error, tally.ticks),
            throughput: ratio(100 * done, tally.ticks),
            mean_delay: ratio(waited, served),
            has_a_mean_delay: served > 0,
            share_enabled: ratio(tally.moves_enabled, tally.moves_active),
            reward: (100.0 * tally.reward / tally.ticks.max(1) as f64 * 1e6).round() / 1e6,
            longest_wait: tally.longest_wait,
            dispatcher: setup.dispatching.dispatcher,
            horizon: setup.dispatching.heeded_horizon(),
            forbidden_strings: tally.forbidden_strings,
            starting_errors: tally.starting_errors,
        }
    }
}

fn as_text<S: serde::Serializer>(attitude: &Option<Attitude>, serializer: S) -> Result<S::Ok, S::Error> {
    attitude.map(|attitude| attitude.to_string()).serialize(serializer)
}

fn by_name<S: serde::Serializer>(dispatcher: &Dispatcher, serializer: S) -> Result<S::Ok, S::Error> {
    dispatcher.name().serialize(serializer)
}

impl Sweep {
    /// A sweep of `setup` alone, whose lists the caller then widens.
    pub fn of(setup: &Setup, opening: &[Event], seeds: u64, ticks: u64) -> Self {
        let settings = setup.supervision.settings();
        let dispatching = setup.dispatching;
        Self {
            setup: setup.clone(),
            opening: opening.to_vec(),
            start: Start::OfTheSetup,
            attitudes: vec![settings.attitude()],
            windows: vec![settings.window()],
            dispatchers: vec![dispatching.dispatcher],
            horizons: vec![dispatching.horizon],
            seeds,
            ticks,
        }
    }

    /// Whether it is `other`, but for the settings that are swept anyway and for its size.
    pub fn is_like(&self, other: &Self) -> bool {
        self.opening == other.opening && self.dispatchers == other.dispatchers && self.first() == other.first()
    }

    fn first(&self) -> Option<Setup> {
        let narrowed =
            Self { windows: self.windows[..1].to_vec(), horizons: self.horizons[..1].to_vec(), ..self.clone() };
        narrowed.setups().into_iter().next()
    }

    /// A setup for each point, small windows first.
    pub fn setups(&self) -> Vec<Setup> {
        let kind = self.setup.supervision.kind();
        let mut choices = vec![SupervisorSettings::of_kind(kind)];
        if kind.takes(&WINDOW) {
            choices = self.windows.iter().map(|&window| choices[0].clone().with_window(window)).collect();
        }
        if kind.takes(&ATTITUDE) {
            let both =
                |at: SupervisorSettings| self.attitudes.iter().map(move |&attitude| at.clone().with_attitude(attitude));
            choices = choices.into_iter().flat_map(both).collect();
        }
        let mut dispatchings = Vec::new();
        for &dispatcher in &self.dispatchers {
            let horizons = self.horizons.iter().take(if dispatcher.has_a_horizon() { usize::MAX } else { 1 });
            dispatchings.extend(horizons.map(|&horizon| DispatcherSettings {
                dispatcher,
                horizon,
                ..self.setup.dispatching
            }));
        }
        // The cheapest first, so that one that is too dear stops only what is dearer.
        dispatchings
            .sort_by_key(|dispatching| (dispatching.dispatcher == Dispatcher::Optimum, dispatching.heeded_horizon()));
        let with = |choices: &SupervisorSettings, dispatching| Setup {
            supervision: self.setup.supervision.with(choices),
            dispatching,
            ..self.setup.clone()
        };
        choices
            .iter()
            .flat_map(|choices| dispatchings.iter().map(move |&dispatching| with(choices, dispatching)))
            .collect()
    }

    /// Tells `report` each point as it is finished, and returns them all in order.
    pub fn run(&self, limits: &Limits, report: impl Fn(&Point) + Sync) -> Result<Vec<Point>, SearchError> {
        let finished = |setup| self.point(setup, limits).inspect(&report);
        let mut points = platform::map_on_own_pool(self.setups(), finished)?;
        points.sort_by_key(Point::order);
        Ok(points)
    }

    fn point(&self, mut setup: Setup, limits: &Limits) -> Result<Point, SearchError> {
        if self.start == Start::FirstAccepted {
            let index = starts::first_accepted(&setup.world, &setup.supervision).unwrap_or(0);
            setup.world = setup.world.starting_at(index).into();
        }
        let mut run = Run::new(&setup, &[], None, limits)?;
        for offset in 0..self.seeds {
            setup.seed = self.setup.seed.wrapping_add(offset);
            run.begin_again(&setup, &self.opening)?;
            (0..self.ticks).try_for_each(|_| run.tick().map(drop))?;
        }
        Ok(Point::of(&setup, run.tally()))
    }
}
