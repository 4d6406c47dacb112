//! What a sweep is to try.

use super::grid::Grid;
use crate::base::sorting::sort_by_key;
use crate::base::{Attitude, Window};
use crate::sim::{Dispatcher, DispatcherSettings, Setup};
use crate::supervisors::{ATTITUDE, SupervisorSettings, WINDOW};

#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub grid: Grid,
    /// The attitudes to try, if the supervisor has one.
    pub attitudes: Vec<Attitude>,
    /// The windows to try, if the supervisor has one, from the smallest up.
    pub windows: Vec<Window>,
    pub dispatchers: Vec<Dispatcher>,
    /// The horizons to try with the dispatchers that have one, from the smallest up.
    pub horizons: Vec<u16>,
    /// How many seeds to try, counting up from the problem's own.
    pub seeds: u64,
    pub ticks: u64,
}

impl Plan {
    /// The plan that tries `setup` alone. The caller then widens its lists.
    pub fn of(setup: &Setup, seeds: u64, ticks: u64) -> Self {
        let settings = setup.supervision.settings();
        Self {
            grid: Grid::default(),
            attitudes: vec![settings.attitude()],
            windows: vec![settings.window()],
            dispatchers: vec![setup.dispatching.dispatcher],
            horizons: vec![setup.dispatching.horizon],
            seeds,
            ticks,
        }
    }

    /// `setup` under each supervisor and dispatcher. The cheapest come first, so that one that is too dear stops only what
    /// is dearer.
    pub fn setups(&self, setup: &Setup) -> Vec<Setup> {
        let kind = setup.supervision.kind();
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
                ..setup.dispatching
            }));
        }
        sort_by_key(&mut dispatchings, |dispatching| {
            (dispatching.dispatcher == Dispatcher::Optimum, dispatching.heeded_horizon())
        });
        let with = |choices: &SupervisorSettings, dispatching| Setup {
            supervision: setup.supervision.with(choices),
            dispatching,
            ..setup.clone()
        };
        choices
            .iter()
            .flat_map(|choices| dispatchings.iter().map(move |&dispatching| with(choices, dispatching)))
            .collect()
    }

    /// Whether a command line has to list the dispatchers to get this plan for `setup`.
    pub fn names_dispatchers(&self, setup: &Setup) -> bool {
        let is_unbounded = setup.supervision.kind().takes(&WINDOW) && self.windows[0].events().is_none();
        self.dispatchers != [setup.dispatching.dispatcher] || is_unbounded
    }

    /// The first of the [`setups`](Self::setups), which stands for all that the plan leaves as it is.
    pub fn first_setup(&self, setup: &Setup) -> Setup {
        let narrowed =
            Self { windows: self.windows[..1].to_vec(), horizons: self.horizons[..1].to_vec(), ..self.clone() };
        narrowed.setups(setup).swap_remove(0)
    }
}
