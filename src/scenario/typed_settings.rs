//! Changing a problem's settings. Each change is checked, and one that fails leaves the problem as it was.

use super::overrides::Overrides;
use super::problem::Problem;
use crate::base::Diagnostic;
use crate::base::{Event, Plant};
use crate::plants::world::Situation;
use crate::plants::world::TraceError;
use crate::sim::History;
use crate::sim::{DispatcherSettings, Rate, Rewards, Setup, Traffic};
use crate::supervisors::{SettingError, SupervisorSettings};

impl Problem {
    /// Chooses the supervisor, or changes some of its settings. What `settings` leaves out stays as it is.
    ///
    /// # Errors
    /// When the supervisor does not fit the plant, or the settings contradict each other or name an unknown event.
    pub fn set_supervisor(&mut self, settings: &SupervisorSettings) -> Result<(), SettingError> {
        self.apply(&settings.clone().into())
    }

    /// Chooses who picks among the enabled moves: a [`Dispatcher`](crate::problem::Dispatcher), or one with its settings.
    ///
    /// # Errors
    /// When the horizon or the learning rate is out of range.
    pub fn set_dispatcher(&mut self, settings: impl Into<DispatcherSettings>) -> Result<(), SettingError> {
        self.change_setup(|setup| {
            setup.dispatching = settings.into();
            setup.traffic.ignore_probabilities = false;
        })
    }

    /// Sets what events earn, and what waiting and incidents cost.
    ///
    /// # Errors
    /// When an amount is out of range, or an event is unknown.
    pub fn set_rewards(&mut self, rewards: Rewards) -> Result<(), SettingError> {
        self.change_setup(|setup| setup.rewards = rewards)
    }

    /// Sets how uncontrollable events come.
    pub fn set_traffic(&mut self, traffic: Traffic) {
        self.setup.traffic = Traffic { ignore_probabilities: self.setup.traffic.ignore_probabilities, ..traffic };
    }

    /// Gives one uncontrollable event its own chance, on each tick on which it is active.
    ///
    /// # Errors
    /// When the event is controllable.
    pub fn set_chance(&mut self, event: Event, chance: Rate) -> Result<(), SettingError> {
        self.change_setup(|setup| {
            setup.chances.insert(setup.world.alphabet().name(event).to_owned(), chance.chance());
        })
    }

    /// Sets the seed. One seed gives one run.
    pub fn set_seed(&mut self, seed: u64) {
        self.setup.seed = seed;
    }

    /// Makes runs begin after `trace`, which is events' names with blanks between them, and returns its events.
    ///
    /// # Errors
    /// When it is not a legal string of the plant.
    pub fn set_trace(&mut self, trace: &str) -> Result<&[Event], TraceError> {
        if let Some(index) = self.other_start_for(trace) {
            self.setup.world = self.plant().starting_at(index).into();
        }
        self.opening = self.plant().read_trace(trace)?.0;
        Ok(&self.opening)
    }

    /// As [`set_trace`](Self::set_trace), for the window, which also shows a trace that breaks a rule. The problem then
    /// has a recorded run that ends in the breach, so its settings must be made first.
    pub(crate) fn show_trace(&mut self, trace: &str) -> Result<(), TraceError> {
        if self.set_trace(trace).is_ok() {
            return Ok(());
        }
        let read = self.plant().read_trace_through_a_breach(Situation::start(self.plant()), trace)?;
        let mut history = History::opening_with(self.setup.clone(), &read.legal);
        if let Some(breach) = read.breach {
            history.enter_through_a_breach(&[breach.event]);
            self.warnings.extend([Diagnostic::new(breach.news())]);
        }
        (self.opening, self.history) = (read.legal, Some(history));
        Ok(())
    }

    /// Sets one setting of the supervisor, the traffic or the dispatcher from text. The names are the command line's.
    ///
    /// # Errors
    /// When there is no such setting, or it can't take `value`.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), SettingError> {
        let mut overrides = Overrides::default();
        overrides.add(name, value)?;
        self.apply(&overrides)
    }

    /// Lays typed `overrides` over the settings. Flags, links, Python and programs all come here.
    pub(crate) fn apply(&mut self, overrides: &Overrides) -> Result<(), SettingError> {
        let (mut setup, choices) = (self.setup.clone(), &overrides.supervisor);
        let has_choices = *choices != SupervisorSettings::default();
        if has_choices || !self.has_an_unfit_supervisor() {
            setup.supervision = setup.supervision.with_typed(choices, &setup.world)?;
        }
        overrides.put_figures(&mut setup).into_iter().next().map_or(Ok(()), Err)?;
        self.setup = setup;
        if self.has_guessed_start && has_choices {
            self.choose_start();
        }
        Ok(())
    }

    fn change_setup(&mut self, change: impl FnOnce(&mut Setup)) -> Result<(), SettingError> {
        let mut setup = self.setup.clone();
        change(&mut setup);
        self.setup = setup.checked()?;
        Ok(())
    }
}
